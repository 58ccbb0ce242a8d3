// The banners above the panels: a violation, an error, or news.
import { code, h } from "views/dom.js";
/** @import {Place, Value, Violation} from "types.js" */
/** @import {Child} from "views/dom.js" */

/**
 * @param {"bad" | "warn" | "good"} tone
 * @param {string} title
 * @param {...(Child | Child[])} content
 */
export function notice(tone, title, ...content) {
  return h("div", { class: `notice ${tone}` }, h("strong", {}, title), h("div", {}, ...content));
}

/**
 * @param {Violation} violation
 * @param {number} step where it shows
 */
export function violationNotice({ kind, message, place, details, hints, values, loop, forgotten }, step) {
  const title = (kind === "limit" ? "Inconclusive" : `Violation (${kind})`) + (loop < 0 ? ` at step ${step}` : "");
  return notice(kind === "limit" ? "warn" : "bad", title,
    h("p", {}, code(`${message}.`), " ", place.line > 0 && where(place), " ", valueList(values ?? [])),
    details && h("ul", { class: "details" }, details.map((line) => h("li", {}, code(line)))),
    forgotten && h("p", { class: "hint" }, "The cycle closes up to data that can have no effect."),
    (hints ?? []).map((hint) => h("p", { class: "hint" }, hint)));
}

/** @param {Place} place */
export function where({ file, line }) {
  return h("span", { class: "where" }, line > 0 ? `${file}:${line}` : file);
}

/** @param {Value[]} values */
export function valueList(values) {
  return h("span", { class: "vars" }, values.map((v) => h("span", {}, h("span", {}, v.name), " ", h("b", {}, code(v.value)))));
}
