package cli

import (
	"errors"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/batch"
)

// conversionFlags are the flags of every command that filters, encodes and saves.
type conversionFlags struct {
	batch.Conversion
	like string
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

func (f *conversionFlags) parseFormat(text string) (formats.Format, error) {
	if f.Suggested = strings.EqualFold(text, "auto"); f.Suggested {
		return formats.Unknown, nil
	}
	format, normal, err := convert.ParseFormat(text)
	f.NormalFormat = normal
	return format, err
}

func (f *conversionFlags) addShapeFlags(cmd *cobra.Command) {
	addFlag(cmd, &f.Format, f.parseFormat, "format", "name", "such as BC7, DXT1 or R16G16B16A16_FLOAT; dxt5nm or rxgb for a normal map; auto suits the purpose and drops nothing")
	addFlag(cmd, &f.Levels, parseLevels, "levels", "count", "mip levels; 0 is the full chain")
	addFlag(cmd, &f.Width, parseSide, "width", "count", "resize to this many texels across")
	addFlag(cmd, &f.Height, parseSide, "height", "count", "resize to this many texels down")
	addFlag(cmd, &f.Depth, parseSide, "depth", "count", "resize a volume to this many slices")
	addFlag(cmd, &f.Round, convert.ParseRounding, "round", "rule", "resize to the nearest pow2 (power of two) or mult4 (multiple of 4)")
	cmd.Flags().BoolVar(&f.Dither, "dither", false, "hide the steps of formats with few bits")
	cmd.Flags().StringVar(&f.like, "like", "", "take the format, packing, level count and header from this `file`")
}

func (f *conversionFlags) addFlags(cmd *cobra.Command) {
	cmd.Flags().BoolVar(&f.UpdateMips, "update-mips", false, "make the lower levels anew, instead of keeping those that exist")
	addFlag(cmd, &f.Quality, formats.ParseQuality, "quality", "name", "of block compression: fast, normal (default) or best")
	addPurposeFlags(cmd, &f.Settings)
	addFlag(cmd, &f.Filter, mip.ParseFilter, "filter", "name", "box, triangle, mitchell, kaiser or lanczos (default box, and mitchell to enlarge)")
	addFlag(cmd, &f.Edge, mip.ParseEdge, "edge", "mode", "what a filter finds past the border: clamp (default), wrap or mirror")
	addFlag(cmd, &f.Threshold, mip.ParseThreshold, "threshold", "alpha", "the alpha test of a cutout (default 0.5)")
	addFlag(cmd, &f.Saving.Header, dds.ParseHeader, "header", "kind", "of a DDS: auto (default), legacy or dx10")
	cmd.Flags().BoolFunc("zstd", "compress a KTX2 with Zstandard; --zstd=false stores it plain (default as it was)", func(text string) error {
		on, err := strconv.ParseBool(text)
		f.Saving.Compression = pick(on, ktx.Zstandard, ktx.NoCompression)
		return err
	})
}

func addPurposeFlags(cmd *cobra.Command, to *mip.Settings) {
	addFlag(cmd, &to.Purpose, mip.ParsePurpose, "purpose", "name", "color, cutout, normal or data (default a guess)")
	addPackingFlag(cmd, &to.Packing)
	addFlag(cmd, &to.Alpha, mip.ParseAlphaUse, "alpha", "use", "beside colour: opacity, or data such as gloss (default a guess, or opacity with --purpose)")
}

func addPackingFlag(cmd *cobra.Command, to *texture.Packing) {
	addFlag(cmd, to, texture.ParsePacking, "packing", "name", "where the source has its normals: xyz, xy, ag, ga, object, agb or abg (default detected)")
}

func (f *conversionFlags) settings() (c batch.Conversion, err error) {
	c = f.Conversion
	c.Like, err = batch.OpenOriginal(f.like)
	return c, err
}
