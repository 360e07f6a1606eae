/** Between the study bar and the JupyterLab tab that holds a study as a document. */

/** The bar's side. */
export interface OpenStudy {
  /** The file as it should now be written, or null if it cannot be had. */
  text(): Promise<string | null>;
  /** False once the page has started again from an example, a blank page or another file. */
  readonly hasFile: boolean;
}

/** The tab's side. */
export interface StudyTab {
  readonly path: string;
  attach(study: OpenStudy): void;
  markUnsaved(unsaved: boolean): void;
  save(): Promise<void>;
  /** Opens the file again, in a new kernel. */
  reopen(): Promise<void>;
}

/** The tab puts itself on its widget manager under this key. */
export const TAB = Symbol.for("relwidgets.tab");

export function tabOf(manager: object): StudyTab | undefined {
  return (manager as { [TAB]?: StudyTab })[TAB];
}

export function draftKey(name: string): string {
  return `relwidgets:${name}`;
}
