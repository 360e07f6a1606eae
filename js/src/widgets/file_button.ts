import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText } from "../shared/dom";
import { filePicker, fileSender } from "../shared/transfer";

interface State {
  label: string;
  help: string;
  accept: string;
  problem: string;
  most_bytes: number;
}

function render({ model, el }: RenderProps<State>): void {
  const root = element("section", "rw-form rw-file-button");
  const [help, problem] = [
    element("div", "rw-help", model.get("help")),
    element("div", "rw-error"),
  ];
  problem.role = "alert";
  const send = fileSender(model, root, (text, failed) => {
    setText(help, (!failed && text) || model.get("help"));
    setText(problem, failed ? text : model.get("problem"));
  });
  const picker = filePicker(model.get("label"), root, send, model.get("accept"));
  root.append(element("div", "", ...picker, problem, help));
  model.on("change:problem", () => setText(problem, model.get("problem")));
  keepKeys(root);
  el.append(root);
}

export default { render };
