/** Undo and Redo. Python keeps the one history of a study, so the browser only asks for a step. */
import type { AnyModel } from "@anywidget/types";

export type Way = "undo" | "redo";

const SEND_NOW = "rw-send-now";
const TYPING_PATIENCE = 1000;

/** Has an input send what is still being typed in it, whenever the whole study is needed. */
export function onSendNow(send: () => void, signal: AbortSignal): void {
  document.addEventListener(SEND_NOW, send, { signal });
}

export function isWaiting(node: HTMLElement): boolean {
  return Boolean((node.closest(".rw-root") ?? node.parentElement)?.querySelector("[data-waiting]"));
}

/** Sends whatever is being typed, and waits until Python has it. */
export async function afterTyping(node: HTMLElement): Promise<void> {
  document.dispatchEvent(new Event(SEND_NOW));
  const until = Date.now() + TYPING_PATIENCE;
  while (isWaiting(node) && Date.now() < until) {
    await new Promise((resolve) => setTimeout(resolve, 25));
  }
}

type Keys = Pick<KeyboardEvent, "key" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey">;

export function wayOf({ key, ctrlKey, metaKey, shiftKey, altKey }: Keys): Way | null {
  const letter = (ctrlKey || metaKey) && !altKey ? key.toLowerCase() : "";
  if (letter === "y" || (letter === "z" && shiftKey)) return "redo";
  return letter === "z" ? "undo" : null;
}

export async function travel(model: Pick<AnyModel, "send">, node: HTMLElement, way: Way) {
  await afterTyping(node);
  model.send({ history: way });
}

/** Takes a step if these keys ask for one. */
export function travelByKey(
  model: Pick<AnyModel, "send">,
  node: HTMLElement,
  event: KeyboardEvent,
) {
  const way = event.defaultPrevented ? null : wayOf(event);
  if (!way) return;
  event.preventDefault();
  void travel(model, node, way);
}
