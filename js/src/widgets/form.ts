import type { RenderProps } from "@anywidget/types";
import { element, followShown, keepKeys } from "../shared/dom";
import { type Edits, followAnswers } from "../shared/edits";
import { type Control, control, type Field } from "../shared/fields";
import { onSendNow, travelByKey } from "../shared/history";
import { sendDecimalMark } from "../shared/locale";

interface State extends Edits {
  title: string;
  folded_label: string;
  fields: Field[];
  entries: Record<string, string>;
  errors: Record<string, string>;
  readings: Record<string, string>;
  /** Where each entry came from. One that is not listed is a default. */
  origins: Record<string, string>;
  decimal: string;
  /** Edits with the same number, such as those of one drag, are undone together. */
  gesture: number;
}

const TYPING_PAUSE = 350;

function render({ model, el }: RenderProps<State>): () => void {
  const root = element("section", "rw-form");
  const heading = model.get("title") ? [element("h2", "rw-title", model.get("title"))] : [];
  const summary = element("summary", "", model.get("folded_label"));
  const more = element("details", "rw-more");
  keepKeys(root);
  followShown(model, el);
  el.append(root);
  let unsent: Record<string, string> = {};
  let timer = 0;
  let newGesture = true;
  const waiting = followAnswers(model, root);
  const removal = new AbortController();
  onSendNow(() => Object.keys(unsent).length && send(), removal.signal);
  root.onkeydown = (event) => travelByKey(model, root, event);
  for (const name of ["change", "focusout"]) {
    root.addEventListener(name, () => {
      newGesture = true;
    });
  }

  // ipywidgets keeps one change in flight and merges the rest, so a burst leaves no backlog.
  function send(): void {
    const entries = model.get("entries");
    const changed = Object.entries(unsent).some(([name, entry]) => entries[name] !== entry);
    const edited = { ...entries, ...unsent };
    unsent = {};
    if (changed) {
      if (newGesture) model.set("gesture", model.get("gesture") + 1);
      newGesture = false;
      model.set("entries", edited);
      model.set("edit", model.get("edit") + 1);
      model.save_changes();
    }
    update();
  }

  let controls: (Control & { field: Field })[] = [];

  function build(): void {
    const focused = controls.find(({ root }) => root.contains(document.activeElement))?.field.name;
    const kept = new Map(controls.map((old) => [JSON.stringify(old.field), old]));
    controls = model.get("fields").map((field) => {
      const onEdit = (entry: string, typing: boolean) => {
        unsent[field.name] = entry;
        clearTimeout(timer);
        if (!typing) return send();
        timer = setTimeout(send, TYPING_PAUSE);
        update();
      };
      return kept.get(JSON.stringify(field)) ?? { field, ...control(field, onEdit) };
    });
    const roots = (folded: boolean) =>
      controls.filter(({ field }) => field.folded === folded).map((made) => made.root);
    more.replaceChildren(summary, element("div", "", ...roots(true)));
    root.replaceChildren(...heading, ...roots(false), more);
    update();
    const refocused = controls.find(({ field }) => field.name === focused);
    refocused?.root.querySelector<HTMLElement>("input, select")?.focus({ preventScroll: true });
  }

  function update(): void {
    const entries = { ...model.get("entries"), ...unsent };
    for (const { field, root, show, annotate } of controls) {
      root.hidden = Object.entries(field.when).some(([name, values]) => {
        return values.length ? !values.includes(entries[name] ?? "") : !entries[name]?.trim();
      });
      show(entries[field.name] ?? "");
      const error = model.get("errors")[field.name] ?? "";
      annotate(model.get("unit_word"), {
        error,
        reading: model.get("readings")[field.name] ?? "",
        origin: field.name in unsent ? "user" : (model.get("origins")[field.name] ?? "default"),
      });
      // Nothing that must be mended or filled in stays out of sight.
      const unfilled = field.kind === "number" && !field.placeholder && !entries[field.name];
      if (field.folded && !root.hidden && (error || unfilled)) more.open = true;
    }
    more.hidden = controls.every(({ field, root }) => !field.folded || root.hidden);
    waiting.mark(Object.keys(unsent).length > 0);
  }

  build();
  model.on("change:fields", build);
  for (const name of ["entries", "errors", "readings", "origins", "unit_word", "settled"]) {
    model.on(`change:${name}`, update);
  }
  sendDecimalMark(model);
  return () => {
    clearTimeout(timer);
    removal.abort();
    waiting.stop();
  };
}

export default { render };
