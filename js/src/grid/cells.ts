/** Rows of text. Nothing is changed in place, so that old versions can be kept for undo. */
import { roughNumber } from "../shared/locale";

export type Rows = readonly (readonly string[])[];

export interface Place {
  row: number;
  column: number;
}

/** Both ends are inside. */
export interface Block {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export function span(a: Place, b: Place): Block {
  return {
    top: Math.min(a.row, b.row),
    bottom: Math.max(a.row, b.row),
    left: Math.min(a.column, b.column),
    right: Math.max(a.column, b.column),
  };
}

export function blankRow(width: number): string[] {
  return new Array(width).fill("");
}

export function read(rows: Rows, { top, bottom, left, right }: Block): Rows {
  return rows.slice(top, bottom + 1).map((row) => row.slice(left, right + 1));
}

/** Rows are added as needed. A hole in `cells` leaves that cell alone. */
export function write(rows: Rows, width: number, at: Place, cells: Rows): Rows {
  const result = [...rows];
  while (result.length < at.row + cells.length) result.push(blankRow(width));
  cells.forEach((texts, i) => {
    const old = result[at.row + i] ?? [];
    result[at.row + i] = old.map((text, column) => texts[column - at.column] ?? text);
  });
  return result;
}

export function filled({ top, bottom, left, right }: Block, text: string): Rows {
  return new Array(Math.max(0, bottom - top + 1)).fill(new Array(right - left + 1).fill(text));
}

const collator = new Intl.Collator(undefined, { numeric: true });

/** A cell as a number where it is one, so that 70% sorts above 0.5. */
export function sortKey(text: string, decimal: string): number | string {
  const number = roughNumber(text, decimal) / (text.trimEnd().endsWith("%") ? 100 : 1);
  return Number.isFinite(number) ? number : text.trim();
}

/** Numbers come before text, and empty cells last whichever way. */
export function sorted(
  rows: Rows,
  key: (row: readonly string[]) => number | string,
  sign: number,
): Rows {
  const rank = (value: number | string) => (typeof value === "number" ? 0 : value ? 1 : 2);
  const within = (a: number | string, b: number | string) =>
    typeof a === "number" ? a - Number(b) : collator.compare(a, String(b));
  return rows
    .map((row) => ({ row, value: key(row) }))
    .sort((a, b) => rank(a.value) - rank(b.value) || sign * within(a.value, b.value))
    .map(({ row }) => row);
}

export function same(a: Rows, b: Rows): boolean {
  const sameRow = (row: readonly string[], i: number) =>
    row === b[i] || row.every((text, column) => text === b[i]?.[column]);
  return a.length === b.length && a.every(sameRow);
}
