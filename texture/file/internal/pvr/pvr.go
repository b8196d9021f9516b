// Package pvr reads PowerVR's texture files of versions 1 to 3, and writes version 3.
//
// Version 3 (version3.go) names a format by a number or by its channels (format.go), has metadata after the header
// (metadata.go), and stores each level of all surfaces together. The older ones (legacy.go) have a list of formats,
// and store each surface with all its levels. Cocos2d compresses a whole file of any version (wrapper.go).
package pvr

import (
	"encoding/binary"
	"fmt"
	"io"
	"math/bits"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/astc"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// origin is the file that a texture was read from. The readers fill it in step by step.
type origin struct {
	wrapper Wrapper
	wrapped *io.SectionReader // the file itself
	plain   *io.SectionReader // what is inside the wrapper, or the file itself
	// inflated returns all that is inside the wrapper. It is nil if that needed no more than opening the file.
	inflated func() ([]byte, error)

	version int
	desc    texture.Desc
	meta    texture.Meta
	file    *stored.File

	start    int64 // of the texels
	layout   layout
	swap     int      // as in stored.File
	spelling spelling // of the format in version 3
	normals  []byte   // the metadata that marks a normal map
	ccz      cczHeader
}

func (o *origin) Container() string { return fmt.Sprintf("%v (version %d)", o.wrapper, o.version) }

// IsFrom reports whether a texture was read from a PVR in this wrapper.
func (w Wrapper) IsFrom(t *texture.Texture) bool {
	o, ok := t.Meta.Origin.(*origin)
	return ok && o.wrapper == w
}

// matchPlain knows the versions before 3 by their first word, the size of the header.
func matchPlain(head []byte) bool {
	if len(head) < 4 {
		return false
	}
	switch binary.LittleEndian.Uint32(head) {
	case magic3, bits.ReverseBytes32(magic3), header1Size, header2Size:
		return true
	}
	return false
}

// Read parses the header of a file in this wrapper. The texels stay in r until they are asked for.
func (w Wrapper) Read(r *io.SectionReader) (*texture.Texture, error) {
	o := &origin{wrapper: w, wrapped: r, plain: r}
	if err := o.read(); err != nil {
		return nil, fmt.Errorf("pvr: %w", err)
	}
	t, err := texture.FromSource(o.desc, o.file)
	if err != nil {
		return nil, err
	}
	t.Meta = o.meta
	t.Meta.Origin = o
	return t, nil
}

func (o *origin) read() error {
	head, whole, err := o.unwrapHead()
	if err != nil {
		return err
	}
	if err := o.readHeader(head); err != nil {
		return err
	}
	o.plain = head
	if !whole {
		if err := o.unwrapLater(head); err != nil {
			return err
		}
	}
	if err := o.fit(); err != nil {
		return err
	}
	atHand := min(o.start+o.layout.size(o.desc), head.Size())
	astc.SettleProfile(&o.desc, &o.meta, io.NewSectionReader(head, o.start, atHand-o.start))
	o.noteSize()
	o.file = &stored.File{Reader: o.plain, Desc: o.desc, Locate: o.layout.locator(o.desc, o.start), Swap: o.swap}
	return nil
}

func (o *origin) readHeader(r *io.SectionReader) error {
	var first uint32
	if err := stored.ReadStruct(r, 0, binary.LittleEndian, &first); err != nil {
		return err
	}
	switch first {
	case magic3:
		return o.read3(r, binary.LittleEndian)
	case bits.ReverseBytes32(magic3):
		return o.read3(r, binary.BigEndian)
	case header1Size, header2Size:
		return o.readLegacy(r, first)
	}
	return fmt.Errorf("%w: it starts with %#08x", texture.ErrCorrupt, first)
}

// setLevels takes the header's count, of which the texture keeps as many as its size allows.
func (o *origin) setLevels(claimed int64) {
	const longest = 32
	d := &o.desc
	o.layout.chain = int(min(max(claimed, 1), longest))
	d.Levels = min(o.layout.chain, d.FullChain())
	switch {
	case claimed == 0:
		o.meta.NoteAs(texture.Flaw, "pvr-levels", "The header's level count is 0, read as 1.")
	case claimed > int64(d.Levels):
		o.meta.NoteAs(texture.Flaw, "pvr-levels",
			"The header claims %d levels, but %v has room for %d.", claimed, d.Extent(0), d.Levels)
	}
}

// fit keeps the levels that the file holds in full.
func (o *origin) fit() error {
	d := &o.desc
	length := o.plain.Size() - o.start
	if o.layout.size(*d) > length { // levels that the size has no room for may be only a claim
		o.layout.chain = d.Levels
	}
	if extra := length - o.layout.size(*d); extra > 0 {
		note := texture.NewNote(texture.Quirk, "pvr-trailing", "%d bytes follow the last level.", extra)
		o.meta.AddNote(note.About(texture.TopicFooter))
	}
	complete := d.Levels
	for complete > 0 && o.layout.end(*d, complete) > length {
		complete--
	}
	if complete == 0 {
		return fmt.Errorf("%w: %v of %v needs %d bytes after the header, but there are %d",
			texture.ErrCorrupt, d.Extent(0), d.Format, o.layout.size(*d), length)
	}
	if complete < d.Levels {
		stored.NoteCutShort(&o.meta, "pvr-cut-short", "it holds %d of its %d levels", complete, d.Levels)
	}
	d.Levels = complete
	return nil
}

func (o *origin) noteSize() {
	d := o.desc
	powersOfTwo := bits.OnesCount(uint(d.Width)) == 1 && bits.OnesCount(uint(d.Height)) == 1
	if isPVRTC1(d.Format) && !powersOfTwo {
		o.meta.NoteAs(texture.Unread, "pvr-size",
			"PVRTC1 is defined only for sizes that are powers of two, so %v may not show as meant.", d.Extent(0))
	}
}

func isPVRTC1(f formats.Format) bool {
	return f >= formats.PVRTC1Bits2Unorm && f <= formats.PVRTC1Bits4SRGB
}
