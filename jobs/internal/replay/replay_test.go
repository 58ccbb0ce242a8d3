package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"acton/internal/ir"
	"acton/internal/record"
	"acton/internal/result"
	"acton/jobs/internal/load"
	"acton/jobs/internal/simulate"
	"acton/jobs/internal/verify"
)

func file(t testing.TB, name string) string {
	t.Helper()
	data, err := os.ReadFile("testdata/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(data), "\r", "")
}

func replay(t *testing.T, model, saved string) (record.Record, error) {
	t.Helper()
	f, err := record.Read("trace.json", strings.NewReader(saved))
	if err != nil {
		return record.Record{}, err
	}
	o := Options(f, result.Stdin)
	o.Stdin = strings.NewReader(model)
	m, err := load.Load(o)
	if err != nil {
		return record.Record{}, err
	}
	return Run(t.Context(), m, f)
}

func loaded(t *testing.T, model string, o load.Options) *result.Model {
	t.Helper()
	o.Path, o.Stdin = result.Stdin, strings.NewReader(model)
	m, err := load.Load(o)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func encoded(t *testing.T, r record.Record) string {
	t.Helper()
	data, err := json.Marshal(r.File())
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func edited(t *testing.T, text, from, to string) string {
	t.Helper()
	if !strings.Contains(text, from) {
		t.Fatalf("there is no %q to edit", from)
	}
	return strings.ReplaceAll(text, from, to)
}

// The fixture is never written again: it stands for the files that users keep.
func TestATraceOfFormatOneReplaysHoweverItWasSaved(t *testing.T) {
	plain := file(t, "format1.json")
	forms := map[string]string{"UTF-8": plain, "BOM": "\ufeff" + plain, "CRLF": edited(t, plain, "\n", "\r\n"), "CR": edited(t, plain, "\n", "\r")}
	for name, order := range map[string]unicode.Endianness{"LE": unicode.LittleEndian, "BE": unicode.BigEndian} {
		forms["UTF-16"+name], _ = unicode.UTF16(order, unicode.IgnoreBOM).NewEncoder().String(plain)
		forms["UTF-16"+name+" with a mark"], _ = unicode.UTF16(order, unicode.UseBOM).NewEncoder().String(forms["CRLF"])
	}
	for name, saved := range forms {
		r, err := replay(t, file(t, "shop.act"), saved)
		if err != nil || r.Violation.Property != "Stocked" || len(r.Trace.Steps) != 2 {
			t.Errorf("%s: %v, %+v", name, err, r.Violation)
		}
	}
}

func TestEditsThatChangeNoStepStillFit(t *testing.T) {
	model := edited(t, file(t, "shop.act"), "main { Shop", "main { Shop other():(); Shop")
	model = "// A remark.\n" + edited(t, model, "int stock; boolean open;", "boolean open; int stock;")
	saved := edited(t, file(t, "format1.json"), `"changes": [
      {`, `"changes": [{"actor": "other", "variable": "stock", "old": "0", "new": "2"}, {`)
	if r, err := replay(t, model, saved); err != nil || r.Trace.Steps[1].Line != 6 {
		t.Errorf("%v, %+v", err, r.Trace)
	}
}

func TestAChangedModelIsToldWhereTheTraceStopsFitting(t *testing.T) {
	for _, c := range []struct {
		from, to string
		step     int
		reason   string
	}{
		{"stock = 2", "stock = 9", 0, "from 0 to 2, but now it changes shop.stock from 0 to 9"},
		{"ada", "eve", 0, "from eve to eve"},
		{"?(0, 3)", "?(0, 4)", 1, "sends buy(3) to shop, but now it sends buy(4)"},
		{"?(0, 3)", "3", 1, "choice"},
		{"stock - n", "stock / (n - 3)", 2, "it now fails"},
		{`print("سلام");`, "", 2, `prints "سلام", but now it does not`},
		{"sender.served();", "sender.served(); open = true;", 2, "changes shop.open"},
	} {
		r, err := replay(t, edited(t, file(t, "shop.act"), c.from, c.to), file(t, "format1.json"))
		misfit, ok := errors.AsType[*Misfit](err)
		if !ok || misfit.Step != c.step || !strings.Contains(misfit.Reason, c.reason) || c.step > 0 && len(r.Trace.Steps) != c.step-1 {
			t.Errorf("with %q: %v", c.to, err)
		}
	}
}

func TestABadTraceIsRefusedWithTheCause(t *testing.T) {
	for _, c := range [][3]string{
		{`"format": 1`, `"format": 2`, "format 2"},
		{`"format": 1,`, ``, `lacks "format"`},
		{`"format": 1,`, `"format": 1`, "trace.json:3:3: this is not valid JSON"},
		{`"index": 1`, `"index": "one"`, `"index" cannot hold this string`},
		{`"index": 1`, `"index": -1`, "step 1 of 2"},
		{`"step": "handler"`, `"step": "leap"`, `"step" cannot be "leap"`},
		{`"actor": "ada"`, `"actor": "adda"`, "did you mean 'ada'"},
		{`"shortest": true`, `"loop": 7`, `"loop" is 7`},
		{`>= 0`, `>= -5`, "no longer ends in its violation"},
		{`shop.stock >=`, `shop.gone >=`, "the property Stocked does not"},
	} {
		if _, err := replay(t, file(t, "shop.act"), edited(t, file(t, "format1.json"), c[0], c[1])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: %v", c[1], err)
		}
	}
}

func TestALassoMustCloseBeFairAndViolateItsFormula(t *testing.T) {
	const model = `actor T(1) { knownactors { } actorvars { int n; }
	    msghandler initial() { self.go(); } msghandler go() { n = (n + 1) % 2; self.go(); } }
	main { T a():(); T b():(); }`
	m := loaded(t, model, load.Options{Language: "acton", Fairness: ir.FairNone, Claims: []load.Claim{{Kind: ir.LTL, Text: "F(b.n == 1)"}}})
	found, err := verify.Run(t.Context(), result.Request{Program: m.Program, Settings: m.Settings, Properties: m.Properties, Fairness: m.Fairness})
	if err != nil {
		t.Fatal(err)
	}
	saved := encoded(t, record.Record{Model: m, Trace: found.Violation.Trace, Violation: found.Violation})
	if r, err := replay(t, model, saved); err != nil || r.Loop() != 0 {
		t.Fatalf("%v, %+v", err, r.Violation)
	}
	for _, c := range [][3]string{
		{`"loop":0`, `"loop":1`, "no longer leads back"},
		{`"loop":0`, `"loop":2`, "no longer stops"},
		{`"fairness":"none"`, `"fairness":"actors"`, "not fair: b can step"},
		{`F(b.n`, `F(a.n`, "no longer ends in its violation"},
	} {
		if _, err := replay(t, model, edited(t, saved, c[0], c[1])); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %s: %v", c[1], err)
		}
	}
}

func TestRawBytesThatARunReadSurviveInItsTrace(t *testing.T) {
	const model = "actor A<1>\nchar[3] s\nreceiver init()\ns = read(3)\nend\nend\n"
	m := loaded(t, model, load.Options{Language: "atalk", AnyInput: true})
	run, err := simulate.Run(t.Context(), m, simulate.Options{Whole: true, Stdin: bytes.NewReader([]byte{0xff, 0, '\n'})})
	if err != nil {
		t.Fatal(err)
	}
	if r, err := replay(t, model, encoded(t, run.Record)); err != nil || r.Trace.Last().Choices[0].Text != "\xff\x00\n" {
		t.Errorf("%v, %+v", err, r.Trace)
	}
}

func FuzzAnyTraceIsReplayedOrRefused(f *testing.F) {
	model, saved := file(f, "shop.act"), file(f, "format1.json")
	lasso := strings.NewReplacer(`"shortest": true`, `"loop": 1, "forgotten": true`, `"invariant"`, `"ltl"`).Replace(saved)
	for _, seed := range []string{saved, lasso, saved[:300], "", "null", "[]", "\xff\xfe{", `{"format":1,"violation":{}}`} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, saved string) {
		if r, err := replay(t, model, saved); err == nil {
			if _, err := replay(t, model, encoded(t, r)); err != nil {
				t.Errorf("a replayed trace does not replay again: %v", err)
			}
		}
	})
}
