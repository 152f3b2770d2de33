// The sentence and the bar above the pictures, the row that sets an input, and the key.
const MOST_CHIPS = 24;

function whyLines(viewer) {
  const phrase = ({ text, strategy, path }) => {
    if (!strategy) return text;
    const onclick = (event) => {
      event.preventDefault();
      viewer.seek(strategy, path);
    };
    const onkeydown = (event) => {
      if ([" ", "Enter"].includes(event.key)) onclick(event);
    };
    return el("span", { class: "link", role: "button", tabindex: 0, onclick, onkeydown }, text); // a button cannot wrap
  };
  return (viewer.data.why ?? []).map((line) => el("span", {}, line.map(phrase), " "));
}

function buildToolbar(viewer) {
  const updates = [];
  const button = (text, onclick, label) => el("button", { onclick, "aria-label": label }, text);
  const toggle = (text, isOn, act) => {
    const element = button(text, () => act(!isOn()));
    updates.push(() => element.setAttribute("aria-pressed", Boolean(isOn())));
    return element;
  };
  const asked = () => (viewer.view.formula && viewer.data.hasFormula ? "formula" : viewer.view.map ? "map" : "tree");
  const views = [["Trees", "tree"], ["Cost map", "map"], ["The formula", "formula"]].map(([text, picture]) =>
    toggle(text, () => asked() === picture, () => viewer.change({ map: picture === "map", formula: picture === "formula", windows: {} })),
  );
  const switcher = el("span", { class: "views", role: "group", "aria-label": "Picture" }, views);
  updates.push(() => (viewer.data.hasFormula ? views[2].parentNode || switcher.append(views[2]) : views[2].remove()));
  const follow = toggle("Follow an input", () => viewer.view.input, (on) => viewer.follow(on ? viewer.data.likeliest : null));
  const levels = [1, 2, 3, 4, 5, 6, 8, 10, 12].map((depth) => [depth, `${depth} deep`]);
  const depth = el(
    "select",
    { "aria-label": "Depth", onchange: () => viewer.change({ depth: depth.value, toggled: {}, sought: {} }) },
    [["fit", "What fits"], ["all", "Whole tree"], ...levels].map(([value, text]) => el("option", { value }, text)),
  );
  const shapes = [
    toggle("Left to right", () => viewer.view.horizontal ?? viewer.data.horizontal, (horizontal) => viewer.change({ horizontal })),
    !viewer.data.offline && toggle("Merge equal subtrees", () => viewer.view.merged, (merged) => viewer.change({ merged })),
  ];
  const ofTrees = el("div", {}, depth, shapes);
  updates.push(() => {
    depth.options[1].text = asked() === "formula" ? "Whole formula" : "Whole tree";
    depth.value = viewer.view.depth ?? "fit";
    ofTrees.hidden = asked() === "map";
    if (shapes[1]) shapes[1].hidden = asked() === "formula";
  });
  const fullScreen = button("Full screen", () => {
    menu.open = false;
    document.fullscreenElement ? document.exitFullscreen() : viewer.root.requestFullscreen?.();
  });
  const menu = el("details", { class: "menu" }, el("summary", {}, "More"), el("div", {}, ofTrees, fullScreen));
  menu.addEventListener("keydown", (event) => event.key === "Escape" && (menu.open = false));
  menu.ontoggle = () => document[menu.open ? "addEventListener" : "removeEventListener"]("pointerdown", closeMenu);
  const closeMenu = (event) => menu.contains(event.target) || (menu.open = false);
  const camera = [
    button("−", () => viewer.camera.zoom(1 / 1.25), "Zoom out"),
    button("+", () => viewer.camera.zoom(1.25), "Zoom in"),
    button("Fit", () => viewer.camera.fit()),
  ];
  const parts = [switcher, follow, el("span", { class: "spacer" }), camera, menu];
  return { root: el("div", { class: "toolbar" }, ...parts), show: () => updates.forEach((update) => update()) };
}

function inputChips(viewer) {
  const { input } = viewer.view;
  if (!input) return [];
  const { tests, cards } = viewer.data;
  const set = (test, outcome) => viewer.follow(input.with(test, outcome));
  // Of many tests, those in sight on the runs come first.
  const met = tests.length > MOST_CHIPS ? cards.flatMap(({ nodes }) => (nodes ? walk(nodes, input).flatMap((at) => nodes[at].test ?? []) : [])) : [];
  const chips = [...new Set([...met, ...tests.keys()])].map((test) => {
    const outcomes = tests[test];
    const at = Math.max(0, outcomes.findIndex(([outcome]) => outcome === input[test]));
    if (outcomes.length <= 2) {
      return el("button", { "data-input": test, onclick: () => set(test, outcomes[(at + 1) % outcomes.length][0]) }, outcomes[at][1]);
    }
    const options = outcomes.map(([value, text], place) => el("option", { value, selected: place === at ? "" : null }, text));
    return el("select", { "data-input": test, "aria-label": outcomes[at][1], onchange: ({ target }) => set(test, Number(target.value)) }, options);
  });
  return [el("span", {}, "Input (click to change):"), ...chips];
}

function legendItems(key) {
  return key.map(([name, sample, , meaning, tint]) =>
    el("span", {}, el("i", { class: `sign-${name}`, style: tint && `background:${tint}`, "aria-hidden": "true" }, sample), meaning),
  );
}
