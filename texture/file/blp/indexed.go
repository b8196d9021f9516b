package blp

import (
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

const (
	paletteSize = 4 * int64(len(formats.Palette{}))
	opaque      = 0xff
	pairBytes   = 2 // of a texel of P8A8: its index, then its alpha
)

// alphaDepth is the bits of a texel in the plane of alpha. The first texel of a byte is in its lowest bits.
type alphaDepth uint8

func (a alphaDepth) size(texels int64) int64 { return stored.Pad(texels*int64(a), 8) / 8 }

func (a alphaDepth) maxCode() int { return 1<<a - 1 }

func (a alphaDepth) widen(code int) uint8 { return uint8(code * opaque / a.maxCode()) }

func (a alphaDepth) narrow(alpha uint8) int { return (int(alpha)*a.maxCode() + opaque/2) / opaque }

// swapRedAndBlue turns a file's palette into ours, and back.
func swapRedAndBlue(p *formats.Palette) {
	for i := range p {
		p[i][formats.Red], p[i][formats.Blue] = p[i][formats.Blue], p[i][formats.Red]
	}
}

func (o *origin) openIndexed() error {
	h := o.header
	palette := &formats.Palette{}
	if err := stored.ReadStruct(o.reader, h.version.size(), binary.LittleEndian, palette); err != nil {
		return err
	}
	swapRedAndBlue(palette)
	if !slices.Contains([]alphaDepth{0, 1, 4, 8}, h.alphaBits) {
		o.meta.NoteAs(texture.Quirk, "blp-alpha-bits", "The header gives alpha %d bits, read as 0.", h.alphaBits)
		h.alphaBits = 0
	}
	o.repairOffset()
	if !o.repairAlpha(palette) {
		for i := range palette {
			palette[i][formats.Alpha] = opaque // the games ignore that byte
		}
	}
	o.meta.Palette = palette
	o.about, o.desc.Format = "palette", formats.P8
	if h.alphaBits > 0 {
		o.about, o.desc.Format = fmt.Sprintf("palette, %d-bit alpha", h.alphaBits), formats.P8A8
	}
	o.source = indexedSource{o}
	return o.findLevels(o.sizedLevel)
}

// repairOffset mends the BLP1 files of Pillow, which gives them the offset of a BLP2.
func (o *origin) repairOffset() {
	h := o.header
	top, start := h.places.span(0), h.version.size()+paletteSize
	if h.version == Version1 && top.Offset == Version2.size()+paletteSize && start+top.Length == o.reader.Size() {
		h.places.Offsets[0] = uint32(start)
		o.meta.NoteAs(texture.Flaw, "blp-offset", "The header puts the texels at %d, inside the palette.", top.Offset)
	}
}

// repairAlpha mends a header that claims a plane of alpha which is not there, as Pillow writes it.
// It reports whether the palette has the alpha instead.
func (o *origin) repairAlpha(palette *formats.Palette) bool {
	h := o.header
	if h.alphaBits == 0 || h.places.span(0).Length != texelsOf(o.desc, 0) {
		return false
	}
	h.alphaBits = 0
	o.meta.NoteAs(texture.Flaw, "blp-no-alpha",
		"The header claims alpha, but the texels have none beside the palette's.")
	return slices.ContainsFunc(palette[:], func(entry formats.RGBA8) bool { return entry[formats.Alpha] != 0 })
}

// indexedSource weaves the indices of a level and its alpha together.
type indexedSource struct{ *origin }

func (src indexedSource) ReadAt(s texture.Subresource, dst []byte, offset int64) error {
	start, depth := src.levels[s.Level].Offset, src.header.alphaBits
	if depth == 0 {
		return stored.ReadFull(src.reader, dst, start+offset)
	}
	first, end := offset/pairBytes, stored.Pad(offset+int64(len(dst)), pairBytes)/pairBytes
	indices := make([]byte, end-first)
	if err := stored.ReadFull(src.reader, indices, start+first); err != nil {
		return err
	}
	firstByte := first * int64(depth) / 8
	plane := make([]byte, depth.size(end)-firstByte)
	if err := stored.ReadFull(src.reader, plane, start+texelsOf(src.desc, s.Level)+firstByte); err != nil {
		return err
	}
	for i := range dst {
		at := offset + int64(i)
		texel := at / pairBytes
		if at%pairBytes == 0 {
			dst[i] = indices[texel-first]
			continue
		}
		bit := texel * int64(depth)
		dst[i] = depth.widen(int(plane[bit/8-firstByte]>>(bit%8)) & depth.maxCode())
	}
	return nil
}

// paletteOf returns the colours of a texture in P8 or P8A8.
func paletteOf(t *texture.Texture) *formats.Palette {
	if t.Meta.Palette != nil {
		return t.Meta.Palette
	}
	return formats.DefaultPalette(t.Desc().Format)
}

// eachIndexedRow hands over the rows of a level of P8 or P8A8, as indices and as alpha.
func eachIndexedRow(t *texture.Texture, level int, use func(indices, alphas []byte) error) error {
	palette, step := paletteOf(t), t.Desc().Format.Block().Bytes
	width := t.Desc().Extent(level).Width
	indices, alphas := make([]byte, width), make([]byte, width)
	return stored.EachRow(t, texture.Subresource{Level: level}, func(row []byte) error {
		for x := range width {
			indices[x] = row[x*step]
			alphas[x] = palette[indices[x]][formats.Alpha]
			if step == pairBytes {
				alphas[x] = row[x*step+1]
			}
		}
		return use(indices, alphas)
	})
}

// writeIndexed writes the indices of a level, then its alpha.
func writeIndexed(w io.Writer, t *texture.Texture, level int, depth alphaDepth) error {
	err := eachIndexedRow(t, level, func(indices, _ []byte) error { return stored.WriteAll(w, indices) })
	if err != nil || depth == 0 {
		return err
	}
	var packed []byte
	var partial byte // rows need not end with a byte
	var used alphaDepth
	err = eachIndexedRow(t, level, func(_, alphas []byte) error {
		packed = packed[:0]
		for _, alpha := range alphas {
			partial |= byte(depth.narrow(alpha)) << used
			used += depth
			if used == 8 {
				packed = append(packed, partial)
				partial, used = 0, 0
			}
		}
		return stored.WriteAll(w, packed)
	})
	if err != nil || used == 0 {
		return err
	}
	return stored.WriteAll(w, []byte{partial})
}

// holds reports whether every alpha of a texture in P8 or P8A8 has a code.
func (a alphaDepth) holds(t *texture.Texture) (bool, error) {
	lacksCode := func(alpha uint8) bool {
		if a == 0 {
			return alpha != opaque
		}
		return a.widen(a.narrow(alpha)) != alpha
	}
	all := true
	for level := 0; a < 8 && all && level < t.Desc().Levels; level++ {
		err := eachIndexedRow(t, level, func(_, alphas []byte) error {
			all = all && !slices.ContainsFunc(alphas, lacksCode)
			return nil
		})
		if err != nil {
			return false, err
		}
	}
	return all, nil
}

// filePalette returns the palette to write. The games ignore its alpha, but Pillow reads no other, so each entry gets
// the mean of its texels.
func filePalette(t *texture.Texture) (*formats.Palette, error) {
	palette := *paletteOf(t)
	var sums, counts [len(palette)]int64
	err := eachIndexedRow(t, 0, func(indices, alphas []byte) error {
		for x, index := range indices {
			sums[index] += int64(alphas[x])
			counts[index]++
		}
		return nil
	})
	for i, count := range counts {
		if count > 0 {
			palette[i][formats.Alpha] = uint8(sums[i] / count)
		}
	}
	swapRedAndBlue(&palette)
	return &palette, err
}
