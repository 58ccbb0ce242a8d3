// Package checkpoint keeps a search in a folder.
//
// The file of states only grows, and the manifest says how much of it counts. A
// new manifest replaces the old in one rename, after the states are synced, so a
// kill at any moment leaves a whole checkpoint. Nothing is written to a folder
// until its manifest has been accepted.
package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"acton/internal/host"

	"github.com/gofrs/flock"
)

const (
	manifestName = "acton.manifest"
	statesName   = "acton.states"
	lockName     = "acton.lock"

	heading = "acton checkpoint, format "
	current = 2
)

// Folder is a checkpoint that this process has locked.
type Folder struct {
	path     string
	lock     *flock.Flock
	format   int
	manifest []byte
}

// Open locks a folder, which it makes if need be.
func Open(path string) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("the checkpoint folder cannot be made: %w", err)
	}
	// The lock file is as open as the umask allows, so that people can share a folder.
	f := &Folder{path: path, lock: flock.New(filepath.Join(path, lockName), flock.SetPermissions(0o666))}
	if locked, err := f.lock.TryLock(); err != nil {
		return nil, fmt.Errorf("the checkpoint in %s cannot be locked: %w", path, err)
	} else if !locked {
		return nil, fmt.Errorf("the checkpoint in %s is in use by another process", path)
	}
	if err := f.load(); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close gives up the lock.
func (f *Folder) Close() { _ = f.lock.Unlock() } // the process's end would do it too

func (f *Folder) load() error {
	data, err := os.ReadFile(filepath.Join(f.path, manifestName))
	if errors.Is(err, fs.ErrNotExist) {
		if _, err := os.Lstat(filepath.Join(f.path, statesName)); err == nil {
			return f.Damaged(errors.New("it has states but no manifest"))
		}
		return nil
	} else if err != nil {
		return fmt.Errorf("the checkpoint cannot be read: %w", err)
	}
	line, rest, _ := bytes.Cut(data, []byte("\n"))
	number, headed := strings.CutPrefix(string(line), heading)
	format, err := strconv.Atoi(number)
	switch {
	case !headed || err != nil:
		return f.Damaged(errors.New("its manifest does not begin as one does"))
	case format < 1 || format > current:
		return f.Refuse(fmt.Sprintf("has format %d, and this acton reads formats 1 to %d", format, current))
	case len(rest) < sha256.Size || sha256.Sum256(rest[sha256.Size:]) != [sha256.Size]byte(rest):
		return f.Damaged(errors.New("its manifest fails its checksum"))
	}
	f.format, f.manifest = format, rest[sha256.Size:]
	return nil
}

// Refuse words why the checkpoint cannot be used.
func (f *Folder) Refuse(why string) error {
	return fmt.Errorf("the checkpoint in %s %s; it was left as it is, so name another folder or remove this one", f.path, why)
}

// Damaged words a fault in the checkpoint's content.
func (f *Folder) Damaged(cause error) error { return f.Refuse("is damaged: " + cause.Error()) }

// Format returns the format of the search that the folder held when it was opened, or 0 if it held none.
func (f *Folder) Format() int { return f.format }

// TakeManifest returns that search's manifest, without its heading and checksum, and lets go of it.
func (f *Folder) TakeManifest() []byte {
	body := f.manifest
	f.manifest = nil
	return body
}

// Write replaces the manifest with one of the current format.
func (f *Folder) Write(body []byte) error { return f.write(manifestName, body) }

func (f *Folder) write(name string, body []byte) error {
	path := filepath.Join(f.path, name)
	_ = os.Remove(path + ".new") // a killed run may have left one, which may belong to someone else
	file, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	sum := sha256.Sum256(body)
	if _, err = fmt.Fprintf(file, "%s%d\n%s", heading, current, sum[:]); err == nil {
		_, err = file.Write(body)
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = host.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the fault that matters is err
	}
	return err
}

// RemoveStates frees the disk of states that the manifest no longer counts.
func (f *Folder) RemoveStates() {
	_ = os.Remove(filepath.Join(f.path, statesName)) // if it stays, it is written over
}

// OpenStates opens the file of states. It makes one only when told to.
func (f *Folder) OpenStates(create bool) (*os.File, error) {
	flags := os.O_RDWR
	if create {
		flags |= os.O_CREATE
	}
	file, err := os.OpenFile(filepath.Join(f.path, statesName), flags, 0o666)
	if err == nil && create {
		host.SyncFolder(f.path) // the file must be there before a manifest counts on it
	}
	return file, err
}
