/** A button that asks Python for a file, since Voilà serves none. */
import type { AnyModel } from "@anywidget/types";
import { element, uniqueId } from "./dom";

interface Reply {
  download?: string;
  name: string;
}

export function downloadButton(model: Pick<AnyModel, "send" | "on">, label: string): HTMLElement {
  const id = uniqueId(); // every view of the widget hears the reply
  const button = element("button", "rw-button", label);
  button.onclick = () => model.send({ download: id });
  model.on("msg:custom", (reply: Reply, [bytes]: DataView[]) => {
    if (reply.download !== id) return;
    const link = element("a");
    link.href = URL.createObjectURL(new Blob([bytes as BlobPart], { type: "text/csv" }));
    link.download = reply.name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
  });
  return button;
}
