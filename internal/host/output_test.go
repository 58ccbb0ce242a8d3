package host

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func text(content string, err error) func(io.Writer) error {
	return func(w io.Writer) error {
		_, failure := io.WriteString(w, content)
		return errors.Join(failure, err)
	}
}

// existing makes a file that holds "old" in a folder of its own.
func existing(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func holds(t *testing.T, path, want string, files int) {
	t.Helper()
	got, _ := os.ReadFile(path)
	entries, _ := os.ReadDir(filepath.Dir(path))
	if string(got) != want || len(entries) != files {
		t.Errorf("the file holds %.20q, want %q; the folder holds %v", got, want, entries)
	}
}

func TestAFailedWriteLeavesTheOldFileAndNoOther(t *testing.T) {
	path := existing(t)
	err := WriteOutput(path, nil, text(strings.Repeat("new", 100_000), errors.New("no luck")))
	if err == nil || err.Error() != "cannot write "+path+": no luck" {
		t.Errorf("the error is %v", err)
	}
	holds(t, path, "old", 1)
}

func TestACheckChangesNothing(t *testing.T) {
	path := existing(t)
	if err := errors.Join(CheckOutput(path, nil), CheckOutput(path+"2", nil)); err != nil {
		t.Error(err)
	}
	holds(t, path, "old", 1)
}

func TestAWriteGoesThroughALinkButNeverToAnInput(t *testing.T) {
	path := existing(t)
	before, _ := os.Stat(path)
	link := path + ".dot"
	if err := os.Symlink(path, link); err != nil {
		t.Skip(err)
	}
	if err := WriteOutput(link, []string{path}, text("new", nil)); err == nil {
		t.Error("the input was written through a link")
	}
	holds(t, path, "old", 2)
	if err := WriteOutput(link, nil, text("new", nil)); err != nil {
		t.Error(err)
	}
	holds(t, path, "new", 2)
	if after, _ := os.Stat(path); after.Mode() != before.Mode() {
		t.Errorf("the mode went from %v to %v", before.Mode(), after.Mode())
	}
}
