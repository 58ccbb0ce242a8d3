package source

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
)

func TestOnlyACloseNameIsSuggested(t *testing.T) {
	candidates := []string{"counter", "count", "peer", "x", "onBridge"}
	for name, want := range map[string]string{
		"countr": "count", "cuonter": "counter", "PEER": "peer", "X": "x", "onBrige": "onBridge",
		"y": "", "pool": "", "peer": "", "": "",
	} {
		if want != "" {
			want = "; did you mean '" + want + "'?"
		}
		if got := DidYouMean(name, candidates); got != want {
			t.Errorf("%q gave %q, want %q", name, got, want)
		}
	}
}

type endless struct{}

func (endless) Read(p []byte) (int, error) { return len(p), nil }

func TestAnEndlessStreamIsRefused(t *testing.T) {
	if _, err := ReadAll("standard input", endless{}); err == nil || !strings.Contains(err.Error(), "8 MiB") {
		t.Errorf("got %v", err)
	}
}

func TestAFileIsReadOrNamedWithTheCause(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "مدل من.act")
	if _, err := ReadFile(path); err == nil || strings.Count(err.Error(), path) != 1 {
		t.Errorf("a missing file gave %v", err)
	}
	if _, err := ReadFile(folder); err == nil || !strings.Contains(err.Error(), "it is a folder") {
		t.Errorf("a folder gave %v", err)
	}
	if err := os.WriteFile(path, []byte("text"), 0o600); err != nil {
		t.Fatal(err)
	}
	if data, err := ReadFile(path); string(data) != "text" {
		t.Errorf("got %q, %v", data, err)
	}
}

func TestLinesInUTF8SurviveBesideLinesInACodePage(t *testing.T) {
	file, _ := Decode("m", []byte("سلام\r\n\xd3\xe1\xc7\xe3\rend"))
	if file.Text != "سلام\nسلام\nend" || file.CodePage != "Windows-1256" {
		t.Errorf("got %q in %s", file.Text, file.CodePage)
	}
}

func TestALogIsInSourceOrderWithOneErrorForAPlace(t *testing.T) {
	file, log := NewFile("m", "aé b\nc"), Log{}
	log.Errorf(Span{file, 6, 7}, "third")
	log.Errorf(Span{file, 4, 5}, "second")
	log.Errorf(Span{file, 4, 5}, "again")
	log.Warnf(Span{file, 0, 1}, "first")
	if got, want := log.Diagnostics().Error(), "m:1:1: warning: first\nm:1:4: error: second\nm:2:1: error: third"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestTheCodePageIsGuessedFromHowWordsLook(t *testing.T) {
	for page, texts := range map[*charmap.Charmap][]string{
		charmap.Windows1252: {"Größe", "// Füße", `"ação"`, "à la carte", "print(“é”);", "Þórður", "// 5 °C ± 2", "créées"},
		charmap.Windows1256: {"// سلام", `"\nسلام"`, `"\tبه"`, "// به x و y", "xسلام", "“نه”"},
	} {
		for _, text := range texts {
			data, err := page.NewEncoder().Bytes([]byte(text))
			if err != nil {
				t.Fatal(err)
			}
			if file, _ := Decode("m.act", data); file.Text != text {
				t.Errorf("%s was read as %s", text, file.Text)
			}
		}
	}
}

func TestBytesThatTheCodePageLacksStayDifferent(t *testing.T) {
	file, _ := Decode("m.act", []byte("a\x81b a\x8db"))
	if words := strings.Fields(file.Text); words[0] == words[1] {
		t.Errorf("got %q", file.Text)
	}
}
