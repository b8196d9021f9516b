package material

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

func describe(set []sibling) string {
	var lines []string
	for _, s := range set {
		line := s.path + ":"
		for _, at := range s.places {
			name := at.slot.String()
			if at.gloss {
				name = "Gloss"
			}
			line += " " + name
			if at.channel != 0 {
				line += "." + at.channel.String()[:1]
			}
		}
		lines = append(lines, line)
	}
	slices.Sort(lines)
	return strings.Join(lines, "; ")
}

func TestEachTextureOfASetFindsTheOthers(t *testing.T) {
	for _, c := range []struct{ set, strangers, want string }{
		{
			"rock_d.dds rock_n.dds rock_orm.dds",
			"rock2_d.dds rock_2_n.dds rocks_n.dds rock_wet_n.dds rock_d.png n.dds",
			"rock_d.dds: Base colour; rock_n.dds: Normal; rock_orm.dds: Occlusion.r Roughness.g Metalness.b",
		},
		{
			"T_Gun_BaseColor.TGA t_gun_Normal.tga T_Gun_OcclusionRoughnessMetallic.tga", "T_Gun2_Normal.tga",
			"T_Gun_BaseColor.TGA: Base colour; " +
				"T_Gun_OcclusionRoughnessMetallic.tga: Occlusion.r Roughness.g Metalness.b; " +
				"t_gun_Normal.tga: Normal",
		},
		{
			"wall_diff_2k.jpg wall_nor_gl_2k.exr wall_disp_2k.png", "wall_diff_4k.jpg wall_rough_4k.jpg",
			"wall_diff_2k.jpg: Base colour; wall_disp_2k.png: Height.r; wall_nor_gl_2k.exr: Normal",
		},
		{
			"door_metal.dds door_metal_n.dds door_metal_s.dds", "door_wood.dds",
			"door_metal.dds: Base colour; door_metal_n.dds: Normal; door_metal_s.dds: Specular Gloss.a",
		},
		{
			"Metal049A_1K-PNG_Color.png Metal049A_1K-PNG_Metalness.png Metal049A_1K-PNG_NormalGL.png", "",
			"Metal049A_1K-PNG_Color.png: Base colour; Metal049A_1K-PNG_Metalness.png: Metalness.r; " +
				"Metal049A_1K-PNG_NormalGL.png: Normal",
		},
		{
			"albedo.png normal.png ao.png", "rock_r.png",
			"albedo.png: Base colour; ao.png: Occlusion.r; normal.png: Normal",
		},
		{"камень.dds камень_n.dds", "стена_n.dds", "камень.dds: Base colour; камень_n.dds: Normal"},
		{
			"Crate_AlbedoTransparency.png Crate_MetallicSmoothness.png Crate_Height_Map.png", "",
			"Crate_AlbedoTransparency.png: Base colour; Crate_Height_Map.png: Height.r; " +
				"Crate_MetallicSmoothness.png: Metalness.r Gloss.a",
		},
	} {
		set := strings.Fields(c.set)
		for i, start := range set {
			others := slices.Concat(strings.Fields(c.strangers), set[:i], set[i+1:])
			if got := describe(siblingsOf(start, i == 0, others)); got != c.want {
				t.Errorf("from %s:\n got %s\nwant %s", start, got, c.want)
			}
		}
	}
}

func TestAnUnknownSuffixIsLeftToItsPurpose(t *testing.T) {
	const both = "rock.dds: Base colour; rock_xq.dds:"
	if got := describe(siblingsOf("rock.dds", true, []string{"rock_xq.dds", "rock_02.dds"})); got != both {
		t.Error(got)
	}
	if got := describe(siblingsOf("rock_xq.dds", false, []string{"rock.dds"})); got != both {
		t.Error(got)
	}
	alone := siblingsOf("rock_moss.dds", true, []string{"rock.dds", "rock_n.dds"})
	if got := describe(alone); got != "rock_moss.dds: Base colour" {
		t.Error(got)
	}
}

func TestAVariantTakesThePlaceOfWhatItVaries(t *testing.T) {
	set := siblingsOf("tank_diffuse_snow.dds", true, []string{"tank_diffuse_desert.dds", "tank_normal.dds"})
	if got := describe(set); got != "tank_diffuse_snow.dds: Base colour; tank_normal.dds: Normal" {
		t.Error(got)
	}
}

func TestAnyNameFindsItselfFirstAndNothingTwice(t *testing.T) {
	random := rand.New(rand.NewPCG(17, 2))
	parts := strings.Fields("rock n d _ _ - . 2k 01 GL Normal map # é 石 orm")
	name := func() (text string) {
		for range random.IntN(5) {
			text += parts[random.IntN(len(parts))]
		}
		return text + ".dds"
	}
	for range 300 {
		start := name()
		var others []string
		for i := range 12 {
			others = append(others, fmt.Sprintf("%d/%s", i, name()))
		}
		set := siblingsOf(start, random.IntN(2) == 0, others)
		seen := map[string]bool{}
		for _, s := range set {
			seen[s.path] = true
		}
		if set[0].path != start || len(seen) != len(set) {
			t.Fatalf("from %s: %s", start, describe(set))
		}
	}
}

func TestTheSlopesOfASurfaceTellWhichWayGreenPoints(t *testing.T) {
	hills := func(green float64) *texture.Texture {
		return sample.Draw(t, sample.Flat(formats.BC5Unorm, 128, 128), func(_ texture.Surface, x, y int) formats.RGBA {
			// Of the height sin(x/3)·sin(y/4), with y down the picture.
			right := -math.Cos(float64(x)/3) / 3 * math.Sin(float64(y)/4)
			up := math.Sin(float64(x)/3) * math.Cos(float64(y)/4) / 4
			return formats.RGBA{float32(0.5 + right/2), float32(0.5 + green*up/2)}
		})
	}
	for green, wantDown := range map[float64]bool{1: false, -1: true} {
		if down, sure := greenPointsDown(hills(green), texture.PackingXY, false); down != wantDown || !sure {
			t.Errorf("green times %v: down is %t, and sure %t", green, down, sure)
		}
	}
	flat := sample.Solid(t, sample.Flat(formats.BC5Unorm, 3, 1), formats.RGBA{0.5, 0.5})
	noise := sample.Noise(t, sample.Flat(formats.R8G8B8A8Unorm, 128, 128), rand.New(rand.NewPCG(1, 1)))
	for _, unclear := range []*texture.Texture{flat, noise, hills(0)} {
		if _, sure := greenPointsDown(unclear, texture.PackingXY, false); sure {
			t.Errorf("it is sure of %v", unclear.Desc())
		}
	}
}
