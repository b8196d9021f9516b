package file

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/internal/stored"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/mip"
)

// fitting brings a texture into a form that a container can express.
type fitting struct {
	Container
	Options
	notes *texture.Meta
}

// prepare finds every reason to refuse before anything is written.
func (f fitting) prepare(ctx context.Context, t *texture.Texture) (write func(io.Writer) error, err error) {
	ddsOptions := dds.Options{Header: f.Header, Progress: f.Progress}
	ktxOptions := ktx.Options{Version: f.version(), Compression: f.Compression, Progress: f.Progress}
	if !f.valid() {
		return nil, fmt.Errorf("%w: %v", texture.ErrUnsupported, f.Container)
	}
	f.noteIneffective()
	f.noteLostMarks(t)
	if f.IsPicture() {
		return f.preparePicture(ctx, t)
	}
	f.report(t.Meta.Reported())
	switch {
	case f.Container != DDS:
		if !ktx.Unchanged(t, ktxOptions) {
			t, err = f.fit(ctx, t)
		}
		return func(w io.Writer) error { return ktx.Write(w, t, ktxOptions) }, err
	case !dds.Unchanged(t, ddsOptions):
		t, err = f.fit(ctx, t)
		if err != nil {
			return nil, err
		}
	}
	warnings, err := dds.Check(t, ddsOptions)
	f.report(warnings)
	return func(w io.Writer) error { return dds.Write(w, t, ddsOptions) }, err
}

func (f fitting) report(notes []texture.Note) {
	f.notes.Notes = texture.JoinNotes(f.notes.Notes, notes)
}

func (f fitting) noteIneffective() {
	if f.Header != dds.HeaderAuto && f.Container != DDS {
		f.notes.NoteAs(texture.Ineffective, "unused-header", "--header has no effect: it is for DDS, and this is %v.", f.Container)
	}
	if f.Compression == ktx.Zstandard && f.Container != KTX2 {
		f.notes.NoteAs(texture.Ineffective, "unused-zstd", "--zstd has no effect: it is for KTX2, and this is %v.", f.Container)
	}
}

// noteLostMarks names what the old header says that the container has no room for.
func (f fitting) noteLostMarks(t *texture.Texture) {
	var lost []string
	if f.Container != DDS {
		lost = dds.Marks(t)
	}
	if f.IsPicture() && t.Meta.NormalMap {
		lost = append(lost, "the header's normal-map flag")
	}
	if lost != nil {
		f.notes.NoteAs(texture.Change, "save-marks", "%v has no room for these, which are left out: %s.", f.Container, strings.Join(lost, ", "))
	}
	if keys := t.Meta.OwnKeys(); keys != nil && !f.HoldsLook() {
		f.notes.NoteAs(texture.Change, "save-metadata", "%v has no room for metadata, so %.40q is left out.", f.Container, keys)
	}
}

func (f fitting) holds(t *texture.Texture) func(formats.Format) bool {
	if f.Container != DDS {
		return f.Holds
	}
	d := t.Desc()
	header := f.Header
	if header == dds.HeaderAuto && (d.Layers > 1 || d.Kind == texture.Kind1D) {
		header = dds.HeaderDX10
	}
	return func(format formats.Format) bool {
		_, masks := format.Masks()
		ownMasks := masks && !format.SRGB() && (f.Header == dds.HeaderLegacy || header == dds.HeaderAuto && dds.HeaderOf(t) == dds.HeaderLegacy)
		lostPalette := header == dds.HeaderDX10 && format.Class() == formats.Indexed && t.Meta.Palette != nil
		return ownMasks || header.Holds(format) && !lostPalette
	}
}

func (f fitting) fit(ctx context.Context, t *texture.Texture) (*texture.Texture, error) {
	holds, was := f.holds(t), t.Desc().Format
	t, err := f.relabel(t, holds)
	if err != nil {
		return nil, err
	}
	o := convert.Options{Format: t.Desc().Format, Upright: f.needsUpright(t), Premultiply: t.Premultiplied()}
	o.Purpose = mip.Data
	if swizzled := o.Upright && !t.Meta.Swizzle.Spares(o.Format); swizzled && o.Format.Class() == formats.Plain || !holds(o.Format) {
		if o.Format = roomier(o.Format, swizzled, holds); o.Format == formats.Unknown {
			return nil, stored.NoFormat(f.name(), was, holds)
		}
	}
	made, err := convert.Convert(ctx, t, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.name(), err)
	}
	if o.Format != was {
		f.notes.NoteAs(texture.Change, "save-format", "%s cannot hold this %v texture as it is, so the file has %v, which loses nothing.", f.name(), was, o.Format)
	}
	if !made.Texture.Meta.SameFacts(t.Meta) && o.Upright && (t.Meta.Flip != 0 || !t.Meta.Swizzle.Spares(was)) {
		f.notes.NoteAs(texture.Change, "save-upright", "%s cannot hold the orientation or swizzle, so the texels are stored as they are shown.", f.name())
	}
	return made.Texture, nil
}

// needsUpright knows that KTX2 allows a cube only one orientation.
func (f fitting) needsUpright(t *texture.Texture) bool {
	if f.Container == DDS && !t.Meta.Swizzle.Identity() {
		return !f.Header.HoldsLook(t)
	}
	return !f.HoldsLook() || f.Container == KTX2 && t.Desc().Kind == texture.KindCube && t.Meta.Flip != 0
}

func (f fitting) name() string {
	if f.Container == DDS && f.Header != dds.HeaderAuto {
		return fmt.Sprintf("DDS with the %v header", f.Header)
	}
	return f.String()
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
func (f fitting) relabel(t *texture.Texture, holds func(formats.Format) bool) (*texture.Texture, error) {
	d, meta := t.Desc(), t.Meta
	for _, twin := range greyTwins {
		switch {
		case d.Format == twin.channels && meta.Swizzle == twin.swizzle && !f.HoldsLook() && holds(twin.luminance):
			d.Format, meta.Swizzle = twin.luminance, ""
		case d.Format == twin.luminance && meta.Swizzle.Identity() && f.HoldsLook() && !holds(d.Format):
			d.Format, meta.Swizzle = twin.channels, twin.swizzle
		}
	}
	if !holds(d.Format) {
		d.Format = sameBytes(d.Format, &meta, holds)
	}
	if d == t.Desc() {
		return t, nil
	}
	if t.Desc().Format.WithSRGB(false) == formats.BC1RGBUnorm {
		if black, err := usesBlack(t); err != nil {
			return nil, err
		} else if black {
			meta.Alpha = texture.AlphaOpaque
		}
	}
	return t.Relabelled(d.Format, meta)
}

func sameBytes(f formats.Format, meta *texture.Meta, holds func(formats.Format) bool) formats.Format {
	other := f.Blocks()
	if other == formats.BC1RGBUnorm {
		other = formats.BC1Unorm
	}
	if other = other.WithSRGB(f.SRGB()); !holds(other) || other.SRGB() != f.SRGB() {
		return f
	}
	if f.Premultiplied() {
		meta.Alpha = texture.AlphaPremultiplied
	}
	return other
}

// usesBlack reports whether any BC1 block has the index that is opaque black in one reading and clear in the other.
func usesBlack(t *texture.Texture) (found bool, err error) {
	for s := range t.Desc().Subresources() {
		err := stored.EachRow(t, s, func(row []byte) error {
			for b := range slices.Chunk(row, 8) {
				both := b[4]&(b[4]>>1) | b[5]&(b[5]>>1) | b[6]&(b[6]>>1) | b[7]&(b[7]>>1)
				found = found || both&0x55 != 0 && int(b[0])|int(b[1])<<8 <= int(b[2])|int(b[3])<<8
			}
			return nil
		})
		if found || err != nil {
			return found, err
		}
	}
	return false, nil
}

// roomier returns a format of the container that loses nothing of f, or Unknown.
func roomier(f formats.Format, swizzled bool, holds func(formats.Format) bool) formats.Format {
	for _, other := range formats.All() { // the same channels in another order; GPUs have no texels of three bytes
		if !swizzled && reorders(f, other) && !other.Typeless() && other.Block().Bytes%3 != 0 && holds(other) {
			return other
		}
	}
	if wide := f.Wide(); (f.Class() == formats.Plain || f.Class() == formats.Indexed) && f.CanDecode() && holds(wide) {
		return wide
	}
	return formats.Unknown
}

func reorders(f, other formats.Format) bool {
	return other.Repacks(f) && f.Repacks(other) && other.Block() == f.Block() && other.Class() == f.Class() && other.SRGB() == f.SRGB() &&
		len(other.Fields()) == len(f.Fields()) && !slices.ContainsFunc(f.Fields(), func(field formats.Field) bool { return !other.Has(field.Channel) })
}
