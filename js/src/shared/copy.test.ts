import assert from "node:assert/strict";
import { test } from "node:test";
import { forSpreadsheet } from "./copy";

test("a user's text is never pasted as a formula, but a negative number stays one", () => {
  for (const text of ["=1+1", " @SUM(A1)", "-2+3", "+cmd"]) {
    assert.equal(forSpreadsheet(text, false, "."), `'${text}`);
  }
  assert.equal(forSpreadsheet("-1,234.5", true, "."), "-1,234.5");
  assert.equal(forSpreadsheet("a\tb\n=c", false, "."), "a b =c");
});

test("numbers take the locale's decimal mark, and names keep their own", () => {
  assert.equal(forSpreadsheet("1,234", true, ","), "1234");
  assert.equal(forSpreadsheet("12.5%", true, ","), "12,5%");
  assert.equal(forSpreadsheet("Pump 1.2, left", false, ","), "Pump 1.2, left");
});
