// Chooses the banners for the explorer's present state.
import { button, code, h } from "views/dom.js";
import { notice, violationNotice, where } from "views/notice.js";
/** @import {Session} from "explorer/session.js" */
/** @import {Violation} from "types.js" */

/**
 * @param {Session} session
 * @param {Violation | null} violation what is wrong in the state shown
 */
export function notices(session, violation) {
  const { answer, finding, offline, trouble } = session;
  const scene = answer?.scene;
  const warnings = scene ? (answer.diagnostics ?? []) : [];
  return [
    offline && notice("warn", "Not connected", "acton explore has stopped. Start it again at this address, and the page goes on."),
    !offline && trouble && notice("warn", "That did not work", trouble, " ", !scene && h("a", { href: "#" }, "Go to the start")),
    scene?.misfit && notice("warn", "The schedule no longer fits", code(scene.misfit)),
    scene && violation && violationNotice(violation, scene.at),
    !violation && scene?.stopped && notice("good", "The run has ended",
      `No actor can step, and this is a proper end.${scene.offers?.some((offer) => offer.faults) ? " A fault can still happen." : ""}`),
    scene?.full && notice("warn", "This run is as long as the page allows", "Go back, or use acton run with --trace for a longer one."),
    finding?.summary && !finding.ahead && notice(finding.verdict === "verified" ? "good" : "warn", "Search", finding.summary,
      finding.violation && button({ id: "show" }, () => session.show(finding), "Show it")),
    warnings.length > 0 && scene?.at === 0 &&
      notice("warn", "Warning", warnings.slice(0, 3).map((w) => h("p", {}, code(w.message), " ", where(w.place))),
        warnings.length > 3 && h("p", { class: "hint" }, "acton check lists the rest.")),
  ];
}
