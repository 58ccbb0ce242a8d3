package modelverse_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/source"
	"acton/jobs"
)

// onlyError checks that loading gives one error, whose text starts with a place and holds a cause.
func onlyError(t *testing.T, o jobs.LoadOptions, place, cause string) {
	t.Helper()
	_, err := jobs.Load(o)
	list, _ := errors.AsType[source.Diagnostics](err)
	if len(list) != 1 || !strings.HasPrefix(list[0].String(), place) || !strings.Contains(list[0].Message, cause) {
		t.Errorf("want one error at %s with %q, got: %.400v", place, cause, err)
	}
}

func TestAWrongStatementGetsOneErrorThatNamesItsCause(t *testing.T) {
	for statement, cause := range map[string]string{
		"output(1 < 2 < 3)":         "cannot be chained",
		"output(1 + not True)":      "parentheses",
		"output(True && False)":     "write 'and'",
		"output(!done)":             "to negate, write 'not'",
		"output(1.)":                "a number is digits",
		"output(1e3)":               "a number is digits",
		`output("open)`:             "not closed",
		"output(1 − 2)":             "replace it with a plain -",
		"\x1b[32moutput(1)":         "U+001B",
		"output(1,":                 "expected an expression",
		"output(1);":                "ends with its line",
		"output(true)":              "write 'True'",
		"output()":                  "takes 1 argument",
		"input(1)":                  "takes 0 arguments",
		"output(output(1))":         "is Void",
		"output(?())":               "at least one alternative",
		"output(1.5 % 2)":           "two Integers",
		`output(input() - "a")`:     "two numbers",
		"output(-True)":             "takes a number",
		"output(1 or True)":         "must be a Boolean",
		"output(-(missing + 1)[0])": "'missing' is not declared",
		"output(main)":              "main is where",
		"string_len = 1":            "is a function",
		"strng_len(\"a\")":          "did you mean 'string_len'",
		"count += 1":                "write it out",
		"count[0] = 1":              "only a variable can be assigned",
		"Integr n":                  "did you mean 'Integer'",
		"Integer while":             "reserved word",
		"Element e = ?":             "a local cannot have a value",
		"Void function inner():":    "inside another",
		"if True: output(1)":        "block on the next lines",
		"if True:":                  "expected a block",
		"else:":                     "follows no 'if'",
		" output(1)":                "indented with spaces",
		"assert(True, 1)":           "a String in quotes",
		`include "primitives.alh"`:  "outside every block",
	} {
		t.Run(statement, func(t *testing.T) { onlyError(t, options(program(statement), ir.Settings{}), "stdin:3:", cause) })
	}
}

func TestAWrongDeclarationGetsOneErrorThatNamesItsCause(t *testing.T) {
	for line, cause := range map[string]string{
		"Integer function string_len(s : String) = ?primitives/string_len": "already defined, by primitives.alh",
		"Float function string_len(s : String)":                            "in primitives.alh it is Integer function string_len(String)",
		"Integer function size(s : Element) = ?primitives/string_len":      "the primitive is Integer function string_len(String)",
		"Integer function size(s : String) = ?text/size":                   "only a primitive",
		"Integer function size(String s)":                                  "name comes before its type",
		"Element f = ?primitives/string_lem":                               "did you mean 'string_len'",
		"Integer f = ?primitives/string_len":                               "only an Element",
		"Element e = ?(1, 2)":                                              "a constant or an import",
		"Integer n = 1.0":                                                  "must be an Integer",
		"Integer n = ?a/b":                                                 "--set a/b=VALUE",
		"Void v":                                                           "cannot be Void",
		"Void function later()":                                            "--link",
		"Integer main":                                                     "but on line 2 it is Void function main()",
		"output(1)":                                                        "expected an include, or the type",
		`include "primitive.alh"`:                                          "did you mean 'primitives.alh'",
	} {
		t.Run(line, func(t *testing.T) { onlyError(t, options(program("return!")+line, ir.Settings{}), "stdin:4:", cause) })
	}
}

func TestAWrongFlagIsNamed(t *testing.T) {
	text := "Float rate = ?a/b\n" + echo
	for _, test := range []struct {
		set, flag, cause string
		settings         ir.Settings
	}{
		{set: "a/b=x", flag: "--set", cause: "must be a Float"},
		{set: "a/b=1,2", flag: "--set", cause: "exactly one value"},
		{set: "a/c=1", flag: "--set", cause: "no import ?a/c"},
		{flag: "--values", cause: "limit of 65000", settings: ir.Settings{Values: []string{"1..40000", "1..40000"}}},
		{flag: "--input", cause: "value 2 is empty", settings: ir.Settings{Inputs: []string{"1,"}}},
		{flag: "--link", cause: "no file gone.alc", settings: ir.Settings{Link: []string{"gone.alc"}}},
		{flag: "--include", cause: "no folder gone", settings: ir.Settings{Include: []string{"gone"}}},
	} {
		o := options(text, test.settings)
		if o.CheckOnly, o.AnyInput = true, true; test.set != "" {
			o.Set = []string{test.set}
		}
		onlyError(t, o, test.flag, test.cause)
	}
	onlyError(t, options(echo, ir.Settings{}), "stdin:3:10", "--values")
}

func TestAWrongPropertyIsRefused(t *testing.T) {
	for condition, cause := range map[string]string{
		"main.inner == 1": "main()'s own block", "outer == 1": "'main.outer'", "user.lastOuput == 1": "'lastOutput'",
		"main.outer + 1": "True or False", "main.outer.size == 1": "x.length", "string_len(main.outer) == 1": "can call only",
	} {
		o := options(program("Integer outer ; if True: ; 	Integer inner"), ir.Settings{})
		onlyError(t, claim(o, ir.Invariant, condition), "--invariant", cause)
	}
}

func TestIncludesCopyLinesAndAreSearchedInOrder(t *testing.T) {
	folder(t, map[string]string{
		"app/m.alc": "include \"a.alh\"\ninclude \"../app/a.alh\"\ninclude \"b.alh\"\ninclude \"io.alh\"\nVoid function main():\n" +
			"\tif False:\n\t\tinclude \"empty.alh\"\n\tinclude \"else.alh\"\n\toutput(a + b + c + linked)\n",
		"app/a.alh": "String a = 'own'", "one/a.alh": "wrong", "app/io.alh": "wrong", "two/b.alh": "wrong",
		"one/b.alh": "\uFEFFString b = 'first'\r\ninclude \"c.alh\"\r\n", "app/c.alh": "wrong", "two/c.alh": "String c = 'second'",
		"app/empty.alh": "// Nothing.\n", "app/else.alh": "else:\n\toutput(0)\n", "app/more.alc": "include \"a.alh\"\nString linked = '!'",
	})
	o := jobs.LoadOptions{Path: "app/m.alc", Settings: ir.Settings{Include: []string{"one", "../two"}, Link: []string{"more.alc", "app/more.alc"}}}
	if got, r := run(t, o, ""); got != "0 ownfirstsecond!" || len(r.Model.Program.Sources) != 6 {
		t.Errorf("got %q from %d other files", got, len(r.Model.Program.Sources))
	}
}

func TestAnErrorNamesTheFileThatHoldsTheLine(t *testing.T) {
	folder(t, map[string]string{
		"twice.alc": program(`include "body.alh" ; include "body.alh"`), "body.alh": "\noutput(missing)\n",
		"self.alc": "include \"self.alc\"\n", "again.alc": "Integer n = 1\ninclude \"n.alh\"\n" + program("return!"), "n.alh": "Integer n = 2",
	})
	onlyError(t, jobs.LoadOptions{Path: "twice.alc"}, "body.alh:2:8", "'missing'")
	onlyError(t, jobs.LoadOptions{Path: "self.alc"}, "self.alc:1:9", "cycle")
	onlyError(t, jobs.LoadOptions{Path: "again.alc"}, "n.alh:1:9", "on line 1 of again.alc")
}

func TestEachLimitOnInputIsRefusedByName(t *testing.T) {
	files := map[string]string{"deep.alc": `include "d0.alh"`, "wide.alc": program(`include "w0.alh"`), "w20.alh": ""}
	for i := range 110 {
		files[fmt.Sprintf("d%d.alh", i)] = fmt.Sprintf("include \"d%d.alh\"\n", i+1)
	}
	for i := range 20 {
		files[fmt.Sprintf("w%d.alh", i)] = strings.Repeat(fmt.Sprintf("include \"w%d.alh\"\n", i+1), 2)
	}
	files["long.alc"], files["long.alh"] = program(strings.Repeat(`include "long.alh" ; `, 40)), "#"+strings.Repeat("x", 1<<20)
	files["nested.alc"] = program("output(" + strings.Repeat("(-", 2000))
	files["operators.alc"] = program("output(1" + strings.Repeat("+1", 6000) + ")")
	folder(t, files)
	for path, cause := range map[string]string{
		"deep.alc": "100 files", "wide.alc": "10000 includes", "long.alc": "32 MiB", "nested.alc": "1000 levels", "operators.alc": "5000 operators",
	} {
		onlyError(t, jobs.LoadOptions{Path: path}, "", cause)
	}
}

func TestTheContentGivesTheLanguageAway(t *testing.T) {
	if p, diagnostics := frontend.Compile("program.txt", []byte(echo), frontend.Options{}); p == nil || p.Language != "modelverse" {
		t.Error(diagnostics)
	}
}
