package ir

import "testing"

func TestAStringIsShownAsOneLiteral(t *testing.T) {
	for text, want := range map[string]string{
		"a\nb":      `"a\nb"`,
		`a\b`:       `"a\b"`,
		`a", "b`:    `"a\", \"b"`,
		"it's سلام": `"it's سلام"`,
	} {
		p := &Program{Strings: []string{text}}
		if got := p.Format(Type{Kind: String}, []Value{0}); got != want {
			t.Errorf("%q is shown as %s, want %s", text, got, want)
		}
	}
}
