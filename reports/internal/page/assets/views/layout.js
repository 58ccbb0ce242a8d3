// Places the cards and arrows of a sequence diagram, in rem. It touches no DOM, so a
// long run is laid out once and only the part in sight is drawn.
import { facts } from "views/facts.js";
/** @import {Fact} from "views/facts.js" */
/** @import {Message} from "types.js" */
/** @import {Timeline} from "views/timeline.js" */

export const titleHeight = 1.5;
export const factHeight = 1.2;
const padding = 0.2;
const gap = 0.5;
const shownFacts = 8;
const maxTracks = 5;

/**
 * @typedef {{actor: number, height: number, facts: Fact[], hidden: number}} Card
 * @typedef {{step: number, top: number, bottom: number, cards: Card[]}} Row
 * An arrow leaves its sender level, runs down a channel beside its receiver while the
 * message waits, and turns in. Channel n lies to the left of actor n.
 * @typedef {{message: Message, top: number, bottom: number, channel: number, offset: number}} Arrow
 * @typedef {{rows: Row[], arrows: Arrow[], bottom: number}} Layout
 */

/**
 * @param {Timeline} timeline
 * @returns {Layout}
 */
export function layOut(timeline) {
  const { actors, steps, messages } = timeline.run;
  /** @type {number[]} */
  const departures = [];
  let y = 0.7;
  const rows = steps.map((s, step) => {
    const top = y;
    const movers = step === 0 ? actors.map((_, i) => i) : [s.actor];
    const cards = movers.map((actor) => card(actor, facts(timeline, s, actor), top, departures))
      .filter((c) => step > 0 || c.facts.length > 0);
    const bottom = top + Math.max(titleHeight, ...cards.map((c) => c.height));
    y = bottom + gap;
    return { step, top, bottom, cards };
  });
  const bottom = y + 0.5;
  const arrows = messages.map((message, i) => {
    const top = departures[i] ?? rows[0].top;
    const rightward = message.from === message.to ? message.to * 2 < actors.length - 1 : message.from < message.to;
    const end = message.taken ? rows[message.taken].top + titleHeight / 2 : bottom;
    return { message, top, bottom: message.lost ? top : end, channel: message.to + (rightward ? 0 : 1), offset: 0 };
  });
  spread(arrows, actors.length + 1);
  return { rows, arrows, bottom };
}

/**
 * Sizes a card, and notes the height at which each of its messages leaves.
 * @param {number} actor
 * @param {Fact[]} all
 * @param {number} top
 * @param {number[]} departures
 * @returns {Card}
 */
function card(actor, all, top, departures) {
  const shown = all.length > shownFacts ? shownFacts - 1 : all.length;
  all.forEach((fact, i) => {
    if (fact.message !== undefined) departures[fact.message] = top + titleHeight + (Math.min(i, shown) + 0.5) * factHeight;
  });
  const lines = Math.min(all.length, shownFacts);
  return { actor, facts: all.slice(0, shown), hidden: all.length - shown, height: titleHeight + lines * factHeight + (lines > 0 ? padding : 0) };
}

/**
 * Gives arrows that share a channel at one time different tracks, as offsets between -1/2 and 1/2.
 * @param {Arrow[]} arrows
 * @param {number} channels
 */
function spread(arrows, channels) {
  /** @type {number[][]} where each track is free again */
  const tracks = Array.from({ length: channels }, () => []);
  const sorted = arrows.filter((a) => !a.message.lost).sort((a, b) => a.top - b.top);
  for (const arrow of sorted) {
    const ends = tracks[arrow.channel];
    let track = ends.findIndex((end) => end < arrow.top);
    if (track < 0) track = ends.length < maxTracks ? ends.length : ends.indexOf(Math.min(...ends));
    ends[track] = Math.max(ends[track] ?? 0, arrow.bottom);
    arrow.offset = track;
  }
  for (const arrow of sorted) arrow.offset = (arrow.offset + 1) / (tracks[arrow.channel].length + 1) - 0.5;
}
