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

/** Otherwise JupyterLab takes the focus after a click, and the arrow keys move between cells. */
export function keepKeys(node: HTMLElement): void {
  node.dataset.lmSuppressShortcuts = "true";
  node.addEventListener("click", ({ target }) => {
    if (!(target instanceof HTMLElement)) return;
    const control = target.closest("tr")?.querySelector("input") ?? target;
    if (control.tabIndex >= 0) control.focus({ preventScroll: true });
  });
}

/** One widget can have several views on a page, and each needs ids of its own. */
export function uniqueId(): string {
  return `rw-${Math.random().toString(36).slice(2)}`;
}
