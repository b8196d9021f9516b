// Package exr reads and writes OpenEXR pictures. Values pass as stored. OpenEXR's colour is multiplied by alpha, so a
// picture that has both is marked premultiplied, and Write expects colour that is.
//
// A file has one or more parts, each with a list of attributes (header.go), a table of offsets, and blocks of scanlines
// or tiles, which are decoded in parallel (pixels.go). Each block is compressed on its own (compression.go, piz.go,
// b44.go, dwa.go). A part may have any channels under any names, which are grouped into pictures (channels.go).
package exr

import (
	"bytes"
	"image"
	"io"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/raster"
)

var pictures = raster.Album{Name: "EXR", Open: open}

// Match reports whether a file's first bytes are those of an OpenEXR file.
func Match(head []byte) bool { return bytes.HasPrefix(head, []byte(magic)) }

// Stat reads the header.
func Stat(r *io.SectionReader) (texture.Info, error) { return StatPart(r, "") }

// Read decodes the top level of the main picture, as half or full floats. It has the size of the display window.
func Read(r *io.SectionReader) (*texture.Texture, error) { return ReadPart(r, "") }

// StatPart describes what ReadPart would return.
func StatPart(r *io.SectionReader, part texture.PartChoice) (texture.Info, error) {
	return pictures.Stat(r, part)
}

// ReadPart is Read for any of the parts, layers and channels that Meta.Parts lists.
func ReadPart(r *io.SectionReader, part texture.PartChoice) (*texture.Texture, error) {
	return pictures.Read(r, part)
}

// contents is a file's pictures.
type contents struct {
	file       *io.SectionReader
	flat       []*header
	hasDeep    bool
	selections []selection
}

func open(r *io.SectionReader) (raster.Contents, error) {
	headers, err := readHeaders(r)
	if err != nil {
		return raster.Contents{}, err
	}
	c := &contents{file: r}
	for _, h := range headers {
		if h.deep {
			c.hasDeep = true
			continue
		}
		c.flat = append(c.flat, h)
		c.selections = append(c.selections, h.selections()...)
	}
	switch {
	case c.flat == nil && c.hasDeep:
		return raster.Contents{}, raster.Unsupported(
			"it is a deep image, with many samples in a pixel; flatten it, and save it as an ordinary EXR")
	case c.selections == nil:
		return raster.Contents{}, raster.Damaged("it has no channels")
	}
	parts := partsOf(c.selections, len(headers) > 1)
	return raster.Contents{
		Parts: parts,
		Parse: func(i int) (raster.Picture, error) { return c.picture(c.selections[i]) },
		Others: texture.NewNote(texture.Unread, "exr-channels",
			"The file has %d parts, layers or spare channels, of which only %.60q is read. "+
				"--part picks another, or all.",
			len(parts), parts[0].Name),
		Compose:   c.compose,
		DecodeAll: c.decodeAll,
	}, nil
}

// compose takes the channels that a choice lists from the first part that has them all.
func (c *contents) compose(choice texture.PartChoice) (p raster.Picture, found bool, err error) {
	for _, h := range c.flat {
		if s, ok := h.selectByNames(strings.Split(string(choice), ",")); ok {
			p, err = c.picture(s)
			return p, true, err
		}
	}
	return p, false, nil
}

// decodeAll inflates each part's blocks once, however many pictures it has.
func (c *contents) decodeAll(dst []formats.Image) error {
	outputs := map[*header][]*output{}
	for i, s := range c.selections {
		outputs[s.header] = append(outputs[s.header], &output{selection: s, image: dst[i]})
	}
	for _, h := range c.flat {
		if err := h.decode(c.file, outputs[h]); err != nil {
			return err
		}
	}
	return nil
}

func (c *contents) picture(s selection) (raster.Picture, error) {
	if err := s.check(); err != nil {
		return raster.Picture{}, err
	}
	frame := s.frame()
	p := raster.Picture{Width: frame.Dx(), Height: frame.Dy(), Format: s.sample().Format(!s.grey, s.hasAlpha())}
	p.Decode = func(dst formats.Image) error { return s.decode(c.file, []*output{{selection: s, image: dst}}) }
	p.MinFileSize = s.size(s.data) / methods[s.method].ratio
	p.NoAlpha = !s.hasAlpha()
	if s.hasAlpha() {
		p.Alpha = texture.AlphaPremultiplied
		p.AlphaIfColor = true
	}
	if c.hasDeep {
		p.NoteAs(texture.Unread, "exr-deep", "The file also has deep parts, which are not read.")
	}
	s.noteUnread(&p)
	return p, nil
}

func (s selection) noteUnread(p *raster.Picture) {
	if s.hasLevels {
		p.NoteAs(texture.Unread, "exr-levels", "The file has mip levels. Only the top one is read.")
	}
	if !s.data.In(s.frame()) {
		p.NoteAs(texture.Unread, "exr-window",
			"The pixels cover %v, and the frame is %v. Those outside the frame are left out.", s.data, s.frame())
	}
	if s.light && !s.grey && !s.primaries.areSRGB() {
		p.NoteAs(texture.Unread, "exr-primaries",
			"The file's primaries are not those of sRGB. The values are taken as stored.")
	}
	metadata := slices.Clone(s.unread)
	if s.data != image.Rect(0, 0, p.Width, p.Height) {
		metadata = append(metadata, "the place of its pixels in the frame")
	}
	if !slices.Contains([]string{"Y", "RGB", "RGBA"}, strings.Join(s.channelNames(), "")) {
		metadata = append(metadata, "the names of its channels")
	}
	if slices.ContainsFunc(s.shown(), func(i int) bool { return s.channels[i].Type == typeUint }) {
		metadata = append(metadata, "that its samples are whole numbers, which floats round past 16777216")
	}
	p.NoteMetadata("exr-metadata", metadata)
}
