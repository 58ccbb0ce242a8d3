// Keyboard commands, and the dialog that lists them.
import { button, h } from "views/dom.js";
import { icon } from "views/icons.js";

/**
 * @typedef {object} Command
 * @property {string[]} keys values of KeyboardEvent.key, in lower case, after "ctrl+" or "ctrl+shift+"
 * @property {string} label the keys as people read them
 * @property {string} help
 * @property {(key: string) => void} run
 */

/** @param {KeyboardEvent} event */
function keyName(event) {
  // On a Persian or any other non-Latin layout, go by where the key is.
  const placed = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1];
  const key = (placed && /[^\0-\x7f]/.test(event.key) ? placed : event.key).toLowerCase();
  return event.ctrlKey || event.metaKey ? `ctrl+${event.shiftKey ? "shift+" : ""}${key}` : key;
}

/**
 * Listens for the commands, and returns the button that shows them.
 * @param {Command[]} commands
 */
export function bindKeys(commands) {
  const dialog = h("dialog", { "aria-label": "keys", closedby: "any" });
  const all = [...commands, { keys: ["?"], label: "?", help: "Show these keys", run: () => dialog.showModal() }];
  dialog.append(
    h("header", {}, h("h2", {}, "Keys"), button({ class: "plain", "aria-label": "Close" }, () => dialog.close(), icon("close"))),
    h("dl", {}, all.flatMap(({ label, help }) => [h("dt", {}, label.split(" ").map((key) => h("kbd", {}, key))), h("dd", {}, help)])));
  document.body.append(dialog);
  document.addEventListener("keydown", (event) => {
    const key = keyName(event);
    const command = all.find(({ keys }) => keys.includes(key));
    if (!command || event.altKey || dialog.open) return;
    event.preventDefault();
    command.run(key);
  });
  return button({ id: "help", class: "plain", title: "Keys (?)", "aria-label": "Keys" }, () => dialog.showModal(), icon("help"));
}
