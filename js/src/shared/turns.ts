/** Plots paint one at a time, from the top of the page, so that the first is not kept waiting. */

type Job = () => Promise<void>;

// Each widget loads its own copy of this module.
const page = globalThis as { relwidgetsTurns?: { jobs: Map<Element, Job>; running: boolean } };

export async function takeTurn(element: Element, job: Job): Promise<void> {
  page.relwidgetsTurns ??= { jobs: new Map(), running: false };
  const turns = page.relwidgetsTurns;
  turns.jobs.set(element, job);
  if (turns.running) return;
  turns.running = true;
  await Promise.resolve(); // plots that come into view together join the queue first
  while (turns.jobs.size) {
    const [first, next] = [...turns.jobs].reduce((a, b) =>
      a[0].compareDocumentPosition(b[0]) & Node.DOCUMENT_POSITION_PRECEDING ? b : a,
    );
    turns.jobs.delete(first);
    await next();
  }
  turns.running = false;
}

/** Resolves once the next frame has been drawn. */
export function afterFrame(): Promise<void> {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}
