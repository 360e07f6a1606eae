import assert from "node:assert/strict";
import { test } from "node:test";
import { wayOf } from "./history";

const NONE = { ctrlKey: false, metaKey: false, shiftKey: false, altKey: false };

test("the usual keys undo and redo, and plain letters do neither", () => {
  assert.equal(wayOf({ ...NONE, key: "z", ctrlKey: true }), "undo");
  assert.equal(wayOf({ ...NONE, key: "Z", metaKey: true, shiftKey: true }), "redo");
  assert.equal(wayOf({ ...NONE, key: "y", ctrlKey: true }), "redo");
  assert.equal(wayOf({ ...NONE, key: "z" }), null);
  assert.equal(wayOf({ ...NONE, key: "z", ctrlKey: true, altKey: true }), null); // AltGr types ż
});
