import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText } from "../shared/dom";
import { downloadButton } from "../shared/download";
import { filePicker, fileSender } from "../shared/transfer";

interface State {
  title: string;
  most_bytes: number;
  /** The label of the button that drops what was last sent; "" hides it. */
  undo_label: string;
}

function render({ model, el }: RenderProps<State>): void {
  const pasted = element("textarea");
  pasted.rows = 3;
  pasted.wrap = "off";
  pasted.ariaLabel = pasted.placeholder = "Or paste cells, with headers";
  const read = element("button", "rw-button", "Read this text");
  const undo = element("button", "rw-button");
  const status = element("div", "rw-help");
  const problem = element("div", "rw-error");
  status.role = "status";
  problem.role = "alert";
  const title = element("h2", "rw-title");
  const root = element("section", "rw-form rw-upload");
  const send = fileSender(model, root, (text, failed) => {
    setText(status, failed ? "" : text);
    setText(problem, failed ? text : "");
  });
  const [choose, picker] = filePicker("Choose a file…", root, send);
  root.append(
    title,
    element("div", "rw-options", choose, downloadButton(model, "Template"), picker),
    element("div", "rw-help", "CSV, TSV, xlsx, xls or ods. You can also drop it here."),
    pasted,
    element("div", "rw-options", read, undo),
    problem,
    status,
  );
  keepKeys(root);
  el.append(root);

  read.onclick = () => send(new Blob([pasted.value]), "");
  pasted.oninput = (event) => (event as InputEvent).inputType === "insertFromPaste" && read.click();
  undo.onclick = () => model.send({ undo: true });

  const update = () => {
    setText(title, model.get("title"));
    setText(undo, model.get("undo_label"));
    undo.hidden = !model.get("undo_label");
  };
  update();
  model.on("change:undo_label", update);
  model.on("change:title", update);
}

export default { render };
