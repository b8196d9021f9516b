package session

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/model"
)

// The file dialogs. Each starts where the last one ended.

// ChooseFiles asks for any number of files to read.
func (s *Session) ChooseFiles(title string, chosen func(paths []string)) {
	s.chooseToRead(FileRequest{Title: title, Several: true}, chosen)
}

// ChooseToOpen is ChooseFiles that lists models too.
func (s *Session) ChooseToOpen(chosen func(paths []string)) {
	s.chooseToRead(FileRequest{Title: "Open", Several: true, Endings: model.Endings}, chosen)
}

// ChooseFile asks for one file to read.
func (s *Session) ChooseFile(title string, chosen func(path string)) {
	s.chooseToRead(FileRequest{Title: title}, func(paths []string) { chosen(paths[0]) })
}

func (s *Session) chooseToRead(r FileRequest, chosen func(paths []string)) {
	r.Folder = s.Prefs.Folder
	r.Endings = slices.Concat(file.Extensions(), []string{recipe.Ending}, r.Endings)
	s.asker.Pick(r, func(paths []string) {
		s.Prefs.Folder = filepath.Dir(paths[0])
		chosen(paths)
	})
}

// ChooseFolder asks for a folder, which need not exist yet.
func (s *Session) ChooseFolder(title string, chosen func(path string)) {
	s.asker.Pick(FileRequest{Title: title, Folder: s.Prefs.Folder, Directory: true}, func(paths []string) {
		s.Prefs.Folder = paths[0]
		chosen(paths[0])
	})
}

// ChooseTarget asks for a file to write. It suggests the document's name, with a suffix and the first of the
// endings. The choice is dropped if the tab has closed or shows another document by then.
func (s *Session) ChooseTarget(t *Tab, title, suffix string, endings []string, chosen func(path string)) {
	doc := t.Doc
	r := FileRequest{Title: title, Folder: s.Prefs.Folder, Endings: endings, Save: true}
	r.Name = assemble.Stem(doc.Name()) + suffix + endings[0]
	if doc.Path != "" {
		r.Folder = filepath.Dir(doc.Path)
		if suffix == "" && strings.EqualFold(filename.Ending(doc.Path), endings[0]) {
			r.Name = filepath.Base(doc.Path)
		}
	}
	s.asker.Pick(r, func(paths []string) {
		s.Prefs.Folder = filepath.Dir(paths[0])
		if s.IsOpen(t) && t.Doc == doc {
			chosen(paths[0])
		}
	})
}

// EndingsFrom lists the ending of every container that can be written, with one container's first.
func EndingsFrom(first file.Container) []string {
	others := slices.DeleteFunc(file.Endings(), func(ending string) bool { return ending == first.Ending() })
	return append([]string{first.Ending()}, others...)
}
