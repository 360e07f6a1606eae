import type { RenderProps } from "@anywidget/types";
import { type Copied, copyButton } from "../shared/copy";
import { element, followShown, keepKeys, setText, uniqueId } from "../shared/dom";
import { downloadButton } from "../shared/download";

interface Column {
  label: string;
  texts: string[];
  /** Each row's place when sorted by this column. */
  ranks: number[];
  /** A word for each row, shown as a badge; or none. */
  badges: string[];
  numeric: boolean;
}

interface State {
  caption: string;
  columns: Column[];
  selectable: boolean;
  selected: number;
  file_name: string;
}

function render({ model, el }: RenderProps<State>): void {
  const id = uniqueId();
  const [head, body] = [element("tr"), element("tbody")];
  const table = element("table", "", element("thead", "", head), body);
  const caption = element("span");
  const scroller = element("div", "rw-scroll", table);
  const bar = element("div", "rw-table-bar", caption, copyButton(copied));
  const root = element("div", "rw-table", bar, scroller);
  el.append(root);
  keepKeys(el);
  followShown(model, el);
  const rows: HTMLTableRowElement[] = [];
  let sorting: { column: number; sign: number } | null = null;

  if (model.get("file_name")) bar.append(downloadButton(model, "Download CSV"));

  /** The rows' indices, as they are now sorted. */
  function sorted(): number[] {
    const ranks = sorting && model.get("columns")[sorting.column]?.ranks;
    const key = (index: number) => (ranks ? (sorting?.sign ?? 1) * (ranks[index] ?? 0) : index);
    return [...rows.keys()].sort((a, b) => key(a) - key(b));
  }

  function copied(): Copied {
    const columns = model.get("columns");
    return {
      headers: columns.map(({ label }) => label),
      numeric: columns.map(({ numeric }) => numeric),
      rows: sorted().map((row) => columns.map(({ texts }) => texts[row] ?? "")),
    };
  }

  function header(column: number): HTMLElement {
    const button = element("button");
    button.onclick = () => {
      sorting = { column, sign: sorting?.column === column ? -sorting.sign : 1 };
      update();
    };
    return Object.assign(element("th", "", button), { scope: "col" });
  }

  function newRow(index: number, columns: number): HTMLTableRowElement {
    const row = element("tr");
    for (let i = 0; i < columns; i++) row.insertCell().append(element("span"), element("span"));
    if (model.get("selectable")) {
      // Radio buttons bring the arrow keys with them.
      const radio = Object.assign(element("input"), { type: "radio", name: id });
      row.cells[0]?.append(radio);
      row.onclick = () => {
        radio.focus({ preventScroll: true });
        model.set("selected", index);
        model.save_changes();
      };
    }
    return row;
  }

  function markSelected(): void {
    rows.forEach((row, index) => {
      const radio = row.querySelector("input");
      if (radio) radio.checked = index === model.get("selected");
    });
  }

  // Cells are rewritten in place, so focus and scroll survive an update.
  function update(): void {
    const columns = model.get("columns");
    root.hidden = !columns.length;
    setText(caption, columns.length ? model.get("caption") : "");
    table.ariaLabel = model.get("caption");
    const count = columns[0]?.texts.length ?? 0;
    if (head.children.length !== columns.length) {
      head.replaceChildren(...columns.map((_, column) => header(column)));
      rows.length = 0;
    }
    while (rows.length < count) rows.push(newRow(rows.length, columns.length));
    rows.length = count;
    columns.forEach(({ label, texts, badges, numeric }, column) => {
      const cell = head.children[column] as HTMLElement;
      setText(cell.firstChild as Node, label);
      for (const one of [cell, ...rows.map((row) => row.cells[column])]) {
        one?.classList.toggle("rw-number", numeric);
      }
      const sign = sorting?.column === column ? sorting.sign : 0;
      cell.ariaSort = sign ? (sign > 0 ? "ascending" : "descending") : null;
      rows.forEach((row, index) => {
        const [text, badge] = (row.cells[column] as HTMLElement).children;
        setText(text as Node, texts[index] ?? "");
        setText(badge as Node, badges[index] ?? "");
        (badge as Element).className = badges[index] ? `rw-badge rw-${badges[index]}` : "";
      });
    });
    rows.forEach((row, index) => {
      const radio = row.querySelector("input");
      if (radio) radio.ariaLabel = `${columns[0]?.label}: ${columns[0]?.texts[index]}`;
    });
    const order = sorted().map((i) => rows[i] as Element);
    if (body.children.length !== count || order.some((row, i) => body.children[i] !== row)) {
      body.replaceChildren(...order);
    }
    markSelected();
  }

  update();
  model.on("change:columns", update);
  model.on("change:caption", update);
  model.on("change:selected", markSelected);
}

export default { render };
