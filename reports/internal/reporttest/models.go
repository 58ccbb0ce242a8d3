package reporttest

import (
	"bytes"
	"embed"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs"
)

//go:embed testdata
var models embed.FS

// Text returns a model of testdata. Each shows one of time, faults, made actors, timeouts and requests.
func Text(t *testing.T, name string) []byte {
	t.Helper()
	text, err := models.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// Options says how to load a model of testdata.
func Options(t *testing.T, name string, s ir.Settings) jobs.LoadOptions {
	t.Helper()
	_, extension, _ := strings.Cut(name, ".")
	language := map[string]string{"rebeca": "rebeca", "th": "theatr", "ajava": "activejava"}[extension]
	return jobs.LoadOptions{Path: result.Stdin, Stdin: bytes.NewReader(Text(t, name)), Language: language, Settings: s}
}

// Unreliable allows one fault of each kind, on a network that reorders.
func Unreliable() ir.Settings {
	return ir.Settings{AllowStop: true, Network: ir.NetworkUnordered, Faults: ir.Faults{Lose: 1, Duplicate: 1, Crash: 1, Restart: 1}}
}

// EveryFault is a run of link.rebeca under Unreliable, as the explorer writes it.
const EveryFault = "sink.put!duplicate sink.put~2!lose source!restart sink.put source!crash sink.put"

// Play runs a model of testdata: along moves that are separated by spaces, or without any to its nearest violation.
func Play(t *testing.T, name string, s ir.Settings, moves string) record.Record {
	t.Helper()
	m, err := jobs.Load(Options(t, name, s))
	if err != nil {
		t.Fatal(err)
	}
	schedule := strings.Fields(moves)
	if moves == "" {
		found, err := jobs.ExploreNearest(t.Context(), m, result.Position{}, result.Limits{})
		if err != nil || found.Schedule == nil {
			t.Fatalf("%+v, %v", found, err)
		}
		schedule = found.Schedule
	}
	scene, err := jobs.Explore(t.Context(), m, result.Position{Schedule: schedule, At: len(schedule)})
	if err != nil {
		t.Fatal(err)
	}
	if scene.Misfit != "" {
		t.Fatal(scene.Misfit)
	}
	if scene.Violation != nil {
		scene.Violation.Trace = scene.Trace
	}
	return record.Record{Model: m, Trace: scene.Trace, Violation: scene.Violation}
}
