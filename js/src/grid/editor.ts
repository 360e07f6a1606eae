/**
 * The keys of a spreadsheet. One input lies over the active cell and always has the focus, so
 * typing, input methods and the clipboard all work, and redrawing rows cannot lose it.
 */
import { element } from "../shared/dom";
import type { Place } from "./cells";
import type { Sheet } from "./sheet";

const STEPS: Record<string, [number, number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

export class Editor {
  readonly input = element("input", "rw-grid-editor");
  /** While "typing", left and right leave the cell. While "revising", they move within it. */
  mode: "" | "typing" | "revising" = "";
  /** Enter goes back to the column where a run of tabs began. */
  private tabbedFrom: number | null = null;
  private escaped = false;

  constructor(
    private readonly sheet: Sheet,
    private readonly moved: () => void,
    private readonly page: () => number,
  ) {
    const { input } = this;
    Object.assign(input, { type: "text", autocomplete: "off", spellcheck: false });
    input.oninput = () => this.begin(this.mode || "typing");
    input.addEventListener("compositionstart", () => this.begin(this.mode || "typing"));
    input.onblur = () => this.commit();
    input.onfocus = () => this.show();
    input.onkeydown = (event) => {
      if (event.isComposing || event.altKey || !this.press(event)) return;
      event.preventDefault();
      event.stopPropagation();
      this.moved();
    };
  }

  /** The cell's text is selected, so that the next key replaces it. */
  show(): void {
    if (this.mode) return;
    this.input.value = this.sheet.text;
    if (this.input.matches(":focus")) this.input.select();
  }

  revise(): void {
    this.begin("revising");
    this.input.setSelectionRange(this.input.value.length, this.input.value.length);
  }

  commit(): void {
    if (!this.mode) return;
    const text = this.input.value;
    this.begin("");
    if (text !== this.sheet.text) this.sheet.write([[text]], this.sheet.active);
  }

  go(place: Place, extend = false): void {
    this.commit();
    this.sheet.select(place, extend);
    this.tabbedFrom = null;
  }

  private begin(mode: Editor["mode"]): void {
    this.mode = mode;
    this.input.toggleAttribute("data-editing", Boolean(mode));
  }

  /** Returns whether the key was ours. */
  private press(event: KeyboardEvent): boolean {
    const { sheet } = this;
    const { key, shiftKey } = event;
    const { row, column } = sheet.active;
    if (key === "Shift") return false;
    const leaving = this.escaped;
    this.escaped = key === "Escape";
    if (key === "Tab") return !leaving && this.tab(shiftKey ? -1 : 1);
    if (key === "Enter")
      this.go({ row: row + (shiftKey ? -1 : 1), column: this.tabbedFrom ?? column });
    else if (key === "Escape") this.begin("");
    else if (key === "F2") this.revise();
    else return this.navigate(event) || (!this.mode && this.command(event));
    return true;
  }

  private tab(step: number): boolean {
    this.commit();
    const { sheet } = this;
    const index = sheet.active.row * sheet.shown + sheet.active.column + step;
    if (index < 0 || index >= (sheet.rows.length + 1) * sheet.shown) return false;
    const column = index % sheet.shown;
    const from = step > 0 && column ? (this.tabbedFrom ?? sheet.active.column) : null;
    this.go({ row: Math.floor(index / sheet.shown), column });
    this.tabbedFrom = from;
    return true;
  }

  private navigate({ key, shiftKey, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const { sheet } = this;
    const far = ctrlKey || metaKey;
    const end = Number.MAX_SAFE_INTEGER;
    const jumps: typeof STEPS = {
      PageUp: [-this.page(), 0],
      PageDown: [this.page(), 0],
      Home: [far ? -end : 0, -end],
      End: [far ? end : 0, end],
    };
    const [down, across] = STEPS[key]?.map((step) => step * (far ? end : 1)) ?? jumps[key] ?? [];
    if (down === undefined || across === undefined) return false;
    const withinText = this.mode === "revising" || (this.mode && (shiftKey || !STEPS[key]));
    if (across && withinText) return false;
    const from = shiftKey ? sheet.corner : sheet.active;
    const row = far ? Math.min(from.row + down, sheet.rows.length - 1) : from.row + down;
    this.go({ row, column: from.column + across }, shiftKey);
    return true;
  }

  private command({ key, ctrlKey, metaKey }: KeyboardEvent): boolean {
    const { sheet } = this;
    const letter = ctrlKey || metaKey ? key.toLowerCase() : "";
    if (key === "Delete" || key === "Backspace") sheet.fill("");
    else if (letter === "a") {
      sheet.select({ row: 0, column: 0 });
      sheet.select({ row: sheet.rows.length - 1, column: sheet.shown }, true);
    } else return false;
    return true;
  }
}
