// Blocks of cells as spreadsheets copy them: tabs, line ends, and quotes around a cell that holds either.

export function parseBlock(text) {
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

export function blockText(rows) {
  const quoted = (text) => (/[\t\n]|^"/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);
  return rows.map((row) => row.map(quoted).join("\t")).join("\n");
}
