// The cost map: a test is a block as wide as it is likely and as tall as it costs. Lengths are in pixels.
const MAP = { axis: 42, right: 10, top: 8, bottom: 28, foot: 6, strip: 4, flattest: 1.5, line: 17, thinnest: 0.2, font: 14 };
const NARROWEST_WINDOW = 1e-9;

// All panels share one scale. Each has its own `left`: where its window on the probabilities begins.
class MapCamera {
  constructor(viewer) {
    this.viewer = viewer;
    this.panels = [];
    this.askSoon = afterPause(() => this.askForDetail(), 200);
  }

  get drawn() {
    return this.panels.filter((panel) => panel.card?.nodes && panel.canvas.clientWidth);
  }

  reset() {
    const windows = this.viewer.view.windows ?? {};
    this.width = Object.values(windows)[0]?.[1] ?? 1;
    for (const panel of this.panels) panel.left = Math.min(1 - this.width, windows[panel.strategy]?.[0] ?? 0);
  }

  frame() {
    const panels = this.drawn;
    const room = (side) => Math.min(...panels.map((panel) => panel.canvas[side]));
    const [width, height] = [room("clientWidth") - MAP.axis - MAP.right, room("clientHeight") - MAP.top - MAP.bottom];
    const sights = panels.map((panel) => panel.inSight(this.width, width));
    const deepest = sights.flat().reduce((most, { block, folded }) => Math.max(most, block.top + (folded ? block.below : block.height)), 0) || 1;
    const scale = { x: width / this.width, y: height / deepest, width, deepest, zoomed: this.width < 1 };
    panels.forEach((panel, at) => panel.paint(sights[at], scale));
  }

  // `middles` says where each panel's window is to be centred.
  move(width, middles) {
    this.width = Math.min(1, Math.max(NARROWEST_WINDOW, width));
    this.drawn.forEach((panel, at) => (panel.left = Math.max(0, Math.min(1 - this.width, middles[at] - this.width / 2))));
    this.frame();
    this.askSoon.touch();
  }

  askForDetail() {
    if (this.viewer.camera !== this || this.viewer.leaving?.()) return;
    const windows = Object.fromEntries(this.panels.map((panel) => [panel.strategy, [panel.left, this.width]]));
    this.viewer.change({ windows });
  }

  fit() {
    this.move(1, this.drawn.map(() => 0.5));
  }

  // `share` is the place across a panel that stays put.
  zoom(factor, share = 0.5) {
    const width = Math.min(1, this.width / factor ** 2);
    this.move(width, this.drawn.map((panel) => panel.left + share * this.width + (0.5 - share) * width));
  }

  // The other panels go to where an input that reaches this block is at the same width.
  zoomTo(panel, number, times = 1) {
    const { block } = panel.card.nodes[number];
    const width = block.width * times;
    if (Math.abs(width - this.width) < 1e-9 * width) return this.fit();
    const input = this.viewer.inputTo(panel, number);
    const middles = this.drawn.map((other) => {
      const passed = walk(other.card.nodes, input).map((at) => other.card.nodes[at].block);
      const twin = other === panel ? block : (passed.find((each) => each.width <= width) ?? passed.at(-1));
      return twin.left + twin.width / 2;
    });
    this.move(width, middles);
  }

  reveal() {}

  listen(panel) {
    const { canvas } = panel;
    const across = () => canvas.clientWidth - MAP.axis - MAP.right;
    onDrag(panel, () => {
      const middles = this.drawn.map((each) => each.left + this.width / 2);
      const own = this.drawn.indexOf(panel);
      return (dx) => this.width < 1 && this.move(this.width, middles.with(own, middles[own] - (dx / across()) * this.width));
    });
    canvas.onwheel = (event) => {
      if (this.viewer.data.offline && !event.ctrlKey) return; // the file may be part of a longer page
      event.preventDefault();
      const share = (event.clientX - canvas.getBoundingClientRect().left - MAP.axis) / across();
      this.zoom(Math.exp(-event.deltaY / 700), Math.min(1, Math.max(0, share)));
    };
  }
}

class MapPanel extends Panel {
  constructor(viewer, strategy) {
    super(viewer, strategy);
    this.left = 0;
    this.canvas.classList.add("map");
    viewer.camera.listen(this);
  }

  refresh() {} // the camera paints all the panels together, once it knows how deep they go

  // Parents first. What is too thin to draw is folded, and keeps its area.
  inSight(window, pixels) {
    const { nodes } = this.card;
    const sight = [{ number: 0 }];
    for (const item of sight) {
      const { block, kind, children } = nodes[item.number];
      item.block = block;
      item.folded = kind === "folded" || (kind === "test" && (block.width / window) * pixels < MAP.thinnest);
      for (const { number } of item.folded ? [] : children) {
        const { left, width } = nodes[number].block;
        const margin = window < 1 ? window * 1e-6 : -1;
        if (left + width > this.left + margin && left < this.left + window - margin) sight.push({ number, parent: item });
      }
    }
    return sight;
  }

  paint(sight, scale) {
    const request = JSON.stringify([scale, this.left]);
    if (this.painted?.request === request && this.painted.card === this.card) return;
    this.painted = { request, card: this.card };
    this.redraw(() => {
      const elements = [];
      const blocks = sight.map((item) => (elements[item.number] = this.block(item, scale)));
      const worst = sight.filter(({ block, folded }) => !folded && block.classes.includes("worst"));
      const frames = worst.map(({ seen }) => svgEl("rect", { ...seen, class: "worst-frame" }));
      const plot = svgEl("g", { transform: `translate(${MAP.axis} ${MAP.top})` }, blocks, this.scales(scale, frames));
      this.canvas.replaceChildren(svgEl("svg", { width: "100%", height: "100%" }, plot));
      return elements;
    });
    this.mark();
  }

  block(item, scale) {
    const { block, folded } = item;
    const node = this.card.nodes[item.number];
    const start = (block.left - this.left) * scale.x;
    const x = Math.max(0, start);
    const width = Math.max(0, Math.min(scale.width, start + block.width * scale.x) - x);
    const area = { x, width, y: block.top * scale.y, height: (folded ? block.below : block.height) * scale.y };
    const y = Math.max(area.y, item.parent?.floor ?? 0);
    // A flat block is shown by a strip, which covers a little of what follows.
    if (y > area.y + 0.01) area.style = `clip-path: inset(${y - area.y}px 0 0)`;
    const classes = folded ? "folded" : block.classes;
    const group = svgEl("g", { id: node.id, class: `node ${classes} ${width < 4 || (block.height && area.height < 4) ? "thin" : ""}` });
    if (folded) group.append(svgEl("rect", { ...area, "data-folded": "" }));
    else if (node.kind === "leaf") {
      group.append(svgEl("rect", { x, y, width, height: MAP.foot }));
      if (textWidth(block.text) + 4 < width) group.append(svgEl("text", { x: x + width / 2, y: y + MAP.foot + 10 }, block.text));
    } else {
      const text = block.height ? block.text : `${block.text} (free)`;
      const least = block.height ? MAP.flattest : textWidth(text) < width ? MAP.line : MAP.strip;
      const seen = (item.seen = { x, y, width, height: Math.max(least, area.y + area.height - y) });
      item.floor = y + seen.height;
      group.append(svgEl("rect", { ...area, fill: block.tint, "data-test": block.name }));
      if (item.floor > area.y + area.height + 0.01) group.append(svgEl("rect", { ...seen, fill: block.tint, class: "strip" }));
      if (block.mark) group.append(svgEl("path", { class: "corner", d: corner(seen) }));
      group.append(...blockLabel(text, block.mark, seen));
    }
    return group;
  }

  scales(scale, frames) {
    const unit = 10 ** Math.floor(Math.log10(scale.deepest / 6));
    const step = [1, 2, 5, 10].map((times) => times * unit).find((size) => scale.deepest <= 6 * size);
    const format = new Intl.NumberFormat("en", { notation: scale.deepest < 1e4 ? "standard" : "compact", maximumSignificantDigits: 3 });
    const ticks = Array.from({ length: Math.floor(scale.deepest / step + 1e-9) + 1 }, (_, at) =>
      svgEl("text", { x: -5, y: at * step * scale.y }, format.format(at * step)),
    );
    const { mean } = this.card;
    const y = mean * scale.y;
    const average = mean > 0 && !scale.zoomed && svgEl("line", { x1: -3, x2: scale.width + 3, y1: y, y2: y });
    const zoom = scale.zoomed && svgEl("text", { x: -5, y: scale.deepest * scale.y + 18 }, `×${format.format(Number((scale.x / scale.width).toPrecision(2)))}`);
    return svgEl("g", { class: "scales", "aria-hidden": "true" }, ticks, average, zoom, frames);
  }

  action(node) {
    if (node.kind === "leaf") return super.action(node);
    const { width } = this.viewer.camera;
    if (node.block.width < width * (1 - 1e-9)) return "zoom in";
    return width < 1 && "zoom out";
  }

  show(number) {
    const { camera } = this.viewer;
    const { left, width } = this.card.nodes[number].block;
    if (width < camera.width / 12 || left < this.left || left + width > this.left + camera.width + 1e-9) camera.zoomTo(this, number, 4);
    super.show(number);
  }
}

function corner({ x, y, width, height }) {
  const side = Math.min(9, width, height);
  return `M${x + width} ${y}v${side}l${-side} ${-side}z`;
}

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: `${MAP.font}px Arial, Helvetica, sans-serif` });
const measured = new Map();

function textWidth(text) {
  if (!measured.has(text)) measured.set(text, ruler.measureText(text).width);
  return measured.get(text);
}

// The lines into which `text` breaks at its spaces, or null if a word is too long.
function wrapped(text, width) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (textWidth(word) > width) return null;
    if (lines.length && textWidth(`${lines.at(-1)} ${word}`) <= width) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines;
}

// Across if it fits and else upright, with the mark where there is room for it.
function blockLabel(text, mark, { x, y, width, height }) {
  for (const [long, thick, angle] of [[width, height, 0], [height, width, -90]]) {
    const most = thick < MAP.font - 1 ? 0 : Math.max(1, Math.floor(thick / MAP.line));
    const lines = most && wrapped(text, long - 4)?.map((line) => [line]);
    if (!lines || lines.length > most) continue;
    const red = () => svgEl("tspan", { class: "mark" }, mark);
    if (mark && textWidth(`${lines.at(-1)[0]} ${mark}`) < long - 14) lines.at(-1).push(" ", red());
    else if (mark && lines.length < most && textWidth(mark) < long - 8) lines.push([red()]);
    const transform = `translate(${x + width / 2} ${y + height / 2}) rotate(${angle})`;
    return lines.map((parts, at) => svgEl("text", { transform, y: (at - (lines.length - 1) / 2) * MAP.line }, parts));
  }
  return [];
}
