// The card that explains one node, and a tree's outline as text.
function scoreTable({ head, rows, chosen }) {
  const line = ([name, ...cells], number) =>
    el("tr", { class: number === chosen ? "marked" : null }, el("th", { scope: "row" }, name), cells.map((cell) => el("td", {}, cell)));
  const headings = el("tr", {}, head.map((name) => el("th", { scope: "col" }, name)));
  return el("table", { class: "sbfe-table" }, el("thead", {}, headings), el("tbody", {}, rows.map(line)));
}

// Under the pointer it only explains. After a click, or at the keyboard's focus, it is held, and has buttons.
class Details {
  constructor() {
    this.words = el("div", { role: "tooltip" });
    this.buttons = el("div", { class: "actions" });
    this.root = el("div", { class: "details", hidden: "" }, this.words, this.buttons);
    this.root.onpointerdown = (event) => event.preventDefault(); // the node keeps the focus
    this.root.onkeydown = (event) => this.press(event);
    this.root.addEventListener("focusout", (event) => this.leave(event));
  }

  show(node, element, actions, held) {
    const offer = held ? actions.map(([text]) => text).join() : "";
    if (offer !== this.offer || element !== this.element) {
      const button = ([text, act]) => el("button", { onclick: () => (this.back(), act()) }, text);
      this.buttons.replaceChildren(...(held ? actions.map(button) : []));
    }
    Object.assign(this, { element, offer, held });
    this.words.replaceChildren(...wordsOf(node));
    this.root.classList.toggle("held", held);
    this.root.hidden = false;
    placeBeside(this.root, element);
  }

  hide() {
    this.root.hidden = true;
    this.held = false;
  }

  back() {
    this.element.focus({ preventScroll: true });
    this.hide();
  }

  leave({ relatedTarget }) {
    if (!this.root.contains(relatedTarget)) this.hide();
  }

  // The buttons lie at the end of the viewer, so Tab is led from the node to them, and on from the node.
  press(event) {
    const last = event.shiftKey ? this.buttons.firstChild : this.buttons.lastChild;
    if (event.key === "Escape" || (event.key === "Tab" && event.target === last)) {
      this.back();
      if (event.key === "Escape" || event.shiftKey) event.preventDefault();
    }
    event.stopPropagation();
  }
}

function wordsOf(node) {
  const facts = (node.facts ?? []).flatMap(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]);
  const parts = [
    node.event && el("p", { class: "hint" }, `If ${node.event}:`),
    el("strong", {}, node.title),
    el("dl", {}, facts),
    node.remark && el("p", { class: "verdict" }, node.remark),
    node.verdict && el("p", { class: "verdict" }, node.verdict),
    node.scores && scoreTable(node.scores),
    node.scores?.hidden && el("p", { class: "hint" }, `and ${node.scores.hidden} more`),
    node.hint && el("p", { class: "hint" }, node.hint),
  ];
  return parts.filter(Boolean);
}

function placeBeside(card, element) {
  const box = element.getBoundingClientRect();
  const [width, height] = [card.offsetWidth, card.offsetHeight];
  const sides = [box.right + 12, box.left - 12 - width];
  const ofGate = element.matches(".gate"); // whose inputs, below it or to its right, must stay in sight
  const beside = (ofGate ? sides.reverse() : sides).find((x) => x >= 4 && x + width <= innerWidth - 4);
  const below = box.bottom + 8 + height <= innerHeight ? box.bottom + 8 : box.top - 8 - height;
  const top = beside === undefined ? below : Math.min(ofGate ? box.top - height : box.top, innerHeight - height - 8);
  card.style.left = `${beside ?? Math.max(4, (innerWidth - width) / 2)}px`;
  card.style.top = `${Math.max(4, top)}px`;
}

function summaryOf({ title, remark }) {
  return `${title}. ${remark ?? ""}`.trim();
}

function outline(nodes) {
  const listed = new Set();
  const root = el("ul");
  const stack = nodes.flatMap(({ level }, number) => (level === 1 ? [[number, "", root]] : [])).reverse();
  while (stack.length) {
    const [number, event, list] = stack.pop();
    const node = nodes[number];
    const again = listed.has(number) && node.children.length;
    const item = el("li", {}, event && `If ${event}: `, summaryOf(node), again ? " Go on as above." : "");
    list.append(item);
    listed.add(number);
    if (again || !node.children.length) continue;
    const below = item.appendChild(el("ul"));
    for (const child of [...node.children].reverse()) stack.push([child.number, child.event, below]);
  }
  return root;
}
