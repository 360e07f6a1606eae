import type { AnyModel } from "@anywidget/types";

/** Pages are built from elements and text nodes, never from HTML, so users' text stays text. */
export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className = "",
  ...children: (Node | string)[]
): HTMLElementTagNameMap[K] {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

/** Leaves equal text alone, which spares a layout and a screen reader's repeat. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** Otherwise JupyterLab takes the arrow keys. It looks for this mark on the focused element. */
export function keepKeys(root: HTMLElement): void {
  root.addEventListener("focusin", ({ target }) => {
    (target as HTMLElement).dataset.lmSuppressShortcuts = "true";
  });
}

/** anywidget drops the listener that would apply a class set from Python. */
export function followShown(model: Pick<AnyModel, "get" | "on">, el: HTMLElement): void {
  const update = () => el.classList.toggle("rw-hidden", !model.get("shown"));
  update();
  model.on("change:shown", update);
}

/** One widget can have several views on a page, and each needs ids of its own. */
export function uniqueId(): string {
  return `rw-${Math.random().toString(36).slice(2)}`;
}

export function withUnit(label: string, unit: string): string {
  return (unit ? label : label.replace(" ({unit})", "")).split("{unit}").join(unit);
}
