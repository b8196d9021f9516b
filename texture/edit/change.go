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

func (s State) flip() texture.Flip { return s.Texture.Meta.Flip &^ texture.FlipZ }

// Mirror maps an area between stored order and seen order.
func (s State) Mirror(a texture.Area) texture.Area {
	a.Rectangle = s.flip().Mirror(a.Rectangle, s.Texture.Desc().Extent(a.Level))
	return a
}

// seen lets a painter work on texels as they are seen.
func (s State) seen(paint painter) painter {
	swizzle := s.Texture.Meta.Swizzle
	if s.flip() == 0 && swizzle.Identity() {
		return paint
	}
	return func(stored []formats.RGBA, a texture.Area) error {
		texels, from := make([]formats.RGBA, len(stored)), make([]int, len(stored))
		for i := range texels {
			at := s.flip().Mirror(image.Rect(0, 0, 1, 1).Add(image.Pt(i%a.Dx(), i/a.Dx())), texture.Extent{Width: a.Dx(), Height: a.Dy()}).Min
			from[i] = at.Y*a.Dx() + at.X
			texels[i] = swizzle.Apply(stored[from[i]])
		}
		err := paint(texels, s.Mirror(a))
		for i, t := range texels {
			stored[from[i]] = swizzle.Store(t, stored[from[i]])
		}
		return err
	}
}

// write paints areas in stored order, and returns those that changed.
func (s State) write(ctx context.Context, areas []texture.Area, paint painter, overwrite bool, progress texture.Progress) (State, []texture.Area, error) {
	w, err := s.newWriter()
	if err != nil {
		return s, nil, err
	}
	w.overwrite = overwrite
	if err := w.paint(ctx, areas, paint, progress); err != nil {
		return s, nil, err
	}
	return w.done()
}

// change paints areas of one surface as they are seen. Its level is then hand-made, and those below follow.
func (s State) change(ctx context.Context, areas []texture.Area, paint painter, progress texture.Progress) (State, error) {
	return s.changeStored(ctx, areas, s.seen(paint), progress)
}

// changeStored is change for a painter that works on stored texels.
func (s State) changeStored(ctx context.Context, areas []texture.Area, paint painter, progress texture.Progress) (State, error) {
	var stored []texture.Area
	for _, a := range areas {
		if err := s.Texture.Desc().CheckSurface(a.Surface); err != nil {
			return s, err
		}
		a.Rectangle = a.Intersect(s.Texture.Desc().Whole(a.Surface).Rectangle)
		stored = append(stored, s.Mirror(a))
	}
	next, changed, err := s.write(ctx, stored, paint, false, progress.Part(0, 0.7))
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
	if edited == d.Whole(edited.Surface) && d.Kind != texture.KindVolume && covers(changed, edited) {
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
	if d := s.Texture.Desc(); d.Kind == texture.KindVolume {
		return s.follow(ctx, []texture.Area{d.Whole(top)})
	}
	return s.generate(ctx, top.Level, func(of texture.Subresource) bool { return of.Layer == top.Layer && of.Face == top.Face }, nil)
}

// covers reports whether areas that do not overlap make up most of another.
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
	d, j := s.Texture.Desc(), mip.Job{Settings: convert.AsStored(s.Filtering(), s.Texture.Meta.Swizzle), Clearance: convert.Clearance(s.Texture.Desc().Format)}
	for below := level + 1; below < d.Levels && s.Origins[below] == Generated; below++ {
		j.Sizes = append(j.Sizes, d.Extent(below))
	}
	if j.Sizes != nil {
		j.Source, err = convert.Source(best, layer, level, j.Purpose)
		j.Source.Coding.Premultiplied = j.Source.Coding.Premultiplied || s.Texture.Meta.Alpha > texture.AlphaPremultiplied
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
		if s, changed, err = s.write(ctx, below, patcher.Fill, false, nil); err != nil {
			return s, err
		}
	}
	return s, nil
}

// generate makes anew the run of generated levels below a level, in the chains that are wanted.
func (s State) generate(ctx context.Context, level int, wanted func(texture.Subresource) bool, progress texture.Progress) (State, error) {
	w, err := s.newWriter()
	if err != nil {
		return s, err
	}
	w.overwrite = true
	d := s.Texture.Desc()
	for layer := range d.Layers {
		chain := func(f texture.Face) bool {
			return wanted(texture.Subresource{Layer: layer, Face: f}) && !s.Texture.Meta.Missing[f]
		}
		j, err := s.job(layer, level)
		if err == nil && j.Sizes != nil && slices.ContainsFunc([]texture.Face{0, 1, 2, 3, 4, 5}[:d.Faces()], chain) {
			j.Progress = progress.Part(float64(layer)/float64(d.Layers), float64(layer+1)/float64(d.Layers))
			j.Sink.Floats = func(made []formats.RGBA, at texture.Surface, r image.Rectangle) error {
				if at.Layer, at.Level = layer, level+1+at.Level; !chain(at.Face) {
					return nil
				}
				return w.put(texture.Area{Surface: at, Rectangle: r}, func(texels []formats.RGBA, _ texture.Area) error { copy(texels, made); return nil })
			}
			err = j.Run(ctx)
		}
		if err != nil {
			return s, err
		}
	}
	s, _, err = w.done()
	return s, err
}

// Regenerate makes every generated level anew from the one above.
func (s State) Regenerate(ctx context.Context, progress texture.Progress) (_ State, err error) {
	for level := 0; level < s.Texture.Desc().Levels-1 && err == nil; level++ {
		if s.Origins[level+1] == Generated && (level == 0 || s.Origins[level] != Generated) {
			s, err = s.generate(ctx, level, func(texture.Subresource) bool { return true }, progress)
		}
	}
	return s, err
}

// Generate makes the levels from first up to end follow those above, and makes them anew.
func (s State) Generate(ctx context.Context, first, end int, progress texture.Progress) (State, error) {
	for level := max(first, 1); level < min(end, mostLevels); level++ {
		s.Origins[level] = Generated
	}
	s.root = nil
	return s.generate(ctx, max(first, 1)-1, func(texture.Subresource) bool { return true }, progress)
}
