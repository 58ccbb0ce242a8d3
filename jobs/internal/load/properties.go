package load

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"acton/frontend"
	"acton/internal/ir"
	"acton/internal/result"
	"acton/internal/source"
)

// NoFile as Options.PropertyFile reads no property file.
const NoFile = "none"

const propertyExtension = ".property"

// Claim is a property given as text. It may use the definitions of the property file.
type Claim struct {
	Kind ir.PropertyKind
	Text string
}

// besideModel lists the names that the model's own property file can have, the usual one first.
// To miss that file is to verify less than the user thinks.
func (o Options) besideModel() []string {
	if o.Path == result.Stdin {
		return nil
	}
	var paths []string
	for _, base := range slices.Compact([]string{stem(o.Path), stem(withoutText(o.Path))}) {
		for _, extension := range []string{propertyExtension, ".PROPERTY", ".Property"} {
			paths = append(paths, base+extension, base+extension+".txt", base+extension+".TXT")
		}
	}
	return paths
}

// withoutText takes away the .txt that an editor adds to a name which has an extension already.
func withoutText(path string) string {
	if strings.EqualFold(filepath.Ext(path), ".txt") && filepath.Ext(stem(path)) != "" {
		return stem(path)
	}
	return path
}

// propertyPath returns the property file to read, or "" for none.
func (o Options) propertyPath() string {
	if o.PropertyFile == NoFile {
		return ""
	}
	if o.PropertyFile != "" {
		return o.PropertyFile
	}
	for _, path := range o.besideModel() {
		// A file that is there but cannot be read is an error, never a reason to check less.
		if _, err := os.Lstat(path); err == nil || errors.Is(err, fs.ErrPermission) {
			return path
		}
	}
	return ""
}

func addProperties(m *result.Model, o Options) (diagnostics source.Diagnostics, err error) {
	var data []byte
	path := o.propertyPath()
	if o.OnlyNamedFile && o.PropertyFile == "" {
		m.PassedOver, path = path, ""
	}
	if path != "" {
		if data, err = o.Files.Read(path); err != nil {
			return nil, err
		}
		if m.Properties, diagnostics = frontend.Properties(m.Program, path, data); diagnostics.Failed() {
			return diagnostics, nil
		}
		m.PropertyFile, _ = source.Decode(path, data) // its diagnostics came with the properties
	}
	for _, claim := range o.Claims {
		property, more := frontend.Property(m.Program, claim.Kind, claim.Text, path, data)
		m.Properties, diagnostics = append(m.Properties, property), append(diagnostics, more...)
	}
	return diagnostics, nil
}

// keepOnly drops the properties that are not named. A dropped Final condition still permits a stop.
func keepOnly(m *result.Model, only []string) error {
	var names []string
	for _, p := range m.Properties {
		names = append(names, p.Name)
	}
	for _, name := range only {
		if slices.Contains(names, name) {
			continue
		}
		help := source.DidYouMean(name, names)
		switch {
		case len(names) == 0 && m.PropertyFile == nil:
			help = "; no property file was read, and --property FILE names one"
		case len(names) == 0:
			help = "; the model has no properties"
		case help == "":
			help = "; the properties are " + strings.Join(names, ", ")
		}
		return fmt.Errorf("--only: no property is named '%s'%s", name, help)
	}
	m.Properties = slices.DeleteFunc(m.Properties, func(p ir.Property) bool {
		drop := len(only) > 0 && !slices.Contains(only, p.Name)
		m.Settings.AllowStop = m.Settings.AllowStop || drop && p.Kind == ir.Final
		return drop
	})
	return nil
}
