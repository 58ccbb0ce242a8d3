package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func TestTheReleasedFlagsKeysAndExitCodesRemain(t *testing.T) {
	text, err := os.ReadFile("testdata/promised.txt")
	if err != nil {
		t.Fatal(err)
	}
	folder := t.TempDir()
	for _, models := range []string{"../../examples", format1} {
		if err := os.CopyFS(folder, os.DirFS(filepath.FromSlash(models))); err != nil {
			t.Fatal(err)
		}
	}
	t.Chdir(folder)
	for _, section := range strings.Split(strings.ReplaceAll(string(text), "\r", ""), "\n$ ")[1:] {
		line, rest, _ := strings.Cut(section, "\n")
		args, promised := strings.Fields(line), strings.Fields(rest)
		got := acton(args...)
		if strconv.Itoa(got.exit) != promised[1] {
			t.Errorf("%s exits with %d, and did with %s: %s", line, got.exit, promised[1], got.stderr)
		}
		names := offered(t, args, got.stdout)
		for _, name := range promised[2:] {
			if !names[name] {
				t.Errorf("%s no longer has %s", line, name)
			}
		}
	}
}

// offered returns the flags that a help text lists, or else the keys of the JSON that a command wrote.
func offered(t *testing.T, args []string, stdout string) map[string]bool {
	names, data := map[string]bool{}, []byte(stdout)
	if slices.Contains(args, "--help") {
		for _, flag := range regexp.MustCompile(`(?m)^  (?:(-\w),|   ) (--[\w-]+)`).FindAllStringSubmatch(stdout, -1) {
			names[flag[1]], names[flag[2]] = true, true
		}
		return names
	}
	if slices.Contains(args, "out.json") {
		data, _ = os.ReadFile("out.json") // without the file, every key is reported
	}
	if !json.Valid(data) {
		t.Errorf("%v wrote no JSON", args)
	}
	addKeys(names, "", data)
	return names
}

func addKeys(keys map[string]bool, path string, value json.RawMessage) {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	if json.Unmarshal(value, &object) != nil && json.Unmarshal(value, &list) != nil {
		return
	}
	for key, inner := range object {
		keys[path+key] = true
		addKeys(keys, path+key+".", inner)
	}
	for _, item := range list {
		addKeys(keys, path, item)
	}
}
