// Blocks of cells as spreadsheets copy them: tabs, line ends, and quotes around a cell that holds either.
import { edit } from "./session.js";

// Copy, cut and paste reach the document, and not the grid in focus.
export function clip(grid, event) {
  const text = event.type === "paste" ? event.clipboardData.getData("text/plain") : "";
  const intoBox = grid.box?.input === document.activeElement;
  if (intoBox ? !/[\t\n]/.test(text.trim()) : document.activeElement !== grid.grid) return;
  event.preventDefault();
  if (event.type === "paste") return text && paste(grid, parseBlock(text));
  const texts = grid.selected().map((row) => row.map(([at, name]) => grid.rows[at]?.[name] ?? ""));
  event.clipboardData.setData("text/plain", blockText(texts));
  if (event.type === "cut") grid.fillArea("");
}

function paste(grid, block) {
  grid.grid.focus({ preventScroll: true });
  if (block.length === 1 && block[0].length === 1 && !grid.isOneCell()) return grid.fillArea(block[0][0]);
  const [top, left] = grid.area;
  edit({
    do: "paste",
    table: grid.table,
    top,
    columns: grid.columns.slice(left).map(({ name }) => name),
    block,
  });
}

function parseBlock(text) {
  const cell = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))(\t|\n|$)/y;
  const whole = text.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows = [[]];
  for (;;) {
    const [, quoted, bare, end] = cell.exec(whole);
    const needed = quoted !== undefined && /["\t\n]/.test(quoted);
    rows.at(-1).push(needed ? quoted.replaceAll('""', '"') : (bare ?? `"${quoted}"`));
    if (!end) return rows;
    if (end === "\n") rows.push([]);
  }
}

function blockText(rows) {
  const quoted = (text) => (/[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => row.map(quoted).join("\t")).join("\n");
}
