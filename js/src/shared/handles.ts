/** Knobs on a plot's x axis that the pointer can drag. */
import type { PlotView } from "./bokeh";
import { element } from "./dom";

export interface Handle {
  name: string;
  label: string;
  x: number;
}

export class Handles {
  dragging: HTMLElement | null = null;
  private readonly knobs = new Map<string, HTMLElement>();

  constructor(
    private readonly parent: HTMLElement,
    private readonly view: PlotView,
    private readonly onMove: (name: string, x: number) => void,
    private readonly onRelease: () => void,
  ) {}

  place(handles: Handle[]): void {
    for (const [name, knob] of this.knobs) knob.hidden = !handles.some((h) => h.name === name);
    for (const { name, label, x } of handles) {
      const knob = this.knobs.get(name) ?? this.create(name);
      knob.title = label;
      knob.style.top = `${this.view.frame.bbox.bottom}px`;
      if (knob !== this.dragging) this.moveTo(knob, this.view.frame.x_scale.compute(x));
    }
  }

  private moveTo(knob: HTMLElement, pixel: number): number {
    const { left, right } = this.view.frame.bbox;
    const inside = Math.min(Math.max(pixel, left + 1), right);
    knob.style.left = `${inside}px`;
    return inside;
  }

  private create(name: string): HTMLElement {
    const knob = element("div", "rw-handle");
    knob.dataset.name = name;
    knob.ariaHidden = "true"; // the form has a slider for each
    knob.onpointerdown = (event) => {
      knob.setPointerCapture(event.pointerId);
      this.dragging = knob;
      event.preventDefault();
    };
    knob.onpointermove = (event) => {
      if (this.dragging !== knob) return;
      const pixel = this.moveTo(knob, event.clientX - this.view.el.getBoundingClientRect().left);
      this.onMove(name, this.view.frame.x_scale.invert(pixel));
    };
    knob.onlostpointercapture = () => {
      this.dragging = null;
      this.onRelease();
    };
    this.knobs.set(name, knob);
    this.parent.append(knob);
    return knob;
  }
}
