import type { AnyModel, RenderProps } from "@anywidget/types";
import {
  type Bokeh,
  type BokehDocument,
  dropDocument,
  type Figure,
  loadBokeh,
  newDocument,
  type PlotView,
} from "../shared/bokeh";
import { element, followShown, keepKeys, setText } from "../shared/dom";
import { type Handle, Handles } from "../shared/handles";
import { saveImageMenu } from "../shared/image";
import { linkOf } from "../shared/link";
import { followTheme } from "../shared/theme";
import { afterFrame, takeTurn } from "../shared/turns";

/** Texts, 64-bit numbers, or one 32-bit image. */
type Column = string[] | { values: DataView; shape?: number[] };

interface Content {
  title: string;
  sources: Record<string, Record<string, Column>>;
  properties: Record<string, Record<string, unknown>>;
  handles: Handle[];
}

interface State {
  assets: string;
  figure: Figure;
  content: Content | null;
  pickable: boolean;
  /** x, y, the width of a pixel, and a serial number. */
  tap: number[];
  /** Running totals of arrow keys, so that none is lost when messages are merged. */
  steps: [number, number];
  drag: [string, number] | [];
}

const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowDown: [0, -1],
  ArrowUp: [0, 1],
};
const WORDS_FIRST = 150; // ms
// A plot that is out of view is painted once the page has been left alone for this long.
const LEFT_ALONE = 8000; // ms
/** Dispatched on the window to have every plot painted now. */
const PAINT_ALL = "relwidgets-paint-all";

function decode(bokeh: Bokeh, column: Column): unknown {
  if (Array.isArray(column)) return column;
  // Copied, since a message's buffers need not be aligned.
  const { buffer, byteOffset, byteLength } = column.values;
  const bytes = buffer.slice(byteOffset, byteOffset + byteLength);
  if (!column.shape) return new Float64Array(bytes);
  return [new (bokeh.require("core/util/ndarray").Float32NDArray)(bytes, column.shape)];
}

function apply(bokeh: Bokeh, doc: BokehDocument, content: Content, holdAxis: boolean): void {
  const named = (name: string) => doc.get_model_by_name(name);
  for (const [name, values] of Object.entries(content.properties)) {
    if (holdAxis && name === "x") continue;
    // JSON has no maps, and no numbers for keys.
    const labels = values.major_label_overrides as Record<string, string> | undefined;
    const pairs = Object.entries(labels ?? {}).map(([tick, text]) => [Number(tick), text] as const);
    named(name)?.setv(labels ? { ...values, major_label_overrides: new Map(pairs) } : values);
  }
  for (const [name, columns] of Object.entries(content.sources)) {
    const data = Object.entries(columns).map(([key, column]) => [key, decode(bokeh, column)]);
    named(name)?.setv({ data: Object.fromEntries(data) });
  }
}

function allowPicking(
  model: AnyModel<State>,
  area: HTMLElement,
  view: PlotView,
  signal: AbortSignal,
): void {
  area.tabIndex = 0;
  area.role = "application";
  const tap = (event: MouseEvent) => {
    const { left, top } = view.el.getBoundingClientRect();
    const [x, y] = [event.clientX - left, event.clientY - top];
    const { bbox, x_scale, y_scale } = view.frame;
    if (!bbox.contains(x, y)) return;
    const pixel = x_scale.invert(x + 1) - x_scale.invert(x);
    model.set("tap", [x_scale.invert(x), y_scale.invert(y), pixel, (model.get("tap")[3] ?? 0) + 1]);
    model.save_changes();
    area.focus({ preventScroll: true });
  };
  const move = (event: KeyboardEvent) => {
    const step = ARROWS[event.key];
    if (!step) return;
    event.preventDefault();
    event.stopPropagation();
    const [x, y] = model.get("steps");
    model.set("steps", [x + step[0], y + step[1]]);
    model.save_changes();
  };
  area.addEventListener("click", tap, { signal });
  area.addEventListener("keydown", move, { signal });
  keepKeys(area);
}

function render({ model, el }: RenderProps<State>): () => void {
  const caption = element("figcaption");
  const area = element("div", "rw-plot-area");
  area.role = "img";
  const root = element("figure", "rw-plot", caption, saveImageMenu(model), area);
  root.hidden = !model.get("content");
  el.append(root);

  followShown(model, el);
  const link = linkOf(model);
  const cleanUps: (() => void)[] = [];
  let draw: Promise<() => void> | undefined;
  // Not read from the model each time: when the kernel sends its state again, the model takes an
  // equal copy and tells nobody, and the plot would wait for ever to be painted with it.
  let content = model.get("content");
  let drawn: Content | null = null;
  let onScreen = false;
  let timer = 0;

  /** Paints the plot, and returns the function that brings it up to date. */
  async function embed(): Promise<() => void> {
    const figure = model.get("figure");
    const bokeh = await loadBokeh(model.widget_manager, model.get("assets"), figure.version);
    const doc = newDocument(bokeh, figure);
    const fill = (holdAxis: boolean) => {
      drawn = content;
      if (drawn) apply(bokeh, doc, drawn, holdAxis);
    };
    // Filled and styled before it has a view, which saves laying it out twice.
    fill(false);
    cleanUps.push(followTheme(doc));
    const views = await bokeh.embed.add_document_standalone(doc, area);
    const view = [...views].find((candidate) => candidate.model.id === figure.root_id);
    if (!view) throw new Error("Bokeh made no view");
    cleanUps.push(() => dropDocument(bokeh, doc)); // which removes its view

    const update = () => {
      fill(handles.dragging !== null);
      view.request_paint(); // even if nothing changed, so that the busy mark clears
    };
    const drag = (name: string, x: number) => {
      model.set("drag", [name, x]);
      model.save_changes();
    };
    const handles = new Handles(area, view, drag, update);
    const painted = () => {
      handles.place(drawn?.handles ?? []);
      area.ariaBusy = String(drawn !== content);
    };
    view.repainted.connect(painted);
    painted(); // Bokeh paints a view as it makes it
    const removal = new AbortController();
    cleanUps.push(() => removal.abort());
    if (model.get("pickable")) allowPicking(model, area, view, removal.signal);
    return update;
  }

  function remove(): void {
    for (const cleanUp of cleanUps.splice(0)) cleanUp();
    area.replaceChildren();
    draw = undefined;
  }

  // A plot in a hidden tab is painted when it is shown.
  const isDue = () => Boolean(area.offsetWidth && content && drawn !== content);

  async function bringUpToDate(): Promise<void> {
    try {
      draw ??= embed();
      const update = await draw;
      if (drawn !== content) update();
    } catch (error) {
      setText(area, `The plot could not be drawn. ${error}`);
    }
  }

  function paint(): void {
    void takeTurn(area, async () => {
      if (!isDue()) return;
      await bringUpToDate();
      await afterFrame();
    });
  }

  /** A plot is painted when it comes into view. */
  function schedule(): void {
    root.hidden = !content;
    if (!content) setText(caption, "");
    if (!content || content === drawn) return;
    setText(caption, content.title);
    area.ariaLabel = content.title;
    area.ariaBusy = "true";
    clearTimeout(timer);
    // One that the user steers waits only a frame, in which the words just sent are shown.
    const steered = model.get("pickable") || content.handles.length > 0;
    if (!onScreen) timer = setTimeout(paint, LEFT_ALONE);
    else if (!drawn) paint();
    else if (steered) void afterFrame().then(paint);
    else paintAfterWords(performance.now() + WORDS_FIRST);
  }

  /** Painting would hold up the answer's words, which Python may still be sending. */
  function paintAfterWords(latest: number): void {
    if (!link.waiting || performance.now() > latest) paint();
    else timer = setTimeout(paintAfterWords, 10, latest);
  }

  const visibility = new IntersectionObserver((entries) => {
    onScreen = entries.at(-1)?.isIntersecting ?? false;
    schedule();
  });
  const size = new ResizeObserver(schedule);
  visibility.observe(area);
  size.observe(area);
  model.on("change:content", () => {
    content = model.get("content");
    schedule();
  });
  function paintOutOfView(): void {
    if (onScreen || drawn === content) return;
    schedule(); // which gives it its caption
    paint();
  }
  /** A browser prints before its next frame. An update waits for that, and a new view does not. */
  function paintForPrinting(): void {
    if (!isDue()) return;
    if (drawn) remove();
    void bringUpToDate();
  }
  window.addEventListener(PAINT_ALL, paintOutOfView);
  window.addEventListener("beforeprint", paintForPrinting);

  return () => {
    window.removeEventListener(PAINT_ALL, paintOutOfView);
    window.removeEventListener("beforeprint", paintForPrinting);
    clearTimeout(timer);
    visibility.disconnect();
    size.disconnect();
    remove();
  };
}

export default { render };
