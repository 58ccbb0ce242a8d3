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
	"encoding/gob"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"acton/internal/space"
)

const (
	manifestName = "acton.manifest"
	statesName   = "acton.states"
	lockName     = "acton.lock"

	heading = "acton checkpoint, format "
	version = 1
)

// Folder is a checkpoint that this process has locked.
type Folder struct {
	path     string
	identity []space.Setting
	lock     *flock.Flock
	saved    *gob.Decoder
}

// Open locks a folder, which it makes if need be, and refuses a checkpoint of another search.
func Open(path string, identity []space.Setting) (*Folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, fmt.Errorf("the checkpoint folder cannot be made: %w", err)
	}
	f := &Folder{path: path, identity: identity, lock: flock.New(filepath.Join(path, lockName))}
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
	case format != version:
		return f.refuse(fmt.Sprintf("has format %d, and this acton reads format %d", format, version))
	case len(rest) < sha256.Size || sha256.Sum256(rest[sha256.Size:]) != [sha256.Size]byte(rest):
		return f.Damaged(errors.New("its manifest fails its checksum"))
	}
	f.saved = gob.NewDecoder(bytes.NewReader(rest[sha256.Size:]))
	var identity []space.Setting
	if err := f.saved.Decode(&identity); err != nil {
		return f.Damaged(err)
	}
	return f.compare(identity)
}

func (f *Folder) compare(saved []space.Setting) error {
	values := map[string]string{}
	for _, s := range saved {
		values[s.Name] = s.Value
	}
	for _, now := range f.identity {
		switch was := values[now.Name]; {
		case was == now.Value:
		case now.Digest:
			return f.refuse("was made with " + now.Name)
		default:
			return f.refuse(fmt.Sprintf("was made with %s %q, and this search has %q", now.Name, was, now.Value))
		}
	}
	return nil
}

func (f *Folder) refuse(why string) error {
	return fmt.Errorf("the checkpoint in %s %s; it was left as it is, so name another folder or remove this one", f.path, why)
}

// Damaged words a fault in the checkpoint's content.
func (f *Folder) Damaged(cause error) error { return f.refuse("is damaged: " + cause.Error()) }

// Saved reports whether the folder holds a search.
func (f *Folder) Saved() bool { return f.saved != nil }

// Read decodes the search that a folder holds.
func Read[T any](f *Folder, search *T) error { return f.saved.Decode(search) }

// Write replaces the search that a folder holds.
func Write[T any](f *Folder, search *T) error {
	var body bytes.Buffer
	encoder := gob.NewEncoder(&body)
	if err := errors.Join(encoder.Encode(f.identity), encoder.Encode(search)); err != nil {
		return err
	}
	path := filepath.Join(f.path, manifestName)
	file, err := os.Create(path + ".new")
	if err != nil {
		return err
	}
	sum := sha256.Sum256(body.Bytes())
	if _, err = fmt.Fprintf(file, "%s%d\n%s", heading, version, sum[:]); err == nil {
		_, err = body.WriteTo(file)
	}
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the fault that matters is err
	}
	return err
}

// OpenStates opens the file of states. It makes one only when told to.
func (f *Folder) OpenStates(create bool) (*os.File, error) {
	flags := os.O_RDWR
	if create {
		flags |= os.O_CREATE
	}
	return os.OpenFile(filepath.Join(f.path, statesName), flags, 0o666)
}
