package file

import (
	"cmp"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/internal/stored"
	"github.com/texelier/texelier/texture/mip"
)

// textureFitting fits a texture to a texture container without losing anything, or refuses. It tries the cheapest way
// first: the same bytes under another name, then the same channels in another order, then a wider format.
type textureFitting struct {
	fitting
	writer *textureWriter
}

func (f textureFitting) prepare(ctx context.Context, t *texture.Texture) (write func(io.Writer) error, err error) {
	f.addNotes(t.Meta.Reported())
	if !f.writer.unchanged(t, f.options) {
		t, err = f.fit(ctx, t)
		if err != nil {
			return nil, err
		}
	}
	if f.writer.check != nil {
		warnings, err := f.writer.check(t, f.options)
		if err != nil {
			return nil, err
		}
		f.addNotes(warnings)
	}
	if f.writer.writeUntil != nil {
		return func(w io.Writer) error { return f.writer.writeUntil(ctx, w, t, f.options) }, nil
	}
	return func(w io.Writer) error { return f.writer.write(w, t, f.options) }, nil
}

// formatFilter reports whether a container has a format.
type formatFilter func(formats.Format) bool

// formatsFor returns the formats in which the container can store a texture.
func (f textureFitting) formatsFor(t *texture.Texture) formatFilter {
	if f.writer.holdsFor == nil {
		return f.writer.holds
	}
	return func(format formats.Format) bool { return f.writer.holdsFor(t, f.options, format) }
}

func (f textureFitting) holdsLookOf(t *texture.Texture) bool {
	if f.writer.holdsLookOf == nil {
		return f.writer.holdsLook
	}
	return f.writer.holdsLookOf(t, f.options)
}

// name is what messages call the file that is asked for.
func (f textureFitting) name() string {
	if f.writer.variant == nil {
		return f.container.String()
	}
	return cmp.Or(f.writer.variant(f.options), f.container.String())
}

func (f textureFitting) fit(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	if f.writer.adapt != nil {
		adapted, err := f.writer.adapt(ctx, t, f.options)
		if err != nil {
			return nil, err
		}
		t = adapted
		f.addNotes(t.Meta.Reported())
	}
	was := t.Desc().Format
	holds := f.formatsFor(t)
	t, err := f.relabel(t, holds)
	if err != nil {
		return nil, err
	}
	o := convert.Options{Format: t.Desc().Format, Upright: !f.holdsLookOf(t), Premultiply: t.Premultiplied()}
	o.Purpose = mip.Data
	bakesSwizzle := o.Upright && !t.Meta.Swizzle.Spares(o.Format)
	if bakesSwizzle && o.Format.Class() == formats.Plain || !holds(o.Format) {
		o.Format = losslessSubstitute(o.Format, bakesSwizzle, holds)
		if o.Format == formats.Unknown {
			return nil, stored.NoFormat(f.name(), was, holds)
		}
	}
	made, err := convert.Convert(ctx, t, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name(), err)
	}
	if o.Format != was {
		f.report.NoteAs(texture.Change, "save-format",
			"%s cannot hold this %v texture as it is, so the file has %v, which loses nothing.",
			f.name(), was, o.Format)
	}
	hadLook := t.Meta.Flip != 0 || !t.Meta.Swizzle.Spares(was)
	if o.Upright && hadLook && !made.Texture.Meta.SameFacts(t.Meta) {
		f.report.NoteAs(texture.Change, "save-upright",
			"%s cannot hold the orientation or swizzle, so the texels are stored as they are shown.", f.name())
	}
	return made.Texture, nil
}

// greyTwins pairs luminance with the channels and the swizzle that say the same.
var greyTwins = []struct {
	luminance, channels formats.Format
	swizzle             texture.Swizzle
}{
	{formats.L8, formats.R8Unorm, "rrr1"},
	{formats.L16, formats.R16Unorm, "rrr1"},
	{formats.L8A8, formats.R8G8Unorm, "rrrg"},
	{formats.L16A16, formats.R16G16Unorm, "rrrg"},
}

// relabel returns the same bytes under a name that the container has, if they need one and there is one.
func (f textureFitting) relabel(t *texture.Texture, holds formatFilter) (*texture.Texture, error) {
	was := t.Desc().Format
	meta := t.Meta
	format := f.greyTwin(was, &meta, holds)
	if !holds(format) {
		format = sameBytes(format, &meta, holds)
	}
	if format == was {
		return t, nil
	}
	if was.WithSRGB(false) == formats.BC1RGBUnorm {
		black, err := usesBC1Black(t)
		if err != nil {
			return nil, err
		}
		if black { // which would turn clear under the new name
			meta.Alpha = texture.AlphaOpaque
		}
	}
	return t.Relabelled(format, meta)
}

// greyTwin returns a format as the container says grey, by luminance or by a swizzle, and sets the swizzle to match.
func (f textureFitting) greyTwin(format formats.Format, meta *texture.Meta, holds formatFilter) formats.Format {
	for _, twin := range greyTwins {
		switch {
		case format == twin.channels && meta.Swizzle == twin.swizzle && !f.writer.holdsLook && holds(twin.luminance):
			meta.Swizzle = ""
			return twin.luminance
		case format == twin.luminance && meta.Swizzle.Identity() && f.writer.holdsLook && !holds(format):
			meta.Swizzle = twin.swizzle
			return twin.channels
		}
	}
	return format
}

// sameBytes returns a format of the container that has the blocks of f, or else f. What only the old name said goes
// into meta.
func sameBytes(f formats.Format, meta *texture.Meta, holds formatFilter) formats.Format {
	other := f.Blocks()
	if other == formats.BC1RGBUnorm {
		other = formats.BC1Unorm
	}
	other = other.WithSRGB(f.SRGB())
	if !holds(other) || other.SRGB() != f.SRGB() {
		return f
	}
	if f.Premultiplied() {
		meta.Alpha = texture.AlphaPremultiplied
	}
	return other
}

// usesBC1Black reports whether any block has the index that is opaque black in BC1 without alpha, and clear with it.
func usesBC1Black(t *texture.Texture) (found bool, err error) {
	const blockSize, lowBits = 8, 0x55555555
	for s := range t.Desc().Subresources() {
		err := stored.EachRow(t, s, func(row []byte) error {
			for block := range slices.Chunk(row, blockSize) {
				threeColours := binary.LittleEndian.Uint16(block) <= binary.LittleEndian.Uint16(block[2:])
				indices := binary.LittleEndian.Uint32(block[4:])
				anyIndex3 := indices&(indices>>1)&lowBits != 0
				found = found || threeColours && anyIndex3
			}
			return nil
		})
		if found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// losslessSubstitute returns a format of the container that loses nothing of f, or Unknown.
func losslessSubstitute(f formats.Format, bakesSwizzle bool, holds formatFilter) formats.Format {
	if !bakesSwizzle { // which may fill channels that f lacks
		for _, other := range formats.All() {
			// GPUs have no texels of three bytes.
			if isReordering(f, other) && !other.Typeless() && other.Block().Bytes%3 != 0 && holds(other) {
				return other
			}
		}
	}
	widens := (f.Class() == formats.Plain || f.Class() == formats.Indexed) && f.CanDecode()
	switch {
	case widens && holds(f.Wide()):
		return f.Wide()
	case widens && f.Wide() == formats.R8G8B8A8Unorm && holds(formats.B8G8R8A8Unorm):
		return formats.B8G8R8A8Unorm
	}
	return formats.Unknown
}

// isReordering reports whether two formats have the same channels, in any order.
func isReordering(f, other formats.Format) bool {
	if !other.Repacks(f) || !f.Repacks(other) {
		return false
	}
	if other.Block() != f.Block() || other.Class() != f.Class() || other.SRGB() != f.SRGB() {
		return false
	}
	lacks := func(field formats.Field) bool { return !other.Has(field.Channel) }
	return len(other.Fields()) == len(f.Fields()) && !slices.ContainsFunc(f.Fields(), lacks)
}
