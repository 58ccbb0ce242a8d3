// The explorer's state, and all that changes it. Actions wait their turn, so quick keys act in order.
import { readAddress, writeAddress } from "explorer/address.js";
import { fetchNearest, fetchScene, fetchVersion } from "explorer/api.js";
import { startOffer } from "explorer/offers.js";
/** @import {Answer, Finding, Scene, Way} from "types.js" */
/** @import {Position} from "explorer/api.js" */

const pollMilliseconds = 500;

/**
 * @template T
 * @param {T[]} items
 */
function anyOf(items) {
  return items[Math.floor(Math.random() * items.length)];
}

export class Session {
  /** @type {Answer | undefined} the server's last word */
  answer;
  /** @type {Finding | undefined} what the last search said, until the run changes */
  finding;
  /** @type {number | undefined} the actor whose ways the digit keys pick among */
  choosing;
  /** @type {AbortController | undefined} set while a search is under way */
  search;
  /** Why the last action failed. */
  trouble = "";
  offline = false;
  /** Actions that have not ended. */
  pending = 0;

  /** What was last asked for. It outlives a misfit or a compile error, which the next save may mend. */
  #position = readAddress();
  /** The last version that a poll acted on, so that one that cannot be shown is tried once. */
  #version = "";
  #queue = Promise.resolve();
  #changed;

  /** @param {() => void} changed */
  constructor(changed) {
    this.#changed = changed;
  }

  start() {
    addEventListener("hashchange", () => {
      const position = readAddress();
      this.#enqueue(() => this.#visit(position));
    });
    this.#enqueue(() => this.#visit(this.#position));
    setTimeout(() => this.#poll(), pollMilliseconds);
  }

  /** @param {(at: number) => number} target */
  go(target) {
    this.#act(async ({ schedule, at, run }) => {
      const step = Math.min(Math.max(target(at), 0), run.steps.length - 1);
      if (step !== at) await this.#visit({ schedule, at: step });
    });
  }

  /**
   * Takes a way that the page shows. A second click on an old button finds it gone, and does nothing.
   * @param {number} actor
   * @param {Way} way
   */
  take(actor, way) {
    this.#act(async (scene) => {
      if (scene.offers?.some((o) => [...o.ways, ...o.faults ?? []].some((w) => w.move === way.move))) await this.#take(scene, actor, way);
    });
  }

  /** @param {number} digit one more than an offer's actor; or, while choosing, a way's */
  press(digit) {
    this.#act(async (scene) => {
      const offer = scene.offers?.find((o) => o.actor === (this.choosing ?? digit - 1));
      if (!offer) return;
      if (this.choosing === undefined && offer.ways.length > 1) {
        this.choosing = offer.actor;
        return;
      }
      const way = offer.ways[this.choosing === undefined ? 0 : digit - 1];
      if (way) await this.#take(scene, offer.actor, way);
    });
  }

  /** Gives up a search, or a choice that is half made. */
  cancel() {
    this.search?.abort();
    this.#act(async ({ schedule, at }) => {
      if (this.choosing !== undefined) await this.#visit({ schedule, at });
    });
  }

  /** Takes a random step that is no fault. */
  random() {
    this.#act(async (scene) => {
      const actor = anyOf((scene.offers ?? []).filter((o) => o.actor !== startOffer && o.ways.length > 0))?.actor;
      do {
        const offer = this.answer?.scene?.offers?.find((o) => o.actor === actor);
        if (!offer) return;
        await this.#take(scene, actor, anyOf(offer.ways));
      } while (this.choosing === actor);
    });
  }

  /** @param {string[]} path moves from the state that the page shows */
  walk(path) {
    const shown = this.answer?.scene;
    this.#act(async (scene) => {
      if (scene === shown) await this.#extend(scene, path);
    });
  }

  /** Searches, and goes to what lies ahead. A second call ends the search. */
  nearest() {
    if (this.search) return this.search.abort();
    this.#act(async ({ schedule, at }) => {
      const search = (this.search = new AbortController());
      this.#changed();
      try {
        const finding = await fetchNearest({ schedule, at }, search.signal);
        if (finding.ahead) await this.#follow(finding);
        else this.finding = finding;
      } catch (error) {
        if (!search.signal.aborted) throw error;
      } finally {
        this.search = undefined;
      }
    });
  }

  /** @param {Finding} finding a violation on another run than this one */
  show(finding) {
    this.#act(() => this.#follow(finding));
  }

  /** @param {Finding} finding */
  async #follow(finding) {
    const schedule = finding.schedule ?? [];
    // The browser's Back button then returns to the run that this one replaces.
    history.pushState(null, "", location.href);
    await this.#visit({ schedule, at: schedule.length });
    this.finding = { ...finding, ahead: true };
  }

  /**
   * @param {Scene} scene
   * @param {number} actor
   * @param {Way} way
   */
  async #take(scene, actor, way) {
    if (way.partial) {
      await this.#visit({ schedule: scene.schedule, at: scene.at, narrow: way.move });
      this.choosing = actor;
    } else if (actor === startOffer) {
      await this.#visit({ schedule: [way.move], at: 0 });
    } else {
      await this.#extend(scene, [way.move]);
    }
  }

  /**
   * Takes moves from the current step. The steps to redo stay if these moves are the same ones.
   * @param {Scene} scene
   * @param {string[]} moves
   */
  #extend({ schedule, at, run }, moves) {
    const kept = schedule.length - (run.steps.length - 1 - at);
    const same = moves.every((move, i) => schedule[kept + i] === move);
    return this.#visit({ schedule: same ? schedule : [...schedule.slice(0, kept), ...moves], at: at + moves.length });
  }

  /** @param {Position} position */
  async #visit(position) {
    const answer = await fetchScene(position);
    const sameRun = answer.version === this.answer?.version && String(position.schedule) === String(this.answer.scene?.schedule);
    if (!sameRun || !this.finding?.ahead) this.finding = undefined;
    this.answer = answer;
    this.choosing = undefined;
    this.#position = { schedule: position.schedule, at: position.at };
    if (answer.scene && !answer.scene.misfit) {
      this.#position = { schedule: answer.scene.schedule, at: answer.scene.at };
      writeAddress(this.#position, answer.scene.run.steps.length - 1);
    }
  }

  /** @param {(scene: Scene) => Promise<void>} action runs only if the model compiles */
  #act(action) {
    this.#enqueue(async () => {
      if (this.answer?.scene) await action(this.answer.scene);
    });
  }

  /** @param {() => Promise<void>} action */
  #enqueue(action) {
    this.pending++;
    document.body.ariaBusy = "true";
    this.#queue = this.#queue.then(async () => {
      this.trouble = "";
      try {
        await action();
      } catch (error) {
        this.trouble = error instanceof Error ? error.message : String(error);
      }
      this.pending--;
      this.#changed();
      document.body.ariaBusy = String(this.pending > 0);
    });
  }

  async #poll() {
    const version = await fetchVersion().catch(() => undefined);
    const wasOffline = this.offline;
    this.offline = version === undefined;
    if (version !== undefined && (wasOffline || version !== this.#version) && this.pending === 0) {
      this.#version = version;
      if (wasOffline || version !== this.answer?.version) this.#enqueue(() => this.#visit(this.#position));
    }
    if (this.offline !== wasOffline) this.#changed();
    setTimeout(() => this.#poll(), pollMilliseconds);
  }
}
