package explore

import (
	"testing"

	"acton/internal/ir"
	"acton/jobs"
	"acton/reports/internal/reporttest"
)

func TestTheUserPicksEachInputInABrowser(t *testing.T) {
	browser := reporttest.Start(t)
	settings := ir.Settings{Step: ir.StepHandler, Values: []string{"-1, undo"}, MaxInputs: new(2)}
	handler, err := New(jobs.LoadOptions{Path: "../../../examples/undo.alc", Settings: settings}, "")
	if err != nil {
		t.Fatal(err)
	}
	tab := browser.Open(t, (&site{t: t, handler: handler}).serve())
	tab.Click(".way")
	tab.WantText(".way code", `-1|"undo"|end of input`)
	tab.Click("[data-move='user.input:0']")
	tab.Click(".way")
	tab.WantText("[data-var=coins] b", "0")
	tab.Click("[data-move='user.input:1']")
	tab.Click(".way")
	tab.WantText("[data-var=undone] b", "[-1]")
	tab.Click(".way") // After two values, the end of the input is all that is left.
	tab.WantCount(".way", 0)
}
