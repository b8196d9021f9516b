package document

import (
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

// updateJournal brings the journal up to date.
func (d *Document) updateJournal() {
	if d.journal == nil || d.closed {
		return
	}
	if !d.Dirty() {
		d.journal.Keep(nil)
		return
	}
	now := d.Now()
	w := &recovery.Work{Name: d.Name(), Path: d.Path, Stamp: d.stamp, Container: d.container, State: now.State, Request: now.Form.Request}
	w.Original = d.originalOf(now.State.Texture)
	if now.Form.Content == Pictures {
		w.Recipe = recipeOf(d.Path, now)
	}
	d.journal.Keep(w)
}

// originalOf returns the DDS or KTX that a texture was edited from, or nil. After a reload has been undone, that is
// not the one that was opened last.
func (d *Document) originalOf(edited *texture.Texture) *texture.Texture {
	for _, t := range append([]*texture.Texture{d.opened.Texture()}, d.files...) {
		if t != nil && isTexture(t) && t.Meta.Origin == edited.Meta.Origin {
			return t
		}
	}
	return nil
}

func (d *Document) unkept(err error) {
	if !d.warned && !d.closed {
		d.warned = true
		d.host.Failed("Keeping a copy of the edits in case of a crash", err)
	}
}

// Recovered returns a document with work that a crash left. Once that is in its own journal, it calls kept on any goroutine.
func Recovered(host Host, w recovery.Work, kept func()) *Document {
	d := newDocument(host)
	step := Step{Name: "Recovered Edits", Form: DefaultSettings(), State: w.State}
	step.Form.Content = Own
	if w.Recipe != nil {
		step.Form = settingsOf(w.Recipe)
	}
	step.Form.Request = w.Request
	if w.Recipe == nil {
		step.Form.Encoding = w.State.Settings
	}
	if w.Original != nil {
		d.opened.step = stepOf(w.Original, w.Name)
		d.files = append(d.files, w.Original)
		d.history = d.history.push(d.opened.step)
	}
	d.name, d.Path, d.container, d.stamp, d.history = w.Name, w.Path, w.Container, w.Stamp, d.history.push(step)
	d.show(made{})
	d.updateJournal()
	d.quietly(func() {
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

// readRecipeText gives a recovered recipe the comments of its file, which the journal does not hold.
func (d *Document) readRecipeText() {
	path := d.Path
	var text *recipe.Text
	d.quietly(func() {
		_, text, _ = recipe.Open(path) // without it, the recipe is written anew
	}, func() { d.opened.text = text })
}
