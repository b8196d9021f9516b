package vtf

import (
	"context"
	"fmt"
	"io"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file/internal/stored"
)

// Options steer Write.
type Options struct {
	Version Version
	// Flags changes those that the texture has. EnvMap always follows its kind.
	Flags FlagChange
	// Normals gives the Normal flag to a texture that has no flags of its own.
	Normals  bool
	Progress texture.Progress
}

// Write stores a texture. One that was read from a VTF and still has its description gives that file again, with only
// the changed texels and flags replaced, and the thumbnail and the reflectivity if they have to follow.
func Write(ctx context.Context, w io.Writer, t *texture.Texture, o Options) error {
	if from, ok := sameLayout(t, o); ok {
		return from.rewrite(ctx, w, t, o)
	}
	f, err := plan(t, o)
	if err != nil {
		return err
	}
	return f.write(ctx, w)
}

// Unchanged reports whether Write would keep the header that the texture was read with.
func Unchanged(t *texture.Texture, o Options) bool {
	from, ok := sameLayout(t, o)
	return ok && t.Desc() == from.desc && t.Meta.SameFacts(from.meta) && FlagsOf(t, o) == from.header.Flags
}

// sameLayout returns the file that a texture came from, if every part of it can stay where it is.
func sameLayout(t *texture.Texture, o Options) (*origin, bool) {
	from, ok := originOf(t)
	if !ok || t.Meta.Rewrite || versionFor(t, o) != from.header.version() {
		return nil, false
	}
	d := t.Desc()
	d.Format = d.Format.WithSRGB(from.desc.Format.SRGB())
	return from, d == from.desc
}

func versionFor(t *texture.Texture, o Options) Version {
	own, d := VersionOf(t), t.Desc()
	switch {
	case o.Version != AutoVersion:
		return o.Version
	case own == AutoVersion && d.Format.SRGB():
		return Version74
	case own == AutoVersion, d.Depth > 1 && !own.hasDepth():
		return Version72
	}
	return own
}

// HoldsFor is Holds for one texture, which may keep a rarer format that its own file has.
func HoldsFor(t *texture.Texture, o Options, f formats.Format) bool {
	_, ok := imageFormatFor(t, o, f)
	return ok
}

func imageFormatFor(t *texture.Texture, o Options, f formats.Format) (imageFormat, bool) {
	v := versionFor(t, o)
	from, ok := originOf(t)
	if !ok {
		return newFormat(f, v)
	}
	own := from.layout.format
	stillValid := v == from.header.version() || own.branch.writes(v)
	// Blue screen is not kept, since new levels have shades of alpha.
	if own.format == f.WithSRGB(false) && stillValid && !own.blueScreen && t.Meta.Palette == nil {
		return own, true
	}
	return newFormat(f, v)
}

// Check reports why Write would refuse a texture, or else what the artist should know about the file.
func Check(t *texture.Texture, o Options) ([]texture.Note, error) {
	var notes texture.Meta
	stored.NoteUnsaid(&notes, "VTF", t)
	if isCube := t.Desc().Kind == texture.KindCube; o.Flags.On&EnvMap != 0 && !isCube {
		notes.NoteAs(texture.Ineffective, "vtf-envmap", "The envmap flag is left out, since this is no cube.")
	}
	if from, ok := sameLayout(t, o); ok {
		err := from.noteKeying(t, &notes)
		return notes.Notes, err
	}
	f, err := plan(t, o)
	if err != nil {
		return nil, err
	}
	f.noteLosses(&notes)
	f.noteLimits(&notes)
	return notes.Notes, nil
}

func plan(t *texture.Texture, o Options) (*newFile, error) {
	d, v := t.Desc(), versionFor(t, o)
	format, ok := imageFormatFor(t, o, d.Format)
	switch {
	case !versions.Has(v):
		return nil, fmt.Errorf("vtf: %w: version %v", texture.ErrUnsupported, v)
	case !ok:
		return nil, stored.NoFormat("VTF", d.Format, Holds)
	case t.Meta.Flip != 0 || !t.Meta.Swizzle.Spares(d.Format):
		return nil, fmt.Errorf("%w: VTF cannot hold an orientation or a swizzle", texture.ErrUnsupported)
	case d.Depth > 1 && !v.hasDepth():
		return nil, fmt.Errorf("%w: VTF %v cannot hold a volume; use 7.2 or later", texture.ErrUnsupported, v)
	}
	f := &newFile{texture: t, options: o, version: v}
	f.from, _ = originOf(t)
	f.layout = layout{shape: d, format: format, faces: d.Faces(), chain: d.Levels}
	if d.Kind == texture.KindCube && v.hasSphereMap() {
		f.layout.faces++
	}
	return f, nil
}
