package op

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/edit"
)

func TestTheManualListsTheOperations(t *testing.T) {
	var page strings.Builder
	for i, spec := range All() {
		if i == 0 || spec.Group != specs[i-1].Group {
			fmt.Fprintf(&page, "\n## %v\n\n", spec.Group)
			page.WriteString("| Operation | Does | Keys, with their defaults |\n|---|---|---|\n")
		}
		var keys []string
		for _, p := range spec.Params {
			keys = append(keys, fmt.Sprintf("`%s=%s`: %s. %s.", p.Key, p.Default, p.Takes(), p.Hint))
		}
		fmt.Fprintf(&page, "| %s: `%s` | %s | %s |\n", spec.Title, spec.Name, spec.Hint, strings.Join(keys, "<br>"))
	}
	testenv.Generated(t, "docs/operations.md", page.String())
}

func TestEveryOperationHasItsOwnNameAndValidDefaults(t *testing.T) {
	for _, spec := range All() {
		for _, name := range append([]string{spec.Name, strings.ToUpper(spec.Title)}, spec.Aliases...) {
			if found, err := Find(name); found != spec {
				t.Errorf("%q does not find %s: %v", name, spec.Name, err)
			}
		}
		for _, p := range spec.Params {
			if spelled, err := p.Parse(p.Default); err != nil || spelled != p.Default {
				t.Errorf("the default %s of %s reads as %q: %v", p.Key, spec.Name, spelled, err)
			}
		}
	}
}

func TestStepsAreReadAsPeopleTypeThem(t *testing.T) {
	for typed, want := range map[string]string{
		"flip":                  "flip:vertical",
		" Flip_Green ":          "flip-green",
		"invert:Green":          "invert:g",
		"swizzle:BGR":           "swizzle:bgra",
		"scale:0.25":            "scale:25%",
		"max-size:2k":           "max-size:2048",
		"colour-key:colour=F0F": "color-key:#ff00ff",
		"renormalize":           "renormalise",
		"height-to-normal:8, green=down; invert:a": "height-to-normal:8,green=down invert:a",
		"height-to-normal,green=down,flip:h":       "height-to-normal:8,green=down flip:horizontal",
	} {
		steps, err := ParseList(typed)
		if got := strings.Trim(fmt.Sprint(steps), "[]"); err != nil || got != want {
			t.Errorf("%q reads as %q (%v), want %q", typed, got, err, want)
		}
	}
}

func TestMistakesInAStepAreNamed(t *testing.T) {
	for typed, want := range map[string]string{
		"flip-green:1":          "takes no value",
		"flip:vertical,speed=2": `no "speed"; it takes way`,
		"fill-alpha:255":        "not from 0 to 1",
		"fill-alpha:0,5":        "KEY=VALUE",
		"fill-alpha:nan":        "not a number",
		"swizzle:xyzw":          "such as bgra",
		"invert:":               "some of r, g, b and a",
		"rotate:-90":            "90, 180 or 270",
		"levels:0.9,white=0.1":  "above white",
		"resize:99999":          "not from 0 to 32768",
		"flip:vertical,sharpen": `"sharpen"`,
	} {
		if _, err := ParseList(typed); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", typed, err, want)
		}
	}
}

func randomValue(p Param, rng *rand.Rand) string {
	switch p.Kind {
	case OneOf:
		return p.Choices[rng.IntN(len(p.Choices))].Name
	case ChannelSet:
		return "rgba"[rng.IntN(4):]
	case Swizzle:
		return "bgra01r"[rng.IntN(4):][:4]
	case RGB:
		return fmt.Sprintf("#%06x", rng.IntN(1<<24))
	case Count:
		return fmt.Sprint(min(int(p.Low)+rng.IntN(1<<rng.IntN(6)), int(p.High)))
	default:
		return p.Spell(p.Low + rng.Float64()*(min(p.High, 2)-p.Low))
	}
}

// A recipe takes its size from Describe before any step has run, so the two must agree.
func TestRandomStepsReadBackAndGiveTheSizeThatTheyPromise(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 5))
	kinds := []formats.Format{formats.R8G8B8A8Unorm, formats.BC3Unorm, formats.BC5Snorm, formats.R16Float, formats.L8}
	worked := map[*Spec]bool{}
	for i := range 60 * len(specs) {
		step := specs[i%len(specs)].Step()
		for _, p := range step.Spec().Params {
			var err error
			step, err = step.With(p.Key, randomValue(p, rng))
			sample.Check(t, err)
		}
		if again, _ := Parse(step.String()); again.String() != step.String() {
			t.Fatalf("%v reads back as %v", step, again)
		}
		d := sample.Shape(kinds[rng.IntN(len(kinds))], rng)
		state, err := edit.Open(sample.Noise(t, d, rng), "")
		sample.Check(t, err)
		state, err = step.Apply(t.Context(), state, edit.Scope{All: true}, nil)
		if err != nil {
			continue // such as a crop past the edge
		}
		worked[step.Spec()] = true
		if got, want := state.Texture.Desc().Extent(0), step.Describe(d).Extent(0); got != want {
			t.Errorf("%v makes %v of %+v, and promised %v", step, got, d, want)
		}
		if len(sample.Texels(t, state.Texture)) == 0 || state.Texture.Desc().Kind != d.Kind {
			t.Errorf("%v makes %+v of %+v", step, state.Texture.Desc(), d)
		}
	}
	if len(worked) != len(specs) {
		t.Errorf("only %d of %d operations ever worked", len(worked), len(specs))
	}
}

func TestACapKeepsProportionsAndNeverEnlarges(t *testing.T) {
	volume := texture.Extent{Width: 64, Height: 2, Depth: 128}
	want := texture.Extent{Width: 8, Height: 1, Depth: 16}
	if got := Capped(volume, 16); got != want || Capped(volume, 500) != volume {
		t.Errorf("%v becomes %v", volume, got)
	}
}
