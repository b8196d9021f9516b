package recipe

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"io"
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
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/mip"
)

// Load reads a recipe, and checks that its sources are there. A mistake in it is an Error,
// which comes with as much of the recipe as could be read.
func Load(path string) (*Recipe, error) {
	r, _, err := Open(path)
	return r, err
}

// Open is Load, and also returns the file's text for SaveLike. That is nil when there is an error.
func Open(path string) (*Recipe, *Text, error) {
	const longest = 4 << 20
	r := newRecipe(path)
	f, err := os.Open(path)
	if err != nil {
		return r, nil, err
	}
	data, err := io.ReadAll(io.LimitReader(f, longest+1))
	err = errors.Join(err, f.Close())
	if err != nil {
		return r, nil, err
	}
	err = r.read(data)
	if len(data) > longest {
		err = Error{Err: fmt.Errorf("a recipe has at most %d bytes", longest)}
	}
	if mistake := (Error{}); errors.As(err, &mistake) {
		mistake.Path = path
		return r, nil, mistake
	}
	if err != nil {
		return r, nil, err
	}
	text := &Text{data: data, recipe: *r}
	text.recipe.Sources = slices.Clone(r.Sources) // the caller may change its own
	return r, text, nil
}

// newRecipe returns what a file without any keys would say.
func newRecipe(path string) *Recipe {
	output := strings.TrimSuffix(path, filepath.Ext(path)) + file.DDS.Ending()
	return &Recipe{Path: path, Output: Output{File: output}}
}

func (r *Recipe) read(data []byte) error {
	tables, unreadable := readTables(data)
	if unreadable != nil && !tables[0].Has("version") {
		return unreadable
	}
	if err := cmp.Or(tables[0].mistake(checkVersion(tables[0])), unreadable); err != nil { // a newer version may have any syntax
		return err
	}
	found := map[string]*table{"texture": {}, "settings": {}, "output": {}}
	for _, t := range tables[1:] {
		switch before := found[t.name]; {
		case t.name == "source":
			if err := t.mistake(r.readSource(t)); err != nil {
				return err
			}
		case before == nil:
			return t.mistake(fmt.Errorf("a recipe has no table %q, only texture, settings, source and output", t.name))
		case before.line != 0:
			return t.mistake(fmt.Errorf("the table %s is given twice", t.name))
		}
		found[t.name] = t
	}
	if r.textureLine = found["texture"].line; len(r.Sources) == 0 {
		return Error{Err: errors.New("a recipe needs a [[source]] with a file")}
	}
	return cmp.Or(r.checkSources(), found["texture"].mistake(r.readTexture(found["texture"])),
		found["settings"].mistake(r.readSettings(found["settings"])), found["output"].mistake(r.readOutput(found["output"])))
}

func checkVersion(t *table) error {
	var version int
	if !keyed.Take(&t.Values, "version", &version, creation.ParseCount) {
		return fmt.Errorf("a recipe starts with version = 1, or a later one up to %d", NewestVersion)
	}
	if version > NewestVersion {
		return keyed.Error{Key: "version", Err: fmt.Errorf("%d needs a newer Texelier; this one reads up to %d", version, NewestVersion)}
	}
	if err := t.Err("the top of a recipe"); err != nil || version > 0 {
		return err
	}
	return keyed.Error{Key: "version", Err: errors.New("there is no version 0")}
}

func (r *Recipe) readSource(t *table) error {
	var s assemble.Source
	v := &t.Values
	named := keyed.Take(v, "file", &s.File, r.resolve)
	keyed.Take(v, "layer", &s.Layer, assemble.ParseIndex)
	keyed.Take(v, "face", &s.Face, assemble.ParseFace)
	keyed.Take(v, "slice", &s.Slice, assemble.ParseIndex)
	keyed.Take(v, "level", &s.Level, creation.ParseCount)
	keyed.Take(v, "channel", &s.Into, assemble.ParseChannel)
	keyed.Take(v, "from", &s.From, assemble.ParseChannel)
	keyed.Take(v, "fit", &s.Fit, assemble.ParseFit)
	keyed.Take(v, "layout", &s.Layout, assemble.ParseLayout)
	keyed.Take(v, "grid", &s.Grid, assemble.ParseGrid)
	r.Sources, r.sourceLines = append(r.Sources, s), append(r.sourceLines, t.lines["file"])
	if err := v.Err("a source"); err != nil || named {
		return err
	}
	return errors.New("a source needs a file")
}

func (r *Recipe) checkSources() error {
	for i, s := range r.Sources {
		if _, err := os.Stat(s.File); err != nil {
			return Error{Line: r.sourceLines[i], Err: fmt.Errorf("the source %s is missing: %w", s.File, errors.Unwrap(err))}
		}
	}
	return nil
}

// resolve takes a path as Windows would: with either slash, and in any letter case.
func (r *Recipe) resolve(typed string) (string, error) {
	path := filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(typed), `\`, "/"))
	if path == "" {
		return "", errors.New("the name is empty")
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(filepath.Dir(r.Path), path)
	}
	return spelled(path), nil
}

// spelled returns the one existing path that differs from a missing one only in letter case, if there is one.
func spelled(path string) string {
	if _, err := os.Lstat(path); err == nil || filepath.Dir(path) == path {
		return path
	}
	folder, name := spelled(filepath.Dir(path)), filepath.Base(path)
	entries, _ := os.ReadDir(folder) // without any, the name stays
	if entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return !strings.EqualFold(e.Name(), name) }); len(entries) == 1 {
		name = entries[0].Name()
	}
	return filepath.Join(folder, name)
}

// readTexture takes a size that is left out from the first source.
func (r *Recipe) readTexture(t *table) (err error) {
	if !t.Has("width") {
		size, err := sizeOf(r.Sources[0])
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

// sizeOf returns the size of the texture that a source fills.
func sizeOf(s assemble.Source) (image.Point, error) {
	info, err := panics.Value(func() (texture.Info, error) { return file.Stat(s.File) })
	if err != nil {
		return image.Point{}, err
	}
	return s.Size(info.Desc.Extent(0)), nil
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
	keyed.Take(v, "dither", &r.Dither, keyed.Bool)
	return v.Err("[settings]")
}

func (r *Recipe) readOutput(t *table) error {
	v, zstd := &t.Values, false
	keyed.Take(v, "file", &r.Output.File, r.resolve)
	keyed.Take(v, "header", &r.Output.Saving.Header, dds.ParseHeader)
	keyed.Take(v, "live", &r.Output.Live, keyed.Bool)
	if keyed.Take(v, "zstd", &zstd, keyed.Bool); zstd {
		r.Output.Saving.Compression = ktx.Zstandard
	}
	if err := r.checkOutput(); err != nil {
		return keyed.Error{Key: "file", Err: err}
	}
	return v.Err("[output]")
}
