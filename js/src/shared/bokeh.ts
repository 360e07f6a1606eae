/** The little of BokehJS that is used, and loading it from the kernel. */
import type { AnyModel } from "@anywidget/types";

export interface BokehDocument {
  all_models: Set<BokehModel>;
  get_model_by_name(name: string): BokehModel | null;
  clear(): void;
}

interface BokehModel {
  id: string;
  type: string;
  tags: unknown[];
  document: BokehDocument;
  setv(values: Record<string, unknown>): void;
}

interface Scale {
  compute(value: number): number;
  invert(pixel: number): number;
}

export interface PlotView {
  el: HTMLElement;
  model: BokehModel;
  frame: {
    x_scale: Scale;
    y_scale: Scale;
    bbox: { left: number; right: number; bottom: number; contains(x: number, y: number): boolean };
  };
  repainted: { connect(slot: () => void): void };
  request_paint(): void;
  remove(): void;
}

export interface Figure {
  doc: unknown;
  root_id: string;
  version: string;
}

interface Visuals {
  obj: { root: { model: BokehModel } };
  _get_css_value(name: string): string;
}

interface Modules {
  document: { Document: { from_json(doc: unknown): BokehDocument } };
  "core/util/ndarray": {
    Float32NDArray: new (values: ArrayBufferLike, shape: number[]) => unknown;
  };
  "core/visuals/visual": { VisualProperties: { prototype: Visuals } };
}

export interface Bokeh {
  documents: BokehDocument[];
  embed: {
    add_document_standalone(doc: BokehDocument, target: HTMLElement): Promise<Iterable<PlotView>>;
  };
  require<Name extends keyof Modules>(name: Name): Modules[Name];
}

const OURS = Symbol.for("relwidgets");

export function newDocument(bokeh: Bokeh, figure: Figure): BokehDocument {
  return Object.assign(bokeh.require("document").Document.from_json(figure.doc), { [OURS]: true });
}

/** Bokeh keeps a list of all its documents, which would hold a closed plot's data for ever. */
export function dropDocument(bokeh: Bokeh, doc: BokehDocument): void {
  doc.clear();
  const place = bokeh.documents.indexOf(doc);
  if (place >= 0) bokeh.documents.splice(place, 1);
}

/**
 * Bokeh looks for a CSS override of every colour and font on every paint. That forces the page's
 * styles to be recomputed and doubles the time to paint, and our figures have no overrides.
 */
function skipStyleLookups(bokeh: Bokeh): void {
  const { prototype } = bokeh.require("core/visuals/visual").VisualProperties;
  const lookUp = prototype._get_css_value;
  prototype._get_css_value = function (this: Visuals, name) {
    return OURS in (this.obj.root.model.document ?? {}) ? "" : lookUp.call(this, name);
  };
}

const page = globalThis as {
  Bokeh?: Record<string, Bokeh> & Bokeh;
  relwidgetsBokeh?: Record<string, Promise<Bokeh>>;
};

type Manager = AnyModel["widget_manager"];

async function runKernelsCopy(manager: Manager, reference: string): Promise<void> {
  const assets = await manager.get_model<{ bokeh: DataView<ArrayBuffer> }>(
    reference.replace("IPY_MODEL_", ""),
  );
  const script = document.createElement("script");
  script.src = URL.createObjectURL(new Blob([assets.get("bokeh")], { type: "text/javascript" }));
  await new Promise((resolve, reject) => {
    script.onload = resolve;
    script.onerror = () => reject(new Error("The browser would not run Bokeh."));
    document.head.append(script);
  });
  URL.revokeObjectURL(script.src);
}

/** BokehJS of the kernel's own version, once a page. Our server sends it ahead. */
export function loadBokeh(manager: Manager, reference: string, version: string): Promise<Bokeh> {
  async function load(): Promise<Bokeh> {
    if (!page.Bokeh?.[version]) await runKernelsCopy(manager, reference);
    const bokeh = page.Bokeh?.[version];
    if (!bokeh) throw new Error(`Bokeh ${version} did not load.`);
    skipStyleLookups(bokeh);
    return bokeh;
  }
  page.relwidgetsBokeh ??= {};
  page.relwidgetsBokeh[version] ??= load();
  return page.relwidgetsBokeh[version];
}
