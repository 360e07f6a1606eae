/** The state of a page's line to one kernel. `connection/watch.ts` keeps it; any widget reads it. */
import type { AnyModel } from "@anywidget/types";

/**
 * "unreachable": the server does not answer, and the kernel may yet be there.
 * "ended": the server answers, and the kernel that held these widgets is gone.
 */
export type LinkState = "up" | "unreachable" | "ended";

/** What an app can still do with no kernel. `node` is inside the app. */
export interface Rescue {
  node: HTMLElement;
  download(): void;
  /** Null where only the user can start the app again, as in a notebook's cell. */
  restore: (() => void) | null;
}

export interface Link {
  manager: unknown;
  state: LinkState;
  /** Once set, it stays: a new kernel gets a new link. */
  kernelEnded: boolean;
  /** Whether Python has yet to answer something. */
  waiting: boolean;
  rescues: Set<Rescue>;
  /** Listeners also hear of a reconnection, since it may have lost a request of theirs. */
  onChange(listener: () => void): void;
  change(state: LinkState): void;
}

// Each widget loads its own copy of this module.
const page = globalThis as { relwidgetsLinks?: Set<Link> };

export function linkOf({ widget_manager: manager }: Pick<AnyModel, "widget_manager">): Link {
  page.relwidgetsLinks ??= new Set();
  const links = page.relwidgetsLinks;
  for (const link of links) {
    if (link.kernelEnded) links.delete(link);
    else if (link.manager === manager) return link;
  }
  const listeners: (() => void)[] = [];
  const link: Link = {
    manager,
    state: "up",
    kernelEnded: false,
    waiting: false,
    rescues: new Set(),
    onChange: (listener) => listeners.push(listener),
    change(state) {
      link.state = state;
      for (const listener of listeners) listener();
    },
  };
  links.add(link);
  return link;
}
