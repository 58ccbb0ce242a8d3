// What a step did, in the short lines of a diagram's card and as a sentence.
import { code, h, isolated, tint } from "views/dom.js";
/** @import {Message, Step} from "types.js" */
/** @import {Child} from "views/dom.js" */
/** @import {Timeline} from "views/timeline.js" */

/**
 * @typedef {object} Fact
 * @property {"reply" | "choice" | "change" | "print" | "send" | "lost" | "holding"} kind
 * @property {string} text
 * @property {number} [message] one that leaves here, or for a reply lands here
 */

/**
 * Lists what one actor did in a step. The start has several, and so has a step that makes actors.
 * @param {Timeline} timeline
 * @param {Step} step
 * @param {number} actor
 * @returns {Fact[]}
 */
export function facts({ run }, step, actor) {
  /** @type {Fact[]} */
  const list = [];
  const own = actor === step.actor;
  if (own) for (const message of step.replies ?? []) list.push({ kind: "reply", text: run.messages[message].call, message });
  if (own) for (const text of step.choices ?? []) list.push({ kind: "choice", text });
  for (const change of step.changes ?? []) {
    if (change.actor === actor) list.push({ kind: "change", text: `${change.name} = ${run.values[change.new]}` });
  }
  if (own) for (const text of step.prints ?? []) list.push({ kind: "print", text });
  for (const message of step.sends ?? []) {
    const m = run.messages[message];
    if (m.from === actor) list.push({ kind: undelivered(m) ? "lost" : "send", text: m.call + due(m, step.time ?? 0), message });
  }
  if (own) for (const text of step.holding ?? []) list.push({ kind: "holding", text });
  return list;
}

/**
 * Whether a message never got into a mailbox.
 * @param {Message} message
 */
export function undelivered({ fate }) {
  return fate === "full" || fate === "vanished";
}

/**
 * The arrival of a message, unless that is at a time that goes without saying, and its deadline.
 * @param {Message} message
 * @param {number} [obvious]
 */
export function due({ times }, obvious) {
  if (!times) return "";
  return (times.arrival === obvious ? "" : ` @${times.arrival}`) + (times.deadline === undefined ? "" : ` ≤${times.deadline}`);
}

/**
 * All the times of a message, in words.
 * @param {Message} message
 */
export function schedule({ times }) {
  if (!times) return "";
  return ` (sent at ${times.sent}, arrival ${times.arrival}${times.deadline === undefined ? "" : `, deadline ${times.deadline}`})`;
}

/**
 * The heading of a step's card.
 * @param {Timeline} timeline
 * @param {Step} step
 */
export function heading({ run }, step) {
  const call = run.messages[step.message]?.call ?? step.call ?? "";
  switch (step.action) {
    case "timeout": return "timeout";
    case "crash": return "crashes";
    case "restart": return "↻ restarts";
    case "lose": return `lost: ${call}`;
    case "duplicate": return `2× ${call}`;
    default: return step.resumed ? `… ${call}` : call;
  }
}

const toldFacts = 8;

/**
 * @param {Timeline} timeline
 * @param {number} at
 * @param {string} prints the language's verb
 * @returns {Child[]}
 */
export function narrate(timeline, at, prints) {
  const step = timeline.run.steps[at];
  const { messages } = timeline.run;
  const time = step.time ?? 0;
  if (at === 0) return ["The initial state. ", step.choices && `The constructors chose ${step.choices.join(", ")}. `];
  if (step.action === "time") return [`Time passes, from ${time} to ${time + (step.elapsed ?? 0)}.`];

  /** @type {(actor: number) => HTMLElement} */
  const who = (actor) => h("b", { class: `who ${tint(actor)}` }, timeline.name(actor));
  /** @type {(text: string) => HTMLElement} */
  const quoted = (text) => h("code", {}, code(text));
  /** @type {(fact: Fact) => Child[]} */
  const deed = ({ kind, text, message }) => {
    const m = messages[message ?? -1];
    switch (kind) {
      case "holding": return [`, ${text}`];
      case "print": return [`, ${prints} `, h("code", {}, isolated(text))];
      case "reply": return [", gets ", quoted(text), " from ", who(m.from), m.answers !== undefined && ` for the request of step ${messages[m.answers].sent}`];
      case "choice": return [", chooses ", quoted(text)];
      case "change": return [", sets ", quoted(text)];
      default: return [m.request ? ", sends the request " : ", sends ", quoted(text), " to ", who(m.to),
        m.fate === "full" && ", whose mailbox is full", m.fate === "vanished" && ", which is no longer there"];
    }
  };
  const taken = messages[step.message];
  const verbs = { timeout: " times out", crash: " crashes", restart: " restarts", lose: " loses ", duplicate: " takes a duplicate of " };
  const all = facts(timeline, step, step.actor);
  return [
    timeline.timed && `At time ${time}, `, who(step.actor),
    step.action ? verbs[step.action] : step.resumed ? " goes on" : " takes ",
    ...(step.call ? [" with ", quoted(step.call)] : []),
    ...(taken ? [quoted(taken.call), " from ", who(taken.from), schedule(taken)] : []),
    ...(step.made ?? []).slice(0, toldFacts).flatMap((actor) => [", makes ", who(actor)]),
    ...all.slice(0, toldFacts).flatMap(deed),
    step.gone?.includes(step.actor) && ", and ends",
    all.length > toldFacts ? ", and more." : ".",
  ];
}
