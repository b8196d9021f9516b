package cli

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/batch"
)

type errorLine struct {
	PSNR *float64 `json:"psnr"` // null without a difference
	SSIM float64  `json:"ssim"`
	RMS  float64  `json:"rms"`
	Max  float64  `json:"max"`
}

type errorsLine struct {
	errorLine
	Channels map[string]errorLine `json:"channels"`
}

type surfaceLine struct {
	Layer int          `json:"layer"`
	Face  texture.Face `json:"face"`
	Level int          `json:"level"`
	Slice int          `json:"slice"`
	errorsLine
}

type comparisonLine struct {
	A         string `json:"a"`
	B         string `json:"b"`
	Identical bool   `json:"identical"`
	errorsLine
	Surfaces []surfaceLine `json:"surfaces"`
}

type compareFlags struct {
	asJSON    bool
	threshold float32
}

func newCompare() *cobra.Command {
	var f compareFlags
	cmd := &cobra.Command{
		Use:     "compare [--json] A B",
		Short:   "Measure how two textures differ: PSNR, SSIM and the largest error",
		Example: "  texelier compare foliage.dds bricks.png",
		Args:    exactly(2, "two files"),
		RunE:    work(f.run),
	}
	addFlag(cmd, &f.threshold, mip.ParseThreshold, "threshold", "alpha",
		"leave colour out where both fail this alpha test, as the window does for a cutout")
	cmd.Flags().BoolVar(&f.asJSON, "json", false, "print JSON")
	return cmd
}

// asSeenBeside returns a picture as converting it would leave it: in sRGB, and straight if the other is.
func asSeenBeside(
	ctx context.Context, t *texture.Texture, name string, other *texture.Texture,
) (*texture.Texture, error) {
	rules, _ := recipe.ConventionsFor(name) // a mistake in them keeps nothing from being compared
	t, err := rules.Interpret(ctx, t, name)
	if err != nil || !t.Meta.Picture || !t.Premultiplied() || other.Premultiplied() {
		return t, err
	}
	made, err := convert.Convert(ctx, t, convert.Options{Straight: true})
	return made.Texture, err
}

func (f *compareFlags) run(ctx context.Context, cmd *cobra.Command, args []string) error {
	opened, closeAll, err := openAll(args)
	if err != nil {
		return err
	}
	defer closeAll()
	a, err := asSeenBeside(ctx, opened[0], args[0], opened[1])
	if err != nil {
		return err
	}
	b, err := asSeenBeside(ctx, opened[1], args[1], a)
	if err != nil {
		return err
	}
	progress, clearBar := showProgress(cmd, "Comparing")
	report, err := compare.Measure(ctx, a, b, compare.Options{AlphaTest: f.threshold, Progress: progress})
	clearBar()
	if err != nil {
		return err
	}
	if a.Desc().Levels != b.Desc().Levels || a.Desc().Layers != b.Desc().Layers {
		note(cmd, "Only the levels and layers that both have are compared.")
	}
	if f.asJSON {
		return batch.JSONLines(cmd.OutOrStdout()).Encode(comparisonOf(args, report))
	}
	return printComparison(cmd.OutOrStdout(), a.Desc(), report)
}

func errorLineOf(e compare.Error) errorLine {
	line := errorLine{SSIM: e.SSIM(), RMS: e.RMS(), Max: e.Max}
	if psnr := e.PSNR(); !math.IsInf(psnr, 0) {
		line.PSNR = &psnr
	}
	return line
}

func errorsLineOf(channels []formats.Channel, e compare.Errors) errorsLine {
	line := errorsLine{errorLineOf(e.All()), map[string]errorLine{}}
	for _, c := range channels {
		line.Channels[c.String()[:1]] = errorLineOf(e[c])
	}
	return line
}

func comparisonOf(paths []string, r compare.Report) comparisonLine {
	line := comparisonLine{
		A: paths[0], B: paths[1], Identical: r.Total.All().Max == 0, errorsLine: errorsLineOf(r.Channels, r.Total),
	}
	for i, s := range r.Surfaces {
		line.Surfaces = append(line.Surfaces, surfaceLine{
			Layer: s.Layer, Face: s.Face, Level: s.Level, Slice: s.Slice,
			errorsLine: errorsLineOf(r.Channels, r.Errors[i]),
		})
	}
	return line
}

func printComparison(out io.Writer, d texture.Desc, r compare.Report) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%-28s %-7s %9s %7s %9s\n", "surface", "channel", "PSNR", "SSIM", "max")
	rows := func(name string, e compare.Errors) {
		row := func(channel string, e compare.Error) {
			fmt.Fprintf(&text, "%-28s %-7s %9s %7.4f %9.5f\n", name, channel, e.Decibels(), e.SSIM(), e.Max)
		}
		for _, c := range r.Channels {
			row(c.String(), e[c])
		}
		row("all", e.All())
	}
	if len(r.Surfaces) > 1 {
		for i, s := range r.Surfaces {
			rows(d.Name(s), r.Errors[i])
		}
	}
	rows("all", r.Total)
	return say(out, "%s", text.String())
}
