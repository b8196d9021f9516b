package cli

import (
	"context"
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/d3d11"
	"github.com/texelier/texelier/texture/d3d9"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/recipe"
	"github.com/texelier/texelier/ui/internal/fill"
)

type createFlags struct {
	given                        creation.Request // only what was named counts
	usage, bind, cpuAccess, misc []string
	fill                         string
	normalFormat                 convert.NormalFormat
	output                       output
}

func newCreate() *cobra.Command {
	var f createFlags
	cmd := &cobra.Command{
		Use:   "create [flags] -o FILE",
		Short: "Make a texture by Direct3D's rules, or name the rule that it breaks",
		Example: "  texelier create --kind cube --width 512 --format dxt5 -o cube.dds\n" +
			"  texelier create --api d3d11 --width 256 --array-size 4 --fill '#ff8000ff' -o layers.dds",
		Args: exactly(0, "no arguments: name the output with -o"),
		RunE: work(func(ctx context.Context, cmd *cobra.Command, _ []string) error { return f.run(ctx, cmd) }),
	}
	cmd.Flags().SortFlags = false
	r := &f.given
	addFlag(cmd, &r.API, creation.ParseAPI, "api", "name", "d3d9 (default), d3d9ex or d3d11")
	addFlag(cmd, &r.Kind, texture.ParseKind, "kind", "name", "2d (default), cube, volume, or on d3d11 1d")
	addFlag(cmd, &r.Width, creation.ParseCount, "width", "count",
		"in texels (default 256, or the size of a --fill picture)")
	addFlag(cmd, &r.Height, creation.ParseCount, "height", "count", "in texels (default the width)")
	addFlag(cmd, &r.Depth, creation.ParseCount, "depth", "count", "slices of a volume (default 1)")
	addFlag(cmd, &r.Levels, creation.ParseCount, "levels", "count", "mip levels; 0, the default, is the full chain")
	addFlag(cmd, &r.Format, f.parseFormat, "format", "name",
		"such as DXT1, BC5 or R16G16B16A16_FLOAT (default 8-bit RGBA)")
	cmd.Flags().StringArrayVar(&f.usage, "usage", nil,
		"d3d9: `flags` of DYNAMIC, RENDERTARGET, DEPTHSTENCIL, AUTOGENMIPMAP, SOFTWAREPROCESSING, DMAP;\n"+
			"d3d11: DEFAULT (default), IMMUTABLE, DYNAMIC or STAGING")
	addFlag(cmd, &r.Pool, d3d9.ParsePool, "pool", "name",
		"d3d9: DEFAULT, MANAGED, SYSTEMMEM or SCRATCH (default MANAGED, or DEFAULT where needed)")
	cmd.Flags().BoolVar(&r.Shared, "shared", false, "d3d9ex: ask for a shared handle")
	addFlag(cmd, &r.ArraySize, creation.ParseCount, "array-size", "count",
		"d3d11: slices, six to a cube (default 1, or one cube)")
	addFlag(cmd, &r.Samples, creation.ParseCount, "samples", "count", "d3d11: samples a texel (default 1)")
	addFlag(cmd, &r.SampleQuality, creation.ParseSampleQuality, "sample-quality", "level",
		"d3d11: 0 (default), or the pattern standard or center")
	cmd.Flags().StringArrayVar(&f.bind, "bind", nil,
		"d3d11: `flags` of SHADER_RESOURCE (default), RENDER_TARGET, DEPTH_STENCIL, UNORDERED_ACCESS")
	cmd.Flags().StringArrayVar(&f.cpuAccess, "cpu-access", nil, "d3d11: `flags` of READ, WRITE")
	cmd.Flags().StringArrayVar(&f.misc, "misc", nil,
		"d3d11: `flags` of GENERATE_MIPS, TEXTURECUBE, SHARED, RESOURCE_CLAMP")
	cmd.Flags().BoolVar(&r.ValidateOnly, "validate-only", false,
		"d3d11: pass no output pointer, so that a valid call answers S_FALSE and no file is written")
	addFlag(cmd, &r.Profile, creation.ParseProfile, "device", "name",
		"reference (default), d3d9-pow2, d3d9-nomips, or d3d11-9_1 to d3d11-11_1")
	cmd.Flags().StringVar(&f.fill, "fill", "pattern", "pattern, a colour as #rrggbbaa, or a picture `file`")
	f.output.addFlags(cmd, "the `file` to write")
	return cmd
}

func (f *createFlags) parseFormat(text string) (format formats.Format, err error) {
	format, f.normalFormat, err = convert.ParseFormat(text)
	return format, err
}

func (f *createFlags) run(ctx context.Context, cmd *cobra.Command) error {
	filling, picture, err := readFill(f.fill)
	if err != nil {
		return err
	}
	if f.normalFormat != convert.NoNormalFormat && picture == nil {
		return usagef("--format %v needs a normal map as --fill", f.normalFormat)
	}
	r, err := f.request(cmd, picture)
	if err != nil {
		return usageError{err}
	}
	if f.output.path == "" && !r.OnlyValidates() {
		return f.output.check()
	}
	verdict := creation.CheckMemory(r, device.Limits{})
	if refusal := verdict.Refusal; refusal != nil {
		answer := validateLine{Result: verdict.Result, Rule: refusal.Rule, Message: refusal.Message, Fix: refusal.Fix}
		return errors.New(answer.refusal())
	}
	if r.OnlyValidates() {
		return say(cmd.OutOrStdout(), "%s: the description is valid, and nothing was written\n", verdict.Result)
	}
	if err := f.output.checkFile(); err != nil {
		return err
	}
	progress, done := showProgress(cmd, "Creating")
	t, err := f.filled(ctx, verdict.Desc, filling, picture != nil, progress)
	done()
	if err == nil {
		t, err = creation.Stored(ctx, r, t)
	}
	var warnings []texture.Note
	if err == nil {
		warnings, err = file.Save(ctx, f.output.path, t, file.Options{})
	}
	if err != nil {
		return err
	}
	for _, text := range verdict.Notes {
		note(cmd, text)
	}
	for _, warning := range warnings {
		note(cmd, warning.Text)
	}
	return say(cmd.OutOrStdout(), "%s %s: %s\n", verdict.Result, printable(f.output.path), summary(t.Desc()))
}

func (f *createFlags) filled(
	ctx context.Context, d texture.Desc, filling fill.Fill, picture bool, progress texture.Progress,
) (*texture.Texture, error) {
	if !picture {
		return fill.Make(ctx, d, filling, formats.Options{}, progress)
	}
	plan := assemble.Plan{Desc: d, Sources: []assemble.Source{{File: f.fill}}}
	plan.NormalFormat = f.normalFormat
	built, err := recipe.Build(ctx, new(assemble.Builder), plan, nil, progress)
	return built.Texture, err
}

// readFill returns a picture's description if the text names one.
func readFill(text string) (fill.Fill, *texture.Desc, error) {
	if strings.EqualFold(text, "pattern") {
		return fill.Fill{}, nil, nil
	}
	colour, notColour := formats.ParseColor(text)
	picture, err := file.Stat(text)
	switch {
	case err == nil:
		return fill.Fill{}, &picture.Desc, nil
	case notColour == nil:
		return fill.Fill{Solid: true, Color: colour}, nil, nil
	case strings.HasPrefix(text, "#"):
		err = usagef("--fill: %w", notColour)
	}
	return fill.Fill{}, nil, err
}

// request lays the flags that were named over the API's defaults.
func (f *createFlags) request(cmd *cobra.Command, picture *texture.Desc) (creation.Request, error) {
	given, named := f.given, cmd.Flags().Changed
	if err := f.checkFlags(named); err != nil {
		return given, err
	}
	r := creation.Default(given.API)
	r.Kind, r.Levels, r.Profile = given.Kind, given.Levels, given.Profile
	r.Shared, r.ValidateOnly, r.SampleQuality = given.Shared, given.ValidateOnly, given.SampleQuality
	if named("format") {
		r.Format = given.Format
	}
	if picture != nil && !named("width") {
		r.Width, r.Height = picture.Width, picture.Height
	}
	if named("width") || r.Kind == texture.KindCube {
		r.Width = pick(named("width"), given.Width, r.Width)
		r.Height = r.Width
	}
	if r.Kind == texture.Kind1D {
		r.Height = 1
	}
	r.Height = pick(named("height"), given.Height, r.Height)
	r.Depth = pick(named("depth"), given.Depth, 1)
	if r.API == creation.D3D11 {
		return f.withD3D11(r, named)
	}
	var err error
	r.Usage9, err = d3d9.ParseUsage(strings.Join(f.usage, ","))
	usualPool := pick(r.NeedsDefaultPool(), d3d9.PoolDefault, d3d9.PoolManaged)
	r.Pool = pick(named("pool"), given.Pool, usualPool)
	return r, err
}

func (f *createFlags) checkFlags(named func(string) bool) error {
	if f.given.API == creation.D3D11 && named("pool") {
		return errors.New("--pool belongs to Direct3D 9; on d3d11, --usage says where a texture lives")
	}
	if f.given.API == creation.D3D11 && named("shared") {
		return errors.New("--shared belongs to Direct3D 9Ex; on d3d11, use --misc SHARED")
	}
	only11 := []string{"array-size", "samples", "sample-quality", "bind", "cpu-access", "misc", "validate-only"}
	for _, name := range only11 {
		if f.given.API != creation.D3D11 && named(name) {
			return errors.New("--" + name + " needs --api d3d11")
		}
	}
	if named("depth") && f.given.Depth != 1 && f.given.Kind != texture.KindVolume {
		return errors.New("--depth needs --kind volume")
	}
	return needsNoGPU(f.given.Profile)
}

func (f *createFlags) withD3D11(r creation.Request, named func(string) bool) (creation.Request, error) {
	var problems [4]error
	if named("usage") {
		r.Usage11, problems[0] = d3d11.ParseUsage(strings.Join(f.usage, ","))
	}
	if named("bind") || r.Usage11 == d3d11.UsageStaging { // which can have no binding
		r.Bind, problems[1] = d3d11.ParseBind(strings.Join(f.bind, ","))
	}
	r.CPUAccess, problems[2] = d3d11.ParseCPUAccess(strings.Join(f.cpuAccess, ","))
	r.Misc, problems[3] = d3d11.ParseMisc(strings.Join(f.misc, ","))
	cube := r.Kind == texture.KindCube || r.Misc&d3d11.MiscTextureCube != 0
	r.ArraySize = pick(named("array-size"), f.given.ArraySize, pick(cube, texture.CubeFaces, 1))
	r.Samples = pick(named("samples"), f.given.Samples, 1)
	r.InitialData = r.Samples <= 1
	return r, errors.Join(problems[:]...)
}
