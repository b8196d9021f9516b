package document

import (
	"context"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

const panicText = "the filter is broken"

var panicking = Edit{Name: "Blur", Apply: func(context.Context, edit.State, texture.Progress) (edit.State, error) {
	panic(panicText)
}}

func namesThePanic(err error) bool { return err != nil && strings.Contains(err.Error(), panicText) }

func TestAJobThatPanicsFailsAndTheDocumentGoesOn(t *testing.T) {
	for name, start := range map[string]func(*Document){
		"Blur": func(d *Document) { d.Edit(panicking) },
		"Copying": func(d *Document) {
			d.Run("Copying", func(context.Context, texture.Progress) func() { panic(panicText) })
		},
		"Background work": func(d *Document) { d.Housekeep(func() { panic(panicText) }, nil) },
	} {
		t.Run(name, func(t *testing.T) {
			l, host := newLoop(t)
			failures := map[string]error{}
			host.Failed = func(what string, err error) { failures[what] = err }
			d := l.openRed(host)
			start(d)
			dot(d, texture.Surface{}, 1, 0, white)
			l.shows(d, white.Color)
			if len(failures) != 1 || !namesThePanic(failures[name]) {
				t.Errorf("the failures are %v", failures)
			}
			if err := l.save(d, ""); err != nil || d.Dirty() {
				t.Errorf("saving afterwards gives %v", err)
			}
		})
	}
}

func TestAPreviewThatPanicsFails(t *testing.T) {
	l, host := newLoop(t)
	d := l.openRed(host)
	d.Preview(panicking)
	l.shows(d, red)
	if !namesThePanic(d.PreviewFailure) {
		t.Errorf("the failure is %v", d.PreviewFailure)
	}
}

// openRed opens a new file with a red texture.
func (l *loop) openRed(host Host) *Document {
	path := filepath.Join(l.TempDir(), "a.dds")
	l.write(path, solid(l.T, red))
	return l.open(host, path)
}
