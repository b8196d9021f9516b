package blp

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Options steer Write.
type Options struct {
	Version  Version
	Progress texture.Progress
}

// VersionFor returns the version that Write gives a texture.
func VersionFor(t *texture.Texture, o Options) Version {
	return cmp.Or(o.Version, VersionOf(t), Version2)
}

// Holds reports whether a version can be written with a format as it is.
func (v Version) Holds(f formats.Format) bool {
	_, isDirect := directFormatOf(f)
	return f == formats.P8 || f == formats.P8A8 || isDirect && v != Version1
}

func directFormatOf(f formats.Format) (directFormat, bool) {
	at := slices.IndexFunc(directFormats, func(row directFormat) bool { return row.format == f })
	if at < 0 {
		return directFormat{}, false
	}
	return directFormats[at], true
}

// Write stores a texture. One that was read from a BLP and still has its description and palette gives that file
// again, with only the changed texels replaced. JPEG is never encoded: it is kept only while no texel has changed.
func Write(w io.Writer, t *texture.Texture, o Options) error {
	if from, ok := sameLayout(t, o); ok {
		return from.rewrite(w, t, o.Progress)
	}
	h, err := newHeader(t, o)
	if err != nil {
		return err
	}
	palette := &formats.Palette{}
	if h.encoding == encodingPalette {
		palette, err = filePalette(t)
		if err != nil {
			return err
		}
	}
	if err := h.write(w); err != nil {
		return err
	}
	if err := binary.Write(w, binary.LittleEndian, palette); err != nil {
		return err
	}
	end := h.places.span(t.Desc().Levels - 1).End()
	for level := range t.Desc().Levels {
		if err := h.writeLevel(w, t, level); err != nil {
			return err
		}
		o.Progress.Report(float64(h.places.span(level).End()) / float64(end))
	}
	return nil
}

func (h *header) writeLevel(w io.Writer, t *texture.Texture, level int) error {
	if h.encoding == encodingPalette {
		return writeIndexed(w, t, level, h.alphaBits)
	}
	return stored.Copy(w, t, texture.Subresource{Level: level}, 1)
}

// Unchanged reports whether Write would keep the header that the texture was read with.
func Unchanged(t *texture.Texture, o Options) bool {
	from, ok := sameLayout(t, o)
	return ok && t.Meta.SameFacts(from.meta)
}

// sameLayout returns the file that a texture came from, if every part of it can stay where it is.
func sameLayout(t *texture.Texture, o Options) (*origin, bool) {
	from, ok := originOf(t)
	if !ok || t.Meta.Rewrite || VersionFor(t, o) != from.header.version {
		return nil, false
	}
	if t.Desc() != from.desc || t.Meta.Palette != from.meta.Palette {
		return nil, false
	}
	if from.canPatch() {
		return from, true
	}
	changed, err := stored.Changed(t, from.source)
	return from, err == nil && changed == nil // writing it anew meets the error again
}

// canPatch reports whether each level has bytes of its own that an edit can replace.
func (o *origin) canPatch() bool {
	for level, span := range o.levels {
		if slices.ContainsFunc(o.levels[:level], span.Overlaps) {
			return false
		}
	}
	return o.header.encoding != encodingJPEG
}

func (o *origin) rewrite(w io.Writer, t *texture.Texture, progress texture.Progress) error {
	changed, err := stored.Changed(t, o.source)
	if err != nil {
		return err
	}
	var patches []stored.Patch
	for _, s := range changed {
		write := func(w io.Writer) error { return o.header.writeLevel(w, t, s.Level) }
		patches = append(patches, stored.Patch{Span: o.levels[s.Level], Write: write})
	}
	return stored.Splice(w, o.reader, patches, progress)
}

// CheckShape refuses what no BLP can hold, in any format.
func CheckShape(d texture.Desc) error {
	if d.Layers*d.Faces()*d.Depth > 1 {
		return fmt.Errorf("%w: BLP holds one flat picture with its levels, and no cube, volume or array; "+
			"use DDS, or extract a surface", texture.ErrUnsupported)
	}
	return nil
}

func newHeader(t *texture.Texture, o Options) (*header, error) {
	d, v := t.Desc(), VersionFor(t, o)
	if err := CheckShape(d); err != nil {
		return nil, err
	}
	switch {
	case !versions.Has(v):
		return nil, fmt.Errorf("blp: %w: version %v", texture.ErrUnsupported, v)
	case !v.Holds(d.Format):
		return nil, stored.NoFormat(v.magic(), d.Format, v.Holds)
	case t.Meta.Flip != 0 || !t.Meta.Swizzle.Spares(d.Format):
		return nil, fmt.Errorf("%w: BLP cannot hold an orientation or a swizzle", texture.ErrUnsupported)
	}
	h := &header{version: v, width: uint32(d.Width), height: uint32(d.Height), hasLevels: d.Levels > 1}
	if f, ok := directFormatOf(d.Format); ok {
		h.encoding, h.pixels, h.alphaBits = f.encoding, f.pixels, f.alphaBits
		return h, h.placeLevels(d)
	}
	depth, err := alphaDepthFor(t)
	if err != nil {
		return nil, err
	}
	h.encoding, h.pixels, h.alphaBits = encodingPalette, pixelUnspecified, depth
	return h, h.placeLevels(d)
}

// alphaDepthFor returns none for P8, and the old file's depth for P8A8, if that loses nothing. Otherwise it is 8.
func alphaDepthFor(t *texture.Texture) (alphaDepth, error) {
	var depth alphaDepth
	if t.Desc().Format == formats.P8A8 {
		depth = 8
		if from, ok := originOf(t); ok && from.desc.Format == formats.P8A8 {
			depth = from.header.alphaBits
		}
	}
	exact, err := depth.holds(t)
	if !exact {
		depth = 8
	}
	return depth, err
}

func (h *header) placeLevels(d texture.Desc) error {
	at := h.version.size() + paletteSize
	for level := range d.Levels {
		size := h.levelSize(d, level)
		h.places.Offsets[level], h.places.Lengths[level] = uint32(at), uint32(size)
		at += size
	}
	if at > math.MaxUint32 {
		return fmt.Errorf("%w: the BLP would take %d bytes, and the limit is 4 GiB", texture.ErrTooLarge, at)
	}
	return nil
}

// Check reports why Write would refuse a texture, or else what the artist should know about the file.
func Check(t *texture.Texture, o Options) ([]texture.Note, error) {
	var notes texture.Meta
	stored.NoteUnsaid(&notes, "BLP", t)
	if t.Meta.NormalMap {
		notes.NoteAs(texture.Change, "blp-normal-flag", "BLP has no normal-map flag, so that is left out.")
	}
	if from, ok := sameLayout(t, o); ok {
		err := from.noteRounding(t, &notes)
		return notes.Notes, err
	}
	h, err := newHeader(t, o)
	if err != nil {
		return nil, err
	}
	d := t.Desc()
	if from, ok := originOf(t); ok && from.header.encoding == encodingJPEG && h.version == Version1 {
		notes.NoteAs(texture.Change, "blp-jpeg", "Texelier writes no JPEG in a BLP, so the file now has a palette.")
	}
	if h.version == Version2 && !stored.IsPowerOfTwo(d) {
		notes.NoteAs(texture.Flaw, "blp-size",
			"World of Warcraft expects powers of two, and not %dx%d. --round pow2 resizes it.", d.Width, d.Height)
	}
	if d.Levels > 1 && d.Levels < d.FullChain() {
		notes.NoteAs(texture.Flaw, "blp-level-count",
			"The games expect one level or all %d, and not %d. --levels 0 makes them all.", d.FullChain(), d.Levels)
	}
	return notes.Notes, nil
}

// noteRounding tells of edits that the file's plane of alpha cannot hold.
func (o *origin) noteRounding(t *texture.Texture, notes *texture.Meta) error {
	if o.desc.Format != formats.P8A8 {
		return nil
	}
	exact, err := o.header.alphaBits.holds(t)
	if err == nil && !exact {
		notes.NoteAs(texture.Change, "blp-alpha", "The file has %d-bit alpha, to which the edits are rounded.",
			o.header.alphaBits)
	}
	return err
}
