package d3d11

import (
	"encoding/csv"
	"os"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/testenv"
)

// attempts turn a plain description into one that needs what a column of Microsoft's tables names.
var attempts = map[string]func(*Desc){
	"1d":               func(d *Desc) { d.Dimension, d.Height = Dimension1D, 1 },
	"2d":               func(*Desc) {},
	"volume":           func(d *Desc) { d.Dimension, d.Depth = Dimension3D, 4 },
	"cube":             func(d *Desc) { d.ArraySize, d.MiscFlags = 6, MiscTextureCube },
	"mips":             func(d *Desc) { d.MipLevels = 2 },
	"generate_mips":    func(d *Desc) { bindAs(d, drawn).MiscFlags = MiscGenerateMips },
	"render_target":    func(d *Desc) { bindAs(d, BindRenderTarget) },
	"depth_stencil":    func(d *Desc) { bindAs(d, BindDepthStencil) },
	"unordered_access": func(d *Desc) { bindAs(d, BindUnorderedAccess) },
	"shader_resource":  func(d *Desc) { bindAs(d, BindShaderResource) },
	"4x":               func(d *Desc) { asTarget(d).SampleDesc.Count = 4 },
	"8x":               func(d *Desc) { asTarget(d).SampleDesc.Count = 8 },
}

func bindAs(d *Desc, b Bind) *Desc {
	d.Usage, d.CPUAccessFlags, d.BindFlags = UsageDefault, 0, b
	return d
}

func asTarget(d *Desc) *Desc {
	if d.Format.Class() == formats.Depth {
		return bindAs(d, BindDepthStencil)
	}
	return bindAs(d, BindRenderTarget)
}

// measuredOtherwise names the cells on which the table of creation results, which wins, has another answer.
func measuredOtherwise(level FeatureLevel, f formats.Format, column string) bool {
	switch column {
	case "1d", "2d", "volume", "cube", "mips":
		return false
	case "generate_mips":
		return level >= Level10x0 && (f.Typeless() || !Filterable(f))
	}
	return level >= Level10x0 && f.Typeless()
}

func TestFormatsAreAsInMicrosoftsTables(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "direct3d", "feature-levels.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	reader := csv.NewReader(strings.NewReader(string(text)))
	reader.Comma = '\t'
	rows, err := reader.ReadAll()
	if err != nil || len(rows) < 600 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	levels := map[string]FeatureLevel{}
	for _, level := range []FeatureLevel{Level9x1, Level9x3, Level10x0, Level10x1, Level11x0, Level11x1} {
		levels[level.String()] = level
	}
	for _, row := range rows[1:] {
		level := levels[row[0]]
		f, err := formats.Parse(row[1])
		if err != nil {
			t.Fatal(err)
		}
		d := NewDevice(nil, Options{Caps: LevelCaps(level)})
		for i, column := range rows[0][2:] {
			desc := Texture2DDesc{
				Width: 8, Height: 8, MipLevels: 1, ArraySize: 1, Format: f, SampleDesc: SampleDesc{Count: 1},
				Usage: UsageStaging, CPUAccessFlags: CPURead,
			}.Desc()
			attempts[column](&desc)
			_, refusal := d.CheckDesc(desc, false)
			guaranteed := row[2+i] == "required" && row[3] == "required" // nothing is, of a format that is optional
			if (refusal == nil) != guaranteed && !measuredOtherwise(level, f, column) {
				t.Errorf("%v at %v, %s: the table says %s, and the device %v", f, level, column, row[2+i], refusal)
			}
		}
	}
}
