// The buttons that make a step: one for an actor that can go only one way, else one for each way.
import { button, code, count, h } from "views/dom.js";
/** @import {Offer, Way} from "types.js" */

/**
 * @param {Offer} offer
 * @param {string} source the model's text
 * @param {boolean} choosing whether the digit keys now pick among this offer's ways
 * @param {(way: Way) => void} take
 */
export function offerButtons(offer, source, choosing, take) {
  const key = offer.actor < 9 && h("kbd", {}, String(offer.actor + 1));
  /** @type {(way: Way) => Record<string, string>} */
  const about = (way) => ({ class: "way", "data-move": way.move, title: way.effect });
  if (offer.ways.length === 1) {
    return button(about(offer.ways[0]), () => take(offer.ways[0]), "Step", key);
  }
  const question = source.split("\n")[(offer.line ?? 0) - 1]?.trim() ?? "";
  return h("div", { class: `ways${choosing ? " choosing" : ""}` },
    h("code", { title: `line ${offer.line}: ${question}` }, code(question)),
    h("span", {}, offer.actor < 0 ? "Start with" : "Step with", !choosing && key),
    offer.ways.map((way, i) => button(about(way), () => take(way),
      h("code", {}, code((way.choices ?? []).join(", ") + (way.partial ? ", …" : ""))),
      choosing && i < 9 && h("kbd", {}, String(i + 1)))),
    offer.omitted !== undefined && h("span", {}, `and ${count(offer.omitted, "other")}, too many to list`));
}

/**
 * The card from which one of several initial states is picked.
 * @param {HTMLElement} ways its buttons
 * @param {string} current the move that gave the state shown
 */
export function startCard(ways, current) {
  for (const way of ways.querySelectorAll("button")) way.setAttribute("aria-pressed", String(way.dataset.move === current));
  return h("article", { id: "starts", class: "actor tint-none" }, h("header", {}, h("h3", {}, "Initial state"), ways));
}
