import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText } from "../shared/dom";

const PARTS = ["problem", "headline", "detail", "warning"] as const;

interface State {
  title: string;
  message: Partial<Record<(typeof PARTS)[number], string>> & {
    points?: string[];
    notes?: string[];
    code?: string;
  };
}

function render({ model, el }: RenderProps<State>): void {
  const parts = PARTS.map((name) => [name, element("p", `rw-${name}`)] as const);
  const status = element("div", "rw-status", ...parts.map(([, node]) => node));
  status.role = "status";
  const [points, notes] = [element("ul", "rw-points"), element("ul")];
  const code = element("pre");
  const folded = (summary: string, body: HTMLElement) =>
    element("details", "", element("summary", "", summary), body);
  const [notesFold, codeFold] = [folded("Assumptions", notes), folded("Python for this", code)];
  const root = element("section", "rw-notice", status, points, notesFold, codeFold);
  if (model.get("title")) root.prepend(element("h2", "rw-title", model.get("title")));
  keepKeys(root);
  el.append(root);

  function update(): void {
    const message = model.get("message");
    // Above a grid, a refusal keeps the answer's height, so that the cells stay under the pointer.
    const steady = message.problem && root.closest(".rw-steady");
    root.style.minHeight = steady ? `${root.offsetHeight}px` : "";
    for (const [name, node] of parts) setText(node, message[name] ?? "");
    const items = (texts: string[] = []) => texts.map((text) => element("li", "", text));
    points.replaceChildren(...items(message.points));
    points.hidden = !message.points?.length;
    notes.replaceChildren(...items(message.notes));
    setText(code, message.code ?? "");
    notesFold.hidden = !message.notes?.length;
    codeFold.hidden = !message.code;
  }

  update();
  model.on("change:message", update);
}

export default { render };
