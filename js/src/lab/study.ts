/** A study as a JupyterLab document: one tab, whose Save and unsaved mark mean the study. */
import type { WidgetManager } from "@jupyter-widgets/jupyterlab-manager";
import type { JupyterFrontEnd } from "@jupyterlab/application";
import { Dialog, showDialog } from "@jupyterlab/apputils";
import { PathExt } from "@jupyterlab/coreutils";
import { ABCWidgetFactory, type DocumentRegistry, DocumentWidget } from "@jupyterlab/docregistry";
import type { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { Panel, Widget } from "@lumino/widgets";
import { draftKey, type OpenStudy, type StudyTab, TAB } from "../study/document";
import { run, widgetManager } from "./kernel";

export const FACTORY = "relwidgets";

class StudyPanel extends Panel implements StudyTab {
  private message = new Widget();
  private manager?: Promise<WidgetManager>;
  private view?: { remove(): void };
  private study?: OpenStudy;

  constructor(
    private context: DocumentRegistry.Context,
    private app: JupyterFrontEnd,
    private rendermime: IRenderMimeRegistry,
  ) {
    super();
    this.addClass("rw-document");
    Object.assign(this.node.style, { overflow: "auto", padding: "12px 16px" });
    this.message.node.role = "status";
    this.addWidget(this.message);
    this.takeOverSaving();
    // Our inputs keep JupyterLab's shortcuts out, so this one would save the web page instead.
    this.node.addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.defaultPrevented) return;
      event.preventDefault();
      void this.save();
    });
    void this.showApp(() => context.sessionContext.ready);
  }

  get path(): string {
    return this.context.path;
  }

  attach(study: OpenStudy): void {
    this.study = study;
  }

  markUnsaved(unsaved: boolean): void {
    if (!this.context.isDisposed) this.context.model.dirty = unsaved;
  }

  async save(): Promise<void> {
    await this.context.save().catch(() => undefined); // JupyterLab has said why, or was told not to
  }

  reopen(): Promise<void> {
    return this.showApp(async () => {
      const { sessionContext } = this.context;
      const name =
        sessionContext.session?.kernel?.name ?? this.app.serviceManager.kernelspecs.specs?.default;
      await this.app.serviceManager.sessions.refreshRunning(); // a new server has no such session
      await sessionContext.changeKernel({ name });
    });
  }

  override dispose(): void {
    if (this.isDisposed) return;
    this.view?.remove();
    // Closing the tab has asked about unsaved changes. A reload of the page does not come here.
    localStorage.removeItem(draftKey(this.path));
    super.dispose();
  }

  /** JSON's strings are Python's too. */
  private get fileName(): string {
    return JSON.stringify(PathExt.basename(this.path));
  }

  private async showApp(startKernel: () => Promise<unknown>): Promise<void> {
    this.view?.remove();
    this.view = this.study = undefined;
    for (const banner of this.node.querySelectorAll(".rw-lost")) banner.remove();
    this.message.node.textContent = "Opening the study…";
    try {
      await startKernel();
      const kernel = this.context.sessionContext.session?.kernel;
      if (!kernel) throw new Error("No kernel was started.");
      this.manager ??= widgetManager(this.context, this.rendermime);
      const manager = Object.assign(await this.manager, { [TAB]: this });
      const code = `from relwidgets.apps import open_study\napp = open_study(${this.fileName})\napp`;
      const view = await manager.create_view(await manager.get_model(await run(kernel, code)));
      this.message.node.textContent = "";
      this.addWidget(view.luminoWidget);
      this.view = view;
    } catch (error) {
      const { name, message } = error as Error;
      const lacking = "Install relwidgets in the environment of JupyterLab's default kernel.";
      const remedy = name === "ModuleNotFoundError" ? `. ${lacking}` : "";
      this.message.node.textContent = `The study was not opened. ${message}${remedy}`;
    }
  }

  /** Every way to save in JupyterLab writes the model's text, so that is brought up to date first. */
  private takeOverSaving(): void {
    const { context } = this;
    const { save, saveAs, revert } = context;
    const writing = async <T>(write: () => Promise<T>, replaces: boolean): Promise<T> => {
      const text = await this.study?.text();
      if (replaces && this.study?.hasFile === false) await this.confirmReplacing();
      if (text) context.model.fromString(text);
      const result = await write.call(context);
      const kernel = context.sessionContext.session?.kernel;
      // JupyterLab's "Save As" leaves this tab on its old file, which is still not saved.
      if (replaces && text && kernel && this.study) {
        run(kernel, `app.saving.note_saved(${this.fileName})`).catch(() => undefined);
      }
      return result;
    };
    context.save = () => writing(save, true);
    context.saveAs = () => writing(saveAs, false);
    context.revert = async () => {
      await revert.call(context);
      localStorage.removeItem(draftKey(this.path));
      void this.reopen();
    };
  }

  private async confirmReplacing(): Promise<void> {
    const { button } = await showDialog({
      title: "Replace the study?",
      body:
        "This tab was restored, or was started again from an example, a blank page or another " +
        `file. Saving replaces what “${PathExt.basename(this.path)}” holds. To keep both, cancel ` +
        "and use Save As.",
      buttons: [Dialog.cancelButton(), Dialog.warnButton({ label: "Replace" })],
    });
    // JupyterLab takes an error of this name for a change of mind, and reports nothing.
    if (!button.accept) throw Object.assign(new Error("Cancel"), { name: "ModalCancelError" });
  }
}

export class StudyFactory extends ABCWidgetFactory<DocumentWidget> {
  constructor(
    private app: JupyterFrontEnd,
    private rendermime: IRenderMimeRegistry,
  ) {
    super({
      name: FACTORY,
      fileTypes: ["relstudy"],
      defaultFor: ["relstudy"],
      preferKernel: true,
      canStartKernel: true,
      autoStartDefault: true,
      shutdownOnClose: true,
    });
  }

  protected createNewWidget(context: DocumentRegistry.Context): DocumentWidget {
    const content = new StudyPanel(context, this.app, this.rendermime);
    return new DocumentWidget({ content, context });
  }
}
