package explore

import (
	"context"
	"errors"
	"path/filepath"

	"acton/internal/source"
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
	r, err := replay(ctx, model, p)
	if err != nil {
		return a, err
	}
	j, past := newJudge(model), r.past()
	a.Scene = &scene{
		Model:      page.NewModel(model.Program, model.Settings),
		Run:        page.NewRun(r.trace),
		Schedule:   scheduleText(r.trace),
		Misfit:     r.misfit,
		At:         r.at,
		Violation:  page.NewViolation(past, j.violation(r.here, past.Last())),
		Stopped:    len(r.here.Enabled()) == 0,
		Full:       r.at == maxSteps,
		Properties: j.values(r.here),
	}
	a.Scene.Offers, err = r.offers(ctx, p.Narrow)
	a.Scene.Nearby = r.nearby(ctx, j)
	return a, err
}
