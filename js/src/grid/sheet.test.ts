import assert from "node:assert/strict";
import { test } from "node:test";
import { Sheet } from "./sheet";

const ROWS = [
  ["a", "1"],
  ["b", "2"],
];

function watched(): [Sheet, () => number] {
  let changes = 0;
  return [new Sheet(ROWS, 2, () => changes++), () => changes];
}

test("each change is sent once", () => {
  const [sheet, changes] = watched();
  sheet.write([["x"]], { row: 0, column: 0 });
  sheet.select({ row: 1, column: 0 });
  sheet.deleteRows();
  assert.deepEqual(sheet.rows, [["x", "1"]]);
  sheet.addRow();
  assert.deepEqual([sheet.rows.length, changes()], [2, 3]);
});

test("writing the same text is no change", () => {
  const [sheet, changes] = watched();
  sheet.write([["a"]], { row: 0, column: 0 });
  assert.equal(changes(), 0);
});

test("clearing a selection that takes in the spare row adds no row", () => {
  const [sheet] = watched();
  sheet.select({ row: 99, column: 0 }, true);
  sheet.fill("");
  assert.deepEqual(sheet.rows, [
    ["", "1"],
    ["", "2"],
  ]);
});

test("rows from Python are not sent back", () => {
  const [sheet, changes] = watched();
  sheet.select({ row: 2, column: 1 });
  assert.equal(sheet.adopt([]), true);
  assert.deepEqual([sheet.active.row, changes()], [0, 0]);
});
