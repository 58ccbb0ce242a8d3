// Package explore serves the page in which the user is the scheduler.
//
// The server keeps no run. Each request carries a whole schedule, which the explore job
// replays, so a URL is all the state there is and any number of tabs can be open. This package
// words the job's answers for the page, and bounds each request in size, in time and in how
// many work at once.
package explore

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"time"

	"acton/internal/result"
	"acton/jobs"
	"acton/reports/internal/page"
)

const (
	maxRequestBytes = 1 << 20
	sceneTime       = 10 * time.Second
	scenesAtOnce    = 4
)

// New serves the page for a model. It answers only to localhost, to addresses in
// numbers, and to host, the name that the user chose to listen on.
func New(o jobs.LoadOptions, host string) (http.Handler, error) {
	models, err := newWatcher(o)
	if err != nil {
		return nil, err
	}
	s := &server{models: models, limits: result.Limits{Memory: searchMemory, Disk: searchMemory, MaxStates: searchStates}}
	mux := http.NewServeMux()
	mux.HandleFunc("GET /{$}", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/html; charset=utf-8")
		// The only failure is that the browser went away.
		_ = page.Explorer(w)
	})
	mux.HandleFunc("GET /api/version", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		_, _ = io.WriteString(w, models.current().version)
	})
	mux.Handle("POST /api/scene", endpoint(scenesAtOnce, sceneTime, s.scene))
	mux.Handle("POST /api/nearest", endpoint(1, searchTime, s.nearest))
	return guard(host, mux), nil
}

type server struct {
	models *watcher
	limits result.Limits // of a search
}

// position is a result.Position as the page sends it.
type position struct {
	Schedule []string `json:"schedule"`
	At       int      `json:"at"`
	Narrow   string   `json:"narrow"`
}

// endpoint answers a position with JSON, for a few requests at once and for a limited time each.
func endpoint[T any](atOnce int, limit time.Duration, answer func(context.Context, position) (T, error)) http.Handler {
	turns := make(chan struct{}, atOnce)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Reading to the end lets the server notice when the browser gives up.
		body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, maxRequestBytes))
		if err != nil {
			http.Error(w, fmt.Sprintf("The schedule could not be read: it may take at most %d bytes.", maxRequestBytes), http.StatusRequestEntityTooLarge)
			return
		}
		var p position
		if err := json.Unmarshal(body, &p); err != nil {
			http.Error(w, "The request is not a position: "+err.Error(), http.StatusBadRequest)
			return
		}
		ctx, cancel := context.WithTimeoutCause(r.Context(), limit, fmt.Errorf("it reached its limit of %v", limit))
		defer cancel()
		select {
		case turns <- struct{}{}:
			defer func() { <-turns }()
		case <-ctx.Done():
			http.Error(w, "The explorer is busy with other requests.", http.StatusServiceUnavailable)
			return
		}
		value, err := answer(ctx, p)
		if err != nil {
			if errors.Is(err, ctx.Err()) {
				err = context.Cause(ctx)
			}
			http.Error(w, "The explorer gave up: "+err.Error()+".", http.StatusUnprocessableEntity)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(value)
	})
}
