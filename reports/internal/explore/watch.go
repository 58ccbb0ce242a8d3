package explore

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"slices"
	"sync"

	"acton/internal/result"
	"acton/internal/source"
	"acton/jobs"
)

// loaded is the outcome of reading a model and its properties once.
type loaded struct {
	model   *result.Model // nil if err is not
	err     error
	version string
}

// watcher loads the model again whenever its files differ. It compares content,
// which holds however an editor saves and however coarse the disk's clock is.
type watcher struct {
	options jobs.LoadOptions
	stdin   []byte

	mutex    sync.Mutex
	last     loaded
	included []string // it only grows, so that loading again for a new one ends
}

// newWatcher fails unless the model loads, or has errors that a save can mend.
func newWatcher(o jobs.LoadOptions) (*watcher, error) {
	w := &watcher{options: o}
	if o.Path == result.Stdin {
		var err error
		if w.stdin, err = source.ReadAll("stdin", o.Stdin); err != nil {
			return nil, err
		}
	}
	err := w.current().err
	if _, ok := errors.AsType[source.Diagnostics](err); err != nil && (!ok || o.Path == result.Stdin) {
		return nil, err
	}
	return w, nil
}

func (w *watcher) current() loaded {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	// The version is taken first, so a save during the load is seen next time.
	for {
		version := versionOf(slices.Concat(w.options.Paths(), w.included))
		if version == w.last.version {
			return w.last
		}
		o, known := w.options, len(w.included)
		o.Stdin = bytes.NewReader(w.stdin)
		model, err := jobs.Load(o)
		w.last = loaded{model, err, version}
		if w.include(model, err); len(w.included) == known {
			return w.last
		}
	}
}

// include watches the other files that a model was read from, or that hold its errors.
func (w *watcher) include(model *result.Model, err error) {
	var names []string
	if model != nil {
		for _, file := range model.Program.Sources {
			names = append(names, file.Name)
		}
	}
	diagnostics, _ := errors.AsType[source.Diagnostics](err)
	for _, d := range diagnostics {
		names = append(names, d.Place.File)
	}
	for _, name := range names {
		if !slices.Contains(w.included, name) && !slices.Contains(w.options.Paths(), name) {
			w.included = append(w.included, name)
		}
	}
}

func versionOf(files []string) string {
	sum := sha256.New()
	for _, name := range files {
		// Reading a pipe would wait, and take its content away from the loader.
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			data, err := source.ReadFile(name)
			fmt.Fprintf(sum, "%d %s %v", len(data), data, err)
		}
		fmt.Fprintln(sum)
	}
	return hex.EncodeToString(sum.Sum(nil))
}
