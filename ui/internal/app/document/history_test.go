package document

import (
	"bytes"
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

var invertColour = Operate("Invert", edit.Invert([4]bool{true, true, true}), edit.Scope{All: true})

func invertAll(d *Document) { d.Edit(invertColour) }

// openLarge opens a texture that is twice the undo budget.
func (l *loop) openLarge(host Host) *Document {
	desc := sample.Flat(formats.R8G8B8A8Unorm, 512, 512)
	texture.SetMemoryBudget(4 * desc.Bytes())
	l.Cleanup(func() { texture.SetMemoryBudget(0) })
	path := filepath.Join(l.TempDir(), "a.dds")
	l.write(path, sample.Noise(l, desc, rand.New(rand.NewPCG(1, 1))))
	return l.open(host, path)
}

// stored returns the document's bytes, once its work is done.
func (l *loop) stored(d *Document) []byte {
	l.settle(d)
	return sample.Stored(l, d.Now().State.Texture)
}

func TestAStepLargerThanTheUndoBudgetIsUndoneByItself(t *testing.T) {
	for name, large := range map[string]func(*Document){"an operation": invertAll, "a reload": (*Document).Reload} {
		t.Run(name, func(t *testing.T) {
			l, host := newLoop(t)
			d := l.openLarge(host)
			var states [][]byte
			for i := range 7 {
				states = append(states, l.stored(d))
				if i == 5 {
					large(d)
				} else {
					dot(d, texture.Surface{}, i, 0, white)
				}
			}
			for i := len(states) - 1; i >= 0; i-- {
				d.Undo()
				if !bytes.Equal(l.stored(d), states[i]) {
					t.Fatalf("undoing step %d gives another state", i+1)
				}
			}
		})
	}
}

func TestLargeStepsDoNotPileUp(t *testing.T) {
	l, host := newLoop(t)
	d := l.openLarge(host)
	for i := range 5 {
		dot(d, texture.Surface{}, i, 0, white)
		invertAll(d)
	}
	before := l.stored(d)
	invertAll(d)
	d.Undo()
	if !bytes.Equal(l.stored(d), before) || len(d.history.steps) != 3 {
		t.Errorf("undo gives another state, or %d steps are kept", len(d.history.steps))
	}
}

func TestMergedStepsStillCountAsEdits(t *testing.T) {
	steps := []Step{{}, {Name: "Pencil"}, {cost: 6, formed: true}, {cost: 6, formed: true}}
	steps = withinBudget(steps, 10)
	d := Document{history: history{steps: steps, at: len(steps) - 1}}
	if len(steps) != 3 || !d.Edited() {
		t.Errorf("the steps are %+v", steps)
	}
}

func TestReloadingOverRecoveredWorkCanBeUndone(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "a.png")
	l.write(path, solid(t, red))
	edited := solid(t, green)
	work := recovery.Work{Path: path, Stamp: recovery.StampOf(path), State: edit.State{Texture: edited}}
	work.Request = creation.Describe(edited.Desc(), false)
	d := Recovered(host, work, func() {})
	defer d.Close(func() {})
	d.Reload()
	l.shows(d, red)
	d.Undo()
	l.settle(d)
	if got := sample.Texels(t, d.Shown.Texture)[0]; got != green || !d.Dirty() {
		t.Errorf("undo gives %v, and dirty is %t", got, d.Dirty())
	}
}

func TestEditsThatUndoBringsBackAreInTheJournalWithTheirHeader(t *testing.T) {
	l, host := newLoop(t)
	host.Recovery = recovery.Store(t.TempDir())
	d := l.openRed(host)
	dot(d, texture.Surface{}, 1, 0, white)
	d.Reload()
	d.Undo()
	l.settle(d)
	got := l.afterCrash(d).State.Texture
	if sample.Texels(t, got)[1] != white.Color || dds.HeaderOf(got) == dds.HeaderAuto {
		t.Errorf("the texel is %v, and the header %v", sample.Texels(t, got)[1], dds.HeaderOf(got))
	}
}

// afterCrash returns the work that the next start would offer, if the program ended now.
func (l *loop) afterCrash(d *Document) recovery.Work {
	l.Helper()
	sample.Check(l, d.journal.Flush())
	crashed := l.TempDir()
	sample.Check(l, os.CopyFS(crashed, os.DirFS(string(d.host.Recovery))))
	orphans := recovery.Store(crashed).Orphans()
	if len(orphans) != 1 {
		l.Fatalf("found %+v", orphans)
	}
	defer orphans[0].Leave()
	return must(orphans[0].Load())
}
