/** Keeps unsaved inputs in the browser, and brings them back after a reload or a lost kernel. */
import type { AnyModel } from "@anywidget/types";
import { element } from "../shared/dom";
import { saveFile } from "../shared/download";
import { linkOf } from "../shared/link";
import type { StudyCopy } from "./copy";
import { draftKey, tabOf } from "./document";

const PAUSE = 400;

interface Bar {
  node: HTMLElement;
  open(file: Blob, name: string): Promise<void>;
  complain(text: string): void;
  showUnsaved(unsaved: boolean): void;
}

/** A browser may forbid its storage, and refuses a study of more than a few megabytes. */
function attempt<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}

/** Returns the offer of an earlier visit's inputs, and the way to download the present ones. */
export function keep(model: AnyModel, copy: StudyCopy, bar: Bar, signal: AbortSignal) {
  const [link, tab] = [linkOf(model), tabOf(model.widget_manager)];
  const served = Boolean(document.getElementById("rendered_cells"));
  const key = () => draftKey(served ? location.pathname : (tab?.path ?? model.get("app")));
  const put = (storage: () => Storage) =>
    attempt(() => {
      storage().setItem(key(), copy.text() ?? "");
      return true;
    });

  const [restore, discard] = ["Restore them", "Discard"].map((label) =>
    element("button", "rw-button", label),
  ) as [HTMLButtonElement, HTMLButtonElement];
  const words = element("span", "", "This browser has unsaved inputs from an earlier visit.");
  const offer = element("div", "rw-options rw-offer", words, restore, discard);
  // This tab's own storage holds them only while it is starting again to restore them.
  const carried = attempt(() => sessionStorage.getItem(key()));
  const earlier = attempt(() => localStorage.getItem(key()));
  offer.hidden = !earlier || Boolean(carried);
  if (carried) {
    sessionStorage.removeItem(key());
    void bar.open(new Blob([carried]), "");
  }

  let stored = false;
  function store(): void {
    bar.showUnsaved(copy.unsaved);
    if (!copy.draft) return;
    // A notebook's kernel outlasts a reload, so there the inputs are kept only while it is lost.
    const wanted = copy.unsaved && (served || tab || link.state !== "up");
    if (wanted && put(() => localStorage)) stored = true;
    else if (wanted) bar.complain("The browser cannot keep this study for a reload. Save it.");
    else if (stored) {
      localStorage.removeItem(key());
      stored = false;
    }
  }
  restore.onclick = async () => {
    offer.hidden = true;
    await bar.open(new Blob([earlier ?? ""]), "");
    stored = true; // what the browser holds is now this page's to replace or drop
  };
  discard.onclick = () => {
    offer.hidden = true;
    localStorage.removeItem(key());
    store();
  };

  let timer: ReturnType<typeof setTimeout> | undefined;
  function soon(): void {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || copy.refresh().then(store), PAUSE);
  }

  function download(): void {
    const text = copy.text();
    if (text && copy.draft) saveFile(copy.draft.name, text);
    else bar.complain("Python stopped before the browser had a copy of this study.");
  }

  function startAgain(): void {
    if (copy.unsaved && !put(() => sessionStorage)) download(); // too large to carry across
    if (tab) void tab.reopen();
    else location.reload();
  }

  const rescue = { node: bar.node, download, restore: served || tab ? startAgain : null };
  link.rescues.add(rescue);
  let before = link.state;
  link.onChange(() => {
    if (signal.aborted) return;
    store();
    // A kernel that died by itself might die again of the same inputs, so that takes a click.
    if (link.state === "ended" && before === "unreachable") rescue.restore?.();
    else if (link.state === "up") soon();
    before = link.state;
  });
  model.on("change:revision", soon);
  addEventListener("pagehide", store, { signal });
  // With no kernel, nothing else tells of an edit.
  addEventListener("keyup", () => link.state !== "up" && soon(), { signal });
  addEventListener("change", () => link.state !== "up" && soon(), { signal });
  signal.addEventListener("abort", () => link.rescues.delete(rescue));
  void copy.refresh().then(store);
  return { offer, download };
}
