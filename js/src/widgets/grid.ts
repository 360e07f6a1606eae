import type { RenderProps } from "@anywidget/types";
import * as cells from "../grid/cells";
import * as clipboard from "../grid/clipboard";
import { Editor } from "../grid/editor";
import { Sheet } from "../grid/sheet";
import { type Bar, type Column, type Decor, View } from "../grid/view";
import { copyButton } from "../shared/copy";
import { element, followShown, keepKeys, setText, uniqueId, withUnit } from "../shared/dom";
import { downloadButton } from "../shared/download";
import { type Edits, followAnswers } from "../shared/edits";
import { onSendNow, travel, travelByKey } from "../shared/history";
import { sendDecimalMark } from "../shared/locale";
import { filePicker, fileSender } from "../shared/transfer";

interface State extends Edits {
  title: string;
  columns: Column[];
  rows: cells.Rows;
  /** Row, column and message. */
  errors: [number, number, string][];
  /** For each row, the columns that are still the example's. */
  example_cells: number[][];
  /** How a doubtful number was read. */
  reading: string;
  decimal: string;
  /** With the text of the row's first cell, so that they survive a sort. */
  bars: [string, ...Bar][];
  bar_label: string;
  /** The label of the switch for the optional columns, which come last. */
  optional_label: string;
  opens: boolean;
  /** With none, there are no buttons for files. */
  file_name: string;
  /** About the last file. */
  message: string;
  most_rows: number;
  /** False where the order of the rows has a meaning. */
  sortable: boolean;
}

const KEYS = "Type, or paste from a spreadsheet. Escape, then Tab, leaves the table.";

function render({ model, el }: RenderProps<State>): () => void {
  const columns = model.get("columns");
  const root = element("section", "rw-grid");
  const waiting = followAnswers(model, root);
  const [problem, help] = [element("div", "rw-error"), element("div", "rw-help")];
  const more = Object.assign(element("input"), { type: "checkbox", onchange: draw });
  let errors = new Map<number, string>();
  let bars = new Map<string, Bar>();
  let sorting: Decor["sorting"] = null;
  let complaint = "";
  let examples: number[][] = [];
  const offer = element("div", "rw-options rw-offer");
  Object.assign(offer, { hidden: true, role: "alert" });

  const sheet = new Sheet(model.get("rows"), columns.length, () => {
    [complaint, sorting] = ["", null];
    offer.hidden = true;
    errors.clear(); // rows may have moved; Python is about to say where the errors now are
    model.set("rows", sheet.rows);
    model.set("edit", model.get("edit") + 1);
    model.save_changes();
    draw();
  });
  const editor: Editor = new Editor(sheet, follow, () => view.rowsInView);
  const view: View = new View(columns, sheet, editor.input, model.get("title"), sort);
  const barOf = (row: readonly string[]) => bars.get(row[0]?.trim() ?? "");

  function draw(): void {
    const plain = columns.filter(({ optional }) => !optional).length;
    more.disabled = sheet.rows.some((row) => row.slice(plain).some(Boolean));
    more.checked ||= more.disabled;
    sheet.shown = more.checked ? columns.length : plain;
    if (sheet.block.right >= sheet.shown) sheet.select(sheet.active);
    const labels = columns.map(({ label }) => withUnit(label, model.get("unit_word")));
    const error = (row: number, column: number) => errors.get(row * columns.length + column) ?? "";
    const isExample = (row: number, column: number) => examples[row]?.includes(column) ?? false;
    view.draw({ labels, barLabel: model.get("bar_label"), bar: barOf, error, isExample, sorting });
    tag.hidden = !examples.length;
    editor.show();

    const { row, column } = sheet.active;
    const [[index, first] = [0, ""]] = errors;
    const others = errors.size > 1 ? ` ${errors.size} cells need a change.` : "";
    const summary = first && `Row ${Math.floor(index / columns.length) + 1}: ${first}${others}`;
    editor.input.ariaLabel = `${labels[column]}, row ${row + 1}`;
    editor.input.ariaInvalid = String(Boolean(error(row, column)));
    setText(problem, complaint || error(row, column) || summary);
    const said = `${model.get("message")} ${model.get("reading")}`.trim();
    setText(help, said || `${columns[column]?.help} ${KEYS}`);
    waiting.mark(false);
  }

  /** What was typed is already in the locale's own form, so none of it counts as numeric. */
  function wholeTable() {
    const [unit, barLabel] = [model.get("unit_word"), model.get("bar_label")];
    const labels = columns.slice(0, sheet.shown).map(({ label }) => withUnit(label, unit));
    const headers = barLabel ? [...labels, barLabel] : labels;
    const rows = sheet.rows
      .filter((row) => row.some(Boolean))
      .map((row) => [...row.slice(0, sheet.shown), barOf(row)?.[2] ?? ""].slice(0, headers.length));
    return { headers, numeric: headers.map(() => false), rows };
  }

  function follow(): void {
    draw(); // first, so that there is room to scroll to
    view.reveal(sheet.corner);
    draw();
  }

  function sort(column: number): void {
    if (!model.get("sortable")) return;
    const sign = sorting?.column === column ? -sorting.sign : column < columns.length ? 1 : -1;
    const key = (row: readonly string[]) =>
      column < columns.length
        ? cells.sortKey(row[column] ?? "", model.get("decimal"))
        : (barOf(row)?.[1] ?? "");
    sheet.change(cells.sorted(sheet.rows, key, sign));
    sorting = { column, sign };
    draw();
  }

  function paste(text: string): void {
    const pasted = clipboard.parse(text);
    const headed = clipboard.byHeader(
      pasted,
      columns.map(({ name, label }) => [name, label]),
    );
    const rows = headed ?? pasted;
    const at = { row: sheet.block.top, column: headed ? 0 : sheet.block.left };
    const width = rows.reduce((widest, row) => Math.max(widest, row.length), 0);
    if (rows.some((row) => row.slice(columns.length - at.column).some(Boolean))) {
      complaint = `Nothing was pasted: ${width} columns do not fit from this cell.`;
    } else if (at.row + rows.length > model.get("most_rows")) {
      complaint = `Nothing was pasted: the table holds at most ${model.get("most_rows")} rows.`;
    } else if (!headed && rows.length === 1 && width === 1) {
      sheet.fill(rows[0]?.[0] ?? "");
    } else {
      const pasteHere = () => {
        sheet.write(rows, at);
        sheet.select(at);
        sheet.select({ row: at.row + rows.length - 1, column: at.column + width - 1 }, true);
      };
      if (examples.length && rows.length > 1 && at.column === 0) askToReplace(rows, pasteHere);
      else pasteHere();
    }
  }

  /** Pasted over the example, a shorter or narrower table would leave some of it behind. */
  function askToReplace(rows: cells.Rows, pasteHere: () => void): void {
    const own = sheet.rows.filter((row, i) => row.some(Boolean) && !examples[i]?.length);
    const replace = button("Replace the example's table", () => {
      offer.hidden = true;
      const replacement = cells.write(own, columns.length, { row: own.length, column: 0 }, rows);
      sheet.select({ row: 0, column: 0 });
      model.send({ replacement });
    });
    const mix = button("Paste among its rows", () => {
      offer.hidden = true;
      pasteHere();
    });
    const cancel = button("Cancel", () => {
      offer.hidden = true;
    });
    const question = `This table holds the example. What should your ${rows.length} rows do?`;
    offer.replaceChildren(element("span", "", question), replace, mix, cancel);
    offer.hidden = false;
    replace.focus();
  }

  editor.input.onpaste = (event) => {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (editor.mode && !/[\t\n]/.test(text.trimEnd())) return;
    event.preventDefault();
    editor.commit();
    if (text) paste(text);
    draw();
  };
  editor.input.oncopy = editor.input.oncut = (event) => {
    if (editor.mode) return;
    event.preventDefault();
    const text = clipboard.format(cells.read(sheet.rows, sheet.block));
    event.clipboardData?.setData("text/plain", text);
    if (event.type === "cut") sheet.fill("");
  };

  let dragging = false;
  view.scroller.onmousedown = (event) => {
    const place = view.placeOf(event.target);
    if (!place || event.button) return;
    event.preventDefault(); // or the editor would lose the focus
    dragging = place.column >= 0;
    editor.go(place, event.shiftKey);
    if (place.column < 0) sheet.select({ ...place, column: sheet.shown }, true);
    editor.input.focus({ preventScroll: true });
    draw();
    if (event.detail === 2 && place.column >= 0) editor.revise();
  };
  view.scroller.onmousemove = (event) => {
    dragging &&= event.buttons === 1 && !editor.mode;
    const place = dragging && view.placeOf(event.target);
    if (!place) return;
    sheet.select(place, true);
    draw();
  };
  view.scroller.onscroll = draw;

  function button(label: string, act: () => void): HTMLButtonElement {
    const onclick = () => {
      act();
      editor.input.focus({ preventScroll: true });
      follow();
    };
    return Object.assign(element("button", "rw-button", label), { onclick });
  }
  const tag = element("span", "rw-tag rw-example", "shaded cells are the example's");
  // An app has these two in its own bar, and its styles hide them here.
  const undo = button("Undo", () => travel(model, root, "undo"));
  const redo = button("Redo", () => travel(model, root, "redo"));
  for (const one of [undo, redo]) one.classList.add("rw-own-history");
  root.addEventListener("keydown", (event) => editor.mode || travelByKey(model, root, event));
  const removal = new AbortController();
  onSendNow(() => {
    if (!editor.mode) return;
    editor.commit();
    draw();
  }, removal.signal);
  const tools = element(
    "div",
    "rw-grid-tools",
    element("h2", "rw-title", model.get("title"), tag),
    button("Add row", () => sheet.addRow()),
    button("Delete rows", () => sheet.deleteRows()),
    undo,
    redo,
  );
  if (model.get("file_name")) {
    const send = fileSender(model, root, (text, failed) => {
      complaint = failed ? text : "";
      setText(problem, complaint);
      if (text && !failed) setText(help, text);
      else draw();
    });
    if (model.get("opens")) tools.append(...filePicker("Open file…", root, send));
    tools.append(downloadButton(model, "Download CSV"));
  }
  tools.append(copyButton(wholeTable));
  if (model.get("optional_label")) {
    tools.append(element("label", "rw-option", more, model.get("optional_label")));
  }
  Object.assign(problem, { role: "alert", id: uniqueId() });
  help.id = uniqueId();
  editor.input.setAttribute("aria-describedby", `${problem.id} ${help.id}`);
  root.append(tools, offer, view.scroller, element("div", "rw-grid-foot", problem, help));
  keepKeys(root);
  followShown(model, el);
  el.append(root);

  function fromPython(): void {
    if (sheet.adopt(model.get("rows"))) sorting = null;
    bars = new Map(model.get("bars").map(([key, ...bar]) => [key, bar]));
    if (model.get("settled") === model.get("edit")) {
      examples = model.get("example_cells");
      const all = model.get("errors");
      errors = new Map(all.map(([row, column, text]) => [row * columns.length + column, text]));
    }
    draw();
  }
  const notes = ["errors", "example_cells", "reading", "message"];
  for (const name of [...notes, "bars", "bar_label", "unit_word", "settled"]) {
    model.on(`change:${name}`, fromPython);
  }
  model.on("change:rows", () => model.get("rows") === sheet.rows || fromPython());
  fromPython();
  sendDecimalMark(model);
  const size = new ResizeObserver(() => requestAnimationFrame(draw));
  size.observe(view.scroller);
  return () => {
    size.disconnect();
    removal.abort();
    waiting.stop();
  };
}

export default { render };
