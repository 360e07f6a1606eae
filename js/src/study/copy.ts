/** The browser's own copy of an app's study, which needs no Python once it has come. */
import type { AnyModel } from "@anywidget/types";
import type { Ask } from "../shared/download";
import { type Draft, type Typed, typedSince } from "./overlay";

type Getter = Pick<AnyModel, "get">;

export class StudyCopy {
  draft: Draft | null = null;
  private data = { number: 0, value: {} as object };
  private inputs = new Map<string, Getter>();
  private refreshing: Promise<unknown> = Promise.resolve();

  constructor(
    private bar: Pick<AnyModel, "get" | "widget_manager">,
    private ask: Ask,
  ) {}

  /** Takes Python's latest draft. One at a time, so that each gets the data that goes with it. */
  refresh(): Promise<unknown> {
    this.refreshing = this.refreshing.then(() => this.fetch()).catch(console.error);
    return this.refreshing;
  }

  /** The study's file, with every edit that Python has not yet counted. */
  text(): string | null {
    if (!this.draft) return null;
    const entries = { ...this.draft.study.entries, ...this.data.value };
    const study = { ...this.draft.study, entries, typing: this.typing(this.draft) };
    return `${JSON.stringify(study)}\n`;
  }

  get unsaved(): boolean {
    if (!this.draft) return false;
    return this.draft.unsaved || this.typing(this.draft).length > 0;
  }

  private typing(draft: Draft) {
    const typedIn = (id: string): Typed | undefined => {
      const input = this.inputs.get(id);
      if (!input) return undefined;
      const [edit, decimal] = [input.get("edit"), input.get("decimal")];
      return { edit, decimal, entries: input.get("entries"), rows: input.get("rows") };
    };
    return typedSince(draft, typedIn, this.bar.get("notes"));
  }

  private async fetch(): Promise<void> {
    const draft = await this.askJson<Draft>("draft");
    if (!draft) return;
    let data = this.data;
    if (draft.dataNumber !== data.number) {
      const value = draft.dataNumber ? await this.askJson<object>("data") : {};
      if (value === undefined) return;
      data = { number: draft.dataNumber, value };
    }
    for (const { model } of draft.places) {
      this.inputs.set(model, await this.bar.widget_manager.get_model(model));
    }
    [this.draft, this.data] = [draft, data];
  }

  private async askJson<T>(kind: string): Promise<T | undefined> {
    const file = await this.ask(kind);
    return file ? JSON.parse(new TextDecoder().decode(file.bytes)) : undefined;
  }
}
