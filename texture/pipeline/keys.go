package pipeline

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
)

// Stage is the part of the pipeline that a key steers. A command offers the keys of the stages that it has.
type Stage uint8

// The stages.
const (
	Shaping  Stage = iota // the steps, the size, the levels and the format
	Meaning               // what the texels are for
	Encoding              // how they are filtered and stored
	Naming                // the container of outputs that have no name yet
	Reading               // which picture of a source is taken
)

// Key is a setting as people spell it: a flag of a command, a key of a folder's rule, and a row of the batch panel.
type Key struct {
	// Name is the flag's, and Label is for the window.
	Name, Label string
	Stage       Stage
	// Value is the word for the value in a command's help. A switch, which is true or false, has none.
	Value string
	Help  string
	// Options lists the values, where they are few.
	Options []string
	// Example is a value to show where they are many.
	Example string

	parse func(string) (setter, error)
	beats []string                  // the other keys that say something on the same matter
	suits func(file.Container) bool // nil for all
}

type setter func(*Settings) error

// Keys returns every key, in the order of a command's help. Do not change them.
func Keys() []*Key { return slices.Clone(keys) }

// The keys that others have to know.
const (
	DestinationKey = "for"
	FormatKey      = "format"
	LikeKey        = "like"
	PartKey        = "part"
	StepsKey       = "op"
	purposeKey     = "purpose"
	packingKey     = "packing"
)

var (
	sides       = []string{"width", "height", "depth"}
	proportions = []string{"scale", "max-size", "drop-levels"}
)

var keys = []*Key{
	{
		Name: DestinationKey, Label: "For", Value: "preset", Options: namesOf(Destinations()...), suits: isTexture,
		Help:  "pick the container, header, format and levels for d3d9, d3d11, vulkan, android, ios or web",
		parse: field(ParseDestination, func(s *Settings) *Destination { return &s.For }),
		beats: []string{FormatKey, "levels", "header", "container", LikeKey},
	},
	{
		Name: FormatKey, Label: "Format", Value: "name", parse: parseFormat, suits: isTexture,
		Help: "such as BC7, DXT1 or R16G16B16A16_FLOAT; dxt5nm or rxgb for a normal map; " +
			"auto suits the purpose and drops nothing",
	},
	{
		Name: "levels", Label: "Mip levels", Value: "count", Help: "mip levels; 0 is the full chain", suits: isTexture,
		parse: field(parseLevels, func(s *Settings) *int { return &s.Levels }),
	},
	{
		Name: StepsKey, Label: "Steps", Value: "NAME[:VALUE][,KEY=VALUE]", parse: parseSteps,
		Help: "an operation, such as flip:vertical or invert:g; repeat it for more. 'texelier ops' lists them",
	},
	{
		Name: "max-size", Label: "Max size", Value: "count", Example: "2048", beats: sides,
		Help:  "shrink in proportion until no side is longer; never enlarges",
		parse: field(parseSide, func(s *Settings) *int { return &s.MaxSize }),
	},
	{
		Name: "scale", Label: "Scale", Value: "percent", Example: "50%", beats: sides,
		Help:  "resize in proportion, such as to 50%",
		parse: field(numberOf(op.Scale), func(s *Settings) *float64 { return &s.Scale }),
	},
	{
		Name: "drop-levels", Label: "Drop mips", Value: "count", Example: "1", beats: sides,
		Help:  "remove the largest mip levels, and copy the blocks of the rest",
		parse: field(countOf(op.DropLevels), func(s *Settings) *int { return &s.DropLevels }),
	},
	{
		Name: "width", Label: "Width", Value: "count", Help: "resize to this many texels across", beats: proportions,
		parse: field(parseSide, func(s *Settings) *int { return &s.Width }),
	},
	{
		Name: "height", Label: "Height", Value: "count", Help: "resize to this many texels down", beats: proportions,
		parse: field(parseSide, func(s *Settings) *int { return &s.Height }),
	},
	{
		Name: "depth", Label: "Depth", Value: "count", Help: "resize a volume to this many slices", beats: proportions,
		parse: field(parseSide, func(s *Settings) *int { return &s.Depth }),
	},
	{
		Name: "round", Label: "Round to", Value: "rule", Options: namesOf(convert.PowerOfTwo, convert.MultipleOf4),
		Help:  "resize to the nearest pow2 (power of two) or mult4 (multiple of 4)",
		parse: field(convert.ParseRounding, func(s *Settings) *convert.Rounding { return &s.Round }),
	},
	{
		Name: "dither", Label: "Dither", Help: "hide the steps of formats with few bits", suits: isTexture,
		parse: field(keyed.Bool, func(s *Settings) *bool { return &s.Dither }),
	},
	{
		Name: LikeKey, Label: "Like", Value: "file", parse: parseLike, suits: isTexture,
		Help:  "take the format, packing, level count and header from this file",
		beats: []string{FormatKey, "levels", "header", "container", DestinationKey},
	},
	{
		Name: PartKey, Label: "Part", Stage: Reading, Value: "name", Example: "diffuse, 1 or all",
		Help:  "a layer or channel of an EXR, or a page of a TIFF, as info lists them; all makes an array",
		parse: field(texture.ParsePartChoice, func(s *Settings) *texture.PartChoice { return &s.Part }),
	},
	{
		Name: "update-mips", Label: "New mips", Stage: Encoding, suits: isTexture,
		Help:  "make the lower levels anew, instead of keeping those that exist",
		parse: field(keyed.Bool, func(s *Settings) *bool { return &s.UpdateMips }),
	},
	{
		Name: "quality", Label: "Quality", Stage: Encoding, Value: "name",
		Help:    "of block compression: fast, normal (default) or best",
		Options: namesOf(formats.Fast, formats.Normal, formats.Best),
		parse:   field(formats.ParseQuality, func(s *Settings) *formats.Quality { return &s.Quality }),
	},
	{
		Name: "rdo", Label: "Smaller zip", Stage: Encoding, Value: "0..100", Example: "40", suits: isTexture,
		Help:  "trade quality for a smaller zipped size, in BC1 to BC5, BC7 and UASTC; 0 (default) is off",
		parse: field(formats.ParseRDO, func(s *Settings) *int { return &s.RDO }),
	},
	{
		Name: purposeKey, Label: "Purpose", Stage: Meaning, Value: "name", Options: namesOf(mip.Purposes()[1:]...),
		Help:  "color, cutout, normal or data (default a guess)",
		parse: field(mip.ParsePurpose, func(s *Settings) *mip.Purpose { return &s.Purpose }),
	},
	{
		Name: packingKey, Label: "Packing", Stage: Meaning, Value: "name", beats: []string{purposeKey},
		Help:    "where the source has its normals: xyz, xy, ag, ga, object, agb or abg (default detected)",
		Options: namesOf(texture.Packings()[1:]...),
		parse:   field(texture.ParsePacking, func(s *Settings) *texture.Packing { return &s.Packing }),
	},
	{
		Name: "alpha", Label: "Alpha is", Stage: Meaning, Value: "use", Options: namesOf(mip.AlphaUses()[1:]...),
		Help:  "beside colour: opacity, or data such as gloss (default a guess, or opacity with --purpose)",
		parse: field(mip.ParseAlphaUse, func(s *Settings) *mip.AlphaUse { return &s.Alpha }),
	},
	{
		Name: "threshold", Label: "Alpha test", Stage: Meaning, Value: "alpha",
		Help:  "the alpha test of a cutout (default 0.5)",
		parse: field(mip.ParseThreshold, func(s *Settings) *float32 { return &s.Threshold }),
	},
	{
		Name: "filter", Label: "Filter", Stage: Encoding, Value: "name",
		Options: namesOf(mip.FiltersFor(texture.KindCube)[1:]...),
		Help: "box, triangle, mitchell, kaiser, lanczos, nearest, or ggx for reflection cubes " +
			"(default box, and mitchell to enlarge)",
		parse: field(mip.ParseFilter, func(s *Settings) *mip.Filter { return &s.Filter }),
	},
	{
		Name: "edge", Label: "Edge", Stage: Encoding, Value: "mode", Options: namesOf(mip.EveryEdge()...),
		Help:  "what a filter finds past the border: clamp (default), wrap or mirror; wrap,clamp sets U and V apart",
		parse: field(mip.ParseEdge, func(s *Settings) *mip.Edge { return &s.Edge }),
	},
	{
		Name: "header", Label: "Header", Stage: Encoding, Value: "kind",
		Help: "of a DDS: auto (default), legacy or dx10", Options: namesOf(dds.HeaderLegacy, dds.HeaderDX10),
		parse: field(dds.ParseHeader, func(s *Settings) *dds.Header { return &s.Saving.Header }),
		suits: file.Container.TakesHeader,
	},
	{
		Name: "zstd", Label: "Zstandard", Stage: Encoding,
		Help:  "compress a KTX2 with Zstandard; --zstd=false stores it plain (default as it was, and on for UASTC)",
		parse: field(parseZstd, func(s *Settings) *ktx.Compression { return &s.Saving.Compression }),
		suits: file.Container.TakesCompression,
	},
	{
		Name: "vtf-version", Label: "VTF version", Stage: Encoding, Value: "number",
		Options: namesOf(vtf.Versions()...),
		Help:    "of a VTF: 7.0 to 7.5 (default as it was, or 7.2)",
		parse:   field(vtf.ParseVersion, func(s *Settings) *vtf.Version { return &s.Saving.VTFVersion }),
		suits:   only(file.VTF),
	},
	{
		Name: "vtf-flags", Label: "VTF flags", Stage: Encoding, Value: "names", Example: "clamp-s,-no-lod",
		Help:  "turn flags of a VTF on, or with a minus off, such as clamp-s,clamp-t,-no-lod",
		parse: field(vtf.ParseFlagChange, func(s *Settings) *vtf.FlagChange { return &s.Saving.VTFFlags }),
		suits: only(file.VTF),
	},
	{
		Name: "blp-version", Label: "BLP version", Stage: Encoding, Value: "number",
		Options: namesOf(blp.Versions()...),
		Help:    "1 for Warcraft III, with a palette, or 2 for World of Warcraft (default as it was, or 2)",
		parse:   field(blp.ParseVersion, func(s *Settings) *blp.Version { return &s.Saving.BLPVersion }),
		suits:   only(file.BLP),
	},
	{
		Name: "container", Label: "File type", Stage: Naming, Value: "name", Options: namesOf(file.Containers()...),
		Help: "for a folder: " + strings.ToLower(names.List(namesOf(file.Containers()...))) +
			" (default the texture's own, or dds)",
		parse: field(file.ParseContainer, func(s *Settings) *file.Container { return &s.Container }),
	},
}

// field is the parse of a key that sets one field.
func field[T comparable](parse func(string) (T, error), of func(*Settings) *T) func(string) (setter, error) {
	return func(text string) (setter, error) {
		value, err := parse(text)
		return func(s *Settings) error {
			*of(s) = value
			return nil
		}, err
	}
}

func namesOf[T fmt.Stringer](values ...T) (all []string) {
	for _, value := range values {
		all = append(all, value.String())
	}
	return all
}

func isTexture(c file.Container) bool { return !c.IsPicture() }

func only(c file.Container) func(file.Container) bool {
	return func(other file.Container) bool { return other == c }
}

func parseFormat(text string) (setter, error) {
	suggested := strings.EqualFold(strings.TrimSpace(text), "auto")
	format, normal, err := convert.ParseFormat(text)
	if suggested {
		format, err = formats.Unknown, nil
	}
	return func(s *Settings) error {
		s.Suggested, s.Format, s.NormalFormat = suggested, format, normal
		return nil
	}, err
}

func parseSteps(text string) (setter, error) {
	steps, err := op.ParseList(text)
	return func(s *Settings) error {
		s.Steps = append(s.Steps, steps...)
		return nil
	}, err
}

// parseLike reads the original when it is first needed, and only once, since a batch may replace it.
func parseLike(path string) (setter, error) {
	open := sync.OnceValues(func() (*Original, error) { return OpenOriginal(path) })
	return func(s *Settings) (err error) {
		if path != "" {
			s.Like, err = open()
		}
		return err
	}, nil
}

func parseSide(text string) (int, error) {
	side, err := creation.ParseCount(text)
	if err == nil && side < 1 {
		err = errors.New("it must be at least 1")
	}
	return side, err
}

func parseLevels(text string) (int, error) {
	levels, err := creation.ParseCount(text)
	if err == nil && levels == 0 {
		levels = convert.FullChain
	}
	return levels, err
}

func parseZstd(text string) (ktx.Compression, error) {
	on, err := keyed.Bool(text)
	if on {
		return ktx.Zstandard, err
	}
	return ktx.NoCompression, err
}

// numberOf reads a value as an operation reads its first.
func numberOf(spec *op.Spec) func(string) (float64, error) {
	return func(text string) (float64, error) {
		key := spec.Params[0].Key
		step, err := spec.Step().With(key, text)
		return step.Number(key), err
	}
}

func countOf(spec *op.Spec) func(string) (int, error) {
	return func(text string) (int, error) {
		count, err := numberOf(spec)(text)
		return int(count), err
	}
}
