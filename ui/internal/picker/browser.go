package picker

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/ui/internal/modal"
)

// browser is our own dialog, for systems without one.
type browser struct {
	request Request
	canvas  fyne.Canvas
	chosen  func([]string)
	dialog  *modal.Dialog

	folder  string
	entries []entry

	where, problem *widget.Label
	list           *widget.List
	name           *nameEntry
}

type entry struct {
	name   string
	folder bool
}

// nameEntry closes the dialog on Escape.
type nameEntry struct {
	widget.Entry
	escape func()
}

func (e *nameEntry) TypedKey(k *fyne.KeyEvent) {
	if k.Name == fyne.KeyEscape {
		e.escape()
		return
	}
	e.Entry.TypedKey(k)
}

func showBrowser(c fyne.Canvas, r Request, chosen func([]string)) *browser {
	b := &browser{request: r, canvas: c, chosen: chosen}
	content := b.build()
	verb := "Open"
	if r.Save {
		verb = "Save"
	} else if r.Directory {
		verb = "Choose"
		b.name.PlaceHolder = "Empty for this folder, or a new name, or a whole path"
	}
	size := fyne.NewSize(560, min(380, c.Size().Height-110))
	b.dialog = modal.Show(c, r.Title, container.NewGridWrap(size, content),
		modal.Button{Label: "Cancel"},
		modal.Button{Label: verb, Default: true, Stay: true, Pressed: b.accept})
	b.enter(r.Folder)
	c.Focus(b.name)
	b.name.TypedShortcut(&fyne.ShortcutSelectAll{})
	return b
}

// build lays out the folder's path, its list, and the entry for a name.
func (b *browser) build() fyne.CanvasObject {
	b.where = &widget.Label{Truncation: fyne.TextTruncateEllipsis}
	b.problem = &widget.Label{Truncation: fyne.TextTruncateEllipsis, Importance: widget.DangerImportance}

	b.list = widget.NewList(func() int { return len(b.entries) }, newRow, b.fillRow)
	b.list.HideSeparators = true
	b.list.OnSelected = b.selected

	b.name = &nameEntry{escape: func() { b.dialog.Close() }}
	b.name.ExtendBaseWidget(b.name)
	b.name.PlaceHolder = "A name, or a whole path"
	b.name.OnSubmitted = func(string) { b.accept() }
	b.name.SetText(b.request.Name)

	places := container.NewHBox(
		widget.NewButtonWithIcon("Up", theme.MoveUpIcon(), func() { b.enter(filepath.Dir(b.folder)) }),
		widget.NewButtonWithIcon("Home", theme.HomeIcon(), func() { b.enter(b.resolve("~")) }))
	top := container.NewBorder(nil, nil, places, nil, b.where)
	bottom := container.NewVBox(container.NewBorder(nil, nil, widget.NewLabel("Name"), nil, b.name), b.problem)
	return container.NewBorder(top, bottom, nil, nil, b.list)
}

func newRow() fyne.CanvasObject {
	label := widget.NewLabel("")
	label.Truncation = fyne.TextTruncateEllipsis
	return container.NewBorder(nil, nil, widget.NewIcon(nil), nil, label)
}

func (b *browser) fillRow(id widget.ListItemID, row fyne.CanvasObject) {
	parts := row.(*fyne.Container).Objects
	icon := theme.FileImageIcon()
	if b.entries[id].folder {
		icon = theme.FolderIcon()
	}
	parts[0].(*widget.Label).SetText(b.entries[id].name)
	parts[1].(*widget.Icon).SetResource(icon)
}

func (b *browser) enter(folder string) {
	listed, err := os.ReadDir(folder)
	if err != nil {
		b.problem.SetText(err.Error())
		return
	}
	var folders, files []entry
	for _, item := range listed {
		name, isFolder := item.Name(), item.IsDir()
		if item.Type()&os.ModeSymlink != 0 {
			isFolder = isDir(filepath.Join(folder, name))
		}
		switch {
		case strings.HasPrefix(name, "."):
		case isFolder:
			folders = append(folders, entry{name: name, folder: true})
		case b.request.lists(name) && !b.request.Directory:
			files = append(files, entry{name: name})
		}
	}
	byName := func(p, q entry) int { return assemble.Natural(p.name, q.name) }
	slices.SortFunc(folders, byName)
	slices.SortFunc(files, byName)
	b.folder = folder
	b.entries = append(folders, files...)
	b.where.SetText(folder)
	b.problem.SetText("")
	b.list.UnselectAll()
	b.list.Refresh()
	b.list.ScrollToTop()
}

func isDir(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// selected enters a folder, or names a file; a second click on that file accepts it.
func (b *browser) selected(id widget.ListItemID) {
	e := b.entries[id]
	b.list.Unselect(id)
	b.canvas.Focus(b.name)
	switch {
	case e.folder:
		b.enter(filepath.Join(b.folder, e.name))
	case b.name.Text == e.name:
		b.accept()
	default:
		b.name.SetText(e.name)
	}
}

// resolve turns what was typed into a path. It may start from the home folder, the root or the folder that shows.
func (b *browser) resolve(typed string) string {
	if home, err := os.UserHomeDir(); err == nil && (typed == "~" || strings.HasPrefix(typed, "~/")) {
		return filepath.Join(home, typed[1:])
	}
	if filepath.IsAbs(typed) {
		return filepath.Clean(typed)
	}
	return filepath.Join(b.folder, typed)
}

func (b *browser) accept() {
	if b.name.Text == "" && !b.request.Directory {
		b.problem.SetText("Pick a file, or type its name.")
		return
	}
	path := b.resolve(b.name.Text)
	_, err := os.Stat(path)
	missing := err != nil
	switch {
	case b.request.Directory && (isDir(path) || missing && isDir(filepath.Dir(path))):
		b.finish([]string{path})
	case b.request.Directory:
		b.problem.SetText("There is no folder " + path)
	case isDir(path):
		b.enter(path)
		b.name.SetText(b.request.Name)
	case b.request.Save && !isDir(filepath.Dir(path)):
		b.problem.SetText("There is no folder " + filepath.Dir(path))
	case b.request.Save:
		confirmSave(b.canvas, b.request.withEnding(path), b.finish)
	case missing:
		b.problem.SetText("There is no file " + path)
	default:
		b.finish([]string{path})
	}
}

func (b *browser) finish(paths []string) {
	b.dialog.Close()
	b.chosen(paths)
}
