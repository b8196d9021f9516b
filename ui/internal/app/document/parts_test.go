package document

import (
	"archive/zip"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// outsidePicture returns the path of a copy of a picture that another program wrote.
func outsidePicture(t *testing.T, name string) string {
	archive := must(zip.OpenReader(filepath.Join(testenv.Root(t), "texture", "file", "testdata", "pictures.zip")))
	path := filepath.Join(t.TempDir(), name)
	sample.Check(t, os.WriteFile(path, must(fs.ReadFile(archive, name)), 0o644))
	sample.Check(t, archive.Close())
	return path
}

func TestAPartStaysChosenThroughAReloadAndIsNotSavedOverTheOthers(t *testing.T) {
	l, host := newLoop(t)
	path := outsidePicture(t, "layers.exr")
	d := l.open(host, path)
	d.ShowPart(texture.AllParts)
	l.settle(d)
	if got := d.Shown.Texture.Desc().Layers; got != len(d.Parts()) || got != 4 || d.CanSave() {
		t.Errorf("all of %v gives %d layers", d.Parts(), got)
	}
	d.ShowPart("Albedo")
	l.settle(d)
	d.Reload()
	l.settle(d)
	want := sample.Texels(t, must(file.OpenPart(path, "Albedo")))
	if !slices.Equal(sample.Texels(t, d.Shown.Texture), want) || d.Part() != "Albedo" || d.Dirty() {
		t.Errorf("it shows %q, and dirty is %v", d.Part(), d.Dirty())
	}
	dot(d, texture.Surface{}, 1, 0, white)
	l.settle(d)
	if _, asks := errors.AsType[UnkeptError](l.save(d, "")); !asks {
		t.Error("Save replaces the other layers unasked")
	}
}

func TestAProfileFollowsThePurposeInTheForm(t *testing.T) {
	l, host := newLoop(t)
	path := outsidePicture(t, "wide.tif")
	stored := sample.Texels(t, must(file.Open(path)))
	d := l.open(host, path)
	for _, purpose := range []mip.Purpose{mip.AutoPurpose, mip.Data, mip.Color, mip.Normal} {
		s := d.Settings
		s.Encoding.Purpose = purpose
		d.Apply(s)
		l.settle(d)
		converts := purpose == mip.AutoPurpose || purpose == mip.Color
		changed := !slices.Equal(sample.Texels(t, d.Shown.Texture), stored)
		if noted := len(d.Losses()) > 0; changed != converts || noted != converts {
			t.Errorf("as %v: changed is %v, with the notes %v", purpose, changed, d.Losses())
		}
	}
}
