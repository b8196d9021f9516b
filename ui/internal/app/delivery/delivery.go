// Package delivery exports an open texture for a destination, and says beforehand how that will turn out.
// It takes the way of convert --for, from the document's best data, and never changes the document.
package delivery

import (
	"cmp"
	"context"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/blp"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
)

// Request is what the artist has chosen. The destination or the original picks what is zero.
type Request struct {
	For  pipeline.Destination
	Like *pipeline.Original // in place of a destination

	Format    formats.Format
	Levels    int // as in convert.Options
	Container file.Container
	Header    dds.Header

	VTFVersion vtf.Version
	BLPVersion blp.Version
}

// FileType returns the container that the request leads to.
func (r Request) FileType() file.Container {
	if r.Like != nil {
		return cmp.Or(r.Container, file.ContainerOf(r.Like.Texture))
	}
	return cmp.Or(r.Container, r.For.Container())
}

// Path returns a path with the ending of the request's container.
func (r Request) Path(path string) string {
	if named, err := file.ContainerFor(path); err == nil && named == r.FileType() {
		return path
	}
	return filename.WithoutEnding(path) + r.FileType().Ending()
}

// Job is a request on one state of a document. It can be compared.
type Job struct {
	Request
	State edit.State
	Name  string // of the document's file, which says whether it needs levels
}

// keepsBlocks reports whether the stored blocks go out as they are. Otherwise the best data is encoded.
func (j Job) keepsBlocks() bool {
	stored := j.State.Texture.Desc()
	to := cmp.Or(j.Format, j.For.Keeps(stored))
	if j.Like != nil {
		to = cmp.Or(j.Format, j.Like.Texture.Desc().Format)
	}
	return to != formats.Unknown && convert.Relabels(stored.Format, to)
}

func (j Job) settings() pipeline.Settings {
	// The form's settings hold for the document, so it is no news where they have no effect on an export.
	s, _ := pipeline.Choices{}.Settings() // of nothing, which cannot fail
	s.For, s.Like = j.For, j.Like
	s.Format, s.Levels, s.Name = j.Format, j.Levels, j.Name
	s.Settings = j.State.Filtering()
	s.Quality, s.Dither, s.KeepHidden = j.State.Quality, j.State.Dither, true
	s.RDO, s.KeepBlocks = j.State.RDO, true // the document's own blocks have had it
	if j.FileType().TakesHeader() {
		s.Saving.Header = j.Header
	}
	if j.FileType() == file.VTF {
		s.Saving.VTFVersion = j.VTFVersion
	}
	if j.FileType() == file.BLP {
		s.Saving.BLPVersion = j.BLPVersion
	}
	return s
}

func (j Job) convert(ctx context.Context, progress texture.Progress) (convert.Result, error) {
	source := j.State.Texture
	if !j.keepsBlocks() && source.Desc().Format.CanDecode() {
		best, err := j.State.Best()
		if err != nil {
			return convert.Result{}, err
		}
		source = best
	}
	s := j.settings()
	s.Progress = progress
	return s.Convert(ctx, source, j.FileType())
}

// Write exports to a path. It takes the texture from an outcome of the same job, if there is one.
func (j Job) Write(
	ctx context.Context, path string, known *Outcome, progress texture.Progress,
) (pipeline.Report, error) {
	if known != nil {
		return j.settings().Save(ctx, known.made, pipeline.Output{Path: path})
	}
	made, err := j.convert(ctx, progress)
	if err != nil {
		return pipeline.Report{}, err
	}
	return j.settings().Save(ctx, made, pipeline.Output{Path: path})
}

// Outcome is how an export will turn out.
type Outcome struct {
	Desc   texture.Desc
	Header dds.Header // HeaderAuto in a container without kinds of header
	Bytes  int64      // of the file
	Notes  []texture.Note
	// Error is against the best data, over the channels in use. It is nil where the two cannot be compared.
	Error *compare.Error
	// Refusals say why it will not load.
	Refusals []string
	// Conditions say what a device needs for it, where some would load it and others would not.
	Conditions []string

	made convert.Result
}

// Foresee does the whole export in memory.
func (j Job) Foresee(ctx context.Context) (*Outcome, error) {
	made, err := j.convert(ctx, nil)
	if err != nil {
		return nil, err
	}
	tried, err := j.settings().Rehearse(ctx, made, j.FileType())
	if err != nil {
		return nil, err
	}
	o := &Outcome{
		Desc: tried.Desc, Header: dds.HeaderOf(tried.Texture), Bytes: tried.Bytes, Notes: tried.Notes, made: made,
	}
	o.Error = j.measure(ctx, made)
	return o, j.judge(ctx, tried.Texture, o)
}

func (j Job) measure(ctx context.Context, made convert.Result) *compare.Error {
	from := j.State.Filtering()
	movedAxes := from.Purpose == mip.Normal && made.Packing != texture.AutoPacking &&
		!slices.Equal(made.Packing.Axes()[:2], from.Packing.Axes()[:2])
	best, err := j.State.Best()
	if movedAxes || err != nil {
		return nil
	}
	var o compare.Options
	if from.Purpose == mip.Cutout {
		o.AlphaTest = from.AlphaTest()
	}
	report, err := compare.Measure(ctx, best, made.Texture, o)
	if err != nil {
		return nil
	}
	if opaque, _ := convert.IsOpaque(ctx, best, 1); opaque { // it has just been read
		report.Total[formats.Alpha] = compare.Error{}
	}
	all := report.Total.All()
	return &all
}

// loading is the findings on whether a texture loads, none of which needs its texels.
var loading = check.Choice{Only: []check.ID{
	"d9-*", "d11-*", "cap-*", "like-*", "dx10-header", "no-array", "no-1d", "not-dds",
	"target-*", "needs-extension", "beyond-guarantee",
}}

// devices are those that the destinations stand for.
var devices = map[pipeline.Destination]check.Device{
	pipeline.Direct3D9:  check.D3D9,
	pipeline.Direct3D11: check.Level11x0,
	pipeline.Vulkan:     check.Vulkan,
	pipeline.Android:    check.GLES3,
	pipeline.IOS:        check.Metal,
	pipeline.Web:        check.WebGL2,
}

// judge fills in whether, and where, the written texture will load.
func (j Job) judge(ctx context.Context, written *texture.Texture, o *Outcome) error {
	target := check.Target{Device: devices[j.For], Container: j.FileType()}
	if j.Like != nil {
		target = check.Target{Like: j.Like.Texture}
	}
	findings, err := loading.Run(ctx, edit.State{}.WithTexture(written), target)
	for _, f := range findings {
		if f.Severity == check.Error {
			o.Refusals = append(o.Refusals, f.Message)
		} else {
			o.Conditions = append(o.Conditions, f.Message)
		}
	}
	return err
}
