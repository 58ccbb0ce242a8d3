package modelverse

import (
	"fmt"
	"strings"

	"acton/frontend/internal/modelverse/library"
)

// Header writes out what a built-in header declares, for an editor to show.
func Header(name string) (text string, found bool) {
	if name != primitivesHeader {
		return "", name == ioHeader
	}
	var lines strings.Builder
	for _, p := range library.Primitives() {
		params := make([]string, len(p.Params))
		for i, t := range p.Params {
			params[i] = fmt.Sprintf("%c : %s", 'a'+i, t)
		}
		fmt.Fprintf(&lines, "%s function %s(%s)\n", p.Result, p.Code.Name, strings.Join(params, ", "))
	}
	return lines.String(), true
}
