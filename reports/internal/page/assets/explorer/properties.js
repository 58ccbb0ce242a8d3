// The value of each property in the current state.
import { code, fill, h } from "views/dom.js";
/** @import {Condition, Property} from "types.js" */

/**
 * What a true and a false condition mean, and the tone of each. One state settles only an invariant.
 * @type {Record<string, {yes: [string, string], no: [string, string]}>}
 */
const readings = {
  invariant: { yes: ["holds", "good"], no: ["violated", "bad"] },
  final: { yes: ["may stop here", "good"], no: ["may not stop here", "plain"] },
  reachable: { yes: ["reached", "good"], no: ["not here", "plain"] },
  ltl: { yes: ["true", "on"], no: ["false", "plain"] },
};

/**
 * @param {string} kind
 * @param {Condition} condition
 */
function badge(kind, { holds, fault, values }) {
  const [word, tone] = fault ? ["error", "bad"] : readings[kind][holds ? "yes" : "no"];
  return h("span", { class: `badge ${tone}`, title: fault ?? values?.map((v) => `${v.name} = ${v.value}`).join("\n") }, word);
}

/**
 * @param {HTMLElement} box
 * @param {Property[]} properties
 */
export function showProperties(box, properties) {
  fill(box,
    properties.map(({ name, kind, text, conditions }) =>
      h("div", { class: "property", "data-property": name, title: `${kind}: ${text}` },
        h("b", {}, code(name)),
        kind === "ltl"
          ? h("span", { class: "atoms" }, conditions.map((c) => h("span", {}, h("code", {}, code(c.text)), badge(kind, c))))
          : [badge(kind, conditions[0]), text !== name && h("code", { class: "claim" }, code(text))])));
}
