// Package assemble builds textures from pictures, and takes them apart again.
//
// A Plan describes the texture and lists its Sources: each is a file, and the Place that it feeds. Arrange works those
// out from the names of files, and a Builder makes the texture, leaving the filtering and encoding to package convert.
// An Overlay puts one picture onto part of a surface, for a Builder and for edits alike. A Layout is how one picture
// holds a cube, in either direction.
package assemble

import (
	"cmp"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// Index is a layer, a face or a slice. The zero value is Any.
type Index struct{ plusOne int }

// Any stands for each one.
var Any Index

// At returns an index from 0.
func At(i int) Index { return Index{i + 1} }

// ParseIndex reads a number from 0.
func ParseIndex(text string) (Index, error) {
	i, err := creation.ParseCount(text)
	return At(i), err
}

// ParseFace reads what texture.ParseFace does.
func ParseFace(text string) (Index, error) {
	f, err := texture.ParseFace(text)
	return At(int(f)), err
}

// Value returns the index, or -1 for Any.
func (i Index) Value() int { return i.plusOne - 1 }

func (i Index) covers(n int) bool { return i == Any || i.Value() == n }

// Place is the surfaces of one level that a picture feeds.
type Place struct {
	Layer, Face, Slice Index
	Level              int
}

// Covers reports whether a surface is among them.
func (p Place) Covers(s texture.Surface) bool {
	return p.Level == s.Level && p.Layer.covers(s.Layer) && p.Face.covers(int(s.Face)) && p.Slice.covers(s.Slice)
}

// First returns the first of the surfaces.
func (p Place) First() texture.Surface {
	s := texture.Subresource{Layer: max(p.Layer.Value(), 0), Face: texture.Face(max(p.Face.Value(), 0)), Level: p.Level}
	return texture.Surface{Subresource: s, Slice: max(p.Slice.Value(), 0)}
}

// PlaceOf returns the place of just one surface. It leaves as Any what the texture does not vary in.
func PlaceOf(d texture.Desc, s texture.Surface) Place {
	p := Place{Level: s.Level}
	if d.Layers > 1 {
		p.Layer = At(s.Layer)
	}
	if d.Kind == texture.KindCube {
		p.Face = At(int(s.Face))
	}
	if d.Kind == texture.KindVolume {
		p.Slice = At(s.Slice)
	}
	return p
}

// Source is a picture and where it goes. A texture with several surfaces gives each its counterpart.
type Source struct {
	File string
	Place
	Placement
	// Layout cuts the picture into faces, and Grid into slices or layers, in reading order.
	Layout Layout
	Grid   image.Point
	// Part picks among the layers or pages of the file.
	Part texture.PartChoice
}

// Stat describes the source's picture.
func (s Source) Stat() (texture.Info, error) { return file.StatPart(s.File, s.Part) }

// Open reads the source's picture whole, so that its file is free to change.
func (s Source) Open() (*texture.Texture, error) { return owned(file.OpenPart(s.File, s.Part)) }

func owned(t *texture.Texture, err error) (*texture.Texture, error) {
	if err != nil {
		return nil, err
	}
	return t, t.Own()
}

// origin is what tells one picture from another.
type origin struct {
	file string
	part texture.PartChoice
}

func (s Source) origin() origin { return origin{s.File, s.Part} }

// Guess returns the likely purpose of a texture in a format whose first source is s, opened as picture.
func (s Source) Guess(picture *texture.Texture, f formats.Format) (convert.Guess, error) {
	return s.guess(picture, convert.Options{Format: f})
}

// guess is Guess, with what the options name in its place.
func (s Source) guess(picture *texture.Texture, o convert.Options) (convert.Guess, error) {
	if s.Into != AllChannels {
		packed := convert.Guess{Purpose: mip.Data, Reason: "from the packed channels", Alpha: true}
		return packed.Given(o.Settings), nil
	}
	o.Name = s.File
	return o.Guess(picture)
}

// Size returns that of the parts that the source cuts a picture into.
func (s Source) Size(e texture.Extent) image.Point {
	parts := cmp.Or(s.Layout.Size(), s.Grid, image.Pt(1, 1))
	return image.Pt(max(e.Width/parts.X, 1), max(e.Height/parts.Y, 1))
}
