package document

import (
	"bytes"
	"fmt"

	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
)

// ReadEmbedded is Read for a file that lies inside another, such as a model, which states its purpose. Its document
// has no path, and nothing to save until it is edited. name is for its tab.
func ReadEmbedded(name string, data []byte, purpose mip.Purpose) (Loaded, error) {
	l, err := panics.Value(func() (Loaded, error) {
		t, err := file.Read(bytes.NewReader(data), int64(len(data)))
		if err == nil {
			err = t.Own()
		}
		if err != nil {
			return Loaded{}, err
		}
		t.Meta.Origin = nil // there is no file to write back, or to recover from
		step := stepOf(t, name, recipe.Conventions{})
		if purpose != mip.Color || !step.State.Guess.Purpose.IsColor() {
			step.State.Guess = step.State.Guess.Given(mip.Settings{Purpose: purpose, Packing: packingOf(step, purpose)})
		}
		return Loaded{embedded: name, step: step}, nil
	})
	if err != nil {
		return l, fmt.Errorf("%s: %w", name, err)
	}
	return l, nil
}

// packingOf knows that a model's normal maps are in tangent space.
func packingOf(s Step, purpose mip.Purpose) texture.Packing {
	if purpose == mip.Normal && s.State.Guess.Packing == texture.PackingObject {
		return texture.PackingXYZ
	}
	return texture.AutoPacking
}
