package checkpoint

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"os"
	"path/filepath"
)

// clusterName is the file that says how far the workers of a cluster have come past the manifest.
const clusterName = "acton.cluster"

// WriteCluster replaces that file, as Write does the manifest.
func (f *Folder) WriteCluster(body []byte) error { return f.write(clusterName, body) }

// ReadCluster returns its body, or nil if it is missing or damaged. The manifest is a whole checkpoint without it.
func (f *Folder) ReadCluster() []byte {
	data, _ := os.ReadFile(filepath.Join(f.path, clusterName))
	rest, headed := bytes.CutPrefix(data, fmt.Appendf(nil, "%s%d\n", heading, current))
	if !headed || len(rest) < sha256.Size || sha256.Sum256(rest[sha256.Size:]) != [sha256.Size]byte(rest) {
		return nil
	}
	return rest[sha256.Size:]
}

// RemoveCluster removes it.
func (f *Folder) RemoveCluster() {
	_ = os.Remove(filepath.Join(f.path, clusterName)) // if it stays, its log is found to be missing
}
