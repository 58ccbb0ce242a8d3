// What a step did, in the short lines of a diagram's card and as a sentence.
import { code, h, isolated, tint } from "views/dom.js";
/** @import {Step} from "types.js" */
/** @import {Timeline} from "views/timeline.js" */

/** @typedef {{kind: "choice" | "change" | "print" | "send" | "lost", text: string, message?: number}} Fact */

/**
 * Lists what one actor did in a step. Only the start has more than one actor.
 * @param {Timeline} timeline
 * @param {Step} step
 * @param {number} actor
 * @returns {Fact[]}
 */
export function facts({ run }, step, actor) {
  /** @type {Fact[]} */
  const list = [];
  if (actor === step.actor) for (const text of step.choices ?? []) list.push({ kind: "choice", text });
  for (const change of step.changes ?? []) {
    if (change.actor === actor) list.push({ kind: "change", text: `${change.name} = ${run.values[change.new]}` });
  }
  if (actor === step.actor) for (const text of step.prints ?? []) list.push({ kind: "print", text });
  for (const message of step.sends ?? []) {
    const { from, call, lost } = run.messages[message];
    if (from === actor) list.push({ kind: lost ? "lost" : "send", text: call, message });
  }
  return list;
}

const toldFacts = 8;

/**
 * @param {Timeline} timeline
 * @param {number} at
 * @param {string} prints the language's verb
 */
export function narrate(timeline, at, prints) {
  const step = timeline.run.steps[at];
  const { messages } = timeline.run;
  if (at === 0) {
    return ["The initial state. ", step.choices && `The constructors chose ${step.choices.join(", ")}. `];
  }
  /** @type {(actor: number) => HTMLElement} */
  const who = (actor) => h("b", { class: `who ${tint(actor)}` }, timeline.name(actor));
  const message = messages[step.message];
  const verbs = { choice: "chooses", change: "sets", print: prints, send: "sends", lost: "sends" };
  const all = facts(timeline, step, step.actor);
  const deeds = all.slice(0, toldFacts).flatMap((fact) => [
    `, ${verbs[fact.kind]} `,
    h("code", {}, fact.kind === "print" ? isolated(fact.text) : code(fact.text)),
    ...(fact.message === undefined ? [] : [" to ", who(messages[fact.message].to)]),
    fact.kind === "lost" && ", whose mailbox is full",
  ]);
  return [
    who(step.actor), step.resumed ? " goes on with " : " takes ", h("code", {}, code(message.call)),
    ...(step.resumed ? [] : [" from ", who(message.from)]), ...deeds,
    all.length > toldFacts ? ", and more." : ".",
  ];
}
