/** What is being edited: the rows and the selection. */

import type { Block, Place, Rows } from "./cells";
import * as cells from "./cells";

export class Sheet {
  /** Where typing goes. The row below the last is there to be typed into. */
  active: Place = { row: 0, column: 0 };
  /** The selection's other corner. */
  corner: Place = this.active;
  /** The columns in view, which are the first ones. */
  shown: number;

  constructor(
    public rows: Rows,
    readonly width: number,
    private readonly changed: () => void,
  ) {
    this.shown = width;
  }

  get block(): Block {
    return cells.span(this.active, this.corner);
  }

  get text(): string {
    return this.rows[this.active.row]?.[this.active.column] ?? "";
  }

  select(place: Place, extend = false): void {
    this.corner = {
      row: Math.max(0, Math.min(place.row, this.rows.length)),
      column: Math.max(0, Math.min(place.column, this.shown - 1)),
    };
    if (!extend) this.active = this.corner;
  }

  /** Takes on other rows. Returns whether they differ. */
  adopt(rows: Rows): boolean {
    if (cells.same(rows, this.rows)) return false;
    this.rows = rows;
    if (Math.max(this.active.row, this.corner.row) > rows.length) this.select(this.active);
    return true;
  }

  change(rows: Rows): void {
    if (this.adopt(rows)) this.changed();
  }

  write(texts: Rows, at: Place): void {
    this.change(cells.write(this.rows, this.width, at, texts));
  }

  fill(text: string): void {
    const block = this.block;
    if (!text || block.bottom > block.top) {
      block.bottom = Math.min(block.bottom, this.rows.length - 1);
    }
    this.write(cells.filled(block, text), { row: block.top, column: block.left });
  }

  addRow(): void {
    const row = Math.min(this.block.bottom + 1, this.rows.length);
    this.change([...this.rows.slice(0, row), cells.blankRow(this.width), ...this.rows.slice(row)]);
    this.select({ row, column: 0 });
  }

  deleteRows(): void {
    const { top, bottom } = this.block;
    this.change(this.rows.filter((_, row) => row < top || row > bottom));
    this.select({ ...this.active, row: top });
  }
}
