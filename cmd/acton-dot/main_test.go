package main

import (
	"strings"
	"testing"
)

func TestDOTBecomesSVGWithItsTextEscaped(t *testing.T) {
	var svg strings.Builder
	err := render(t.Context(), strings.NewReader(`digraph { a[label=<&lt;/script&gt; \\N سلام>]; a -> b }`), &svg)
	if err != nil || !strings.Contains(svg.String(), `&lt;/script&gt; \N سلام`) || !strings.Contains(svg.String(), `class="edge"`) {
		t.Errorf("%v: %s", err, svg.String())
	}
}

func TestWhatIsNoGraphIsAnError(t *testing.T) {
	for _, text := range []string{"", "digraph { a -> }"} {
		if err := render(t.Context(), strings.NewReader(text), &strings.Builder{}); err == nil {
			t.Errorf("%q was drawn", text)
		}
	}
}
