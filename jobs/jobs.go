// Package jobs does what a user asks for: load a model, verify it, list its outcomes,
// simulate it, replay a trace, and map its states.
//
// A job joins the floors above it and returns plain values, which package reports shows.
// This package only names the entry points; each job has a folder under internal/.
package jobs

import (
	"context"

	"acton/frontend"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs/internal/explore"
	"acton/jobs/internal/load"
	"acton/jobs/internal/mapping"
	"acton/jobs/internal/outcomes"
	"acton/jobs/internal/replay"
	"acton/jobs/internal/simulate"
	"acton/jobs/internal/suite"
	"acton/jobs/internal/verify"
)

// LoadOptions say which model to load, and what is asked of it.
type LoadOptions = load.Options

// Claim is a property given as text.
type Claim = load.Claim

// NoFile as LoadOptions.PropertyFile reads no property file.
const NoFile = load.NoFile

// Languages lists the names that LoadOptions.Language takes.
func Languages() []string { return frontend.Languages() }

// Load reads and checks a model. Faults in its text come as source.Diagnostics.
func Load(o LoadOptions) (*result.Model, error) { return load.Load(o) }

// Verify searches a program. An error means that the request cannot be carried out at all.
func Verify(ctx context.Context, request result.Request) (*result.Result, error) {
	return verify.Run(ctx, request)
}

// Explore replays a schedule that a user makes by hand, and says what can happen at a position in it.
func Explore(ctx context.Context, m *result.Model, p result.Position) (*result.Scene, error) {
	return explore.Scene(ctx, m, p)
}

// ExploreNearest finds a shortest way from a position to a violation, or else verifies the whole model.
func ExploreNearest(ctx context.Context, m *result.Model, p result.Position, limits result.Limits) (*result.Finding, error) {
	return explore.Nearest(ctx, m, p, limits)
}

// MapOptions say which states to map, and what of them to show.
type MapOptions = mapping.Options

// Mapped is a state graph for export.
type Mapped = mapping.Mapped

// MapStates finds the unreduced state graph, or as much of it as the limits allow, and marks it for export.
func MapStates(ctx context.Context, m *result.Model, o MapOptions) (*Mapped, error) {
	return mapping.Run(ctx, m, o)
}

// OutcomesOptions say how many outputs to list.
type OutcomesOptions = outcomes.Options

// Outcomes lists the different outputs of the runs that stop.
func Outcomes(ctx context.Context, m *result.Model, o OutcomesOptions) (*result.Outcomes, error) {
	return outcomes.Run(ctx, m, o)
}

// SimulateOptions say how to make one run.
type SimulateOptions = simulate.Options

// Simulate runs a model once, until it stops, fails or reaches a limit.
func Simulate(ctx context.Context, m *result.Model, o SimulateOptions) (*record.Simulation, error) {
	return simulate.Run(ctx, m, o)
}

// ReplayOptions returns how to load the model at a path so that it means what it meant to a trace.
func ReplayOptions(saved *record.File, path string) LoadOptions { return replay.Options(saved, path) }

// Replay runs a saved trace again, and checks each step against the model as it is now.
func Replay(ctx context.Context, m *result.Model, saved *record.File) (record.Record, error) {
	return replay.Run(ctx, m, saved)
}

// FindCases returns the verifications that the comments of some models, or of all in some folders, ask for.
func FindCases(paths []string) ([]result.Case, error) { return suite.Find(paths) }
