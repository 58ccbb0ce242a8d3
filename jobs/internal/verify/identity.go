package verify

import (
	"fmt"
	"strconv"
	"strings"

	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/space"
)

// identity lists all that decides a search, so that a checkpoint of another is refused.
// Limits and the number of workers decide only how far it gets.
func (j *job) identity(used result.Reductions) []space.Setting {
	return []space.Setting{
		{Name: "another model, or other --set values", Value: ir.Digest(j.Program), Digest: true},
		{Name: "other properties", Value: ir.DigestProperties(j.Properties), Digest: true},
		{Name: "--step", Value: string(j.Settings.Step)},
		{Name: "--overflow", Value: string(j.Settings.Overflow)},
		{Name: "--allow-stop", Value: strconv.FormatBool(j.Settings.AllowStop)},
		{Name: "other --input values", Value: fmt.Sprintf("%q", j.Settings.Inputs), Digest: true},
		{Name: "--search", Value: string(j.Search)},
		{Name: "--witness", Value: strconv.FormatBool(j.Witnesses)},
		{Name: "--mailboxes", Value: strconv.FormatBool(j.Mailboxes)},
		{Name: "the reductions", Value: strings.Join(used.Names(), ",")},
	}
}
