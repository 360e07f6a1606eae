/** ipywidgets' manager for one kernel, which may still be running the notebook. */
import * as base from "@jupyter-widgets/base";
import { ManagerBase } from "@jupyter-widgets/base-manager";
import * as boxes from "@jupyter-widgets/controls/lib/widget_box";
import * as buttons from "@jupyter-widgets/controls/lib/widget_button";
import * as tabs from "@jupyter-widgets/controls/lib/widget_selectioncontainer";
import type { Kernel, KernelMessage } from "@jupyterlab/services";
import { PromiseDelegate } from "@lumino/coreutils";
import { Signal } from "@lumino/signaling";

type Module = Record<string, unknown>;

/** The kernel's answer to "request_states". */
interface States {
  states: Record<
    string,
    { model_name: string; model_module: string; model_module_version: string; state: never }
  >;
  buffer_paths: (string | number)[][];
}

const CONTROLS = "@jupyter-widgets/controls";
const modules: Record<string, Module> = {
  "@jupyter-widgets/base": base,
  [CONTROLS]: { ...boxes, ...buttons, ...tabs },
};

/** Our kernels name a widget's script. From an address, it loads once for all widgets of a kind. */
function scriptAddress(source: string): string {
  const links = [...document.querySelectorAll<HTMLLinkElement>("link[data-widget]")];
  return links.find((link) => source === `// ${link.dataset.widget}\n`)?.href ?? source;
}

// The next script is the installed anywidget's own, which is an AMD module.
const scope = globalThis as { define?: (needs: string[], make: (base: Module) => Module) => void };
scope.define = (_needs, make) => {
  modules.anywidget = make(base);
  const model = modules.anywidget.AnyModel as typeof base.WidgetModel;
  model.serializers = { ...model.serializers, _esm: { deserialize: scriptAddress } };
  delete scope.define;
};

export class PageManager extends ManagerBase {
  /** As in JupyterLab's manager: the states have been taken, after each new connection. */
  readonly restored = new Signal<this, void>(this);
  private loaded = false;
  /** Those that opened before the first states came, which the states then include. */
  private early = new Map<string, Kernel.IComm>();
  private awaited = new Map<string, PromiseDelegate<void>>();

  constructor(readonly kernel: Kernel.IKernelConnection) {
    super();
    kernel.registerCommTarget(this.comm_target_name, async (comm, message) => {
      if (this.loaded) await this.handle_comm_open(new base.shims.services.Comm(comm), message);
      else this.early.set(comm.commId, comm);
    });
    kernel.connectionStatusChanged.connect(async (_, status) => {
      if (status !== "connected") return;
      await this._loadFromKernel();
      this.restored.emit();
    });
  }

  /** A view of a widget, whenever the kernel gets round to telling of it. */
  async viewOf(id: string): Promise<base.DOMWidgetView> {
    if (!this.has_model(id)) {
      const arrival = this.awaited.get(id) ?? new PromiseDelegate<void>();
      this.awaited.set(id, arrival);
      await arrival.promise;
    }
    return this.create_view((await this.get_model(id)) as base.DOMWidgetModel);
  }

  override register_model(id: string, model: Promise<base.WidgetModel>): void {
    super.register_model(id, model);
    this.awaited.get(id)?.resolve();
  }

  /**
   * Takes every widget's state from the kernel. The inherited way gives up after 4 s, and drops
   * the updates that arrive while it makes the models. Here later messages wait for this handler.
   */
  protected override async _loadFromKernel(): Promise<void> {
    const control = this.kernel.createComm("jupyter.widget.control");
    const done = new PromiseDelegate<void>();
    control.onMsg = async (message) => {
      await this.takeStates(message);
      done.resolve();
    };
    control.open({}, { version: "1.0.0" });
    control.send({ method: "request_states" });
    await done.promise;
    control.close();
  }

  private async takeStates(message: KernelMessage.ICommMsgMsg): Promise<void> {
    const { states, buffer_paths } = message.content.data as unknown as States;
    base.put_buffers(states as never, buffer_paths, message.buffers ?? []);
    this.loaded = true;
    const taken = Object.entries(states).map(async ([id, { state, ...kind }]) => {
      if (this.has_model(id)) {
        const model = await this.get_model(id);
        const type = model.constructor as typeof base.WidgetModel;
        return model.set_state(await type._deserialize_state(state, this));
      }
      const comm = this.early.get(id) ?? this.kernel.createComm(this.comm_target_name, id);
      await this.new_model({ ...kind, comm: new base.shims.services.Comm(comm) }, state);
    });
    await Promise.all(taken);
  }

  protected override async loadClass(name: string, module: string) {
    // Most pages use few of the controls, so the rest are not started until one is needed.
    if (module === CONTROLS && !modules[module]?.[name]) {
      modules[module] = await import("@jupyter-widgets/controls");
    }
    const found = modules[module]?.[name];
    if (!found) throw new Error(`This page cannot show ${name} from ${module}.`);
    return found as typeof base.WidgetModel;
  }

  protected override _create_comm(): Promise<never> {
    return Promise.reject(new Error("Only the kernel makes widgets."));
  }

  protected override _get_comm_info(): Promise<never> {
    return Promise.reject(new Error("The states come over the control comm."));
  }
}
