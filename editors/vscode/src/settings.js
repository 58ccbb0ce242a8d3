// What the manifest and the user's settings say.
"use strict";

const path = require("node:path");
const vscode = require("vscode");
const manifest = require("../package.json");

const languages = manifest.contributes.languages.map((language) => language.id);
const extensions = manifest.contributes.languages.flatMap((language) => language.extensions);

/** A relative path starts at the first open folder, wherever the program is then run. */
function program() {
  /** @type {string} */
  const name = vscode.workspace.getConfiguration("acton").get("path") || "acton";
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return folder && path.basename(name) !== name ? path.resolve(folder, name) : name;
}

/**
 * A notification turns [text](address) into a link, which a model's text must not be able to make.
 * @param {string} text
 */
function withoutLinks(text) {
  return text.replaceAll("](", "] (");
}

/** @param {unknown} error why the program could not be run */
function reportMissing(error) {
  const cause = error instanceof Error ? error.message : String(error);
  const text = cause.includes("ENOENT") ? `The program ${program()} was not found. Put it on PATH, or set acton.path.` : cause;
  void vscode.window.showErrorMessage(withoutLinks(text), "Open Settings").then((choice) => {
    if (choice) void vscode.commands.executeCommand("workbench.action.openSettings", "acton.");
  });
}

module.exports = { extensions, languages, program, reportMissing, withoutLinks };
