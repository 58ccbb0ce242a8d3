"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("../package.json");

const root = path.join(__dirname, "..");
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: async (scope) => {
    const entry = contributes.grammars.find((grammar) => grammar.scopeName === scope);
    return entry && textmate.parseRawGrammar(fs.readFileSync(path.join(root, entry.path), "utf8"), entry.path);
  },
});

/**
 * Returns each token with its innermost scope, and how many rules are still open at the end.
 * @param {string} language
 * @param {string} text
 */
async function highlight(language, text) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  /** @type {Map<string, string | undefined>} */
  const scopes = new Map();
  let stack = textmate.INITIAL;
  for (const line of text.split("\n")) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    for (const token of tokens) scopes.set(line.slice(token.startIndex, token.endIndex).trim(), token.scopes.at(-1));
    stack = ruleStack;
  }
  return { scopes, open: stack.depth - 1 };
}

/** @type {Record<string, [string, Record<string, string>]>} */
const samples = {
  acton: [
    'actor node(2) { /* a\nfor */ msghandler go() { print("if // x"); iffy = 12; } } // note',
    { node: "entity.name.type", go: "entity.name.function", for: "comment", "if // x": "string", 12: "constant.numeric", "); iffy": "source", "// note": "comment" },
  ],
  atalk: [
    'receiver go()\n write("a\\") # note\n sender << x\nend',
    { go: "entity.name.function", '"a\\"': "string", "# note": "comment", sender: "variable.language", end: "keyword.control" },
  ],
  rebeca: [
    'String s = "open\n@priority(1) msgsrv m() { self.m() after(0x1F); }',
    { "@priority": "storage", msgsrv: "storage", after: "support.function", "0x1F": "constant.numeric" },
  ],
  theatr: ["cat(int n):\n  receive:\n    feed(): print '\\n'", { cat: "entity.name.type", receive: "storage", int: "support.type", "\\n": "constant.character" }],
  activejava: [
    "aclass A returns int { react-when (message == null) { b <-- this; } }",
    { A: "entity.name.type", returns: "storage", "react-when": "storage", "(message": "source", "<--": "keyword.control" },
  ],
  modelverse: ["Void function main():\n\tx = !If # note\n\treturn!", { main: "entity.name.function", "!If": "constant", "# note": "comment", return: "keyword.control" }],
  "acton-property": ["property { LTL { Live: G(a.x -> true); } }", { LTL: "storage", Live: "entity.name.tag", G: "keyword.control", "->": "keyword.operator" }],
};

for (const { id, extensions } of contributes.languages) {
  test(`${id}: words have their scopes`, async () => {
    const [text, wanted] = samples[id];
    const { scopes } = await highlight(id, text);
    for (const [word, scope] of Object.entries(wanted)) {
      assert.ok(scopes.get(word)?.startsWith(scope), `${word} is ${scopes.get(word)}, not ${scope}, among ${[...scopes.keys()]}`);
    }
  });

  test(`${id}: no comment or string of an example runs to its end`, async () => {
    const folder = path.join(root, "../../examples");
    const examples = fs.readdirSync(folder).filter((name) => extensions.includes(path.extname(name)));
    assert.ok(examples.length > 0);
    for (const name of examples) assert.equal((await highlight(id, fs.readFileSync(path.join(folder, name), "utf8"))).open, 0, name);
  });
}
