package lsp

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"acton/internal/source"
)

// The protocol's severities.
const (
	severityError   = 1
	severityWarning = 2
)

// publishDiagnostics checks each state that arrives, until the channel closes. An edit of one file
// can break another, so all are checked, and those are sent whose version or diagnostics have changed.
func publishDiagnostics(states <-chan snapshot, out *sender) {
	sent := map[string]json.RawMessage{} // by URI
	publish := func(params json.RawMessage) {
		out.send(message{Method: "textDocument/publishDiagnostics", Params: params})
	}
	for state := range states {
		found, current := state.workspace.Check(), map[string]json.RawMessage{}
		for path := range state.documents {
			found[path] = append(source.Diagnostics{}, found[path]...)
		}
		for _, path := range slices.Sorted(maps.Keys(found)) {
			uri := state.uri(path)
			current[uri] = encode(publishParams{uri, state.documents[path].Version, convert(found[path])})
			if !bytes.Equal(current[uri], sent[uri]) {
				publish(current[uri])
			}
		}
		for _, uri := range slices.Sorted(maps.Keys(sent)) {
			if current[uri] == nil {
				publish(encode(publishParams{URI: uri, Diagnostics: []diagnostic{}}))
			}
		}
		sent = current
	}
}

func convert(found source.Diagnostics) []diagnostic {
	list := make([]diagnostic, len(found))
	for i, d := range found {
		list[i] = diagnostic{Range: rangeOfPlace(d.Place), Severity: severityError, Source: "acton", Message: d.Message}
		if d.Severity == source.Warning {
			list[i].Severity = severityWarning
		}
	}
	return list
}
