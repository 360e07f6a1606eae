/**
 * Keeps an element under the pointer while the answer above it grows and shrinks, by scrolling.
 * Browsers do this themselves, but not at the very top of a page. Returns its clean-up.
 */
export function holdStill(root: HTMLElement): () => void {
  let top = 0;
  const note = () => {
    top = root.getBoundingClientRect().top;
  };
  const observer = new ResizeObserver(() => {
    if (root.matches(":focus-within")) {
      for (let node = root.parentElement; node; node = node.parentElement) {
        const moved = root.getBoundingClientRect().top - top;
        if (Math.abs(moved) >= 1) node.scrollTop += moved;
      }
    }
    note();
  });
  root.addEventListener("focusin", () => {
    note();
    const column = root.closest(".rw-split > .rw-stack");
    if (column) observer.observe(column);
  });
  document.addEventListener("scroll", note, true);
  return () => {
    observer.disconnect();
    document.removeEventListener("scroll", note, true);
  };
}
