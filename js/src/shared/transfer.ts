/** Files to Python's `Receiver`. */
import type { AnyModel } from "@anywidget/types";
import { element, uniqueId } from "./dom";
import { linkOf } from "./link";

// A message of over 10 MB closes a Jupyter server's socket, so a file goes in parts.
const PART = 2_000_000;
const PATIENCE = 180_000;

type Send = (file: Blob, name: string) => Promise<void>;

export function fileSender(
  model: Pick<AnyModel, "get" | "on" | "send" | "widget_manager">,
  root: HTMLElement,
  report: (text: string, failed: boolean) => void,
): Send {
  let current = "";
  let [answer, giveUp] = [() => {}, () => {}];
  const link = linkOf(model);
  link.onChange(() => giveUp());
  model.on("msg:custom", (reply: { upload?: string }) => reply.upload === current && answer());

  return async (file, name) => {
    const limit = model.get("most_bytes");
    if (file.size > limit) {
      return report(`It is over the limit of ${limit / 1e6} MB, and was not read.`, true);
    }
    const upload = uniqueId();
    current = upload; // which also abandons any upload under way
    root.toggleAttribute("data-waiting", true);
    let problem = "";
    try {
      for (let offset = 0; offset === 0 || offset < file.size; offset += PART) {
        const last = offset + PART >= file.size;
        report(last ? "Reading…" : `Sending: ${Math.round((100 * offset) / file.size)}%`, false);
        const part = await file.slice(offset, offset + PART).arrayBuffer();
        if (current !== upload) return;
        await new Promise<void>((resolve, reject) => {
          answer = resolve;
          giveUp = () => reject(new Error("The connection to Python was lost."));
          if (link.state !== "up") return giveUp();
          setTimeout(() => reject(new Error("Python did not answer.")), PATIENCE);
          model.send({ upload, name, offset, last }, undefined, [part]);
        });
      }
    } catch (error) {
      problem = `It was not read. ${(error as Error).message}`;
    }
    if (current !== upload) return;
    report(problem, Boolean(problem));
    root.removeAttribute("data-waiting");
  };
}

/** A button and its hidden input. A file can also be dropped on `target`. */
export function filePicker(
  label: string,
  target: HTMLElement,
  send: Send,
  accept = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods",
): [HTMLElement, HTMLElement] {
  const picker = element("input");
  Object.assign(picker, { type: "file", accept });
  picker.hidden = true;
  const choose = element("button", "rw-button", label);
  const sendFirst = (files: FileList | null | undefined) =>
    files?.[0] && send(files[0], files[0].name);
  choose.onclick = () => picker.click();
  picker.onchange = () => {
    sendFirst(picker.files);
    picker.value = ""; // so that the same file, once mended, can be chosen again
  };
  target.ondragover = (event) => event.preventDefault();
  target.ondrop = (event) => {
    if (sendFirst(event.dataTransfer?.files)) event.preventDefault();
  };
  return [choose, picker];
}
