// A table as a spreadsheet. Only the rows in sight are drawn; an empty one at the end takes new entries.
import { isText, widthOf } from "./columns.js";
import { _, fill, h } from "./dom.js";
import { cellBox, checkAsTyped } from "./entry.js";
import { edit, optionsFor, rowsOf, session } from "./session.js";

const [ROW, HEAD, GUTTER, SPARE] = [32, 50, 46, 4];
const STEPS = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  Enter: [1, 0],
  "Shift+Enter": [-1, 0],
  Tab: [0, 1],
  "Shift+Tab": [0, -1],
};
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const sum = (values) => values.reduce((total, value) => total + value, 0);

export class Grid {
  // `explain(column, problem, row)` is told of the chosen cell.
  constructor(sheet, explain) {
    Object.assign(this, {
      table: sheet.table,
      explain,
      columns: [],
      drawn: new Map(),
      cursor: [0, 0],
      anchor: [0, 0],
    });
    this.frozen = sheet.frozen;
    this.head = h(".row.head", { role: "row", "aria-rowindex": 1 });
    this.body = h(".body", { role: "rowgroup" });
    this.grid = h(
      ".grid",
      { role: "grid", tabindex: 0, "aria-label": sheet.label, "aria-multiselectable": "true" },
      this.head,
      this.body,
    );
    this.element = h(
      ".sheet",
      { onscroll: () => this.drawRows() },
      this.grid,
      h("p.tip", _("Type in a cell, or choose one and paste a block from Excel.")),
    );
    this.grid.onkeydown = (event) => this.press(event);
    this.body.onmousedown = (event) => this.point(event);
    this.body.onmouseover = (event) =>
      event.buttons === 1 && !this.box && placeOf(event) && this.go(placeOf(event), true);
    this.body.onclick = (event) => this.tap(event);
    this.body.ondblclick = () => !this.box && this.isOneCell() && this.openBox(false);
    new ResizeObserver(() => this.drawRows()).observe(this.element);
  }

  get rows() {
    return rowsOf(this.table);
  }

  // The selection, as [top, left, bottom, right].
  get area() {
    const [[a, b], [c, d]] = [this.cursor, this.anchor];
    return [Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d)];
  }

  isOneCell() {
    return String(this.cursor) === String(this.anchor);
  }

  update(columns) {
    this.problems = new Map();
    for (const problem of session.draft.problems.filter(({ table }) => table === this.table).reverse()) {
      this.problems.set(`${problem.row} ${problem.column ?? columns[0].name}`, problem);
    }
    const widths = columns.map((column, at) =>
      Math.max(widthOf(column, this.rows), this.columns[at]?.name === column.name ? this.widths[at] : 0),
    );
    const shape = JSON.stringify([columns.map((column) => column.label), widths]);
    Object.assign(this, { columns, widths });
    if (shape !== this.shape) this.drawHead(shape);
    this.grid.ariaRowCount = this.rows.length + 2;
    this.body.style.height = `${(this.rows.length + 1) * ROW}px`;
    [this.cursor, this.anchor] = [this.within(this.cursor), this.within(this.anchor)];
    this.drawRows();
  }

  within([row, column]) {
    return [clamp(row, 0, this.rows.length), clamp(column, 0, this.columns.length - 1)];
  }

  drawHead(shape) {
    this.shape = shape;
    this.grid.classList.toggle("two-frozen", this.frozen > 1);
    this.grid.style.setProperty("--second", `${GUTTER + this.widths[0]}px`);
    this.grid.style.setProperty("--columns", [GUTTER, ...this.widths].map((width) => `${width}px`).join(" "));
    const header = (column) =>
      h(
        isText(column) ? ".text" : ".figure",
        { role: "columnheader", title: column.help },
        h("span", column.label, column.required && h("span.required", { title: _("required") }, "*")),
        h("small", column.unit),
      );
    fill(this.head, h("div", { role: "columnheader" }, h("span.unseen", _("Row"))), this.columns.map(header));
    this.drawn.clear();
    fill(this.body);
  }

  drawRows() {
    if (!this.shape || !session.draft) return;
    const first = Math.max(0, Math.floor(this.element.scrollTop / ROW) - SPARE);
    const last = Math.min(this.rows.length, first + Math.ceil(this.element.clientHeight / ROW) + 2 * SPARE);
    const wanted = new Set([
      this.cursor[0],
      ...Array.from({ length: last - first + 1 }, (x, at) => first + at),
    ]);
    for (const [at, { element }] of this.drawn) {
      if (!wanted.has(at) && this.drawn.delete(at)) element.remove();
    }
    for (const at of wanted) this.drawRow(at);
    this.drawSelection();
  }

  drawRow(at) {
    const row = this.rows[at];
    const marks = this.columns.map(({ name }) => this.problems.get(`${at} ${name}`));
    const state = JSON.stringify([row, marks]);
    if (this.drawn.get(at)?.state === state) return;
    const cell = (column, place) => {
      const [text, mark] = [row?.[column.name] ?? "", marks[place]];
      const kinds = [
        isText(column) ? "text" : "figure",
        mark?.severity,
        (column.options.length || column.refers.length) && "listed",
      ];
      const traits = {
        role: "gridcell",
        id: `cell-${at}-${place}`,
        title: mark?.message,
        "aria-invalid": mark?.severity === "error" && "true",
      };
      return h(
        `.${kinds.filter(Boolean).join(".")}`,
        traits,
        text || (!row && !place && h("span.soft", _("New row"))),
      );
    };
    const element = h(
      ".row",
      { role: "row", "aria-rowindex": at + 2 },
      h("div", { role: "rowheader", id: `cell-${at}-all` }, row ? at + 1 : "+"),
      this.columns.map(cell),
    );
    element.style.top = `${at * ROW}px`;
    this.drawn.get(at)?.element.remove();
    this.drawn.set(at, { element, state });
    const next = Math.min(...[...this.drawn.keys()].filter((other) => other > at));
    this.body.insertBefore(element, this.drawn.get(next)?.element ?? null);
  }

  drawSelection() {
    const [top, left, bottom, right] = this.area;
    for (const cell of this.body.querySelectorAll("[aria-selected]")) cell.removeAttribute("aria-selected");
    this.body.querySelector(".cursor")?.classList.remove("cursor");
    for (const [at, { element }] of this.drawn) {
      if (at < top || at > bottom) continue;
      for (let place = left; place <= right; place++) element.children[place + 1].ariaSelected = "true";
    }
    this.cell().classList.add("cursor");
    this.grid.setAttribute("aria-activedescendant", this.cell().id);
    const column = this.columns[this.cursor[1]];
    if (!this.box)
      this.explain(column, this.problems.get(`${this.cursor[0]} ${column.name}`), this.rows[this.cursor[0]]);
  }

  cell() {
    return this.drawn.get(this.cursor[0]).element.children[this.cursor[1] + 1];
  }

  go(place, extending = false) {
    const [row, column] = (this.cursor = this.within(place));
    if (!extending) this.anchor = this.cursor;
    const sheet = this.element;
    const left = sum(this.widths.slice(this.frozen, column));
    const room = sheet.clientWidth - GUTTER - sum(this.widths.slice(0, this.frozen));
    sheet.scrollTop = clamp(sheet.scrollTop, HEAD + (row + 1) * ROW - sheet.clientHeight, row * ROW);
    sheet.scrollLeft =
      column < this.frozen ? 0 : clamp(sheet.scrollLeft, left + this.widths[column] - room, left);
    this.drawRows();
  }

  focus(row = this.cursor[0], name = this.columns[this.cursor[1]].name) {
    this.grid.focus({ preventScroll: true });
    this.go([
      row,
      Math.max(
        0,
        this.columns.findIndex((column) => column.name === name),
      ),
    ]);
  }

  point(event) {
    const place = placeOf(event);
    if (!place || event.button) return;
    event.preventDefault();
    this.again =
      document.activeElement === this.grid && this.isOneCell() && String(place) === String(this.cursor);
    this.grid.focus({ preventScroll: true });
    if (place[1] >= 0) return this.go(place, event.shiftKey);
    this.anchor = [event.shiftKey ? this.anchor[0] : place[0], this.columns.length - 1];
    this.go([place[0], 0], true);
  }

  // A second tap opens the cell, or its list. Its text is selected, so that typing never adds to it unseen.
  tap(event) {
    const opens = event.pointerType === "touch" || event.target.matches(".listed");
    if (!this.again || !opens || !this.isOneCell()) return;
    this.openBox(false);
    this.box.input.select();
  }

  press(event) {
    const { key, shiftKey } = event;
    const command = (event.ctrlKey || event.metaKey) && !event.altKey; // Ctrl with Alt is AltGr, which types €.
    const [row, column] = this.cursor;
    const page = Math.floor(this.element.clientHeight / ROW) - 2;
    const jumps = {
      Home: [command ? 0 : row, 0],
      End: [command ? this.rows.length - 1 : row, Infinity],
      PageUp: [row - page, column],
      PageDown: [row + page, column],
    };
    const leaving = this.leaving;
    if (key !== "Shift") this.leaving = key === "Escape";
    if (key === "Tab") {
      const next = column + (shiftKey ? -1 : 1);
      if (leaving || !this.columns[next]) return;
      this.go([row, next]);
    } else if (key === "F2" || (key === "Enter" && !command) || (key === "ArrowDown" && event.altKey))
      this.openBox(false);
    else if (key.startsWith("Arrow") && !event.altKey) {
      const [down, across] = STEPS[key].map((step) => step * (command ? 1e6 : 1));
      this.go([row + down, column + across], shiftKey);
    } else if (key in jumps) this.go(jumps[key], shiftKey);
    else if (command && key === "Delete") this.removeRows();
    else if (key === "Delete" || key === "Backspace") this.fillArea("");
    else if (command && key === "a") {
      this.anchor = this.within([this.rows.length - 1, Infinity]);
      this.go([0, 0], true);
    } else {
      // The key is not prevented, so that it lands in the box.
      if (!command && (key.length === 1 || key === "Dead" || key === "Process")) this.openBox(true);
      return;
    }
    event.preventDefault();
  }

  openBox(replacing) {
    this.go(this.cursor);
    const [row, column] = [this.cursor[0], this.columns[this.cursor[1]]];
    const text = this.rows[row]?.[column.name] ?? "";
    const done = (typed, key) => {
      this.box = null;
      if (key) this.grid.focus({ preventScroll: true });
      const faulty = this.problems.get(`${row} ${column.name}`)?.severity === "error";
      if (typed !== null && (typed !== text || (faulty && key)))
        this.type([[row, column.name, typed.trim()]]);
      const [down, across] = STEPS[key] ?? [0, 0];
      if (key) this.go([row + down, this.cursor[1] + across]);
    };
    const box = (this.box = cellBox({
      text,
      label: column.label,
      options: optionsFor(column),
      replacing,
      done,
    }));
    const [cell, sheet] = [this.cell().getBoundingClientRect(), this.element.getBoundingClientRect()];
    const left = cell.left - sheet.left + this.element.scrollLeft - this.element.clientLeft;
    Object.assign(box.input.style, {
      top: `${HEAD + row * ROW}px`,
      left: `${left}px`,
      width: `${cell.width}px`,
      textAlign: isText(column) ? "left" : "right",
    });
    checkAsTyped(box.input, this.table, row, column.name, (message) => {
      box.input.ariaInvalid = String(Boolean(message));
      this.explain(column, message && { severity: "error", message });
    });
    box.open(this.element);
  }

  type(cells) {
    if (cells.length) edit({ do: "type", table: this.table, cells });
  }

  selected() {
    const [top, left, bottom, right] = this.area;
    const names = this.columns.slice(left, right + 1).map((column) => column.name);
    return Array.from({ length: bottom - top + 1 }, (x, down) => names.map((name) => [top + down, name]));
  }

  fillArea(text) {
    const places = this.selected()
      .flat()
      .filter(([row, name]) => text || this.rows[row]?.[name]);
    this.type(places.map((place) => [...place, text]));
  }

  removeRows() {
    const [first, , last] = this.area;
    if (first < this.rows.length) edit({ do: "remove", table: this.table, first, last });
    this.focus(first);
  }
}

// The row and column under the pointer. A row's number is column -1.
function placeOf(event) {
  const parts = event.target.closest("[id^=cell-]")?.id.split("-");
  return parts && [Number(parts[1]), parts[2] === "all" ? -1 : Number(parts[2])];
}
