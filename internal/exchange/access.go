package exchange

import (
	"cmp"
	"os"
	"runtime/debug"
	"strings"

	"github.com/spf13/pflag"
)

// Access is how to reach a NATS server. The flags and variables are those of NATS's own tools.
type Access struct {
	URL                   string
	Token, User, Password string
	Credentials           string // a file
	Certificate, Key, CA  string // files
}

type accessSetting struct {
	value                 *string
	flag, variable, usage string
}

func (a *Access) settings() []accessSetting {
	return []accessSetting{
		{&a.URL, "", "NATS_URL", ""},
		{&a.Token, "token", "NATS_TOKEN", "the NATS `TOKEN`"},
		{&a.User, "user", "NATS_USER", "the NATS user's `NAME`"},
		{&a.Password, "password", "NATS_PASSWORD", "the NATS user's `PASSWORD`"},
		{&a.Credentials, "creds", "NATS_CREDS", "a NATS credentials `FILE`"},
		{&a.Certificate, "tlscert", "NATS_CERT", "this side's TLS certificate `FILE`"},
		{&a.Key, "tlskey", "NATS_KEY", "the `FILE` of that certificate's key"},
		{&a.CA, "tlsca", "NATS_CA", "the `FILE` of the authority that signs the other side's certificate"},
	}
}

// AddFlags adds a flag for all but the URL, and returns their names. The environment does not
// give their defaults, because help would print those.
func (a *Access) AddFlags(flags *pflag.FlagSet) (names []string) {
	for _, s := range a.settings()[1:] {
		flags.StringVar(s.value, s.flag, "", s.usage+" (or $"+s.variable+")")
		names = append(names, s.flag)
	}
	return names
}

// ReadEnvironment fills in what no flag gave.
func (a *Access) ReadEnvironment() {
	for _, s := range a.settings() {
		*s.value = cmp.Or(*s.value, os.Getenv(s.variable))
	}
}

// Environment returns that of a child process with just this access. Other users can read a command line, but not this.
func (a *Access) Environment() []string {
	variables := os.Environ()
	for _, s := range a.settings() {
		variables = append(variables, s.variable+"="+*s.value)
	}
	return variables
}

// Address returns the URL without any user, password or token.
func (a *Access) Address() string {
	scheme, rest, found := strings.Cut(a.URL, "://")
	if !found || strings.Contains(scheme, "@") {
		scheme, rest = "nats", a.URL
	}
	return scheme + "://" + rest[strings.LastIndex(rest, "@")+1:]
}

// Version returns the version that the linker stamped, or else the tag or commit that Go recorded.
func Version(stamped string) string {
	if info, ok := debug.ReadBuildInfo(); ok && stamped == "" {
		return info.Main.Version
	}
	return stamped
}
