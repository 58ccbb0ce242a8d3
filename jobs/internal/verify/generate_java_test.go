package verify

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// javaGenerator writes small random ActiveJava programs, which have requests, strands and
// objects that alias each other. The singletons a0 and a1 take messages, s0 and s1 answer
// requests, and so does each Calc that is made. All have the fields x and y.
type javaGenerator struct {
	generator
	forked bool // the reactor has a fork with a body, and two could not share variables
	locals int
}

func (g *javaGenerator) number() string {
	if g.IntN(10) == 0 {
		return "(x + " + g.number() + ") % 3"
	}
	return g.pick("x", "y", "m.v", "m.box.v", "box.v", "box.next.v", "0", "1", "2")
}

func (g *javaGenerator) message(kind string) string {
	return fmt.Sprintf("new %s(m.n - 1, %s, %s)", kind, g.pick("0", "x", "m.v"), g.pick("box", "m.box", "new Box(y)"))
}

func (g *javaGenerator) request() string {
	return g.pick("s0", "s0", "s1", "s1", "new Calc(x)") + "(" + g.message("Ask") + ")"
}

// waiting is a statement that makes requests.
func (g *javaGenerator) waiting() string {
	g.locals++
	one, two := fmt.Sprint("p", g.locals), fmt.Sprint("q", g.locals)
	switch choice := g.IntN(5); {
	case choice == 0:
		return fmt.Sprintf("fork (int %s = %s; int %s = %s); y = (%[1]s + 2 * %[3]s) %% 3;", one, g.request(), two, g.request())
	case choice == 1 && !g.forked:
		g.forked = true
		return fmt.Sprintf("fork (int %s = %s) { x = %[1]s; %[3]s }", one, g.request(), g.pick("", "a1 <-- "+g.message("Go")+"; y = x;", "y = "+g.request()+";"))
	case choice == 2 && !g.forked:
		g.forked = true
		return "fork { y = (2 * y + x) % 3; " + g.pick("", "x = "+g.request()+";") + " }"
	}
	return g.pick("x", "y", "box.v") + " = " + g.request() + ";"
}

func (g *javaGenerator) statement(requests int) string {
	switch choice := g.IntN(12); {
	case choice < requests:
		return "if (m.n > 0) { " + g.waiting() + " }"
	case choice < 6:
		return "if (m.n > 0) " + g.pick("a0", "a1") + " <-- " + g.message("Go") + ";"
	case choice == 6:
		return g.pick("box = m.box;", "box.next = m.box;", "box = box.next;", "m.box.next = box;", "y = box == box.next ? 1 : 2;")
	case choice == 7 && g.faulty:
		return g.pick("assert x != 2 || y != 1;", "y = 2 / (x + y - 3) * 0;")
	case choice == 8:
		return g.pick("System.out.println(y);", "x = new Random().nextInt(2);")
	}
	return g.pick("x", "y", "box.v", "m.box.v") + " = " + g.number() + ";"
}

// reactor writes statements of which about so many in twelve make requests.
func (g *javaGenerator) reactor(requests int) string {
	g.forked = false
	statements := make([]string, 2+g.IntN(2))
	for i := range statements {
		statements[i] = g.statement(requests)
	}
	return strings.Join(statements, " ")
}

func randomJava(random *rand.Rand) (name, text string) {
	const fields = "int x; int y; Box box = new Box(0);"
	g := &javaGenerator{}
	g.Rand, g.faulty = random, random.IntN(3) == 0
	g.line("class Box { public int v; public Box next; Box(int v) { this.v = v; next = this; } }")
	g.line("message Go(int n, int v, Box box);\nmessage Ask(int n, int v, Box box);")
	g.line("aclass Calc returns int { int k; Calc(int k) { this.k = k; } react (Ask m) { return (k + m.box.v) % 3; } }")
	for _, name := range []string{"s0", "s1"} {
		g.line("actor @ returns int { @ react (Ask m) { @ return @; } }", name, fields, g.reactor(1), g.number())
	}
	g.line("actor a1 { @ react (Go m) { @ } @ }", fields, g.reactor(4), g.pick("", "", "react-when (x == 2) { x = 0; y = (y + 1) % 3; }"))
	g.line("actor a0 implements Entrypoint { @ react (Go m) { @ }", fields, g.reactor(4))
	g.line("react (String[] args) { a0 <-- new Go(@, 1, box); a1 <-- new Go(1, 2, box); } }", g.pick("1", "2"))
	return "random.ajava", g.text.String()
}
