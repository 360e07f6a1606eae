/** Asking Python for a file, since Voilà serves none. */
import type { AnyModel } from "@anywidget/types";
import { element, uniqueId } from "./dom";

type Model = Pick<AnyModel, "send" | "on">;

interface Reply {
  download?: string;
  /** Empty where there is no file to give. */
  name: string;
}

export function fileAsker(
  model: Model,
  kind: string,
  receive: (name: string, bytes: DataView | undefined) => void,
): () => void {
  const id = uniqueId(); // every view of the widget hears the reply
  model.on("msg:custom", (reply: Reply, buffers?: DataView[]) => {
    if (reply.download === id) receive(reply.name, buffers?.[0]);
  });
  return () => model.send({ download: id, kind });
}

export function downloadButton(model: Model, label: string, kind = ""): HTMLElement {
  const button = element("button", "rw-button", label);
  const ask = fileAsker(model, kind, (name, bytes) => {
    button.ariaBusy = "false";
    if (!name) return;
    const link = element("a");
    const file = new Blob([bytes as BlobPart], { type: "application/octet-stream" });
    link.href = URL.createObjectURL(file);
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
  button.onclick = () => {
    button.ariaBusy = "true";
    ask();
  };
  return button;
}
