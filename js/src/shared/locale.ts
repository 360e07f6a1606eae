/** Python reads "18,500" by the decimal mark of the browser's locale. */
import type { AnyModel } from "@anywidget/types";

export function decimalMark(locale: string): "." | "," {
  return (1.5).toLocaleString(locale, { numberingSystem: "latn" }).includes(",") ? "," : ".";
}

let mark: string | undefined; // a page has dozens of forms, and each look-up loads the locale

export function sendDecimalMark(model: Pick<AnyModel, "get" | "set" | "save_changes">): void {
  mark ??= decimalMark(navigator.language);
  if (model.get("decimal") === mark) return;
  model.set("decimal", mark);
  model.save_changes();
}

/** A text's number, for a slider or a sort. Python has the last word on what it means. */
export function roughNumber(text: string, decimal: string): number {
  const digits = /^\s*[+-]?[\d.,\s'’]*\d(e[+-]?\d+)?/i.exec(text)?.[0].replace(/[\s'’]/g, "") ?? "";
  const marks = digits.match(/[.,]/g) ?? [];
  const last = marks.at(-1);
  const twoWays = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
  const grouping = twoWays ? last !== decimal : marks.indexOf(last as never) < marks.length - 1;
  const plain = digits.replace(/[.,]/g, (mark) => (mark === last && !grouping ? "." : ""));
  return plain ? Number(plain) : Number.NaN;
}
