// The sequence diagram. Only the rows in sight exist as elements, so its cost does not grow with the run.
import { centre, cross, drawArrow, drawBirth } from "views/arrows.js";
import { code, fill, h, isolated, svg, tint } from "views/dom.js";
import { factHeight, layOut, titleHeight } from "views/layout.js";
import { leading } from "views/timeline.js";
/** @import {Violation} from "types.js" */
/** @import {Lanes} from "views/arrows.js" */
/** @import {Card, Layout, Row} from "views/layout.js" */
/** @import {Life, Timeline} from "views/timeline.js" */

const gutter = 2.1;
/** The room for the time axis, beside the numbers of the steps. */
const axis = 2.9;
const margin = 0.7;
const foot = 3.1;
const overscan = 12;
/** More than this can only be messages that wait in the same few tracks. */
const shownArrows = 600;

export class Sequence {
  #heads = h("div", { class: "heads" });
  #canvas = h("div", { class: "canvas", style: `--title: ${titleHeight}rem; --fact: ${factHeight}rem` });
  element = h("div", { class: "sequence", tabindex: 0, "aria-label": "sequence diagram" }, this.#heads, this.#canvas);
  /** @type {{timeline: Timeline, layout: Layout, at: number, violation: Violation | null} | undefined} */
  #shown;

  /** @param {(step: number) => void} go */
  constructor(go) {
    this.element.addEventListener("scroll", () => this.#draw());
    new ResizeObserver(() => this.#follow()).observe(this.element);
    this.#canvas.addEventListener("click", ({ target }) => {
      const step = target instanceof Element && target.closest("[data-step]")?.getAttribute("data-step");
      if (step) go(Number(step));
    });
  }

  /**
   * @param {Timeline} timeline
   * @param {number} at
   * @param {Violation | null} violation what is wrong at the run's end
   */
  show(timeline, at, violation) {
    const layout = this.#shown?.timeline === timeline ? this.#shown.layout : layOut(timeline);
    this.#shown = { timeline, layout, at, violation };
    this.#follow();
  }

  /** Sizes the diagram, brings the current step into sight, and draws. */
  #follow() {
    if (!this.#shown) return;
    const { timeline, layout, at } = this.#shown;
    const { actors, steps } = timeline.run;
    const box = this.element;
    const lanes = this.#lanes(actors.length);
    const width = `${lanes.left + lanes.lane * actors.length + margin}rem`;
    this.#heads.style.width = this.#canvas.style.width = width;
    this.#canvas.style.height = `${layout.bottom + foot}rem`;
    fill(this.#heads, timeline.timed && h("span", { class: "axis" }, "time"), actors.map((actor, i) => h("div", { class: tint(i), style: across(lanes, i), title: actor.name }, actor.name)));

    const row = layout.rows[at];
    const height = box.clientHeight - this.#heads.offsetHeight;
    box.scrollTop = Math.min(Math.max(box.scrollTop, (row.bottom + (at === timeline.last ? 1 + foot : 2.5)) * rem() - height), (row.top - 1.5) * rem());
    if (steps[at].actor >= 0) {
      const x = centre(lanes, steps[at].actor);
      const reach = lanes.lane / 2 + margin;
      box.scrollLeft = Math.min(Math.max(box.scrollLeft, (x + reach) * rem() - box.clientWidth), (x - reach - gutter) * rem());
    }
    this.#draw();
  }

  /**
   * @param {number} actors
   * @returns {Lanes}
   */
  #lanes(actors) {
    const left = gutter + margin + (this.#shown?.timeline.timed ? axis : 0) + Math.max(0, String(this.#shown?.timeline.last).length - 3) * 0.5;
    const room = (this.element.clientWidth - 1) / rem() - left - margin;
    const lane = Math.min(Math.max(room / Math.max(actors, 1), 7.6), 19);
    return { left: left + Math.max(0, room - lane * actors) / 2, lane, card: lane - Math.min(Math.max(lane * 0.2, 1.6), 4.5) };
  }

  #draw() {
    if (!this.#shown) return;
    const { timeline, layout, at, violation } = this.#shown;
    const { actors } = timeline.run;
    const lanes = this.#lanes(actors.length);
    const scrolled = this.element.scrollTop / rem();
    const sight = {
      top: Math.max(0, scrolled - overscan),
      bottom: scrolled + this.element.clientHeight / rem() + overscan,
    };
    const rows = layout.rows.slice(leading(layout.rows, (r) => r.bottom < sight.top), leading(layout.rows, (r) => r.top < sight.bottom));
    const arrows = layout.arrows.filter((a) => a.top < sight.bottom && a.bottom > sight.top).slice(-shownArrows);
    const lives = timeline.lives.map((life) => stretch(life, layout)).filter((l) => l.top < sight.bottom && l.bottom > sight.top);
    const width = lanes.left + lanes.lane * actors.length + margin;
    const height = sight.bottom - sight.top;
    fill(this.#canvas,
      rows.map((row) => band(timeline, row, at, violation !== null && violation.loop < 0 && row.step === timeline.last)),
      violation && violation.loop >= 0 && lasso(layout, violation.loop),
      lives.map(({ life, top, bottom }) => h("div", {
        class: `lifeline ${tint(life.actor)}`,
        style: `left: ${centre(lanes, life.actor)}rem; top: ${Math.max(top, sight.top)}rem; height: ${Math.min(bottom, sight.bottom) - Math.max(top, sight.top)}rem`,
      })),
      svg("svg", { viewBox: `0 0 ${width} ${height}`, style: `top: ${sight.top}rem; width: ${width}rem; height: ${height}rem` },
        arrows.map((arrow) => drawArrow(arrow, lanes, at, sight)),
        rows.flatMap(({ cards }) => cards.map((card) =>
          card.kind === "made" && drawBirth(lanes, cards[0].actor, card.actor, card.top + titleHeight / 2 - sight.top))),
        lives.map(({ life, bottom }) => (life.end === "gone" || life.end === "crash") &&
          svg("g", { class: `arrow end ${life.end} ${tint(life.actor)}` }, cross(centre(lanes, life.actor), bottom - sight.top)))),
      actors.map((_, i) => waiting(timeline.mailbox(i, timeline.last).length, `${across(lanes, i)}; top: ${layout.bottom + 0.35}rem`)),
      rows.flatMap((row) => row.cards.map((card) => drawCard(row, card, lanes, at))));
  }
}

function rem() {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/**
 * @param {Lanes} lanes
 * @param {number} actor
 */
function across(lanes, actor) {
  return `left: ${centre(lanes, actor) - lanes.card / 2}rem; width: ${lanes.card}rem`;
}

/**
 * The heights between which a lifeline is drawn. A restart leaves a gap in it.
 * @param {Life} life
 * @param {Layout} layout
 */
function stretch(life, { rows }) {
  const top = life.from === 0 ? 0 : rows[life.from].cards.find((card) => card.actor === life.actor)?.top ?? 0;
  if (life.to === undefined) return { life, top, bottom: Infinity };
  return { life, top, bottom: life.end === "restart" ? rows[life.to].top - 0.6 : rows[life.to].bottom + 0.65 };
}

/**
 * @param {Timeline} timeline
 * @param {Row} row
 * @param {number} at
 * @param {boolean} wrong
 */
function band({ run, timed }, row, at, wrong) {
  const { action, time = 0, elapsed = 0 } = run.steps[row.step];
  const passes = action === "time";
  const reached = passes ? time + elapsed : time;
  const before = run.steps[row.step - 1];
  const news = !before || passes || (before.action !== "time" && (before.time ?? 0) !== time);
  return h("div", {
    class: `band${row.step === at ? " now" : ""}${wrong ? " wrong" : ""}${passes ? " passes" : ""}`,
    style: `top: ${row.top - 0.25}rem; height: ${row.bottom - row.top + 0.5}rem`,
    "data-step": row.step,
  }, h("span", {}, String(row.step)), timed && h("time", { class: news && "news" }, String(reached)), passes && h("i", {}, `+${elapsed}`));
}

/**
 * Labels the end of the arrows that no step takes.
 * @param {number} messages
 * @param {string} style
 */
function waiting(messages, style) {
  return messages > 0 && h("div", { class: "queue", style }, h("span", {}, `${messages} waiting`));
}

/**
 * Shades the steps that repeat for ever.
 * @param {Layout} layout
 * @param {number} stem how many steps come first
 */
function lasso(layout, stem) {
  const top = layout.rows[stem].bottom + 0.25;
  const label = stem + 1 < layout.rows.length ? `↺ back to step ${stem + 1}, for ever` : "↺ stays like this for ever";
  return h("div", { class: "lasso", style: `top: ${top}rem; height: ${layout.bottom + foot - 0.2 - top}rem` }, h("span", {}, label));
}

/**
 * @param {Row} row
 * @param {Card} card
 * @param {Lanes} lanes
 * @param {number} at
 */
function drawCard(row, card, lanes, at) {
  const { title } = card;
  const when = row.step > at ? " future" : row.step === at ? " now" : "";
  return h("div", {
    class: `card ${tint(card.actor)} ${card.kind}${when}`,
    style: `${across(lanes, card.actor)}; top: ${card.top}rem; height: ${card.height}rem`,
    title: [title, ...card.facts.map((fact) => fact.text)].join("\n"),
    "data-step": row.step,
  },
  h("b", {}, code(title)),
  card.facts.map((fact) => h("div", { class: fact.kind }, fact.kind === "print" ? isolated(fact.text) : code(fact.text))),
  card.hidden > 0 && h("div", { class: "more" }, `${card.hidden} more`));
}
