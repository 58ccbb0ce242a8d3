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

export class Timeline {
  /** @param {Run} run */
  constructor(run) {
    this.run = run;
    this.last = run.steps.length - 1;
    /** @type {{step: number, state: State}[][]} */
    this.states = run.actors.map(() => []);
    /** @type {Message[][]} */
    this.deliveries = run.actors.map(() => []);
    /** @type {{step: number, actor: number, text: string}[]} */
    this.prints = [];
    run.steps.forEach((s, step) => {
      for (const state of s.states ?? []) this.states[state.actor].push({ step, state });
      for (const text of s.prints ?? []) this.prints.push({ step, actor: s.actor, text });
    });
    for (const message of run.messages) if (!message.lost) this.deliveries[message.to].push(message);
  }

  /**
   * @param {number} actor
   * @param {number} at
   */
  state(actor, at) {
    const states = this.states[actor];
    return states[leading(states, (s) => s.step <= at) - 1].state;
  }

  /**
   * @param {number} actor
   * @param {number} at
   */
  mailbox(actor, at) {
    const all = this.deliveries[actor];
    return all.slice(leading(all, (m) => (m.taken ?? Infinity) <= at), leading(all, (m) => m.sent <= at));
  }

  /** @param {number} actor */
  name(actor) {
    return actor < 0 ? "main" : this.run.actors[actor].name;
  }
}
