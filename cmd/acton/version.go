package main

import (
	"fmt"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"
)

// version is set by the linker in a release, and never at run time.
var version string

func versionCommand(c *console) *cobra.Command {
	return &cobra.Command{
		Use:     "version",
		Short:   "Print the version",
		Example: "  acton version",
		Args:    takes(),
		Run:     func(*cobra.Command, []string) { c.report.Note(versionLine()) },
	}
}

// versionLine falls back on what Go stamps into a binary: the tag or the commit that it was built from.
func versionLine() string {
	name := version
	if info, ok := debug.ReadBuildInfo(); ok && name == "" {
		name = info.Main.Version
	}
	return fmt.Sprintf("acton %s %s %s/%s", name, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
