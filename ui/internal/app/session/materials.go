package session

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/model"
	"github.com/texelier/texelier/ui/internal/app/samples"
)

// Which tab has which material, and the files that go into one.

func (s *Session) newLibrary() *material.Library {
	return material.NewLibrary(material.Host{
		Documents: &s.Host,
		InBackground: func(work func() func()) {
			s.InBackground(func() func() {
				then := work()
				return func() {
					then()
					s.observer.RefreshView()
				}
			})
		},
		PostThenRefresh: s.PostThenRefresh,
		Release:         s.release,
	})
}

// ShowsMaterial reports whether the tab's material is on screen, large or in a corner.
func (t *Tab) ShowsMaterial() bool { return t.InMaterialView() || t.HasInset() }

// InMaterialView reports whether the tab's material fills the viewport.
func (t *Tab) InMaterialView() bool { return t.Mode == MaterialMode && t.Material != nil }

// OnSurfaceOfMaterial reports whether the Surface view shows a texture that has a material.
func (t *Tab) OnSurfaceOfMaterial() bool { return t.Mode == SurfaceMode && t.Material != nil }

// HasInset reports whether the material shows in a corner of the Surface view.
func (t *Tab) HasInset() bool { return t.OnSurfaceOfMaterial() && t.Inset }

// previews returns those of the tabs, each once.
func (s *Session) previews() (all []*material.Preview) {
	for _, t := range s.tabs {
		if t.Material != nil && !slices.Contains(all, t.Material) {
			all = append(all, t.Material)
		}
	}
	return all
}

// syncMaterials gives a tab the material that has its texture, or in the Material view a new one.
func (s *Session) syncMaterials(t *Tab) {
	previews := s.previews()
	if t != nil && t.Material == nil {
		t.Material = s.previewFor(t, previews)
		previews = s.previews()
	}
	var open []*document.Document
	for _, each := range s.tabs {
		if each.Doc != nil {
			open = append(open, each.Doc)
		}
	}
	var shown *material.Preview
	if t != nil && t.ShowsMaterial() {
		shown = t.Material
	}
	s.Materials.Sync(open, previews, shown)
}

// previewFor returns nil for a tab that needs none. A cube or a panorama lights the last material.
func (s *Session) previewFor(t *Tab, previews []*material.Preview) *material.Preview {
	if at := slices.IndexFunc(previews, func(p *material.Preview) bool { return p.Uses(t.Doc) }); at >= 0 {
		return previews[at]
	}
	if t.Mode != MaterialMode || !t.HasTexture() {
		return nil
	}
	own := s.Materials.Of(t.Doc)
	p := s.Materials.NewPreview()
	if !own.IsLight() {
		p.Gather(t.Doc)
		return p
	}
	if len(previews) > 0 {
		p = previews[len(previews)-1]
	}
	p.Light = material.Light{Texture: own}
	return p
}

// OpenTexture brings the tab of a material's texture to the front, with the texture itself showing.
func (s *Session) OpenTexture(p *material.Preview, of *material.Texture) {
	if t := s.tabOf(p, of); t != nil {
		if t.Mode == MaterialMode {
			t.Mode = SurfaceMode
		}
		s.Select(t)
		s.observer.Refresh()
	}
}

// tabOf gives a texture a tab if it has none, and that a material. It returns nil for one that has not been read.
func (s *Session) tabOf(p *material.Preview, of *material.Texture) *Tab {
	doc := of.ForTab()
	if doc == nil {
		return nil
	}
	t := s.find(func(t *Tab) bool { return t.Doc == doc })
	if t != nil {
		t.Material = p
		return t
	}
	t = NewTab(doc)
	t.Mode, t.Material = MaterialMode, p
	s.add(t)
	return t
}

// showModel gives a model with textures the tab of its first. One without is put into the material in front.
func (s *Session) showModel(in *material.Import) {
	s.Prefs.Folder = filepath.Dir(in.Path())
	if in.Textured() {
		p := s.Materials.NewPreview()
		p.Show(in)
		s.showMaterial(s.tabOf(p, p.FirstTexture()))
		return
	}
	t := s.Current()
	if t == nil || !t.HasTexture() || t.Untouched() {
		t = NewTab(document.New(s.Host, filepath.Base(in.Path()), document.DefaultSettings()))
		t.Material = s.Materials.NewPreview()
		s.add(t)
	}
	s.showModelIn(t, in)
}

// showModelIn puts a model into a tab's material, and shows that.
func (s *Session) showModelIn(t *Tab, in *material.Import) {
	t.Mode = MaterialMode
	s.syncMaterials(t)
	t.Material.Show(in)
	s.showMaterial(t)
}

func (s *Session) showMaterial(t *Tab) {
	s.Select(t)
	t.Mode = MaterialMode
	s.ShowPage(ViewPage)
	s.observer.Refresh()
}

// ChooseModel asks for a model to show a tab's material on.
func (s *Session) ChooseModel(t *Tab) {
	r := FileRequest{Title: "Open a Model", Folder: s.Prefs.Folder, Endings: model.Endings}
	s.asker.Pick(r, func(paths []string) { s.PutModel(t, paths[0]) })
}

// PutModel reads a model, and puts it into a tab's material with any textures that it has.
func (s *Session) PutModel(t *Tab, path string) {
	s.Say("Reading the model…")
	s.InBackground(func() func() {
		in, err := material.ReadModel(path)
		return func() {
			s.Say("")
			switch {
			case err != nil:
				s.Failed("Opening the model", err)
			case !s.IsOpen(t) || !t.HasTexture():
				in.Close()
			default:
				s.Prefs.Folder = filepath.Dir(in.Path())
				s.showModelIn(t, in)
			}
		}
	})
}

// DropOnMaterial puts each file where it belongs: as the model, as the light, or in its slots.
func (s *Session) DropOnMaterial(t *Tab, paths []string) {
	if at := slices.IndexFunc(paths, model.Is); at >= 0 {
		s.PutModel(t, paths[at])
	}
	if textures := slices.DeleteFunc(slices.Clone(paths), model.Is); len(textures) > 0 {
		t.Material.Take(textures)
	}
}

// OpenSampleMaterial writes the pictures of a material, and shows it.
func (o *Opener) OpenSampleMaterial() {
	o.writeSamples(samples.Material(), func(paths []string) {
		o.OpenThen(paths[:1], func() {
			if t := o.Session.find(func(t *Tab) bool { return t.holds(paths[0]) }); t != nil {
				o.Session.showMaterial(t)
			}
		})
	})
}

// blurKey is one cube of a texture.
type blurKey struct {
	texture *texture.Texture
	layer   int
}

// syncRoughBall has a cube without levels blurred for its mirror ball, while that is rough.
func (s *Session) syncRoughBall(t *Tab) {
	if !t.Shows(view.Ball) || !t.Space.Rough() || t.Desc.Levels > 1 || t.Desc.Kind != texture.KindCube {
		t.blurred.Stop()
		return
	}
	key := blurKey{texture: t.Doc.Shown.Texture, layer: t.Selected.Layer}
	t.blurred.Ask(s.PostThenRefresh, key, key.blur)
}

func (k blurKey) blur(ctx context.Context, _ func(*texture.Texture)) (*texture.Texture, error) {
	return material.Blurred(ctx, k.texture, k.layer)
}

// BlurredCube returns what a rough ball shows in place of a cube without levels, once that has been made, or why
// it cannot be.
func (t *Tab) BlurredCube() (*texture.Texture, error) { return t.blurred.Value, t.blurred.Err }
