package vtf

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// newFile is a file that is laid out anew. It keeps what still holds of the VTF that its texture came from.
type newFile struct {
	texture *texture.Texture
	options Options
	from    *origin // nil if it came from no VTF
	version Version
	layout  layout
}

func (f *newFile) write(ctx context.Context, w io.Writer) error {
	h, err := f.header(ctx)
	if err != nil {
		return err
	}
	thumbnail, err := h.makeThumbnail(ctx, f.texture)
	if err != nil {
		return err
	}
	entries, err := f.list(h, len(thumbnail))
	if err != nil {
		return err
	}
	if err := stored.WriteAll(w, h.bytes(), littleEndian(entries), thumbnail); err != nil {
		return err
	}
	for _, r := range f.resources() {
		if err := f.copy(w, r.data); err != nil {
			return err
		}
	}
	if err := f.writeImages(ctx, w); err != nil {
		return err
	}
	if f.from == nil || f.texture.Meta.Rewrite {
		return nil
	}
	return f.copy(w, f.from.footer)
}

// copy writes a part of the old file.
func (f *newFile) copy(w io.Writer, part stored.Span) error {
	_, err := io.CopyN(w, part.In(f.from.reader), part.Length)
	return err
}

func (f *newFile) resources() []resource {
	if f.from == nil || !f.version.hasResources() {
		return nil
	}
	const own = 2 // the thumbnail and the images
	return f.from.resources[:min(len(f.from.resources), maxResources-own)]
}

// header returns all but the size and the count of resources.
func (f *newFile) header(ctx context.Context) (*header, error) {
	d := f.texture.Desc()
	small := thumbnailSize(d)
	h := &header{
		Magic: [4]byte([]byte(magic)), Major: majorVersion, Minor: uint32(f.version - Version70),
		Width: uint16(d.Width), Height: uint16(d.Height), Depth: uint16(d.Depth),
		Frames: uint16(d.Layers), Levels: uint8(d.Levels), Format: f.layout.format.code,
		Flags: FlagsOf(f.texture, f.options), BumpScale: 1,
		ThumbnailFormat: codeDXT1, ThumbnailWidth: uint8(small.Width), ThumbnailHeight: uint8(small.Height),
	}
	if f.from != nil {
		h.BumpScale = f.from.header.BumpScale
		if first := f.from.header.FirstFrame; first < h.Frames {
			h.FirstFrame = first
		}
	}
	sameTop, err := f.hasSameTop()
	if err != nil {
		return nil, err
	}
	if sameTop { // an artist may have chosen it
		h.Reflectivity = f.from.header.Reflectivity
		return h, nil
	}
	now, err := summarise(ctx, f.texture)
	h.Reflectivity = now.reflectivity
	if now.holes && h.Flags&alphaFlags == 0 {
		h.Flags |= OneBitAlpha &^ f.options.Flags.Off
	}
	return h, err
}

// hasSameTop reports whether level 0 is that of the old file.
func (f *newFile) hasSameTop() (bool, error) {
	if f.from == nil {
		return false, nil
	}
	now, was := f.texture.Desc(), f.from.desc
	now.Levels, was.Levels = 1, 1
	now.Format = now.Format.WithSRGB(was.Format.SRGB())
	if now != was {
		return false, nil
	}
	for s := range now.Subresources() {
		if differs, err := stored.Differs(f.texture, f.from.source, s); differs || err != nil {
			return false, err
		}
	}
	return true, nil
}

// list returns the entries that follow a header, and completes that. The images come last, as the engine has them.
func (f *newFile) list(h *header, thumbnailBytes int) ([]entry, error) {
	h.Size = uint32(len(h.bytes()))
	if !f.version.hasResources() {
		return nil, nil
	}
	h.Resources = uint32(len(f.resources()) + 2)
	h.Size += entrySize * h.Resources
	entries := []entry{{tagThumbnail, h.Size}}
	at := int64(h.Size) + int64(thumbnailBytes)
	for _, r := range f.resources() {
		if r.data.Length > 0 {
			r.Value = uint32(at)
		}
		at += r.data.Length
		entries = append(entries, r.entry)
	}
	if at > math.MaxUint32 {
		return nil, errResourcesTooLarge
	}
	entries = append(entries, entry{tagImages, uint32(at)})
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.Tag&tagName, b.Tag&tagName) })
	return entries, nil
}

var errResourcesTooLarge = fmt.Errorf("vtf: %w: its resources take more than 4 GiB", texture.ErrTooLarge)

func (f *newFile) writeImages(ctx context.Context, w io.Writer) error {
	l := f.layout
	for level := l.chain - 1; level >= 0; level-- {
		for image := range l.shape.Layers * l.faces {
			s := texture.Subresource{Layer: image / l.faces, Face: texture.Face(image % l.faces), Level: level}
			if err := f.writeImage(ctx, w, s); err != nil {
				return err
			}
			done := l.sizeFrom(level+1) + int64(image+1)*l.imageSize(level)
			f.options.Progress.Report(float64(done) / float64(l.size()))
		}
	}
	return nil
}

func (f *newFile) writeImage(ctx context.Context, w io.Writer, s texture.Subresource) error {
	switch {
	case s.Face != sphereFace:
		return f.layout.format.writeImage(w, f.texture, s)
	case f.keepsSphereMap(s):
		return f.copy(w, f.from.locate(s))
	}
	return writeSphereMap(ctx, w, f.texture, s)
}

// keepsSphereMap reports whether the old file has a sphere map that fits the place of one in the new.
func (f *newFile) keepsSphereMap(s texture.Subresource) bool {
	if f.from == nil || !f.from.layout.hasSphereMap() {
		return false
	}
	was := f.from.desc
	sameImages := f.from.layout.format == f.layout.format && was.Width == f.texture.Desc().Width
	return sameImages && s.Level < was.Levels && s.Layer < was.Layers
}

// noteLosses tells of what the old file had, and this one lacks.
func (f *newFile) noteLosses(notes *texture.Meta) {
	if f.from == nil {
		return
	}
	if lost := f.from.resources[len(f.resources()):]; len(lost) > 0 {
		notes.NoteAs(texture.Change, "vtf-resources-lost",
			"VTF %v has no room for these resources, which are left out: %s.", f.version, resourceNames(lost))
	}
	if f.from.layout.hasSphereMap() && !f.layout.hasSphereMap() {
		notes.NoteAs(texture.Change, "vtf-sphere-map-lost",
			"The sphere map is left out, since only a cube of VTF 7.1 to 7.4 has one.")
	}
	if was := f.from.layout.format; was.blueScreen && was.format == f.layout.format.format {
		notes.NoteAs(texture.Change, "vtf-blue-screen",
			"The file has %s in place of %s, which loses nothing.", f.layout.format.name, was.name)
	}
}

// noteLimits tells of what games refuse.
func (f *newFile) noteLimits(notes *texture.Meta) {
	const largestFile = 32 << 20
	d := f.texture.Desc()
	block := d.Format.Block()
	switch {
	case d.Format.Class() == formats.Compressed && (d.Width%block.Width != 0 || d.Height%block.Height != 0):
		notes.NoteAs(texture.Flaw, "vtf-block-size",
			"Source refuses %s at %dx%d: width and height must be multiples of %d. --round pow2 resizes it.",
			f.layout.format.name, d.Width, d.Height, block.Width)
	case !stored.IsPowerOfTwo(d):
		notes.NoteAs(texture.Flaw, "vtf-size",
			"Source expects powers of two, and may show %dx%d wrongly. --round pow2 resizes it.", d.Width, d.Height)
	}
	if f.layout.size() > largestFile {
		notes.NoteAs(texture.Flaw, "vtf-file-size",
			"Most games of Source 2013 refuse a VTF of over 32 MiB, as this is.")
	}
}
