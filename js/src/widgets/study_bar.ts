import type { AnyModel, RenderProps } from "@anywidget/types";
import { element, keepKeys, setText } from "../shared/dom";
import { downloadButton, fileAsker } from "../shared/download";
import { filePicker, fileSender } from "../shared/transfer";

interface State {
  notes: string;
  status: string;
  problem: string;
  /** Counts changes to what a study holds. */
  revision: number;
  most_bytes: number;
}

const PAUSE = 600;

/** Keeps unsaved inputs in the browser, and offers them back. A notebook keeps its own kernel. */
function drafts(
  model: AnyModel<State>,
  open: (file: Blob, name: string) => Promise<void>,
  complain: (text: string) => void,
): HTMLElement {
  const key = `relwidgets:${location.pathname}`;
  const [restore, discard] = ["Restore them", "Discard"].map((label) =>
    element("button", "rw-button", label),
  ) as [HTMLButtonElement, HTMLButtonElement];
  const words = element("span", "", "This browser has unsaved inputs from an earlier visit.");
  const offer = element("div", "rw-options rw-offer", words, restore, discard);
  offer.hidden = true;
  if (!document.getElementById("rendered_cells")) return offer;

  const stored = (act: (storage: Storage) => unknown) => {
    try {
      return act(localStorage);
    } catch {
      complain("The browser cannot keep these inputs for a reload. Save the study.");
    }
  };
  const earlier = stored((storage) => storage.getItem(key));
  offer.hidden = typeof earlier !== "string";
  restore.onclick = () => {
    offer.hidden = true;
    void open(new Blob([String(earlier)]), "");
  };
  discard.onclick = () => {
    offer.hidden = true;
    stored((storage) => storage.removeItem(key));
    ask();
  };
  const ask = fileAsker(model, "draft", (name, bytes) => {
    if (name) stored((storage) => storage.setItem(key, new TextDecoder().decode(bytes)));
    else if (offer.hidden) stored((storage) => storage.removeItem(key));
  });
  let timer = 0;
  model.on("change:revision", () => {
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE);
  });
  return offer;
}

function render({ model, el }: RenderProps<State>): void {
  const root = element("section", "rw-form rw-study");
  const [status, problem] = [element("span", "rw-help"), element("div", "rw-error")];
  status.role = "status";
  problem.role = "alert";
  const complain = (text: string) => setText(problem, text);
  const send = fileSender(model, root, (text, failed) => failed && complain(text));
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
  const buttons = [
    downloadButton(model, "Save study", "study"),
    ...filePicker("Open study…", root, send, ".relstudy"),
    downloadButton(model, "Report", "report"),
    downloadButton(model, "Tables for Excel", "tables"),
  ];
  const tools = element("div", "rw-options", ...buttons, toggle, status);
  root.append(tools, notes, problem, drafts(model, send, complain));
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
  };
  fold(false);
  showNotes();
  update();
  model.on("change:notes", showNotes);
  for (const name of ["status", "problem"]) model.on(`change:${name}`, update);
}

export default { render };
