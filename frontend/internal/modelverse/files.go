package modelverse

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"acton/internal/source"
)

// document is one file of a program, under whatever path it is reached.
type document struct {
	file *source.File
	held bool // the program has its lines, or some of them
}

// finder looks for the files of a program, and reads each of them once.
type finder struct {
	files     *source.Files
	model     *document
	folders   []string // from --include
	documents map[string]*document
	others    []*source.File // all but the model, in the order of reading
}

func newFinder(model *source.File, files *source.Files) *finder {
	d := &document{file: model}
	return &finder{files: files, model: d, documents: map[string]*document{files.Identity(model.Name): d}}
}

// locate returns the first of the folders' paths for a name at which there is a folder, or else a file.
func (f *finder) locate(name string, folder bool, folders ...string) (path string, found bool) {
	for _, dir := range folders {
		if path = filepath.Clean(name); !filepath.IsAbs(name) {
			path = filepath.Join(dir, name)
		}
		if kind := f.files.Kind(path); kind != source.Absent && (kind == source.Folder) == folder || kind == source.Forbidden {
			return path, true
		}
	}
	return "", false
}

// given finds the path of a flag: as it is, or from the model's folder.
func (f *finder) given(name string, folder bool) (string, error) {
	if path, found := f.locate(name, folder, ".", filepath.Dir(f.model.file.Name)); found {
		return path, nil
	}
	what := "file"
	if folder {
		what = "folder"
	}
	return "", fmt.Errorf("there is no %s %s, neither here nor in the model's folder", what, name)
}

// find reads the file that an include in a folder names.
func (f *finder) find(name, folder string) (*document, error) {
	folders := slices.Concat([]string{folder}, f.folders)
	if path, found := f.locate(name, false, folders...); found {
		return f.read(path)
	}
	advice := source.DidYouMean(name, []string{primitivesHeader, ioHeader})
	switch {
	case strings.Contains(name, `\`):
		advice = "; write / between folders"
	case advice == "":
		advice = "; --include DIR adds a folder to search"
	}
	return nil, fmt.Errorf("cannot find the file %q in %s%s", name, strings.Join(folders, " or "), advice)
}

func (f *finder) read(path string) (*document, error) {
	key := f.files.Identity(path)
	if d := f.documents[key]; d != nil {
		return d, nil
	}
	// Reading a pipe or a terminal could wait for ever.
	if kind := f.files.Kind(path); kind == source.Folder || kind == source.Special {
		return nil, fmt.Errorf("cannot read %s: it is not a plain file", path)
	}
	data, err := f.files.Read(path)
	if err != nil {
		return nil, err
	}
	file, refusal := source.Decode(path, data)
	if file == nil {
		return nil, fmt.Errorf("cannot read %s: %s", path, refusal[0].Message)
	}
	f.documents[key], f.others = &document{file: file}, append(f.others, file)
	return f.documents[key], nil
}
