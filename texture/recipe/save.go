package recipe

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/file/ktx"
)

// Save writes the recipe to its Path.
func (r *Recipe) Save(ctx context.Context) error {
	text, err := r.text()
	if err = errors.Join(err, r.checkOutput()); err == nil {
		err = safefile.Write(ctx, r.Path, func(w io.Writer) error { _, err := io.WriteString(w, text); return err })
	}
	if err != nil {
		return fmt.Errorf("%s: %w", r.Path, err)
	}
	return nil
}

type page struct {
	strings.Builder
	folder string
	err    error
}

func (p *page) line(key, value string) { p.WriteString(key + " = " + value + "\n") }

func (p *page) count(key string, n int, needed bool) {
	if needed {
		p.line(key, strconv.Itoa(n))
	}
}

func (p *page) word(key string, value fmt.Stringer, needed bool) {
	if needed {
		p.line(key, `"`+value.String()+`"`)
	}
}

func (p *page) flag(key string, on bool) {
	if on {
		p.line(key, "true")
	}
}

func (p *page) file(path string) {
	folder, _ := filepath.Abs(p.folder) // without a working folder, Rel fails too
	if whole, err := filepath.Abs(path); err == nil {
		if path = whole; filepath.VolumeName(folder) == filepath.VolumeName(whole) {
			path, p.err = filepath.Rel(folder, whole)
		}
	}
	path = filepath.ToSlash(path)
	if !utf8.ValidString(path) || strings.ContainsFunc(path, func(r rune) bool { return r == '\\' || unicode.IsControl(r) }) || strings.Contains(path, `"`) && strings.Contains(path, "'") {
		p.err = fmt.Errorf("a recipe cannot name %q; rename it", path)
	}
	quote := map[bool]string{false: `"`, true: "'"}[strings.Contains(path, `"`)]
	p.line("file", quote+path+quote)
}

func (r *Recipe) text() (string, error) {
	p := &page{folder: filepath.Dir(r.Path)}
	p.count("version", Version, true)
	p.WriteString("\n[texture]\n")
	for _, k := range r.Request.Keys() {
		p.line(k.Name, k.Literal)
	}
	p.WriteString("\n[settings]\n")
	p.word("purpose", r.Purpose, true)
	p.word("filter", r.Filter, true)
	p.word("edge", r.Edge, true)
	p.word("quality", r.Quality, true)
	if p.flag("dither", r.Dither); r.Threshold != 0 {
		p.line("threshold", strconv.FormatFloat(float64(r.Threshold), 'f', -1, 32))
	}
	var problems []error
	for _, s := range r.Sources {
		p.source(s)
		problems = append(problems, p.err)
	}
	p.WriteString("\n[output]\n")
	p.file(r.Output.File)
	p.word("header", r.Output.Saving.Header, r.Output.Saving.Header != 0)
	p.flag("zstd", r.Output.Saving.Compression == ktx.Zstandard)
	p.flag("live", r.Output.Live)
	return p.String(), cmp.Or(append(problems, p.err)...)
}

func (p *page) source(s assemble.Source) {
	p.WriteString("\n[[source]]\n")
	p.file(s.File)
	p.count("layer", s.Layer.Value(), s.Layer != assemble.Any)
	p.word("face", texture.Face(s.Face.Value()), s.Face != assemble.Any)
	p.count("slice", s.Slice.Value(), s.Slice != assemble.Any)
	p.count("level", s.Level, s.Level != 0)
	p.word("channel", s.Into, s.Into != assemble.AllChannels)
	p.word("from", s.From, s.From != assemble.AllChannels)
	p.word("fit", s.Fit, s.Fit != assemble.Stretch)
	if p.word("layout", s.Layout, s.Layout != assemble.NoLayout); s.Grid != (image.Point{}) {
		p.line("grid", fmt.Sprintf(`"%dx%d"`, s.Grid.X, s.Grid.Y))
	}
}
