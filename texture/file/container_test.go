package file_test

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
)

func TestATextureIsKnownByItsEnding(t *testing.T) {
	for name, want := range map[string]bool{
		"a.dds": true, "dir/a.KTX": true, "a.b.ktx2": true, "a.astc": true,
		"a.png": false, "a.psd": false, "a.dds.txt": false, "dds": false, "": false,
	} {
		if got := file.IsTexture(name); got != want {
			t.Errorf("%q gives %v", name, got)
		}
	}
}

// solidFor returns a small texture in a format, or in blocks for a container that holds nothing else.
func solidFor(t *testing.T, c file.Container, f formats.Format) *texture.Texture {
	switch c {
	case file.ASTC:
		f = formats.ASTC4x4Unorm
	case file.PKM:
		f = formats.ETC2RGBUnorm
	default:
	}
	return sample.Solid(t, sample.Flat(f, 4, 4), sample.Byte(1, 2, 3, 255))
}

func TestEveryContainerIsFoundByItsEndingAndItsSignature(t *testing.T) {
	for _, c := range file.Containers() {
		made := solidFor(t, c, formats.R8G8B8A8Unorm)
		if got, err := file.ContainerFor("a" + c.Ending()); got != c {
			t.Errorf("%s names %v, %v", c.Ending(), got, err)
		}
		back := through(t, made, c)
		if got := back.Meta.Origin.Container(); !strings.HasPrefix(got, c.String()) {
			t.Errorf("%v is read as %s", c, got)
		}
		if back.Meta.Picture != c.IsPicture() || file.IsTexture(c.Ending()) == c.IsPicture() {
			t.Errorf("%v is not clearly a texture or a picture", c)
		}
		if source, ok := file.SourceContainer(back); ok == c.IsPicture() || ok && source != c {
			t.Errorf("%v has the source %v, %v", c, source, ok)
		}
	}
}

func TestAHeaderIsKeptWhileItIsTrue(t *testing.T) {
	for _, c := range file.Containers() {
		made := solidFor(t, c, formats.R8G8B8A8Unorm)
		back := through(t, made, c)
		if kept := file.KeepsHeader(back, file.Options{}); kept == c.IsPicture() {
			t.Errorf("%v as it was read gives %v", c, kept)
		}
		back.Meta.NormalMap = true
		if file.KeepsHeader(back, file.Options{}) {
			t.Errorf("%v keeps a header that lacks a new fact", c)
		}
	}
}

func TestAnOptionChangesTheFileOrIsCalledIneffective(t *testing.T) {
	for _, c := range file.Containers() {
		made := solidFor(t, c, formats.B8G8R8A8Unorm)
		for _, option := range []struct {
			set   file.Options
			taken bool
		}{
			{file.Options{Header: dds.HeaderDX10}, c.TakesHeader()},
			{file.Options{Compression: ktx.Zstandard}, c.TakesCompression()},
		} {
			var out bytes.Buffer
			notes, err := file.Write(t.Context(), &out, c, made, option.set)
			sample.Check(t, err)
			changed := !bytes.Equal(out.Bytes(), write(t, c, made, file.Options{}))
			noted := texture.NotesOf(notes, texture.Ineffective) != nil
			if changed != option.taken || noted == option.taken {
				t.Errorf("%v with %+v: changed is %v, and the notes are %v", c, option.set, changed, notes)
			}
		}
	}
}

func TestAContainerOutsideTheTableIsRefused(t *testing.T) {
	made := sample.Solid(t, sample.Flat(formats.R8G8B8A8Unorm, 1, 1), sample.Byte(1, 2, 3, 255))
	for _, c := range []file.Container{0, 200} {
		refused(t, c, made, file.Options{}, c.String())
		if c.Holds(formats.R8G8B8A8Unorm) || c.IsPicture() || c.TakesHeader() || c.Ending() != "" {
			t.Errorf("%v claims an ability", c)
		}
	}
}

func TestNotesThatCodeActsOnHaveATopic(t *testing.T) {
	d := sample.Flat(formats.BC3Unorm, 8, 8)
	d.Levels = 2
	made := sample.Noise(t, d, seeded(5))
	made.Meta.Swizzle = "agb1"
	for _, c := range []file.Container{file.DDS, file.KTX} {
		data := write(t, c, made, file.Options{})
		whole, cut := open(t, data).Meta, open(t, data[:len(data)-1]).Meta
		if !whole.HasNoteAbout(texture.TopicSwizzle) || whole.HasNoteAbout(texture.TopicCutShort) {
			t.Errorf("a whole %v has the notes %v", c, whole.Notes)
		}
		if !cut.HasNoteAbout(texture.TopicCutShort) {
			t.Errorf("a %v that is cut short has the notes %v", c, cut.Notes)
		}
	}
	legacy := through(t, sample.Noise(t, d, seeded(6)), file.DDS)
	srgb, err := legacy.Relabelled(formats.BC3SRGB, legacy.Meta)
	sample.Check(t, err)
	notes, err := file.Write(t.Context(), io.Discard, file.DDS, srgb, file.Options{})
	sample.Check(t, err)
	if len(notes) != 1 || notes[0].Topic != texture.TopicHeaderChanged {
		t.Errorf("a change of header has the notes %v", notes)
	}
}
