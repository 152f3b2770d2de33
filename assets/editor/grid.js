// The table of costs and probabilities. For a cover it is `growing`: the user names the rows too.
class Grid {
  constructor() {
    this.root = el("div", { class: "sbfe-grid" });
    this.rows = [];
    this.typed = new Set();
    this.report = afterPause(() => {
      const rows = this.data.growing ? this.rows : [...this.typed];
      this.send("typed", { generation: this.data.generation, rows: structuredClone(rows) });
    }, 350);
  }

  update(data) {
    const fresh = data.generation !== this.data?.generation;
    const names = (rows) => JSON.stringify(rows.map((row) => row[0]));
    const reshaped = data.head.length !== this.data?.head.length;
    this.data = data;
    if (fresh) this.typed.clear();
    if (fresh || reshaped || (!data.growing && names(data.rows) !== names(this.rows))) {
      // What was typed here is newer than the server's copy of it.
      const newer = new Map([...this.typed].map((row) => [row[0], row]));
      this.rows = data.rows.map((row) => newer.get(row[0]) ?? [...row]);
      this.draw();
    }
    for (const input of this.root.querySelectorAll("[aria-invalid]")) input.removeAttribute("aria-invalid");
    for (const [row, column] of data.faults) this.input(row, column)?.setAttribute("aria-invalid", "true");
  }

  draw() {
    const head = el("tr", {}, this.data.head.map((name) => el("th", { scope: "col", class: name }, name)));
    this.body = el("tbody", {}, this.rows.map((row, number) => this.drawRow(row, number)));
    const table = el("table", { "aria-label": "Costs and probabilities" }, el("thead", {}, head), this.body);
    this.root.replaceChildren(...(this.rows.length || this.data.growing ? [table] : []));
    this.keepBlankRow();
  }

  drawRow(row, number) {
    const owner = this.data.growing ? `row ${number + 1}` : row[0];
    const cells = this.data.head.map((heading, column) => {
      if (column === 0 && !this.data.growing) return el("th", { scope: "row", title: row[0] }, row[0]);
      const input = el("input", {
        value: row[column],
        "aria-label": `${heading} of ${owner}`,
        spellcheck: "false",
        oninput: () => this.set(number, column, input.value),
        onblur: this.report.flush,
        onfocus: () => input.select(),
        onkeydown: (event) => this.move(event, number, column),
        onpaste: (event) => this.paste(event, number, column),
      });
      return el("td", { class: heading }, input);
    });
    return el("tr", {}, cells);
  }

  keepBlankRow() {
    if (!this.data.growing || this.rows.at(-1)?.every((cell) => !cell)) return;
    this.rows.push(this.data.head.map(() => ""));
    this.body.append(this.drawRow(this.rows.at(-1), this.rows.length - 1));
  }

  input(row, column) {
    return this.body.rows[row]?.cells[column]?.querySelector("input");
  }

  set(row, column, text) {
    this.rows[row][column] = text;
    this.typed.add(this.rows[row]);
    this.keepBlankRow();
    this.report.touch();
  }

  move(event, row, column) {
    const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    this.report.flush();
    this.input(row + step, column)?.focus();
  }

  // A block of bare numbers fills the cells from here on; a table with names goes to the server's reader.
  paste(event, row, column) {
    const text = event.clipboardData.getData("text").replace(/[\r\n]+$/, "");
    if (!/[\t\r\n]/.test(text)) return;
    event.preventDefault();
    const block = text.split(/\r\n|\r|\n/).map((line) => line.split("\t"));
    const fits = block.every((cells, down) => this.input(row + down, column + cells.length - 1));
    const bare = block.flat().every((cell) => !/\p{L}/u.test(cell.replace(/(\d)e([-+]?\d)/i, "$1$2")));
    if (!this.data.growing && !(fits && bare)) return this.trigger("pasted", text);
    block.forEach((cells, down) =>
      cells.forEach((cell, across) => {
        const input = this.input(row + down, column + across);
        if (input) this.set(row + down, column + across, (input.value = cell));
      }),
    );
    this.report.flush();
  }
}

export default function ({ parentElement, data, setStateValue, setTriggerValue }) {
  const grid = once(parentElement, () => new Grid());
  grid.send = setStateValue;
  grid.trigger = setTriggerValue;
  grid.update(data);
}
