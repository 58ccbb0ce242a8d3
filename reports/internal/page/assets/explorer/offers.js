// The buttons that make a step: one for an actor that can go only one way, else one for each way, and one for each fault.
import { button, code, count, h } from "views/dom.js";
/** @import {Offer, Way} from "types.js" */
/** @import {Child} from "views/dom.js" */

/** The values of an offer's actor that are no actor. */
export const startOffer = -1;
export const timeOffer = -2;

/**
 * @param {Offer} offer
 * @param {string} source the model's text
 * @param {boolean} choosing whether the digit keys now pick among this offer's ways
 * @param {(way: Way) => void} take
 */
export function offerButtons(offer, source, choosing, take) {
  const { actor, ways, faults = [] } = offer;
  const key = actor < 9 && h("kbd", {}, actor === timeOffer ? "W" : String(actor + 1));
  /** @type {(way: Way) => Record<string, string>} */
  const about = (way) => ({ class: "way", "data-move": way.move, title: way.effect });
  const rest = faults.length > 0 && faultButtons(faults, take);
  if (ways.length <= 1) {
    const verbs = { time: `Let it pass ${ways[0]?.label}`, timeout: "Time out" };
    return [...ways.map((way) => button(about(way), () => take(way), way.action === "time" || way.action === "timeout" ? verbs[way.action] : "Step", key)), rest];
  }
  const question = source.split("\n")[(offer.line ?? 0) - 1]?.trim();
  const several = ways.some((way) => way.move.split(":")[0] !== ways[0].move.split(":")[0]);
  /** @type {(way: Way) => string} */
  const caption = (way) => [several && way.label, [...way.choices ?? [], ...(way.partial ? ["…"] : [])].join(", ")].filter(Boolean).join(" ? ");
  return [h("div", { class: `ways${choosing ? " choosing" : ""}` },
    question && h("code", { title: `line ${offer.line}: ${question}` }, code(question)),
    h("span", {}, actor === startOffer ? "Start with" : "Step with", !choosing && key),
    ways.map((way, i) => button(about(way), () => take(way),
      h("code", {}, code(caption(way))), choosing && i < 9 && h("kbd", {}, String(i + 1)))),
    offer.omitted !== undefined && h("span", {}, `and ${count(offer.omitted, "other")}, too many to list`)), rest];
}

/**
 * A row for each message that can be dropped or duplicated, and then the faults of the actor itself.
 * @param {Way[]} faults
 * @param {(way: Way) => void} take
 */
function faultButtons(faults, take) {
  /** @type {Record<string, string>} */
  const verbs = { lose: "Drop", duplicate: "Duplicate", crash: "Crash", restart: "Restart" };
  /** @type {Map<string, Way[]>} */
  const rows = new Map();
  for (const way of faults) {
    const label = way.action === "lose" || way.action === "duplicate" ? way.label ?? "" : "";
    rows.set(label, [...rows.get(label) ?? [], way]);
  }
  return h("div", { class: "faults" }, [...rows].map(([label, ways]) => h("div", {},
    label && h("code", { title: label }, code(label)),
    ways.map((way) => button({ class: "fault", "data-move": way.move, title: way.effect }, () => take(way), verbs[way.action ?? ""])))));
}

/**
 * The card that lets time pass.
 * @param {Child[]} ways its button
 */
export function timeCard(ways) {
  return h("article", { id: "time", class: "actor tint-none" }, h("header", {}, h("h3", {}, "Time"), ways));
}

/**
 * The card from which one of several initial states is picked.
 * @param {Child[]} ways its buttons
 * @param {string} current the move that gave the state shown
 */
export function startCard(ways, current) {
  const card = h("article", { id: "starts", class: "actor tint-none" }, h("header", {}, h("h3", {}, "Initial state"), ways));
  for (const way of card.querySelectorAll("button")) way.setAttribute("aria-pressed", String(way.dataset.move === current));
  return card;
}
