import assert from "node:assert/strict";
import { test } from "node:test";
import { type Draft, type Typed, typedSince } from "./overlay";

const draft: Draft = {
  study: { entries: { "about.notes": "Why" } },
  places: [
    { model: "form", edit: 2, part: "required", known: { requirement: "35", objective: "70" } },
    { model: "grid", edit: 0, part: "projection", table: "modes" },
  ],
  dataNumber: 0,
  name: "study.relstudy",
  unsaved: false,
  hasFile: false,
};

const since = (inputs: Record<string, Typed>, notes = "Why") =>
  typedSince(draft, (model) => inputs[model], notes);

test("an edit that Python has counted is not made again", () => {
  assert.deepEqual(since({ form: { edit: 2, decimal: ".", entries: { requirement: "40" } } }), []);
});

test("only the fields that changed are kept, with the mark that they were typed under", () => {
  const entries = { requirement: "1,500", objective: "70", gone: "1" };
  assert.deepEqual(since({ form: { edit: 3, decimal: ",", entries } }), [
    { part: "required", decimal: ",", texts: { requirement: "1,500" } },
  ]);
});

test("a grid's rows and the notes are kept", () => {
  assert.deepEqual(since({ grid: { edit: 1, decimal: ".", rows: [["a"]] } }, "Because"), [
    { part: "projection", decimal: ".", table: "modes", rows: [["a"]] },
    { part: "about", decimal: ".", texts: { notes: "Because" } },
  ]);
});
