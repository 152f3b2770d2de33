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

  hint(node) {
    return node.kind !== "leaf" && super.hint(node);
  }
}
