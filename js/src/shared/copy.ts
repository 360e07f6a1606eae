/** A table on the clipboard, as HTML for Word and Excel and as tab-separated text for the rest. */
import { format } from "../grid/clipboard";
import { element } from "./dom";
import { decimalMark } from "./locale";

export interface Copied {
  headers: string[];
  /** Whether each column holds numbers, written with a decimal point and commas for thousands. */
  numeric: boolean[];
  rows: string[][];
}

const NUMBER = /^[+-]?[\d.,]+(e[+-]?\d+)?%?$/i;
const CONFIRMATION_TIME = 1500;

/** A cell that a spreadsheet in this locale reads as it is meant, and never runs as a formula. */
export function forSpreadsheet(text: string, numeric: boolean, decimal: string): string {
  const line = text.replace(/[\t\r\n]+/g, " ");
  // Where the decimal mark is a comma, 1,234 would be read as a little over one.
  const local = numeric && decimal === "," ? line.replaceAll(",", "").replaceAll(".", ",") : line;
  return /^\s*[=+\-@]/.test(local) && !NUMBER.test(local) ? `'${local}` : local;
}

function asHtml({ headers, numeric, rows }: Copied): string {
  const cell = (tag: "th" | "td") => (text: string, column: number) => {
    const made = element(tag, "", text);
    // Excel's own property keeps a name such as 3-4 from becoming a date.
    const kept = numeric[column] || NUMBER.test(text) ? "" : ';mso-number-format:"\\@"';
    made.setAttribute("style", `text-align:${numeric[column] ? "right" : "left"}${kept}`);
    return made;
  };
  const head = element("thead", "", element("tr", "", ...headers.map(cell("th"))));
  const body = element("tbody");
  for (const row of rows) body.append(element("tr", "", ...row.map(cell("td"))));
  const table = element("table", "", head, body);
  table.setAttribute("border", "1");
  table.setAttribute("cellpadding", "4");
  table.setAttribute("style", "border-collapse:collapse");
  return `<meta charset="utf-8">${table.outerHTML}`;
}

function copy({ headers, numeric, rows }: Copied): boolean {
  const decimal = decimalMark(navigator.language);
  const safe = {
    headers: headers.map((text) => forSpreadsheet(text, false, decimal)),
    numeric,
    rows: rows.map((row) => row.map((text, i) => forSpreadsheet(text, !!numeric[i], decimal))),
  };
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/html", asHtml(safe));
    event.clipboardData?.setData("text/plain", format([safe.headers, ...safe.rows]));
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  // navigator.clipboard is missing on a page that another machine serves over plain HTTP.
  addEventListener("copy", fill, true);
  const done = document.execCommand("copy");
  removeEventListener("copy", fill, true);
  return done;
}

export function copyButton(table: () => Copied): HTMLElement {
  const button = element("button", "rw-button rw-copy", "Copy");
  button.title = "Copy the table, to paste into Word or Excel";
  button.ariaLive = "polite";
  button.onclick = () => {
    button.textContent = copy(table()) ? "Copied" : "The browser would not copy";
    setTimeout(() => {
      button.textContent = "Copy";
    }, CONFIRMATION_TIME);
  };
  return button;
}
