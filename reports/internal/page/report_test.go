package page

import (
	"bytes"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/reports/internal/reporttest"
)

// save writes a report to a file, and returns its URL.
func save(t *testing.T, p *ir.Program, run *trace.Trace, v *result.Violation) string {
	t.Helper()
	var page bytes.Buffer
	if err := Report(&page, reporttest.Record(p, run, v)); err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), "trace.html")
	if err := os.WriteFile(path, page.Bytes(), 0o600); err != nil {
		t.Fatal(err)
	}
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

func TestAReportHoldsNoMarkupOfTheModelAndNoFolderOfTheUser(t *testing.T) {
	p, run := reporttest.Run(t, filepath.Join("private", "<img>.act"), reporttest.Speaker, "speaker", "speaker")
	var page strings.Builder
	if err := Report(&page, reporttest.Record(p, run, nil)); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"<img", "<!--", "private"} {
		if strings.Contains(page.String(), text) {
			t.Errorf("the page holds %q", text)
		}
	}
}

func TestTheReportInABrowser(t *testing.T) {
	browser := reporttest.Start(t)
	crash := func(t *testing.T, v *result.Violation) reporttest.Tab {
		p, run := reporttest.Run(t, "crash.act", reporttest.Example(t, "bridge_broken.act"), "controller", "controller", "east", "west")
		return browser.Open(t, save(t, p, run, v))
	}

	t.Run("the slider moves the state, the source line and the diagram", func(t *testing.T) {
		tab := crash(t, &result.Violation{Fault: trace.Fault{Kind: trace.Invariant, Message: "the trains meet"}, Loop: -1})
		tab.WantIn(".notice.bad", "the trains meet")
		tab.WantText("[data-var=onBridge] b", "true|true")
		tab.WantText("[data-actor=controller] .message", "entered()east|entered()west")
		tab.WantText(".band.wrong", "4")

		tab.Click("#slider")
		tab.WantText("#position", "step 2 of 4")
		tab.WantText("[data-var=onBridge] b", "false|false")
		tab.WantText(".message", "go()controller|go()controller")
		tab.WantIn(".line.current", "sender.go();")
		tab.WantCount(".card.future", 2)

		tab.Press(kb.ArrowRight)
		tab.WantText("#story", "east takes go() from controller, sets onBridge = true, sends entered() to controller.")
		tab.WantText(".changed", "onBridge true")
		tab.Click(".card[data-step='1']")
		tab.WantText("#position", "step 1 of 4")
		tab.Press(kb.Home + "p")
		tab.WantText("#position", "step 4 of 4")
	})

	t.Run("an arrow runs from each send to the step that takes it", func(t *testing.T) {
		tab := crash(t, nil)
		tab.WantCount(".arrow.waiting", 2)
		tab.Want(`[...document.querySelectorAll(".arrow.taken .shaft")].map((path) =>
			[0, path.getTotalLength()].map((length) => {
				const {x, y} = path.getPointAtLength(length).matrixTransform(path.getScreenCTM());
				return [...document.querySelectorAll(".card")].find((card) => {
					const box = card.getBoundingClientRect();
					return x > box.left - 8 && x < box.right + 8 && y > box.top && y < box.bottom;
				})?.dataset.step;
			}).join(">"))`, "0>1,0>2,1>3,2>4")
	})

	t.Run("it fits a phone", func(t *testing.T) {
		crash(t, &result.Violation{Fault: trace.Fault{Kind: trace.Invariant, Message: "the trains meet"}, Loop: -1}).FitsPhone()
	})

	t.Run("a lasso shows where it loops", func(t *testing.T) {
		tab := crash(t, &result.Violation{Fault: trace.Fault{Kind: trace.LTL}, Loop: 2})
		tab.WantIn(".lasso", "back to step 3")
	})

	t.Run("a dropped message is crossed out and never arrives", func(t *testing.T) {
		p, run := reporttest.Run(t, "m.atk", reporttest.Example(t, "doorbell.atk"), "Courier", "Courier", "Neighbour", "Neighbour")
		tab := browser.Open(t, save(t, p, run, nil))
		tab.WantCount(".arrow.full", 1)
		tab.WantText("[data-actor=Host] .message", `ring("post")Courier`)
	})

	t.Run("a model's text stays text", func(t *testing.T) {
		p, run := reporttest.Run(t, "<b>&.act", reporttest.Speaker, "speaker", "speaker")
		tab := browser.Open(t, save(t, p, run, nil))
		for _, view := range []string{".printed samp", "[data-var=last]", ".card .print", ".notice.bad", ".line.faulty", "#story"} {
			tab.WantIn(view, reporttest.Markup)
		}
		tab.WantText("h1", "<b>&.act")
		tab.Want(`[...document.querySelectorAll(".line")].map((line) => line.textContent + "\n").join("")`, reporttest.Speaker)
		tab.WantCount("img", 0)
	})

	t.Run("a long run draws only what is in sight", func(t *testing.T) {
		p, run := reporttest.Run(t, "m.act", reporttest.Ticker, slices.Repeat([]string{"ticker"}, 20_000)...)
		tab := browser.Open(t, save(t, p, run, nil))
		tab.WantText(".band.now", "20000")
		tab.WantText("[data-var=n] b", "10000")
		tab.Want(`document.querySelectorAll("*").length < 3000`, "true")
		tab.Press(kb.Home + kb.PageDown)
		tab.WantText(".band.now", "1")
		tab.WantText(".printed samp", "1")
	})

	t.Run("a model with no actors has a page", func(t *testing.T) {
		p, run := reporttest.Run(t, "m.act", "actor A(1) { knownactors { } actorvars { } } main { }")
		browser.Open(t, save(t, p, run, nil)).WantIn("#actors", "no actors")
	})

	t.Run("a key switches between light and dark", func(t *testing.T) {
		const background = "getComputedStyle(document.body).backgroundColor"
		tab := crash(t, nil)
		before := tab.Eval(background)
		tab.Press("t")
		tab.Want(background+` === "`+before+`"`, "false")
		tab.Press("t")
		tab.Want(background, before)
	})
}
