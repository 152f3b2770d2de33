// One tree's card: its cost, and its picture with hover, click and keys.
const LINGER = 500; // milliseconds

class Panel {
  constructor(viewer, strategy) {
    this.viewer = viewer;
    this.strategy = strategy;
    this.header = el("div", { class: "heading" });
    this.canvas = el("div", { class: "canvas" });
    this.footer = el("div", { class: "pays" });
    this.root = el("section", { class: "card" }, this.header, this.canvas, this.footer);
  }

  update(card) {
    const redrawn = !card.svg || card.svg !== this.card?.svg;
    this.card = card;
    this.root.style.setProperty("--strategy", card.colours[0]);
    const stripes = card.colours.map((colour, at, all) => `${colour} 0 ${(100 * (at + 1)) / all.length}%`);
    this.root.style.setProperty("--stripes", `linear-gradient(90deg, ${stripes})`);
    this.root.setAttribute("aria-label", card.title);
    this.drawHeader();
    this.footer.textContent = card.pays ?? "";
    if (!card.nodes) {
      this.svg = this.elements = null;
      this.canvas.replaceChildren(el("p", { class: "message" }, card.message));
    } else this.refresh(redrawn);
    return redrawn;
  }

  drawHeader() {
    const { title, idea, figure, note, nodes } = this.card;
    const { view, data, panels } = this.viewer;
    const alone = Boolean(view.alone) && panels.size === 1;
    const onclick = () => this.viewer.change({ alone: alone ? null : this.strategy, windows: {} });
    const widen = el("button", { class: "link", onclick }, alone ? "Show all" : "Widen");
    const offered = data.explore && (alone || (nodes && panels.size > 1));
    const top = el("div", {}, el("h2", { title: idea }, title), offered && widen);
    const hadFocus = this.header.contains(document.activeElement);
    this.header.replaceChildren(top, el("div", {}, el("b", { class: "figure" }, figure), el("span", {}, note)));
    if (hadFocus) widen.focus();
  }

  // `draw` fills the canvas, and gives an element for each node that it has drawn.
  redraw(draw) {
    const hadFocus = this.canvas.contains(document.activeElement);
    const { held } = this.viewer.details;
    this.elements = draw();
    this.svg = this.canvas.firstElementChild;
    this.svg.setAttribute("role", "tree");
    this.svg.setAttribute("aria-label", `${this.card.title}: walk with the arrow keys, act with Enter`);
    this.elements.forEach((element, number) => this.listen(element, number));
    const number = this.find(this.focusedPath);
    if (!hadFocus) return;
    this.focus(this.elements[number] ? number : 0, false);
    if (held && this.elements[number]) this.explain(number, true);
    else this.viewer.details.hide();
  }

  mark() {
    const lit = new Set(this.card.lit);
    for (const element of this.canvas.querySelectorAll(".node, .edge")) element.classList.toggle("lit", lit.has(element.id));
    this.canvas.classList.toggle("dimmed", Boolean(this.card.dim));
    this.elements.forEach((element, number) => {
      const node = this.card.nodes[number];
      element.classList.toggle("current", number === this.card.current);
      element.setAttribute("aria-label", (node.event ? `If ${node.event}: ` : "") + summaryOf(node));
      element.setAttribute("aria-level", node.level);
      if (node.kind === "test" || node.kind === "folded") element.setAttribute("aria-expanded", node.kind === "test");
    });
  }

  listen(element, number) {
    element.setAttribute("role", "treeitem");
    element.setAttribute("tabindex", number ? -1 : 0);
    const { details } = this.viewer;
    element.onpointerenter = ({ pointerType }) => {
      if (pointerType !== "mouse") return;
      // The way to a held card's buttons may cross other nodes.
      if (!details.held) this.explain(number);
      else if (details.element !== element) this.lingering = setTimeout(() => element.isConnected && this.explain(number), LINGER);
    };
    element.onpointerleave = ({ pointerType }) => {
      clearTimeout(this.lingering);
      if (pointerType === "mouse" && !details.held) details.hide();
    };
    element.onpointerdown = (event) => {
      // A finger cannot hover, so its first tap only explains.
      this.firstTap = event.pointerType === "touch" && document.activeElement !== element;
    };
    element.onclick = () => {
      if (this.dragged) return;
      const node = this.card.nodes[number];
      const acts = node.kind === "open" || (!this.firstTap && this.actsOnClick(node));
      this.focus(number);
      this.explain(number, !acts || node.kind === "test");
      if (acts) this.viewer.act(this, number);
    };
    element.addEventListener("focus", () => this.explain(number, element.matches(":focus-visible")));
    element.addEventListener("blur", (event) => details.leave(event));
    element.onkeydown = (event) => this.press(event, number);
  }

  explain(number, held = false) {
    const { viewer } = this;
    const node = this.card.nodes[number];
    const late = window.sbfeDetails?.[viewer.data.name];
    const details = late && late.token === viewer.data.view.token && late.cards[this.strategy]?.[node.path];
    const [action, why] = [this.action(node), viewer.data.offersWhy && node.test !== undefined];
    const actions = [
      why && ["Why this test?", () => viewer.askWhy(this.strategy, node.path)],
      action && [action[0].toUpperCase() + action.slice(1), () => viewer.act(this, number)],
    ].filter(Boolean);
    const offers = actions.map(([text]) => `“${text}”`).join(" and ");
    const direct = action && this.actsOnClick(node) && `Click to ${action}${why && node.kind === "test" ? ", and to ask why" : ""}.`;
    const hint = !held && (direct || (offers && `Click for ${offers}.`));
    viewer.details.show({ ...node, ...details, hint }, this.elements[number], actions, held);
    viewer.explained = () => this.elements?.[number] && this.card.nodes[number].path === node.path && this.explain(number, held);
  }

  // What Enter on the node does, if anything.
  action({ kind }) {
    if (kind === "leaf") return this.viewer.data.explore && "follow this input in every tree";
    return kind === "open" && this.card.pickable && "choose a test here";
  }

  actsOnClick() {
    return true;
  }

  press(event, number) {
    const { nodes } = this.card;
    const { details } = this.viewer;
    const drawn = (other) => this.elements[other];
    const parent = nodes.findIndex((node) => node.children.some((child) => child.number === number));
    const level = nodes.flatMap((node, other) => (node.level === nodes[number].level && drawn(other) ? [other] : []));
    const below = nodes[number].children.map((child) => child.number).find(drawn);
    const moves = [parent, below, ...[-1, 1].map((step) => level[level.indexOf(number) + step])];
    const sideways = this.viewer.data.horizontal && !this.viewer.isMap;
    const arrows = sideways ? ["Left", "Right", "Up", "Down"] : ["Up", "Down", "Left", "Right"];
    const move = arrows.findIndex((arrow) => event.key === `Arrow${arrow}`);
    if (move >= 0) moves[move] >= 0 && this.focus(moves[move]);
    else if (event.key === "Enter" || event.key === " ") this.viewer.act(this, number);
    else if (event.key === "Escape") details.hide();
    else if (event.key === "Tab" && !event.shiftKey && details.held && details.buttons.firstChild) details.buttons.firstChild.focus();
    else return;
    event.preventDefault();
    event.stopPropagation(); // the page has shortcuts of its own on these keys
  }

  focus(number, reveal = true) {
    if (!this.elements?.[number]) return;
    this.elements.forEach((element, other) => element.setAttribute("tabindex", other === number ? 0 : -1));
    this.focusedPath = this.card.nodes[number].path;
    if (reveal) this.viewer.camera.reveal(this, number);
    this.elements[number].focus({ preventScroll: true });
  }

  show(number) {
    this.root.scrollIntoView({ block: "nearest" });
    this.focus(number);
    if (!this.elements[number]) return;
    this.elements[number].classList.add("sought");
    this.explain(number, true);
  }

  find(path) {
    return this.card.nodes?.findIndex((node) => node.path === path) ?? -1;
  }
}

class TreePanel extends Panel {
  constructor(viewer, strategy) {
    super(viewer, strategy);
    this.offset = { x: 0, y: 0 };
    this.folds = strategy; // the name under which the view keeps what was folded
    viewer.camera.listen(this, viewer.data.explore && !viewer.data.offline);
  }

  refresh(changed) {
    if (changed) this.redraw(() => this.draw());
    this.mark();
  }

  draw() {
    this.canvas.innerHTML = this.card.svg; // made by Graphviz or by unfold.js, with every name escaped
    const svg = this.canvas.firstElementChild;
    this.size = { x: svg.viewBox.baseVal.width, y: svg.viewBox.baseVal.height };
    for (const edge of svg.querySelectorAll(".edge")) edge.setAttribute("aria-hidden", "true");
    const byId = new Map([...svg.querySelectorAll(".node")].map((element) => [element.id, element]));
    return this.card.nodes.map((node) => byId.get(node.id));
  }

  show(number) {
    super.show(number);
    this.viewer.camera.moved = true;
  }

  action(node) {
    if (node.kind === "test") return this.card.foldable && "fold";
    if (node.kind === "folded") return this.card.foldable && !node.last && "unfold";
    return super.action(node);
  }

  // Someone who clicks a test to learn about it must not lose all that is below it.
  actsOnClick(node) {
    return node.kind !== "test" && this.action(node);
  }

  // In the picture's own units, from its top left corner.
  centre(number) {
    const box = this.elements[number].getBBox();
    const { e, f } = this.svg.firstElementChild.transform.baseVal.consolidate().matrix;
    return { x: box.x + box.width / 2 + e, y: box.y + box.height / 2 + f };
  }
}
