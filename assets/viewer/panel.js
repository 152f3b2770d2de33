// One strategy's card: its cost, and Graphviz's picture of its tree with hover, click and keys.
const CLICK_HINTS = {
  test: "Click to fold.",
  folded: "Click to unfold.",
  open: "Click to choose a test here.",
  leaf: "Click to follow this input in every tree.",
};

class Panel {
  constructor(viewer, strategy) {
    this.viewer = viewer;
    this.strategy = strategy;
    this.offset = { x: 0, y: 0 };
    this.header = el("div", { class: "heading" });
    this.canvas = el("div", { class: "canvas" });
    this.footer = el("div", { class: "pays" });
    this.root = el("section", { class: "card", "data-strategy": strategy }, this.header, this.canvas, this.footer);
    viewer.camera.listen(this, viewer.data.explore);
  }

  update(card) {
    const redrawn = card.svg !== this.card?.svg || !card.svg;
    const hadFocus = this.canvas.contains(document.activeElement);
    this.card = card;
    this.root.style.setProperty("--strategy", card.colour);
    this.root.setAttribute("aria-label", card.title);
    this.drawHeader();
    this.footer.textContent = card.pays ?? "";
    if (redrawn) this.drawTree();
    for (const element of this.canvas.querySelectorAll(".lit, .current")) element.classList.remove("lit", "current");
    for (const id of card.lit ?? []) this.canvas.querySelector(`#${id}`)?.classList.add("lit");
    this.elements?.[card.current]?.classList.add("current");
    this.canvas.classList.toggle("dimmed", Boolean(card.dim));
    this.label();
    if (redrawn && hadFocus) this.focus(Math.max(0, this.find(this.focusedPath)));
    return redrawn;
  }

  drawHeader() {
    const { title, idea, figure, note } = this.card;
    const alone = this.viewer.view.alone === this.strategy;
    const widen = el(
      "button",
      { class: "widen", "aria-pressed": alone, onclick: () => this.viewer.change({ alone: alone ? null : this.strategy }) },
      alone ? "Show all" : "Widen",
    );
    const top = el("div", {}, el("h2", { title: idea }, title), this.viewer.data.explore && this.card.svg && widen);
    const hadFocus = this.header.contains(document.activeElement);
    this.header.replaceChildren(top, el("div", {}, el("b", { class: "figure" }, figure), el("span", {}, note)));
    if (hadFocus) widen.focus();
  }

  drawTree() {
    this.svg = this.elements = null;
    if (!this.card.svg) return this.canvas.replaceChildren(el("p", { class: "message" }, this.card.message));
    this.canvas.innerHTML = this.card.svg; // Graphviz's own output, in which every name is escaped
    this.svg = this.canvas.querySelector("svg");
    this.size = { x: this.svg.viewBox.baseVal.width, y: this.svg.viewBox.baseVal.height };
    this.svg.setAttribute("role", "tree");
    this.svg.setAttribute("aria-label", `${this.card.title}: walk with the arrow keys, act with Enter`);
    for (const edge of this.svg.querySelectorAll(".edge")) edge.setAttribute("aria-hidden", "true");
    const byId = new Map([...this.svg.querySelectorAll(".node")].map((element) => [element.id, element]));
    this.elements = this.card.nodes.map((node) => byId.get(node.id));
    this.elements.forEach((element, number) => this.listen(element, number));
  }

  label() {
    this.elements?.forEach((element, number) => {
      const node = this.card.nodes[number];
      element.setAttribute("aria-label", (node.event ? `If ${node.event}: ` : "") + node.summary);
      element.setAttribute("aria-level", node.level);
      if (node.kind === "test" || node.kind === "folded") element.setAttribute("aria-expanded", node.kind === "test");
    });
  }

  listen(element, number) {
    element.setAttribute("role", "treeitem");
    element.setAttribute("tabindex", number ? -1 : 0);
    element.onpointerenter = (event) => event.pointerType === "mouse" && this.explain(number);
    element.onpointerleave = (event) => event.pointerType === "mouse" && this.viewer.hideDetails();
    element.onpointerdown = (event) => {
      // A finger cannot hover, so its first tap only explains.
      this.firstTap = event.pointerType === "touch" && document.activeElement !== element;
    };
    element.onclick = () => {
      if (this.dragged) return;
      this.focus(number);
      if (!this.firstTap || this.card.nodes[number].kind === "open") this.viewer.act(this, number);
    };
    element.addEventListener("focus", () => this.explain(number));
    element.addEventListener("blur", () => this.viewer.hideDetails());
    element.onkeydown = (event) => this.press(event, number);
  }

  explain(number) {
    const node = this.card.nodes[number];
    showDetails(this.viewer.details, node, this.elements[number], this.acts(node) && CLICK_HINTS[node.kind]);
  }

  acts({ kind }) {
    return { leaf: this.viewer.data.explore, open: this.card.pickable }[kind] ?? this.card.foldable;
  }

  press(event, number) {
    const { nodes } = this.card;
    const parent = nodes.findIndex((node) => node.children.some((child) => child.number === number));
    const level = nodes.flatMap((node, other) => (node.level === nodes[number].level ? [other] : []));
    const moves = [parent, nodes[number].children[0]?.number, ...[-1, 1].map((step) => level[level.indexOf(number) + step])];
    const arrows = this.viewer.view.horizontal ? ["Left", "Right", "Up", "Down"] : ["Up", "Down", "Left", "Right"];
    const move = arrows.findIndex((arrow) => event.key === `Arrow${arrow}`);
    if (move >= 0) moves[move] >= 0 && this.focus(moves[move]);
    else if (event.key === "Enter" || event.key === " ") this.viewer.act(this, number);
    else if (event.key === "Escape") this.viewer.hideDetails();
    else return;
    event.preventDefault();
    event.stopPropagation(); // the page has shortcuts of its own on these keys
  }

  focus(number) {
    if (!this.elements) return;
    this.elements.forEach((element, other) => element.setAttribute("tabindex", other === number ? 0 : -1));
    this.focusedPath = this.card.nodes[number].path;
    this.viewer.camera.reveal(this, number);
    this.elements[number].focus({ preventScroll: true });
  }

  find(path) {
    return this.card.nodes?.findIndex((node) => node.path === path) ?? -1;
  }

  // In the picture's own units, from its top left corner.
  centre(number) {
    const box = this.elements[number].getBBox();
    const { e, f } = this.svg.firstElementChild.transform.baseVal.consolidate().matrix;
    return { x: box.x + box.width / 2 + e, y: box.y + box.height / 2 + f };
  }
}
