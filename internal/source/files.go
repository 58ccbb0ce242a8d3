package source

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Files stands between a compiler and the disk, so that a model can be compiled again where its files are not.
// It records each answer of the disk. Once it is Sealed, it gives only those answers and never touches the disk.
// A nil Files asks the disk and records nothing.
type Files struct {
	Sealed     bool
	Kinds      map[string]FileKind
	Identities map[string]string
	Contents   map[string][]byte
	// Unsaved holds the texts of an editor, by Identity. They take the place of what is on the disk.
	Unsaved map[string]string
}

// FileKind is what a path leads to.
type FileKind int

// The kinds. Special is a pipe or a device.
const (
	Absent FileKind = iota
	Plain
	Folder
	Special
	Forbidden
)

func record[T any](answers *map[string]T, path string, answer T) {
	if *answers == nil {
		*answers = map[string]T{}
	}
	(*answers)[path] = answer
}

func (f *Files) unsaved(path string) (text string, open bool) {
	if f != nil && len(f.Unsaved) > 0 {
		text, open = f.Unsaved[f.Identity(path)]
	}
	return text, open
}

// Kind says what is at a path.
func (f *Files) Kind(path string) FileKind {
	if f != nil && f.Sealed {
		return f.Kinds[path]
	}
	if _, open := f.unsaved(path); open {
		return Plain
	}
	kind := Special
	switch info, err := os.Stat(path); {
	case errors.Is(err, os.ErrPermission):
		kind = Forbidden
	case err != nil:
		kind = Absent
	case info.IsDir():
		kind = Folder
	case info.Mode().IsRegular():
		kind = Plain
	}
	if f != nil {
		record(&f.Kinds, path, kind)
	}
	return kind
}

// Identity returns the same text for the paths that lead to one file.
func (f *Files) Identity(path string) string {
	if f != nil && f.Sealed {
		return f.Identities[path]
	}
	identity := path
	if absolute, err := filepath.Abs(path); err == nil {
		identity = absolute
	}
	if target, err := filepath.EvalSymlinks(identity); err == nil {
		identity = target
	}
	if f != nil {
		record(&f.Identities, path, identity)
	}
	return identity
}

// Read is ReadFile.
func (f *Files) Read(path string) ([]byte, error) {
	if text, open := f.unsaved(path); open {
		return []byte(text), nil
	}
	return f.ReadWith(path, func() ([]byte, error) { return ReadFile(path) })
}

// ReadWith is Read for a text that comes from elsewhere, such as standard input.
func (f *Files) ReadWith(path string, read func() ([]byte, error)) ([]byte, error) {
	if f != nil && f.Sealed {
		if data, sent := f.Contents[path]; sent {
			return data, nil
		}
		return nil, fmt.Errorf("cannot read %s: it was not sent with the model", path)
	}
	data, err := read()
	if f != nil && err == nil {
		record(&f.Contents, path, data)
	}
	return data, err
}
