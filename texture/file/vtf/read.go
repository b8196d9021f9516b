package vtf

import (
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// origin is the file that a texture was read from.
type origin struct {
	reader    *io.SectionReader
	header    *header
	layout    layout
	locate    func(texture.Subresource) stored.Span
	thumbnail stored.Span // empty if there is none that can be read
	resources []resource
	footer    stored.Span

	// What the texture was at first.
	desc   texture.Desc
	meta   texture.Meta
	source texture.Source
}

func (o *origin) Container() string {
	return fmt.Sprintf("VTF %v (%s)", o.header.version(), o.layout.format.name)
}

func originOf(t *texture.Texture) (*origin, bool) {
	o, ok := t.Meta.Origin.(*origin)
	return o, ok
}

// VersionOf returns the version that a texture was read with, or AutoVersion if it came from no VTF.
func VersionOf(t *texture.Texture) Version {
	if o, ok := originOf(t); ok {
		return o.header.version()
	}
	return AutoVersion
}

// Read parses the header. The texels stay in r until they are asked for.
func Read(r *io.SectionReader) (*texture.Texture, error) {
	t, err := read(r)
	if err != nil {
		return nil, fmt.Errorf("vtf: %w", err)
	}
	return t, nil
}

func read(r *io.SectionReader) (*texture.Texture, error) {
	h, err := readHeader(r)
	if err != nil {
		return nil, err
	}
	o := &origin{reader: r, header: h}
	c, err := h.readContents(r, &o.meta)
	if err != nil {
		return nil, err
	}
	o.layout, err = h.fit(c.roomForImages(r.Size()))
	if err != nil {
		return nil, err
	}
	o.place(c)
	if o.hasVTFLibOrder() {
		o.layout.format.format = vtfLibARGB
		o.meta.Notef("vtf-argb",
			"Its ARGB8888 has the bytes in VTFEdit's order, GBAR, going by the thumbnail. It is shown so.")
	}
	o.desc = o.layout.shape
	o.desc.Levels = min(o.layout.chain, o.desc.FullChain())
	o.desc.Format = labelled(o.layout.format.format, h.Flags, h.version())
	o.source = o.newSource()
	SetFlags(&o.meta, h.Flags)
	o.noteFlaws()
	o.noteExtras()

	t, err := texture.FromSource(o.desc, o.source)
	if err != nil {
		return nil, err
	}
	t.Meta = o.meta
	t.Meta.Origin = o
	return t, nil
}

// place finds each part of the file.
func (o *origin) place(c contents) {
	h := o.header
	images := stored.Span{Offset: c.imagesAt, Length: o.layout.size()}
	o.locate = o.layout.locator(images.Offset)
	o.resources = c.resources
	if format, ok := h.thumbnailFormat(); ok && c.thumbnailAt != 0 {
		span := stored.Span{Offset: c.thumbnailAt, Length: format.size(int(h.ThumbnailWidth), int(h.ThumbnailHeight))}
		if span.End() <= o.reader.Size() && !span.Overlaps(images) {
			o.thumbnail = span
		} else {
			o.meta.NoteAs(texture.Flaw, "vtf-thumbnail", "The thumbnail does not fit where the header puts it.")
		}
	}
	end := max(images.End(), o.thumbnail.End())
	for _, r := range o.resources {
		end = max(end, r.data.End())
	}
	o.footer = stored.Span{Offset: end, Length: o.reader.Size() - end}
}

func (o *origin) newSource() texture.Source {
	d := o.desc
	d.Format = o.layout.format.storedFormat()
	file := &stored.File{Reader: o.reader, Desc: d, Locate: func(s texture.Subresource) (stored.Place, bool) {
		return stored.Place{Offset: o.locate(s).Offset, Pitch: d.Layout(s.Level).Pitch}, true
	}}
	if o.layout.format.blueScreen {
		return &blueScreenSource{file, o.layout.format.screen()}
	}
	return file
}

func (o *origin) noteFlaws() {
	h, meta := o.header, &o.meta
	if int(h.Levels) != o.desc.Levels {
		meta.NoteAs(texture.Flaw, "vtf-level-count",
			"The header claims %d levels, but %v has 1 to %d.", h.Levels, o.desc.Extent(0), o.desc.FullChain())
	}
	if h.Frames == 0 {
		meta.NoteAs(texture.Flaw, "vtf-frame-count", "The header's frame count is 0, read as 1.")
	}
	if o.desc.Format == formats.P8 {
		meta.NoteAs(texture.Unread, "vtf-palette",
			"The file holds indices but no palette, so the colours are stand-ins.")
	}
	if o.footer.Length > 0 {
		note := texture.NewNote(texture.Quirk, "vtf-trailing", "%d bytes follow the images.", o.footer.Length)
		meta.AddNote(note.About(texture.TopicFooter))
	}
}

func (o *origin) noteExtras() {
	if o.layout.hasSphereMap() {
		o.meta.Notef("vtf-sphere-map",
			"The cube has a seventh face, a sphere map for old cards. It is not shown, and edits leave it as it is.")
	}
	if o.resources != nil {
		o.meta.Notef("vtf-resources", "It has these resources: %s.", resourceNames(o.resources))
	}
}
