package edit

import (
	"image"
	"slices"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/mip"
)

const faceSide = 16

func greyCube(t *testing.T) State {
	return opened(sample.Solid(t, withLevels(sample.Cube(rgba8, faceSide, 1)), grey(40)), mip.Data).Decide(Generated)
}

func faceAt(f texture.Face, level int) texture.Surface {
	return texture.Surface{Subresource: texture.Subresource{Face: f, Level: level}}
}

// paintedFaces returns the faces of a level that are no longer all grey.
func paintedFaces(t *testing.T, s State, level int) (faces []texture.Face) {
	isPainted := func(texel formats.RGBA) bool { return !near(texel, grey(40), 0.01) }
	for face := range texture.Face(texture.CubeFaces) {
		if slices.ContainsFunc(seenTexels(t, s.Texture, faceAt(face, level)), isPainted) {
			faces = append(faces, face)
		}
	}
	return faces
}

func TestAStrokeOnACrossPaintsWhatItWouldOnOnePicture(t *testing.T) {
	way := []Point{{8, 8}, {40, 1.5}, {30, -9}, {1, -3}, {14.5, 27}, {-12, 10}}
	for _, flip := range []texture.Flip{0, texture.FlipY} {
		for _, soft := range []bool{false, true} {
			brush := Brush{Ink: red, Size: 6, Soft: soft, Opacity: 0.5, Cross: true}
			cube := greyCube(t)
			cube.Texture.Meta.Flip = flip
			cube = stroked(t, cube, faceAt(texture.PositiveZ, 0), brush, way...)

			var moved []Point
			for _, p := range way {
				moved = append(moved, Point{p.X + faceSide, p.Y + faceSide})
			}
			flat := opened(sample.Solid(t, sample.Flat(rgba8, 4*faceSide, 3*faceSide), grey(40)), mip.Data)
			want := seenTexels(t, stroked(t, flat, texture.Surface{}, brush, moved...).Texture, texture.Surface{})
			for face := range texture.Face(texture.CubeFaces) {
				for i, got := range seenTexels(t, cube.Texture, faceAt(face, 0)) {
					at := assemble.Cross.Cell(face).Mul(faceSide).Add(image.Pt(i%faceSide, i/faceSide))
					if !near(got, want[at.Y*4*faceSide+at.X], 0.005) {
						t.Fatalf("flip %v, soft %t: %v has %v at %v of the cross", flip, soft, face, got, at)
					}
				}
			}
		}
	}
}

func TestLevelsFollowOnEachFaceThatAStrokeTouches(t *testing.T) {
	for size, want := range map[float64][]texture.Face{
		6:   {texture.PositiveX, texture.PositiveZ},
		200: {0, 1, 2, 3, 4, 5},
	} {
		brush := Brush{Ink: red, Size: size, Cross: true}
		s := stroked(t, greyCube(t), faceAt(texture.PositiveZ, 0), brush, Point{faceSide - 1, 8})
		for level := range 3 {
			if got := paintedFaces(t, s, level); !slices.Equal(got, want) {
				t.Errorf("a brush of %v painted %v of level %d, want %v", size, got, level, want)
			}
		}
	}
}

func TestAStrokeKeepsOffMissingFacesAndWithinASelection(t *testing.T) {
	front := faceAt(texture.PositiveZ, 0)
	brush := Brush{Ink: red, Size: 200, Cross: true}
	s := greyCube(t)
	s.Texture.Meta.Missing[texture.PositiveX] = true
	if !stroked(t, s, front, brush, Point{8, 8}).Texture.Meta.Missing[texture.PositiveX] {
		t.Error("the stroke made a face that was missing")
	}
	brush.Within = image.Rect(4, 4, 12, 12)
	got := paintedFaces(t, stroked(t, greyCube(t), front, brush, Point{8, 8}), 0)
	if !slices.Equal(got, []texture.Face{front.Face}) {
		t.Errorf("with a selection it painted %v", got)
	}
}
