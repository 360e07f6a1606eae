/** Asking Python for a file, since the server serves none. */
import type { AnyModel } from "@anywidget/types";
import { element, uniqueId } from "./dom";
import { linkOf } from "./link";

type Model = Pick<AnyModel, "send" | "on" | "widget_manager">;

interface Part {
  download?: string;
  /** Empty where there is no file to give. */
  name: string;
  offset: number;
  size: number;
}

export interface Received {
  name: string;
  bytes: Uint8Array<ArrayBuffer>;
}

/** Asks for a kind of file. It gives null if Python has none, or if the connection breaks. */
export type Ask = (kind: string) => Promise<Received | null>;

export function fileAsker(model: Model): Ask {
  const link = linkOf(model);
  // By id, since every view of the widget hears each reply.
  const asked = new Map<string, (part: Part | null, buffer?: DataView) => void>();
  model.on("msg:custom", (part: Part, buffers?: DataView[]) =>
    asked.get(part.download ?? "")?.(part, buffers?.[0]),
  );
  link.onChange(() => {
    for (const take of asked.values()) take(null);
  });

  return (kind) =>
    new Promise((resolve) => {
      if (link.state !== "up") return resolve(null);
      const id = uniqueId();
      let [bytes, filled] = [new Uint8Array(), 0];
      asked.set(id, (part, buffer) => {
        const whole = part?.name && part.offset === filled; // a file with a gap is no file
        if (whole && buffer) {
          if (!filled) bytes = new Uint8Array(part.size);
          bytes.set(new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength), filled);
          filled += buffer.byteLength;
          if (filled < part.size) return;
        }
        asked.delete(id);
        resolve(whole ? { name: part.name, bytes } : null);
      });
      model.send({ download: id, kind });
    });
}

export function saveFile(name: string, contents: BlobPart): void {
  const anchor = element("a");
  anchor.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  anchor.download = name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
}

/** A button that shows that it is busy until `act` is done. */
export function busyButton(label: string, act: () => Promise<unknown>): HTMLElement {
  const button = element("button", "rw-button", label);
  button.onclick = async () => {
    button.ariaBusy = "true";
    try {
      await act();
    } finally {
      button.ariaBusy = "false";
    }
  };
  return button;
}

export async function download(ask: Ask, kind: string): Promise<void> {
  const file = await ask(kind);
  if (file) saveFile(file.name, file.bytes);
}

export function downloadButton(model: Model, label: string, kind = ""): HTMLElement {
  const ask = fileAsker(model);
  return busyButton(label, () => download(ask, kind));
}
