/** The kernel behind a study's tab, and its widget manager. */
import type { WidgetManager } from "@jupyter-widgets/jupyterlab-manager";
import type { DocumentRegistry } from "@jupyterlab/docregistry";
import type { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import type { Kernel } from "@jupyterlab/services";

/** ipywidgets makes managers only for notebooks, so it is shown a notebook with no metadata. */
export async function widgetManager(
  context: DocumentRegistry.Context,
  rendermime: IRenderMimeRegistry,
): Promise<WidgetManager> {
  const { registerWidgetManager } = await import("@jupyter-widgets/jupyterlab-manager");
  const { sessionContext, saveState, urlResolver } = context;
  const model = { getMetadata() {}, setMetadata() {} };
  const manager = await new Promise<WidgetManager>((resolve) => {
    const receiver = {
      set manager(made: WidgetManager) {
        resolve(made);
      },
    };
    const notebook = { sessionContext, saveState, urlResolver, model };
    const registration = registerWidgetManager(notebook, rendermime.clone(), [receiver]);
    context.disposed.connect(() => registration.dispose());
  });
  if (!manager.restoredStatus) await new Promise<void>((done) => manager.restored.connect(done));
  return manager;
}

/** Runs code, and gives the id of the widget that it ends with, if any. Its error is thrown. */
export async function run(kernel: Kernel.IKernelConnection, code: string): Promise<string> {
  const running = kernel.requestExecute({ code, store_history: false });
  let id = "";
  running.onIOPub = ({ content }) => {
    const { data } = content as { data?: Record<string, { model_id?: string }> };
    id = data?.["application/vnd.jupyter.widget-view+json"]?.model_id ?? id;
  };
  const { content } = await running.done;
  if (content.status === "ok") return id;
  if (content.status !== "error") throw new Error("Python was interrupted.");
  throw Object.assign(new Error(content.evalue), { name: content.ename });
}
