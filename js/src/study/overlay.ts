/** A study from Python's last draft, and whatever has been typed since. */

/** An edit that Python has not counted. It is made when the study is next opened. */
type Typing = { part: string; decimal: string } & (
  | { texts: Record<string, string> }
  | { table: string; rows: string[][] }
);

/** The parts of `io/study/document.py`'s file that the browser needs to know. */
export interface Study {
  entries: Record<string, unknown>;
  typing?: Typing[];
}

/** A form with the texts that Python has for it, or a grid. The draft has its edits up to `edit`. */
export type Place = { model: string; edit: number; part: string } & (
  | { known: Record<string, string> }
  | { table: string }
);

export interface Draft {
  /** Without its files and data, which are asked for only when `dataNumber` changes from 0. */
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

export function typedSince(
  draft: Draft,
  typedIn: (model: string) => Typed | undefined,
  notes: string,
): Typing[] {
  const typing = draft.places.flatMap((place): Typing[] => {
    const typed = typedIn(place.model);
    if (!typed || typed.edit === place.edit) return [];
    const about = { part: place.part, decimal: typed.decimal };
    if ("table" in place) return [{ ...about, table: place.table, rows: typed.rows ?? [] }];
    const changed = Object.entries(typed.entries ?? {}).filter(
      ([name, text]) => (place.known[name] ?? text) !== text,
    );
    return changed.length ? [{ ...about, texts: Object.fromEntries(changed) }] : [];
  });
  const kept = draft.study.entries["about.notes"];
  if (notes === (typeof kept === "string" ? kept : "")) return typing;
  return [...typing, { part: "about", decimal: ".", texts: { notes } }];
}
