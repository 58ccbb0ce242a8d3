package explore

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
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

	mutex sync.Mutex
	last  loaded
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
	if version := versionOf(w.options.Paths()); version != w.last.version {
		o := w.options
		o.Stdin = bytes.NewReader(w.stdin)
		model, err := jobs.Load(o)
		w.last = loaded{model, err, version}
	}
	return w.last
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
