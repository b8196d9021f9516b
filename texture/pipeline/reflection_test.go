package pipeline

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

func TestKeepBlocksSparesTheLevelsOfAReflectionCube(t *testing.T) {
	cube := sample.Noise(t, sample.Cube(formats.R8G8B8A8Unorm, 8, 4), rand.New(rand.NewPCG(1, 2)))
	for _, keep := range []bool{false, true} {
		var s Settings
		s.Filter, s.KeepBlocks = mip.GGX, keep
		made, err := s.Convert(t.Context(), cube, file.DDS)
		sample.Check(t, err)
		if same := bytes.Equal(sample.Stored(t, made.Texture), sample.Stored(t, cube)); same != keep {
			t.Errorf("KeepBlocks is %t, and that the levels stay is %t", keep, same)
		}
	}
}
