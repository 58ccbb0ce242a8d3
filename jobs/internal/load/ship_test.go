package load

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"acton/internal/ir"
	"acton/internal/source"
)

func TestAShippedModelLoadsWithoutItsFiles(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"m.act":      "actor A(1) { knownactors {} actorvars { int x; } msghandler initial() { x = 1; } }\nmain { A a():(); }\n",
		"m.property": "property { Assertion { Small: a.x < 2; } }\n",
		"whole.alc":  "include \"primitives.alh\"\ninclude \"part.alc\"\nVoid function main():\n\tpart()\n\treturn!\n",
		"part.alc":   "Void function part():\n\treturn!\n",
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	digests := map[string]string{}
	for _, o := range []Options{{Path: filepath.Join(folder, "m.act")}, {Path: filepath.Join(folder, "whole.alc")}} {
		o.Files = &source.Files{}
		m, err := Load(o)
		if err != nil {
			t.Fatal(err)
		}
		shipped, err := Ship(o, m)
		if err != nil || len(o.Files.Contents) != 2 {
			t.Fatalf("%s was shipped with %d files: %v", o.Path, len(o.Files.Contents), err)
		}
		digests[string(shipped)] = ir.Digest(m.Program) + ir.DigestProperties(m.Properties)

		o.Files = &source.Files{}
		bare, _ := Ship(o, m)
		if _, err := Unship(bare); err == nil || !strings.Contains(err.Error(), "was not sent") {
			t.Errorf("a job that only names %s gives %v", o.Path, err)
		}
	}
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	for shipped, want := range digests {
		if m, err := Unship([]byte(shipped)); err != nil || ir.Digest(m.Program)+ir.DigestProperties(m.Properties) != want {
			t.Errorf("a shipped model is another, or fails: %v", err)
		}
	}
}
