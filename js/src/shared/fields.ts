/** The controls of a form. Each holds text; Python decides what the text means. */
import { element, setText, uniqueId, withUnit } from "./dom";
import { decimalMark, roughNumber } from "./locale";

export interface Field {
  name: string;
  kind: "number" | "text" | "choice" | "ticks";
  /** `{unit}` in a label stands for the unit of exposure. */
  label: string;
  help: string;
  placeholder: string;
  /** Lowest, highest and step; or "log", for a decade each side of the value. */
  slider: [number, number, number] | "log" | null;
  options: [string, string][];
  /** What a choice shows while code has set it to something that cannot be typed. */
  code_label: string;
  /** Whether it goes under “More settings”. */
  folded: boolean;
  compact: boolean;
  /** The field shows when each named field has one of these entries; or any, if none is listed. */
  when: Record<string, string[]>;
}

export interface Notes {
  error: string;
  /** How a doubtful number was read. */
  reading: string;
  origin: string;
}

const FROM_CODE = "*";
const TAGS: Record<string, string> = {
  example: "example",
  unconfirmed: "example?",
  default: "default",
};

export interface Control {
  root: HTMLElement;
  show(entry: string): void;
  annotate(unit: string, notes: Notes): void;
}

/** `typing` is true while more keys may follow. */
type OnEdit = (entry: string, typing: boolean) => void;

interface Parts {
  root: HTMLElement;
  label: HTMLElement;
  described: HTMLElement;
  show(entry: string): void;
}

function slider(field: Field, box: HTMLInputElement, onEdit: OnEdit) {
  const input = element("input");
  input.type = "range";
  input.ariaLabel = `${field.label.replace(/ \(.*\)$/, "")} slider`;
  const limit = (...values: number[]) => {
    [input.min, input.max, input.step] = values.map(String) as [string, string, string];
  };
  if (Array.isArray(field.slider)) limit(...field.slider);
  input.oninput = () => {
    const position = input.valueAsNumber;
    box.value = String(field.slider === "log" ? Number((10 ** position).toPrecision(3)) : position);
    input.ariaValueText = box.value;
    onEdit(box.value, false);
  };
  const follow = () => {
    const typed = roughNumber(box.value, decimalMark(navigator.language));
    const position = field.slider === "log" ? Math.log10(typed) : typed;
    if (!box.value.trim() || !Number.isFinite(position)) return;
    if (field.slider === "log") limit(position - 1, position + 1, 0.01);
    input.valueAsNumber = position;
    input.ariaValueText = box.value;
  };
  return { input, follow };
}

function textBox(field: Field, onEdit: OnEdit): Parts {
  const box = element("input");
  box.type = "text"; // a number input would throw away what it cannot read
  box.autocomplete = "off";
  box.placeholder = field.placeholder;
  if (field.kind === "number") box.inputMode = "decimal";
  const range = field.slider ? slider(field, box, onEdit) : null;
  box.oninput = () => {
    range?.follow();
    onEdit(box.value, true);
  };
  box.onchange = () => onEdit(box.value, false);
  const show = (entry: string) => {
    if (box.value === entry) return;
    box.value = entry;
    range?.follow();
  };
  return labelled(box, show, range ? [range.input] : []);
}

function menu(field: Field, onEdit: OnEdit): Parts {
  const select = element("select");
  const fromCode = new Option(field.code_label, FROM_CODE);
  select.append(...field.options.map(([value, text]) => new Option(text, value)));
  select.onchange = () => onEdit(select.value, false);
  return labelled(select, (entry) => {
    if (entry === FROM_CODE) select.append(fromCode);
    else fromCode.remove();
    select.value = entry;
  });
}

function labelled(input: HTMLElement, show: Parts["show"], below: HTMLElement[] = []): Parts {
  const label = element("label");
  label.htmlFor = input.id = uniqueId();
  const root = element("div", "rw-field", element("div", "rw-entry", label, input), ...below);
  return { root, label, described: input, show };
}

function radios(field: Field, onEdit: OnEdit): Parts {
  const group = uniqueId();
  const options = [...field.options, [FROM_CODE, field.code_label] as const].map(
    ([value, text]) => {
      const input = element("input");
      Object.assign(input, { type: "radio", name: group, value });
      input.onchange = () => onEdit(value, false);
      return { input, row: element("label", "rw-option", input, text) };
    },
  );
  const label = element("legend");
  const rows = element("div", "rw-options", ...options.map(({ row }) => row));
  const root = element("fieldset", "rw-field", label, rows);
  const show = (entry: string) => {
    for (const { input, row } of options) {
      input.checked = input.value === entry;
      if (input.value === FROM_CODE) row.hidden = !input.checked;
    }
  };
  return { root, label, described: root, show };
}

/** The entry is JSON that says whether each value is ticked, or empty if every one is. */
function ticks(field: Field, onEdit: OnEdit): Parts {
  let decided = new Map<string, boolean>();
  const boxes = field.options.map(([value, text]) => {
    const input = element("input");
    input.type = "checkbox";
    input.onchange = () => {
      decided.set(value, input.checked);
      onEdit(JSON.stringify(Object.fromEntries(decided)), false);
    };
    return { value, input, row: element("label", "rw-option", input, text) };
  });
  const label = element("legend");
  const rows = element("div", "rw-options", ...boxes.map(({ row }) => row));
  const root = element("fieldset", "rw-field", label, rows);
  const show = (entry: string) => {
    const all = boxes.map(({ value }) => [value, true] as const);
    decided = new Map(entry ? Object.entries<boolean>(JSON.parse(entry)) : all);
    for (const { value, input } of boxes) {
      input.checked = decided.get(value) ?? false;
      input.indeterminate = !decided.has(value);
    }
  };
  return { root, label, described: root, show };
}

export function control(field: Field, onEdit: OnEdit): Control {
  const builders = { number: textBox, text: textBox, ticks, choice: field.compact ? menu : radios };
  const build = builders[field.kind];
  const { root, label, described, show } = build(field, onEdit);
  const help = element("div", "rw-help", field.help);
  const message = element("div", "rw-error");
  help.id = uniqueId();
  message.id = uniqueId();
  message.role = "alert";
  described.setAttribute("aria-describedby", `${message.id} ${help.id}`);
  root.dataset.field = field.name;
  const [caption, tag, reading] = [element("span"), element("span"), element("div", "rw-reading")];
  tag.ariaHidden = "true"; // or it would become part of the input's name
  label.append(caption, tag);
  root.append(message, reading, help);
  const annotate = (unit: string, notes: Notes) => {
    const typed = described instanceof HTMLInputElement && described.value.trim();
    const word = notes.origin === "default" && !typed ? "" : (TAGS[notes.origin] ?? "");
    setText(caption, withUnit(field.label, unit));
    tag.className = word && `rw-tag rw-${notes.origin}`;
    tag.dataset.word = word;
    described.ariaDescription = word && `This is the ${word} value.`;
    root.dataset.origin = notes.origin;
    setText(message, notes.error);
    setText(reading, notes.reading);
    described.ariaInvalid = String(Boolean(notes.error));
  };
  return { root, show, annotate };
}
