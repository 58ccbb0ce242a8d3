package reports

import (
	"net/http"

	"acton/jobs"
	"acton/reports/internal/explore"
)

// Explorer serves the page in which the user steps through a model. Besides localhost
// and addresses in numbers, it answers only to the name host.
func Explorer(o jobs.LoadOptions, host string) (http.Handler, error) { return explore.New(o, host) }
