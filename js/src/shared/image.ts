/** Save image. Python draws the plot as SVG on white, and a PNG is made from that here. */
import type { AnyModel } from "@anywidget/types";
import { element } from "./dom";
import { busyButton, fileAsker, saveFile } from "./download";

const PRINT_SCALE = 300 / 96; // dots to a CSS pixel
/** A PNG chunk that says "300 dots an inch", so that Word places the picture at its true size. */
const RESOLUTION = "000000097048597300002e2300002e230178a53f76";
const HEADER_LENGTH = 33;

async function asPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = element("canvas");
  canvas.width = Math.round(image.width * PRINT_SCALE);
  canvas.height = Math.round(image.height * PRINT_SCALE);
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new Error("It is too large. Save it as SVG.");
  const chunk = Uint8Array.from(RESOLUTION.match(/../g) ?? [], (hex) => Number.parseInt(hex, 16));
  return new Blob([png.slice(0, HEADER_LENGTH), chunk, png.slice(HEADER_LENGTH)]);
}

export function saveImageMenu(
  model: Pick<AnyModel, "send" | "on" | "widget_manager">,
): HTMLElement {
  const summary = element("summary", "", "Save image");
  const problem = Object.assign(element("span"), { role: "alert" });
  const menu = element("details", "rw-save", summary);

  function close(): void {
    if (menu.contains(document.activeElement)) summary.focus({ preventScroll: true });
    menu.open = false;
  }

  const ask = fileAsker(model);

  async function save(kind: "png" | "svg"): Promise<void> {
    const file = await ask(kind);
    if (!file) throw new Error("Python did not send it.");
    const svg = new Blob([file.bytes], { type: "image/svg+xml" });
    // Python explains a refusal in a text file.
    if (!file.name.endsWith(".svg")) throw new Error(await svg.text());
    saveFile(file.name.replace(/svg$/, kind), kind === "png" ? await asPng(svg) : svg);
  }

  const choice = (label: string, kind: "png" | "svg") =>
    busyButton(label, () => {
      problem.textContent = "";
      return save(kind).then(close, ({ message }: Error) => {
        problem.textContent = `The image was not saved. ${message}`;
      });
    });

  const formats = [choice("PNG, at print resolution", "png"), choice("SVG, for any size", "svg")];
  menu.append(element("div", "rw-save-formats", ...formats, problem));
  menu.onkeydown = ({ key }) => {
    if (key === "Escape") close();
  };
  menu.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget && !menu.contains(relatedTarget as Node)) menu.open = false;
  });
  return menu;
}
