// Package suite finds models in folders, and reads the results that their comments expect.
package suite

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"acton/frontend"
	"acton/internal/result"
	"acton/internal/source"
	"acton/internal/trace"
)

// Find returns the cases of some files, and of the models anywhere inside some folders. A model
// that cannot be read, or a comment that is wrong, is a case with an error, so that the rest still run.
func Find(paths []string) ([]result.Case, error) {
	var cases []result.Case
	for _, path := range paths {
		models, err := modelsIn(path)
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			return nil, fmt.Errorf("cannot read %s: %w", failure.Path, failure.Err)
		} else if err != nil {
			return nil, err
		}
		for _, model := range models {
			cases = append(cases, casesOf(model)...)
		}
	}
	return cases, nil
}

func modelsIn(root string) (models []string, err error) {
	if info, err := os.Stat(root); err != nil || !info.IsDir() {
		return []string{root}, err
	}
	extensions := frontend.Extensions()
	// With a separator at its end, a link to a folder is followed.
	err = filepath.WalkDir(root+string(filepath.Separator), func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return err
		}
		hidden := strings.HasPrefix(entry.Name(), ".") && filepath.Clean(path) != filepath.Clean(root)
		if hidden && entry.IsDir() {
			return fs.SkipDir
		}
		// Notepad adds .txt to a name that already has an extension.
		if name := strings.TrimSuffix(strings.ToLower(path), ".txt"); !hidden && !entry.IsDir() && slices.Contains(extensions, filepath.Ext(name)) {
			models = append(models, path)
		}
		return nil
	})
	if err == nil && len(models) == 0 {
		err = fmt.Errorf("%s holds no model: no file there ends in %s", root, strings.Join(extensions, ", "))
	}
	return models, err
}

func casesOf(path string) (cases []result.Case) {
	plain := result.Case{Path: path, Want: string(result.Verified)}
	data, err := source.ReadFile(path)
	if plain.Err = err; err != nil {
		return []result.Case{plain}
	}
	file, _ := source.Decode(path, data) // loading the model reports what is wrong with its encoding
	if file == nil {
		return []result.Case{plain}
	}
	comment := regexp.MustCompile(`^\s*(?://+|#+|/?\*+)\s*test:(.*=>.*?)(?:\*/)?\s*$`)
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(file.Text), "\n") {
		if found := comment.FindStringSubmatch(line); found != nil {
			c := result.Case{Path: path, Line: i + 1}
			if err := parse(&c, found[1]); err != nil {
				c.Err = fmt.Errorf("%s:%d: %w", path, c.Line, err)
			}
			cases = append(cases, c)
		}
	}
	if len(cases) == 0 {
		return []result.Case{plain}
	}
	return cases
}

// parse reads "FLAGS => RESULT".
func parse(c *result.Case, text string) (err error) {
	arrow := strings.LastIndex(text, "=>")
	c.Want = strings.TrimSpace(text[arrow+len("=>"):])
	results := []string{string(result.Verified), string(result.Inconclusive)}
	for _, kind := range []trace.Kind{
		trace.Deadlock, trace.Overflow, trace.Assertion, trace.Runtime, trace.Divergence, trace.Invariant, trace.LTL, trace.Unreachable, trace.Deadline,
	} {
		results = append(results, string(kind))
	}
	if c.Flags, err = words(text[:arrow]); err == nil && !slices.Contains(results, c.Want) {
		err = fmt.Errorf("'%s' is no result; a test expects one of %s", c.Want, strings.Join(results, ", "))
		c.Want = "a known result"
	}
	return err
}

// words splits text at spaces outside quotes. It is no shell: nothing is expanded or run.
func words(text string) (list []string, err error) {
	var word strings.Builder
	var quote rune
	open, escaped := false, false
	for _, r := range text + " " {
		switch {
		case escaped:
			if escaped = false; r != '"' && r != '\\' {
				word.WriteByte('\\')
			}
			word.WriteRune(r)
		case r == '\\' && quote == '"':
			escaped = true
		case quote != 0 && r == quote:
			quote = 0
		case quote == 0 && (r == '\'' || r == '"'):
			quote, open = r, true
		case quote == 0 && unicode.IsSpace(r):
			if open {
				list, open = append(list, word.String()), false
				word.Reset()
			}
		default:
			word.WriteRune(r)
			open = true
		}
	}
	if quote != 0 {
		return nil, fmt.Errorf("the quote %c is never closed", quote)
	}
	return list, nil
}
