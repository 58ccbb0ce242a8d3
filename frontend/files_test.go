package frontend

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"acton/internal/ir"
)

const greeter = `actor A(10) { // note
	knownactors { }
	actorvars { }
	msghandler initial() { print("hi"); print(42 - 1); }
}
main { A a():(); }
`

func encoded(t *testing.T, e encoding.Encoding, text string) string {
	t.Helper()
	data, err := e.NewEncoder().String(text)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func replaced(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(greeter) }

func TestAModelMeansTheSameHoweverItWasSaved(t *testing.T) {
	persian := replaced("note", "سلام به همه")
	for name, c := range map[string]struct{ data, warning string }{
		"byte-order mark":      {data: "\uFEFF" + persian},
		"UTF-16LE with a mark": {data: encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), persian)},
		"UTF-16BE with a mark": {data: encoded(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), persian)},
		"bare UTF-16LE":        {data: encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), persian)},
		"bare UTF-16BE":        {data: encoded(t, unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), persian)},
		"UTF-32":               {data: encoded(t, utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), persian)},
		"Windows-1256":         {data: encoded(t, charmap.Windows1256, persian)},
		"Latin-1":              {data: encoded(t, charmap.ISO8859_1, replaced("note", "café"))},
		"CRLF":                 {data: replaced("\n", "\r\n")},
		"CR":                   {data: replaced("\n", "\r")},
		"a final Ctrl-Z":       {data: greeter + "\x1a"},
		"U+200C in a comment":  {data: replaced("note", "a\u200cb")},
		"U+200C in code":       {replaced("A a", "A\u200ca"), "zero-width non-joiner (U+200C)"},
		"non-breaking spaces":  {replaced(" ", "\u00a0"), "non-breaking space"},
		"direction marks":      {replaced("main", "\u200fmain\u202c"), "direction mark (U+200F)"},
		"curly quotes":         {replaced(`"hi"`, "“hi”"), "curly quote “ (U+201C) stands for \""},
		"one curly quote":      {replaced(`"hi"`, `"hi”`), "curly quote ”"},
		"Persian digits":       {replaced("42", "۴۲", "10", "1٠"), "digit"},
		"a dash for minus":     {replaced("-", "–"), "the dash"},
		"Persian semicolons":   {replaced(";", "؛"), "Persian semicolon"},
	} {
		t.Run(name, func(t *testing.T) {
			p, diagnostics := Compile("m.act", []byte(c.data), Options{})
			if p == nil {
				t.Fatal(diagnostics)
			}
			if got := outcomes(t, p); !slices.Equal(got, []string{"hi 41"}) || p.Classes[0].Capacity != 10 || p.Instances[0].Span.Line() != 6 {
				t.Errorf("got %q, a mailbox of %d, and main on line %d", got, p.Classes[0].Capacity, p.Instances[0].Span.Line())
			}
			if (c.warning == "") != (diagnostics == nil) || !strings.Contains(diagnostics.Error(), c.warning) {
				t.Errorf("got %q, want the warning %q", diagnostics.Error(), c.warning)
			}
		})
	}
}

func TestTextInAGuessedCodePageIsReadWithAWarning(t *testing.T) {
	for text, page := range map[string]*charmap.Charmap{"سلام": charmap.Windows1256, "déjà vu": charmap.Windows1252} {
		p, diagnostics := Compile("m.act", []byte(encoded(t, page, replaced("hi", text))), Options{})
		if p == nil || !slices.Contains(p.Strings, text) || !strings.Contains(diagnostics.Error(), "save the file as UTF-8") {
			t.Errorf("%s gave %v", text, diagnostics)
		}
	}
}

func TestAStringKeepsItsOddCharacters(t *testing.T) {
	const text = "“۱”\u00a0می\u200cشود\nand goes on"
	p, diagnostics := Compile("m.act", []byte(replaced("hi", strings.Replace(text, "\n", `\n`, 1), "42 - 1", "\"two\nlines\"")), Options{})
	if diagnostics != nil || !slices.Contains(p.Strings, text) || !slices.Contains(p.Strings, "two\nlines") {
		t.Errorf("got %v", diagnostics)
	}
}

func TestAPropertyFileIsDecodedLikeAModel(t *testing.T) {
	data := encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "property {\r\n// توضیح\r\nFinal { Done: a.n == ۱; }\r\n}")
	got, diagnostics := Properties(propertyModel(t), "m.property", []byte(data))
	if len(got) != 1 || got[0].Kind != ir.Final || got[0].Span.Line() != 3 {
		t.Errorf("got %v, %v", got, diagnostics)
	}
}

func TestTheLanguageComesFromTheOptionTheExtensionOrTheContent(t *testing.T) {
	for language, text := range map[string]string{
		"acton":  "// no reactiveclass, no receiver\n" + replaced("actorvars { }", "actorvars { int end; int receiver; }"),
		"atalk":  "# no msghandler\nactor A<1>\nint knownactors\nend",
		"rebeca": "reactiveclass A(1) { statevars { int actor, receiver, end; } } main { }",
	} {
		extension := map[string]string{"acton": ".ACT", "atalk": ".Atk", "rebeca": ".REBECA"}[language]
		for name, option := range map[string]string{"my model" + extension: "", "مدل.txt": "", "-": "", "m.property": language} {
			if p, diagnostics := Compile(name, []byte(text), Options{Language: option}); p == nil || p.Language != language {
				t.Errorf("%s as %s: %v", language, name, diagnostics)
			}
		}
	}
}

func TestAFileThatIsNoModelIsRefusedWithItsCause(t *testing.T) {
	for _, c := range []struct{ name, data, language, want string }{
		{"m.txt", "Dear actor, hello", "", "give one with --lang"},
		{"m.txt", replaced("main {", "main {{"), "", "m.txt:6:7: error: expected the type of an instance"},
		{"m.property", "property { }", "", "this is a property file"},
		{"m.act", greeter, "rebecca", "did you mean 'rebeca'?"},
		{"m.act", "", "", "expected 'main { ... }'"},
		{"m.act", "main { }", "", "at least one 'actor'"},
		{"m.atk", "# nothing", "", "at least one 'actor'"},
		{"m.act", "%PDF-1.7", "", "PDF"},
		{"m.act", "\x7fELF\x00\x00\x01\x00\x00\x00\x02", "", "not a text file"},
		{"m.act", replaced("A a", "A آ"), "", "a name cannot hold the character آ (U+0622)"},
		{"m.act", replaced("-", "≠"), "", "found the character ≠ (U+2260)"},
	} {
		if p, got := Compile(c.name, []byte(c.data), Options{Language: c.language}); p != nil || !strings.Contains(got.Error(), c.want) {
			t.Errorf("got %v, want %q", got, c.want)
		}
	}
}
