// The extension's entry: it starts `acton lsp` and registers the commands.
"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const { extensions, languages, program, reportMissing } = require("./settings");
const { Verifier } = require("./verify");

/** Keeps one language server running, with the current settings. */
class Server {
  /** @type {LanguageClient | undefined} */
  #client;
  #restarting = Promise.resolve();
  #output;
  #watcher = vscode.workspace.createFileSystemWatcher(`**/*{${extensions.join(",")}}`);

  /** @param {vscode.OutputChannel} output */
  constructor(output) {
    this.#output = output;
  }

  /** Restarts wait for each other, so that two changes of a setting leave one server. */
  restart() {
    this.#restarting = this.#restarting.then(() => this.#start()).catch(reportMissing);
    return this.#restarting;
  }

  async #start() {
    await this.#stop();
    const command = program();
    /** @type {string[]} */
    const flags = vscode.workspace.getConfiguration("acton").get("checkFlags", []);
    // The client would answer a missing program or a bad flag with several vague messages.
    await promisify(execFile)(command, ["lsp", ...flags, "--help"]);
    this.#client = new LanguageClient("acton", "acton", { command, args: ["lsp", ...flags] }, {
      documentSelector: languages.flatMap((language) => [{ language, scheme: "file" }, { language, scheme: "untitled" }]),
      synchronize: { fileEvents: this.#watcher },
      outputChannel: this.#output,
    });
    await this.#client.start();
  }

  async #stop() {
    const client = this.#client;
    this.#client = undefined;
    if (client?.isRunning()) await client.dispose();
  }

  async dispose() {
    this.#watcher.dispose();
    await this.#stop();
  }
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const output = vscode.window.createOutputChannel("acton");
  const server = new Server(output);
  const verifier = new Verifier(output);
  context.subscriptions.push(
    server,
    verifier,
    output,
    vscode.commands.registerCommand("acton.verify", (/** @type {vscode.Uri | undefined} */ uri) => verifier.verify(uri)),
    vscode.commands.registerCommand("acton.restart", () => server.restart()),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (["acton.path", "acton.checkFlags"].some((setting) => change.affectsConfiguration(setting))) void server.restart();
    }),
  );
  void server.restart();
}

module.exports = { activate };
