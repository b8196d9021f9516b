package document

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// updateJournal has the current step kept in case of a crash, for as long as it is unsaved.
func (d *Document) updateJournal() {
	if d.journal == nil || d.closed {
		return
	}
	if !d.Dirty() {
		d.journal.Keep(nil)
		return
	}
	now := d.Now()
	w := &recovery.Work{
		Name:      d.Name(),
		Path:      d.Path,
		Stamp:     d.stamp,
		Container: d.container,
		Original:  d.originalOf(now.State.Texture),
		State:     now.State,
		Request:   now.Form.Request,
	}
	if now.Form.Content == Pictures {
		w.Recipe = recipeOf(d.Path, now)
	}
	d.journal.Keep(w)
}

// originalOf returns the texture file that a texture was edited from, or nil. After a reload has been undone, that is
// not the one that was opened last.
func (d *Document) originalOf(edited *texture.Texture) *texture.Texture {
	for _, t := range append([]*texture.Texture{d.opened.Texture()}, d.files...) {
		if t != nil && isTexture(t) && t.Meta.Origin == edited.Meta.Origin {
			return t
		}
	}
	return nil
}

// journalFailed warns once, since every later edit would fail too.
func (d *Document) journalFailed(err error) {
	if !d.journalWarned && !d.closed {
		d.journalWarned = true
		d.host.Failed("Keeping a copy of the edits in case of a crash", err)
	}
}

// Recovered returns a document with work that a crash left.
// Once that is in its own journal, it calls kept on any goroutine.
func Recovered(host Host, w recovery.Work, kept func()) *Document {
	d := newDocument(host)
	if w.Path != "" && w.Recipe == nil {
		d.opened.conventions, d.opened.badRules = recipe.ConventionsFor(w.Path)
		w.State.Guess = d.opened.conventions.Decide(w.State.Guess)
	}
	if w.Original != nil { // Undo leads back to it
		d.opened.step = stepOf(w.Original, w.Name, d.opened.conventions)
		d.files = append(d.files, w.Original)
		d.history = d.history.push(d.opened.step)
	}
	d.history = d.history.push(recoveredStep(w))
	d.name = w.Name
	d.Path = w.Path
	d.container = w.Container
	d.stamp = w.Stamp
	d.show(resource{})
	d.updateJournal()
	d.Housekeep(func() {
		if d.journal != nil && d.journal.Flush() == nil {
			kept()
		}
	}, nil)
	if d.IsRecipe() {
		d.readRecipeText()
	}
	if d.Path != "" {
		d.diskChanged()
	}
	return d
}

func recoveredStep(w recovery.Work) Step {
	form := DefaultSettings()
	if w.Recipe != nil {
		form = settingsOf(w.Recipe)
	} else {
		form.Content = Own
		form.Encoding = w.State.Settings
	}
	form.Request = w.Request
	return Step{Name: "Recovered Edits", Form: form, State: w.State, replayable: w.Recipe != nil}
}

// readRecipeText gives a recovered recipe the comments of its file, which the journal does not hold.
func (d *Document) readRecipeText() {
	path := d.Path
	var text *recipe.Text
	d.Housekeep(func() {
		_, text, _ = recipe.Open(path) // without it, the recipe is written anew
	}, func() { d.opened.text = text })
}
