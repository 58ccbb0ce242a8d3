package docs

import (
	"fmt"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

// item is a command with what it must give, or a file to write.
type item struct {
	line    int
	command string
	exit    int
	slow    bool
	file    string
	text    string // the output, or the file's content
}

var (
	mentionsActon = regexp.MustCompile(`(^|[|;&] *)(\w+=\S* +)*(acton|\./acton|go run \./cmd/acton)( |$)`)
	exitComment   = regexp.MustCompile(`#.*\bexit (\d)\b`)
	slowComment   = regexp.MustCompile(`#.*\bslow\b`)
	fileWord      = regexp.MustCompile(`\bfile=(\S+)`)
)

func parsePage(page string) ([]item, error) {
	var items []item
	lines := strings.Split(strings.ReplaceAll(page, "\r\n", "\n"), "\n")
	for i := 0; i < len(lines); i++ {
		indent, info, fenced := strings.Cut(lines[i], "```")
		if !fenced || strings.TrimSpace(indent) != "" {
			continue
		}
		first := i + 2
		var block []string
		for i++; i < len(lines) && strings.TrimSpace(lines[i]) != "```"; i++ {
			block = append(block, strings.TrimPrefix(lines[i], indent))
		}
		found, err := parseBlock(info, block, first)
		if err != nil {
			return nil, err
		}
		items = append(items, found...)
	}
	return items, nil
}

func parseBlock(info string, block []string, first int) ([]item, error) {
	if name := fileWord.FindStringSubmatch(info); name != nil {
		return []item{{line: first, file: name[1], text: strings.Join(block, "\n") + "\n"}}, nil
	}
	var items []item
	ours := false
	for i := 0; i < len(block); i++ {
		command, prompted := strings.CutPrefix(block[i], "$ ")
		switch {
		case info != "console":
			if mentionsActon.MatchString(command) && (prompted || info == "sh" || info == "bash" || info == "shell") {
				return nil, fmt.Errorf("%d: this command is not in a console block, so nothing runs it", first+i)
			}
		case prompted:
			next := item{line: first + i}
			for strings.HasSuffix(command, `\`) && i+1 < len(block) {
				i++
				command += "\n" + block[i]
			}
			next.command, next.slow = command, slowComment.MatchString(command)
			if code := exitComment.FindStringSubmatch(command); code != nil {
				next.exit, _ = strconv.Atoi(code[1])
			}
			if ours = mentionsActon.MatchString(command); ours {
				items = append(items, next)
			}
		case ours:
			items[len(items)-1].text += block[i] + "\n"
		}
	}
	return items, nil
}

var varying = regexp.MustCompile(`\b\d+(\.\d+)? ?(ns|µs|ms|s|seconds|[KMG]i?B|workers?)\b|"(seconds|workers)": ?[\d.e-]+|127\.0\.0\.1:\d+`)

// matches reports whether a command's output is what a page shows. Showing nothing accepts anything.
func matches(shown, got string) bool {
	normal := func(text string) []string {
		lines := strings.Split(strings.TrimSpace(varying.ReplaceAllString(text, "N")), "\n")
		for i, line := range lines {
			lines[i] = strings.TrimRight(line, " \r")
		}
		return lines
	}
	var pattern strings.Builder
	for _, line := range normal(shown) {
		if strings.TrimSpace(line) == "..." {
			pattern.WriteString(`(.*\n)*`)
		} else {
			pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + `\n`)
		}
	}
	return strings.TrimSpace(shown) == "" ||
		regexp.MustCompile(`^`+pattern.String()+`$`).MatchString(strings.Join(normal(got), "\n")+"\n")
}

func TestOutputMatchesOnlyWhatThePageShows(t *testing.T) {
	for _, c := range []struct {
		shown, got string
		want       bool
	}{
		{"12 states in 3 ms\n", "12 states in 1.2 s\n", true},
		{"12 states in 3 ms\n", "13 states in 3 ms\n", false},
		{"a\n...\nd\n", "a\nb\nc\nd\n", true},
		{"a\n...\nd\n", "a\nd\n", true},
		{"a ... d\n", "a b\nc d\n", false},
		{"a\n", "a\nb\n", false},
		{"a.c\n", "abc\n", false},
	} {
		if got := matches(c.shown, c.got); got != c.want {
			t.Errorf("matches(%q, %q) = %v", c.shown, c.got, got)
		}
	}
}

func TestAPageYieldsItsFilesAndItsOwnCommands(t *testing.T) {
	got, err := parsePage("```java file=m.act\nmain {}\n```\n```console\n$ go version\ngo\n$ acton verify m.act  # exit 1\nviolated\n```\n")
	want := []item{{line: 2, file: "m.act", text: "main {}\n"}, {line: 7, command: "acton verify m.act  # exit 1", exit: 1, text: "violated\n"}}
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
	if _, err := parsePage("```sh\nacton verify m.act\n```\n"); err == nil {
		t.Error("a command outside a console block went unnoticed")
	}
}
