// A card for each actor: its variables and its mailbox after the current step.
import { code, fill, h, reveal, tint } from "views/dom.js";
import { due, schedule } from "views/facts.js";
/** @import {Child} from "views/dom.js" */
/** @import {Timeline} from "views/timeline.js" */

const shownMessages = 12;
const shownSlots = 6;

/**
 * @param {HTMLElement} box
 * @param {Timeline} timeline
 * @param {number} at
 * @param {(actor: number) => Child | Child[]} controls what to add to an actor's heading, or below zero above them all
 */
export function showActors(box, timeline, at, controls) {
  const { actors, steps } = timeline.run;
  const cards = actors.map((actor, i) => {
    const state = timeline.state(i, at);
    if (state.life === "absent") return null;
    const status = state.handling
      ? h("span", { class: "busy", title: `in the middle of ${state.handling}${state.line ? `, at line ${state.line}` : ""}` },
        "in ", h("code", {}, state.line ? `${state.handling}:${state.line}` : state.handling))
      : h("span", { class: "class" }, actor.class !== actor.name && actor.class);
    return h("article", { class: `actor ${tint(i)}${steps[at].actor === i ? " moved" : ""} ${state.life ?? ""}`, "data-actor": actor.name },
      h("header", {}, h("h3", {}, actor.name), status, controls(i)),
      state.status && h("p", { class: "status" }, state.status.join("; ")),
      actor.vars.length > 0 && variables(timeline, i, at),
      mailbox(timeline, i, at));
  });
  const none = h("p", { class: "empty" }, actors.length > 0 ? "Every actor has ended." : "This model has no actors.");
  fill(box, controls(-1), controls(-2), cards.some(Boolean) ? cards : none);
  const moved = cards[steps[at].actor];
  if (moved) reveal(box, moved);
}

/**
 * @param {Timeline} timeline
 * @param {number} actor
 * @param {number} at
 */
function variables(timeline, actor, at) {
  const { actors, values } = timeline.run;
  const held = timeline.state(actor, at).vars ?? [];
  const before = at > 0 ? (timeline.state(actor, at - 1).vars ?? held) : held;
  return h("ul", { class: "vars" }, actors[actor].vars.map((name, i) => {
    const changed = before[i] !== held[i];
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
    h("li", { class: "fill", title: "messages in the mailbox, and its size" }, `${messages.filter((m) => !m.reply).length}/${capacity}`),
    messages.slice(0, shownMessages).map((m) =>
      h("li", { class: `message ${tint(m.from)}${m.sent === at && at > 0 ? " fresh" : ""}`, title: `${m.call} from ${timeline.name(m.from)}${schedule(m)}` },
        code(m.call + due(m)), h("small", {}, timeline.name(m.from)))),
    messages.length > shownMessages && h("li", { class: "fill" }, `+${messages.length - shownMessages}`),
    h("li", { class: "slots", "aria-hidden": "true" }, Array.from({ length: free }, () => h("span", {}))));
}
