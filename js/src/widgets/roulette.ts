/** Bins that take chips from the mouse, a finger or the keyboard, under the curve that fits them. */
import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText, uniqueId } from "../shared/dom";
import { type Edits, followAnswers } from "../shared/edits";
import { holdStill } from "../shared/still";

interface View {
  names: string[];
  /** The expert whose board this is. */
  row: number;
  axis: string;
  /** With none, there is no board, and `note` says why. */
  edges: string[];
  chips: number[];
  /** The fit's height in chips, at the middles of equal steps across the board. */
  curve: number[];
  note: string;
  feedback: string;
}

interface State extends Edits {
  view: Partial<View>;
  /** The expert asked for. One past the last adds an expert. */
  selected: number;
  /** The edit's number, the expert's row, and the chips in each bin. */
  placed: [number, number, number[]];
}

const BLANK: View = {
  names: [],
  row: 0,
  axis: "",
  edges: [],
  chips: [],
  curve: [],
  note: "",
  feedback: "",
};
const [ROWS, MOST_CHIPS, MOST_LABELS] = [10, 30, 11];
const SVG = "http://www.w3.org/2000/svg";
const KEYS =
  "Click or drag to stack chips, and click the top chip to remove it. With the keyboard, left and " +
  "right choose a bin, and up, down or a digit sets its chips.";

function render({ model, el }: RenderProps<State>): () => void {
  const root = element("section", "rw-form rw-roulette");
  const waiting = followAnswers(model, root);
  const [bins, edges] = [element("div", "rw-bins"), element("div", "rw-edges")];
  const [note, feedback] = [element("div", "rw-help"), element("div", "rw-feedback")];
  const [axis, help] = [element("div", "rw-axis"), element("div", "rw-help", KEYS)];
  const [svg, curve] = [
    document.createElementNS(SVG, "svg"),
    document.createElementNS(SVG, "polyline"),
  ];
  const board = element("div", "rw-board", element("div", "rw-felt", bins, svg), edges, axis);
  const menu = Object.assign(element("select"), { ariaLabel: "Whose chips" });
  let view = BLANK;
  let chips: number[] = [];
  let active = 0;
  let dragging = false;
  /** Where the bins were as the drag began. A new answer above can move them for a moment. */
  let grasped = new DOMRect();

  const rows = () => Math.max(ROWS, ...chips);
  const bin = (place: number) => bins.children[place] as HTMLElement | undefined;

  function send(): void {
    model.set("edit", model.get("edit") + 1);
    model.save_changes();
    draw();
  }

  function place(next: number[]): void {
    // Until another expert's board arrives, the chips shown are still the last one's.
    if (model.get("selected") !== view.row || next.every((count, i) => count === chips[i])) return;
    chips = next;
    model.set("placed", [model.get("edit") + 1, view.row, chips]);
    send();
  }

  function stack(at: number, count: number): void {
    active = at;
    place(chips.map((old, i) => (i === at ? Math.min(Math.max(count, 0), MOST_CHIPS) : old)));
  }

  function select(row: number): void {
    model.set("selected", row);
    send();
  }

  function button(label: string, onclick: () => void): HTMLButtonElement {
    return Object.assign(element("button", "rw-button", label), { onclick });
  }
  const add = button("Add an expert", () => select(view.names.length));
  const clear = button("Clear chips", () => place(chips.map(() => 0)));
  menu.onchange = () => select(menu.selectedIndex);

  function under(event: PointerEvent): [number, number] {
    const { left, bottom, width, height } = grasped;
    const at = Math.floor(((event.clientX - left) / width) * chips.length);
    const count = Math.ceil(((bottom - event.clientY) / height) * rows());
    return [Math.min(Math.max(at, 0), chips.length - 1), Math.min(count, rows())];
  }

  let last = "";
  bins.onpointerdown = (event) => {
    if (event.button) return;
    event.preventDefault();
    grasped = bins.getBoundingClientRect();
    const [at, count] = under(event);
    [dragging, last] = [true, `${at} ${count}`];
    bins.setPointerCapture(event.pointerId);
    stack(at, count === chips[at] ? count - 1 : count);
    bin(at)?.focus({ preventScroll: true });
  };
  bins.onpointermove = (event) => {
    const [at, count] = under(event);
    if (!dragging || last === `${at} ${count}`) return; // or a tremor would put a chip back
    last = `${at} ${count}`;
    stack(at, count);
  };
  bins.onlostpointercapture = () => {
    dragging = false;
  };
  bins.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [at, end] = [[...bins.children].indexOf(event.target as Element), chips.length - 1];
    const count = chips[at] ?? 0;
    const moves: Record<string, number> = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      Home: 0,
      End: end,
    };
    const counts: Record<string, number> = {
      ArrowUp: count + 1,
      ArrowDown: count - 1,
      Delete: 0,
      Backspace: 0,
    };
    const [move, height] = [
      moves[event.key],
      /^\d$/.test(event.key) ? Number(event.key) : counts[event.key],
    ];
    if (move !== undefined) active = Math.min(Math.max(move, 0), end);
    else if (height !== undefined) stack(at, height);
    else return;
    event.preventDefault();
    draw();
    bin(active)?.focus({ preventScroll: true });
  };

  function draw(): void {
    while (bins.children.length > chips.length) bins.lastChild?.remove();
    while (bins.children.length < chips.length) {
      bins.append(
        Object.assign(element("div", "rw-bin"), { role: "spinbutton", ariaValueMin: "0" }),
      );
    }
    active = Math.min(active, Math.max(chips.length - 1, 0));
    board.hidden = help.hidden = feedback.hidden = !chips.length;
    board.style.setProperty("--rw-rows", String(rows()));
    chips.forEach((count, i) => {
      const node = bin(i) as HTMLElement;
      node.ariaLabel = `Chips on ${view.edges[i]} to ${view.edges[i + 1]}`;
      node.ariaValueNow = String(count);
      node.tabIndex = i === active ? 0 : -1;
      while (node.children.length > count) node.lastChild?.remove();
      while (node.children.length < count) node.append(element("div", "rw-chip"));
    });
    const total = chips.reduce((sum, count) => sum + count, 0);
    setText(axis, `${view.axis}: ${total} ${total === 1 ? "chip" : "chips"} placed`);
    clear.disabled = !total;
    const x = (i: number) => (i + 0.5) / view.curve.length;
    curve.setAttribute("points", view.curve.map((y, i) => `${x(i)},${1 - y / rows()}`).join(" "));
    waiting.mark(false);
  }

  function fromPython(): void {
    const next = { ...BLANK, ...model.get("view") };
    // An answer to an older edit must not take back the chips that were placed since.
    if (model.get("settled") === model.get("edit") || next.row !== view.row) chips = next.chips;
    view = next;
    const listed = [...menu.options].map(({ text }) => text);
    if (String(listed) !== String(view.names))
      menu.replaceChildren(...view.names.map((name) => new Option(name)));
    menu.selectedIndex = model.get("selected");
    const every = Math.ceil(view.edges.length / MOST_LABELS);
    edges.replaceChildren(
      ...view.edges.map((text, i) => element("span", "", i % every ? "" : text)),
    );
    setText(note, view.note);
    note.hidden = !view.note;
    setText(feedback, view.feedback);
    draw();
  }

  svg.setAttribute("viewBox", "0 0 1 1");
  svg.setAttribute("preserveAspectRatio", "none");
  svg.ariaHidden = edges.ariaHidden = "true";
  svg.append(curve);
  help.id = uniqueId();
  Object.assign(bins, { role: "group", ariaLabel: "Bins for chips" });
  bins.setAttribute("aria-describedby", help.id);
  feedback.role = "status";
  const title = element("h2", "rw-title", "Chips");
  const tools = element(
    "div",
    "rw-grid-tools",
    title,
    element("div", "rw-entry", menu),
    add,
    clear,
  );
  root.append(tools, board, note, feedback, help);
  keepKeys(root);
  el.append(root);
  fromPython();
  for (const name of ["view", "settled"]) model.on(`change:${name}`, fromPython);
  const release = holdStill(root);
  return () => {
    release();
    waiting.stop();
  };
}

export default { render };
