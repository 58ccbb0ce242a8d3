// Package page builds the two web pages: the report of a run, and the explorer.
//
// Each page is one document with everything inside, so it works from a file and
// asks the network for nothing. The scripts in assets are plain ES modules with
// no build step: an import map names each of them as a data URL. They put a
// model's text on the page only as text nodes, and the content security policy
// would stop an inline script even if one slipped in.
package page

import (
	"crypto/sha256"
	"embed"
	"encoding/base64"
	"encoding/json"
	"html/template"
	"io"
	"io/fs"
	"path"
	"strings"

	"acton/internal/record"
)

//go:embed assets/page.html assets/styles assets/views assets/report assets/explorer
var assets embed.FS

// Report writes the page of one run.
func Report(w io.Writer, r record.Record) error {
	model := NewModel(r.Model)
	return write(w, "report", "'none'", document{
		Title:  model.Name + " · acton trace",
		Report: &report{Model: model, Run: NewRun(r.Trace, model.Time), Violation: NewViolation(r.Trace, r.Violation, model.Time)},
	})
}

// Explorer writes the page that asks its own server for everything that it shows.
func Explorer(w io.Writer) error {
	return write(w, "explorer", "'self'", document{Title: "acton explore"})
}

type report struct {
	Model     Model      `json:"model"`
	Run       Run        `json:"run"`
	Violation *Violation `json:"violation"`
}

// document fills assets/page.html.
type document struct {
	Title   string
	Report  *report
	Policy  string
	Style   template.CSS
	Scripts template.HTML
}

// write renders the page whose own scripts are in a folder of assets, and which may connect to a CSP source.
func write(w io.Writer, folder, connect string, d document) error {
	var style strings.Builder
	modules := map[string]string{}
	err := fs.WalkDir(assets, "assets", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := assets.ReadFile(name)
		switch path.Base(path.Dir(name)) {
		case "styles":
			style.Write(data)
		case "views", folder:
			modules[strings.TrimPrefix(name, "assets/")] = "data:text/javascript;charset=utf-8;base64," + base64.StdEncoding.EncodeToString(data)
		}
		return err
	})
	if err != nil {
		return err
	}
	imports, err := json.Marshal(map[string]map[string]string{"imports": modules})
	if err != nil {
		return err
	}
	start := `import "` + folder + `/main.js";`

	d.Policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; " +
		"connect-src " + connect + "; script-src data: " + digest(string(imports)) + " " + digest(start)
	d.Style = template.CSS(style.String())
	d.Scripts = template.HTML(`<script type="importmap">` + string(imports) + "</script>\n" + `<script type="module">` + start + "</script>")
	layout, err := template.ParseFS(assets, "assets/page.html")
	if err != nil {
		return err
	}
	return layout.Execute(w, d)
}

// digest names an inline script in a content security policy.
func digest(script string) string {
	sum := sha256.Sum256([]byte(script))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
