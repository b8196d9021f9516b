package file

import (
	"cmp"
	"context"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
)

// gameTypes are the containers of single engines.
var gameTypes = []fileType{
	{
		name: "VTF", endings: []string{".vtf"},
		match: vtf.Match, read: vtf.Read,
		container: VTF, textures: vtfWriter(),
	},
	{
		name: "BLP", endings: []string{".blp"},
		match: blp.Match, read: blp.Read,
		container: BLP, textures: blpWriter(),
	},
}

// IsForGame reports whether the container is a single engine's, with only the formats of Direct3D 9.
func (c Container) IsForGame() bool { return c == VTF || c == BLP }

// Like returns the options with the version and the flags of an original VTF or BLP, where they name none.
func (o Options) Like(original *texture.Texture, c Container) Options {
	if c == VTF {
		o.VTFVersion = cmp.Or(o.VTFVersion, vtf.VersionOf(original))
		o.VTFFlags = o.VTFFlags.Like(original)
	}
	if c == BLP {
		o.BLPVersion = cmp.Or(o.BLPVersion, blp.VersionOf(original))
	}
	return o
}

// VTFFlagsOf returns the flags that a texture gets when it is saved as a VTF.
func VTFFlagsOf(t *texture.Texture, o Options) vtf.Flags { return vtf.FlagsOf(t, o.forVTF()) }

func (o Options) forVTF() vtf.Options {
	return vtf.Options{Version: o.VTFVersion, Flags: o.VTFFlags, Normals: o.Purpose == mip.Normal, Progress: o.Progress}
}

func vtfWriter() *textureWriter {
	return &textureWriter{
		holds:     vtf.Holds,
		holdsFor:  func(t *texture.Texture, o Options, f formats.Format) bool { return vtf.HoldsFor(t, o.forVTF(), f) },
		check:     func(t *texture.Texture, o Options) ([]texture.Note, error) { return vtf.Check(t, o.forVTF()) },
		isOrigin:  func(t *texture.Texture) bool { return vtf.VersionOf(t) != vtf.AutoVersion },
		ownMarks:  vtf.Marks,
		unchanged: func(t *texture.Texture, o Options) bool { return vtf.Unchanged(t, o.forVTF()) },
		writeUntil: func(ctx context.Context, w io.Writer, t *texture.Texture, o Options) error {
			return vtf.Write(ctx, w, t, o.forVTF())
		},
	}
}

func (o Options) forBLP() blp.Options {
	return blp.Options{Version: o.BLPVersion, Progress: o.Progress}
}

func blpWriter() *textureWriter {
	return &textureWriter{
		holds: blp.Version2.Holds,
		holdsFor: func(t *texture.Texture, o Options, f formats.Format) bool {
			return blp.VersionFor(t, o.forBLP()).Holds(f)
		},
		adapt:     adaptToBLP,
		check:     func(t *texture.Texture, o Options) ([]texture.Note, error) { return blp.Check(t, o.forBLP()) },
		isOrigin:  func(t *texture.Texture) bool { return blp.VersionOf(t) != blp.AutoVersion },
		unchanged: func(t *texture.Texture, o Options) bool { return blp.Unchanged(t, o.forBLP()) },
		write:     func(w io.Writer, t *texture.Texture, o Options) error { return blp.Write(w, t, o.forBLP()) },
	}
}

// adaptToBLP takes off the sRGB label, and gives a BLP1 the palette that is all it can be written with.
func adaptToBLP(ctx context.Context, t *texture.Texture, o Options) (*texture.Texture, error) {
	if err := blp.CheckShape(t.Desc()); err != nil {
		return nil, err
	}
	f := t.Desc().Format
	if f.SRGB() {
		meta := t.Meta
		meta.NoteAs(texture.Change, "blp-srgb", "BLP has no sRGB label, so that is left out. The values stay the same.")
		plain, err := t.Relabelled(f.WithSRGB(false), meta)
		if err != nil {
			return nil, err
		}
		t = plain
	}
	if blp.VersionFor(t, o.forBLP()) != blp.Version1 || blp.Version1.Holds(f) {
		return t, nil
	}
	indexing := convert.Options{Upright: true, Premultiply: t.Premultiplied(), KeepHidden: true, Name: o.Name}
	indexing.Purpose, indexing.Packing = o.Purpose, o.Packing
	made, err := convert.ToPalette(ctx, t, indexing)
	if err == nil && f.Class() == formats.Compressed {
		made.Texture.Meta.NoteAs(texture.Change, "save-format", "BLP1 cannot hold %v, so the file has a palette.", f)
	}
	return made.Texture, err
}
