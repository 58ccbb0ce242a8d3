package reports

import (
	"io"

	"acton/jobs"
	"acton/reports/internal/lsp"
)

// ServeEditor speaks the Language Server Protocol until the editor says exit or its stream ends.
// It checks files with the given options. orderly says that the editor asked for a shutdown first.
func ServeEditor(in io.Reader, out io.Writer, o jobs.LoadOptions) (orderly bool, err error) {
	return lsp.Serve(in, out, o)
}
