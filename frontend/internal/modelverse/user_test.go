package modelverse_test

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/jobs"
	"acton/reports"
)

const echo = "Void function main():\n\twhile True:\n\t\toutput(input())\n"

func claim(o jobs.LoadOptions, kind ir.PropertyKind, text string) jobs.LoadOptions {
	o.Claims = append(o.Claims, jobs.Claim{Kind: kind, Text: text})
	return o
}

func TestTheUserGivesEachSequenceAndThenEveryShortOneOfTheValues(t *testing.T) {
	for _, test := range []struct {
		inputs, values []string
		want           string
	}{
		{[]string{"a,b,c", "a,b", "a,d", "a,b,c", "e"}, nil, "ab abc ad e"},
		{[]string{"", "a,a"}, []string{"a", "b,a"}, " a aa aaa aab b"},
		{[]string{"a", "a,b,c"}, []string{"b"}, "a ab abc abcb"},
		{[]string{"1", "1.0", `"1x"`}, nil, "1 1.0 1x"},
		{nil, []string{""}, ""},
	} {
		m := load(t, options(echo, ir.Settings{Inputs: test.inputs, Values: test.values, MaxInputs: new(1)}))
		list, err := jobs.Outcomes(t.Context(), m, jobs.OutcomesOptions{})
		if err != nil {
			t.Fatal(err)
		}
		var got []string
		for _, o := range list.Outcomes {
			got = append(got, strings.ReplaceAll(o.Output, "\n", ""))
		}
		if slices.Sort(got); strings.Join(got, " ") != test.want || len(got) == 0 {
			t.Errorf("%q then %q gives %q", test.inputs, test.values, got)
		}
	}
}

func TestTheReportedInputRepeatsTheFailure(t *testing.T) {
	text := program(`assert(input() != "a, \"b\"\\\n" or input() != -0.5 or input() != !If or input() != 18446744073709551616)`)
	m, r := verify(t, options(text, ir.Settings{Values: []string{`'a, "b"\\\n', -0.5, !if, 18446744073709551616`}, MaxInputs: new(4)}))
	var buffer bytes.Buffer
	var got struct{ Input, Covers string }
	if err := reports.ResultJSON(&buffer, m, r); err != nil || json.Unmarshal(buffer.Bytes(), &got) != nil {
		t.Fatal(err, buffer.String())
	}
	const values = `"a, \"b\"\\\n", -0.5, !If, 18446744073709551616`
	if got.Input != values || got.Covers != "every sequence of up to 4 values from "+values {
		t.Errorf("got %+v", got)
	}
	if again, _ := run(t, options(text, ir.Settings{Inputs: []string{got.Input}}), ""); !strings.HasPrefix(again, "assertion") {
		t.Errorf("the input gives %q", again)
	}
}

func TestARunReadsLinesAndItsTraceReplays(t *testing.T) {
	text := program("while True: ; 	output(list_append(create_node(), input()))")
	got, r := run(t, options(text, ir.Settings{}), "\uFEFF12\r\n 2.50 \n\n'a'\n1, 2\n1..2\n\"open\nlast")
	if want := `[12] [2.5] [""] ["a"] ["1, 2"] ["1..2"] ["\"open"] ["last"]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	saved := r.File()
	o := jobs.ReplayOptions(&saved, result.Stdin)
	o.Stdin = strings.NewReader(text)
	if again, err := jobs.Replay(t.Context(), load(t, o), &saved); err != nil || len(again.Trace.Steps) != r.Steps {
		t.Errorf("the replay gives %v", err)
	}
}

func TestHistoryIsInTheStateOnlyIfAPropertyNamesIt(t *testing.T) {
	endless := func() jobs.LoadOptions {
		return options(echo, ir.Settings{Values: []string{"1..3"}, MaxInputs: new(0)})
	}
	_, plain := verify(t, endless())
	_, last := verify(t, claim(endless(), ir.Invariant, "!(user.lastOutput > 3)"))
	if plain.Verdict != result.Verified || last.Verdict != result.Verified || plain.Counts.States >= last.Counts.States {
		t.Errorf("%s in %d states, and with the last output %s in %d", plain.Verdict, plain.Counts.States, last.Verdict, last.Counts.States)
	}
	o := claim(claim(endless(), ir.Invariant, "user.inputs.length >= 0"), ir.Invariant, "true")
	o.Only = []string{"true"}
	if _, only := verify(t, o); only.Counts.States != plain.Counts.States {
		t.Errorf("a property that --only drops leaves %d states, not %d", only.Counts.States, plain.Counts.States)
	}
}

func TestPropertiesReadValuesAndNothing(t *testing.T) {
	text := "Integer hidden = 1\nElement never = ?\nInteger unset = ?\n" + program(
		`Integer hidden ; hidden = 2 ; Element l ; l = list_append(create_node(), input()) ; output(l) ; list_append(l, !If) ; `+
			`Element same ; same = l ; Integer big ; big = -100000000000000000000 ; Boolean done ; done = True`)
	for condition, want := range map[string]bool{
		`main.hidden == 2 && main.done && main.done == True && main.done == true`:                          true,
		`user.outputs[0].length == 1 && main.l.length == 2 && user.lastOutput[0] == "in"`:                  true,
		`main.l == main.same && main.l != user.lastOutput && main.l[1] == !If`:                             true,
		`user.inputs[0].length == 2 && user.lastInput + "!" == "in!" && main.never.length == 0`:            true,
		`main.big + 100000000000000000000 == 0 && main.big == -100000000000000000000`:                      true,
		`-7 / 2 == -4 && 7 % -2 == -1 && 1 == 1.0 && 2147483647 + 1 > 0`:                                   true,
		`abs(main.big) > 0 && min(1, 0.5) == 0.5 && max(main.hidden, 1) == 2`:                              true,
		`main.unset != main.unset && main.l[2] != 0 && 1 / 0 != 0 && !main.unset && !main.l`:               true,
		`forall(int i in 0..1: main.l[i] == main.same[i]) && count(int i in 0..5: i < main.l.length) == 2`: true,
		`main.unset == main.unset || main.unset + 1 >= 0 || main.unset < 0 || "a" < "b"`:                   false,
		`main.hidden || main.hidden.length == 0 || main.never[0] == 0 || user.asked`:                       false,
	} {
		_, r := verify(t, claim(options(text, ir.Settings{Inputs: []string{"in"}}), ir.Final, condition))
		if got := r.Verdict == result.Verified; got != want || r.Verdict == result.Inconclusive {
			t.Errorf("%s is %s", condition, r.Verdict)
		}
	}
}

func TestAskedHoldsFromTheRequestUntilTheValueIsSent(t *testing.T) {
	for formula, want := range map[string]result.Verdict{
		"!user.asked && X(user.asked && X(!user.asked && user.lastInput == 1 && user.outputs.length == 0))": result.Verified,
		"G(user.asked -> user.inputs.length == user.outputs.length) && F(G(user.asked))":                    result.Verified,
		"G(F(!user.asked))": result.Violated,
	} {
		if _, r := verify(t, claim(options(echo, ir.Settings{Inputs: []string{"1, 2"}}), ir.LTL, formula)); r.Verdict != want {
			t.Errorf("%s is %s", formula, r.Verdict)
		}
	}
}
