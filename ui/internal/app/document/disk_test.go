package document

import (
	"bytes"
	"errors"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/ui/internal/app/recovery"
)

var red, green = formats.RGBA{1, 0, 0, 1}, formats.RGBA{0, 1, 0, 1}

func solid(t *testing.T, colour formats.RGBA) *texture.Texture {
	return sample.Solid(t, sample.Flat(formats.R8G8B8A8Unorm, 8, 8), colour)
}

func (l *loop) shows(d *Document, colour formats.RGBA) {
	l.Helper()
	l.until("the colour shows", func() bool { return d.Idle() && sample.Texels(l, d.Shown.Texture)[1] == colour })
}

func TestAChangedFileReloadsOnceItIsWhole(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "漢字 é #1 100%.DDS")
	whole := l.write(path, chain(t, formats.BC1Unorm))
	l.write(path, solid(t, red))
	d := l.open(host, path)
	l.write(path, solid(t, green)) // by rename
	l.shows(d, green)
	for _, part := range [][]byte{whole[:60], whole[:len(whole)-10]} { // no header, and no last level
		d.DiskConflict = nil
		sample.Check(t, os.WriteFile(path, part, 0o644))
		l.until("it is noticed", func() bool { return d.DiskConflict != nil })
		l.shows(d, green)
	}
	sample.Check(t, os.WriteFile(path, whole, 0o644))
	l.shows(d, formats.RGBA{0, 0, 1, 1})
	if d.DiskConflict != nil || d.Dirty() || d.UndoName() != "" {
		t.Errorf("conflict %v, undo %q", d.DiskConflict, d.UndoName())
	}
	sample.Check(t, os.Remove(path))
	l.until("it is missed", func() bool { return errors.Is(d.DiskConflict, ErrGone) })
	if l.save(d, "") != nil || !bytes.Equal(must(os.ReadFile(path)), whole) {
		t.Error("saving does not bring the file back")
	}
}

func TestNeitherSideIsOverwrittenUnasked(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "a.dds")
	l.write(path, solid(t, red))
	d := l.open(host, path)
	dot(d, texture.Surface{}, 1, 0, white)
	l.settle(d)
	theirs := l.write(path, chain(t, formats.BC1Unorm))
	l.until("it is noticed", func() bool { return errors.Is(d.DiskConflict, ErrChangedOnDisk) })
	if err := l.save(d, ""); !errors.Is(err, ErrChangedOnDisk) || !bytes.Equal(must(os.ReadFile(path)), theirs) {
		t.Fatalf("saving gives %v", err)
	}
	d.Reload()
	l.shows(d, formats.RGBA{0, 0, 1, 1})
	d.Undo()
	l.shows(d, white.Color)
	l.write(path, solid(t, green))
	d.KeepMine()
	sample.Check(t, l.save(d, ""))
	kept := must(Read(path))
	defer kept.Close()
	if got := sample.Texels(t, kept.Texture())[1]; got != white.Color {
		t.Errorf("keeping mine saves %v", got)
	}
}

func TestAPictureIsSavedAsWhatItIsAndComesBackByteForByte(t *testing.T) {
	l, host := newLoop(t)
	var original bytes.Buffer
	encoder := png.Encoder{CompressionLevel: png.NoCompression}
	sample.Check(t, encoder.Encode(&original, image.NewNRGBA(image.Rect(0, 0, 4, 4))))
	path := filepath.Join(t.TempDir(), "really a PNG.dds")
	sample.Check(t, os.WriteFile(path, original.Bytes(), 0o644))
	d := l.open(host, path)
	dot(d, texture.Surface{}, 0, 0, white)
	sample.Check(t, l.save(d, ""))
	if r, _, _, _ := must(png.Decode(bytes.NewReader(must(os.ReadFile(path))))).At(0, 0).RGBA(); r != 0xffff {
		t.Error("the edit was not saved")
	}
	d.Undo()
	if l.save(d, "") != nil || !bytes.Equal(must(os.ReadFile(path)), original.Bytes()) {
		t.Error("undoing and saving gives other bytes")
	}
	s := d.Settings
	s.Request.Levels = 0
	d.Apply(s)
	l.settle(d)
	if d.CanSave() || l.save(d, path+".png") != nil || !d.Dirty() {
		t.Error("a picture of the first level is taken for the whole texture")
	}
}

func TestARecipeFollowsItsPicturesAndWritesItsOutput(t *testing.T) {
	l, host := newLoop(t)
	folder := t.TempDir()
	pictures := []string{filepath.Join(folder, "a1.png"), filepath.Join(folder, "a2.png")}
	for _, path := range pictures {
		l.write(path, solid(t, red))
	}
	desc, sources, err := assemble.Arrange(assemble.Array, pictures, image.Point{})
	sample.Check(t, err)
	s := Assembled(assemble.Array, desc, sources)
	s.Output.Live = true
	made := New(host, "a", s)
	sample.Check(t, l.save(made, filepath.Join(folder, "a.texelier")))
	made.Close(func() {})
	l.settle(made)

	d := l.open(host, filepath.Join(folder, "a.texelier"))
	l.write(pictures[0], solid(t, green))
	l.shows(d, green)
	output := must(Read(filepath.Join(folder, "a.dds")))
	defer output.Close()
	got := output.Texture()
	if d.Dirty() || d.builder.Redone != 1 || got.Desc().Layers != 2 || sample.Texels(t, got)[0] != green {
		t.Errorf("dirty %t, %d parts redone, output %+v", d.Dirty(), d.builder.Redone, got.Desc())
	}
}

func TestWorkComesBackAfterACrashAndGoesWhenItIsSaved(t *testing.T) {
	l, host := newLoop(t)
	host.Recovery = recovery.Store(t.TempDir())
	path := filepath.Join(t.TempDir(), "a.dds")
	original := append(l.write(path, chain(t, formats.BC3Unorm)), "trailing"...)
	sample.Check(t, os.WriteFile(path, original, 0o644))
	d := l.open(host, path)
	dot(d, sample.Level(2), 1, 1, white)
	l.settle(d)
	sample.Check(t, d.journal.Flush())
	if len(host.Recovery.Orphans()) != 0 {
		t.Fatal("the work of a living document is offered")
	}
	crashed := t.TempDir()
	sample.Check(t, os.CopyFS(crashed, os.DirFS(string(host.Recovery))))
	orphans := recovery.Store(crashed).Orphans()
	if len(orphans) != 1 || orphans[0].Name != "a.dds" {
		t.Fatalf("found %+v", orphans)
	}
	defer orphans[0].Leave()
	again := Recovered(host, must(orphans[0].Load()), func() {})
	sample.Check(t, l.save(d, path+"2.dds"))
	if !again.Dirty() {
		t.Error("the recovered work counts as saved")
	}
	sample.Check(t, l.save(again, ""))
	if !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(path+"2.dds"))) {
		t.Error("the recovered work saves as something else")
	}
	sample.Check(t, errors.Join(d.journal.Flush(), again.journal.Flush()))
	if left := must(os.ReadDir(string(host.Recovery))); len(left) != 0 {
		t.Errorf("%d journals are left after saving", len(left))
	}
	again.Undo()
	if l.save(again, "") != nil || !bytes.Equal(must(os.ReadFile(path)), original) {
		t.Error("undoing the recovered edits gives other bytes")
	}
	again.Close(func() {})
	l.settle(again)
}

func TestACandidateShowsAtOnceAndIsMeasuredAsTheCommandsDo(t *testing.T) {
	l, host := newLoop(t)
	path := filepath.Join(t.TempDir(), "a.png")
	gradient := func(_ texture.Surface, x, y int) formats.RGBA { return sample.Byte(8*x, x*y%256, 200-5*y, 255) }
	l.write(path, sample.Draw(t, sample.Flat(formats.R8G8B8A8Unorm, 32, 32), gradient))
	d := l.open(host, path)
	c := Comparing{TrialSettings: TrialSettings{Format: formats.BC1Unorm}}
	c.Update(d, host.Post)
	early := sample.Stored(t, c.B)
	l.until("all are tried", func() bool {
		c.Update(d, host.Post)
		return c.Trials.Done
	})
	source := must(file.Open(path))
	options := convert.Options{Format: formats.BC1Unorm, Name: path}
	converted := must(convert.Convert(t.Context(), source, options)).Texture
	want := must(compare.Measure(t.Context(), source, converted, compare.Options{OmitAlpha: true})).Total
	if !bytes.Equal(early, sample.Stored(t, converted)) {
		t.Error("what shows at once is not what a conversion gives")
	}
	if got := c.Measured.Value.Total; got != want {
		t.Errorf("measured %+v, want %+v", got, want)
	}
	bc7, _ := c.Trial(formats.BC7Unorm)
	bc1, _ := c.Trial(formats.BC1Unorm)
	if bc1.Error != want.All() || bc7.Zipped <= bc1.Zipped || bc7.Error.PSNR() <= want.All().PSNR() {
		t.Errorf("tried %+v and %+v", bc7, bc1)
	}
}
