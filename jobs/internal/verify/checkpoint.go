package verify

// A checkpoint is compared with the search in three steps. The user's choices must be the same, or
// it is refused. If the same text now compiles to another program, or a state now holds other
// data, the stored states mean nothing and the search starts again. If only the choice of
// successors has changed, the stored states are still reachable, and each is expanded again.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"acton/internal/format1"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
	"acton/semantics"
)

// These settings have the names that format 1 gave them. Those that begin with "other"
// or "another" have values that mean nothing to a reader.
const (
	modelSetting      = "another model, or other --set values"
	propertiesSetting = "other properties"
	usedSetting       = "the reductions"
	askedSetting      = "--reduce"
)

// checkpoint describes the main search, which runs on a system, to its checkpoint.
func (j *job) checkpoint(system space.ActorSystem) space.Checkpoint {
	if j.Checkpoint == "" {
		return space.Checkpoint{}
	}
	used := system.Reductions()
	origin := space.Origin{Settings: j.identity(used), Sources: j.sources(), Revisions: semantics.Revisions(used)}
	return space.Checkpoint{
		Folder: j.Checkpoint, Origin: origin,
		Admit: func(format int, stored *space.Origin) (space.Reuse, error) {
			if format == 1 {
				stored = j.upgrade(stored, &origin)
			}
			return admit(stored, &origin)
		},
		RestoreFormat1: func(tables *format1.Tables, sample [][]uint64) error {
			return semantics.RestoreFormat1(system, tables, sample)
		},
	}
}

// identity lists all that decides a search. Limits and the number of workers decide only how far it gets.
func (j *job) identity(used result.Reductions) []space.Setting {
	s, asked := &j.Settings, strings.Join(j.Reduce.Names(), ",")
	if j.Reduce.IfFaster {
		asked = "auto"
	}
	return slices.Concat([]space.Setting{
		{Name: "--step", Value: string(s.Step)},
		{Name: "--overflow", Value: string(s.Overflow)},
		{Name: "--allow-stop", Value: strconv.FormatBool(s.AllowStop)},
		{Name: "other --input values", Value: fmt.Sprintf("%q", s.Inputs)},
		{Name: "--search", Value: string(j.Search)},
		{Name: "--witness", Value: strconv.FormatBool(j.Witnesses)},
		{Name: "--mailboxes", Value: strconv.FormatBool(j.Mailboxes)},
	}, laterSettings(s), []space.Setting{
		{Name: modelSetting, Value: ir.Digest(j.Program)},
		{Name: propertiesSetting, Value: ir.DigestProperties(j.Properties)},
		{Name: usedSetting, Value: strings.Join(used.Names(), ",")},
		{Name: askedSetting, Value: asked},
	})
}

// laterSettings lists the settings that format 1 did not have.
func laterSettings(s *ir.Settings) []space.Setting {
	mailbox, maxInputs := "", ""
	if s.Mailbox != 0 {
		mailbox = strconv.Itoa(s.Mailbox)
	}
	if s.MaxInputs != nil {
		maxInputs = strconv.Itoa(*s.MaxInputs)
	}
	return []space.Setting{
		{Name: "--max-actors", Value: strconv.Itoa(cmp.Or(s.MaxActors, ir.DefaultMaxActors))},
		{Name: "--mailbox", Value: mailbox},
		{Name: "--time", Value: string(s.Time)},
		{Name: "--network", Value: string(cmp.Or(s.Network, ir.NetworkDirect))},
		{Name: "--lose", Value: s.Faults.Lose.String()},
		{Name: "--duplicate", Value: s.Faults.Duplicate.String()},
		{Name: "--crash", Value: s.Faults.Crash.String()},
		{Name: "--restart", Value: s.Faults.Restart.String()},
		{Name: "--faulty", Value: strings.Join(slices.Sorted(slices.Values(s.Faults.Faulty)), ",")},
		{Name: "--durable", Value: strings.Join(slices.Sorted(slices.Values(s.Faults.Durable)), ",")},
		{Name: "--main", Value: s.Main},
		{Name: "other --arg values", Value: fmt.Sprintf("%q", s.Args)},
		{Name: "other --values", Value: fmt.Sprintf("%q", s.Values)},
		{Name: "--max-inputs", Value: maxInputs},
		{Name: "other --include folders", Value: fmt.Sprintf("%q", s.Include)},
		{Name: "other --link files", Value: fmt.Sprintf("%q", s.Link)},
	}
}

// sources lists the texts that the program and the properties were compiled from.
func (j *job) sources() []space.Source {
	p := j.Program
	sources := []space.Source{{Role: "language", Text: p.Language}, {Role: "model", Text: p.File.Text}}
	for _, file := range p.Sources {
		sources = append(sources, space.Source{Role: "included", Text: file.Text})
	}
	for _, set := range j.Set {
		sources = append(sources, space.Source{Role: "--set", Text: set})
	}
	if j.PropertyFile != nil {
		sources = append(sources, space.Source{Role: "property file", Text: j.PropertyFile.Text})
	}
	for _, property := range j.Properties {
		sources = append(sources, space.Source{Role: string(property.Kind), Text: property.Name})
	}
	return sources
}

func setting(o *space.Origin, name string) (value string, ok bool) {
	if i := slices.IndexFunc(o.Settings, func(s space.Setting) bool { return s.Name == name }); i >= 0 {
		return o.Settings[i].Value, true
	}
	return "", false
}

// upgrade returns the origin that format 2 would have recorded for a search of format 1.
// That format holds no sources, so a model that now compiles differently looks like another.
func (j *job) upgrade(old, now *space.Origin) *space.Origin {
	upgraded := &space.Origin{Settings: slices.Concat(old.Settings, laterSettings(&ir.Settings{}))}
	digests := map[string]string{modelSetting: format1.Digest(j.Program), propertiesSetting: format1.DigestProperties(j.Properties)}
	for i, s := range upgraded.Settings {
		if digest, ok := digests[s.Name]; ok && digest == s.Value {
			upgraded.Settings[i].Value, _ = setting(now, s.Name)
		}
	}
	asked, _ := setting(old, usedSetting)
	names := strings.Split(asked, ",")
	used := result.Reductions{
		Sender: slices.Contains(names, "sender"), Dead: slices.Contains(names, "dead"),
		Order: slices.Contains(names, "order"), Symmetry: slices.Contains(names, "symmetry"),
	}
	// Only the reductions in use were recorded. Today's flag is believed if it could have given those.
	if r := j.Reduce; used.Sender == r.Sender && used.Dead == r.Dead && (r.Symmetry || !used.Symmetry) &&
		(used.Order == r.Order || r.Order && r.IfFaster) {
		asked, _ = setting(now, askedSetting)
	}
	upgraded.Settings = append(upgraded.Settings, space.Setting{Name: askedSetting, Value: asked})
	for _, revision := range semantics.Revisions(used) {
		revision.Number = 1
		upgraded.Revisions = append(upgraded.Revisions, revision)
	}
	return upgraded
}

// admit decides how much of a stored search the present one can use.
func admit(stored, now *space.Origin) (space.Reuse, error) {
	same := func(name string) bool {
		was, _ := setting(stored, name)
		is, _ := setting(now, name)
		return was == is
	}
	for _, s := range stored.Settings {
		if _, known := setting(now, s.Name); !known {
			return 0, fmt.Errorf("has the setting %q, which this acton does not know", s.Name)
		}
	}
	recompiled := false
	for _, s := range now.Settings {
		switch was, ok := setting(stored, s.Name); {
		case !ok:
			return 0, fmt.Errorf("lacks the setting %q", s.Name)
		case was == s.Value, s.Name == askedSetting, s.Name == usedSetting && same(askedSetting):
		case (s.Name == modelSetting || s.Name == propertiesSetting) && slices.Equal(stored.Sources, now.Sources):
			recompiled = true
		case s.Name == modelSetting && stored.Sources == nil:
			return 0, errors.New("was made with " + s.Name + ", or by an earlier acton that compiled this model differently")
		case strings.HasPrefix(s.Name, "other") || strings.HasPrefix(s.Name, "another"):
			return 0, errors.New("was made with " + s.Name)
		default:
			return 0, fmt.Errorf("was made with %s %q, and this search has %q", s.Name, was, s.Value)
		}
	}
	content := func(revisions []space.Revision) []space.Revision {
		return slices.DeleteFunc(slices.Clone(revisions), func(r space.Revision) bool { return !r.Content })
	}
	switch {
	case recompiled || !slices.Equal(content(stored.Revisions), content(now.Revisions)):
		return space.Restart, nil
	case !slices.Equal(stored.Revisions, now.Revisions):
		return space.Reexpand, nil
	}
	return space.Continue, nil
}
