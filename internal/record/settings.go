package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"acton/internal/ir"
	"acton/internal/result"
)

// Settings are the flags that decide what a model means. A key that is absent has its default.
type Settings struct {
	Step      ir.StepMode     `json:"step"`
	Overflow  ir.OverflowMode `json:"overflow"`
	AllowStop bool            `json:"allow_stop"`
	Fairness  ir.Fairness     `json:"fairness"`
	Set       []string        `json:"set,omitempty"`
	Inputs    []string        `json:"inputs,omitempty"`
	Stdin     bool            `json:"stdin,omitempty"`

	MaxActors int         `json:"max_actors,omitempty"`
	Mailbox   int         `json:"mailbox,omitempty"`
	Time      ir.TimeMode `json:"time,omitempty"`
	Network   ir.Network  `json:"network,omitempty"`
	Lose      Budget      `json:"lose,omitempty"`
	Duplicate Budget      `json:"duplicate,omitempty"`
	Crash     Budget      `json:"crash,omitempty"`
	Restart   Budget      `json:"restart,omitempty"`
	Faulty    []string    `json:"faulty,omitempty"`
	Durable   []string    `json:"durable,omitempty"`
	Main      string      `json:"main,omitempty"`
	Args      []string    `json:"args,omitempty"`
	Values    []string    `json:"values,omitempty"`
	MaxInputs *int        `json:"max_inputs,omitempty"`
	Include   []string    `json:"include,omitempty"`
	Link      []string    `json:"link,omitempty"`
}

// Budget is how often a fault may happen. In JSON it is a number, or "any".
type Budget ir.Budget

// MarshalJSON implements json.Marshaler.
func (b Budget) MarshalJSON() ([]byte, error) {
	if ir.Budget(b) == ir.Any {
		return []byte(`"any"`), nil
	}
	return json.Marshal(int(b))
}

// UnmarshalJSON implements json.Unmarshaler.
func (b *Budget) UnmarshalJSON(data []byte) error {
	var n int32
	if string(data) == `"any"` {
		n = int32(ir.Any)
	} else if json.Unmarshal(data, &n) != nil || n < 0 {
		return fmt.Errorf(`the budget of a fault is a whole number or "any", and cannot be %.20s`, data)
	}
	*b = Budget(n)
	return nil
}

func newSettings(m *result.Model) *Settings {
	s, f := &m.Settings, &m.Settings.Faults
	return &Settings{
		Step: s.Step, Overflow: s.Overflow, AllowStop: s.AllowStop, Fairness: m.Fairness, Set: m.Set, Inputs: s.Inputs,
		MaxActors: s.MaxActors, Mailbox: s.Mailbox, Time: s.Time, Network: s.Network,
		Lose: Budget(f.Lose), Duplicate: Budget(f.Duplicate), Crash: Budget(f.Crash), Restart: Budget(f.Restart), Faulty: f.Faulty, Durable: f.Durable,
		Main: s.Main, Args: s.Args, Values: s.Values, MaxInputs: s.MaxInputs, Include: s.Include, Link: s.Link,
	}
}

// Meaning returns the settings that the model ran with.
func (s *Settings) Meaning() ir.Settings {
	return ir.Settings{
		Step: s.Step, Overflow: s.Overflow, AllowStop: s.AllowStop, Inputs: s.Inputs,
		MaxActors: s.MaxActors, Mailbox: s.Mailbox, Time: s.Time, Network: s.Network,
		Faults: ir.Faults{
			Lose: ir.Budget(s.Lose), Duplicate: ir.Budget(s.Duplicate), Crash: ir.Budget(s.Crash), Restart: ir.Budget(s.Restart),
			Faulty: s.Faulty, Durable: s.Durable,
		},
		Main: s.Main, Args: s.Args, Values: s.Values, MaxInputs: s.MaxInputs, Include: s.Include, Link: s.Link,
	}
}

func (s *Settings) validate() error {
	switch {
	case !slices.Contains([]ir.StepMode{ir.StepSend, ir.StepHandler}, s.Step):
		return fmt.Errorf(`"step" cannot be %q`, s.Step)
	case !slices.Contains([]ir.OverflowMode{ir.OverflowError, ir.OverflowDrop}, s.Overflow):
		return fmt.Errorf(`"overflow" cannot be %q`, s.Overflow)
	case !slices.Contains([]ir.Fairness{ir.FairNone, ir.FairActors, ir.FairChoices}, s.Fairness):
		return fmt.Errorf(`"fairness" cannot be %q`, s.Fairness)
	case !slices.Contains([]ir.TimeMode{"", ir.TimeGlobal, ir.TimeFloating}, s.Time):
		return fmt.Errorf(`"time" cannot be %q`, s.Time)
	case !slices.Contains([]ir.Network{"", ir.NetworkDirect, ir.NetworkLinks, ir.NetworkUnordered}, s.Network):
		return fmt.Errorf(`"network" cannot be %q`, s.Network)
	case s.Crash < 0 || s.Restart < 0:
		return errors.New(`"crash" and "restart" cannot be "any"`)
	case s.MaxActors < 0 || s.Mailbox < 0 || s.MaxInputs != nil && *s.MaxInputs < 0:
		return errors.New(`"max_actors", "mailbox" and "max_inputs" cannot be negative`)
	}
	return nil
}

// ChangedSources names the files that a program includes with another text than the header records.
func (h *Header) ChangedSources(p *ir.Program) (names []string) {
	for _, now := range NewSources(p) {
		sameName := func(was Source) bool { return filepath.Base(was.File) == filepath.Base(now.File) }
		sameText := func(was Source) bool { return was.SHA256 == now.SHA256 }
		if slices.ContainsFunc(h.Sources, sameName) && !slices.ContainsFunc(h.Sources, sameText) {
			names = append(names, now.File)
		}
	}
	return names
}
