import assert from "node:assert/strict";
import { test } from "node:test";
import * as cells from "./cells";

test("writing past the end adds rows, and a hole leaves its cell alone", () => {
  const rows = [["a", "1"]];
  const holed: string[] = [];
  holed[1] = "2";
  assert.deepEqual(cells.write(rows, 2, { row: 0, column: 0 }, [holed, ["b"]]), [
    ["a", "2"],
    ["b", ""],
  ]);
  assert.deepEqual(rows, [["a", "1"]]);
});

test("a block is the same whichever corner comes first", () => {
  const block = cells.span({ row: 2, column: 0 }, { row: 1, column: 1 });
  assert.deepEqual(block, cells.span({ row: 1, column: 1 }, { row: 2, column: 0 }));
  assert.deepEqual(cells.read([["a"], ["b", "c"], ["d", "e"]], block), [
    ["b", "c"],
    ["d", "e"],
  ]);
});

test("numbers sort by size however they are written, with text and blanks after them", () => {
  const rows = ["", "x10", "70%", "1,200", "x9", "0.5", "900 hours"].map((text) => [text]);
  const sorted = (sign: number) =>
    cells.sorted(rows, ([text = ""]) => cells.sortKey(text, "."), sign).flat();
  assert.deepEqual(sorted(1), ["0.5", "70%", "900 hours", "1,200", "x9", "x10", ""]);
  assert.deepEqual(sorted(-1), ["1,200", "900 hours", "70%", "0.5", "x10", "x9", ""]);
});

test("the locale decides only what could be read both ways", () => {
  const read = (decimal: string) =>
    ["1,200", "1.200", "0,7", "1.200,5", "1,200,300"].map((text) => cells.sortKey(text, decimal));
  assert.deepEqual(read("."), [1200, 1.2, 0.7, 1200.5, 1200300]);
  assert.deepEqual(read(","), [1.2, 1200, 0.7, 1200.5, 1200300]);
});
