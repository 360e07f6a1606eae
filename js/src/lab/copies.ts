/** The user's own running copies of notebooks. No file is ever overwritten. */
import type { JupyterFrontEnd } from "@jupyterlab/application";
import { showErrorMessage } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import type { NotebookPanel } from "@jupyterlab/notebook";

export interface Notebook {
  cells: { source: string | string[] }[];
  metadata: { title: string; relwidgets?: { question: string } };
}

const CHECK = "import relwidgets";

/** The server picks a new name, and refuses to rename onto a taken one. */
async function claim(app: JupyterFrontEnd, folder: string, stem: string, suffix: string) {
  const contents = app.serviceManager.contents;
  const type = suffix ? "notebook" : "directory";
  const { path } = await contents.newUntitled({ path: folder, type });
  const taken = new Set((await contents.get(folder)).content.map((f: { name: string }) => f.name));
  let name = stem + suffix;
  for (let number = 2; taken.has(name); number++) name = `${stem}-${number}${suffix}`;
  return (await contents.rename(path, PathExt.join(folder, name))).path;
}

function save(app: JupyterFrontEnd, path: string, content: Notebook) {
  return app.serviceManager.contents.save(path, { type: "notebook", format: "json", content });
}

async function run(app: JupyterFrontEnd, path: string): Promise<void> {
  const panel: NotebookPanel = await app.commands.execute("docmanager:open", { path });
  await Promise.all([panel.context.ready, panel.sessionContext.ready]);
  const kernel = panel.sessionContext.session?.kernel;
  if (!kernel) return; // the user chose to have none
  const { content } = await kernel.requestExecute({ code: CHECK, silent: true }).done;
  if (content.status !== "ok") {
    const why = content.status === "error" ? ` (${content.ename}: ${content.evalue})` : "";
    return showErrorMessage(
      "This kernel lacks relwidgets",
      `“${panel.sessionContext.kernelDisplayName}” could not import relwidgets${why}. Install it ` +
        "in that kernel's environment, or choose another kernel, and run the notebook again.",
    );
  }
  app.shell.activateById(panel.id);
  await app.commands.execute("notebook:run-all-cells");
  panel.content.scrollToItem(0, "start");
}

export async function openCopy(app: JupyterFrontEnd, folder: string, stem: string, one: Notebook) {
  const path = await claim(app, folder, stem, ".ipynb");
  await save(app, path, one);
  await run(app, path);
}

/** A folder of them, so that their links to each other work. The first is opened. */
export async function openSet(
  app: JupyterFrontEnd,
  folder: string,
  name: string,
  set: Record<string, Notebook>,
) {
  const own = await claim(app, folder, name, "");
  const files = Object.entries(set).map(([file, one]) => save(app, PathExt.join(own, file), one));
  const [first] = await Promise.all(files);
  if (first) await run(app, first.path);
}

/** A notebook that calls `name` from the apps on a file. JSON's strings are Python's too. */
export function calling(name: string, path: string, like: Notebook): Notebook {
  const call = `${name}(${JSON.stringify(PathExt.basename(path))})`;
  const source = `from relwidgets.apps import ${name}\n\napp = ${call}\napp`;
  const { relwidgets: _, ...metadata } = like.metadata;
  return {
    ...like,
    metadata: { ...metadata, title: PathExt.basename(path) },
    cells: like.cells.slice(0, 1).map((cell) => ({ ...cell, source })),
  };
}
