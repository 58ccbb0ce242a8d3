package explore

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"acton/internal/ir"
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

	t.Run("the user picks a message, drops one, duplicates one, and restarts and crashes an actor", func(t *testing.T) {
		tab := browser.Open(t, modelSite(t, "link.rebeca", reporttest.Unreliable()).serve())
		tab.WantText(".way code", "put(1) from source|put(2) from source")
		for move := range strings.FieldsSeq(reporttest.EveryFault) {
			tab.Click(`[data-move="` + move + `"]`)
		}
		tab.WantText("#position", "step 6 of 6")
		tab = browser.Open(t, tab.Eval("location.href"))
		tab.WantText(".actor.crashed h3", "source")
		tab.WantText("[data-actor=sink] .message", "put(2)source")
		for _, part := range []string{".arrow.copy", ".arrow.lost", ".arrow.vanished", ".arrow.end.crash", ".card.restart"} {
			tab.WantCount(part, 1)
		}
		tab.WantCount(".lifeline", 3)
	})

	t.Run("letting time pass is a step", func(t *testing.T) {
		tab := browser.Open(t, modelSite(t, "oven.rebeca", ir.Settings{}).serve())
		tab.WantText(".message", "again() @3waiter|bake(1) @2waiter")
		tab.Click("#time .way")
		tab.WantText("#story", "Time passes, from 0 to 2.")
		tab.Press("2w")
		tab.WantText(".status", "busy until 5")
		tab.WantText("time.news", "0|2|3")
		tab.Press("v")
		tab.WantIn(".notice.bad .details", "oven was busy with bake from 2 to 5")
	})

	t.Run("a made actor has a card and a lifeline for as long as it exists", func(t *testing.T) {
		tab := browser.Open(t, modelSite(t, "helpers.rebeca", ir.Settings{}).serve())
		tab.Press("121")
		tab.WantText("#position", "step 3 of 3")
		tab = browser.Open(t, tab.Eval("location.href"))
		tab.WantText(".actor h3", "boss|Helper#2@boss")
		tab.WantCount(".arrow.birth", 2)
		tab.WantCount(".arrow.end", 1)
		tab.Press(kb.Home)
		tab.WantText(".actor h3", "boss")
	})

	t.Run("replies are drawn, and a cycle of requests is named", func(t *testing.T) {
		tab := browser.Open(t, modelSite(t, "peers.ajava", ir.Settings{}).serve())
		tab.Press("v")
		tab.WantIn(".notice.bad .details", "Peer#1@Main waits for Peer#2@Main, at line 3")
		tab.WantText(".printed samp", "asking 7")
		tab.WantIn(".card .reply", "reply 7")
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
