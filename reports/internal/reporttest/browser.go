// Package reporttest gives tests real runs to draw, and drives the pages in a real Chromium.
//
// A tab acts as a user does, with the mouse and the keyboard, and each check waits
// until it holds. Any script error, console error or request to another origin fails the test.
package reporttest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// patience is how long a check may take to become true on a busy machine.
const patience = 60 * time.Second

// Browser is one running Chromium.
type Browser struct{ ctx context.Context }

// Start launches Chromium until the test ends. Without one it skips the test,
// or fails it if ACTON_REQUIRE_BROWSER is 1.
func Start(t *testing.T) Browser {
	t.Helper()
	path := find()
	if path == "" {
		const missing = "no Chromium on PATH, and ACTON_BROWSER does not name one"
		if os.Getenv("ACTON_REQUIRE_BROWSER") == "1" {
			t.Fatal(missing)
		}
		t.Skip("skipping the browser tests: " + missing)
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.WindowSize(1280, 860), chromedp.WSURLReadTimeout(patience))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root with its sandbox
	}
	allocator, stopAllocator := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, stop := chromedp.NewContext(allocator)
	t.Cleanup(func() {
		stop()
		stopAllocator()
	})
	if err := chromedp.Do(ctx); err != nil {
		t.Fatalf("starting %s: %v", path, err)
	}
	return Browser{ctx}
}

func find() string {
	for _, name := range []string{os.Getenv("ACTON_BROWSER"), "chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	return ""
}

// Tab is one open page.
type Tab struct {
	t   *testing.T
	ctx context.Context
}

// Open loads a page in a new tab, until the test ends.
func (b Browser) Open(t *testing.T, url string) Tab {
	t.Helper()
	ctx, closeTab := chromedp.NewContext(b.ctx)
	own, _, _ := strings.Cut(url, "#")
	var mutex sync.Mutex
	var troubles []string
	t.Cleanup(func() {
		closeTab()
		mutex.Lock()
		defer mutex.Unlock()
		for _, text := range troubles {
			t.Error(text)
		}
	})
	err := chromedp.Listen(ctx, func(event any) {
		if text := trouble(event, own); text != "" {
			mutex.Lock()
			defer mutex.Unlock()
			troubles = append(troubles, text)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	tab := Tab{t, ctx}
	tab.do(chromedp.Navigate(url))
	return tab
}

// trouble describes an event that no page of ours may cause, or returns "".
func trouble(event any, own string) string {
	switch e := event.(type) {
	case *runtime.EventExceptionThrown:
		return fmt.Sprintf("the page threw: %v", &chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails})
	case *log.EventEntryAdded:
		if e.Entry.Level == "error" && e.Entry.Source != "network" {
			return "the browser logged: " + e.Entry.Text
		}
	case *network.EventRequestWillBeSent:
		if url := e.Request.URL; !strings.HasPrefix(url, own) && !strings.HasPrefix(url, "data:") {
			return "the page asked for " + url
		}
	}
	return ""
}

func (tab Tab) do(action chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, action); err != nil {
		tab.t.Fatal(err)
	}
}

// idle waits until the page is drawn and has no action under way.
func (tab Tab) idle() {
	tab.t.Helper()
	tab.Want(`document.querySelector("h1")?.textContent > "" && document.body.ariaBusy !== "true"`, "true")
}

// Click clicks the first element that a CSS selector finds.
func (tab Tab) Click(selector string) {
	tab.t.Helper()
	tab.idle()
	tab.do(chromedp.Click(chromedp.CSS(selector)))
}

// FitsPhone narrows the tab to a phone's width, and checks that no part of the page is wider.
func (tab Tab) FitsPhone() {
	tab.t.Helper()
	tab.idle()
	tab.do(chromedp.EmulateViewport(360, 740))
	tab.Want(`innerWidth + " " + document.documentElement.scrollWidth`, "360 "+tab.Eval("document.documentElement.clientWidth"))
	tab.Want(`[...document.querySelectorAll("#bar button, .panel, .notice, .notice > div")].filter((e) => {
		const { right, width } = e.getBoundingClientRect();
		return right > 360 || (e.tagName !== "BUTTON" && width > 0 && width < 280);
	}).map((e) => e.id || e.className)`, "")
}

// Press types keys, one straight after the other.
func (tab Tab) Press(keys string) {
	tab.t.Helper()
	tab.idle()
	tab.do(chromedp.KeyEvent(keys))
}

// Eval returns the value of a JavaScript expression as text.
func (tab Tab) Eval(expression string) string {
	tab.t.Helper()
	text, err := chromedp.Run(tab.ctx, chromedp.Evaluate[string]("String("+expression+")"))
	if err != nil {
		tab.t.Fatalf("%s: %v", expression, err)
	}
	return text
}

// Want waits until a JavaScript expression has a value.
func (tab Tab) Want(expression, want string) {
	tab.t.Helper()
	tab.await(expression, want, func(got string) bool { return got == want })
}

// WantText waits until the elements that a selector finds have these texts, joined by "|".
func (tab Tab) WantText(selector, want string) {
	tab.t.Helper()
	tab.Want(texts(selector), want)
}

// WantIn waits until an element that a selector finds holds some text.
func (tab Tab) WantIn(selector, part string) {
	tab.t.Helper()
	tab.await(texts(selector), "…"+part+"…", func(got string) bool { return strings.Contains(got, part) })
}

// WantCount waits until a selector finds so many elements.
func (tab Tab) WantCount(selector string, n int) {
	tab.t.Helper()
	tab.Want(fmt.Sprintf("document.querySelectorAll(%q).length", selector), fmt.Sprint(n))
}

func texts(selector string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map((e) => e.textContent).join("|")`, selector)
}

func (tab Tab) await(expression, want string, ok func(got string) bool) {
	tab.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(20 * time.Millisecond) {
		got := tab.Eval(expression)
		if ok(got) {
			return
		}
		if time.Now().After(deadline) {
			tab.t.Fatalf("%s\n got %q\nwant %q", expression, got, want)
		}
	}
}
