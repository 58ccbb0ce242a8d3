// The report: one finished run, which the reader can step through.
import { button, fill } from "views/dom.js";
import { icon } from "views/icons.js";
import { violationNotice } from "views/notice.js";
import { Stage } from "views/stage.js";
import { Timeline } from "views/timeline.js";
/** @import {Report} from "types.js" */

const stepMilliseconds = 900;

/** @type {Report} */
const { model, run, violation } = JSON.parse(document.getElementById("report")?.textContent ?? "");
const timeline = new Timeline(run, model.time !== undefined);
const cycle = violation && violation.loop >= 0 && violation.loop < timeline.last ? violation.loop + 1 : 0;
const playButton = button({ id: "play", title: "Play (P)" }, togglePlay);
let at = timeline.last;
let timer = 0;

const stage = new Stage({
  go: (target) => jump(target(at)),
  slide: jump,
  edits: false,
  tools: [playButton],
  commands: [{ keys: ["p"], label: "P", help: "Play or pause", run: togglePlay }],
});

/** @param {number} step */
function show(step) {
  at = Math.min(Math.max(step, 0), timeline.last);
  stage.show(model, timeline, at, violation, () => null);
}

/** @param {number} step */
function jump(step) {
  pause();
  show(step);
}

function pause() {
  clearInterval(timer);
  timer = 0;
  fill(playButton, icon("play"), "Play");
}

function togglePlay() {
  if (timer) return pause();
  if (at === timeline.last) show(0);
  fill(playButton, icon("pause"), "Pause");
  timer = setInterval(() => {
    if (at < timeline.last) show(at + 1);
    else if (cycle) show(cycle);
    else pause();
  }, stepMilliseconds);
}

fill(stage.notices, violation && violationNotice(violation, timeline.last));
pause();
show(at);
