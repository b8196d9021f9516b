package workspace

import (
	"github.com/texelier/texelier/internal/recovery"
)

// keep brings the journal up to date.
func (d *Document) keep() {
	if d.journal == nil || d.closed {
		return
	}
	if !d.Dirty() {
		d.journal.Keep(nil)
		return
	}
	now := d.Now()
	w := &recovery.Work{Name: d.Name(), Path: d.Path, Stamp: d.stamp, Container: d.container, State: now.State, Request: now.Form.Request}
	if t := d.opened.step.State.Texture; t != nil && isTexture(t) && now.State.Texture.Meta.Origin == t.Meta.Origin {
		w.Original = t
	}
	if now.Form.Content == Pictures {
		w.Recipe = recipeOf(d.Path, now)
	}
	d.journal.Keep(w)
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
	step.Form.Request, step.Form.Encoding = w.Request, w.State.Settings
	if w.Original != nil {
		d.opened.step = stepOf(w.Original, w.Name)
		d.history = d.history.push(d.opened.step)
	}
	d.name, d.Path, d.container, d.stamp, d.history = w.Name, w.Path, w.Container, w.Stamp, d.history.push(step)
	d.show(made{})
	d.keep()
	d.quietly(func() {
		if d.journal != nil && d.journal.Flush() == nil {
			kept()
		}
	}, nil)
	if d.Path != "" {
		d.diskChanged()
	}
	return d
}
