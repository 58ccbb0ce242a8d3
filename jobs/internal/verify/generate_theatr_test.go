package verify

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// theatrGenerator writes small random Theatr programs. The classes A and B have the
// parameters x, y and left, and the handlers h0 to h2, whose n falls so that most programs
// stop. A helper of class H answers one job. The actors that main names are a0, a1 and so on.
type theatrGenerator struct {
	generator
	lasting bool // sends name their class, and no class calls itself
	class   string
}

func (g *theatrGenerator) number() string {
	switch g.IntN(14) {
	case 0:
		return "(x + " + g.number() + ") % 3"
	case 1:
		return g.pick("seen.size()", "known.size()", "table[1]", "bump(y)", "[x, v].map(bump).head()")
	case 2:
		return "(2 - " + g.pick("x", "y") + ")"
	}
	return g.pick("x", "y", "n", "v", "0", "1", "2")
}

func (g *theatrGenerator) condition() string {
	switch g.IntN(10) {
	case 0:
		return "?(true, false)"
	case 1:
		return g.pick("sender", "who") + " == " + g.pick("left", "self", "known[0]")
	case 2:
		return g.pick("seen.contains(v)", "known.contains(sender)", "seen == Set[1, 0]")
	}
	return g.number() + g.pick(" == ", " != ", " < ", " >= ") + g.number()
}

func (g *theatrGenerator) target() string {
	return g.pick("left", "left", "self", "sender", "who", "known[0]", "known[known.size() - 1]")
}

func (g *theatrGenerator) send(count string) string {
	class := ""
	if g.lasting && g.IntN(4) == 0 {
		class = g.pick("A.", "B.")
	}
	return fmt.Sprintf("%sh%d(%s, %s, %s) | %s", class, g.IntN(3), count, g.pick("0", "v", "x"), g.pick("who", "self", "left"), g.target())
}

func (g *theatrGenerator) statement(depth int) string {
	switch choice := g.IntN(20); {
	case choice < 3:
		return "if (n > 0) { " + g.send("n - 1") + " }"
	case choice < 5 && depth < 2:
		return fmt.Sprintf("if (%s) { %s } else { %s }", g.condition(), g.block(depth+1), g.block(depth+1))
	case choice < 8:
		return "if (n > 0) { " + g.pick("job(n - 1, [v, x]) | new H(left)", "hire(n - 1, y, who)", "new H(self)",
			"known = [new B(x, 0, self), left]; h1(n - 1, v, who) | known[0]") + " }"
	case choice == 8 && g.faulty:
		return g.pick(fmt.Sprintf("assert(x != %d || y != 2)", g.IntN(3)), "print table[x * y / 2]", "h0(0, 0, who) | [left, left, none][y]")
	case choice == 9:
		return g.pick("seen = seen.add(v)", "seen = seen.remove(x)", "table[v % 2] = y", "known = [sender, known[0]]", "left = who")
	case choice == 10:
		return g.pick("print y", "print seen", "flush()", "stray(\"text\", seen) | "+g.target())
	case choice == 11 && depth > 0:
		return g.pick("die | "+g.target(), "{ timeout }", "{ return }")
	case choice == 12:
		return "x = (x + 1) % 3"
	}
	return g.pick("x", "y") + " = " + g.pick(g.number(), g.number(), "v", "?(0, 1)")
}

func (g *theatrGenerator) block(depth int) string {
	statements := make([]string, 1+g.IntN(3-depth))
	for i := range statements {
		statements[i] = g.statement(depth)
	}
	return strings.Join(statements, "; ")
}

// ending is the last statement of a handler, which decides whether a one-shot actor lives on.
func (g *theatrGenerator) ending(mark int) string {
	history := fmt.Sprintf("(2 * y + %d) %% 3", mark)
	if g.lasting {
		return "y = " + history
	}
	again := g.class + g.pick("()", "(x, "+history+", left)", "(y, x, left)")
	return g.pick(again, again, again, "if (x != y) { "+again+" }")
}

func (g *theatrGenerator) writeClass(name string) {
	g.class = name
	g.line("@(int x, int y, actor left):", name)
	g.line("  if (left == none): left = self")
	g.line("  List<actor> known = [left]; Set<int> seen; Dict<int, int> table = [0, 0; 1, 1]")
	g.line("  int step = x; func bump(int) -> int = (k) -> (k + step) % 3")
	g.line("  @\n  receive:", g.pick("", "", "h2(0, x, self) | left", "y = ?(0, 1)"))
	for h := range 3 {
		last := "if (n > 0) { " + g.send("n - 1") + " }"
		if g.endless {
			last = g.pick(g.send("0"), "job(0, [v, x]) | new H(left)", "")
		}
		g.line("    h@(int n, int v, actor who): @; @; @", fmt.Sprint(h), g.block(0), g.pick(last, last, ""), g.ending(h))
	}
	if g.IntN(2) == 0 {
		g.line("  drop: x = 2 - x; @", g.ending(1))
	}
	if g.IntN(4) == 0 {
		g.line("  after 1: if (y != 0) { timeout }; y = 1; @; @", g.pick("", "h1(0, 1, self) | left"), g.ending(0))
	}
}

func randomTheatr(random *rand.Rand) (name, text string) {
	g := &theatrGenerator{lasting: random.IntN(3) == 0}
	g.Rand, g.faulty, g.endless = random, random.IntN(3) == 0, random.IntN(4) == 0
	g.writeClass("A")
	g.writeClass("B")
	g.line("H(actor boss):\n  receive:\n    job(int n, List<int> data): h@(n, data[@], boss) | @; @",
		g.pick("0", "1", "2"), g.pick("0", "1"), g.pick("sender", "boss"), g.pick("", "timeout", "timeout"))
	if g.IntN(4) == 0 {
		g.line("  after 1: timeout")
	}
	g.line("func hire(int n, int v, actor boss) -> void: job(n, [v, v]) | new H(boss)")
	g.line("func main() -> int:\n  a0 = new A(0, 0, none)")
	size := 1 + g.IntN(2)
	for i := 1; i < size; i++ {
		g.line("  a@ = new @(@, 0, a@)", fmt.Sprint(i), g.pick("A", "B"), g.pick("0", "1"), fmt.Sprint(g.IntN(i)))
	}
	for range 1 + g.IntN(2) {
		g.line("  h@(@, 1, a0) | @", g.pick("0", "1"), g.pick("1", "1", "2"), g.pick(fmt.Sprint("a", g.IntN(size)), fmt.Sprint("a", size-1), "new B(1, 1, a0)"))
	}
	if g.lasting {
		g.line("  A.die() | a@", fmt.Sprint(g.IntN(size)))
	}
	return "random.th", g.text.String()
}
