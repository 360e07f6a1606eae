/**
 * Keeps an element under the pointer while the answer above it grows and shrinks, by scrolling.
 * Browsers do this themselves, but not at the very top of a page. Returns its clean-up.
 */
export function holdStill(root: HTMLElement): () => void {
  let top = 0;
  let room = 0;
  let height = 0;
  let column: HTMLElement | null = null;
  const moved = () => root.getBoundingClientRect().top - top;
  const note = () => {
    top = root.getBoundingClientRect().top;
    height = column?.offsetHeight ?? 0;
  };
  // A frame tells of scrolling before resizing, and a move that is not yet made up for is no scroll.
  const scrolled = () => (column?.offsetHeight ?? 0) === height && note();
  const follow = () => {
    for (let node = root.parentElement; node; node = node.parentElement) {
      if (Math.abs(moved()) >= 1) node.scrollTop += moved();
    }
  };
  const observer = new ResizeObserver(() => {
    if (column && root.matches(":focus-within")) {
      follow();
      if (moved() >= 1) {
        // The page is too short to scroll that far.
        room += moved() + Math.max(0, innerHeight - column.getBoundingClientRect().bottom - room);
        column.style.marginBottom = `${room}px`;
        follow();
      }
    }
    note();
  });
  root.addEventListener("focusin", () => {
    column = root.closest<HTMLElement>(".rw-split > .rw-stack");
    note();
    if (column) observer.observe(column);
  });
  document.addEventListener("scroll", scrolled, true);
  return () => {
    observer.disconnect();
    column?.style.removeProperty("margin-bottom");
    document.removeEventListener("scroll", scrolled, true);
  };
}
