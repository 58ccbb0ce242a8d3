"use strict";

const assert = require("node:assert/strict");
const { test } = require("node:test");
const { marksOf, startOf, summaryOf } = require("../src/result");

test("a violation is marked at its place, with what it read", () => {
  const violation = { kind: "invariant", message: "P is false", file: "m.property", line: 3, column: 9, values: [{ name: "a.x", value: "2" }] };
  const marks = marksOf({ violation, warnings: [{ message: "dropped", line: 7 }] });
  assert.deepEqual(marks, [
    { file: "m.property", line: 3, column: 9, severity: "error", message: "invariant: P is false\nwith a.x = 2" },
    { line: 7, severity: "warning", message: "dropped" },
  ]);
});

test("a deadlock is marked at the last step that ran code", () => {
  assert.equal(marksOf({ violation: { kind: "deadlock", message: "stuck", trace: [{ line: 4 }, { line: 8 }, {}] } })[0].line, 8);
});

test("nothing but a verified model is a success", () => {
  assert.deepEqual(summaryOf({ verdict: "verified", states: 1234 }), { level: "success", text: "verified, in 1,234 states" });
  assert.deepEqual(summaryOf({ verdict: "inconclusive", reason: "out of time" }), { level: "warning", text: "inconclusive: out of time" });
  assert.equal(summaryOf({}).level, "error");
  assert.equal(summaryOf({ diagnostics: [{ severity: "error", file: "m.act", line: 2, message: "bad" }] }).text, "not verified: m.act:2: bad");
});

test("a column of characters becomes one of UTF-16 units", () => {
  assert.equal(startOf("😀é x", 4), 4);
  assert.equal(startOf("\t x", undefined), 2);
});
