import assert from "node:assert/strict";
import { test } from "node:test";
import { byHeader, format, parse } from "./clipboard";

test("a spreadsheet's quotes, line ends and empty cells are read", () => {
  assert.deepEqual(parse('"a ""b""\nc"\t\t3\r\n5" pipe\t1\t\r\n'), [
    ['a "b" c', "", "3"],
    ['5" pipe', "1", ""],
  ]);
});

test("what is copied pastes back the same", () => {
  const rows = [
    ['"quoted"', "é"],
    ["", "70%"],
  ];
  assert.deepEqual(parse(format(rows)), rows);
});

test("a header row moves each cell under its own column", () => {
  const names = [
    ["mode", "Mode"],
    ["fixed_at", "Fixed at ({unit})"],
  ];
  assert.deepEqual(byHeader(parse("Fixed at (hours)\tMODE\n400\tPump"), names), [["Pump", "400"]]);
  assert.equal(byHeader(parse("Mode\tColour\nPump\tred"), names), null);
  assert.equal(byHeader(parse("Mode\tMode\nPump\tHorn"), names), null);
});
