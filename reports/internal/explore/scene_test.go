package explore

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/trace"
	"acton/jobs"
	"acton/reports/internal/reporttest"
)

func moves(offers []offer) string {
	var all []string
	for _, o := range offers {
		for _, w := range o.Ways {
			if w.Partial {
				w.Move += "…"
			}
			all = append(all, w.Move)
		}
	}
	return strings.Join(all, " ")
}

func TestEveryStartAndEveryWayIsOffered(t *testing.T) {
	s := newSite(t, dice, "")
	if got := moves(s.scene(after("")).Offers); got != ":0 :1 :2 dice.toss:0 dice.toss:1" {
		t.Error(got)
	}
}

func TestAStepWithAMillionWaysIsChosenOneChoiceAtATime(t *testing.T) {
	s, p := newSite(t, dice, ""), after(":2 dice.toss:1")
	if got := moves(s.scene(p).Offers); got != "dice.pour:0… dice.pour:1…" {
		t.Error(got)
	}
	p.Narrow = "dice.pour" + strings.Repeat(":1", 19)
	if got := moves(s.scene(p).Offers); got != p.Narrow+":0 "+p.Narrow+":1" {
		t.Error(got)
	}
}

func TestAScheduleThatDoesNotFitSaysWhereAndWhy(t *testing.T) {
	s := newSite(t, dice, "")
	for schedule, want := range map[string]string{
		":0 dice.toss:0":             "",
		":3 dice.toss:0":             "constructors now make other choices",
		"dice.toss:0":                "constructors now make other choices",
		":0 coin.toss:0":             "Step 1 of 1 cannot be taken: the model has no actor named coin",
		":0 dice.toss:0 dice.toss:0": "Step 2 of 2 cannot be taken: dice would handle pour there, not toss",
		":0 dice.toss:2":             "dice.toss has other choices",
		":0 dice.toss":               "dice.toss has other choices",
		":0 dice.toss:-1":            "is not a move",
	} {
		if got := s.scene(after(schedule)).Misfit; !strings.Contains(got, want) || (want == "") != (got == "") {
			t.Errorf("%s: got %q, want %q", schedule, got, want)
		}
	}
	got := exampleSite(t, "bridge").scene(after("controller.request west.go east.go"))
	if !strings.Contains(got.Misfit, "west cannot step") || got.At != 1 || !slices.Equal(got.Schedule, []string{"controller.request"}) {
		t.Errorf("%q at %d of %v", got.Misfit, got.At, got.Schedule)
	}
}

func TestARunStopsGrowingAtTheLimit(t *testing.T) {
	got := newSite(t, reporttest.Ticker, "").scene(after(strings.Repeat("ticker.tick ", maxSteps+9)))
	if !got.Full || len(got.Offers) > 0 || len(got.Schedule) != maxSteps || !strings.Contains(got.Misfit, "at most") {
		t.Errorf("full %v, %d offers, %d moves, %q", got.Full, len(got.Offers), len(got.Schedule), got.Misfit)
	}
}

func TestAStopIsJudgedByTheFinalConditions(t *testing.T) {
	const both = "north.admit south.admit counter.add counter.add"
	model := reporttest.Example(t, "lost_update_fixed.act")
	for property, want := range map[string]trace.Kind{
		"":                                       trace.Deadlock,
		"Final { A: counter.visitors == 2; }":    "",
		"Final { A: counter.visitors == 3; }":    "final condition",
		"Assertion { A: counter.visitors < 2; }": trace.Invariant,
		"Assertion { A: 1 / (counter.visitors - 2) < 9; }": trace.Runtime,
	} {
		var got trace.Kind
		if v := newSite(t, model, property).scene(after(both)).Violation; v != nil {
			got = trace.Kind(v.Kind)
		}
		if got != want {
			t.Errorf("%q: got %q, want %q", property, got, want)
		}
	}
}

func TestAFormulasConditionsShowTheirOwnValues(t *testing.T) {
	s := newSite(t, reporttest.Example(t, "bridge.act"), "LTL { A: G(east.onBridge -> F(!east.onBridge)); }")
	var got []string
	for _, c := range s.scene(after("")).Properties[0].Conditions {
		got = append(got, fmt.Sprint(c.Text, " ", c.Holds))
	}
	if want := []string{"east.onBridge false", "!east.onBridge true"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOrdersThatLeadToOneStateMeetInTheNearbyGraph(t *testing.T) {
	got := exampleSite(t, "greetings").scene(after("ada.speak ada.speak bob.speak bob.speak")).Nearby
	want := []edge{{0, 1, 0, "ada.speak"}, {0, 2, 1, "bob.speak"}, {1, 3, 1, "bob.speak"}, {2, 3, 0, "ada.speak"}}
	if !slices.Equal(got.Edges, want) || got.Nodes[3].Mark != "stop" {
		t.Errorf("%+v", got)
	}
}

func TestTheNearestViolationGoesOnFromThePosition(t *testing.T) {
	s := exampleSite(t, "bridge_broken")
	const past = "controller.request east.go east.go"
	got := ask[finding](s, "nearest", after(past))
	if schedule := strings.Join(got.Schedule, " "); !got.Ahead || schedule != past+" controller.request west.go" {
		t.Errorf("%+v", got)
	}
}

func TestASearchFromASafePlaceTellsOfTheRestOfTheModel(t *testing.T) {
	for _, c := range []struct {
		example, past, want string
		verdict             result.Verdict
	}{
		{"bridge", "controller.request", "There is no violation", result.Verified},
		{"overtaking", "customer.buy bank.transfer", "another run reaches one", result.Violated},
		{"starvation", "printer.acquire", "an endless run from the start violates", result.Violated},
	} {
		got := ask[finding](exampleSite(t, c.example), "nearest", after(c.past))
		if got.Verdict != c.verdict || got.Ahead || !strings.Contains(got.Summary, c.want) {
			t.Errorf("%s: %+v", c.example, got)
		}
	}
}

func TestASearchThatIsCutShortClaimsNothing(t *testing.T) {
	s := newSite(t, reporttest.Ticker, "")
	server := &server{models: &watcher{options: jobs.LoadOptions{Path: s.model}}, limits: result.Limits{MaxStates: 100}}
	got, err := server.nearest(t.Context(), position{})
	if err != nil || got.Verdict != result.Inconclusive || !strings.Contains(got.Summary, "the search stopped") {
		t.Errorf("%+v, %v", got, err)
	}
}

func TestAModelThatGoesMissingIsReportedUntilItIsBack(t *testing.T) {
	s := newSite(t, dice, "")
	if err := os.Remove(s.model); err != nil {
		t.Fatal(err)
	}
	if got := ask[answer](s, "scene", position{}); got.Scene != nil || !strings.Contains(got.Diagnostics[0].Message, "cannot read") {
		t.Errorf("%+v", got)
	}
	s.save(s.model, dice)
	if got := s.scene(position{}).Model.Source; got != dice {
		t.Error(got)
	}
}

func looping(condition string) string {
	return `actor A(1) {
		knownactors { } actorvars { int n; }
		msghandler initial() { self.go(); }
		msghandler go() { for (; ` + condition + `;) n = n + 1; }
	}
	main { A a():(); }`
}

func TestALoopThatAChoiceKeepsGoingCanBeSteppedThrough(t *testing.T) {
	s, p := newSite(t, looping("?(true, false)"), ""), position{Narrow: "a.go:0"}
	if got := moves(s.scene(p).Offers); got != "a.go:0:0… a.go:0:1" {
		t.Error(got)
	}
}

func TestAStepThatChoosesWithoutEndLeavesThePageUsable(t *testing.T) {
	s := newSite(t, looping("?(true, true)"), "")
	if got := moves(s.scene(position{}).Offers); got != "a.go…" {
		t.Error(got)
	}
	w := s.send(httptest.NewRequest(http.MethodPost, "http://localhost/api/scene", strings.NewReader(`{"narrow": "a.go"}`)))
	if !strings.Contains(w.Body.String(), "more than 10000 choices") {
		t.Error(w.Body)
	}
}

func TestARunWithHugeValuesIsCutShort(t *testing.T) {
	model := strings.Replace(reporttest.Ticker, "print(n)", `print("`+strings.Repeat("x", 64<<20/50)+`")`, 1)
	m, err := jobs.Load(jobs.LoadOptions{Path: newSite(t, model, "").model})
	if err != nil {
		t.Fatal(err)
	}
	got, err := jobs.Explore(t.Context(), m, result.Position(after(strings.Repeat("ticker.tick ", 200))))
	if err != nil {
		t.Fatal(err)
	}
	if len(got.Trace.Steps) > 100 || !strings.Contains(got.Misfit, "more than the page can hold") {
		t.Errorf("%d steps, %q", len(got.Trace.Steps), got.Misfit)
	}
}

func TestEachMessageOnOfferCanBeTakenDroppedOrDuplicated(t *testing.T) {
	s := modelSite(t, "link.rebeca", reporttest.Unreliable())
	faults := func(offers []offer) string {
		for i := range offers {
			offers[i].Ways = offers[i].Faults
		}
		return moves(offers)
	}
	got := s.scene(after(""))
	if ways := moves(got.Offers); ways != "sink.put sink.put~2" {
		t.Error(ways)
	}
	want := "source!crash source!restart sink.put!lose sink.put!duplicate sink.put~2!lose sink.put~2!duplicate sink!crash sink!restart"
	if all := faults(got.Offers); !slices.Equal(slices.Sorted(strings.FieldsSeq(all)), slices.Sorted(strings.FieldsSeq(want))) {
		t.Error(all)
	}
	if got := s.scene(after(reporttest.EveryFault)); got.Misfit != "" || faults(got.Offers) != "" {
		t.Errorf("with the budgets spent: %q, %+v", got.Misfit, got.Offers)
	}
	for schedule, want := range map[string]string{
		"sink!crash source!crash": "source!crash is not on offer", "sink.put!lose sink.put!lose": "sink.put!lose is not on offer", "!time": "time cannot pass",
	} {
		if got := s.scene(after(schedule)).Misfit; !strings.Contains(got, want) {
			t.Errorf("%s: %q", schedule, got)
		}
	}
}

func TestTheNearestViolationIsARunThatThePageCanShow(t *testing.T) {
	for name, past := range map[string]string{"oven.rebeca": "!time oven.bake", "helpers.rebeca": "boss.done Helper#1@boss.work", "peers.ajava": "Main.react(String[])"} {
		s := modelSite(t, name, ir.Settings{})
		found := ask[finding](s, "nearest", after(past))
		schedule := strings.Join(found.Schedule, " ")
		if got := s.scene(after(schedule)); !found.Ahead || !strings.HasPrefix(schedule, past) || got.Violation == nil || got.Violation.Message != found.Violation.Message {
			t.Errorf("%s: %+v leads to %+v", name, found, got.Violation)
		}
	}
}
