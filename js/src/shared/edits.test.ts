import assert from "node:assert/strict";
import { test } from "node:test";
import { followAnswers } from "./edits";

test("an input waits until Python settles its edit, and is slow only after a while", (context) => {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const state: Record<string, number> = { edit: 1, settled: 0 };
  const marks = new Set<string>();
  const root = {
    toggleAttribute: (name: string, on: boolean) => (on ? marks.add(name) : marks.delete(name)),
    removeAttribute: (name: string) => marks.delete(name),
  };
  const model = { get: (name: string) => state[name], on: () => {} };
  const { mark } = followAnswers(model as never, root as never);

  mark(false);
  assert.deepEqual([...marks], ["data-waiting"]);
  context.mock.timers.tick(1000);
  assert.deepEqual([...marks], ["data-waiting", "data-slow"]);
  state.settled = 1;
  mark(false);
  assert.deepEqual([...marks], []);
});
