package vtf

import (
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Some flags say what a texture says in other ways: by its kind, its format, its levels and its normal-map mark.
// Reading sets those from the flags, and writing has the flags follow whichever of them has changed since.

const alphaFlags = OneBitAlpha | EightBitAlpha

// Stated returns the flags that a texture was read with or given, if any.
func Stated(m texture.Meta) (Flags, bool) {
	at := slices.IndexFunc(m.Pairs, texture.Pair.IsVTFFlags)
	if at < 0 {
		return 0, false
	}
	c, err := ParseFlagChange(m.Pairs[at].Text())
	return c.On, err == nil
}

// SetFlags states a texture's flags, and marks it as a normal map or not to match. Its format has to become FormatFor.
func SetFlags(m *texture.Meta, flags Flags) {
	pair := texture.Pair{Key: texture.VTFFlagsKey, Value: flags.String()}
	m.Pairs = append(withoutFlags(m.Pairs), pair)
	m.NormalMap = flags&(Normal|SSBump) == Normal
}

func withoutFlags(pairs []texture.Pair) []texture.Pair {
	return slices.DeleteFunc(slices.Clone(pairs), texture.Pair.IsVTFFlags)
}

// FormatFor returns a texture's format with the sRGB label that some flags give it.
func FormatFor(t *texture.Texture, flags Flags) formats.Format {
	return labelled(t.Desc().Format, flags, VersionOf(t))
}

// WithFlags returns the same bytes with other flags. Saving it changes nothing else in its file.
func WithFlags(t *texture.Texture, flags Flags) (*texture.Texture, error) {
	meta := t.Meta
	SetFlags(&meta, flags)
	return t.Relabelled(FormatFor(t, flags), meta)
}

// Like returns the change that first gives a texture the flags of an original, and then makes this one. The flags that
// follow from the format and the shape stay the texture's own.
func (c FlagChange) Like(original *texture.Texture) FlagChange {
	flags, stated := Stated(original.Meta)
	if !stated {
		return c
	}
	own := alphaFlags | EnvMap
	if original.Desc().Levels == 1 {
		own |= NoMip
	}
	if original.Desc().Format.SRGB() {
		own |= SRGB | PreSRGB
	}
	return FlagChange{Off: c.Off | ^(own | NoMip), On: c.apply(flags &^ own)}
}

// srgbFlag returns the flag that says sRGB.
func (v Version) srgbFlag() Flags {
	if v == Version75 {
		return PreSRGB
	}
	return SRGB
}

// labelled gives a format the sRGB label of some flags. Before 7.4 the same bit meant "do not compress".
func labelled(f formats.Format, flags Flags, v Version) formats.Format {
	hasLabel := v == AutoVersion || v >= Version74
	return f.WithSRGB(hasLabel && flags&v.srgbFlag() != 0)
}

// FlagsOf returns the flags that Write gives a texture. It reads no texels, so it lacks the OneBitAlpha that Write adds
// once DXT1 has gained holes.
func FlagsOf(t *texture.Texture, o Options) Flags {
	d := t.Desc()
	var was texture.Desc
	if from, ok := originOf(t); ok {
		was = from.desc
	}
	flags, stated := Stated(t.Meta)
	if t.Meta.NormalMap || !stated && o.Normals {
		flags |= Normal
	}
	if !stated && d.Levels == 1 {
		flags |= NoLOD
	}
	if (d.Levels == 1) != (was.Levels == 1) {
		flags = flags.With(NoMip, d.Levels == 1)
	}
	if d.Format.Blocks() != was.Format.Blocks() {
		flags = flags&^alphaFlags | alphaFlagOf(t)
	}
	flags = followLabel(flags, was.Format, d.Format, VersionOf(t), versionFor(t, o))
	return o.Flags.apply(flags).With(EnvMap, d.Kind == texture.KindCube)
}

func alphaFlagOf(t *texture.Texture) Flags {
	switch f := t.Desc().Format; {
	case !f.Has(formats.Alpha), f.Number() == formats.SNorm, t.Meta.Alpha == texture.AlphaOpaque:
		return 0
	case f.Blocks() == formats.BC1Unorm: // only its texels can tell
		return 0
	case f.OneBitAlpha():
		return OneBitAlpha
	}
	return EightBitAlpha
}

// followLabel has the sRGB flag follow the format, and moves it to its bit in another version. It outlasts a change to
// another format, since the formats that Source's artists name have no label.
func followLabel(flags Flags, was, now formats.Format, from, to Version) Flags {
	unlabelled := was.SRGB() && now == was.WithSRGB(false)
	srgb := now.SRGB() || flags&from.srgbFlag() != 0 && !unlabelled
	return (flags &^ from.srgbFlag()).With(to.srgbFlag(), srgb)
}

// Marks names what only a VTF can hold of a texture. What follows from its texels or its shape is not among that.
func Marks(t *texture.Texture) (marks []string) {
	if flags := ownFlags(t); flags != 0 {
		marks = append(marks, "the VTF flags ("+flags.String()+")")
	}
	from, ok := originOf(t)
	if !ok {
		return marks
	}
	if from.resources != nil {
		marks = append(marks, "the VTF resources ("+resourceNames(from.resources)+")")
	}
	if from.layout.hasSphereMap() {
		marks = append(marks, "the cube's sphere map")
	}
	if first := from.header.FirstFrame; first != 0 && first != noSphereMap {
		marks = append(marks, "the frame that the animation starts at")
	}
	if scale := from.header.BumpScale; scale != 1 && scale != 0 {
		marks = append(marks, "the bump scale")
	}
	if from.footer.Length > 0 {
		marks = append(marks, "the bytes after the VTF's images")
	}
	return marks
}

// ownFlags returns the flags that a texture has no other way to say.
func ownFlags(t *texture.Texture) Flags {
	flags, _ := Stated(t.Meta)
	flags &^= alphaFlags | EnvMap
	if t.Desc().Levels == 1 {
		flags &^= NoMip | NoLOD
	}
	if t.Desc().Format.SRGB() {
		flags &^= VersionOf(t).srgbFlag()
	}
	if WithoutFlags(t).NormalMap {
		flags &^= Normal
	}
	return flags
}

// WithoutFlags returns a texture's facts for another container. On DXT5 the normal-map mark goes too, since it would
// mean DXT5nm there.
func WithoutFlags(t *texture.Texture) texture.Meta {
	meta := t.Meta
	if _, stated := Stated(meta); !stated {
		return meta
	}
	meta.Pairs = withoutFlags(meta.Pairs)
	meta.NormalMap = meta.NormalMap && t.Desc().Format.Blocks() != formats.BC3Unorm
	return meta
}
