/** Says above the widgets that Python has gone, and what can still be done. */
import { element } from "../shared/dom";
import type { Link, Rescue } from "../shared/link";
import { type Manager, modelsOf } from "./manager";

function words({ state }: Link, rescue: Rescue | undefined, served: boolean): string {
  const stale = "so the results below are not being updated.";
  const kept = rescue ? " Your inputs are still here, and you can download them as a study." : "";
  if (state === "unreachable") {
    const goesOn = rescue?.restore ? " The page carries on by itself when the server is back." : "";
    return `The server has stopped or cannot be reached, ${stale}${kept}${goesOn}`;
  }
  const again = served ? " Reload the page to go on." : " Run the notebook again to go on.";
  return `The Python process behind this page has stopped, ${stale}${kept}${rescue?.restore ? "" : again}`;
}

function banner(link: Link, root: HTMLElement, served: boolean): HTMLElement {
  const rescue = [...link.rescues].find(({ node }) => root.contains(node));
  const message = element("span", "", words(link, rescue, served));
  message.role = "alert";
  const line = element("div", "rw-options", message);
  const offer = (label: string, act: () => void) =>
    line.append(Object.assign(element("button", "rw-button", label), { onclick: act }));
  if (rescue) offer("Download my inputs", rescue.download);
  if (rescue?.restore && link.state === "ended") offer("Start again with them", rescue.restore);
  return element("div", "rw-form rw-lost", line);
}

async function rootsOf(manager: Manager): Promise<HTMLElement[]> {
  const views = (await modelsOf(manager)).flatMap((model) => Object.values(model.views ?? {}));
  return (await Promise.all(views))
    .map(({ el }) => el)
    .filter((el) => el.matches(".rw-root:not(.rw-root *)") && el.isConnected);
}

export function showBanners(link: Link, manager: Manager): void {
  let roots: HTMLElement[] = [];
  let banners: HTMLElement[] = [];
  let fixed = false; // in a notebook, the manager goes on to serve the next kernel's widgets

  link.onChange(async () => {
    if (!fixed) roots = await rootsOf(manager);
    fixed = link.kernelEnded;
    for (const old of banners) old.remove();
    for (const root of roots) root.toggleAttribute("data-lost", link.state !== "up");
    // A served page has one kernel, so one banner at its top speaks for all its widgets.
    const page = document.getElementById("rendered_cells");
    const lost = link.state === "up" ? [] : roots.slice(0, page ? 1 : undefined);
    banners = lost.map((root) => {
      const made = banner(link, root, Boolean(page));
      if (page) page.prepend(made);
      else root.before(made);
      return made;
    });
  });
}
