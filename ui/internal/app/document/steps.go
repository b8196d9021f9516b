package document

import (
	"slices"
	"strconv"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/op"
	"github.com/texelier/texelier/texture/pipeline"
)

// An operation on the whole texture is also written down in its Links, for as long as nothing else has edited it.
// A texture that follows its pictures then goes on following them, and an opened picture can become a recipe with
// those steps.

// OperateStep is Operate for an operation that is data.
func OperateStep(step op.Step, scope edit.Scope) Edit {
	e := Operate(step.Spec().Title, step.Apply, scope)
	if scope.All {
		e.step = &step
	}
	return e
}

// FitsRecipe reports whether the links, with their steps, would give the texture as it is.
func (d *Document) FitsRecipe() bool { return d.Now().replayable }

// sizeOfLinks returns what some steps make of the linked pictures, if the form did not resize that.
func sizeOfLinks(now Step, steps []op.Step) (texture.Desc, error) {
	desc := now.State.Texture.Desc()
	plan := assemble.Plan{Desc: desc, Sources: placed(now.Form.Links, desc)}
	anyResize := []op.Step{op.Scale.Step()} // which gives the canvas the first picture's own size
	canvas, err := pipeline.CanvasFor(plan, anyResize)
	return pipeline.After(steps, canvas), err
}

// linksWith adds a step. One that counts in texels gets the size that the artist saw, by a resize before it.
func linksWith(now Step, step op.Step) (*Links, error) {
	links := *now.Form.Links
	natural, err := sizeOfLinks(now, links.Steps)
	if err != nil {
		return now.Form.Links, err
	}
	links.Steps = slices.Clone(links.Steps)
	seen := now.State.Texture.Desc().Extent(0)
	if step.Spec().Resize != nil && natural.Extent(0).Bounds() != seen.Bounds() {
		resize, err := op.Parse("resize:" + strconv.Itoa(seen.Width) + ",height=" + strconv.Itoa(seen.Height))
		if err != nil {
			return now.Form.Links, err
		}
		links.Steps = append(links.Steps, resize)
	}
	links.Steps = append(links.Steps, step)
	return &links, nil
}

// keepLinked builds an edited step anew from the pictures, if the texture follows them and the edit is one of its
// steps now. So the window shows the very bytes that the recipe gives.
func (d *Document) keepLinked(c change, next Step) (_ Step, err error) {
	now := c.now()
	if now.Form.Content != Pictures || !next.replayable {
		return next, nil
	}
	next.Form.Content, next.Form.Encoding = Pictures, now.Form.Encoding
	next.State, err = d.build(c, next.State.Texture.Desc(), next.Form)
	return next, err
}

// RemoveStep takes one step out of the links. A size that the steps gave follows.
func (d *Document) RemoveStep(index int) {
	now, s := d.Now(), d.Settings
	if s.Links != now.Form.Links || now.State.Texture == nil || index >= len(s.Links.Operations()) {
		return // the last change of the links is still under way
	}
	left := slices.Delete(slices.Clone(s.Links.Steps), index, index+1)
	desc := now.State.Texture.Desc()
	before, errBefore := sizeOfLinks(now, s.Links.Steps)
	after, errAfter := sizeOfLinks(now, left)
	if errBefore == nil && errAfter == nil && before.Extent(0) == desc.Extent(0) {
		size := after.Extent(0)
		s.Request = s.Request.WithDesc(convert.Options{Width: size.Width, Height: size.Height}.Describe(desc))
	}
	s.Links = &Links{Sources: s.Links.Sources, Steps: left}
	d.Apply(s)
}

// savedOver returns a step that has been written to a path. If that is one of its own pictures, the steps are in the
// picture now, and must not be applied twice.
func savedOver(s Step, path string) Step {
	isTarget := func(source assemble.Source) bool { return sameFile(source.File, path) }
	sources := slices.Clone(s.Form.Links.List())
	for i := range sources {
		if sources[i].Part != "" && isTarget(sources[i]) {
			sources[i].Part = "" // the file has no others now
		}
	}
	hasSteps := len(s.Form.Links.Operations()) > 0 && slices.ContainsFunc(sources, isTarget)
	if hasSteps || !slices.Equal(sources, s.Form.Links.List()) {
		s.Form.Links = &Links{Sources: sources}
	}
	return s
}
