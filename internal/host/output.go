package host

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// An output is written beside its final place and then renamed, so a failure or a signal
// leaves the old content. CheckOutput finds out early what would go wrong, so that a
// long search is not spent on a result that cannot be saved.

// CheckOutput reports why a path cannot be written, or is one of the inputs. It changes no file.
func CheckOutput(path string, inputs []string) error {
	t, err := find(path, inputs)
	if err != nil || t.special() {
		return explain(path, err)
	}
	file, err := t.temporary()
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(file.Close(), os.Remove(file.Name())))
}

// WriteOutput replaces a file with what fill writes, unless it is one of the inputs.
func WriteOutput(path string, inputs []string, fill func(io.Writer) error) error {
	t, err := find(path, inputs)
	if err != nil {
		return explain(path, err)
	}
	if !t.special() {
		return explain(path, t.replace(fill))
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return explain(path, err)
	}
	return explain(path, errors.Join(buffered(file, fill), file.Close()))
}

// target is where a path leads.
type target struct {
	path string
	old  fs.FileInfo // nil if there is no file yet
}

// special reports a device, a pipe or the file that standard output goes to, which a rename would destroy.
func (t target) special() bool {
	if t.old == nil {
		return false
	}
	stdout, err := os.Stdout.Stat()
	return !t.old.Mode().IsRegular() || err == nil && os.SameFile(t.old, stdout)
}

func find(path string, inputs []string) (target, error) {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return target{path: path}, nil
	case err != nil:
		return target{}, err
	case old.IsDir():
		return target{}, errors.New("it is a folder")
	case !old.Mode().IsRegular():
		return target{path: path, old: old}, nil
	}
	for _, input := range inputs {
		if info, err := os.Stat(input); err == nil && os.SameFile(old, info) {
			return target{}, fmt.Errorf("it would replace the input %s", input)
		}
	}
	// A rename would get round a file's own write protection.
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return target{}, err
	}
	if err := file.Close(); err != nil {
		return target{}, err
	}
	path, err = filepath.EvalSymlinks(path)
	return target{path: path, old: old}, err
}

// temporary does not use os.CreateTemp, whose files only their owner can read.
func (t target) temporary() (*os.File, error) {
	folder := filepath.Dir(t.path)
	file, err := os.OpenFile(filepath.Join(folder, ".acton-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the folder %s does not exist", folder)
	}
	return file, err
}

func (t target) replace(fill func(io.Writer) error) error {
	file, err := t.temporary()
	if err != nil {
		return err
	}
	defer func() { _ = os.Remove(file.Name()) }() // already gone after the rename
	err = buffered(file, fill)
	if err == nil && t.old != nil {
		err = file.Sync() // or a power cut could leave neither the old content nor the new
	}
	if err := errors.Join(err, file.Close()); err != nil {
		return err
	}
	if t.old != nil {
		_ = os.Chmod(file.Name(), t.old.Mode().Perm()) // some file systems have no modes
	}
	return Rename(file.Name(), t.path)
}

// Rename renames a file within its folder, and makes the new name durable.
func Rename(from, to string) error {
	if err := os.Rename(from, to); err != nil {
		return err
	}
	SyncFolder(filepath.Dir(to))
	return nil
}

// SyncFolder makes the names in a folder durable, where that can be done. Windows and some
// network file systems cannot sync a folder, and nobody can sync one that they may not read.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_, _ = folder.Sync(), folder.Close()
	}
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	w := bufio.NewWriterSize(file, 64<<10)
	if err := fill(w); err != nil {
		return err
	}
	return w.Flush()
}

// explain names the user's path, and not the temporary one.
func explain(path string, err error) error {
	if err == nil {
		return nil
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	} else if inner, ok := errors.AsType[*os.LinkError](err); ok {
		err = inner.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
