// Keeps the position in the URL's fragment: #run=MOVE,MOVE&at=N, where `at` is left out at the run's end.
/** @import {Position} from "explorer/api.js" */

/** @returns {Position} */
export function readAddress() {
  const fields = new URLSearchParams(location.hash.slice(1));
  const schedule = (fields.get("run") ?? "").split(",").filter(Boolean);
  const at = fields.get("at") ?? "";
  return { schedule, at: /^\d{1,9}$/.test(at) ? Number(at) : schedule.length };
}

/**
 * @param {Position} position
 * @param {number} last the number of the run's last step
 */
export function writeAddress({ schedule, at }, last) {
  const moves = schedule.map((move) => encodeURIComponent(move).replaceAll("%3A", ":"));
  const fragment = moves.length > 0 ? `#run=${moves.join(",")}${at < last ? `&at=${at}` : ""}` : "";
  if (fragment === location.hash) return;
  try {
    history.replaceState(null, "", location.pathname + fragment);
  } catch {
    // Safari refuses more than a few changes a second. The next one catches up.
  }
}
