// The Verify command: it runs a search, marks the failing line, and shows the trace.
"use strict";

const { spawn } = require("node:child_process");
const { once } = require("node:events");
const fs = require("node:fs/promises");
const os = require("node:os");
const path = require("node:path");
const { text } = require("node:stream/consumers");
const vscode = require("vscode");
const { marksOf, startOf, summaryOf } = require("./result");
const { extensions, languages, program, reportMissing, withoutLinks } = require("./settings");

/** @typedef {import("./result").Result} Result */

class Verifier {
  #marks = vscode.languages.createDiagnosticCollection("acton verify");
  /** @type {vscode.WebviewPanel | undefined} */
  #panel;
  /** @type {import("node:child_process").ChildProcess | undefined} */
  #search;
  #busy = false;
  #output;
  // A mark says nothing of a text that has changed since the search.
  #edits = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0 && languages.includes(document.languageId)) this.#marks.clear();
  });

  /** @param {vscode.OutputChannel} output */
  constructor(output) {
    this.#output = output;
  }

  /** @param {vscode.Uri | undefined} uri a model or its property file; by default the active one */
  async verify(uri) {
    if (this.#busy) return void vscode.window.showWarningMessage("A search is running. Cancel it first.");
    this.#busy = true;
    try {
      const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
      const editor = editors.find((e) => e && languages.includes(e.document.languageId) && (!uri || `${e.document.uri}` === `${uri}`));
      const file = uri ?? editor?.document.uri;
      const model = file?.scheme === "file" ? await modelOf(file.fsPath) : undefined;
      if (!model) return void vscode.window.showErrorMessage("Open a saved model, or the property file beside one, to verify it.");
      // A verdict on the older text of a file would mislead.
      for (const document of vscode.workspace.textDocuments) {
        if (document.isDirty && !document.isUntitled && languages.includes(document.languageId) && !(await document.save())) {
          return void vscode.window.showErrorMessage(withoutLinks(`Not verified, because ${document.fileName} could not be saved.`));
        }
      }
      this.#marks.clear();
      const { result, page } = await this.#run(model);
      await this.#mark(model, result, editor?.viewColumn);
      this.#showTrace(model, page);
      notify(model, result);
    } catch (error) {
      reportMissing(error);
    } finally {
      this.#busy = false;
    }
  }

  /**
   * @param {string} model
   * @returns {Promise<{result: Result, page: string | undefined}>}
   */
  async #run(model) {
    /** @type {string[]} */
    const flags = vscode.workspace.getConfiguration("acton", vscode.Uri.file(model)).get("verifyFlags", []);
    const folder = await fs.mkdtemp(path.join(os.tmpdir(), "acton-"));
    const trace = path.join(folder, "trace.html");
    const title = withoutLinks(`Verifying ${path.basename(model)}`);
    try {
      return await vscode.window.withProgress({ location: vscode.ProgressLocation.Notification, title, cancellable: true }, async (_, token) => {
        const search = spawn(program(), ["verify", model, "--json", "--trace", trace, ...flags], { cwd: path.dirname(model) });
        this.#search = search;
        token.onCancellationRequested(() => search.kill());
        search.stderr.setEncoding("utf8").on("data", (chunk) => this.#output.append(chunk));
        const [json, [code, signal]] = await Promise.all([text(search.stdout), once(search, "close")]);
        /** @type {Result} */
        const result = json ? JSON.parse(json) : { verdict: "inconclusive", reason: `acton ended with ${signal ?? `exit code ${code}`}` };
        return { result, page: await fs.readFile(trace, "utf8").catch(() => undefined) };
      });
    } finally {
      await fs.rm(folder, { recursive: true, force: true });
    }
  }

  /**
   * @param {string} model
   * @param {Result} result
   * @param {vscode.ViewColumn | undefined} viewColumn where the source is
   */
  async #mark(model, result, viewColumn) {
    for (const mark of marksOf(result)) {
      // A property that a flag gave has no file, so it is marked at the top of the model.
      const inFile = !mark.file?.startsWith("--");
      const document = await vscode.workspace.openTextDocument(inFile ? path.resolve(path.dirname(model), mark.file || model) : model);
      const line = document.lineAt(Math.min((inFile && mark.line) || 1, document.lineCount) - 1);
      const range = line.range.with(line.range.start.translate(0, startOf(line.text, inFile ? mark.column : undefined)));
      const failure = mark.severity === "error";
      const diagnostic = new vscode.Diagnostic(range, mark.message, vscode.DiagnosticSeverity[failure ? "Error" : "Warning"]);
      diagnostic.source = "acton verify";
      this.#marks.set(document.uri, [...(this.#marks.get(document.uri) ?? []), diagnostic]);
      if (failure) await vscode.window.showTextDocument(document, { viewColumn, selection: range.with({ end: range.start }), preview: false });
    }
  }

  /**
   * @param {string} model
   * @param {string | undefined} page the HTML trace, which brings its own content security policy
   */
  #showTrace(model, page) {
    this.#panel?.dispose();
    if (page === undefined) return;
    const beside = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableScripts: true, localResourceRoots: [], retainContextWhenHidden: true };
    this.#panel = vscode.window.createWebviewPanel("acton.trace", `Trace of ${path.basename(model)}`, beside, options);
    this.#panel.webview.html = page;
  }

  dispose() {
    this.#search?.kill();
    for (const part of [this.#marks, this.#edits, this.#panel]) part?.dispose();
  }
}

/**
 * Returns the file itself, or for a property file the model of the same name.
 * @param {string} file
 */
async function modelOf(file) {
  const { dir, name, ext } = path.parse(file);
  if (ext.toLowerCase() !== ".property") return file;
  const ofModels = extensions.filter((extension) => ![".property", ".alh"].includes(extension));
  const models = (await fs.readdir(dir))
    .filter((entry) => path.parse(entry).name === name && ofModels.includes(path.extname(entry).toLowerCase()))
    .map((entry) => path.join(dir, entry));
  return models.length > 1 ? vscode.window.showQuickPick(models, { title: "Which model?" }) : models.at(0);
}

/**
 * @param {string} model
 * @param {Result} result
 */
function notify(model, result) {
  const { level, text } = summaryOf(result);
  const message = withoutLinks(`${path.basename(model)}: ${text}`);
  if (level === "success") void vscode.window.showInformationMessage(message);
  else if (level === "warning") void vscode.window.showWarningMessage(message);
  else void vscode.window.showErrorMessage(message);
}

module.exports = { Verifier };
