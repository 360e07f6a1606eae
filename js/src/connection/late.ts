/**
 * Keeping widgets alive in a slow browser.
 *
 * If a widget's script takes over 2 s to load, anywidget still draws it, but throws away all that
 * Python sends it from then on. The page would show an old answer beside new inputs.
 */
import type { Manager, Model } from "./manager";

const NOTHING = { content: { data: { method: "none" } } };

async function revive(made: Promise<Model>): Promise<void> {
  const model = await made.catch(() => undefined);
  if (!model?.get("assets")) return; // not one of ours
  try {
    await model._handle_comm_msg(NOTHING);
  } catch {
    const plain: Model = Object.getPrototypeOf(Object.getPrototypeOf(model)); // ipywidgets' own
    model.comm?.on_msg(plain._handle_comm_msg.bind(model));
    model.comm?.send({ method: "request_state" });
  }
}

/** For the widgets that there are, and for all that come later. */
export function reviveLateWidgets(manager: Manager): void {
  for (const made of Object.values(manager._models)) void revive(made);
  const register = manager.register_model.bind(manager);
  manager.register_model = (id, made) => {
    register(id, made);
    void revive(made);
  };
}
