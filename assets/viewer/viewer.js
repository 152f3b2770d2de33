// Until another page has arrived, any message to the server asks for this one again, and so undoes the click.
const LONGEST_PAGE_CHANGE = 10000;
let leftAt = -Infinity;
document.addEventListener(
  "click",
  (event) => {
    const link = event.target.closest?.('a[data-testid$="NavLink"]');
    if (link && link.pathname !== location.pathname) leftAt = performance.now();
  },
  true,
);

// Trees side by side. `view` is what the user has asked to see; the server draws it.
class Viewer {
  constructor(data) {
    this.shownAt = performance.now();
    this.data = data;
    this.view = data.view;
    this.camera = new Camera();
    this.panels = new Map();
    this.toolbar = data.explore ? buildToolbar(this) : null;
    this.inputs = el("div", { class: "inputs" });
    this.cards = el("div", { class: "cards" });
    this.legend = el("div", { class: "legend" });
    this.details = el("div", { class: "details", role: "tooltip", hidden: "" });
    this.outlines = el("details", { class: "outlines", ontoggle: () => this.drawOutlines() }, el("summary", {}, "As text"), el("div"));
    const parts = [this.toolbar?.root, this.inputs, this.cards, el("div", { class: "below" }, this.legend, this.outlines), this.details];
    this.root = el("div", { class: `sbfe-viewer ${data.explore ? "explore" : ""}` }, parts);
    this.measureSoon = afterPause(() => this.measure(), 150);
    this.observer = new ResizeObserver(() => {
      this.frame();
      this.measureSoon.touch();
    });
    this.observer.observe(this.cards);
  }

  update(data) {
    if (data.view.token !== this.view.token) {
      this.view = data.view;
      this.camera.moved = false;
    }
    this.data = data;
    this.root.style.setProperty("--height", data.height);
    this.placePanels();
    const anchor = this.anchor;
    const redrawn = data.cards.filter((card) => this.panels.get(card.strategy).update(card));
    this.legend.replaceChildren(...legendItems(data.legend));
    this.drawControls();
    this.drawOutlines();
    if (anchor && redrawn.length) this.holdStill(anchor);
    else if (redrawn.length && !this.root.contains(document.activeElement)) this.hideDetails();
    this.frame();
  }

  placePanels() {
    const wanted = this.data.cards.map(({ strategy }) => strategy);
    if (wanted.join() === [...this.panels.keys()].join()) return;
    this.panels = new Map(wanted.map((name) => [name, this.panels.get(name) ?? new Panel(this, name)]));
    this.camera.panels = [...this.panels.values()];
    this.camera.moved = false;
    this.cards.replaceChildren(...this.camera.panels.map((panel) => panel.root));
    this.measureSoon.touch();
  }

  frame() {
    const { depth, horizontal } = this.data.view;
    this.camera.horizontal = horizontal;
    if (this.camera.moved) this.camera.apply();
    else this.camera.fit((depth ?? "fit") !== "fit" ? 0.15 : READABLE);
    for (const panel of this.camera.panels) {
      if (panel.svg && Number.isInteger(panel.card.current)) this.camera.reveal(panel, panel.card.current);
    }
  }

  // The server unfolds as much as fits, so it needs to know the room.
  measure() {
    const canvas = this.camera.panels[0]?.canvas;
    if (!canvas?.clientWidth) return;
    if (leftAt > this.shownAt && performance.now() - leftAt < LONGEST_PAGE_CHANGE) return this.measureSoon.touch();
    const room = [canvas.clientWidth, canvas.clientHeight + this.inputs.offsetHeight * this.data.explore];
    const assumed = this.data.room;
    if (room.some((length, axis) => length < assumed[axis] || length > assumed[axis] + 60)) this.change({ room });
  }

  change(changes, keepCamera = false) {
    this.view = { ...this.view, ...changes };
    if (!keepCamera && !("input" in changes)) this.camera.moved = false;
    this.drawControls();
    this.send("view", this.view);
  }

  act(panel, number) {
    const node = panel.card.nodes[number];
    if (!panel.acts(node)) return;
    if (node.kind === "open") return this.change({ picked: node.path }, true);
    if (node.kind === "leaf") {
      const input = [...(this.view.input ?? this.data.likeliest)];
      for (const [test, outcome] of node.seen) input[test] = outcome;
      return this.change({ input });
    }
    const centre = panel.centre(number);
    const at = (axis) => panel.offset[axis] + centre[axis] * this.camera.scale;
    this.anchor = { panel, path: node.path, x: at("x"), y: at("y") };
    const own = { ...this.view.toggled?.[panel.strategy], [node.path]: node.kind === "folded" };
    this.change({ toggled: { ...this.view.toggled, [panel.strategy]: own } }, true);
  }

  // A node that was just folded or unfolded stays under the pointer.
  holdStill({ panel, path, x, y }) {
    this.anchor = null;
    const number = panel.find(path);
    if (number < 0) return;
    const centre = panel.centre(number);
    panel.offset = { x: x - centre.x * this.camera.scale, y: y - centre.y * this.camera.scale };
    this.camera.moved = true;
    this.camera.apply();
    for (const child of panel.card.nodes[number].children) this.camera.reveal(panel, child.number);
    panel.explain(number);
  }

  drawControls() {
    this.toolbar?.show();
    const focused = this.inputs.contains(document.activeElement) && document.activeElement.dataset.test;
    this.inputs.replaceChildren(...inputChips(this));
    if (focused) this.inputs.querySelector(`[data-test="${focused}"]`)?.focus();
  }

  drawOutlines() {
    const drawn = this.outlines.open ? this.data.cards.filter((card) => card.svg) : [];
    const columns = drawn.map((card) => el("div", {}, el("h3", {}, card.title), outline(card.nodes)));
    this.outlines.lastChild.replaceChildren(...columns);
  }

  hideDetails() {
    this.details.hidden = true;
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const viewer = once(parentElement, () => new Viewer(data));
  viewer.send = setStateValue;
  viewer.update(data);
  return () => viewer.observer.disconnect();
}
