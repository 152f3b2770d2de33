// Pans and zooms the trees, which all share one scale. No part of this talks to the server.
const READABLE = 14 / 16; // node text is 16 units high, and 14 px can be read from the back of a room
const LARGEST_FIT = 1.4;
const SMALLEST_FIT = { sought: 0.8, fit: 0.5, whole: 0.15, formula: READABLE };

class Camera {
  constructor() {
    this.scale = 1;
    this.panels = [];
    this.moved = false; // once the user has moved it, new pictures leave it alone
  }

  reset() {
    this.moved = false;
  }

  frame({ view, horizontal, picture }) {
    this.horizontal = horizontal;
    const fitting = (view.depth ?? "fit") === "fit" ? (picture === "formula" ? picture : "fit") : "whole";
    const aim = Object.keys(view.sought ?? {}).length && picture !== "formula" ? "sought" : fitting;
    if (this.moved) this.apply();
    else this.fit(SMALLEST_FIT[aim]);
    for (const panel of this.panels) {
      if (panel.svg && Number.isInteger(panel.card.current)) this.reveal(panel, panel.card.current);
    }
  }

  fit(smallest = 0.02) {
    const drawn = this.panels.filter((panel) => panel.svg && panel.canvas.clientWidth);
    const fits = drawn.map(({ canvas, size }) => Math.min(canvas.clientWidth / size.x, canvas.clientHeight / size.y));
    this.scale = Math.max(smallest, Math.min(LARGEST_FIT, ...fits));
    for (const panel of drawn) {
      const { canvas, size } = panel;
      const root = panel.centre(0);
      // Centre a picture that fits, and otherwise its root, without leaving an empty margin.
      const place = (room, length, at) =>
        length * this.scale <= room
          ? (room - length * this.scale) / 2
          : Math.max(room - length * this.scale, Math.min(0, room / 2 - at * this.scale));
      panel.offset = {
        x: place(canvas.clientWidth, size.x, root.x),
        y: this.horizontal ? place(canvas.clientHeight, size.y, root.y) : 0,
      };
    }
    this.apply();
  }

  // `at` is a point of a canvas, which stays put; the default is the middle of its top.
  zoom(factor, at) {
    const scale = Math.min(4, Math.max(0.02, this.scale * factor));
    for (const panel of this.panels) {
      const pivot = at ?? { x: panel.canvas.clientWidth / 2, y: 0 };
      for (const axis of "xy") panel.offset[axis] = pivot[axis] - ((pivot[axis] - panel.offset[axis]) * scale) / this.scale;
    }
    this.scale = scale;
    this.moved = true;
    this.apply();
  }

  reveal(panel, number) {
    const centre = panel.centre(number);
    const size = panel.elements[number].getBBox();
    const room = { x: panel.canvas.clientWidth, y: panel.canvas.clientHeight };
    for (const axis of "xy") {
      const at = panel.offset[axis] + centre[axis] * this.scale;
      const margin = Math.min(room[axis], size[axis === "x" ? "width" : "height"] * this.scale) / 2;
      const beyond = Math.min(room[axis] / 2, margin + 40 * this.scale); // so that its neighbours show too
      if (at < margin) panel.offset[axis] += beyond - at;
      if (at > room[axis] - margin) panel.offset[axis] -= at - room[axis] + beyond;
    }
    this.apply();
  }

  apply() {
    for (const { svg, size, offset } of this.panels) {
      if (!svg) continue;
      const style = { width: size.x * this.scale, height: size.y * this.scale, left: offset.x, top: offset.y };
      for (const [name, pixels] of Object.entries(style)) svg.style[name] = `${pixels}px`;
    }
  }

  listen(panel, wheelZooms) {
    const { canvas } = panel;
    onDrag(panel, () => {
      const start = { ...panel.offset };
      return (dx, dy) => {
        this.moved = true;
        panel.offset = { x: start.x + dx, y: start.y + dy };
        this.apply();
      };
    });
    canvas.onwheel = (event) => {
      if (!wheelZooms && !event.ctrlKey) return;
      event.preventDefault();
      panel.viewer.details.hide();
      const box = canvas.getBoundingClientRect();
      this.zoom(Math.exp(-event.deltaY / 500), { x: event.clientX - box.left, y: event.clientY - box.top });
    };
  }
}

// `begin` gives the function that is told how far the pointer has come.
function onDrag(panel, begin) {
  const { canvas } = panel;
  canvas.onpointerdown = (down) => {
    if (down.button) return;
    const dragTo = begin();
    panel.dragged = false;
    canvas.onpointermove = (move) => {
      const [dx, dy] = [move.clientX - down.clientX, move.clientY - down.clientY];
      if (!move.buttons || (!panel.dragged && Math.hypot(dx, dy) < 5)) return;
      canvas.setPointerCapture(move.pointerId);
      panel.dragged = true;
      panel.viewer.details.hide();
      dragTo(dx, dy);
    };
  };
  canvas.onpointerup = canvas.onpointercancel = () => (canvas.onpointermove = null);
}
