import {
  ILayoutRestorer,
  type JupyterFrontEnd,
  type JupyterFrontEndPlugin,
} from "@jupyterlab/application";
import { ICommandPalette, showErrorMessage, WidgetTracker } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import type { DocumentWidget } from "@jupyterlab/docregistry";
import { IFileBrowserFactory } from "@jupyterlab/filebrowser";
import { ILauncher } from "@jupyterlab/launcher";
import { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { LabIcon } from "@jupyterlab/ui-components";
import packed from "../../lib/notebooks.json";
import { calling, type Notebook, openCopy, openSet } from "./copies";
import { FACTORY, StudyFactory } from "./study";

const { apps, course } = packed as unknown as Record<"apps" | "course", Record<string, Notebook>>;
const CATEGORY = "Reliability";
const TABLES = ["csv", "tsv", "xlsx", "xlsm", "xls", "ods"];
const icon = new LabIcon({
  name: "relwidgets:curve",
  svgstr:
    '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24"><path fill="#1f8ad1" d="M1 20c6 0 5-16 9-16s4 16 13 16z"/><path stroke="#e69f00" stroke-width="2" d="M15 3v19"/></svg>',
});

const told = (work: Promise<void>) =>
  work.catch((error: Error) => showErrorMessage("It could not be opened", error));

function openWith(app: JupyterFrontEnd, name: string, path: string): Promise<void> {
  const stem = PathExt.basename(path, PathExt.extname(path));
  const notebook = calling(name, path, apps["data.ipynb"] as Notebook);
  return told(openCopy(app, PathExt.dirname(path), stem, notebook));
}

function activate(
  app: JupyterFrontEnd,
  rendermime: IRenderMimeRegistry,
  restorer: ILayoutRestorer | null,
  browsers: IFileBrowserFactory | null,
  launcher: ILauncher | null,
  palette: ICommandPalette | null,
): void {
  const browser = () => browsers?.tracker.currentWidget;
  let rank = 0;
  function offer(id: string, label: string, caption: string, open: (at: string) => Promise<void>) {
    const command = `relwidgets:${id}`;
    app.commands.addCommand(command, {
      label,
      caption,
      icon: (args) => (args.isPalette ? undefined : icon),
      execute: (args) => told(open(String(args.cwd ?? browser()?.model.path ?? ""))),
    });
    launcher?.add({ command, category: CATEGORY, categoryRank: 10, rank: rank++ });
    palette?.addItem({ command, category: CATEGORY, args: { isPalette: true } });
  }
  for (const [file, notebook] of Object.entries(apps)) {
    const [stem, { title, relwidgets }] = [PathExt.basename(file, ".ipynb"), notebook.metadata];
    offer(stem, title, relwidgets?.question ?? "", (at) => openCopy(app, at, stem, notebook));
  }
  offer("course", "The course", "Two days' lessons, in a folder of your own.", (at) =>
    openSet(app, at, "reliability-course", course),
  );

  app.docRegistry.addFileType({
    name: "relstudy",
    displayName: "Reliability study",
    extensions: [".relstudy"],
    mimeTypes: ["application/json"],
    icon,
  });
  const factory = new StudyFactory(app, rendermime);
  const studies = new WidgetTracker<DocumentWidget>({ namespace: "relwidgets" });
  factory.widgetCreated.connect((_, study) => {
    study.title.icon = icon;
    study.context.pathChanged.connect(() => studies.save(study));
    void studies.add(study);
  });
  app.docRegistry.addWidgetFactory(factory);
  void restorer?.restore(studies, {
    command: "docmanager:open",
    args: ({ context }) => ({ path: context.path, factory: FACTORY }),
    name: ({ context }) => context.path,
  });

  const table = () => {
    const [item] = browser()?.selectedItems() ?? [];
    return (
      TABLES.includes(
        PathExt.extname(item?.name ?? "")
          .slice(1)
          .toLowerCase(),
      ) && item
    );
  };
  app.commands.addCommand("relwidgets:analyse", {
    label: "Analyse with relwidgets",
    icon,
    isVisible: () => Boolean(table()),
    execute: () => {
      const item = table();
      return item ? openWith(app, "DataCheck", item.path) : undefined;
    },
  });
  const selector = '.jp-DirListing-item[data-isdir="false"]';
  app.contextMenu.addItem({ command: "relwidgets:analyse", selector, rank: 3 });
}

const plugin: JupyterFrontEndPlugin<void> = {
  id: "relwidgets:plugin",
  description: "Opens the reliability apps, their studies and the course.",
  autoStart: true,
  requires: [IRenderMimeRegistry],
  optional: [ILayoutRestorer, IFileBrowserFactory, ILauncher, ICommandPalette],
  activate,
};

export default plugin;
