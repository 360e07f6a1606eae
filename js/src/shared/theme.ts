/** Bokeh paints on a canvas, so JupyterLab's theme has to be copied into its models. */
import type { BokehDocument } from "./bokeh";

function restyle(doc: BokehDocument): void {
  const style = getComputedStyle(document.body);
  const variable = (name: string, fallback: string) =>
    style.getPropertyValue(name).trim() || fallback;
  const ink = variable("--jp-ui-font-color1", "#222");
  const paper = variable("--jp-layout-color0", "#fff");
  const rule = variable("--jp-border-color1", "#bbb");
  const text = { major_label_text_color: ink, major_tick_line_color: rule };

  for (const model of doc.all_models) {
    if (model.type === "Figure") {
      model.setv({ background_fill_color: paper, border_fill_color: paper });
    } else if (model.type.endsWith("Axis")) {
      model.setv({ ...text, axis_label_text_color: ink, axis_line_color: rule });
    } else if (model.type === "ColorBar") {
      model.setv({ ...text, title_text_color: ink });
    } else if (model.type === "Grid") {
      model.setv({ grid_line_color: rule });
    } else if (model.type === "Legend") {
      model.setv({ label_text_color: ink });
    } else if (model.tags.includes("ink")) {
      model.setv(model.type === "Text" ? { text_color: ink } : { line_color: ink });
    }
  }
}

/** Applies the theme now and whenever it changes. Returns the clean-up. */
export function followTheme(doc: BokehDocument): () => void {
  restyle(doc);
  const observer = new MutationObserver(() => restyle(doc));
  observer.observe(document.body, {
    attributeFilter: ["data-jp-theme-light", "data-jp-theme-name"],
  });
  return () => observer.disconnect();
}
