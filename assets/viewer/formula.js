// The formula in a tree's place. It folds, pans and zooms as a tree does.
class FormulaPanel extends TreePanel {
  constructor(viewer, strategy) {
    super(viewer, strategy);
    this.folds = "formula"; // every strategy has the same one
    this.canvas.classList.add("formula");
    this.canvas.dataset.formula = "";
  }

  // Graphviz cannot nest shapes, so each piece of a node comes on its own, with the node's id in its own.
  draw() {
    const elements = super.draw();
    const owners = new Map(elements.map((element) => [element.id, element]));
    for (const piece of this.canvas.querySelectorAll(".piece")) {
      piece.classList.remove("node", "edge");
      const owner = owners.get(piece.id.slice(0, piece.id.lastIndexOf("_")));
      if (!piece.classList.contains("loose")) owner.append(piece);
    }
    return elements;
  }

  action(node) {
    return node.kind !== "leaf" && super.action(node);
  }

  // Where wires cross, it helps to see which are this node's.
  listen(element, number) {
    super.listen(element, number);
    const trace = (on) => {
      for (const wire of this.canvas.querySelectorAll(`.wire:is([id^="${element.id}_"], .to-${number})`)) wire.classList.toggle("lit", on);
    };
    for (const type of ["pointerenter", "focus"]) element.addEventListener(type, () => trace(true));
    for (const type of ["pointerleave", "blur"]) element.addEventListener(type, () => trace(false));
  }
}
