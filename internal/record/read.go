package record

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"acton/internal/ir"
)

// MaxSize is the most bytes that a trace file may have: about a million steps.
const MaxSize = 512 << 20

const howToSave = "verify or run saves one with --trace FILE.json"

// Read reads a trace file, or the output of verify --json. Its errors begin with the name.
func Read(name string, r io.Reader) (*File, error) {
	data, err := readText(r)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	if !bytes.HasPrefix(bytes.TrimSpace(data), []byte("{")) {
		return nil, fmt.Errorf("%s: this is not a JSON trace; %s", name, howToSave)
	}
	// The version comes first, because another format may give the same keys other types.
	var version struct {
		Format int `json:"format"`
	}
	if err := json.Unmarshal(data, &version); err != nil {
		return nil, malformed(name, data, err)
	}
	if version.Format > Format {
		return nil, fmt.Errorf("%s: the trace has format %d, and this acton reads format %d: use a newer acton", name, version.Format, Format)
	}
	var saved struct {
		File
		Verdict  string `json:"verdict"`
		Complete *bool  `json:"complete"` // of a graph or a list of outcomes
	}
	if err := json.Unmarshal(data, &saved); err != nil {
		return nil, malformed(name, data, err)
	}
	file := &saved.File
	if file.Start == nil && file.Violation != nil {
		file.Run, file.Violation.Run = file.Violation.Run, Run{}
	}
	if file.Start == nil && saved.Verdict != "" {
		return nil, fmt.Errorf("%s: this result (%s) holds no trace to replay", name, saved.Verdict)
	}
	if file.Start == nil && saved.Complete != nil {
		return nil, fmt.Errorf("%s: this is a graph or a list of outputs, and not one trace; %s", name, howToSave)
	}
	if err := file.validate(); err != nil {
		return nil, fmt.Errorf("%s: this is not an acton trace: %w", name, err)
	}
	return file, nil
}

// readText decodes UTF-8 or UTF-16. JSON starts with ASCII, so a zero byte there tells UTF-16 without a mark.
func readText(r io.Reader) ([]byte, error) {
	head := make([]byte, 4)
	n, err := io.ReadFull(r, head)
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		return nil, err
	}
	encoding := unicode.UTF8
	switch head = head[:n]; {
	case n == 0:
		return nil, errors.New("the file is empty")
	case bytes.Count(head, []byte{0}) == n:
		return nil, errors.New("this is not a text file")
	case head[0] == 0:
		encoding = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	case n > 1 && head[1] == 0:
		encoding = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	}
	text := transform.NewReader(io.MultiReader(bytes.NewReader(head), r), unicode.BOMOverride(encoding.NewDecoder()))
	// The decoder stops at the first byte that is not JSON, so an endless stream of other text costs nothing.
	var seen bytes.Buffer
	limited := io.TeeReader(io.LimitReader(text, MaxSize+1), &seen)
	if json.NewDecoder(limited).Decode(&struct{}{}) == nil {
		_, err = io.Copy(io.Discard, limited)
	} else {
		err = nil // the caller finds the fault in what was read, with its place
	}
	if seen.Len() > MaxSize {
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", MaxSize>>20)
	}
	return seen.Bytes(), err
}

func malformed(name string, data []byte, err error) error {
	offset, cause := int64(0), err.Error()
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset, cause = syntax.Offset, "this is not valid JSON: "+cause
	} else if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		key := mismatch.Field[strings.LastIndexByte(mismatch.Field, '.')+1:]
		offset, cause = mismatch.Offset, fmt.Sprintf("this is not an acton trace: %q cannot hold this %s", key, mismatch.Value)
	}
	before := data[:max(0, min(offset-1, int64(len(data))))]
	line := before[bytes.LastIndexAny(before, "\r\n")+1:]
	breaks := max(bytes.Count(before, []byte("\n")), bytes.Count(before, []byte("\r")))
	return fmt.Errorf("%s:%d:%d: %s", name, breaks+1, utf8.RuneCount(line)+1, cause)
}

func (f *File) validate() error {
	s := f.Settings
	switch {
	case f.Format != Format:
		return fmt.Errorf(`it lacks "format": %d`, Format)
	case f.Start == nil || f.Trace == nil || s == nil:
		return errors.New(`it lacks one of "settings", "start" and "trace"`)
	case s.validate() != nil:
		return s.validate()
	case slices.ContainsFunc(f.Trace, func(s Step) bool { return s.Turn == nil && s.Time <= 0 }):
		return errors.New(`a step has neither "actor" nor "time"`)
	case f.Violation == nil:
		return nil
	}
	v := f.Violation
	if v.Loop != nil && (*v.Loop < 0 || *v.Loop > len(f.Trace)) {
		return fmt.Errorf(`"loop" is %d, outside its %d steps`, *v.Loop, len(f.Trace))
	}
	if d := v.Definition; d != nil && !slices.Contains([]ir.PropertyKind{ir.Invariant, ir.Final, ir.LTL}, d.Kind) {
		return fmt.Errorf("no run can violate a property of the kind %q", d.Kind)
	}
	return nil
}
