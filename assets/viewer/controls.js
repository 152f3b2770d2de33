// The bar above the trees, the row that sets an input, and the legend.
function buildToolbar(viewer) {
  const button = (text, onclick, label) => el("button", { onclick, "aria-label": label }, text);
  const toggle = (text, name) => {
    const element = button(text, () => viewer.change({ [name]: !viewer.view[name] }));
    return Object.assign(element, { show: () => element.setAttribute("aria-pressed", Boolean(viewer.view[name])) });
  };
  const levels = [1, 2, 3, 4, 5, 6, 8, 10, 12].map((depth) => [depth, `${depth} deep`]);
  const options = [["fit", "What fits"], ["all", "Whole tree"], ...levels];
  const depth = el(
    "select",
    { "aria-label": "Depth", onchange: () => viewer.change({ depth: depth.value, toggled: {} }) },
    options.map(([value, text]) => el("option", { value }, text)),
  );
  depth.show = () => (depth.value = viewer.view.depth ?? "fit");
  const follow = button("Follow an input", () => viewer.change({ input: viewer.view.input ? null : viewer.data.likeliest }));
  follow.show = () => follow.setAttribute("aria-pressed", Boolean(viewer.view.input));
  const fullScreen = () => (document.fullscreenElement ? document.exitFullscreen() : viewer.root.requestFullscreen?.());
  const camera = [
    button("−", () => viewer.camera.zoom(1 / 1.25), "Zoom out"),
    button("+", () => viewer.camera.zoom(1.25), "Zoom in"),
    button("Fit", () => viewer.camera.fit()),
    button("Full screen", fullScreen),
  ];
  const shape = [depth, toggle("Left to right", "horizontal"), toggle("Merge equal subtrees", "merged"), follow];
  const root = el("div", { class: "toolbar" }, shape, el("span", { class: "spacer" }), camera);
  return { root, show: () => shape.forEach((control) => control.show()) };
}

function inputChips(viewer) {
  const { input } = viewer.view;
  if (!input) return [];
  const chips = viewer.data.tests.map((outcomes, test) => {
    const at = Math.max(0, outcomes.findIndex(([outcome]) => outcome === input[test]));
    const next = outcomes[(at + 1) % outcomes.length][0];
    return el("button", { "data-test": test, onclick: () => viewer.change({ input: input.with(test, next) }) }, outcomes[at][1]);
  });
  return [el("span", {}, "Input (click to change):"), ...chips];
}

const LEGEND = {
  test: ["a", "test a variable"],
  zero: ["", "it is 0"],
  one: ["", "it is 1 (thicker is likelier)"],
  state: ["", "how it turns out (thicker is likelier)"],
  leaf: ["1", "the answer"],
  end: ["end", "a leaf: hover for its answer"],
  loss: ["+2", "what this choice adds to the best average cost"],
  wasted: ["wasted", "cannot change the answer"],
  folded: ["%", "folded: its chance, and cost to come"],
  open: ["?", "not chosen yet"],
};

function legendItems(names) {
  return names.map((name) => el("span", {}, el("i", { class: name, "aria-hidden": "true" }, LEGEND[name][0]), LEGEND[name][1]));
}
