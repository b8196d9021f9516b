package recipe

import (
	"fmt"
	"image"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
)

// This file lists all that a recipe writes. Both a new file and the changes to an old one are made from it.

// tableKind is one of the headings of a recipe.
type tableKind struct {
	name     string
	repeated bool
	// write returns the keys of each table of this kind.
	write func(*Recipe) []entries
	// read takes one table into the recipe.
	read func(*Recipe, *table) error
}

// tableKinds is in the order of a new file.
var tableKinds = []tableKind{
	{name: "texture", write: (*Recipe).textureKeys, read: (*Recipe).readTexture},
	{name: "settings", write: (*Recipe).settingsKeys, read: (*Recipe).readSettings},
	{name: "source", repeated: true, write: (*Recipe).sourceKeys, read: (*Recipe).readSource},
	{name: "step", repeated: true, write: (*Recipe).stepKeys, read: (*Recipe).readStep},
	{name: "output", write: (*Recipe).outputKeys, read: (*Recipe).readOutput},
}

func (k tableKind) heading() string {
	if k.repeated {
		return "[[" + k.name + "]]"
	}
	return "[" + k.name + "]"
}

// version returns the oldest format that can hold the recipe.
func (r *Recipe) version() int {
	newPurpose := r.Packing != texture.AutoPacking || r.Alpha != mip.AutoAlpha ||
		r.NormalFormat.In(r.Request.Format) != convert.NoNormalFormat
	newFiltering := r.UpdateMips || r.Filter > mip.Lanczos || !slices.Contains(mip.Edges(), r.Edge)
	saving := r.Output.Saving
	newOutput := saving.VTFVersion != 0 || saving.VTFFlags != vtf.FlagChange{} || saving.BLPVersion != 0
	picksPart := slices.ContainsFunc(r.Sources, func(s assemble.Source) bool { return s.Part != "" })
	newSettings := newPurpose || newFiltering || r.RDO > 0
	if newSettings || newOutput || picksPart || r.Request.HasLaterKeys() || len(r.Steps) > 0 {
		return 2
	}
	return Version
}

func (r *Recipe) textureKeys() []entries {
	var keys entries
	for _, k := range r.Request.Keys() {
		e := entry{key: k.Name, literal: k.Literal}
		if normal := r.NormalFormat.In(r.Request.Format); e.key == "format" && normal != convert.NoNormalFormat {
			e = word(e.key, normal)
		}
		keys = append(keys, e)
	}
	return []entries{keys}
}

func (r *Recipe) settingsKeys() []entries {
	return []entries{{
		word("purpose", r.Purpose),
		word("packing", r.Packing).defaultIf(r.Packing == texture.AutoPacking),
		word("alpha", r.Alpha).defaultIf(r.Alpha == mip.AutoAlpha),
		word("filter", r.Filter),
		word("edge", r.Edge),
		word("quality", r.Quality),
		count("rdo", r.RDO).unsetIf(r.RDO == 0), // version 1 has no such key
		flag("dither", r.Dither),
		flag("update_mips", r.UpdateMips),
		fraction("threshold", r.Threshold).unsetIf(r.Threshold == 0),
	}}
}

func (r *Recipe) sourceKeys() (all []entries) {
	for _, s := range r.Sources {
		all = append(all, entries{
			r.fileName("file", s.File),
			name("part", string(s.Part)).unsetIf(s.Part == ""),
			count("layer", s.Layer.Value()).unsetIf(s.Layer == assemble.Any),
			word("face", texture.Face(s.Face.Value())).unsetIf(s.Face == assemble.Any),
			count("slice", s.Slice.Value()).unsetIf(s.Slice == assemble.Any),
			count("level", s.Level).defaultIf(s.Level == 0),
			word("channel", s.Into).defaultIf(s.Into == assemble.AllChannels),
			word("from", s.From).defaultIf(s.From == assemble.AllChannels),
			word("fit", s.Fit).defaultIf(s.Fit == assemble.Stretch),
			word("layout", s.Layout).defaultIf(s.Layout == assemble.NoLayout),
			grid("grid", s.Grid).unsetIf(s.Grid == image.Point{}),
		})
	}
	return all
}

func (r *Recipe) stepKeys() (all []entries) {
	for _, step := range r.Steps {
		keys := entries{quoted("op", step.Spec().Name)}
		for i, p := range step.Spec().Params {
			text := step.Text(p.Key)
			e := quoted(p.Key, text)
			if p.Kind == op.Number || p.Kind == op.Count {
				e.literal = text
			}
			keys = append(keys, e.defaultIf(i > 0 && text == p.Default))
		}
		all = append(all, keys)
	}
	return all
}

func (r *Recipe) outputKeys() []entries {
	saving := r.Output.Saving
	return []entries{{
		r.fileName("file", r.Output.File),
		word("header", saving.Header).defaultIf(saving.Header == 0),
		flag("zstd", saving.Compression == ktx.Zstandard),
		word("vtf_version", saving.VTFVersion).defaultIf(saving.VTFVersion == 0),
		word("vtf_flags", saving.VTFFlags).defaultIf(saving.VTFFlags == vtf.FlagChange{}),
		word("blp_version", saving.BLPVersion).defaultIf(saving.BLPVersion == 0),
		flag("live", r.Output.Live),
	}}
}

// entry is a key and its value.
type entry struct {
	key       string
	literal   string // as TOML writes it; "" for a value that only leaving the key out can give
	isDefault bool   // a new table leaves it out
	err       error  // why the value cannot be written
}

// defaultIf marks the value that the key has when it is left out.
func (e entry) defaultIf(isDefault bool) entry {
	e.isDefault = isDefault
	return e
}

// unsetIf is defaultIf for a value that has no spelling.
func (e entry) unsetIf(unset bool) entry {
	if unset {
		return entry{key: e.key, isDefault: true}
	}
	return e
}

// entries is the keys of one table, in the order of a new file.
type entries []entry

// literal returns "" for a key that the table must not have.
func (list entries) literal(key string) string {
	at := slices.IndexFunc(list, func(e entry) bool { return e.key == key })
	if at < 0 {
		return ""
	}
	return list[at].literal
}

func count(key string, n int) entry { return entry{key: key, literal: strconv.Itoa(n)} }

// quoted is for a text without quotes or backslashes.
func quoted(key, text string) entry { return entry{key: key, literal: `"` + text + `"`} }

func word(key string, value fmt.Stringer) entry { return quoted(key, value.String()) }

func flag(key string, on bool) entry {
	return entry{key: key, literal: strconv.FormatBool(on), isDefault: !on}
}

func fraction(key string, value float32) entry {
	return entry{key: key, literal: strconv.FormatFloat(float64(value), 'f', -1, 32)}
}

func grid(key string, size image.Point) entry {
	return entry{key: key, literal: fmt.Sprintf(`"%dx%d"`, size.X, size.Y)}
}

// fileName gives a path relative to the recipe.
func (r *Recipe) fileName(key, path string) entry {
	path, err := relativeTo(filepath.Dir(r.Path), path)
	if err != nil {
		return entry{key: key, err: err}
	}
	return name(key, filepath.ToSlash(path))
}

// name is for a text that the user chose.
func name(key, text string) entry {
	quote := `"`
	if strings.Contains(text, quote) {
		quote = "'"
	}
	unspellable := func(r rune) bool { return r == '\\' || unicode.IsControl(r) }
	if !utf8.ValidString(text) || strings.ContainsFunc(text, unspellable) || strings.Contains(text, quote) {
		return entry{key: key, err: fmt.Errorf("a recipe cannot name %q; rename it", text)}
	}
	return entry{key: key, literal: quote + text + quote}
}

// relativeTo returns an absolute path for a file on another drive.
func relativeTo(folder, path string) (string, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	path, err = filepath.Abs(path)
	if err != nil || filepath.VolumeName(folder) != filepath.VolumeName(path) {
		return path, err
	}
	return filepath.Rel(folder, path)
}
