// The explorer: the user is the scheduler. This file ties the session to the views.
import { errorSheet } from "explorer/diagnostics.js";
import { NearbyGraph } from "explorer/nearby.js";
import { notices } from "explorer/notices.js";
import { offerButtons, startCard, startOffer, timeCard, timeOffer } from "explorer/offers.js";
import { showProperties } from "explorer/properties.js";
import { Session } from "explorer/session.js";
import { button, fill, h, panel } from "views/dom.js";
import { icon } from "views/icons.js";
import { Stage } from "views/stage.js";
import { Timeline } from "views/timeline.js";
/** @import {Scene, Violation} from "types.js" */

const session = new Session(render);
const nearby = new NearbyGraph((path) => session.walk(path));
const properties = h("div", {});
const errors = h("section", { id: "errors", role: "alert", hidden: true });
const random = button({ id: "random", title: "Random step (R)" }, () => session.random(), icon("dice"), "Random step");
const nearestLabel = h("span", {}, "Nearest violation");
const nearest = button({ id: "nearest", title: "Take me to the nearest violation (V)" }, () => session.nearest(), icon("target"), nearestLabel);
const copy = button({ id: "copy", class: "plain", title: "Copy a link to this run (C)", "aria-label": "Copy a link" }, copyLink, icon("link"));

/** @type {number | undefined} the newest of a burst of slider moves; the others are skipped */
let sliding;

const stage = new Stage({
  go: (target) => session.go(target),
  slide(step) {
    sliding = step;
    session.go((at) => (sliding === step ? step : at));
  },
  edits: true,
  tools: [random, nearest, copy],
  commands: [
    { keys: [..."123456789"], label: "1…9", help: "Step that actor; then, if it has choices, pick one", run: (key) => session.press(Number(key)) },
    { keys: ["0"], label: "0", help: "Pick another initial state, if there is one", run: () => session.press(0) },
    { keys: ["w"], label: "W", help: "Let time pass, in a timed model", run: () => session.press(timeOffer + 1) },
    { keys: ["r"], label: "R", help: "Random step", run: () => session.random() },
    { keys: ["v"], label: "V", help: "Take me to the nearest violation", run: () => session.nearest() },
    { keys: ["escape"], label: "Esc", help: "Give up a choice or a search", run: () => session.cancel() },
    { keys: ["c"], label: "C", help: "Copy a link to this run", run: copyLink },
  ],
  underActors: panel("properties", "Properties", properties),
  underSource: panel("nearby", "Nearby states", nearby.element),
});
stage.notices.before(errors);

async function copyLink() {
  try {
    await navigator.clipboard.writeText(location.href);
    fill(copy, icon("link"), "Copied");
    setTimeout(() => fill(copy, icon("link")), 1500);
  } catch {
    prompt("The link to this run:", location.href);
  }
}

function render() {
  const { answer, finding } = session;
  const scene = answer?.scene;
  const broken = answer !== undefined && !scene;
  document.body.classList.toggle("broken", broken);
  errors.hidden = !broken;
  fill(errors, broken && errorSheet(answer.diagnostics ?? []));
  if (answer) {
    document.title = `${answer.name} · acton explore`;
    stage.name(answer.name);
  }
  fill(nearestLabel, session.search ? "Stop searching" : "Nearest violation");
  nearest.classList.toggle("searching", session.search !== undefined);
  nearest.disabled = !scene;
  random.disabled = !scene?.offers?.some((offer) => offer.actor !== startOffer && offer.ways.length > 0);

  // The server judges states. That a run repeats is known only to the search that found it.
  const lasso = finding?.ahead && finding.violation && finding.violation.loop >= 0 ? finding.violation : null;
  const atEnd = scene !== undefined && scene.at === scene.run.steps.length - 1;
  fill(stage.notices, notices(session, (atEnd ? lasso : null) ?? scene?.violation ?? null));
  if (scene) showScene(scene, lasso ?? (atEnd ? scene.violation : null));
}

/**
 * @param {Scene} scene
 * @param {Violation | null} violation what is wrong at the run's end
 */
function showScene(scene, violation) {
  const focused = document.activeElement?.closest(".actor")?.getAttribute("data-actor");
  const offers = new Map(scene.offers?.map((offer) => [offer.actor, offer]));
  showProperties(properties, scene.properties ?? []);
  stage.show(scene.model, new Timeline(scene.run, scene.model.time !== undefined), scene.at, violation, (actor) => {
    const offer = offers.get(actor);
    if (!offer) return null;
    const buttons = offerButtons(offer, scene.model.source, session.choosing === actor, (way) => session.take(actor, way));
    if (actor === startOffer) return startCard(buttons, scene.schedule[0]);
    return actor === timeOffer ? timeCard(buttons) : buttons;
  });
  nearby.show(scene.nearby);
  document.body.classList.toggle("choosing", session.choosing !== undefined);
  document.querySelector(".ways.choosing")?.scrollIntoView({ block: "nearest" });
  // The cards are new, so hand the focus on to the same actor's button, or else to the first.
  if (focused) {
    const next = document.querySelector(`[data-actor="${CSS.escape(focused)}"] .way`) ?? document.querySelector(".way");
    if (next instanceof HTMLElement) next.focus({ preventScroll: true });
  }
}

session.start();
