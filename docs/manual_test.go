// Package docs tests the manual: every acton command that a page shows is run, and must give what the page says.
//
// A command is a line that starts with "$ " in a console block, and the lines
// below it are its output. A page runs from top to bottom in a folder of its own,
// with copies of examples/ and bench/. The conventions:
//
//	... inside a line      any text
//	... alone on a line    any lines
//	# exit N               after a command: its exit code, if that is not 0
//	# slow                 after a command: check only its flags and files
//	```java file=m.act     a block that is first written to that file
//
// Durations, ports, sizes of memory and numbers of workers match any others.
package docs

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestEveryCommandInTheManualDoesWhatItsPageSays(t *testing.T) {
	binary := build(t)
	pages, err := filepath.Glob("*.md")
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range append(pages, "../README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			items, err := parsePage(string(text))
			if err != nil {
				t.Fatalf("%s:%v", page, err)
			}
			s := newShell(t, binary)
			for _, item := range items {
				if err := s.perform(t, item); err != nil {
					t.Errorf("%s:%d: %v", page, item.line, err)
				}
			}
		})
	}
}

// build compiles the commands, and returns the path of acton.
func build(t *testing.T) string {
	t.Helper()
	// The test cache knows only of files that the test itself looks at.
	err := filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		if entry.IsDir() && path != ".." && strings.HasPrefix(entry.Name(), ".") {
			return fs.SkipDir
		}
		_, err = os.Lstat(path)
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	dir, packages := t.TempDir(), "../cmd/acton"
	if !hasGraphviz() {
		packages = "../cmd/..."
	}
	if out, err := exec.Command("go", "build", "-o", dir, packages, "../cmd/acton-cluster").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return filepath.Join(dir, "acton")
}

func hasGraphviz() bool {
	_, err := exec.LookPath("dot")
	return err == nil
}
