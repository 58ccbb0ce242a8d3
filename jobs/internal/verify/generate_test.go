package verify

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// generator writes small random models. Every class has the variables x, y and cells,
// the bindings left and right, and the handlers h0 to h2. Most messages carry a count
// that falls, so that most models stop; the rest pass a token on for ever.
type generator struct {
	*rand.Rand
	rebeca  bool
	faulty  bool // may divide by zero, leave an array or fail an assertion
	endless bool
	rewires bool // assigns a binding
	method  bool // is writing the method's body
	ranges  bool // chooses from ranges
	makes   bool // makes actors with new
	timed   bool
	small   bool // has few actors, since faults multiply the states
	// priority is the annotation that handlers of a timed model may have, or empty.
	priority string
	text     strings.Builder
}

func (g *generator) pick(texts ...string) string { return texts[g.IntN(len(texts))] }

// line writes a line in which each @ stands for the next part.
func (g *generator) line(format string, parts ...string) {
	for i, piece := range strings.Split(format, "@") {
		if g.text.WriteString(piece); i < len(parts) {
			g.text.WriteString(parts[i])
		}
	}
	g.text.WriteString("\n")
}

func (g *generator) dialect(acton, rebeca string) string {
	if g.rebeca {
		return rebeca
	}
	return acton
}

func (g *generator) number() string {
	switch g.IntN(12) {
	case 0:
		return "(x + " + g.number() + ") % 3"
	case 1:
		return "(" + g.condition() + " ? " + g.number() + " : 1)"
	case 2:
		return "cells[" + g.pick("0", "1", "x % 2", "n % 2") + "]"
	case 3:
		return "(2 - " + g.pick("x", "y") + ")"
	}
	return g.pick("x", "y", "n", "v", "t", "0", "1", "2")
}

func (g *generator) condition() string {
	switch g.IntN(10) {
	case 0:
		return "?(true, false)"
	case 1:
		return "sender == " + g.pick("left", "right", "self")
	case 2:
		return "(" + g.condition() + g.pick(" && ", " || ") + g.condition() + ")"
	case 3:
		return "!(" + g.condition() + ")"
	}
	return g.number() + g.pick(" == ", " != ", " < ", " >= ", " > ") + g.number()
}

func (g *generator) send(count string) string {
	to := g.pick("left", "left", "right", "self", "self", g.dialect("sender", g.pick("((A) sender)", "who", "near")))
	who := g.dialect("", ", "+g.pick("who", "who", "self", "left"))
	return fmt.Sprintf("%s.h%d(%s, %s%s)%s;", to, g.IntN(3), count, g.pick("0", "0", "v", "x", "t"), who, g.timing())
}

func (g *generator) timing() string {
	if !g.timed {
		return ""
	}
	timing := g.pick("", " after(1)", " after(2)", " after(x)", " after(?(0, 3))")
	if g.IntN(4) == 0 {
		timing += g.pick(" deadline(4)", " deadline(6 + y)", " deadline(9)")
	}
	return timing
}

// timedStatement reads an absolute time or lets the timer run only in a model that stops,
// since either makes all later states differ.
func (g *generator) timedStatement() string {
	switch choice := g.IntN(8); {
	case choice == 0:
		return "y = currentMessageWaitingTime % 3;"
	case choice == 1 && !g.endless:
		return g.pick("startTimer(watch);", "stopTimer(watch);", "y = (getTimerValue(watch) + 1) % 3;")
	case choice == 2 && !g.endless && g.IntN(3) == 0:
		return "y = " + g.pick("now", "currentMessageArrival", "currentMessageDeadline") + " % 3;"
	case choice == 3 && g.faulty:
		return "delay(3 - x - y);"
	}
	return "delay(" + g.pick("0", "1", "1", "2", "x", "?(1, 2)") + ");"
}

// annotation may give an instance or a handler a priority.
func (g *generator) annotation(word string) string {
	if word == "" || g.IntN(2) == 0 {
		return ""
	}
	return fmt.Sprintf("@%s(%d) ", word, g.IntN(2))
}

func (g *generator) statement(depth int) string {
	switch choice := g.IntN(16); {
	case choice > 12 && g.timed:
		return g.timedStatement()
	case choice > 8 && choice <= 12 && g.makes:
		made := fmt.Sprintf("new %s(%s, left):(%s)", g.pick("A", "B"), g.pick("self", "who", "right"), g.pick("0", "n - 1"))
		return "if (n > 0) { near = " + made + "; " + g.pick("", "near.h1(n - 1, x, self);") + " }"
	case choice == 11 && g.ranges && g.faulty:
		return "y = ?(x..y + 1) % 3;"
	case choice == 11 && g.ranges:
		return "y = ?(" + g.pick("0..1", "x..2", "0..y") + ");"
	case choice < 4:
		return "if (n > 0) " + g.send("n - 1")
	case choice < 6 && depth < 2:
		return fmt.Sprintf("if (%s) { %s } else { %s }", g.condition(), g.block(depth+1), g.block(depth+1))
	case choice == 6 && depth == 0 && g.IntN(2) == 0:
		return "for (i = 0; i < 2; i++) { " + g.block(2) + " }"
	case choice == 7 && g.faulty:
		return g.pick(g.dialect("assert", "assertion")+fmt.Sprintf("(x != %d || y != 2 || v != %d);", g.IntN(3), g.IntN(3)),
			"t = 2 / (x + y - 3) * 0;", "cells[x * y / 2] = 1;")
	case choice == 8 && g.rewires:
		return g.pick("right = left;", "right = "+g.dialect("sender;", g.pick("(A) sender;", "who;")))
	case choice == 9 && g.rebeca && !g.method:
		return g.pick("t = work(n, v, who);", "work(n, x, near);", "near = right;")
	case choice == 9 && !g.rebeca:
		return "print(y);"
	case choice == 10:
		return "x = (x + 1) % 3;"
	}
	return g.pick("x", "x", "y", "y", "t", "cells[v % 2]") + " = " + g.pick(g.number(), g.number(), g.number(), "v", "?(0, 1)") + ";"
}

func (g *generator) block(depth int) string {
	statements := make([]string, 1+g.IntN(3-depth))
	for i := range statements {
		statements[i] = g.statement(depth)
	}
	return strings.Join(statements, " ")
}

// class writes A, or a subclass. In ACTon a subclass adds nothing but its mailbox and
// its constructor, so A's handlers branch on the fixed variable kind.
func (g *generator) class(name string, kind int) {
	w, timer, stop := g.line, "", ""
	if g.timed && !g.endless {
		timer, stop = "Timer watch;", g.pick("", "stopTimer(watch);")
	}
	base, opening := kind == 0, g.dialect("(int n, int v) { int t; int i;", "(int n, int v, A who) { int t; int i; A near = left;")
	w("@ @@(9) {", g.dialect("actor", "reactiveclass"), name, map[bool]string{false: " extends A"}[base])
	w("@ { @ }", g.dialect("knownactors", "knownrebecs"), map[bool]string{true: "A left; A right;"}[base])
	w("@ { @ }", g.dialect("actorvars", "statevars"), map[bool]string{true: "int x; int y; int kind; " + g.dialect("int cells[2];", "int[2] cells;") + timer}[base])
	w("@(int n) { kind = @; @ if (n > 0) @.h0(n, 0@); }", g.dialect("msghandler initial", name), fmt.Sprint(kind),
		stop+g.pick("", "", "", "", "if (n == 0) x = ?(0, 1);"), g.pick("self", "self", "self", "left"), g.dialect("", ", self"))
	for h := 0; h < 3 && (base || g.rebeca); h++ {
		body := g.block(0)
		if !g.rebeca {
			body = "if (kind == 0) { " + body + " } else { " + g.block(0) + " }"
		}
		if g.endless {
			body += " " + g.pick(g.send("0"), g.send("0"), "")
		} else if h == 0 || g.IntN(2) == 0 {
			body += " if (n > 0) " + g.send("n - 1")
		}
		w("@ h@@ @ @ }", g.annotation(g.priority)+g.dialect("msghandler", "msgsrv"), fmt.Sprint(h), opening, body, g.pick("", "y = t;", fmt.Sprintf("y = (2 * y + %d) %% 3;", h), "y = (2 * y + n) % 3;"))
	}
	if g.method = true; g.rebeca {
		w("int work@ @ return @; }", opening, g.block(1), g.number())
	}
	g.method = false
	w("}")
}

// wiring writes main in one of the shapes that have symmetry, or at random.
func (g *generator) wiring() {
	add := func(class string, self, left, right, count int) {
		if g.priority == "priority" {
			class = g.annotation(g.priority) + class
		}
		fmt.Fprintf(&g.text, "%s a%d(a%d, a%d):(%d);\n", class, self, left, right, count)
	}
	size, count := 2+g.IntN(2), 1+g.IntN(2)
	if g.small && g.IntN(3) > 0 {
		size = 2
	}
	g.text.WriteString("main {\n")
	switch g.IntN(5) {
	case 0: // clients of one server
		add("A", 0, 0, 0, g.IntN(2))
		for i := 1; i <= size; i++ {
			add("B", i, 0, i*(count%2), count)
		}
	case 1: // a ring
		for i := range size {
			add("A", i, (i+1)%size, (i+size-1)%size, count)
		}
	case 2: // pairs that never meet
		for i := 0; i < 4; i += 2 {
			add("A", i, i+1, i, count)
			add("B", i+1, i, i, 0)
		}
	case 3: // a pipeline
		for i := range size + 1 {
			add(g.pick("A", "B"), i, min(i+1, size), i, max(0, 2-i))
		}
	default:
		for i := range size {
			add(g.pick("A", "B"), i, g.IntN(size), g.IntN(size), g.IntN(3))
		}
	}
	g.text.WriteString("}\n")
}

func newGenerator(random *rand.Rand) *generator {
	return &generator{
		Rand: random, rebeca: random.IntN(3) == 0, faulty: random.IntN(3) == 0, endless: random.IntN(4) == 0, rewires: random.IntN(4) == 0,
	}
}

func (g *generator) model() (name, text string) {
	g.class("A", 0)
	g.class("B", 1)
	g.wiring()
	return g.dialect("random.act", "random.rebeca"), g.text.String()
}
