package material

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/render/mesh"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/model"
	"github.com/texelier/texelier/ui/internal/app/recovery"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Import is a model that has been read with its pictures, and is not yet in a preview.
type Import struct {
	path     string
	stamp    recovery.Stamp
	model    *model.Model
	pictures map[*model.Image]readFile
}

// ownModel is the artist's mesh in a preview.
type ownModel struct {
	path     string
	stamp    recovery.Stamp
	mesh     *mesh.Mesh
	parts    []string // the names of their materials
	notes    []string
	textured bool
	unwatch  func()
}

// roleSlots has the slot for each role of a model's map.
var roleSlots = map[model.Role]view.Slot{
	model.BaseColour: view.ColourSlot, model.Normal: view.NormalSlot, model.Roughness: view.RoughnessSlot,
	model.Gloss: view.RoughnessSlot, model.Metalness: view.MetalnessSlot, model.Occlusion: view.OcclusionSlot,
	model.Emission: view.EmissionSlot, model.Opacity: view.OpacitySlot, model.Height: view.HeightSlot,
	model.Specular: view.SpecularSlot,
}

var (
	modelWraps = map[model.Wrap]view.Wrap{
		model.Repeat: view.Repeat, model.Mirror: view.Mirror, model.Clamp: view.Clamped,
	}
	modelAlphas = map[model.AlphaMode]view.AlphaUse{
		model.Opaque: view.Ignored, model.Mask: view.Tested, model.Blend: view.Blended,
	}
)

// ReadModel reads a model and its pictures. It may be called on any goroutine.
func ReadModel(path string) (*Import, error) {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	in := &Import{path: path, stamp: recovery.StampOf(path)}
	var err error
	in.model, err = panics.Value(func() (*model.Model, error) { return model.Open(context.Background(), path) })
	if err != nil && !strings.Contains(err.Error(), filepath.Base(path)) {
		err = fmt.Errorf("%s: %w", path, err)
	}
	if err != nil {
		return nil, err
	}
	in.readPictures()
	return in, nil
}

// readPictures leaves out those that would take more than half of the memory that there is.
func (in *Import) readPictures() {
	var firstUses []model.Map
	in.pictures = map[*model.Image]readFile{}
	for _, m := range in.model.Materials {
		for _, each := range m.Maps {
			if _, known := in.pictures[each.Image]; !known {
				in.pictures[each.Image] = readFile{}
				firstUses = append(firstUses, each)
			}
		}
	}
	budget := texture.MemoryBudget() / 2
	tooMuch := fmt.Errorf("the model's textures take more than %s, so some are left out", memory.Size(budget))
	var taken atomic.Int64
	files := make([]readFile, len(firstUses))
	_ = parallel.For(context.Background(), len(files), func(i int) error { // reading never panics
		files[i].err = tooMuch
		if taken.Load() < budget {
			files[i] = in.readPicture(firstUses[i].Image, purposeOf(roleSlots[firstUses[i].Role]))
		}
		if t := files[i].Texture(); t != nil {
			taken.Add(t.Desc().Bytes())
		}
		return nil
	})
	for i, f := range files {
		in.pictures[firstUses[i].Image] = f
	}
}

func (in *Import) readPicture(picture *model.Image, purpose mip.Purpose) (f readFile) {
	if picture.Path != "" {
		f.Loaded, f.err = document.Read(picture.Path)
	} else {
		name := assemble.Stem(in.path) + ", " + picture.Name
		f.Loaded, f.err = document.ReadEmbedded(name, picture.Data, purpose)
	}
	return f
}

// Path returns the model's absolute path.
func (in *Import) Path() string { return in.path }

// Textured reports whether any of the model's pictures could be read.
func (in *Import) Textured() bool {
	for _, f := range in.pictures {
		if f.err == nil {
			return true
		}
	}
	return false
}

// Close lets go of a model that is not to be shown.
func (in *Import) Close() {
	for _, f := range in.pictures {
		f.Close()
	}
}

// Show puts a model in the preview, and takes over closing it. One without textures gets the selected material.
func (p *Preview) Show(in *Import) {
	p.failures = nil
	p.show(in)
	p.SetShape(OwnModel)
}

func (p *Preview) show(in *Import) {
	own := &ownModel{path: in.path, stamp: in.stamp, mesh: in.model.Mesh, notes: in.model.Notes}
	own.textured = in.Textured()
	textures := map[*model.Image]*Texture{}
	isGLTF := !strings.EqualFold(filepath.Ext(in.path), ".obj")
	var materials []*Material
	for _, m := range in.model.Materials {
		for _, each := range m.Maps {
			if _, known := textures[each.Image]; !known {
				textures[each.Image] = p.adopt(in.pictures[each.Image])
			}
		}
		own.parts = append(own.parts, m.Name)
		materials = append(materials, p.materialOf(m, textures, isGLTF))
	}
	slices.Sort(p.failures)
	p.failures = slices.Compact(p.failures)
	hasOwnTextures := slices.ContainsFunc(p.Materials, (*Material).textured)
	if !own.textured && hasOwnTextures {
		materials = nil
	}
	p.setModel(own, materials)
}

func (m *Material) textured() bool { return m.Textures != [view.SlotCount]*Texture{} }

// setModel gives each part, unless materials has one for it, that of the old part of its name or else the selected one.
func (p *Preview) setModel(own *ownModel, materials []*Material) {
	for _, name := range own.parts[len(materials):] {
		kept := *p.Material()
		if at := slices.IndexFunc(p.Materials, func(m *Material) bool { return m.Name == name }); at >= 0 {
			kept = *p.Materials[at]
		}
		kept.Name = name
		materials = append(materials, &kept)
	}
	p.stopWatching()
	p.model, p.Materials, p.shape = own, materials, OwnModel
	p.Selected = max(slices.IndexFunc(materials, (*Material).textured), 0)
}

func (p *Preview) materialOf(from model.Material, textures map[*model.Image]*Texture, isGLTF bool) *Material {
	m := newMaterial()
	m.Name = from.Name
	m.Gloss = from.SpecularGloss
	for _, each := range from.Maps {
		t, slot := textures[each.Image], roleSlots[each.Role]
		if t == nil {
			continue
		}
		at := whole(slot)
		if !slot.IsColour() && slot != view.NormalSlot {
			at.channel = assemble.Red + assemble.Channel(each.Channel)
			at.gloss = each.Role == model.Gloss
		}
		if slot == view.NormalSlot && !isGLTF {
			at = placesByPurpose([]place{at}, t.state())[0] // an MTL's bump map may be a height map
		}
		p.put(m, t, at)
	}
	if isGLTF && m.Textures[view.NormalSlot] != nil {
		m.GreenDown, m.greenReason = false, stated
	}
	m.takeFactors(from)
	return m
}

func (m *Material) takeFactors(from model.Material) {
	colour := func(slot view.Slot, c []float32) {
		in := &m.Inputs[slot]
		in.Amount = float64(max(c[0], c[1], c[2]))
		for i := range in.Tint {
			if in.Amount > 0 {
				in.Tint[i] = float64(c[i]) / in.Amount
			}
		}
	}
	colour(view.ColourSlot, from.BaseColour[:])
	colour(view.EmissionSlot, from.Emission[:])
	m.Inputs[view.OpacitySlot].Amount = float64(from.BaseColour[3])
	m.Inputs[view.NormalSlot].Amount = float64(from.NormalScale)
	m.Inputs[view.OcclusionSlot].Amount = float64(from.OcclusionStrength)
	m.Inputs[view.RoughnessSlot].Amount = float64(from.Roughness)
	if m.Gloss {
		m.Inputs[view.RoughnessSlot].Amount = float64(from.Gloss)
	}
	if from.SpecularGloss {
		m.Shading = view.SpecularGloss
		colour(view.SpecularSlot, from.Specular[:])
	} else {
		m.Inputs[view.MetalnessSlot].Amount = float64(from.Metalness)
	}
	m.Alpha, m.Threshold = modelAlphas[from.Alpha], float64(from.Cutoff)
	m.DoubleSided = from.DoubleSided
	m.WrapU, m.WrapV = modelWraps[from.WrapU], modelWraps[from.WrapV]
}

// ModelNotes returns what was left out of the model or made up for it, while it shows.
func (p *Preview) ModelNotes() []string {
	if p.shape != OwnModel {
		return nil
	}
	return p.model.notes
}

// FirstTexture returns one of the selected material's, or nil.
func (p *Preview) FirstTexture() *Texture {
	for _, t := range p.Material().Textures {
		if t != nil {
			return t
		}
	}
	return nil
}

// watchModel has the preview read its model again whenever another program saves that.
func (p *Preview) watchModel() {
	own, host := p.model, p.library.host
	if own == nil || own.unwatch != nil {
		return
	}
	own.unwatch, _ = host.Documents.Watcher.Watch([]string{own.path}, func() { // or it is just not followed
		host.PostThenRefresh(func() { p.reloadModel(own) })
	})
}

func (p *Preview) stopWatching() {
	if p.model != nil && p.model.unwatch != nil {
		p.model.unwatch()
		p.model.unwatch = nil
	}
}

// reloadModel keeps the old model if the new one cannot be used, as when it is still being written.
func (p *Preview) reloadModel(own *ownModel) {
	now := recovery.StampOf(own.path)
	if p.model != own || p.retired || now == own.stamp {
		return
	}
	own.stamp = now
	p.inBackground(func() (then, discard func()) {
		in, err := ReadModel(own.path)
		if err != nil {
			return func() { p.failures = []string{wording.Sentence(err)} }, func() {}
		}
		return func() {
			if p.model != own || in.stamp != own.stamp {
				in.Close()
				return
			}
			shape, selected := p.shape, p.Selected
			p.show(in)
			p.shape, p.Selected = shape, min(selected, len(p.Materials)-1)
		}, in.Close
	})
}
