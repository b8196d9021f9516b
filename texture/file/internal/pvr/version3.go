package pvr

import (
	"encoding/binary"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

type header3 struct {
	Magic, Flags            uint32
	Spelling                spelling
	Height, Width, Depth    uint32
	Surfaces, Faces, Levels uint32
	MetadataBytes           uint32
}

const (
	magic3            = 0x03525650 // "PVR" and the version
	header3Size       = 52
	flagPremultiplied = 2
)

func (o *origin) read3(r *io.SectionReader, order binary.ByteOrder) error {
	var h header3
	if err := stored.ReadStruct(r, 0, order, &h); err != nil {
		return err
	}
	o.version = 3
	o.start = header3Size + int64(h.MetadataBytes)
	o.layout.byLevel = true
	if err := o.takeSpelling(h.Spelling); err != nil {
		return err
	}
	if order == binary.BigEndian {
		o.swap = wordSize(o.desc.Format)
	}
	if h.Flags&flagPremultiplied != 0 && !o.desc.Format.Premultiplied() {
		o.meta.Alpha = texture.AlphaPremultiplied
	}
	if h.Depth == 0 || h.Surfaces == 0 || h.Faces == 0 {
		o.meta.NoteAs(texture.Flaw, "pvr-counts", "The header's depth, surface count or face count is 0, read as 1.")
	}
	d := &o.desc
	d.Width, d.Height = int(h.Width), int(h.Height)
	d.Depth = max(int(h.Depth), 1)
	d.Layers = max(int(h.Surfaces), 1)
	if d.Depth > 1 {
		d.Kind = texture.KindVolume
	}
	o.setLevels(int64(h.Levels))
	if err := o.readMetadata(r, order); err != nil {
		return err
	}
	if err := o.takeFaces(max(int(h.Faces), 1)); err != nil {
		return err
	}
	return stored.Check(*d)
}

func (o *origin) takeSpelling(s spelling) (err error) {
	o.spelling = s
	o.desc.Format, o.meta.Swizzle, err = s.format()
	if err != nil {
		return err
	}
	if scale, scaled := scaledColours[s.Pixels]; scaled {
		o.meta.Alpha = texture.AlphaCustom
		o.meta.NoteAs(texture.Unread, "pvr-scaled",
			"The file is %s: alpha scales the colour to HDR. The channels are shown as they are stored.", scale)
	}
	if s.ColourSpace == spaceSRGB && !o.desc.Format.SRGB() {
		o.meta.Notef("pvr-srgb", "The header says sRGB, a label that GPUs do not have for %v.", o.desc.Format)
	}
	return nil
}

// takeFaces weighs the header's count against the order that the metadata may have given.
func (o *origin) takeFaces(count int) error {
	listed := o.layout.faces
	switch {
	case count > texture.CubeFaces:
		return fmt.Errorf("%w: %d faces, but a cube has 6", texture.ErrCorrupt, count)
	case count == 1 && len(listed) != 1:
		o.layout.faces = facesOf(o.desc, o.meta.Missing)
		return nil
	}
	o.desc.Kind = texture.KindCube
	if len(listed) < count {
		listed = facesOf(o.desc, o.meta.Missing)
	}
	o.layout.faces = listed[:count]
	if count == texture.CubeFaces {
		return nil
	}
	o.meta.Missing = [texture.CubeFaces]bool{true, true, true, true, true, true}
	for _, face := range o.layout.faces {
		o.meta.Missing[face] = false
	}
	o.meta.NoteAs(texture.Unread, "pvr-partial-cube", "The cube has only %d of its faces.", count)
	return nil
}

// wordSize returns the bytes of each number in a texel, which is what changes with the byte order.
func wordSize(f formats.Format) int {
	fields := f.Fields()
	switch {
	case f.Class() == formats.Compressed || f.Block().Width > 1:
		return 1
	case fields != nil && isArray(channelsOf(f)):
		return fields[0].Bits / 8
	}
	return f.Block().Bytes
}
