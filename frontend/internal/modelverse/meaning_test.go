package modelverse_test

import (
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/jobs"
)

const functions = `
Integer count = 0
Integer function next():
	count = count + 1
	return count!
Float function half(x : Float):
	return x / 2!
Void function quiet(x : Element):
	return!
Integer function depth(n : Integer):
	Element again
	again = depth
	if n == 0:
		return 0!
	return again(n - 1) + 1!
Integer function plus(a : Integer, b : Integer) = ?primitives/integer_addition
`

func TestProgramsPrintWhatTheLanguageSays(t *testing.T) {
	for statements, want := range map[string]string{
		`output(7 % -3) ; output(-7 / -2) ; output(- -2 * 3) ; output(2 - -3 % 2)`:                        "-2 3 6 1",
		`output(not True or True) ; output(not 1 == 2) ; output(True or False and False)`:                 "True True True",
		`output(1.0 / 3) ; output(100000000000000000000000.0) ; output(0.0000001) ; output(-0.0)`:         "0.3333333333333333 100000000000000000000000.0 0.0000001 0.0",
		`output(9007199254740993 == 9007199254740992.0) ; output(9007199254740992 == 9007199254740992.0)`: "False True",
		`output(cast_f2i(100000000000000000000.0)) ; output(cast_b2f(True)) ; output(cast_f2b(0.5))`:      "100000000000000000000 1.0 True",
		`output(cast_f2s(2)) ; output(cast_b2s(False)) ; output(cast_v2s(string_split("a\tb", "x")))`:     `2.0 False ["a\tb"]`,
		`output("a#b" + '//c\d') # a comment`:                                                             `a#b//c\d`,
		`output(“a b” + ‘c’)`:                                                                             "a bc",
		`output(string_substr("abc", 3, 3) == "") ; output(string_startswith("a", "ab"))`:                 "True False",

		// Evaluation goes from left to right, whatever a later operand changes.
		`output(count + next() + count) ; output(next() * 10 + next())`:                                "2 23",
		`Element l ; l = create_node() ; output(list_len(l) + list_len(list_append(l, 1)))`:            "1",
		`output(half(3)) ; Element e ; e = 5 ; Float f ; f = e ; output(f) ; output(e / 2)`:            "1.5 5.0 2",
		`Integer break ; break = 1 ; output(break)`:                                                    "1",
		`Integer count ; count = 9 ; output(next()) ; output(count)`:                                   "1 9",
		`while True: ; 	while True: ; 		break ; 	if next() < 3: ; 		continue ; 	break ; output(count)`: "3",

		// An emptied node is any kind again, keys are equal by value, and sharing is not a cycle.
		`Element n ; n = list_append(create_node(), 1) ; list_delete(n, 0) ; output(set_add(n, 2))`:          "{2}",
		`output(dict_add(dict_add(create_node(), 1, "a"), 1.0, "b"))`:                                        `{1: "b"}`,
		`output(dict_add(dict_delete(dict_add(dict_add(create_node(), 1, 2), 3, 4), 1), 1, 5))`:              "{3: 4, 1: 5}",
		`output(set_remove(set_add(set_add(create_node(), "a"), create_node()), "a"))`:                       "{[]}",
		`Element n ; n = create_node() ; output(list_insert(list_append(create_node(), n), n, 1))`:           "[[], []]",
		`Element f ; f = plus ; output(f) ; output(f == integer_addition) ; output(f(1, 2) + plus(3, 4))`:    "integer_addition True 10",
		`Element f ; f = set_pop ; output(f(set_add(create_node(), half))) ; f = value_eq ; output(f(1, 1))`: "half True",
		`Element f ; f = quiet ; f(1) ; f = half ; output(f(1)) ; output(depth(990))`:                        "0.5 990",
	} {
		if got, _ := run(t, options(program(statements)+functions, ir.Settings{}), ""); got != want {
			t.Errorf("%s\n got %s\nwant %s", statements, got, want)
		}
	}
}

func TestAFailingRunNamesItsCause(t *testing.T) {
	large := strings.Repeat("9", 400)
	for statements, want := range map[string][2]string{
		`Integer n ; if count > 0: ; 	n = 1 ; output(n)`: {"runtime", "n is read, but has no value"},
		`output(1 % 0)`:                                           {"runtime", "division by zero"},
		`output(1.0 * ` + large + `)`:                             {"runtime", "too large to become a Float"},
		`Float f ; f = 2 ; while True: ; 	f = f * f`:              {"runtime", "too large for a Float"},
		`Element e ; e = 1.5 ; output(e % 2)`:                     {"runtime", "'%' takes two Integers, not the Float 1.5"},
		`Element e ; e = "a" ; output(e < e)`:                     {"runtime", "'<' takes two numbers"},
		`Element e ; e = 1 ; output(False and e)`:                 {"runtime", "must be a Boolean, but is the Integer 1"},
		`output(list_append(create_node(), 1)[-1])`:               {"runtime", "index -1 is out of range for [1], where it must be 0 to 0"},
		`output(list_append(create_node(), 1)[0.0])`:              {"runtime", "must be an Integer"},
		`output(set_add(create_node(), 1)[0])`:                    {"runtime", "not the set {1}"},
		`list_insert(create_node(), 1, 1)`:                        {"runtime", "where it must be 0 to 0"},
		`list_len("abc")`:                                         {"runtime", `list_len takes a list, not the String "abc"`},
		`dict_delete(create_node(), 1)`:                           {"runtime", "has no key 1"},
		`set_remove(set_add(create_node(), 1), 2)`:                {"runtime", "has no member 2"},
		`string_split("a", "")`:                                   {"runtime", "separator"},
		`string_substr("abc", 2, 1)`:                              {"runtime", "0 <= from <= to <= 3"},
		`cast_s2b("true")`:                                        {"runtime", "cannot be read as a Boolean"},
		`cast_s2i(" 1")`:                                          {"runtime", "cannot be read as an Integer"},
		`Element f ; f = 1 ; f()`:                                 {"runtime", "f is called, but it holds the Integer 1"},
		`Element f ; f = half ; f()`:                              {"runtime", "does not take 0 arguments"},
		`Element f ; f = half ; f("x")`:                           {"runtime", "argument 1 of half must be a Float"},
		`Element f ; f = quiet ; output(f(1))`:                    {"runtime", "is Void"},
		`depth(1001)`:                                             {"runtime", "1000"},
		`assert(count > 0, "why not")`:                            {"assertion", "why not"},
		`Element n ; while True: ; 	n = string_split("a b", " ")`: {"divergence", ""},
		`String s ; s = "a" ; while True: ; 	s = s + s`:           {"limit", "1,048,576 characters"},
		`output(1` + strings.Repeat("0", 20_000) + `)`:            {"limit", "65,536 bits"},
		`Element n ; n = 1 ; while next() < 40: ; 	n = list_append(list_append(create_node(), n), n) ; output(n)`: {"limit", "16 MiB"},
	} {
		got, _ := run(t, options(program(statements)+functions, ir.Settings{}), "")
		if got = strings.ReplaceAll(got, "1,000", "1000"); !strings.HasPrefix(got, want[0]+": ") || !strings.Contains(got, want[1]) {
			t.Errorf("%.80s\n got %s\nwant %s", statements, got, want)
		}
	}
}

func TestMainMayHaveAResultAndMustThenReturnOne(t *testing.T) {
	const text = "Integer function main():\n\tElement x\n\tx = input()\n\tif x != 0:\n\t\treturn x!\n"
	for input, want := range map[string]string{"1": "", "0": "reaches its end", "a": "the result of main must be an Integer"} {
		if got, _ := run(t, options(text, ir.Settings{Inputs: []string{input}}), ""); !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("input %s gives %q", input, got)
		}
	}
}

func TestAValueThatGrowsIsNoDivergenceEvenIfNothingReadsIt(t *testing.T) {
	m := load(t, options(program(`String s ; s = "a" ; while True: ; 	s = string_join(s, s)`), ir.Settings{}))
	r, err := jobs.Verify(t.Context(), m.Ask(result.Request{Search: result.BFS, Workers: 1, Reduce: result.Reductions{Dead: true}}))
	if err != nil || r.Verdict != result.Inconclusive {
		t.Error(r.Verdict, err)
	}
}
