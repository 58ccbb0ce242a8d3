// Turns the output of `acton verify --json` into what the editor shows. It needs no editor, so it is tested alone.
"use strict";

/**
 * @typedef {{file?: string, line?: number, column?: number}} Place Lines and characters count from 1.
 * @typedef {Place & {message: string, severity: "error" | "warning"}} Mark
 * @typedef {Place & {kind: string, message: string, hints?: string[], values?: {name: string, value: string}[],
 *   trace?: {line?: number}[]}} Violation
 * @typedef {object} Result The keys of docs/formats.md that are read here.
 * @property {"verified" | "violated" | "inconclusive"} [verdict] absent after bad input
 * @property {number} [states]
 * @property {string} [reason]
 * @property {string} [advice]
 * @property {Violation} [violation]
 * @property {(Place & {message: string})[]} [warnings]
 * @property {Mark[]} [diagnostics]
 */

/**
 * Lists the lines to mark, the failure first. A deadlock has no line of its own, so it takes that of the last step.
 * @param {Result} result
 * @returns {Mark[]}
 */
function marksOf({ violation, warnings = [] }) {
  /** @type {Mark[]} */
  const marks = warnings.map((warning) => ({ ...warning, severity: "warning" }));
  if (!violation) return marks;
  const { kind, message, file, column, values = [], hints = [], trace = [] } = violation;
  const line = violation.line || trace.filter((step) => step.line).at(-1)?.line;
  const read = values.length > 0 ? [`with ${values.map(({ name, value }) => `${name} = ${value}`).join(", ")}`] : [];
  return [{ file, line, column, severity: "error", message: [`${kind}: ${message}`, ...read, ...hints].join("\n") }, ...marks];
}

/**
 * Only the verdict "verified" is ever worded as success.
 * @param {Result} result
 * @returns {{level: "success" | "warning" | "error", text: string}}
 */
function summaryOf({ verdict, states = 0, reason, advice, violation, diagnostics = [] }) {
  if (verdict === "verified") return { level: "success", text: `verified, in ${states.toLocaleString("en")} states` };
  if (verdict === "violated") return { level: "error", text: `violated: ${violation?.message}` };
  if (verdict === "inconclusive") return { level: "warning", text: [`inconclusive: ${reason}`, advice].filter(Boolean).join(". ") };
  const first = diagnostics.find((diagnostic) => diagnostic.severity === "error");
  const place = first?.line ? `${first.file}:${first.line}: ` : "";
  return { level: "error", text: `not verified: ${place}${first?.message ?? "acton gave no verdict"}` };
}

/**
 * Returns where a mark starts on its line, in the editor's UTF-16 units.
 * @param {string} line
 * @param {number | undefined} column
 */
function startOf(line, column) {
  return column ? [...line].slice(0, column - 1).join("").length : line.length - line.trimStart().length;
}

module.exports = { marksOf, startOf, summaryOf };
