package ui

import (
	"fyne.io/fyne/v2"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

func hasTexture(t *tab) bool { return t.doc.Shown.Texture != nil }
func hasFile(t *tab) bool    { return t.doc.Path != "" }
func isRecipe(t *tab) bool   { return t.doc.IsRecipe() && hasTexture(t) }

func (w *window) fileMenu() action {
	on := func(label string, k key, test func(*tab) bool, act func(*tab)) action {
		return action{label: label, key: k, run: w.onTab(act), enabled: w.is(test)}
	}
	from := func(label string, k assemble.Kind) action {
		return action{label: label, run: func() { w.chooseParts(k) }}
	}
	return submenu("File",
		action{label: "New Texture", key: control(fyne.KeyN), run: w.newTexture},
		submenu("New from Pictures", from("Cube…", assemble.Cube), from("Array…", assemble.Array), from("Volume…", assemble.Volume),
			from("Mip Chain…", assemble.Mips), action{label: "Packed Channels…", run: w.askForChannels}),
		action{label: "Open…", key: control(fyne.KeyO), run: func() { w.choose("Open", true, w.open) }},
		action{label: "Open Folder…", key: control(fyne.KeyO).shifted(), run: func() { w.chooseFolder("Open Folder", func(path string) { w.open([]string{path}) }) }},
		w.recentMenu(),
		action{label: "Recover Unsaved Work…", run: w.recoverFromMenu},
		action{label: "Reload", key: named(fyne.KeyF5), run: w.reload},
		action{},
		on("Save", control(fyne.KeyS), hasTexture, func(t *tab) { w.save(t, func() {}) }),
		on("Save As…", control(fyne.KeyS).shifted(), hasTexture, func(t *tab) { w.saveAs(t, func() {}) }),
		on("Save Recipe As…", key{}, hasTexture, w.saveRecipe),
		on("Write the Recipe's Output", control(fyne.KeyB), isRecipe, w.writeOutput),
		w.exportMenu(),
		action{},
		on("Next File in the Folder", named(fyne.KeyRight), mayStep, func(t *tab) { w.stepFile(t, 1) }),
		on("Previous File in the Folder", named(fyne.KeyLeft), mayStep, func(t *tab) { w.stepFile(t, -1) }),
		on("Show the Folder", control(fyne.KeyUp), hasFile, w.showFolder),
		action{label: "Next Tab", key: control(fyne.KeyPageDown), run: func() { w.stepTab(1) }},
		action{label: "Previous Tab", key: control(fyne.KeyPageUp), run: func() { w.stepTab(-1) }},
		action{label: "Close Tab", key: control(fyne.KeyW), run: func() { w.askToClose(w.front) }},
		action{},
		action{label: quitLabel, key: control(fyne.KeyQ), run: w.quit},
	)
}

func (w *window) recentMenu() action {
	menu := submenu("Open Recent").when(func() bool { return len(w.recent) > 0 })
	for i := range mostRecent {
		menu.children = append(menu.children, action{
			label: "Recent File", title: func() string { return shortened(w.recent[i], 64) },
			run: func() { w.open(w.recent[i : i+1]) }, visible: func() bool { return i < len(w.recent) },
		})
	}
	return menu
}

func (w *window) exportMenu() action {
	menu := submenu("Export",
		w.does("Export This Surface…", control(fyne.KeyE), func(t *tab) { w.exportOne(t, assemble.NoLayout) }),
		w.does("Export All Surfaces…", key{}, w.exportAll),
		w.does("Export the View…", key{}, w.exportView),
	).when(w.is((*tab).hasPicture))
	for _, layout := range assemble.Layouts()[1:] {
		menu.children = append(menu.children, w.does(layout.About()+"…", key{}, func(t *tab) { w.exportOne(t, layout) }).
			only(w.is(func(t *tab) bool { return t.desc.Kind == texture.KindCube })))
	}
	return menu
}

// mayStep keeps an arrow key from dropping a preview.
func mayStep(t *tab) bool { return t.doc.Path != "" && !t.doc.Previewing }
