package frontend

import (
	"acton/frontend/internal/modelverse"
	"acton/internal/source"
)

// LanguageOf returns the language in which Compile would read a file if it were told none, or "" if it cannot tell.
func LanguageOf(file *source.File) string {
	l, err := choose(file, "")
	if err != nil {
		return ""
	}
	return l.name
}

// BuiltinHeader returns the declarations of a file that a Modelverse program can include though it is on no disk.
func BuiltinHeader(name string) (text string, found bool) { return modelverse.Header(name) }
