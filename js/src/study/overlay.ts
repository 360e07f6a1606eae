/** A study from Python's last draft, and whatever has been typed since. */

interface Cells {
  columns: string[];
  rows: string[][];
  /** For each row, the columns that are still the example's. */
  example: number[][];
}

/** The parts of `io/study/document.py`'s file that typing can change. */
export interface Study {
  notes: string;
  fields: Record<string, Record<string, string>>;
  grids: Record<string, Cells>;
  origins: Record<string, Record<string, string>>;
  data: unknown;
}

/** Where a form or a grid goes in the study. The draft has counted its edits up to `edit`. */
export type Place = { model: string; edit: number; kinds: Record<string, string> } & (
  | { part: string }
  | { grid: string }
);

export interface Draft {
  /** Without its data, which is asked for only when `dataNumber` changes. It is 0 for none. */
  study: Study;
  dataNumber: number;
  places: Place[];
  name: string;
  unsaved: boolean;
  hasFile: boolean;
}

/** A form or a grid as it now is in the browser. */
export interface Typed {
  edit: number;
  decimal: string;
  entries?: Record<string, string>;
  rows?: string[][];
}

const TWO_WAYS = /^(\s*[+\-−]?[1-9]\d{0,2})([.,])(\d{3})(?=\s*$|\s*%|\s*(?![eE][+-]?\d)\p{L})/u;

/** A study is read with a decimal point, so "18.500" and "18,500" from a comma locale are respelt. */
export function withPoint(text: string, kind: string | undefined, decimal: string): string {
  if (kind !== "number" || decimal === ".") return text;
  return text.replace(TWO_WAYS, (all, whole, mark, three) =>
    mark === decimal ? `${all}0` : `${whole} ${three}`,
  );
}

function overlaidCells(old: Cells, rows: string[][]): Cells {
  if (!old.example.length) return { ...old, rows };
  const moved = new Map(old.rows.map((row, place) => [JSON.stringify(row), old.example[place]]));
  const unchanged = (row: string[], place: number) =>
    (old.example[place] ?? []).filter((column) => old.rows[place]?.[column] === row[column]);
  const example = rows.map((row, place) => moved.get(JSON.stringify(row)) ?? unchanged(row, place));
  return { ...old, rows, example };
}

export function overlaid(draft: Draft, typedIn: (model: string) => Typed | undefined): Study {
  const study = structuredClone(draft.study);
  for (const place of draft.places) {
    const typed = typedIn(place.model);
    if (!typed || typed.edit === place.edit) continue;
    const stored = (name: string, text: string) =>
      withPoint(text, place.kinds[name], typed.decimal);
    if ("grid" in place) {
      const old = study.grids[place.grid];
      if (!old || !typed.rows) continue;
      const rows = typed.rows.map((row) =>
        row.map((text, c) => stored(old.columns[c] ?? "", text)),
      );
      study.grids[place.grid] = overlaidCells(old, rows);
      continue;
    }
    const fields = study.fields[place.part] ?? {};
    for (const name of Object.keys(place.kinds)) {
      const entry = typed.entries?.[name];
      if (entry === undefined || stored(name, entry) === fields[name]) continue;
      fields[name] = stored(name, entry);
      delete study.origins[place.part]?.[name]; // it is now the user's own
    }
  }
  return study;
}
