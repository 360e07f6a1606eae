/** Draws only the rows that are scrolled into view, so that their number costs nothing. */
import { element, setText } from "../shared/dom";
import type { Place } from "./cells";
import type { Sheet } from "./sheet";

export interface Column {
  name: string;
  label: string;
  help: string;
  /** What an empty cell means. */
  placeholder: string;
  /** The placeholder shows only in rows where these columns are filled. */
  when: Record<string, unknown>;
  kind: string;
  optional: boolean;
  wide: boolean;
}

/** The lengths of two bars, from 0 to 1, and the figures that they stand for. */
export type Bar = [number, number, string];

export interface Decor {
  labels: string[];
  barLabel: string;
  bar(row: readonly string[]): Bar | undefined;
  error(row: number, column: number): string;
  isExample(row: number, column: number): boolean;
  sorting: { column: number; sign: number } | null;
}

const ROW = 25;
const SPARE_ROWS = 4;

export class View {
  readonly scroller = element("div", "rw-grid-scroll");
  private readonly table = element("div", "rw-grid-table");
  private readonly head = element("div", "rw-grid-row rw-grid-head");
  private readonly body = element("div", "rw-grid-body");

  constructor(
    private readonly columns: Column[],
    private readonly sheet: Sheet,
    private readonly editor: HTMLElement,
    title: string,
    sort: (column: number) => void,
  ) {
    Object.assign(this.table, { role: "grid", ariaLabel: title });
    Object.assign(this.head, { role: "row", ariaRowIndex: "1" });
    this.body.role = "rowgroup";
    this.scroller.tabIndex = -1;
    const headers = [...columns.map(({ help }) => help), ""].map((help, column) => {
      const button = Object.assign(element("button"), { title: help, onclick: () => sort(column) });
      return element("div", this.kind(column), button);
    });
    this.head.append(element("div", "rw-grid-number", "Row"), ...headers);
    for (const cell of this.head.children) cell.role = "columnheader";
    this.table.append(this.head, this.body);
    this.scroller.append(this.table, editor);
  }

  get rowsInView(): number {
    return Math.floor((this.scroller.clientHeight - this.head.offsetHeight) / ROW);
  }

  /** The row's number is column -1. */
  placeOf(target: EventTarget | null): Place | null {
    const cell = (target as HTMLElement).closest<HTMLElement>(".rw-grid-body [data-column]");
    const row = Number(cell?.parentElement?.ariaRowIndex) - 2;
    return cell && { row, column: Number(cell.dataset.column) };
  }

  reveal({ row, column }: Place): void {
    const { scroller, head } = this;
    const { offsetLeft, offsetWidth } = head.children[column + 1] as HTMLElement;
    const lowest = head.offsetHeight + (row + 1) * ROW - scroller.clientHeight;
    const furthest = offsetLeft + offsetWidth - scroller.clientWidth;
    scroller.scrollTop = Math.min(Math.max(scroller.scrollTop, lowest), row * ROW);
    scroller.scrollLeft = column && Math.min(Math.max(scroller.scrollLeft, furthest), offsetLeft);
  }

  draw(decor: Decor): void {
    const { sheet, columns, body } = this;
    const crowded = columns.some(({ wide }) => wide); // which would squeeze the names
    const widths = columns.slice(0, sheet.shown).map(({ kind, wide }, column) => {
      if (wide) return "minmax(150px, 6fr)";
      if (column === 0 && crowded) return "minmax(140px, 2fr)";
      if (kind === "text") return "minmax(84px, 2fr)";
      const hasLongWord = /\w{8}/.test(decor.labels[column] ?? ""); // which cannot wrap
      return `minmax(${hasLongWord ? 66 : 58}px, 1fr)`;
    });
    const bars = decor.barLabel && "minmax(136px, 3fr)";
    this.table.style.setProperty("--rw-columns", `34px ${widths.join(" ")} ${bars}`);
    this.table.ariaRowCount = String(sheet.rows.length + 2);
    [...decor.labels, decor.barLabel].forEach((label, column) => {
      const cell = this.head.children[column + 1] as HTMLElement;
      const sign = decor.sorting?.column === column ? decor.sorting.sign : 0;
      cell.hidden = column < columns.length ? column >= sheet.shown : !label;
      cell.ariaSort = sign ? (sign > 0 ? "ascending" : "descending") : null;
      setText(cell.firstChild as Node, label);
    });

    const total = sheet.rows.length + 1;
    body.style.height = `${total * ROW}px`;
    const count = Math.min(total, Math.max(this.rowsInView, 10) + 2 * SPARE_ROWS);
    const top = Math.floor(this.scroller.scrollTop / ROW) - SPARE_ROWS;
    const first = Math.max(0, Math.min(top, total - count));
    while (body.children.length < count) body.append(this.newRow());
    while (body.children.length > count) body.lastChild?.remove();
    for (let i = 0; i < count; i++) this.fill(body.children[i] as HTMLElement, first + i, decor);

    const { offsetLeft, offsetWidth } = this.head.children[sheet.active.column + 1] as HTMLElement;
    Object.assign(this.editor.style, {
      top: `${this.head.offsetHeight + sheet.active.row * ROW}px`,
      left: `${offsetLeft}px`,
      width: `${offsetWidth}px`,
    });
  }

  private kind(column: number): string {
    return `rw-grid-${this.columns[column]?.kind === "number" ? "figure" : "text"}`;
  }

  private newRow(): HTMLElement {
    const bars = element("div", "rw-grid-bars", element("span", "", element("i"), element("b")));
    bars.append(element("span"));
    const own = this.columns.map((_, column) => element("div", this.kind(column)));
    const row = element("div", "rw-grid-row", element("div", "rw-grid-number"), ...own, bars);
    [...row.children].forEach((cell, i) => {
      cell.role = i ? "gridcell" : "rowheader";
      (cell as HTMLElement).dataset.column = String(i - 1);
    });
    return Object.assign(row, { role: "row" });
  }

  private fill(node: HTMLElement, row: number, decor: Decor): void {
    const { top, bottom, left, right } = this.sheet.block;
    const texts = this.sheet.rows[row];
    const used = texts?.some(Boolean);
    const has = (name: string) => texts?.[this.columns.findIndex((c) => c.name === name)];
    node.style.top = `${row * ROW}px`;
    node.ariaRowIndex = String(row + 2);
    setText(node.firstChild as Node, texts ? String(row + 1) : "+");
    this.columns.forEach(({ placeholder, when }, column) => {
      const cell = node.children[column + 1] as HTMLElement;
      const [text, error] = [texts?.[column] ?? "", decor.error(row, column)];
      cell.hidden = column >= this.sheet.shown;
      const example = decor.isExample(row, column);
      cell.toggleAttribute("data-example", example);
      cell.title = error || (example ? `${text} (the example's)` : text);
      cell.dataset.placeholder = used && Object.keys(when).every(has) ? placeholder : "";
      cell.ariaInvalid = error ? "true" : null;
      cell.ariaSelected = String(row >= top && row <= bottom && column >= left && column <= right);
      setText(cell, text);
    });
    const cell = node.lastChild as HTMLElement;
    const [before, after, text] = (texts && decor.bar(texts)) ?? [0, 0, ""];
    cell.hidden = !decor.barLabel;
    cell.style.setProperty("--rw-before", `${100 * before}%`);
    cell.style.setProperty("--rw-after", `${100 * after}%`);
    setText(cell.lastChild as Node, text);
  }
}
