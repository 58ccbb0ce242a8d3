package explore

import (
	"bytes"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/jobs"
	"acton/reports/internal/reporttest"
)

// site is an explorer for a model in a scratch folder.
type site struct {
	t               *testing.T
	model, property string
	handler         http.Handler
}

func newSite(t *testing.T, model, property string) *site {
	t.Helper()
	dir := t.TempDir()
	s := &site{t: t, model: filepath.Join(dir, "m.act"), property: filepath.Join(dir, "m.property")}
	s.save(s.model, model)
	s.save(s.property, "property { "+property+" }")
	var err error
	if s.handler, err = New(jobs.LoadOptions{Path: s.model}, "lectern"); err != nil {
		t.Fatal(err)
	}
	return s
}

func exampleSite(t *testing.T, name string) *site {
	t.Helper()
	s := newSite(t, reporttest.Example(t, name+".act"), "")
	s.save(s.property, reporttest.Example(t, name+".property"))
	return s
}

// modelSite is an explorer for a model of reporttest.
func modelSite(t *testing.T, name string, settings ir.Settings) *site {
	t.Helper()
	handler, err := New(reporttest.Options(t, name, settings), "")
	if err != nil {
		t.Fatal(err)
	}
	return &site{t: t, handler: handler}
}

func (s *site) save(path, text string) {
	s.t.Helper()
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		s.t.Fatal(err)
	}
}

// serve listens on loopback until the test ends, and returns the page's URL.
func (s *site) serve() string {
	server := httptest.NewServer(s.handler)
	s.t.Cleanup(server.Close)
	return server.URL + "/"
}

func (s *site) send(r *http.Request) *httptest.ResponseRecorder {
	w := httptest.NewRecorder()
	s.handler.ServeHTTP(w, r)
	return w
}

func ask[T any](s *site, path string, p position) T {
	s.t.Helper()
	body, err := json.Marshal(p)
	if err != nil {
		s.t.Fatal(err)
	}
	w := s.send(httptest.NewRequest(http.MethodPost, "http://localhost/api/"+path, bytes.NewReader(body)))
	var value T
	if err := json.Unmarshal(w.Body.Bytes(), &value); err != nil {
		s.t.Fatalf("%d %s", w.Code, w.Body)
	}
	return value
}

const maxSteps = 5000 // of a run

// after is the position at the end of moves that are separated by spaces.
func after(moves string) position {
	return position{Schedule: strings.Fields(moves), At: maxSteps}
}

func (s *site) scene(p position) *scene {
	s.t.Helper()
	a := ask[answer](s, "scene", p)
	if a.Scene == nil {
		s.t.Fatalf("no scene: %+v", a.Diagnostics)
	}
	return a.Scene
}

// dice has three initial states, a step with two ways, and then one with 2^20 ways.
const dice = `actor Dice(2) {
    knownactors { }
    actorvars { int seed; int side; int bits; }
    msghandler initial() { seed = ?(1, 2, 3); self.toss(); }
    msghandler toss() { side = ?(7, 8); self.pour(); }
    msghandler pour() { int i; for (i = 0; i < 20; i++) bits = bits * 2 + ?(0, 1); }
}
main { Dice dice():(); }
`
