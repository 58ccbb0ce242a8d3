package lsp

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"acton/internal/source"
	"acton/jobs"
)

// session is what an editor sends. The server reads it to its end, so a test needs no waiting.
type session struct {
	input    bytes.Buffer
	requests int
}

type object = map[string]any

func start() *session {
	s := &session{}
	s.request("initialize", json.RawMessage(`{"capabilities": {"textDocument": {
		"hover": {"contentFormat": ["markdown"]}, "documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}}}`))
	return s
}

func (s *session) request(method string, params any) string {
	s.requests++
	(&sender{out: &s.input}).send(message{ID: encode(s.requests), Method: method, Params: encode(params)})
	return fmt.Sprint(s.requests)
}

func (s *session) notify(method, uri string, document, params object) {
	document["uri"], params["textDocument"] = uri, document
	(&sender{out: &s.input}).send(message{Method: "textDocument/" + method, Params: encode(params)})
}

func (s *session) open(uri, text string) {
	s.notify("didOpen", uri, object{"text": text, "version": 1}, object{})
}

func (s *session) ask(method, uri string, line, character int) string {
	return s.request("textDocument/"+method, object{
		"textDocument": object{"uri": uri}, "position": position{line, character}, "context": object{"includeDeclaration": true},
	})
}

// transcript has the responses by id, and the last diagnostics of each URI.
type transcript struct {
	responses   map[string]message
	diagnostics map[string][]diagnostic
	orderly     bool
}

func (s *session) run(t *testing.T) transcript {
	t.Helper()
	var output bytes.Buffer
	orderly, err := Serve(&s.input, &output, jobs.LoadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	got := transcript{map[string]message{}, map[string][]diagnostic{}, orderly}
	for in := bufio.NewReader(&output); ; {
		body, err := readFrame(in)
		if errors.Is(err, io.EOF) {
			return got
		}
		if m := decode[message](t, body); m.Method == "" {
			got.responses[string(m.ID)] = m
		} else {
			p := decode[publishParams](t, m.Params)
			got.diagnostics[p.URI] = p.Diagnostics
		}
	}
}

func decode[T any](t *testing.T, data []byte) (value T) {
	t.Helper()
	if err := json.Unmarshal(data, &value); err != nil {
		t.Fatalf("%v in %q", err, data)
	}
	return value
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s: got %+v, want %+v", what, got, want)
	}
}

func on(line, start, end int) textRange { return textRange{position{line, start}, position{line, end}} }

func save(t *testing.T, path, text string) (uri string) {
	t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return uriOf(path)
}

func example(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile(filepath.Join("../../../examples", name))
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

// examples has one model in each language, and a variable of it.
func examples() map[string]string {
	return map[string]string{
		"election.act": "voted", "doorbell.atk": "answered", "token_ring.rebeca": "frames",
		"box_office.th": "owners", "transfers.ajava": "balance", "undo.alc": "coins",
	}
}

func TestUnsavedTextHasTheDiagnosticsOfCheck(t *testing.T) {
	for name, variable := range examples() {
		good := example(t, name)
		at := strings.LastIndex(good, variable)
		for _, bad := range []string{good[:at] + "un" + good[at:], good[:at] + ") (" + good[at:]} {
			path := filepath.Join(t.TempDir(), name)
			s, uri := start(), save(t, path, good)
			s.open(uri, bad)
			got := s.run(t).diagnostics[uri]
			save(t, path, bad)
			_, err := jobs.Load(jobs.LoadOptions{Path: path, AnyInput: true, CheckOnly: true})
			want, failed := errors.AsType[source.Diagnostics](err)
			if !failed {
				t.Fatalf("%s: the damage gave %v", name, err)
			}
			equal(t, name, got, convert(want))
		}
	}
}

const counter = "actor A(1) { knownactors {}\r\n  actorvars { int n; }\r\n  // Counts [up](x).\r\n  msghandler go(int by) { print(\"😀é\"); n = n + lost; }\r\n}\r\nmain { A a():(); }\r\n"

func TestPositionsCountUTF16(t *testing.T) {
	s, uri := start(), "untitled:Untitled-1"
	s.open(uri, counter)
	references, hover := s.ask("references", uri, 3, 40), s.ask("hover", uri, 3, 14)
	got := s.run(t)
	equal(t, "the error", got.diagnostics[uri][0].Range, on(3, 48, 52))
	equal(t, "references", decode[[]location](t, got.responses[references].Result), []location{{uri, on(1, 18, 19)}, {uri, on(3, 40, 41)}, {uri, on(3, 44, 45)}})
	equal(t, "hover", decode[hoverResult](t, got.responses[hover].Result),
		hoverResult{markup{"markdown", "```\nmsghandler go(int by)\n```\n\nhandler of A\n\nCounts \\[up\\](x)."}, on(3, 13, 15)})
}

func TestAnEditOrAClosingClearsDiagnostics(t *testing.T) {
	s := start()
	s.open("untitled:edited", counter)
	s.notify("didChange", "untitled:edited", object{"version": 2}, object{"contentChanges": []object{
		{"range": on(3, 48, 52), "text": "y"}, {"range": on(3, 48, 48), "text": "b"},
	}})
	s.open("untitled:closed", counter)
	s.notify("didClose", "untitled:closed", object{}, object{})
	got := s.run(t).diagnostics
	equal(t, "after the edit", got["untitled:edited"], []diagnostic{})
	equal(t, "after closing", len(got["untitled:closed"]), 0)
}

func TestAPropertyFileAndItsModelSeeEachOther(t *testing.T) {
	folder := t.TempDir()
	model := save(t, filepath.Join(folder, "a b#.act"), strings.Replace(counter, "lost", "by", 1))
	save(t, filepath.Join(folder, "a b#.aaa"), "notes")
	s, properties, orphan := start(), uriOf(filepath.Join(folder, "a b#.property")), uriOf(filepath.Join(folder, "other.property"))
	s.open(properties, "property { Assertion { P: a.n > a.m; } }")
	s.open(orphan, "property { Assertion { P: true; } }")
	definition, completion, outline := s.ask("definition", properties, 0, 28), s.ask("completion", properties, 0, 34), s.ask("documentSymbol", orphan, 0, 0)
	got := s.run(t)
	equal(t, "definition", decode[[]location](t, got.responses[definition].Result), []location{{model, on(1, 18, 19)}})
	equal(t, "completion", decode[[]completionItem](t, got.responses[completion].Result), []completionItem{{"n", 5, "int n", "00000"}})
	equal(t, "the error", got.diagnostics[properties][0].Range, on(0, 34, 35))
	equal(t, "without a model", got.diagnostics[orphan][0].Severity, severityWarning)
	equal(t, "outline", decode[[]documentSymbol](t, got.responses[outline].Result)[0].Children[0].Name, "P")
}

func TestAnIncludedFileIsReadFromTheEditor(t *testing.T) {
	folder := t.TempDir()
	s, library, model := start(), save(t, filepath.Join(folder, "lib.alc"), ""), uriOf(filepath.Join(folder, "m.alc"))
	s.open(library, "Integer function one():\n\treturn string_len(1)!\n")
	s.open(model, "include \"primitives.alh\"\ninclude \"lib.alc\"\nVoid function main():\n\toutput(one())\n")
	references, hover, builtIn := s.ask("references", library, 0, 18), s.ask("hover", library, 1, 9), s.ask("definition", library, 1, 9)
	got := s.run(t)
	equal(t, "errors", []int{len(got.diagnostics[model]), len(got.diagnostics[library])}, []int{0, 1})
	equal(t, "references", decode[[]location](t, got.responses[references].Result), []location{{model, on(3, 8, 11)}, {library, on(0, 17, 20)}})
	equal(t, "hover", decode[hoverResult](t, got.responses[hover].Result).Contents.Value, "```\nInteger function string_len(a : String)\n```\n\nfunction")
	equal(t, "a primitive's definition", string(got.responses[builtIn].Result), "[]")
}

func TestRequestsOutOfPlaceAreRefused(t *testing.T) {
	s := &session{}
	early := s.request("shutdown", nil)
	s.request("initialize", object{})
	s.input.WriteString("content-length: 1\r\nContent-Type: x\r\n\r\n{")
	unknown, malformed := s.request("textDocument/rename", nil), s.request("textDocument/hover", object{"position": "here"})
	closed := s.ask("hover", "file:///closed.act", 0, 0)
	s.open("untitled:x", counter)
	outside, flat := s.ask("completion", "untitled:x", 99, -1), s.ask("documentSymbol", "untitled:x", 0, 0)
	s.request("shutdown", nil)
	late := s.request("shutdown", nil)
	got := s.run(t)
	for id, code := range map[string]int{early: notInitialized, "null": parseError, unknown: methodNotFound, malformed: invalidParams, late: invalidRequest} {
		equal(t, "the code of "+id, got.responses[id].Error.Code, code)
	}
	equal(t, "a closed file", string(got.responses[closed].Result), "null")
	equal(t, "past the end", decode[[]completionItem](t, got.responses[outside].Result)[0].Label, "A")
	equal(t, "a flat outline", decode[[]symbolInformation](t, got.responses[flat].Result)[1], symbolInformation{"n", 8, location{"untitled:x", on(1, 18, 19)}, "A"})
	equal(t, "orderly", []bool{got.orderly, start().run(t).orderly}, []bool{true, false})
}

func TestABrokenStreamIsNamed(t *testing.T) {
	for input, want := range map[string]string{
		"hello\n": "an editor starts this", "Content-Length: 9\r\n\r\n{}": "after 2 of a message's 9", "Content-Length: 99999999999\r\n\r\n": "must be a number",
	} {
		if _, err := Serve(strings.NewReader(input), io.Discard, jobs.LoadOptions{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v, want %q", input, err, want)
		}
	}
}

// thousandLines repeats an example's classes or functions under new names, so that the whole is a correct model.
func thousandLines(b *testing.B, name string) string {
	text := example(b, name)
	names := map[string][]string{
		"election.act": {"main {", "Node"}, "doorbell.atk": {"\x00", "Courier", "Host", "Neighbour"}, "token_ring.rebeca": {"main {", "Station", "BURST"},
		"box_office.th": {"func main", "office", "alarm", "buyer"}, "transfers.ajava": {"actor Bank", "Transfer", "Deposit", "Account"},
		"undo.alc": {"Void function main", "coins", "done", "move", "change"},
	}[name]
	part, _, _ := strings.Cut(text, names[0])
	for i := 0; strings.Count(text, "\n") < 1000; i++ {
		renamed := part
		for _, old := range names[1:] {
			renamed = strings.ReplaceAll(renamed, old, fmt.Sprint(old, i))
		}
		text = renamed + text
	}
	return text
}

// BenchmarkAnswer measures a request on 1,000 lines, from its JSON to that of its answer, and a check of them.
func BenchmarkAnswer(b *testing.B) {
	for name, variable := range examples() {
		path, text := filepath.Join(b.TempDir(), name), thousandLines(b, name)
		s := &server{phase: serving, state: snapshot{workspace: jobs.Workspace{}.With(path, "", text)}}
		at := strings.LastIndex(text, variable)
		params := encode(queryParams{TextDocument: textDocument{URI: uriOf(path)}, Position: rangeOf(source.Span{File: source.NewFile(path, text), Start: at, End: at}).Start})
		for _, method := range []string{"hover", "references", "completion", "documentSymbol"} {
			b.Run(name+"/"+method, func(b *testing.B) {
				for b.Loop() {
					if result, _ := s.answer(message{Method: "textDocument/" + method, Params: params}); slices.Contains([]string{"", "null", "[]"}, string(result)) {
						b.Fatal("no answer")
					}
				}
			})
		}
		b.Run(name+"/diagnostics", func(b *testing.B) {
			for b.Loop() {
				if found := s.state.workspace.Check()[path]; found.Failed() {
					b.Fatal(found)
				}
			}
		})
	}
}
