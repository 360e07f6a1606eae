/**
 * The page that our server sends for a notebook: see `serving/templates/notebook.html`.
 *
 * Voilà's own front end starts most of JupyterLab, which takes a browser three times as long as
 * drawing an app. This one holds only the widgets and a line to the kernel.
 */
import "./page.css";
import type { ViewList } from "@jupyter-widgets/base";
import { CommsOverSubshells, KernelConnection, ServerConnection } from "@jupyterlab/services";
import { PromiseDelegate } from "@lumino/coreutils";
import { Widget } from "@lumino/widgets";
import { PageManager } from "./manager";

const manager = new PromiseDelegate<PageManager>();

function connect(id: string, baseUrl: string): KernelConnection {
  const root = new URL(baseUrl, location.href).href;
  const kernel = new KernelConnection({
    model: { id, name: "python3" },
    serverSettings: ServerConnection.makeSettings({
      baseUrl: root,
      wsUrl: root.replace("http", "ws"),
    }),
    commsOverSubshells: CommsOverSubshells.Disabled,
  });
  addEventListener("pagehide", () => {
    const goodbye = new FormData();
    goodbye.append("_xsrf", document.cookie.match(/\b_xsrf=([^;]*)/)?.[1] ?? "");
    navigator.sendBeacon(`${root}voila/api/shutdown/${id}`, goodbye);
    kernel.dispose();
  });
  // A page that comes back from the browser's history has lost its kernel.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
  return kernel;
}

/** Resolves when every view inside this one has been drawn. */
async function whole(view: object): Promise<void> {
  const { children_views, childrenViews } = view as Record<string, ViewList<object> | undefined>;
  const inside = (children_views ?? childrenViews)?.views ?? []; // a box's, or a set of tabs'
  await Promise.all(inside.map(async (child) => whole(await child)));
}

class KernelTag extends HTMLElement {
  connectedCallback(): void {
    const { kernel = "", baseUrl = "/" } = this.dataset;
    manager.resolve(new PageManager(connect(kernel, baseUrl)));
  }
}

class WidgetTag extends HTMLElement {
  async connectedCallback(): Promise<void> {
    const view = await (await manager.promise).viewOf(this.dataset.model ?? "");
    await whole(view); // so that the browser lays it out once
    Widget.attach(view.luminoWidget, this);
    document.querySelector(".rw-loading")?.remove();
  }
}

customElements.define("rw-kernel", KernelTag);
customElements.define("rw-widget", WidgetTag);
