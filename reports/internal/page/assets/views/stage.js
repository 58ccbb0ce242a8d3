// The frame that both pages share: the bar, the step slider, and the views of one moment of a run.
import { showActors } from "views/actors.js";
import { button, fill, h, panel } from "views/dom.js";
import { narrate } from "views/facts.js";
import { icon } from "views/icons.js";
import { bindKeys } from "views/keys.js";
import { showOutput } from "views/output.js";
import { Sequence } from "views/sequence.js";
import { Source } from "views/source.js";
/** @import {Model, Violation} from "types.js" */
/** @import {Child} from "views/dom.js" */
/** @import {Command} from "views/keys.js" */
/** @import {Timeline} from "views/timeline.js" */

/**
 * @typedef {object} Parts what a page adds to the frame
 * @property {(target: (at: number) => number) => void} go moves to another step; the target may be out of range
 * @property {(step: number) => void} slide moves to a step that may be one of many in quick succession
 * @property {boolean} edits whether going back is an undo
 * @property {HTMLElement[]} tools
 * @property {Command[]} commands
 * @property {HTMLElement} [underActors]
 * @property {HTMLElement} [underSource]
 */

function toggleTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
}

export class Stage {
  notices = h("div", { id: "notices", role: "status" });
  #title = h("h1", {});
  #settings = h("span", { class: "settings" });
  #slider = h("input", { id: "slider", type: "range", min: 0, max: 0, value: 0, "aria-label": "step" });
  #position = h("output", { id: "position" });
  #story = h("p", { id: "story", "aria-live": "polite" });
  #actors = h("div", {});
  #output = h("div", { tabindex: 0, "aria-label": "output" });
  #source = new Source();
  #invitation;
  #sequence;
  #backward;
  #forward;

  /** @param {Parts} parts */
  constructor({ go, slide, edits, tools, commands, underActors, underSource }) {
    const [back, forward] = edits ? ["Undo", "Redo"] : ["Previous step", "Next step"];
    /** @type {(Command & {id: string, icon: Parameters<typeof icon>[0]})[]} */
    const moves = [
      { id: "first", icon: "first", keys: ["home"], label: "Home", help: "To the start", run: () => go(() => 0) },
      { id: "back", icon: edits ? "undo" : "back", keys: ["arrowleft", "ctrl+z"], label: "←", help: back, run: () => go((at) => at - 1) },
      { id: "forward", icon: edits ? "redo" : "forward", keys: ["arrowright", "ctrl+shift+z", "ctrl+y"], label: "→", help: forward, run: () => go((at) => at + 1) },
      { id: "last", icon: "last", keys: ["end"], label: "End", help: "To the last step", run: () => go(() => Infinity) },
    ];
    const buttons = moves.map((m) => button({ id: m.id, title: `${m.help} (${m.label})`, "aria-label": m.help }, () => m.run(""), icon(m.icon)));
    this.#invitation = h("span", { class: "empty" },
      edits ? "You are the scheduler: pick the actor that steps next." : "Move the slider, or press →, to follow the run.");
    this.#backward = buttons.slice(0, 2);
    this.#forward = buttons.slice(2);
    this.#sequence = new Sequence((step) => go(() => step));
    this.#slider.addEventListener("input", () => slide(this.#slider.valueAsNumber));

    const help = bindKeys([...commands, ...moves,
      // A presenter's remote sends these two keys.
      { keys: ["pageup", "pagedown"], label: "PgUp PgDn", help: "One step back or on", run: (key) => go((at) => at + (key === "pageup" ? -1 : 1)) },
      { keys: ["t"], label: "T", help: "Light or dark", run: toggleTheme }]);
    document.body.append(
      h("header", { id: "bar" },
        h("hgroup", {}, h("span", { class: "brand" }, "acton"), this.#title, this.#settings),
        h("nav", {}, h("span", { class: "group" }, buttons), this.#slider, this.#position), tools,
        button({ id: "theme", class: "plain", title: "Light or dark (T)", "aria-label": "Light or dark" }, toggleTheme, icon("theme")), help),
      this.#story,
      h("main", {},
        h("div", { class: "column" }, panel("actors", "Actors", this.#actors), underActors),
        h("div", { class: "column" }, panel("sequence", "Sequence", this.#sequence.element), panel("output", "Output", this.#output)),
        h("div", { class: "column" }, panel("source", "Source", this.#source.element), underSource)),
      this.notices);
  }

  /** @param {string} name */
  name(name) {
    fill(this.#title, name);
  }

  /**
   * @param {Model} model
   * @param {Timeline} timeline
   * @param {number} at
   * @param {Violation | null} violation what is wrong at the run's end
   * @param {(actor: number) => Child | Child[]} controls
   */
  show(model, timeline, at, violation, controls) {
    this.name(model.name);
    fill(this.#settings, model.flags);
    this.#settings.title = model.flags;
    this.#slider.max = String(timeline.last);
    this.#slider.value = String(at);
    fill(this.#position, "step ", h("b", {}, String(at)), ` of ${timeline.last}`);
    for (const b of this.#backward) b.disabled = at === 0;
    for (const b of this.#forward) b.disabled = at === timeline.last;
    fill(this.#story, narrate(timeline, at, model.prints), at === 0 && this.#invitation);
    showActors(this.#actors, timeline, at, controls);
    showOutput(this.#output, timeline, at);
    document.body.classList.toggle("prints", timeline.prints.length > 0);
    document.body.classList.toggle("crowded", timeline.run.actors.length > 4);
    this.#sequence.show(timeline, at, violation);
    const faulty = violation && at === timeline.last && violation.place.file === model.name;
    this.#source.show(model.source, timeline.run.steps[at], faulty ? violation.place.line : 0);
  }
}
