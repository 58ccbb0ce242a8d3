package explore

import (
	"context"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"
)

func TestOnlyThisMachinesNamesAreAnswered(t *testing.T) {
	s := exampleSite(t, "bridge")
	for host, want := range map[string]int{
		"localhost:80": 200, "LOCALHOST": 200, "127.0.0.1:1": 200, "[::1]:1": 200, "lectern:1": 200,
		"other.example": 403, "localhost.other.example:80": 403, "127.0.0.1.other.example": 403, "": 403,
	} {
		for _, path := range []string{"/", "/api/version"} {
			r := httptest.NewRequest(http.MethodGet, path, nil)
			r.Host = host
			if got := s.send(r).Code; got != want {
				t.Errorf("%s from %q: status %d, want %d", path, host, got, want)
			}
		}
	}
}

func TestAnotherSiteCannotStartWork(t *testing.T) {
	r := httptest.NewRequest(http.MethodPost, "http://localhost/api/nearest", strings.NewReader("{}"))
	r.Header.Set("Origin", "http://other.example")
	if got := exampleSite(t, "bridge").send(r).Code; got != http.StatusForbidden {
		t.Errorf("status %d", got)
	}
}

func TestBadRequestsAreRefused(t *testing.T) {
	s := exampleSite(t, "bridge")
	for body, want := range map[string]int{
		"{": 400, `{"at": "x"}`: 400, strings.Repeat(" ", maxRequestBytes) + "{}": 413,
		`{"at": -5, "narrow": "controller.request:9:9:9"}`: 200, `{"schedule": ["", ":", "."]}`: 200,
	} {
		if got := s.send(httptest.NewRequest(http.MethodPost, "http://localhost/api/scene", strings.NewReader(body))).Code; got != want {
			t.Errorf("%.40q: status %d, want %d", body, got, want)
		}
	}
}

func TestWorkIsCutOffAtItsLimitAndWaitsItsTurn(t *testing.T) {
	started, release := make(chan struct{}), make(chan struct{})
	handler := endpoint(1, 10*time.Millisecond, func(ctx context.Context, _ position) (int, error) {
		close(started)
		<-ctx.Done()
		<-release
		return 0, ctx.Err()
	})
	post := func() *httptest.ResponseRecorder {
		w := httptest.NewRecorder()
		handler.ServeHTTP(w, httptest.NewRequest(http.MethodPost, "/", strings.NewReader("{}")))
		return w
	}
	first := make(chan *httptest.ResponseRecorder)
	go func() { first <- post() }()
	<-started
	if got := post().Code; got != http.StatusServiceUnavailable {
		t.Errorf("a second request at once: status %d", got)
	}
	close(release)
	if got := (<-first).Body.String(); !strings.Contains(got, "limit of 10ms") {
		t.Errorf("the first request: %s", got)
	}
}
