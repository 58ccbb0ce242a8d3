// Package lsp serves an editor with the Language Server Protocol.
//
// One goroutine reads the messages and answers each at once, in order, from the symbol index.
// Another runs the compilers for diagnostics, always on the newest texts, so a slow check delays
// no answer. They share only immutable workspaces.
//
// The few messages that are needed are written out in protocol.go. So the server needs only the
// standard library, and adds nothing to the start of every other acton command.
package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"io"
	"maps"

	"acton/jobs"
)

type phase int

const (
	starting phase = iota
	serving
	shutDown
)

type server struct {
	out     *sender
	phase   phase
	client  capabilities
	state   snapshot
	changed chan snapshot // holds at most the newest state that is not yet checked
}

// snapshot is the open files at one moment. It is never changed in place.
type snapshot struct {
	workspace jobs.Workspace
	documents map[string]textDocument // by path, without the text
}

// uri spells a path as the editor did, if it has the file open.
func (s snapshot) uri(path string) string {
	if d, isOpen := s.documents[path]; isOpen {
		return d.URI
	}
	return uriOf(path)
}

// Serve runs until the editor says exit or its stream ends. orderly says that it asked for a shutdown first.
func Serve(in io.Reader, out io.Writer, o jobs.LoadOptions) (orderly bool, err error) {
	s := &server{out: &sender{out: out}, changed: make(chan snapshot, 1)}
	s.state.workspace = s.state.workspace.Configured(o)
	done := make(chan struct{})
	go func() {
		defer close(done)
		publishDiagnostics(s.changed, s.out)
	}()
	err = s.read(bufio.NewReader(in))
	close(s.changed)
	<-done
	return s.phase == shutDown, err
}

func (s *server) read(in *bufio.Reader) error {
	for s.out.failed() == nil {
		body, err := readFrame(in)
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		var m message
		switch err := json.Unmarshal(body, &m); {
		case err != nil:
			s.out.send(message{ID: json.RawMessage("null"), Error: &failure{parseError, err.Error()}})
		case m.Method == "exit":
			return nil
		case m.Method == "": // a response, though the server asks nothing
		case m.ID != nil:
			result, failed := s.answer(m)
			s.out.send(message{ID: m.ID, Result: result, Error: failed})
		case s.phase == serving:
			s.notice(m)
		}
	}
	return s.out.failed()
}

func (s *server) answer(m message) (json.RawMessage, *failure) {
	switch {
	case s.phase == starting && m.Method == "initialize":
		return call(m.Params, s.initialize)
	case s.phase == starting:
		return nil, &failure{notInitialized, "the first request must be initialize"}
	case s.phase == shutDown:
		return nil, &failure{invalidRequest, "the server has shut down"}
	}
	switch m.Method {
	case "shutdown":
		s.phase = shutDown
		return json.RawMessage("null"), nil
	case "textDocument/hover":
		return call(m.Params, s.hover)
	case "textDocument/definition":
		return call(m.Params, s.definition)
	case "textDocument/references":
		return call(m.Params, s.references)
	case "textDocument/completion":
		return call(m.Params, s.completion)
	case "textDocument/documentSymbol":
		if s.client.TextDocument.DocumentSymbol.Hierarchical {
			return call(m.Params, s.outline)
		}
		return call(m.Params, s.flatOutline)
	}
	return nil, &failure{methodNotFound, "acton lsp does not offer " + m.Method}
}

func (s *server) initialize(p initializeParams) json.RawMessage {
	s.phase, s.client = serving, p.Capabilities
	return json.RawMessage(`{
		"serverInfo": {"name": "acton"},
		"capabilities": {
			"positionEncoding": "utf-16",
			"textDocumentSync": {"openClose": true, "change": 2, "save": true},
			"hoverProvider": true, "definitionProvider": true, "referencesProvider": true, "documentSymbolProvider": true,
			"completionProvider": {"triggerCharacters": ["."]}
		}
	}`)
}

// notice takes a notification. The protocol has no way to answer one that is malformed or unknown.
func (s *server) notice(m message) {
	var p changeParams
	if json.Unmarshal(m.Params, &p) != nil {
		return
	}
	path := pathOf(p.TextDocument.URI)
	next := snapshot{s.state.workspace, map[string]textDocument{}}
	maps.Copy(next.documents, s.state.documents)
	text, isOpen := next.workspace.Text(path)
	switch {
	case m.Method == "textDocument/didOpen":
		next.workspace = next.workspace.With(path, p.TextDocument.Language, p.TextDocument.Text)
		next.documents[path] = textDocument{URI: p.TextDocument.URI, Version: p.TextDocument.Version}
	case m.Method == "textDocument/didChange" && isOpen:
		for _, c := range p.Changes {
			next.workspace = next.workspace.With(path, "", c.apply(text))
			text, _ = next.workspace.Text(path)
		}
		next.documents[path] = textDocument{URI: p.TextDocument.URI, Version: p.TextDocument.Version}
	case m.Method == "textDocument/didClose":
		next.workspace = next.workspace.Without(path)
		delete(next.documents, path)
	case m.Method != "textDocument/didSave" && m.Method != "workspace/didChangeWatchedFiles":
		return
	}
	s.state = next
	select {
	case <-s.changed: // nobody wants the diagnostics of a text that has changed again
	default:
	}
	s.changed <- next
}
