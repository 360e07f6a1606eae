/** What is used of ipywidgets' own extension, which JupyterLab provides when it runs ours. */
declare module "@jupyter-widgets/jupyterlab-manager" {
  import type { IRenderMimeRegistry } from "@jupyterlab/rendermime";
  import type { IDisposable } from "@lumino/disposable";
  import type { Widget } from "@lumino/widgets";

  export interface WidgetManager {
    restoredStatus: boolean;
    restored: { connect(slot: () => void): unknown };
    get_model(id: string): Promise<unknown>;
    create_view(model: unknown): Promise<{ luminoWidget: Widget; remove(): void }>;
  }

  /** Makes a manager for the context's kernel, and gives it to each of the renderers. */
  export function registerWidgetManager(
    context: object,
    rendermime: IRenderMimeRegistry,
    renderers: Iterable<{ manager: WidgetManager }>,
  ): IDisposable;
}
