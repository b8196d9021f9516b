package recipe

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/op"
)

func fixture(t *testing.T, name string) string {
	text, err := os.ReadFile("testdata/" + name)
	sample.Check(t, err)
	return strings.ReplaceAll(string(text), "\r", "")
}

func TestStepsRunInOrderAndGiveTheSize(t *testing.T) {
	s := newStudio(t)
	built, err := s.must(fixture(t, "version2-steps.texelier")).Build(t.Context(), new(assemble.Builder), nil)
	sample.Check(t, err)
	d, texel := built.Texture.Desc(), sample.Bytes8(t, built.Texture, texture.Surface{})[0]
	if d.Width != 16 || d.Height != 8 || d.Levels != 5 || texel != (formats.RGBA8{255, 0, 128, 255}) {
		t.Errorf("it builds %+v with %v", d, texel)
	}
}

func TestAMistakeInAStepNamesItsLine(t *testing.T) {
	s, text := newStudio(t), fixture(t, "version2-steps.texelier")
	for _, c := range []struct{ old, typed, want string }{
		{`"crop"`, `"trim"`, ":11: op: no operation"},
		{`op = "crop"`, ``, ":10: a step needs"},
		{"left =", "right =", `:13: right: crop has no "right"`},
		{"black = -1", `black = "dark"`, ":17: black"},
		{"left = 4", "left = 40", ":10: crop: "},
	} {
		r, err := s.load(strings.Replace(text, c.old, c.typed, 1))
		if err == nil {
			_, err = r.Build(t.Context(), new(assemble.Builder), nil)
		}
		if err == nil || !strings.Contains(err.Error(), s.path+c.want) {
			t.Errorf("%q gives %v, want %q", c.typed, err, c.want)
		}
	}
}

func TestSavingStepsChangesOnlyThemAndTheVersion(t *testing.T) {
	s := newStudio(t)
	const plain = "version = 1\n\n[[source]]\nfile = 'art/new/sky.png' # ours\n"
	r := s.must(plain)
	for _, spec := range op.All() {
		if spec.Resize == nil {
			r.Steps = append(r.Steps, spec.Step())
		}
	}
	sample.Check(t, r.Save(t.Context()))
	text, err := os.ReadFile(s.path)
	sample.Check(t, err)
	again := s.must(string(text))
	keepsTheRest := strings.HasPrefix(string(text), strings.Replace(plain, "1", "2", 1))
	if !keepsTheRest || fmt.Sprint(again.Steps) != fmt.Sprint(r.Steps) {
		t.Fatalf("it is saved as:\n%s", text)
	}
	slices.Reverse(again.Steps)
	sample.Check(t, again.Save(t.Context()))
	reversed, err := Load(s.path)
	if err != nil || fmt.Sprint(reversed.Steps) != fmt.Sprint(again.Steps) {
		t.Fatalf("reversed, the steps are %v (%v)", reversed.Steps, err)
	}
	reversed.Steps = nil
	sample.Check(t, reversed.Save(t.Context()))
	if text, err := os.ReadFile(s.path); err != nil || string(text) != plain {
		t.Errorf("without steps it is:\n%s", text)
	}
}
