/** What is used of ipywidgets' manager and models. Those with an underscore are its internals. */
import type { Kernel } from "@jupyterlab/services";

export type State = Record<string, unknown>;

export interface Model {
  comm?: { on_msg(handler: (message: object) => unknown): void; send(data: object): void };
  views?: Record<string, Promise<{ el: HTMLElement }>>;
  get(name: string): unknown;
  set_state(state: State): void;
  sync(method: "patch", model: Model, options: { attrs: State }): void;
  _handle_comm_msg(message: object): Promise<void>;
  /** Changes that are sent and not answered. While there is one, later ones wait in the buffer. */
  _pending_msgs: number;
  _msg_buffer: State | null;
  /** Its keys are the traits that the browser has sent and that Python has not sent back. */
  _expectedEchoMsgIds: Map<string, string>;
}

export interface Manager {
  kernel?: Kernel.IKernelConnection | null;
  /** Emitted once it has taken every widget's state from the kernel, after a reconnection. */
  restored?: { connect(slot: () => void): unknown };
  register_model(id: string, made: Promise<Model>): void;
  _models: Record<string, Promise<Model>>;
}

export function modelsOf(manager: Manager): Promise<Model[]> {
  return Promise.all(Object.values(manager._models));
}
