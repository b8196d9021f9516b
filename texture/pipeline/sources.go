package pipeline

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/op"
)

// Several sources are first laid out on a canvas in their own format. From there they take the way of one file.

// Build makes the texture of a plan, with steps between its sources and the encode. The plan's size is the final one.
// Without steps this is Builder.Build.
func Build(
	ctx context.Context, b *assemble.Builder, p assemble.Plan, steps []op.Step, progress texture.Progress,
) (assemble.Built, error) {
	if len(steps) == 0 || len(p.Sources) == 0 {
		return b.Build(ctx, p, progress)
	}
	canvas, err := CanvasFor(p, steps)
	if err != nil {
		return assemble.Built{}, err
	}
	s := Settings{Options: p.Options(), Steps: steps}
	to := p.Desc
	s.Format, s.Levels, s.Repack, s.Progress = to.Format, to.Levels, p.Repack, progress
	s.Width, s.Height, s.Depth = to.Width, to.Height, to.Depth
	made, err := s.fromCanvas(ctx, b, canvas, p.Sources, file.DDS)
	if err != nil {
		return assemble.Built{}, err
	}
	built := assemble.Built{Texture: made.Texture, Guess: made.Guess, Packing: made.Packing, Work: made.Work, Copied: 1}
	if stepped := After(steps, canvas); stepped.Extent(0) == to.Extent(0) && !p.UpdateMips && p.Filter != mip.GGX {
		built.Copied = min(stepped.Levels, to.Levels)
	}
	return built, nil
}

// CanvasFor describes what the steps of a plan start from. That has the first source's own size if a step changes
// the size or there is no other source, and otherwise the plan's.
func CanvasFor(p assemble.Plan, steps []op.Step) (texture.Desc, error) {
	canvas := p.Desc
	canvas.Levels = 1
	resizes := slices.ContainsFunc(steps, func(step op.Step) bool { return step.Spec().Resize != nil })
	ownSize := resizes || len(p.Sources) == 1 && p.Sources[0].Fit == assemble.Stretch
	var pages file.Pages
	defer pages.Close()
	for i, source := range p.Sources {
		info, err := pages.Stat(source.File, source.Part)
		if err != nil {
			return canvas, assemble.SourceError{Index: i, Err: err}
		}
		own := info.Desc
		if i == 0 {
			canvas.Format = own.Format
		}
		if i == 0 && ownSize {
			canvas = withSizeOf(source, own, canvas)
		}
		if own.Format != canvas.Format || source.Into != assemble.AllChannels {
			canvas.Format = holdingBoth(canvas.Format, own.Format)
		}
		canvas.Levels = max(canvas.Levels, source.Level+1, own.Levels)
	}
	canvas.Levels = min(canvas.Levels, canvas.FullChain())
	return canvas, nil
}

func withSizeOf(source assemble.Source, own, canvas texture.Desc) texture.Desc {
	size := source.Size(own.Extent(0)).Mul(1 << source.Level)
	canvas.Width, canvas.Height = size.X, size.Y
	switch {
	case canvas.Kind == texture.KindCube:
		canvas.Height = canvas.Width
	case canvas.Kind == texture.KindVolume && own.Kind == texture.KindVolume:
		canvas.Depth = own.Depth
	}
	return canvas
}

// holdingBoth returns an uncompressed format with four channels that has the values of two others.
func holdingBoth(a, b formats.Format) formats.Format {
	a, b = a.Wide(), b.Wide()
	if b.BitsPerTexel() > a.BitsPerTexel() {
		a, b = b, a
	}
	if a.Number() != b.Number() && !b.FitsRGBA8() {
		return formats.R32G32B32A32Float
	}
	return a
}

func (s Settings) fromCanvas(
	ctx context.Context, b *assemble.Builder, canvas texture.Desc, sources []assemble.Source, c file.Container,
) (convert.Result, error) {
	const share = 0.2
	s.Name = sources[0].File
	laidOut, err := s.layOut(ctx, b, canvas, sources, s.Progress.Part(0, share))
	if err != nil {
		return convert.Result{}, err
	}
	if sources[0].Into != assemble.AllChannels { // which the texels cannot tell
		s.Settings = laidOut.Guess.Fill(s.Settings)
	}
	if s.Packing != texture.AutoPacking { // which laying out may have moved
		s.Packing = cmp.Or(laidOut.Packing, s.Packing)
	}
	s.Progress, s.asked = s.Progress.Part(share, 1), &convert.Options{}
	return s.Convert(ctx, laidOut.Texture, c)
}

func (s Settings) layOut(
	ctx context.Context, b *assemble.Builder, canvas texture.Desc, sources []assemble.Source, progress texture.Progress,
) (assemble.Built, error) {
	whole := assemble.Source{File: sources[0].File, Part: sources[0].Part}
	if len(sources) == 1 && sources[0] == whole {
		t, err := whole.Open()
		if err != nil {
			return assemble.Built{}, assemble.SourceError{Err: err}
		}
		if t.Desc() == canvas {
			return assemble.Built{Texture: t}, nil
		}
	}
	if !canvas.Format.CanEncode() || canvas.Format.Class() == formats.Compressed {
		canvas.Format = convert.Editable(canvas.Format)
	}
	plan := assemble.Plan{Desc: canvas, Settings: s.Encoding(), Sources: sources}
	plan.NormalFormat, plan.Dither = convert.NoNormalFormat, false
	plan.Filter = plan.Filter.ForResizing() // the encode blurs the levels, once
	return b.Build(ctx, plan, progress)
}

// Arrangement is pictures that are to become one texture; see assemble.Arrange.
type Arrangement struct {
	Kind  assemble.Kind
	Paths []string
	Grid  image.Point
	Fit   assemble.Fit
}

// Assemble takes an arrangement through the whole pipeline.
func (s Settings) Assemble(ctx context.Context, a Arrangement, out Output) (Report, error) {
	container, err := file.ContainerFor(out.Path)
	if err != nil {
		return Report{}, fmt.Errorf("%s: %w", out.Path, err)
	}
	d, sources, err := assemble.ArrangePart(a.Kind, a.Paths, a.Grid, s.Part)
	err = cmp.Or(err, s.Check())
	if err != nil {
		return Report{}, err
	}
	for i := range sources {
		sources[i].Fit = a.Fit
	}
	var made convert.Result
	if assembling := s.before(out); len(s.Steps) > 0 || s.DropLevels > 0 || s.For != Anywhere {
		made, err = assembling.fromCanvas(ctx, new(assemble.Builder), d, sources, container)
		made.Notes = texture.JoinNotes(assemble.Remarks(d, sources), made.Notes)
	} else {
		made, err = assembling.direct(ctx, d, sources, container)
	}
	if err != nil {
		return Report{}, err
	}
	s.Saving.Purpose = made.Guess.Purpose
	return s.Save(ctx, made, out)
}

// direct encodes each part straight from its sources.
func (s Settings) direct(
	ctx context.Context, d texture.Desc, sources []assemble.Source, c file.Container,
) (_ convert.Result, err error) {
	plan := assemble.Plan{Desc: d, Settings: s.Encoding(), Sources: sources}
	s.Options = s.sized(d)
	if s.Suggested {
		s.Format, err = plan.Suggest(ctx)
	}
	err = cmp.Or(err, s.liken(d, c))
	if err != nil {
		return convert.Result{}, err
	}
	s.Format = cmp.Or(s.Format, s.formatForPicture(d.Format, c))
	s.Options = s.withReflectionLevels(d, c)
	plan.Desc, plan.Repack = s.Describe(d), s.Repack
	plan.Sources = slices.DeleteFunc(sources, func(source assemble.Source) bool {
		return source.Level >= plan.Desc.Levels || source.Level > 0 && s.UpdateMips
	})
	built, err := new(assemble.Builder).Build(ctx, plan, s.Progress)
	if err != nil {
		return convert.Result{}, err
	}
	// What the original says of the channels is left to do.
	look := convert.Options{
		Settings: built.Guess.Fill(s.Settings), Format: s.Format, Quality: s.Quality, RDO: s.RDO, KeepBlocks: true,
		Straight: s.Straight, Premultiply: s.Premultiply, Swizzle: s.Swizzle,
		Repack: built.Packing, MarkNormals: s.MarkNormals, KeepHidden: true, KeepHoles: true,
	}
	look.Packing = built.Packing
	made, err := convert.Convert(ctx, built.Texture, look)
	made.Guess, made.Packing, made.Work = s.Credit(built.Guess), built.Packing, built.Work.And(made.Work)
	made.Notes = texture.JoinNotes(assemble.Remarks(plan.Desc, plan.Sources), made.Notes)
	return made, err
}
