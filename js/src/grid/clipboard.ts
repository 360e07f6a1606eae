/** Tab-separated text, as spreadsheets put it on the clipboard. */
import type { Rows } from "./cells";

const CELL = /"((?:[^"]|"")*)"(?=[\t\n]|$)|[^\t\n]*/y;

export function parse(clipboard: string): string[][] {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n$/, "");
  const rows: string[][] = [];
  let row: string[] = [];
  for (let at = 0; at <= text.length; at = CELL.lastIndex + 1) {
    CELL.lastIndex = at;
    const [whole, quoted] = CELL.exec(text) as RegExpExecArray;
    row.push((quoted?.replace(/""/g, '"') ?? whole).replace(/[\t\n]/g, " ").trim());
    if (text[CELL.lastIndex] !== "\t") {
      rows.push(row);
      row = [];
    }
  }
  return rows;
}

export function format(rows: Rows): string {
  const cell = (text: string) => (text.includes('"') ? `"${text.replace(/"/g, '""')}"` : text);
  return rows.map((row) => row.map(cell).join("\t")).join("\n");
}

/** If the first row names columns, the rest with each cell moved under its own. */
export function byHeader(rows: string[][], names: string[][]): Rows | null {
  const plain = (text: string) => text.toLowerCase().replace(/\(.*\)|[^\p{L}\p{N}]/gu, "");
  const [first = [], ...rest] = rows;
  const places = first.map((text) =>
    names.findIndex((own) => own.map(plain).includes(plain(text))),
  );
  if (!rest.length || places.includes(-1) || new Set(places).size < places.length) return null;
  if (rest.some((row) => row.length > places.length)) return null;
  return rest.map((row) => {
    const moved: string[] = [];
    places.forEach((place, i) => {
      moved[place] = row[i] ?? "";
    });
    return moved;
  });
}
