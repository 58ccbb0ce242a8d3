package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// outcome is what a search found, as acton's JSON and a model's header both spell it.
type outcome struct {
	Verdict     string `json:"verdict"`
	States      int64  `json:"states"`
	Transitions int64  `json:"transitions"`
}

// check compares an outcome with the expected one, in which zero counts are unknown.
// A count may be off by slack, as a share of it.
func (o outcome) check(want outcome, slack float64) error {
	off := func(got, want int64) bool { return want != 0 && math.Abs(float64(got-want)) > slack*float64(want) }
	if o.Verdict != want.Verdict || off(o.States, want.States) || off(o.Transitions, want.Transitions) {
		return fmt.Errorf("expected %+v, but got %+v", want, o)
	}
	return nil
}

// model is a benchmark model, with what its header says.
type model struct {
	name, path string
	flags      []string // all but --reduce
	want       outcome  // without reduction
}

func peerModels() []string {
	return []string{"clients7", "commit7", "election9", "islands7", "ledger22", "philosophers6", "window5"}
}

func (b *bench) model(name string) (model, error) {
	m := model{name: filepath.Base(name), path: filepath.Join(b.root, "bench", name+".act")}
	text, err := os.ReadFile(m.path)
	if errors.Is(err, fs.ErrNotExist) {
		m.path = filepath.Join(b.root, "bench", name+".rebeca")
		text, err = os.ReadFile(m.path)
	}
	if err != nil {
		return m, err
	}
	header := regexp.MustCompile(`(?m)^// \$ verify(.*)\n// > (.*)`).FindStringSubmatch(string(text))
	if header == nil {
		return m, fmt.Errorf("%s does not start with a command and its expected result", m.path)
	}
	m.flags = strings.Fields(strings.Replace(header[1], "--reduce none", "", 1))
	if err := json.Unmarshal([]byte(header[2]), &m.want); err != nil {
		return m, fmt.Errorf("%s:2: %w", m.path, err)
	}
	return m, nil
}

// models loads those of the named models that -models keeps.
func (b *bench) models(names ...string) ([]model, error) {
	var models []model
	for _, name := range names {
		if !b.only.MatchString(name) {
			continue
		}
		m, err := b.model(name)
		if err != nil {
			return nil, err
		}
		models = append(models, m)
	}
	return models, nil
}

// verify returns a run of acton with 2 workers, unless the flags say otherwise.
func (b *bench) verify(m model, flags ...string) contender {
	return contender{
		name:    strings.Join(slices.Concat([]string{"acton", m.name}, flags), " "),
		dir:     b.scratch,
		command: slices.Concat([]string{b.acton, "verify", m.path, "--json", "--trace", "none", "--workers", "2"}, m.flags, flags),
		want:    m.want,
		read:    func(output string, m *measure) error { return json.Unmarshal([]byte(output), &m.outcome) },
	}
}

// unreduced is verify with no reduction, which is how every speed is measured.
func (b *bench) unreduced(m model, flags ...string) contender {
	return b.verify(m, slices.Concat([]string{"--reduce", "none"}, flags)...)
}
