package blp

import (
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// origin is the file that a texture was read from.
type origin struct {
	reader *io.SectionReader
	header *header // as it was repaired
	about  string  // how its levels are stored
	levels []stored.Span

	// What the texture was at first.
	desc   texture.Desc
	meta   texture.Meta
	source texture.Source
}

func (o *origin) Container() string { return fmt.Sprintf("%s (%s)", o.header.version.magic(), o.about) }

func originOf(t *texture.Texture) (*origin, bool) {
	o, ok := t.Meta.Origin.(*origin)
	return o, ok
}

// VersionOf returns the version that a texture was read with, or AutoVersion if it came from no BLP.
func VersionOf(t *texture.Texture) Version {
	if o, ok := originOf(t); ok {
		return o.header.version
	}
	return AutoVersion
}

// Read parses the header. The texels stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	t, err := read(r)
	if err != nil {
		return nil, fmt.Errorf("blp: %w", err)
	}
	return t, nil
}

func read(r *io.SectionReader) (*texture.Texture, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	o := &origin{reader: r, header: h}
	o.desc = texture.Desc{
		Width: int(h.width), Height: int(h.height), Depth: 1, Layers: 1, Levels: 1, Format: formats.B8G8R8A8Unorm,
	}
	if err := stored.Check(o.desc); err != nil {
		return nil, err
	}
	switch h.encoding {
	case encodingJPEG:
		err = o.openJPEG()
	case encodingPalette:
		err = o.openIndexed()
	default:
		err = o.openDirect()
	}
	if err != nil {
		return nil, err
	}
	t, err := texture.FromSource(o.desc, o.source)
	if err != nil {
		return nil, err
	}
	t.Meta = o.meta
	t.Meta.Origin = o
	return t, nil
}

func (o *origin) openDirect() error {
	f, err := o.header.directFormat()
	if err != nil {
		return err
	}
	o.about, o.desc.Format = f.name, f.format
	if err := o.findLevels(o.sizedLevel); err != nil {
		return err
	}
	o.source = &stored.File{Reader: o.reader, Desc: o.desc, Locate: func(s texture.Subresource) (stored.Place, bool) {
		return stored.Place{Offset: o.levels[s.Level].Offset, Pitch: o.desc.Layout(s.Level).Pitch}, true
	}}
	return nil
}

// findLevels keeps the levels up to the first that is not sound. Tools leave rubbish in the places past the last.
func (o *origin) findLevels(find func(level int) (stored.Span, error)) error {
	top, err := find(0)
	if err != nil {
		return fmt.Errorf("level 0: %w", err)
	}
	o.levels = []stored.Span{top}
	for level := 1; o.header.hasLevels && level < o.desc.FullChain(); level++ {
		claimed := o.header.places.span(level)
		if claimed.Offset == 0 || claimed.Length == 0 {
			break
		}
		span, err := find(level)
		if err != nil {
			o.noteBadLevel(level, claimed)
			break
		}
		o.levels = append(o.levels, span)
	}
	o.desc.Levels = len(o.levels)
	return nil
}

func (o *origin) noteBadLevel(level int, claimed stored.Span) {
	if claimed.End() > o.reader.Size() {
		stored.NoteCutShort(&o.meta, "blp-cut-short", "only %d levels are complete", level)
		return
	}
	o.meta.NoteAs(texture.Flaw, "blp-level",
		"Level %d is not a whole picture of %v, so it and the smaller ones are left out.", level, o.desc.Extent(level))
}

// sizedLevel finds a level whose size follows from the format. The header may give it more.
func (o *origin) sizedLevel(level int) (stored.Span, error) {
	span := o.header.places.span(level)
	needed := o.header.levelSize(o.desc, level)
	if span.Length < needed {
		return span, fmt.Errorf("%w: %v needs %d bytes, but the header gives it %d",
			texture.ErrCorrupt, o.desc.Extent(level), needed, span.Length)
	}
	span.Length = needed
	return span, o.checkInside(span)
}

func (o *origin) checkInside(span stored.Span) error {
	if span.Offset < o.header.version.size() || span.End() > o.reader.Size() {
		return fmt.Errorf("%w: its %d bytes at %d are not between the header and the end of the file at %d",
			texture.ErrCorrupt, span.Length, span.Offset, o.reader.Size())
	}
	return nil
}
