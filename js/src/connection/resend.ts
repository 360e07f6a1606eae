/**
 * Making what is typed and what is computed agree after a break in the connection.
 *
 * ipywidgets holds back a model's changes while one is unanswered. If that one was lost, it holds
 * them back for ever. Then, on reconnecting, it overwrites them with the kernel's older state.
 */
import type { Model, State } from "./manager";

/** The traits that the browser has changed and Python may not have heard of. */
function owed(model: Model): string[] {
  if (!model._pending_msgs) return [];
  return [...model._expectedEchoMsgIds.keys(), ...Object.keys(model._msg_buffer ?? {})];
}

/** Keep the kernel's state from overwriting what the model owes it. */
export function protect(model: Model): void {
  if (Object.hasOwn(model, "set_state")) return;
  const setState = model.set_state;
  model.set_state = (state) => {
    const kept = owed(model);
    const others = Object.entries(state).filter(([name]) => !kept.includes(name));
    setState.call(model, Object.fromEntries(others));
  };
}

/** End the protection, and send again whatever is still unanswered. */
export function resend(model: Model): void {
  Reflect.deleteProperty(model, "set_state");
  const attrs: State = Object.fromEntries(owed(model).map((name) => [name, model.get(name)]));
  model._pending_msgs = 0;
  model._msg_buffer = null;
  if (!Object.keys(attrs).length || !model.comm) return;
  if (typeof attrs.edit === "number") {
    // If only the answer was lost, Python has counted this edit, and would not compute again.
    attrs.edit += 1;
    model.set_state({ edit: attrs.edit });
  }
  model.sync("patch", model, { attrs });
}
