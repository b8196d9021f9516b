package document

import (
	"context"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/vtf"
)

// VTFFlags returns the flags that Save would write. It reports false unless the document's file is a VTF.
func (d *Document) VTFFlags() (vtf.Flags, bool) {
	s := d.Now().State
	if d.container != file.VTF || s.Texture == nil {
		return 0, false
	}
	return vtfFlagsOf(s), true
}

func vtfFlagsOf(s edit.State) vtf.Flags { return file.VTFFlagsOf(s.Texture, SavingOf(s)) }

// CanSetVTFFlag is false for a flag that follows from the texture, such as from its being a cube.
func (d *Document) CanSetVTFFlag(flag vtf.Flags) bool {
	flags, ok := d.VTFFlags()
	if !ok {
		return false
	}
	flipped, err := withVTFFlags(d.Now().State, flags^flag)
	return err == nil && vtfFlagsOf(flipped) == flags^flag
}

// SetVTFFlag turns a flag on or off, as a step that changes no texel.
func (d *Document) SetVTFFlag(flag vtf.Flags, on bool) {
	apply := func(_ context.Context, s edit.State, _ texture.Progress) (edit.State, error) {
		flags := vtfFlagsOf(s)
		if flags.With(flag, on) == flags {
			return s, nil
		}
		next, err := withVTFFlags(s, flags.With(flag, on))
		if err != nil || next.Texture.Meta.NormalMap == s.Texture.Meta.NormalMap {
			return next, err
		}
		return next.GuessAgain()
	}
	d.Edit(Edit{Name: "Change VTF Flags", Apply: apply})
}

func withVTFFlags(s edit.State, flags vtf.Flags) (edit.State, error) {
	return s.Relabel(vtf.FormatFor(s.Texture, flags), func(m *texture.Meta) { vtf.SetFlags(m, flags) })
}
