package material

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/samples"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Shape is what a preview shows its material on.
type Shape uint8

// The shapes.
const (
	Sphere Shape = iota
	Cube
	Cylinder
	Plane
	OwnModel // the artist's
)

// shapes has each one's mesh, and the turn that shows it best.
var shapes = [...]struct {
	name       string
	mesh       func() *mesh.Mesh
	yaw, pitch float64
}{
	Sphere:   {name: "Sphere", mesh: mesh.Sphere, yaw: math.Pi / 2}, // to the middle of its first copy of the texture
	Cube:     {name: "Cube", mesh: mesh.Cube, yaw: -0.6, pitch: 0.45},
	Cylinder: {name: "Cylinder", mesh: mesh.Cylinder, pitch: 0.35},
	Plane:    {name: "Plane", mesh: mesh.Plane},
	OwnModel: {name: "Model"},
}

func (s Shape) String() string { return shapes[s].name }

// Preview is a mesh with its materials, under a light. The tabs of its textures share it.
type Preview struct {
	view.Studio // whose mesh, materials, names and environment follow from the rest

	Materials []*Material // one for each part of the model, or just one
	Selected  int         // the material that the page shows, and any shape but the model has
	Light     Light
	Split     bool // sources are on one side, and compressed textures on the other

	library *Library
	shape   Shape
	model   *ownModel // nil without one
	retired bool

	reads       int      // of files, under way
	failures    []string // of the last read
	environment jobs.LatestQuery[lightKey, view.Environment]
	lit         bool // the environment has been made in full
}

// NewPreview returns one with a plain material, and the light and the shape of the last that showed.
func (l *Library) NewPreview() *Preview {
	p := &Preview{Studio: view.NewStudio(), Materials: []*Material{newMaterial()}, library: l}
	p.Light.Own = samples.Environments[0]
	last := l.latest
	if last == nil {
		p.Fit()
		return p
	}
	p.Studio, p.Light, p.Split = last.Studio, last.Light, last.Split
	p.Studio.Materials = [2][]view.Material{}
	if last.shape != OwnModel {
		p.shape = last.shape
	} else if !last.model.textured { // a model with textures of its own is no shape for others
		same := *last.model
		same.unwatch = nil
		p.setModel(&same, nil)
	} else {
		p.Fit()
	}
	p.Mesh = p.mesh()
	return p
}

// Material returns the selected one.
func (p *Preview) Material() *Material { return p.Materials[p.Selected] }

// UseOnAllParts gives every part the selected material.
func (p *Preview) UseOnAllParts() {
	for _, m := range p.Materials {
		name := m.Name
		*m = *p.Material()
		m.Name = name
	}
}

// Shape returns the one that shows.
func (p *Preview) Shape() Shape { return p.shape }

// Shapes returns those that there are.
func (p *Preview) Shapes() []Shape {
	all := []Shape{Sphere, Cube, Cylinder, Plane}
	if p.model != nil {
		all = append(all, OwnModel)
	}
	return all
}

// SetShape takes one of Shapes, and shows it as it starts.
func (p *Preview) SetShape(to Shape) {
	p.shape = to
	p.Fit()
}

// Fit shows the shape as it starts.
func (p *Preview) Fit() {
	p.Studio.Fit()
	p.Pose(shapes[p.shape].yaw, shapes[p.shape].pitch)
}

func (p *Preview) mesh() *mesh.Mesh {
	if p.shape == OwnModel {
		return p.model.mesh
	}
	return shapes[p.shape].mesh()
}

// shown returns a material for each part of the mesh.
func (p *Preview) shown() []*Material {
	if p.shape == OwnModel {
		return p.Materials
	}
	return []*Material{p.Material()}
}

// textures returns all that the preview keeps open, some of them more than once.
func (p *Preview) textures() []*Texture {
	all := []*Texture{p.Light.Texture}
	for _, m := range p.Materials {
		for _, t := range m.Textures {
			all = append(all, t)
			if t != nil && p.Split {
				all = append(all, t.twin)
			}
		}
	}
	return slices.DeleteFunc(all, func(t *Texture) bool { return t == nil })
}

// Uses reports whether a slot or the light reads a document, or a file that it has.
func (p *Preview) Uses(doc *document.Document) bool {
	return slices.ContainsFunc(p.textures(), func(t *Texture) bool { return t.standsFor(doc) })
}

func (t *Texture) standsFor(doc *document.Document) bool {
	return t != nil && (t.doc == doc || doc.Path != "" && t.Path() == doc.Path)
}

// Outline returns the UVs of the parts that have a document's texture, or else of the selected one.
func (p *Preview) Outline(doc *document.Document) *view.UVOutline {
	o := &view.UVOutline{Mesh: p.mesh()}
	for part, m := range p.shown() {
		if slices.ContainsFunc(m.Textures[:], func(t *Texture) bool { return t.standsFor(doc) }) {
			o.Parts = append(o.Parts, part)
		}
	}
	if o.Parts == nil {
		o.Parts = []int{slices.Index(p.shown(), p.Material())}
	}
	return o
}

// update brings the studio up to date.
func (p *Preview) update() {
	p.dropGone()
	for _, t := range p.textures() {
		p.library.load(t)
	}
	p.updateLight()
	p.watchModel()
	p.Mesh = p.mesh()
	p.Studio.Materials = [2][]view.Material{p.resolved((*Texture).current)}
	p.Names = [2]string{}
	if p.Split {
		p.updateSplit()
	} else {
		for _, t := range p.textures() {
			t.trial.Stop()
		}
	}
	if p.reads > 0 {
		p.Names[0] = "Reading…"
	}
}

// dropGone empties the slots of textures that are no more.
func (p *Preview) dropGone() {
	for _, m := range p.Materials {
		for slot, t := range m.Textures {
			if t != nil && t.gone() {
				m.Clear(view.Slot(slot))
			}
		}
	}
	if t := p.Light.Texture; t != nil && t.gone() {
		p.Light = Light{Own: samples.Environments[0]}
	}
}

func (p *Preview) resolved(versionOf func(*Texture) version) (materials []view.Material) {
	for _, m := range p.shown() {
		materials = append(materials, m.resolved(versionOf))
	}
	return materials
}

// Settled reports whether the picture has all that it is going to have.
func (p *Preview) Settled() bool {
	waits := func(t *Texture) bool { return t.reading || p.Split && t.pending }
	return p.reads == 0 && p.lit && !slices.ContainsFunc(p.textures(), waits)
}

// Problems returns what needs the artist's attention, each once.
func (p *Preview) Problems() []string {
	all := slices.Clone(p.failures)
	if err := p.environment.Err; err != nil {
		all = append(all, "The light cannot be used: "+wording.Reworded(err.Error()))
	}
	for _, t := range p.textures() {
		if err := cmp.Or(t.failure, t.trial.Err); err != nil {
			all = append(all, wording.Sentence(err))
		}
	}
	m := p.Material()
	for slot, t := range m.Textures {
		if t != nil && m.Shading.Uses(view.Slot(slot)) {
			all = append(all, slotProblem(view.Slot(slot), m.Inputs[slot], t))
		}
	}
	var once []string
	for _, text := range all {
		if text != "" && !slices.Contains(once, text) {
			once = append(once, text)
		}
	}
	return once
}

func slotProblem(slot view.Slot, in view.Input, t *Texture) string {
	shown := t.Shown()
	switch {
	case shown == nil:
	case !isFlat(shown):
		return fmt.Sprintf("%s is not a flat texture, so no slot can use it.", t.Name())
	case shown.Desc().Format.SRGB() && !shown.Meta.Picture && !slot.IsColour() && in.Channel != alpha:
		return fmt.Sprintf("%s holds data but is labelled sRGB, so the GPU darkens its values, here as in the game.",
			t.Name())
	}
	return ""
}
