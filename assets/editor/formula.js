// The formula box. Unlike Streamlit's text area, it reports as the user types.
let moved = false; // between the sidebar and the page, where it is built anew and needs the focus again

function buildFormulaBox() {
  const box = el("textarea", { id: "sbfe-formula", rows: 2, spellcheck: "false", autocapitalize: "off" });
  const resize = el("button", { onclick: () => ((moved = true), parts.ask("resize", true)) });
  const parts = { box, resize, root: el("div", { class: "sbfe-formula" }, el("label", { for: box.id }, "Formula"), box, resize) };
  const report = afterPause(() => parts.send("typed", { generation: parts.generation, text: box.value }), 120);
  if (moved) requestAnimationFrame(() => box.focus({ preventScroll: true }));
  moved = false;
  box.oninput = (event) => {
    report.touch();
    if (event.inputType === "insertFromPaste") report.flush();
  };
  box.onblur = report.flush;
  box.onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) report.flush();
  };
  return parts;
}

export default function ({ parentElement, data, setStateValue, setTriggerValue }) {
  const parts = once(parentElement, buildFormulaBox);
  parts.send = setStateValue;
  parts.ask = setTriggerValue;
  parts.resize.textContent = data.large ? "Shrink" : "Enlarge";
  parts.box.placeholder = data.hint;
  parts.box.setAttribute("aria-invalid", data.invalid);
  // The server's copy lags behind the keyboard, so it is taken only when it came from elsewhere.
  // With no generation it is a new session's, which has yet to hear from this tab.
  if (parts.generation !== data.generation && (data.generation || parts.generation === undefined)) {
    parts.generation = data.generation;
    parts.box.value = data.text;
  }
}
