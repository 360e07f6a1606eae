import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText } from "../shared/dom";
import { busyButton, download, fileAsker } from "../shared/download";
import { afterTyping, isWaiting, travel, travelByKey, type Way } from "../shared/history";
import { linkOf } from "../shared/link";
import { filePicker, fileSender } from "../shared/transfer";
import { StudyCopy } from "../study/copy";
import { tabOf } from "../study/document";
import { keep } from "../study/keeping";

interface State {
  /** The app's id. */
  app: string;
  notes: string;
  status: string;
  problem: string;
  /** Why Save needs the user's word before it writes, or "". */
  conflict: string;
  /** Counts changes to what a study holds. */
  revision: number;
  can_undo: boolean;
  can_redo: boolean;
  most_bytes: number;
}

function render({ model, el }: RenderProps<State>): () => void {
  const root = element("section", "rw-form rw-study");
  const [status, problem] = [element("span", "rw-help"), element("div", "rw-error")];
  const unsaved = element("span", "rw-help rw-unsaved");
  status.role = "status";
  problem.role = "alert";
  const complain = (text: string) => setText(problem, text);
  const [link, tab, ask] = [linkOf(model), tabOf(model.widget_manager), fileAsker(model)];
  const open = fileSender(model, root, (text, failed) => failed && complain(text));
  const copy = new StudyCopy(model, ask);
  const showUnsaved = (is: boolean) => {
    setText(unsaved, is ? "Unsaved changes" : "");
    tab?.markUnsaved(is);
  };
  const removal = new AbortController();
  const kept = keep(model, copy, { node: root, open, complain, showUnsaved }, removal.signal);
  tab?.attach({
    async text() {
      await afterTyping(root);
      await copy.refresh();
      // Python's own text is laid out for reading, but it lacks any edit that is still on its way.
      const file = isWaiting(root) ? null : await ask("document");
      return file ? new TextDecoder().decode(file.bytes) : copy.text();
    },
    get hasFile() {
      return copy.draft?.hasFile ?? true;
    },
  });

  async function save(): Promise<void> {
    await afterTyping(root);
    if (link.state === "up") await (tab ? tab.save() : download(ask, "study"));
    if (link.state !== "up") kept.download(); // it may have gone while we waited
  }

  const notes = element("textarea");
  notes.rows = 3;
  notes.ariaLabel = notes.placeholder = "Why these inputs: for the study and its report";
  notes.oninput = () => {
    model.set("notes", notes.value);
    model.save_changes();
  };
  const toggle = element("button", "rw-button", "Notes");
  const fold = (open: boolean) => {
    notes.hidden = !open;
    toggle.ariaExpanded = String(open);
  };
  toggle.onclick = () => fold(Boolean(notes.hidden));
  const fileButton = (label: string, kind: string) => busyButton(label, () => download(ask, kind));
  const buttons = [
    busyButton("Save study", save),
    ...filePicker("Open study…", root, open, ".relstudy,.html"),
    fileButton("Report", "report"),
    fileButton("Tables for Excel", "tables"),
  ];
  const reason = element("span");
  reason.role = "alert";
  const cancel = busyButton("Cancel", async () => {
    model.set("conflict", "");
    model.save_changes();
  });
  const choices = [fileButton("Download mine", "copy"), fileButton("Overwrite it", "overwrite")];
  const conflict = element("div", "rw-options rw-offer", reason, ...choices, cancel);
  const step = (label: string, way: Way, keys: string) =>
    Object.assign(element("button", "rw-button", label), {
      title: keys,
      onclick: () => travel(model, root, way),
    });
  const [undo, redo] = [step("Undo", "undo", "Ctrl+Z"), step("Redo", "redo", "Ctrl+Y")];
  // Forms and grids take these keys themselves. Any other box of text keeps the browser's own undo.
  const byKey = (event: KeyboardEvent) => {
    const target = event.target as HTMLElement;
    const alone = target === document.body && document.querySelectorAll(".rw-app").length === 1;
    const ours = root.closest(".rw-app")?.contains(target) || (alone && root.offsetParent !== null);
    if (ours && !target.matches("textarea, input[type=text]")) travelByKey(model, root, event);
  };
  document.addEventListener("keydown", byKey, { signal: removal.signal });
  const tools = element("div", "rw-options", ...buttons, undo, redo, toggle, status, unsaved);
  root.append(tools, notes, problem, conflict, kept.offer);
  keepKeys(root);
  el.append(root);

  const showNotes = () => {
    if (notes.value === model.get("notes")) return;
    notes.value = model.get("notes");
    fold(Boolean(notes.value));
  };
  const update = () => {
    setText(status, model.get("status"));
    complain(model.get("problem"));
    setText(reason, model.get("conflict"));
    conflict.hidden = !model.get("conflict");
    [undo.disabled, redo.disabled] = [!model.get("can_undo"), !model.get("can_redo")];
  };
  fold(false);
  showNotes();
  update();
  model.on("change:notes", showNotes);
  for (const name of ["status", "problem", "conflict", "can_undo", "can_redo"])
    model.on(`change:${name}`, update);
  return () => removal.abort();
}

export default { render };
