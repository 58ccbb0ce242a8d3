package explore

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"acton/reports/internal/reporttest"

	"github.com/chromedp/chromedp/kb"
)

func TestTheExplorerInABrowser(t *testing.T) {
	browser := reporttest.Start(t)

	t.Run("clicks and keys make steps, which can be undone, redone and shared", func(t *testing.T) {
		url := exampleSite(t, "bridge").serve()
		tab := browser.Open(t, url)
		tab.WantText(".actor:has(.way) h3", "controller")
		tab.Click(".way")
		tab.Press("321") // west has nothing to do
		tab.Want("location.hash", "#run=controller.request,controller.request,east.go")
		tab.WantText("[data-var=onBridge] b", "true|false")
		tab.WantText(".badge", "holds|true|false")
		tab.WantIn(".line.current", "self.leave();")

		tab.Press(kb.ArrowLeft + kb.ArrowLeft)
		tab.WantText("#position", "step 1 of 3")
		tab.WantText(".badge", "holds|false|false")
		shared := browser.Open(t, tab.Eval("location.href"))
		shared.WantText("#position", "step 1 of 3")
		shared.Click("#forward")
		shared.WantText("[data-var=queued] b", "true")
		shared.Press(kb.ArrowLeft + "1")
		shared.Want("location.hash", "#run=controller.request,east.go")
		shared.Press("rrrrr")
		shared.WantText("#position", "step 7 of 7")
	})

	t.Run("the user picks the initial state and every choice", func(t *testing.T) {
		tab := browser.Open(t, newSite(t, dice, "").serve())
		tab.Click("#starts [data-move=':2']")
		tab.Press("1")
		tab.WantText(".choosing.ways .way code", "7|8")
		tab.Press("2")
		tab.WantText(".vars b", "3|8|0")
		tab.Press("12")
		tab.WantText(".way code", "1, 0, …|1, 1, …")
		tab.Press(kb.Escape)
		tab.WantText(".way code", "0, …|1, …")
		tab.Press("r")
		tab.WantIn(".notice.bad", "Violation (deadlock) at step 2")
	})

	t.Run("a button goes to the nearest violation, and the graph leads there too", func(t *testing.T) {
		tab := browser.Open(t, exampleSite(t, "bridge_broken").serve())
		tab.Click("#nearest")
		tab.WantIn(".notice.bad", "Exclusion")
		tab.WantText("#position", "step 4 of 4")
		tab.Click("#back")
		tab.WantText(".badge", "holds")
		tab.Click(".node.violation")
		tab.WantText(".badge", "violated")
		tab.FitsPhone()
	})

	t.Run("starvation is shown as a lasso", func(t *testing.T) {
		tab := browser.Open(t, exampleSite(t, "starvation").serve())
		tab.Press("2v")
		tab.Click("#show")
		tab.WantIn(".notice.bad", "AdaPrints")
		tab.WantIn(".lasso", "for ever")
		tab.Eval("history.back()")
		tab.WantText("#position", "step 1 of 1")
		tab.WantCount(".lasso", 0)
	})

	t.Run("a search can be given up, and the page says when its server is gone", func(t *testing.T) {
		// The model's own search would end at a time that depends on the machine.
		handler := exampleSite(t, "bridge").handler
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path != "/api/nearest" {
				handler.ServeHTTP(w, r)
			} else if _, err := io.ReadAll(r.Body); err == nil {
				<-r.Context().Done()
			}
		}))
		t.Cleanup(server.Close)
		tab := browser.Open(t, server.URL+"/")
		tab.Press("v")
		tab.WantText("#nearest", "Stop searching")
		tab.Eval(`document.querySelector("#nearest").click()`)
		tab.Press("2")
		tab.WantText("#position", "step 1 of 1")
		server.Close()
		tab.WantIn(".notice.warn", "Not connected")
	})

	t.Run("the focus stays on a step button from one step to the next", func(t *testing.T) {
		tab := browser.Open(t, exampleSite(t, "bridge").serve())
		tab.Click(".way")
		tab.Press(kb.Enter)
		tab.Press(kb.Enter)
		tab.Want("location.hash", "#run=controller.request,controller.request,east.go")
	})

	t.Run("a save reloads the model, shows its errors, and keeps the run", func(t *testing.T) {
		s, model := exampleSite(t, "bridge"), reporttest.Example(t, "bridge.act")
		tab := browser.Open(t, s.serve()+"#run=controller.request,east.go")
		tab.WantText("#position", "step 2 of 2")

		s.save(s.model, strings.Replace(model, "onBridge = true", "onBrige = true", 1))
		tab.WantText("#errors mark", "onBrige")
		tab.WantIn("#errors .where", "m.act:12:9")

		s.save(s.model, strings.ReplaceAll(model, "go()", "cross()"))
		tab.WantIn(".notice.warn", "Step 2 of 2 cannot be taken: east would handle cross there, not go")
		tab.WantText("#position", "step 1 of 1")

		s.save(s.model, model)
		tab.WantText("#position", "step 2 of 2")
		tab.WantCount(".notice", 0)
		s.save(s.property, "property { Assertion { Empty: !east.onBridge; } }")
		tab.WantIn(".notice.bad", "Empty")
	})

	t.Run("a model's text stays text, and so does a link's", func(t *testing.T) {
		s := newSite(t, reporttest.Speaker, "")
		tab := browser.Open(t, s.serve()+"#run=speaker.say,speaker.say,<img>.x")
		for _, view := range []string{".printed samp", "[data-var=last]", ".notice.bad", ".line.faulty"} {
			tab.WantIn(view, reporttest.Markup)
		}
		tab.WantIn(".notice.warn", "no actor named <img>")
		tab.WantCount("img", 0)
		s.save(s.model, reporttest.Markup)
		tab.WantIn("#errors pre", reporttest.Markup)
		tab.WantCount("img", 0)
	})
}
