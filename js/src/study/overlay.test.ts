import assert from "node:assert/strict";
import { test } from "node:test";
import { type Draft, overlaid, type Typed, withPoint } from "./overlay";

const draft: Draft = {
  study: {
    notes: "",
    fields: { plan: { requirement: "35", objective: "70" } },
    grids: {
      "modes.table": {
        columns: ["mode", "failures"],
        rows: [
          ["a", "1"],
          ["b", "2"],
        ],
        example: [
          [0, 1],
          [0, 1],
        ],
      },
    },
    origins: { plan: { requirement: "example", objective: "example" } },
    data: null,
  },
  places: [
    { model: "form", edit: 3, part: "plan", kinds: { requirement: "number", objective: "number" } },
    { model: "grid", edit: 0, grid: "modes.table", kinds: { mode: "text", failures: "number" } },
  ],
  dataNumber: 0,
  name: "",
  unsaved: false,
  hasFile: false,
};

const after = (typed: Record<string, Typed>) => overlaid(draft, (model) => typed[model]);

test("an entry typed since the draft is the user's own, and the others stay the example's", () => {
  const entries = { requirement: "45", objective: "70", view: "not saved" };
  const study = after({ form: { edit: 4, decimal: ".", entries } });
  assert.deepEqual(study.fields, { plan: { requirement: "45", objective: "70" } });
  assert.deepEqual(study.origins, { plan: { objective: "example" } });
  assert.deepEqual(after({ form: { edit: 3, decimal: ".", entries } }), draft.study);
});

test("a grid's marks follow rows that move, and leave cells that change", () => {
  const rows = [
    ["a", "1.500"],
    ["1.500", "9"],
    ["b", "2"],
  ];
  const { grids } = after({ grid: { edit: 1, decimal: ",", rows } });
  assert.deepEqual(grids["modes.table"]?.rows, [["a", "1 500"], rows[1], rows[2]]);
  assert.deepEqual(grids["modes.table"]?.example, [[0], [], [0, 1]]);
});

test("only a number that can be read two ways is respelt", () => {
  const respelt = {
    "18.500": "18 500",
    "18,500": "18,5000",
    "-1.250 h": "-1 250 h",
    "1,125%": "1,1250%",
  };
  for (const [typed, stored] of Object.entries(respelt)) {
    assert.equal(withPoint(typed, "number", ","), stored);
    assert.equal(withPoint(typed, "number", "."), typed);
  }
  for (const plain of ["0,125", "1.250.000", "1.250,5", "18,5", "1,250e3", "1234,567"]) {
    assert.equal(withPoint(plain, "number", ","), plain);
  }
});
