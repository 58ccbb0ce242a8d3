package main

import (
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"acton/examples"
)

func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"acton": main}) }

// Each script starts in a folder that holds the bundled examples.
func TestTheCommandsDoWhatTheirScriptsSay(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			for _, example := range examples.All() {
				for _, file := range example.Files {
					if err := os.WriteFile(filepath.Join(env.WorkDir, file.Name), file.Data, 0o666); err != nil {
						return err
					}
				}
			}
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "isjson": isJSON},
	})
}

// exits is "exits CODE PROGRAM ARGUMENTS...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code, err := 0, ts.Exec(args[1], args[2:]...)
	if failure, ok := errors.AsType[*exec.ExitError](err); ok {
		code = failure.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// isJSON is "isjson FILE": the file holds one object and nothing else.
func isJSON(ts *testscript.TestScript, _ bool, args []string) {
	var object map[string]json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[0])), &object))
}

// output is what a command line did.
type output struct {
	stdout, stderr string
	exit           int
}

func acton(args ...string) output {
	var stdout, stderr strings.Builder
	exit := execute(args, newConsole(strings.NewReader(""), &stdout, &stderr))
	return output{stdout.String(), stderr.String(), exit}
}

func TestEveryCommandsHelpHasAnExample(t *testing.T) {
	for _, command := range newRoot(newConsole(nil, nil, nil)).Commands() {
		got := acton(command.Name(), "--help")
		_, example, _ := strings.Cut(got.stdout, "Examples:\n")
		if got.exit != 0 || !strings.Contains(example, "acton "+command.Name()) {
			t.Errorf("%s --help exits with %d and says:\n%s", command.Name(), got.exit, got.stdout)
		}
	}
}
