package ui

import (
	"image"
	"strings"

	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
)

func (w *window) editMenu() action {
	tools, adjust := submenu("Tool"), submenu("Adjust")
	for i, facts := range toolFacts {
		tools.children = append(tools.children, w.does(facts.name, char(facts.key), func(t *tab) { w.setTool(t, tool(i)) }).ticked(func() bool { return w.tools.tool == tool(i) }))
	}
	for _, op := range operations() {
		adjust.children = append(adjust.children, w.does(titled(op.name)+"…", key{}, func(t *tab) { w.adjust(t, op) }))
	}
	nudge := func(label string, name fyne.KeyName, x, y int) action {
		return w.does("Move the Pin "+label, named(name).shifted(), func(t *tab) { t.nudge(image.Pt(x, y)); w.side.open(inspectPage) })
	}
	adjusting := func() bool { return w.adjusting != nil }
	return submenu("Edit",
		w.travel("Undo", control(fyne.KeyZ), (*document.Document).UndoName, (*document.Document).Undo),
		w.travel("Redo", control(fyne.KeyY), (*document.Document).RedoName, (*document.Document).Redo),
		action{},
		w.does("Copy the Surface or Selection", control(fyne.KeyC), w.copySurface),
		w.does("Copy the View", control(fyne.KeyC).shifted(), w.copyView),
		w.does("Paste", control(fyne.KeyV), w.paste),
		w.does("Put a Picture…", control(fyne.KeyI), w.importPicture),
		action{label: "Select All", key: control(fyne.KeyA), run: w.selectAll},
		action{},
		tools.when(w.is((*tab).hasPicture)),
		adjust.when(w.is((*tab).hasPicture)),
		w.does("Apply the Preview", named(fyne.KeyReturn), w.keepAdjustment).when(adjusting),
		w.does("Cancel, Deselect or Unpin", named(fyne.KeyEscape), w.escape),
		action{},
		submenu("Texel", w.does("Copy the Texel's Values", control(fyne.KeyT), w.copyTexel),
			nudge("Left", fyne.KeyLeft, -1, 0), nudge("Right", fyne.KeyRight, 1, 0), nudge("Up", fyne.KeyUp, 0, -1), nudge("Down", fyne.KeyDown, 0, 1),
		).when(w.is((*tab).hasPicture)),
	)
}

// travel is Undo or Redo. It stays enabled during work, whose step is not yet there.
func (w *window) travel(label string, k key, name func(*document.Document) string, do func(*document.Document)) action {
	return action{
		label: label, key: k, run: w.onTab(func(t *tab) { do(t.doc) }),
		enabled: w.is(func(t *tab) bool { return name(t.doc) != "" || t.doc.Busy() && hasTexture(t) }),
		title: func() string {
			if w.current == nil {
				return label
			}
			return strings.TrimSpace(label + " " + shortened(name(w.current.doc), 40))
		},
	}
}

func (w *window) selectAll() {
	if w.front != nil && w.front.folder != nil {
		w.front.folder.selectAll()
	}
	w.onView(func(t *tab) { t.selection = t.desc.Whole(t.selected) })()
}

func (w *window) escape(t *tab) {
	switch {
	case t.doc.Previewing:
		t.doc.DropPreview()
	case !t.selection.Empty():
		t.selection = texture.Area{}
	case t.pin != nil:
		t.pin = nil
	default:
		w.tools.tool = moveTool
	}
}
