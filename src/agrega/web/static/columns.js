// How a grid's column is laid out.

const ROWS_MEASURED = 500;
const WIDEST = 320;
const ruler = document.createElement("canvas").getContext("2d");
const family = getComputedStyle(document.body).fontFamily;

export const isText = (column) => ["text", "choice", "flag"].includes(column.type);

export function widthOf(column, rows) {
  const texts = rows.slice(0, ROWS_MEASURED).map((row) => row[column.name] ?? "");
  const longest = texts.reduce((most, text) => (text.length > most.length ? text : most), "");
  const needed = Math.max(
    measure(column.label, "bold 13px"),
    measure(column.unit, "11px"),
    measure(longest, "14px"),
  );
  const [padding, least] = isText(column) ? [40, 140] : [28, 72];
  return Math.min(WIDEST, Math.max(least, Math.ceil(needed) + padding));
}

function measure(text, font) {
  ruler.font = `${font} ${family}`;
  return ruler.measureText(text).width;
}
