package symbols

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"acton/internal/source"
)

// In these texts «a» stands before a declaration, and ‹a› before a name that must refer to it and
// nothing else. ‹a,b› can refer to either, and ‹› to nothing. ¦+x -y¦ is a cursor at which x is offered and y is not.
type sample struct{ name, language, model, properties string }

func samples() []sample {
	return []sample{
		{"acton", "acton", `
env int «N»N = 2;
enum «Role»Role { «LEADER»LEADER, OTHER }
actor «A»A(‹N›N) {
    knownactors { ‹B›B «b»b; A «peers»peers[N]; }
    actorvars { int «A.n»n; Role «role»role; }
    msghandler initial() { ‹b›b.‹B.go›go(‹A.n›n); peers[0].‹A.go›go(1); sender.‹A.go,B.go›go(1); }
    msghandler «A.go»go(int «p»n) { // go n
        self.‹A.n›n = ‹p›n;
        ‹role›role = ‹Role›Role.‹LEADER›LEADER;
        b.¦+go +only -n -initial -if¦
        ‹peers›peers[0].‹A.go›go("go");
        ¦+n +b +role +LEADER +if -only -first¦
    }
}
actor «B»B(1) {
    actorvars { int «B.n»n; }
    msghandler «B.go»go(int k) { ‹B.n›n = 1; int «l»n = 2; print(‹l›n); }
    msghandler only() { ‹B.n›n = ‹›k; }
}
actor C extends ‹B›B(1) { msghandler m() { self.‹B.go›go(‹B.n›n); } }
main { ‹A›A «first»first(‹second›second, all):(); C «second»second():(); A «all»all[N](second, all):(); }`, `
property {
    define { «has»has(‹A›A «x»x) = ‹x›x.‹role›role == ‹LEADER›LEADER; }
    Assertion {
        One: ‹first›first.‹A.n›n < ‹second›second.‹B.n›n && ‹all›all[‹N›N - 1].‹b›b.‹B.n›n > 0
        Two: forall(A «q»q, B «r»r: ‹has›has(‹q›q) || ‹r›r.‹B.n›n > 0) && ‹›q;
        Three: first.¦+n +role +b -go¦;
        Four: ¦+first +has +N +forall -n -One¦
    }
}`},
		{"acton, broken", "acton", `
actor A(1) {
    knownactors { B «b»b }
    actorvars { int «n»n
                int «m»m; }
    msghandler one(int x {
        if (n > { b.‹go›go(
    msghandler two() { ‹m›m = ‹n›n + ‹›x; ‹b›b.‹go›go(); "open
actor B(1) {
    msghandler «go»go() { ‹›n; }
main { A «a»a(b):(); }`, `property { Assertion { P: ‹a›a.‹m›m > (`},
		{"rebeca", "rebeca", `
reactiveclass «A»A(2) {
    knownrebecs { B «b»b; }
    statevars { int[2] «xs»xs, «ys»ys; int «A.i»i; }
    A(int «c»c) { ‹A.i›i = ‹c›c; ‹one›m(1); ‹two›m(1, ‹f›f(2, 3)); }
    msgsrv «one»m(int a) { for (int «i»i = 0; ‹i›i < 2; i++) ‹xs›xs[‹i›i] = 0; ‹A.i›i++; }
    @priority(1) msgsrv «two»m(int a, int z) { ((B) sender).‹B.m›m(1); int[2] «t»t = {1, 2}; ‹ys›ys = ‹t›t; }
    int «f»f(int a, int z) { switch (a) { case 1: int «k»k = 1; return ‹k›k; } { int i; } return ‹A.i›i; }
    B other() { other().‹B.m›m(1) after(2); return ‹b›b; }
}
reactiveclass B(2) { msgsrv «B.m»m(int a) { A made = new ‹A›A(self):(1); made.‹one›m(1); } }
main { @priority(2) A «a»a(b):(1); }`, `property { LTL { P: G(‹a›a.‹ys›ys[0] == 0); } }`},
		{"atalk", "atalk", `
actor «A»A<2>
    receiver init()
        ‹B›B << ‹B.go›go(‹A.n›n)
        self << ‹A.go›go(1)
        if n
            int «l»n = ‹A.n›n + 1
            write(‹l›n)
        else
            write(‹A.n›n) # n
        B << ¦+go -init -n¦
    receiver «A.go»go(int «p»k)
        foreach «item»item in {1, 2}
            write(‹item›item + ‹p›k)
        end
        end
        end
    receiver late()
        ‹A.n›n = ‹›item
    end
    int z, «A.n»n
end
actor «B»B<1>
    int «B.n»n
    receiver «B.go»go(int k)
        sender << ‹A.go,B.go›go(‹B.n›n)
    end
end`, `property { Final { P: ‹A›A.‹A.n›n == B.‹B.n›n; } }`},
		{"theatr", "theatr", `
int «g»total = 0
struct «P»point { int «P.x»x; int y }
«cat»cat(int «lives»lives, actor «friend»friend):
    ‹P›point «at»at
    receive:
        «cat.feed»feed(int «x»x):
            ‹at›at.‹P.x›x = ‹x›x + ‹lives›lives
            ‹dog›dog.‹dog.feed›feed(1) | ‹friend›friend
            ‹cat.feed,dog.feed›feed(2) | sender
            dog.¦+feed +bark -bones¦
            ¦+x +lives +at +twice -bones -feed¦
        nap: print ‹lives›lives
        broken(int q:
            if (q >
                print ‹›x
    ¦+lives -x¦
«dog»dog():
    int «bones»bones
    receive:
        «dog.feed»feed(int n): ‹bones›bones = ‹twice›twice(n)
        «bark»bark() {
        int «v»v = 1
          print ‹v›v
        }
func «twice»twice(int «n»n) -> int:
    for (int «i»i = 0; ‹i›i < ‹n›n; i++):
        int «n2»n = ‹n›n + ‹i›i
        print ‹n2›n
    («a»a, b) = (1, 2)
    print [1].map((«e»e) -> ‹e›e + ‹a›a)
    func «up»up(int) -> int = (int «u»u) -> ‹u›u + 1
    return ‹up›up(‹n›n)
func main() -> int:
    «rex»rex = new ‹dog›dog()
    actor «tom»tom = new cat(9, ‹rex›rex)
    ‹dog.feed›feed(‹g›total) | rex
    ‹bark›bark | rex
    return 0`, `property { Assertion { P: ‹tom›tom.‹lives›lives > rex.‹bones›bones + main.‹g›total; } }`},
		{"modelverse", "modelverse", `
Integer «g»n = 1
Integer function «decl»f(n : Integer)
Integer function «f»f(«p»n : Integer):
	if ‹p›n >
		Integer «l»n
		‹l›n = 2
	return ‹p›n!
Void function main():
	Integer «k»k
	‹k›k = ‹decl,f›f(‹g›n) # k
	¦+k +f +n +while¦
¦+f -k¦`, `property { Final { P: main.‹k›k == main.‹g›n && ‹›k; } }`},
		{"activejava", "activejava", `
import java.util.List;
message «Pay»Pay(Account «to»to, int «amount»amount);
class «Box»Box { int «size»size; int «size()»size() { return ‹size›size; } }
aclass «Account»Account extends Base returns Box {
    private int «balance»balance = 0, «other»other;
    «pay»react (‹Pay›Pay «p»p) {
        this.‹balance›balance += ‹p›p.‹amount›amount + ‹inherited›inherited;
        p.‹to›to‹text›("hello").‹size()›size();
        fork (Box «b»b = p.to‹pay›(new ‹Pay›Pay(null, 1)); Box c = p.to(p));
        return ‹b›b;
    }
    «text»react (String s) {
        for (final Box «each»each : boxes) { ‹each›each.‹size›size = ‹other›other; }
        ‹boxes›boxes.get(0).‹size()›size();
        boxes.‹›size();
        if (s == null) {
            new Box().¦+size -balance¦
    }
    List<‹Box›Box> «boxes»boxes = new ArrayList<>();
}
aclass Base { protected int «inherited»inherited; «base»react (Box b) {} }
actor «Bank»Bank implements Entrypoint {
    final Account[] «all»all = { new Account() };
    react (String[] args) { all[0] ‹base›<-- new Box(); }
}`, `property { Assertion { P: ‹Bank›Bank.‹all›all[0].‹balance›balance > 0; } }`},
	}
}

type mark struct {
	sign, label  string
	file, offset int
}

func (s sample) unmark() (texts []string, marks []mark) {
	pattern := regexp.MustCompile(`([«‹¦])([^»›¦]*)[»›¦]`)
	for file, text := range []string{s.model, s.properties} {
		for at := pattern.FindStringSubmatchIndex(text); at != nil; at = pattern.FindStringSubmatchIndex(text) {
			marks = append(marks, mark{text[at[2]:at[3]], text[at[4]:at[5]], file, at[0]})
			text = text[:at[0]] + text[at[1]:]
		}
		texts = append(texts, text)
	}
	return texts, marks
}

func link(language string, texts []string) *Program {
	return Link(Index(source.NewFile("0", texts[0]), language), Index(source.NewFile("1", texts[1]), PropertyLanguage))
}

func TestANameRefersToItsOwnDeclaration(t *testing.T) {
	for _, s := range samples() {
		texts, marks := s.unmark()
		p := link(s.language, texts)
		labelOf := func(at source.Span) string {
			for _, m := range marks {
				if m.sign == "«" && strconv.Itoa(m.file) == at.File.Name && m.offset == at.Start {
					return m.label
				}
			}
			return "line " + strconv.Itoa(at.Line())
		}
		for _, m := range marks {
			if m.sign != "‹" {
				continue
			}
			name, found := p.files[m.file].Lookup(m.offset)
			var labels []string
			for _, symbol := range found {
				labels = append(labels, labelOf(symbol.At))
			}
			if got := strings.Join(labels, ","); got != m.label {
				t.Errorf("%s: %q in %q refers to %q, want %q", s.name, name.Text(), name.Place().Source, got, m.label)
			} else if len(found) > 0 && !slices.Contains(p.References(found[:1], false), name) {
				t.Errorf("%s: the references of %s leave out line %d", s.name, m.label, name.Line())
			}
		}
	}
}

func TestCompletionOffersWhatCanStandThere(t *testing.T) {
	for _, s := range samples() {
		texts, marks := s.unmark()
		for _, m := range marks {
			if m.sign != "¦" {
				continue
			}
			typed := slices.Clone(texts)
			typed[m.file] = WithPlaceholder(texts[m.file], m.offset)
			p := link(s.language, typed)
			var names []string
			for _, symbol := range p.Completions(p.files[m.file], m.offset) {
				names = append(names, symbol.Name)
			}
			for want := range strings.FieldsSeq(m.label) {
				if slices.Contains(names, want[1:]) != (want[0] == '+') {
					t.Errorf("%s: at ¦%s¦ want %s, got %v", s.name, m.label, want, names)
				}
			}
		}
	}
}

func TestAHoverHasTheDeclarationAndTheCommentAboveIt(t *testing.T) {
	const text = "// Far away.\n\nactor A(1) {\n  actorvars { int x; // About x.\n  int a, b[3]; }\n  // Stops\n  /* at once. */\n  msghandler stop(int  code, // why\n boolean now) {}\n}"
	class := Index(source.NewFile("m", text), "acton").Outline[0]
	var got []string
	for _, s := range append(class.Children, class) {
		got = append(got, s.Signature+"|"+s.Comment())
	}
	want := []string{"actor A(1)|", "int a|", "int b[3]|", "int x|", "msghandler stop(int code, boolean now)|Stops\nat once."}
	slices.Sort(got)
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func languageOf(path string) string {
	return map[string]string{
		".act": "acton", ".atk": "atalk", ".rebeca": "rebeca", ".th": "theatr", ".ajava": "activejava", ".alc": "modelverse",
	}[filepath.Ext(path)]
}

// A name that a correct model declares somewhere must be found wherever it is used.
func TestEveryDeclaredNameOfTheExamplesIsFound(t *testing.T) {
	paths, _ := filepath.Glob("../../examples/*")
	uses := 0
	for _, path := range paths {
		if languageOf(path) == "" {
			continue
		}
		model, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		properties, _ := os.ReadFile(strings.TrimSuffix(path, filepath.Ext(path)) + ".property") // some have none
		p, declared := link(languageOf(path), []string{string(model), string(properties)}), map[string]bool{}
		for _, f := range p.files {
			for i, token := range f.tokens {
				declared[token.text] = declared[token.text] || token.declares != nil
				if token.kind == name && declared[token.text] && !f.language.builtins.has(token.text) {
					if uses++; token.refers == nil {
						t.Errorf("%s: %s is not found in %q", path, token.text, f.span(i, i+1).Place().Source)
					}
				}
			}
		}
	}
	if uses < 1000 {
		t.Errorf("only %d names were tried", uses)
	}
}

// sound fails unless the index of any text is one that an editor accepts.
func sound(t *testing.T, language string, texts []string, offset int) {
	p := link(language, texts)
	var visit func([]*Symbol)
	visit = func(list []*Symbol) {
		for _, s := range list {
			if s.At.Text() != s.Name || s.At.Start < s.Extent.Start || s.At.End > s.Extent.End {
				t.Fatalf("%s in %q: the name %q is not inside %q", s.Name, texts, s.At.Text(), s.Extent.Text())
			}
			s.Comment()
			visit(s.Children)
		}
	}
	for _, f := range p.files {
		visit(f.Outline)
		p.Completions(f, offset)
	}
}

func TestTextThatIsCutAnywhereIsIndexed(t *testing.T) {
	for _, s := range samples() {
		texts, _ := s.unmark()
		for i := range len(texts[0]) {
			sound(t, s.language, []string{texts[0][:i], texts[1][:i%len(texts[1])]}, i)
			sound(t, s.language, []string{texts[0][i:], texts[1][i%len(texts[1]):]}, 0)
		}
	}
}

func FuzzIndex(f *testing.F) {
	for i, s := range samples() {
		texts, _ := s.unmark()
		f.Add(uint8(i), texts[0], texts[1], 100)
	}
	f.Fuzz(func(t *testing.T, which uint8, model, properties string, offset int) {
		sound(t, samples()[int(which)%len(samples())].language, []string{model, properties}, offset)
	})
}
