/** The user's own running copies of notebooks. No file is ever overwritten. */
import type { JupyterFrontEnd } from "@jupyterlab/application";
import { showErrorMessage } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import { NotebookActions, type NotebookPanel } from "@jupyterlab/notebook";

export interface Notebook {
  cells: { source: string | string[] }[];
  metadata: { title: string; relwidgets?: { question: string } };
}

const CHECK = "import relwidgets";

let creating: Promise<unknown> = Promise.resolve();

/**
 * Creates a file under a name that is free in any letter case, one at a time.
 * An untitled file that is then renamed can vanish under the file browser, which loses its place.
 */
function create(app: JupyterFrontEnd, folder: string, stem: string, notebook?: Notebook) {
  const { contents } = app.serviceManager;
  const made = creating.then(async () => {
    const listed: { name: string }[] = (await contents.get(folder)).content;
    const taken = new Set(listed.map(({ name }) => name.toLowerCase()));
    const suffix = notebook ? ".ipynb" : "";
    let name = stem + suffix;
    for (let n = 2; taken.has(name.toLowerCase()); n++) name = `${stem}-${n}${suffix}`;
    const path = PathExt.join(folder, name);
    await (notebook ? save(app, path, notebook) : contents.save(path, { type: "directory" }));
    return path;
  });
  creating = made.catch(() => undefined);
  return made;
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
  // Lab's command would run the notebook in front, which by now may be another of the user's.
  await NotebookActions.runAll(panel.content, panel.sessionContext);
  panel.content.scrollToItem(0, "start");
}

export async function openCopy(app: JupyterFrontEnd, folder: string, stem: string, one: Notebook) {
  await run(app, await create(app, folder, stem, one));
}

/** A folder of them, so that their links to each other work. The first is opened. */
export async function openSet(
  app: JupyterFrontEnd,
  folder: string,
  name: string,
  set: Record<string, Notebook>,
) {
  const own = await create(app, folder, name);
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
