package edit

import (
	"context"
	"image"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// flip returns the texture's flip within a surface.
func (s State) flip() texture.Flip { return s.Texture.Meta.Flip &^ texture.FlipZ }

// Mirror maps an area between stored order and seen order.
func (s State) Mirror(a texture.Area) texture.Area {
	a.Rectangle = s.flip().Mirror(a.Rectangle, s.Texture.Desc().Extent(a.Level))
	return a
}

// asSeen lets a painter work on texels as they are seen.
func (s State) asSeen(paint painter) painter {
	flip, swizzle := s.flip(), s.Texture.Meta.Swizzle
	if flip == 0 && swizzle.Identity() {
		return paint
	}
	return func(stored []formats.RGBA, a texture.Area) error {
		size := texture.Extent{Width: a.Dx(), Height: a.Dy()}
		texels := make([]formats.RGBA, len(stored))
		from := make([]int, len(stored)) // where each seen texel is stored
		for i := range texels {
			at := flip.Mirror(texelAt(image.Pt(i%size.Width, i/size.Width)), size).Min
			from[i] = at.Y*size.Width + at.X
			texels[i] = swizzle.Apply(stored[from[i]])
		}
		err := paint(texels, s.Mirror(a))
		for i, t := range texels {
			stored[from[i]] = swizzle.Store(t, stored[from[i]])
		}
		return err
	}
}

// texelAt returns the rectangle of one texel.
func texelAt(p image.Point) image.Rectangle {
	return image.Rectangle{Min: p, Max: p.Add(image.Pt(1, 1))}
}

// paintShare is the part of an edit's progress that goes to painting. The rest is for the levels below.
const paintShare = 0.7

// write paints areas in stored order, and returns those that changed. With overwrite, all of them count as changed.
func (s State) write(
	ctx context.Context, areas []texture.Area, paint painter, overwrite bool, progress texture.Progress,
) (State, []texture.Area, error) {
	w, err := s.newWriter()
	if err != nil {
		return s, nil, err
	}
	w.overwrite = overwrite
	if err := w.paint(ctx, areas, paint, progress); err != nil {
		return s, nil, err
	}
	if err := w.shareCodebook(ctx); err != nil {
		return s, nil, err
	}
	return w.done()
}

// change paints areas of one surface as they are seen. Its level is then hand-made, and those below follow.
func (s State) change(
	ctx context.Context, areas []texture.Area, paint painter, progress texture.Progress,
) (State, error) {
	return s.changeStored(ctx, areas, s.asSeen(paint), progress)
}

// changeStored is change for a painter that works on stored texels.
func (s State) changeStored(
	ctx context.Context, areas []texture.Area, paint painter, progress texture.Progress,
) (State, error) {
	var stored []texture.Area
	for _, a := range areas {
		if err := s.Texture.Desc().CheckSurface(a.Surface); err != nil {
			return s, err
		}
		a.Rectangle = a.Intersect(s.Texture.Desc().Whole(a.Surface).Rectangle)
		stored = append(stored, s.Mirror(a))
	}
	next, changed, err := s.write(ctx, stored, paint, false, progress.Part(0, paintShare))
	if err != nil || changed == nil {
		return s, err
	}
	return next.afterChange(ctx, stored[0], changed)
}

// afterChange makes the level of an edited area hand-made, and has those below follow the parts of it that changed.
func (s State) afterChange(ctx context.Context, edited texture.Area, changed []texture.Area) (State, error) {
	if changed == nil {
		return s, nil
	}
	if edited.Level > 0 {
		s.Origins[edited.Level] = HandMade
	}
	d := s.Texture.Desc()
	whole := edited == d.Whole(edited.Surface) && d.Kind != texture.KindVolume && covers(changed, edited)
	if whole || s.reflects() {
		return s.Follow(ctx, edited.Surface)
	}
	return s.follow(ctx, changed)
}

// isGenerated reports whether a level exists and follows the one above.
func (s State) isGenerated(level int) bool {
	return level < s.Texture.Desc().Levels && s.Origins[level] == Generated
}

// Follow makes anew all that lies under one surface in the generated levels.
func (s State) Follow(ctx context.Context, top texture.Surface) (State, error) {
	if s.reflects() {
		return s.reflectChange(ctx, top.Subresource)
	}
	if d := s.Texture.Desc(); d.Kind == texture.KindVolume {
		return s.follow(ctx, []texture.Area{d.Whole(top)})
	}
	ownChain := func(of texture.Subresource) bool { return of.Layer == top.Layer && of.Face == top.Face }
	return s.generate(ctx, top.Level, ownChain, nil)
}

// covers reports whether areas that do not overlap make up nine tenths of another.
func covers(areas []texture.Area, whole texture.Area) bool {
	texels := 0
	for _, a := range areas {
		texels += a.Dx() * a.Dy()
	}
	return 10*texels >= 9*whole.Dx()*whole.Dy()
}

// job returns what makes the run of generated levels below a level; it has no Sizes if there is none.
func (s State) job(layer, level int) (mip.Job, error) {
	best, err := s.Best()
	if err != nil {
		return mip.Job{}, err
	}
	d := s.Texture.Desc()
	j := mip.Job{
		Settings:  convert.AsStored(s.Filtering(), s.Texture.Meta.Swizzle),
		Clearance: convert.Clearance(d.Format),
		BlockRows: d.Format.Block().Height,
	}
	for below := level + 1; s.isGenerated(below); below++ {
		j.Sizes = append(j.Sizes, d.Extent(below))
	}
	if j.Sizes == nil {
		return j, nil
	}
	j.Source, err = convert.Source(best, layer, level, j.Purpose)
	if mode := s.Texture.Meta.Alpha; mode == texture.AlphaOpaque || mode == texture.AlphaCustom {
		j.Source.Coding.Premultiplied = true // so that alpha does not weight the colour
	}
	return j, err
}

// follow updates what lies under some changed areas of one chain, level by level.
func (s State) follow(ctx context.Context, changed []texture.Area) (State, error) {
	for len(changed) > 0 {
		j, err := s.job(changed[0].Layer, changed[0].Level)
		if err != nil || j.Sizes == nil {
			return s, err
		}
		patcher := j.Patcher()
		var below []texture.Area
		for _, a := range changed {
			a.Level++
			below = append(below, patcher.Reach(a)...)
		}
		s, changed, err = s.write(ctx, below, patcher.Fill, false, nil)
		if err != nil {
			return s, err
		}
	}
	return s, nil
}

// generate makes anew the run of generated levels below a level, in the chains that are wanted.
func (s State) generate(ctx context.Context, level int, wanted chainFilter, progress texture.Progress) (State, error) {
	w, err := s.newWriter()
	if err != nil {
		return s, err
	}
	w.overwrite = true
	layers := s.Texture.Desc().Layers
	for layer := range layers {
		part := progress.Part(float64(layer)/float64(layers), float64(layer+1)/float64(layers))
		if err := w.generateLayer(ctx, layer, level, s.wantedFaces(layer, wanted), part); err != nil {
			return s, err
		}
	}
	return w.finish(ctx)
}

// finish returns the state with the levels that have been generated.
func (w *writer) finish(ctx context.Context) (State, error) {
	if err := w.shareCodebook(ctx); err != nil {
		return w.State, err
	}
	s, _, err := w.done()
	return s, err
}

// putTexels stores the texels of an area, given row by row.
func (w *writer) putTexels(a texture.Area, made []formats.RGBA) error {
	return w.put(a, func(texels []formats.RGBA, _ texture.Area) error {
		copy(texels, made)
		return nil
	})
}

// chainFilter chooses mip chains by their layer and face.
type chainFilter func(texture.Subresource) bool

func everyChain(texture.Subresource) bool { return true }

// wantedFaces returns the chosen faces of a layer, without those that are missing.
func (s State) wantedFaces(layer int, wanted chainFilter) (faces []texture.Face) {
	for face := range texture.Face(s.Texture.Desc().Faces()) {
		if wanted(texture.Subresource{Layer: layer, Face: face}) && !s.Texture.Meta.Missing[face] {
			faces = append(faces, face)
		}
	}
	return faces
}

// generateLayer filters all faces of a layer, since those of a cube need their neighbours, and stores some.
func (w *writer) generateLayer(
	ctx context.Context, layer, level int, faces []texture.Face, progress texture.Progress,
) error {
	j, err := w.job(layer, level)
	if err != nil || j.Sizes == nil || faces == nil {
		return err
	}
	j.Progress = progress
	j.Sink.Floats = func(made []formats.RGBA, at texture.Surface, r image.Rectangle) error {
		if !slices.Contains(faces, at.Face) {
			return nil
		}
		at.Layer = layer
		at.Level += level + 1 // the job counts from its first result
		return w.putTexels(texture.Area{Surface: at, Rectangle: r}, made)
	}
	return j.Run(ctx)
}

// Regenerate makes every generated level anew from the one above.
func (s State) Regenerate(ctx context.Context, progress texture.Progress) (_ State, err error) {
	if s.reflects() {
		return s.reflect(ctx, everyChain, progress)
	}
	for level := range s.Texture.Desc().Levels {
		if s.isSource(level) && s.isGenerated(level+1) {
			s, err = s.generate(ctx, level, everyChain, progress)
			if err != nil {
				return s, err
			}
		}
	}
	return s, nil
}

// isSource reports whether a level has texels of its own, and does not follow another.
func (s State) isSource(level int) bool { return level == 0 || s.Origins[level] != Generated }

// Generate makes the levels from first up to end follow those above, and makes them anew.
func (s State) Generate(ctx context.Context, first, end int, progress texture.Progress) (State, error) {
	first = max(first, 1)
	for level := first; level < min(end, maxLevels); level++ {
		s.Origins[level] = Generated
	}
	if s.reflects() {
		return s.Settle().reflect(ctx, everyChain, progress)
	}
	return s.Settle().generate(ctx, first-1, everyChain, progress)
}
