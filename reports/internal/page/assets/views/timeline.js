// Answers "what was true after step n" without replaying the run.
/** @import {Run, State, Message} from "types.js" */

/**
 * Counts the items at the front of a sorted list for which a test holds.
 * @template T
 * @param {T[]} items
 * @param {(item: T) => boolean} test
 */
export function leading(items, test) {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (test(items[middle])) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * A stretch of an actor's lifeline, between the steps that begin and end it.
 * @typedef {{actor: number, from: number, to?: number, end?: "gone" | "crash" | "restart"}} Life
 */

export class Timeline {
  /**
   * @param {Run} run
   * @param {boolean} timed
   */
  constructor(run, timed) {
    this.run = run;
    this.timed = timed;
    this.last = run.steps.length - 1;
    /** @type {{step: number, state: State}[][]} */
    this.states = run.actors.map(() => []);
    /** @type {Message[][]} */
    this.deliveries = run.actors.map(() => []);
    /** @type {{step: number, actor: number, text: string, unended: boolean}[]} */
    this.prints = [];
    run.steps.forEach((s, step) => {
      for (const state of s.states ?? []) this.states[state.actor].push({ step, state });
      s.prints?.forEach((text, i, all) => this.prints.push({ step, actor: s.actor, text, unended: Boolean(s.unended) && i === all.length - 1 }));
    });
    for (const message of run.messages) this.deliveries[message.to].push(message);
    this.lives = lives(run);
  }

  /**
   * @param {number} actor
   * @param {number} at
   * @returns {State}
   */
  state(actor, at) {
    const states = this.states[actor];
    return states[leading(states, (s) => s.step <= at) - 1]?.state ?? { actor, life: "absent" };
  }

  /**
   * Lists the waiting messages by arrival, which without time is the order of sending.
   * @param {number} actor
   * @param {number} at
   */
  mailbox(actor, at) {
    return this.deliveries[actor].filter((m) => m.sent <= at && (m.fate === "waiting" || m.left > at))
      .sort((a, b) => (a.times?.arrival ?? 0) - (b.times?.arrival ?? 0));
  }

  /** @param {number} actor */
  name(actor) {
    return actor < 0 ? "main" : this.run.actors[actor].name;
  }
}

/** @param {Run} run */
function lives({ steps }) {
  /** @type {Life[]} */
  const all = [];
  /** @type {Map<number, Life>} */
  const open = new Map();
  /** @type {(actor: number, from: number) => void} */
  const begin = (actor, from) => {
    all.push({ actor, from });
    open.set(actor, all[all.length - 1]);
  };
  /** @type {(actor: number, to: number, end: Life["end"]) => void} */
  const finish = (actor, to, end) => {
    Object.assign(open.get(actor) ?? {}, { to, end });
    open.delete(actor);
  };
  for (const state of steps[0].states ?? []) if (!state.life) begin(state.actor, 0);
  steps.forEach((s, step) => {
    if (step === 0) return;
    if (s.action === "crash" || s.action === "restart") finish(s.actor, step, s.action);
    if (s.action === "restart") begin(s.actor, step);
    for (const actor of s.made ?? []) begin(actor, step);
    for (const actor of s.gone ?? []) finish(actor, step, "gone");
  });
  return all;
}
