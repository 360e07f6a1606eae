/** Marks an input while Python owes it an answer, which fades the results if that takes long. */
import type { AnyModel } from "@anywidget/types";

export interface Edits {
  unit_word: string;
  /** Counts the user's edits. Python copies it to `settled` when its results are sent. */
  edit: number;
  settled: number;
}

const SLOW = 700;

export function followAnswers(model: Pick<AnyModel, "get" | "on">, root: HTMLElement) {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stop = () => {
    clearTimeout(timer);
    timer = undefined;
    root.removeAttribute("data-slow");
  };
  model.on("change:settled", stop); // a long drag is not slow while answers keep coming
  const mark = (unsent: boolean) => {
    const waiting = unsent || model.get("settled") !== model.get("edit");
    root.toggleAttribute("data-waiting", waiting);
    if (waiting) timer ||= setTimeout(() => root.toggleAttribute("data-slow", true), SLOW);
    else stop();
  };
  return { mark, stop };
}
