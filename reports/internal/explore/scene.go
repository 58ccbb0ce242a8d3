package explore

import (
	"context"
	"errors"
	"path/filepath"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
	"acton/jobs"
	"acton/reports/internal/page"
)

// answer is all that the page shows. It has no scene while the model has errors.
type answer struct {
	Version     string       `json:"version"`
	Name        string       `json:"name"`
	Diagnostics []diagnostic `json:"diagnostics,omitempty"`
	Scene       *scene       `json:"scene,omitempty"`
}

type diagnostic struct {
	Severity source.Severity `json:"severity"`
	Message  string          `json:"message"`
	Place    page.Place      `json:"place"`
}

// scene is a run, and what is true at one of its steps.
type scene struct {
	Model    page.Model `json:"model"`
	Run      page.Run   `json:"run"`
	Schedule []string   `json:"schedule"` // the moves that fit
	Misfit   string     `json:"misfit,omitempty"`

	At         int             `json:"at"`
	Violation  *page.Violation `json:"violation"`
	Stopped    bool            `json:"stopped,omitempty"`
	Full       bool            `json:"full,omitempty"` // the run may grow no longer
	Offers     []offer         `json:"offers,omitempty"`
	Properties []property      `json:"properties,omitempty"`
	Nearby     nearby          `json:"nearby"`
}

type property struct {
	Name       string          `json:"name"`
	Kind       ir.PropertyKind `json:"kind"`
	Text       string          `json:"text"`
	Conditions []condition     `json:"conditions"`
}

type condition struct {
	Text   string       `json:"text"`
	Holds  bool         `json:"holds"`
	Fault  string       `json:"fault,omitempty"`
	Values []page.Value `json:"values,omitempty"`
}

func (s *server) scene(ctx context.Context, p position) (answer, error) {
	now := s.models.current()
	model := now.model
	a := answer{Version: now.version, Name: filepath.Base(s.models.options.Path)}
	diagnostics, placed := errors.AsType[source.Diagnostics](now.err)
	if model != nil {
		diagnostics = model.Warnings
	} else if !placed {
		a.Diagnostics = []diagnostic{{Severity: source.Error, Message: now.err.Error(), Place: page.Place{File: a.Name}}}
	}
	for _, d := range diagnostics {
		a.Diagnostics = append(a.Diagnostics, diagnostic{Severity: d.Severity, Message: d.Message, Place: page.NewPlace(d.Place)})
	}
	if model == nil {
		return a, nil
	}
	found, err := jobs.Explore(ctx, model, result.Position(p))
	if err != nil {
		return a, err
	}
	time := model.Settings.Time
	a.Scene = &scene{
		Model: page.NewModel(model), Run: page.NewRun(found.Trace, time), Schedule: found.Schedule, Misfit: found.Misfit,
		At: found.At, Violation: page.NewViolation(found.Past(), found.Violation, time), Stopped: found.Stopped, Full: found.Full,
		Offers: newOffers(found.Offers, model), Properties: newProperties(found.Properties), Nearby: newNearby(found.Nearby),
	}
	return a, nil
}

func newProperties(values []result.PropertyValue) []property {
	var list []property
	for _, value := range values {
		p := property{Name: value.Name, Kind: value.Kind, Text: value.Text}
		for _, c := range value.Conditions {
			p.Conditions = append(p.Conditions, condition{c.Text, c.Holds, c.Fault, page.NewValues(c.Values)})
		}
		list = append(list, p)
	}
	return list
}
