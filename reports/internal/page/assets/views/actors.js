// A card for each actor: its variables and its mailbox after the current step.
import { code, fill, h, reveal, tint } from "views/dom.js";
/** @import {Child} from "views/dom.js" */
/** @import {Timeline} from "views/timeline.js" */

const shownMessages = 12;
const shownSlots = 6;

/**
 * @param {HTMLElement} box
 * @param {Timeline} timeline
 * @param {number} at
 * @param {(actor: number) => Child} controls what to add to an actor's heading, or for -1 above them all
 */
export function showActors(box, timeline, at, controls) {
  const { actors, steps } = timeline.run;
  const cards = actors.map((actor, i) => {
    const state = timeline.state(i, at);
    const status = state.handling
      ? h("span", { class: "busy", title: `in the middle of ${state.handling}, at line ${state.line}` }, "in ", h("code", {}, `${state.handling}:${state.line}`))
      : h("span", { class: "class" }, actor.class !== actor.name && actor.class);
    return h("article", { class: `actor ${tint(i)}${steps[at].actor === i ? " moved" : ""}`, "data-actor": actor.name },
      h("header", {}, h("h3", {}, actor.name), status, controls(i)),
      actor.vars.length > 0 && variables(timeline, i, at),
      mailbox(timeline, i, at));
  });
  fill(box, controls(-1), cards.length > 0 ? cards : h("p", { class: "empty" }, "This model has no actors."));
  if (steps[at].actor >= 0) reveal(box, cards[steps[at].actor]);
}

/**
 * @param {Timeline} timeline
 * @param {number} actor
 * @param {number} at
 */
function variables(timeline, actor, at) {
  const { actors, steps, values } = timeline.run;
  const held = timeline.state(actor, at).vars ?? [];
  const before = at > 0 ? (timeline.state(actor, at - 1).vars ?? []) : held;
  return h("ul", { class: "vars" }, actors[actor].vars.map((name, i) => {
    const changed = steps[at].actor === actor && before[i] !== held[i];
    return h("li", { class: changed && "changed", "data-var": name, title: changed && `was ${values[before[i]]}` },
      h("span", {}, name), " ", h("b", {}, code(values[held[i]])));
  }));
}

/**
 * @param {Timeline} timeline
 * @param {number} actor
 * @param {number} at
 */
function mailbox(timeline, actor, at) {
  const { capacity } = timeline.run.actors[actor];
  const messages = timeline.mailbox(actor, at);
  const free = Math.max(0, Math.min(capacity, shownSlots) - messages.length);
  return h("ol", { class: "mailbox", "aria-label": "mailbox" },
    h("li", { class: "fill", title: "messages in the mailbox, and its size" }, `${messages.length}/${capacity}`),
    messages.slice(0, shownMessages).map((m) =>
      h("li", { class: `message ${tint(m.from)}${m.sent === at && at > 0 ? " fresh" : ""}`, title: `${m.call} from ${timeline.name(m.from)}` },
        code(m.call), h("small", {}, timeline.name(m.from)))),
    messages.length > shownMessages && h("li", { class: "fill" }, `+${messages.length - shownMessages}`),
    h("li", { class: "slots", "aria-hidden": "true" }, Array.from({ length: free }, () => h("span", {}))));
}
