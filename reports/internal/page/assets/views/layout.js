// Places the cards and arrows of a sequence diagram, in rem. It touches no DOM, so a
// long run is laid out once and only the part in sight is drawn.
import { facts, heading, undelivered } from "views/facts.js";
/** @import {Fact} from "views/facts.js" */
/** @import {Message, Step} from "types.js" */
/** @import {Timeline} from "views/timeline.js" */

export const titleHeight = 1.5;
export const factHeight = 1.2;
const padding = 0.2;
const gap = 0.5;
const shownFacts = 8;
const maxTracks = 5;
/** The room below a row in which a lifeline ends. */
const endHeight = 0.8;

/**
 * @typedef {{actor: number, title: string, kind: string, top: number, height: number, facts: Fact[], hidden: number}} Card
 * @typedef {{step: number, top: number, bottom: number, cards: Card[]}} Row
 * An arrow leaves its sender level, runs down a channel beside its receiver while the
 * message waits, and turns in at the step `end`. Channel n lies to the left of actor n.
 * A duplicate has an arrow of its own.
 * @typedef {{message: Message, copy: boolean, end: number, top: number, bottom: number, channel: number, offset: number}} Arrow
 * @typedef {{rows: Row[], arrows: Arrow[], bottom: number}} Layout
 * The heights at which messages leave and land, by their index.
 * @typedef {{departures: number[], landings: number[]}} Ends
 */

/**
 * @param {Timeline} timeline
 * @returns {Layout}
 */
export function layOut(timeline) {
  const { actors, steps, messages } = timeline.run;
  /** @type {Ends} */
  const ends = { departures: [], landings: [] };
  let y = 0.7;
  const rows = steps.map((s, step) => {
    const top = y;
    const cards = step === 0
      ? actors.map((_, actor) => card(timeline, s, actor, "start", "resumed", top, ends)).filter((c) => c.facts.length > 0)
      : cardsOf(timeline, s, top, ends);
    const bottom = Math.max(top + titleHeight, ...cards.map((c) => c.top + c.height));
    y = bottom + gap + (s.gone || s.action === "crash" ? endHeight : 0);
    return { step, top, bottom, cards };
  });
  const bottom = y + 0.5;
  const arrows = messages.flatMap((message, i) => {
    const top = ends.departures[i] ?? rows[message.sent].top;
    const rightward = message.from === message.to ? message.to * 2 < actors.length - 1 : message.from < message.to;
    /** @type {(end: number, copy: boolean, bottom: number) => Arrow} */
    const arrow = (end, copy, bottom) => ({ message, copy, end, top, bottom, channel: message.to + (rightward ? 0 : 1), offset: 0 });
    const copies = (message.copies ?? []).map((step) => arrow(step, true, rows[step].top + titleHeight / 2));
    if (message.fate === "waiting") return [...copies, arrow(Infinity, false, bottom)];
    // A message that is sent and settled in one step goes straight across.
    const landing = message.left === message.sent ? top : ends.landings[i] ?? rows[message.left].top + titleHeight / 2;
    return [...copies, arrow(message.left, false, landing)];
  });
  spread(arrows, actors.length + 1);
  return { rows, arrows, bottom };
}

/**
 * The cards of a step: its actor's, and a little lower one for each actor that it makes.
 * @param {Timeline} timeline
 * @param {Step} step
 * @param {number} top
 * @param {Ends} ends
 */
function cardsOf(timeline, step, top, ends) {
  if (step.actor < 0) return [];
  const cards = [card(timeline, step, step.actor, heading(timeline, step), step.action ?? (step.resumed ? "resumed" : ""), top, ends)];
  for (const actor of step.made ?? []) {
    const above = cards[cards.length - 1];
    cards.push(card(timeline, step, actor, `new ${timeline.run.actors[actor].class}`, "made", above.top + above.height + padding, ends));
  }
  return cards;
}

/**
 * Sizes a card, and notes the height at which each of its messages leaves or lands.
 * @param {Timeline} timeline
 * @param {Step} step
 * @param {number} actor
 * @param {string} title
 * @param {string} kind
 * @param {number} top
 * @param {Ends} ends
 * @returns {Card}
 */
function card(timeline, step, actor, title, kind, top, ends) {
  const all = facts(timeline, step, actor);
  const shown = all.length > shownFacts ? shownFacts - 1 : all.length;
  all.forEach((fact, i) => {
    if (fact.message === undefined) return;
    (fact.kind === "reply" ? ends.landings : ends.departures)[fact.message] = top + titleHeight + (Math.min(i, shown) + 0.5) * factHeight;
  });
  const lines = Math.min(all.length, shownFacts);
  const height = titleHeight + lines * factHeight + (lines > 0 ? padding : 0);
  return { actor, title, kind, top, height, facts: all.slice(0, shown), hidden: all.length - shown };
}

/**
 * Gives arrows that share a channel at one time different tracks, as offsets between -1/2 and 1/2.
 * @param {Arrow[]} arrows
 * @param {number} channels
 */
function spread(arrows, channels) {
  /** @type {number[][]} where each track is free again */
  const tracks = Array.from({ length: channels }, () => []);
  const sorted = arrows.filter((a) => !undelivered(a.message)).sort((a, b) => a.top - b.top);
  for (const arrow of sorted) {
    const ends = tracks[arrow.channel];
    let track = ends.findIndex((end) => end < arrow.top);
    if (track < 0) track = ends.length < maxTracks ? ends.length : ends.indexOf(Math.min(...ends));
    ends[track] = Math.max(ends[track] ?? 0, arrow.bottom);
    arrow.offset = track;
  }
  for (const arrow of sorted) arrow.offset = (arrow.offset + 1) / (tracks[arrow.channel].length + 1) - 0.5;
}
