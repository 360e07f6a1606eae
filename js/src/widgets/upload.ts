import type { RenderProps } from "@anywidget/types";
import { element, keepKeys, setText, uniqueId } from "../shared/dom";
import { downloadButton } from "../shared/download";

interface State {
  title: string;
  most_bytes: number;
  /** The label of the button that drops what was last sent; "" hides it. */
  undo_label: string;
}

// A message of over 10 MB closes a Jupyter server's socket, so a file goes in parts.
const PART = 2_000_000;
const PATIENCE = 180_000;

function render({ model, el }: RenderProps<State>): void {
  const picker = element("input");
  Object.assign(picker, { type: "file", accept: ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods" });
  picker.hidden = true;
  const choose = element("button", "rw-button", "Choose a file…");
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
  const root = element(
    "section",
    "rw-form rw-upload",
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

  let current = "";
  let answer = () => {};
  model.on("msg:custom", (reply: { upload?: string }) => reply.upload === current && answer());

  async function send(file: Blob, name: string): Promise<void> {
    const limit = model.get("most_bytes");
    const tooLarge = `It is over the limit of ${limit / 1e6} MB, and was not read.`;
    setText(problem, file.size > limit ? tooLarge : "");
    if (file.size > limit) return;
    const upload = uniqueId();
    current = upload; // which also abandons any upload under way
    root.toggleAttribute("data-waiting", true);
    try {
      for (let offset = 0; offset === 0 || offset < file.size; offset += PART) {
        const last = offset + PART >= file.size;
        setText(status, last ? "Reading…" : `Sending: ${Math.round((100 * offset) / file.size)}%`);
        const part = await file.slice(offset, offset + PART).arrayBuffer();
        if (current !== upload) return;
        await new Promise<void>((resolve, reject) => {
          answer = resolve;
          setTimeout(() => reject(new Error("Python did not answer.")), PATIENCE);
          model.send({ upload, name, offset, last }, undefined, [part]);
        });
      }
    } catch (error) {
      if (current === upload) setText(problem, `It was not read. ${(error as Error).message}`);
    }
    if (current !== upload) return;
    setText(status, "");
    root.removeAttribute("data-waiting");
  }

  const sendFirst = (files: FileList | null | undefined) =>
    files?.[0] && send(files[0], files[0].name);
  choose.onclick = () => picker.click();
  picker.onchange = () => {
    sendFirst(picker.files);
    picker.value = ""; // so that the same file, once mended, can be chosen again
  };
  read.onclick = () => send(new Blob([pasted.value]), "");
  pasted.oninput = (event) => (event as InputEvent).inputType === "insertFromPaste" && read.click();
  undo.onclick = () => model.send({ undo: true });
  root.ondragover = (event) => event.preventDefault();
  root.ondrop = (event) => {
    if (sendFirst(event.dataTransfer?.files)) event.preventDefault();
  };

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
