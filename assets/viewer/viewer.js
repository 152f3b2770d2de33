// Trees, cost maps or formulas side by side. `view` is what the user has asked to see; `send` asks for it to be drawn.
class Viewer {
  constructor(data) {
    this.data = data;
    this.view = data.view;
    this.panels = new Map();
    this.toolbar = data.explore ? buildToolbar(this) : null;
    this.glossary = el("p", { class: "glossary" });
    this.why = el("p", { class: "why" });
    this.inputs = el("div", { class: "inputs" });
    this.cards = el("div", { class: "cards" });
    this.legend = el("div", { class: "legend" });
    this.details = new Details();
    this.outlines = el("div", { class: "outlines" });
    this.asText = el("button", { class: "link", "aria-expanded": false, onclick: () => this.toggleOutlines() }, "As text");
    const stage = [this.glossary, this.why, this.toolbar?.root, this.inputs, this.cards, el("div", { class: "below" }, this.legend, this.asText)];
    const parts = [el("div", { class: "stage" }, stage), this.outlines, this.details.root];
    this.root = el("div", { class: `sbfe-viewer ${data.explore ? "explore" : ""}` }, parts);
    this.measureSoon = afterPause(() => this.measure(), 150);
    this.observer = new ResizeObserver(() => {
      this.frame();
      this.measureSoon.touch();
    });
    this.observer.observe(this.cards);
    this.root.addEventListener("sbfe-details", () => this.details.root.hidden || this.explained());
  }

  update(data) {
    const edited = data.view.token !== this.view.token;
    if (edited) {
      this.view = data.view;
      this.details.hide();
    }
    this.data = data;
    this.root.style.setProperty("--height", data.height);
    const cards = data.cards.filter((card) => !card.sameAs);
    this.placePanels(cards);
    if (edited) this.camera.reset();
    const anchor = this.anchor;
    const redrawn = cards.filter((card) => this.panels.get(card.strategy).update(card));
    this.legend.replaceChildren(...legendItems(data.key));
    this.drawWhy();
    this.drawControls();
    this.drawOutlines();
    if (anchor && redrawn.length) this.holdStill(anchor);
    else if (redrawn.length && !this.root.contains(document.activeElement)) this.details.hide();
    this.frame();
    this.arrive();
  }

  // A panel that several strategies share lies inside one element for each.
  placePanels(cards) {
    const { picture, explore } = this.data;
    const placing = JSON.stringify([picture, this.data.cards.map((card) => [card.strategy, card.sameAs])]);
    if (placing === this.placing) return;
    this.placing = placing;
    if (picture !== this.picture) {
      this.picture = picture;
      this.isMap = picture === "map";
      this.camera = this.isMap ? new MapCamera(this) : new Camera();
      this.panels.clear();
    }
    const Kind = picture === "formula" ? FormulaPanel : this.isMap ? MapPanel : TreePanel;
    const panelOf = (name) => this.panels.get(name) ?? new Kind(this, name);
    this.panels = new Map(cards.map(({ strategy }) => [strategy, panelOf(strategy)]));
    this.camera.panels = [...this.panels.values()];
    this.camera.reset();
    const wrapped = (panel) =>
      this.data.cards
        .filter((card) => (card.sameAs ?? card.strategy) === panel.strategy)
        .reduceRight((inner, card) => el("div", { "data-strategy": card.strategy }, inner), panel.root);
    const ofNoStrategy = explore && picture === "formula";
    this.cards.replaceChildren(...this.camera.panels.map((panel) => (ofNoStrategy ? panel.root : wrapped(panel))));
    this.measureSoon.touch();
  }

  frame() {
    this.camera?.frame(this.data);
  }

  // As much is unfolded as fits, so whoever draws needs to know the room.
  measure() {
    const canvases = [...this.panels.values()].map((panel) => panel.canvas);
    if (!canvases[0]?.clientWidth) return;
    this.breakWhy();
    if (this.leaving?.()) return this.measureSoon.touch();
    const room = [this.cards.clientWidth, Math.min(...canvases.map((canvas) => canvas.clientHeight))];
    const assumed = this.data.room;
    if (room.some((length, axis) => length < assumed[axis] || length > assumed[axis] + 50)) this.change({ room }, true);
  }

  change(changes, keepCamera = false) {
    this.view = { ...this.view, ...changes };
    if (!keepCamera) this.camera.moved = false;
    this.drawControls();
    this.send(this.view);
  }

  // An input that comes to this node, and is otherwise as it was.
  inputTo(panel, number) {
    const input = [...(this.view.input ?? this.data.likeliest)];
    let node = panel.card.nodes[0];
    for (const outcome of outcomesOf(panel.card.nodes[number].path)) {
      input[node.test] = outcome;
      node = panel.card.nodes[node.children.find((child) => child.outcome === outcome).number];
    }
    return input;
  }

  follow(input) {
    this.change({ input, sought: {} });
  }

  act(panel, number) {
    const node = panel.card.nodes[number];
    if (!panel.action(node)) return;
    if (node.kind === "open") return this.change({ picked: node.path }, true);
    if (node.kind === "leaf") return this.follow(this.inputTo(panel, number));
    if (this.isMap) return this.camera.zoomTo(panel, number);
    const centre = panel.centre(number);
    const at = (axis) => panel.offset[axis] + centre[axis] * this.camera.scale;
    this.anchor = { panel, path: node.path, x: at("x"), y: at("y") };
    const own = { ...this.view.toggled?.[panel.folds], [node.path]: node.kind === "folded" };
    const sought = node.kind === "test" && this.view.sought?.[panel.strategy]?.startsWith(node.path) ? {} : this.view.sought;
    this.change({ toggled: { ...this.view.toggled, [panel.folds]: own }, sought }, true);
  }

  // A node that was just folded or unfolded stays under the pointer.
  holdStill({ panel, path, x, y }) {
    this.anchor = null;
    const number = panel.find(path);
    if (number < 0 || this.isMap) return;
    const centre = panel.centre(number);
    panel.offset = { x: x - centre.x * this.camera.scale, y: y - centre.y * this.camera.scale };
    this.camera.moved = true;
    this.camera.apply();
    for (const child of panel.card.nodes[number].children) this.camera.reveal(panel, child.number);
    if (panel.elements[number].matches(":focus-visible")) panel.explain(number, true);
    else this.details.hide();
  }

  // Goes to a node that the sentence names, which may first have to be drawn.
  seek(strategy, path) {
    this.goal = { strategy, path };
    if (this.arrive()) return;
    const toggled = { ...this.view.toggled, [strategy]: {} };
    this.change({ sought: { [strategy]: path }, toggled, merged: false, alone: this.view.alone && strategy });
  }

  arrive() {
    if (Boolean(this.view.map) !== this.isMap) return false; // the other view is on its way
    const panel = this.panels.get(this.goal?.strategy);
    const number = panel?.find(this.goal.path) ?? -1;
    if (number < 0 || panel.card.nodes[number].kind === "folded") return false;
    this.goal = null;
    panel.show(number);
    return true;
  }

  drawWhy() {
    const said = JSON.stringify([this.data.why, this.data.glossary]);
    if (said === this.said) return;
    this.said = said;
    this.glossary.replaceChildren(...(this.data.glossary ?? []).map(([name, idea]) => el("span", {}, el("b", {}, name), `: ${idea} `)));
    this.why.replaceChildren(...whyLines(this));
    this.breakWhy();
  }

  // A line for each point reads best, unless that takes too much of the pictures' room.
  breakWhy() {
    this.why.classList.add("lined");
    const lines = this.why.offsetHeight / parseFloat(getComputedStyle(this.why).lineHeight);
    this.why.classList.toggle("lined", lines < 3.5);
  }

  drawControls() {
    this.toolbar?.show();
    const focused = this.inputs.contains(document.activeElement) && document.activeElement.dataset.input;
    this.inputs.replaceChildren(...inputChips(this));
    if (focused) this.inputs.querySelector(`[data-input="${focused}"]`)?.focus();
  }

  toggleOutlines() {
    this.asText.setAttribute("aria-expanded", (this.outlined = !this.outlined));
    this.drawOutlines();
    this.outlines.firstChild?.firstChild.scrollIntoView({ block: "center" });
  }

  drawOutlines() {
    const drawn = this.outlined ? this.data.cards.filter((card) => card.nodes) : [];
    this.outlines.replaceChildren(...drawn.map((card) => el("div", {}, el("h3", {}, card.title), card.idea && el("p", {}, card.idea), outline(card.nodes))));
  }
}

function outcomesOf(path) {
  return path ? path.split(".").map(Number) : [];
}

// The nodes that an input passes, as far as `nodes` has them.
function walk(nodes, input) {
  const numbers = [0];
  for (;;) {
    const node = nodes[numbers.at(-1)];
    const next = node.children.find((child) => child.outcome === input[node.test]);
    if (!next) return numbers;
    numbers.push(next.number);
  }
}
