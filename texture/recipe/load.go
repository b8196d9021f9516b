package recipe

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/texture/pipeline"
)

// Load reads a recipe, and checks that its sources are there. A mistake in it is an Error,
// which comes with as much of the recipe as could be read.
func Load(path string) (*Recipe, error) {
	r, _, err := Open(path)
	return r, err
}

// Open is Load, and also returns the file's text for SaveLike. That is nil when there is an error.
func Open(path string) (*Recipe, *Text, error) {
	r := newRecipe(path)
	data, err := readFile(path)
	if err == nil {
		err = r.read(data)
	}
	if err != nil {
		return r, nil, inFile(path, err)
	}
	text := &Text{data: data, recipe: *r}
	// The caller may change its own.
	text.recipe.Sources = slices.Clone(r.Sources)
	text.recipe.Steps = slices.Clone(r.Steps)
	return r, text, nil
}

// newRecipe returns what a file without any keys would say.
func newRecipe(path string) *Recipe {
	output := strings.TrimSuffix(path, filepath.Ext(path)) + file.DDS.Ending()
	return &Recipe{Path: path, Output: Output{File: output}}
}

func (r *Recipe) read(data []byte) error {
	tables, err := readVersioned(data, "a recipe", NewestVersion)
	if err != nil {
		return err
	}
	if err := tables[0].mistake(tables[0].Err("the top of a recipe")); err != nil {
		return err
	}
	single, err := r.readRepeated(tables[1:])
	if err != nil {
		return err
	}
	r.textureLine = single["texture"].line
	if len(r.Sources) == 0 {
		return Error{Err: errors.New("a recipe needs a [[source]] with a file")}
	}
	err = r.checkSources()
	for _, kind := range tableKinds {
		if t := single[kind.name]; t != nil {
			err = cmp.Or(err, t.mistake(kind.read(r, t))) // each is read, for a caller that wants what there is
		}
	}
	return err
}

// readRepeated reads the sources and the steps. It returns the other tables, which depend on those, by name.
func (r *Recipe) readRepeated(tables []*table) (map[string]*table, error) {
	single := map[string]*table{"texture": {}, "settings": {}, "output": {}}
	for _, t := range tables {
		order := orderOf(t.name)
		var err error
		switch {
		case order < 0:
			err = fmt.Errorf("a recipe has no table %q, only texture, settings, source, step and output", t.name)
		case tableKinds[order].repeated:
			err = tableKinds[order].read(r, t)
		case single[t.name].line != 0:
			err = fmt.Errorf("the table %s is given twice", t.name)
		default:
			single[t.name] = t
		}
		if err != nil {
			return nil, t.mistake(err)
		}
	}
	return single, nil
}

func (r *Recipe) readSource(t *table) error {
	var s assemble.Source
	v := &t.Values
	named := keyed.Take(v, "file", &s.File, r.resolve)
	keyed.Take(v, "part", &s.Part, texture.ParsePartChoice)
	keyed.Take(v, "layer", &s.Layer, assemble.ParseIndex)
	keyed.Take(v, "face", &s.Face, assemble.ParseFace)
	keyed.Take(v, "slice", &s.Slice, assemble.ParseIndex)
	keyed.Take(v, "level", &s.Level, creation.ParseCount)
	keyed.Take(v, "channel", &s.Into, assemble.ParseChannel)
	keyed.Take(v, "from", &s.From, assemble.ParseChannel)
	keyed.Take(v, "fit", &s.Fit, assemble.ParseFit)
	keyed.Take(v, "layout", &s.Layout, assemble.ParseLayout)
	keyed.Take(v, "grid", &s.Grid, assemble.ParseGrid)
	r.Sources = append(r.Sources, s)
	r.sourceLines = append(r.sourceLines, t.lines["file"])
	if err := v.Err("a source"); err != nil || named {
		return err
	}
	return errors.New("a source needs a file")
}

// readStep also takes the spelling of --op for the key op.
func (r *Recipe) readStep(t *table) error {
	var step op.Step
	if !keyed.Take(&t.Values, "op", &step, op.Parse) {
		return errors.New(`a step needs an operation, such as op = "flip-green"`)
	}
	if err := t.Failed(); err != nil {
		return err
	}
	values := t.Left()
	for _, key := range slices.Sorted(maps.Keys(values)) {
		next, err := step.With(key, values[key])
		if err != nil {
			return keyed.Error{Key: key, Err: err}
		}
		step = next
	}
	r.Steps = append(r.Steps, step)
	r.stepLines = append(r.stepLines, t.line)
	return step.Check()
}

func (r *Recipe) checkSources() error {
	for i, s := range r.Sources {
		if _, err := os.Stat(s.File); err != nil {
			missing := fmt.Errorf("the source %s is missing: %w", s.File, errors.Unwrap(err))
			return Error{Line: r.sourceLines[i], Err: missing}
		}
	}
	return nil
}

func (r *Recipe) resolve(typed string) (string, error) { return resolveBeside(r.Path, typed) }

// readTexture takes a size that is left out from the first source, as the steps leave it.
func (r *Recipe) readTexture(t *table) (err error) {
	if !t.Has("width") {
		size, err := r.naturalSize()
		if err != nil {
			return err
		}
		t.implySize(size)
	}
	r.takeNormalFormat(&t.Values)
	r.Request, err = creation.ParseKeys(t.Left())
	return err
}

// takeNormalFormat leaves plain DXT5 in the place of a format such as dxt5nm.
func (r *Recipe) takeNormalFormat(v *keyed.Values) {
	var name string
	if !keyed.Take(v, "format", &name, func(text string) (string, error) { return text, nil }) {
		return
	}
	format, normal, _ := convert.ParseFormat(name) // a mistake is reported when the format is taken again
	if normal != convert.NoNormalFormat {
		r.NormalFormat, name = normal, format.String()
	}
	v.Set("format", name)
}

// naturalSize returns the size of the texture that the first source fills, after the steps.
func (r *Recipe) naturalSize() (image.Point, error) {
	first := r.Sources[0]
	info, err := panics.Value(first.Stat)
	if err != nil {
		return image.Point{}, err
	}
	size := first.Size(info.Desc.Extent(0))
	flat := texture.Desc{Width: size.X, Height: size.Y, Depth: 1, Layers: 1, Levels: 1}
	return pipeline.After(r.Steps, flat).Extent(0).Bounds().Size(), nil
}

func (r *Recipe) readSettings(t *table) error {
	v := &t.Values
	keyed.Take(v, "purpose", &r.Purpose, mip.ParsePurpose)
	keyed.Take(v, "packing", &r.Packing, texture.ParsePacking)
	keyed.Take(v, "alpha", &r.Alpha, mip.ParseAlphaUse)
	keyed.Take(v, "update_mips", &r.UpdateMips, keyed.Bool)
	keyed.Take(v, "filter", &r.Filter, mip.ParseFilter)
	keyed.Take(v, "edge", &r.Edge, mip.ParseEdge)
	keyed.Take(v, "threshold", &r.Threshold, mip.ParseThreshold)
	keyed.Take(v, "quality", &r.Quality, formats.ParseQuality)
	keyed.Take(v, "rdo", &r.RDO, formats.ParseRDO)
	keyed.Take(v, "dither", &r.Dither, keyed.Bool)
	return v.Err("[settings]")
}

func (r *Recipe) readOutput(t *table) error {
	v := &t.Values
	keyed.Take(v, "file", &r.Output.File, r.resolve)
	keyed.Take(v, "header", &r.Output.Saving.Header, dds.ParseHeader)
	keyed.Take(v, "vtf_version", &r.Output.Saving.VTFVersion, vtf.ParseVersion)
	keyed.Take(v, "vtf_flags", &r.Output.Saving.VTFFlags, vtf.ParseFlagChange)
	keyed.Take(v, "blp_version", &r.Output.Saving.BLPVersion, blp.ParseVersion)
	keyed.Take(v, "live", &r.Output.Live, keyed.Bool)
	var zstd bool
	keyed.Take(v, "zstd", &zstd, keyed.Bool)
	if zstd {
		r.Output.Saving.Compression = ktx.Zstandard
	}
	if err := r.checkOutput(); err != nil {
		return keyed.Error{Key: "file", Err: err}
	}
	return v.Err("[output]")
}
