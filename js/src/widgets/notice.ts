import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText } from "../shared/dom";

interface Prompt {
  text: string;
  /** Each button's id and label. */
  actions: [string, string][];
}

/** An input that is still the example's. */
interface Leftover {
  label: string;
  text: string;
  origin: "example" | "unconfirmed";
}

/** A number as it is shown, with its label and a sentence that explains it. */
interface KeyFigure {
  label: string;
  value: string;
  meaning: string;
}

interface State {
  title: string;
  message: {
    problem?: string;
    headline?: string;
    detail?: string;
    /** With these, the detail is folded away. */
    figures?: KeyFigure[];
    advice?: string;
    risks?: KeyFigure[];
    cautions?: string[];
    points?: string[];
    prompts?: Prompt[];
    notes?: string[];
    code?: string;
  };
  leftovers: Leftover[];
  /** The cautions that the page has already shown. */
  said_above: string[];
}

/** Equal contents are left alone, so that a button keeps the focus and is not read out again. */
function fill<T>(parent: HTMLElement, items: T[], make: (items: T[]) => (Node | string)[]): void {
  const key = JSON.stringify(items);
  parent.hidden = !items.length;
  if (contents.get(parent) === key) return;
  contents.set(parent, key);
  parent.replaceChildren(...(items.length ? make(items) : []));
}
const contents = new WeakMap<HTMLElement, string>();
const listed = (texts: string[]) => texts.map((text) => element("li", "", text));
const large = (all: KeyFigure[]) =>
  all.map(({ label, value, meaning }) => {
    const both = element("div", "", element("dt", "", label), element("dd", "", value));
    return Object.assign(both, { title: meaning });
  });
const explained = (all: KeyFigure[]) =>
  all.map(({ label, value, meaning }) =>
    element("li", "", element("b", "", `${label}: ${value}. `), meaning),
  );

function render({ model, el }: RenderProps<State>): void {
  const [problem, headline] = [element("p", "rw-problem"), element("p", "rw-headline")];
  const [detail, cautions] = [element("p", "rw-detail"), element("ul", "rw-cautions")];
  const [figures, advice] = [element("dl", "rw-figures"), element("p", "rw-advice")];
  const status = element("div", "rw-status", problem, headline, figures);
  status.role = "status";
  cautions.ariaLive = "polite";
  const [prompts, leftovers] = [element("div", "rw-prompts"), element("div", "rw-leftovers")];
  const [points, notes, code] = [element("ul", "rw-points"), element("ul"), element("pre")];
  const folded = (summary: string, body: HTMLElement) =>
    element("details", "", element("summary", "", summary), body);
  const [risks, meanings] = [element("ul", "rw-risks"), element("ul")];
  const fullText = element("p", "rw-full");
  const risksFold = folded("All the risks", risks);
  const fullFold = folded("The answer in full", element("div", "", fullText, meanings));
  const notesFold = folded("Method and assumptions", notes);
  const codeFold = folded("Python for this", code);
  const rest = element("div", "rw-rest", advice, detail, cautions, leftovers, prompts, points);
  rest.append(risksFold, fullFold, notesFold, codeFold);
  const title = element("h2", "rw-title", model.get("title"));
  const root = element(
    "section",
    "rw-notice",
    ...(model.get("title") ? [title] : []),
    status,
    rest,
  );
  keepKeys(root);
  el.append(root);

  function button(action: string, label: string, name = label): HTMLElement {
    // By a double click's second press, the button in this place may be another one.
    const onclick = (event: MouseEvent) => event.detail > 1 || model.send({ action });
    return Object.assign(element("button", "rw-button", label), { onclick, ariaLabel: name });
  }

  function leftoverList(all: Leftover[]): Node[] {
    const unsure = all.every(({ origin }) => origin === "unconfirmed");
    const opening = unsure
      ? "This study does not say whether these are yours. They are the same as the example's:"
      : "These inputs are still the example's:";
    const items = all.map(({ label, text }) =>
      element(
        "li",
        "",
        element("span", "", text ? `${label}: ${text}` : label),
        button(`keep ${label}`, "Keep", `Keep ${label}`),
        button(`clear ${label}`, "Clear", `Clear ${label}`),
      ),
    );
    const both = [button("keep all", "Keep all"), button("clear all", "Clear all")];
    const head = element("div", "", element("b", "", opening), ...(all.length > 1 ? both : []));
    return [head, element("ul", "", ...items)];
  }

  function update(): void {
    const message = model.get("message");
    // Above a grid, a refusal keeps the answer's height, so that the cells stay under the pointer.
    const steady = message.problem && root.closest(".rw-steady");
    const height = steady ? status.offsetHeight + rest.offsetHeight : 0; // measuring is slow
    setText(problem, message.problem ?? "");
    setText(headline, message.headline ?? "");
    const brief = Boolean(message.figures);
    setText(detail, (!brief && message.detail) || "");
    setText(fullText, (brief && message.detail) || "");
    setText(advice, message.advice ?? "");
    fill(figures, message.figures ?? [], large);
    fill(meanings, message.figures ?? [], explained);
    fill(risks, message.risks ?? [], explained);
    fullFold.hidden = !brief;
    risksFold.hidden = !message.risks;
    rest.style.minHeight = steady ? `${Math.max(0, height - status.offsetHeight)}px` : "";
    const unsaid = message.cautions?.filter((text) => !model.get("said_above").includes(text));
    fill(cautions, unsaid ?? [], (texts) =>
      texts.map((text) => element("li", "rw-warning", element("b", "", "Caution: "), text)),
    );
    fill(leftovers, model.get("leftovers"), leftoverList);
    fill(prompts, message.prompts ?? [], (all) =>
      all.map(({ text, actions }) => {
        const buttons = actions.map(([action, label]) => button(action, label));
        return element("div", text ? "rw-prompt" : "", element("p", "", text), ...buttons);
      }),
    );
    fill(points, message.points ?? [], listed);
    fill(notes, message.notes ?? [], listed);
    setText(code, message.code ?? "");
    notesFold.hidden = !message.notes?.length;
    codeFold.hidden = !message.code;
    root.toggleAttribute("data-silent", !Object.keys(message).length);
  }

  update();
  for (const name of ["message", "leftovers", "said_above"]) model.on(`change:${name}`, update);
}

export default { render };
