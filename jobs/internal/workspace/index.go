package workspace

import (
	"path/filepath"
	"slices"

	"acton/frontend"
	"acton/internal/source"
	"acton/internal/symbols"
	"acton/jobs/internal/load"
)

// modelverseUser declares what a property can read of a Modelverse program's user. It is in
// ActiveJava, which can say that a name is an actor with these fields.
const modelverseUser = "actor user {\n Element inputs, outputs, lastInput, lastOutput;\n Boolean asked;\n}"

// Symbols indexes and links the program that an open file belongs to, and returns that file's index too.
// What is built in lies in files whose names are no absolute paths.
func (w Workspace) Symbols(path string) (*symbols.Program, *symbols.File) {
	var files []*symbols.File
	if model := w.rootOf(path); model != "" {
		files = w.indexModel(model)
		propertyFile := w.propertyFileOf(model)
		if w.language(path) == symbols.PropertyLanguage {
			propertyFile = path
			if w.language(model) == "modelverse" {
				files = append(files, symbols.Index(source.NewFile("user", modelverseUser), "activejava"))
			}
		}
		if text := w.read(propertyFile); propertyFile != "" && text != nil {
			files = append(files, symbols.Index(text, symbols.PropertyLanguage))
		}
	} else {
		files = append(files, symbols.Index(source.NewFile(path, w.open[path].text), symbols.PropertyLanguage))
	}
	program := symbols.Link(files...)
	return program, program.File(path)
}

// indexModel indexes a model, and after it all that it includes or links.
func (w Workspace) indexModel(model string) []*symbols.File {
	var files []*symbols.File
	seen, disk, language := map[string]bool{}, w.files(), w.language(model)
	add := func(name string, folders ...string) {
		for _, folder := range folders {
			path := name
			if !filepath.IsAbs(name) && folder != "" {
				path = filepath.Join(folder, name)
			}
			if seen[disk.Identity(path)] {
				return
			}
			if text := w.read(path); text != nil {
				seen[disk.Identity(path)], files = true, append(files, symbols.Index(text, language))
				return
			}
		}
	}
	add(model, "")
	if language == "modelverse" {
		for _, name := range w.options.Settings.Link {
			add(name, filepath.Dir(model))
		}
	}
	for i := 0; i < len(files); i++ {
		for _, name := range files[i].Includes {
			if header, builtIn := frontend.BuiltinHeader(name); !builtIn {
				add(name, slices.Concat([]string{filepath.Dir(files[i].Source.Name)}, w.includeFolders(model))...)
			} else if !seen[name] {
				seen[name], files = true, append(files, symbols.Index(source.NewFile(name, header), language))
			}
		}
	}
	return files
}

// includeFolders takes a relative folder from the model's, as the compiler does.
func (w Workspace) includeFolders(model string) []string {
	folders := slices.Clone(w.options.Settings.Include)
	for i, folder := range folders {
		if !filepath.IsAbs(folder) {
			folders[i] = filepath.Join(filepath.Dir(model), folder)
		}
	}
	return folders
}

// Configured returns a workspace that checks with some options. The paths in them that exist from
// the working folder are made absolute, so that an editor can open what a diagnostic names.
func (w Workspace) Configured(o load.Options) Workspace {
	for _, paths := range []*[]string{&o.Settings.Include, &o.Settings.Link} {
		*paths = slices.Clone(*paths)
		for i, path := range *paths {
			if absolute, err := filepath.Abs(path); err == nil && w.files().Kind(absolute) != source.Absent {
				(*paths)[i] = absolute
			}
		}
	}
	w.options = o
	return w
}
