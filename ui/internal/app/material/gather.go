package material

import (
	"context"
	"slices"

	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/document"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// Filling slots: from a texture's siblings, from files, and with the artist's choice.

// readFile is the outcome of reading one.
type readFile struct {
	document.Loaded
	err error
}

func readFiles(paths []string) []readFile {
	all := make([]readFile, len(paths))
	_ = parallel.For(context.Background(), len(paths), func(i int) error { // Read never panics
		all[i].Loaded, all[i].err = document.Read(paths[i])
		return nil
	})
	return all
}

// inBackground runs a read, and then what it returns. discard is called in its place if no tab has the preview by then.
func (p *Preview) inBackground(read func() (then, discard func())) {
	p.reads++
	p.failures = nil
	p.library.host.InBackground(func() func() {
		then, discard := read()
		return func() {
			p.reads--
			if p.retired {
				discard()
			} else {
				then()
			}
		}
	})
}

func closeAll(files []readFile) func() {
	return func() {
		for _, f := range files {
			f.Close()
		}
	}
}

// adopt returns the texture of a file that has been read, or else notes why there is none and returns nil.
func (p *Preview) adopt(f readFile) *Texture {
	if f.err != nil {
		p.failures = append(p.failures, wording.Sentence(f.err))
		return nil
	}
	return p.library.adopt(f.Loaded)
}

// Gather fills the selected material anew from a document and the files beside it that are named like it.
func (p *Preview) Gather(doc *document.Document) {
	m, start := p.Material(), p.library.Of(doc)
	*m = Material{Name: m.Name, Material: view.NewMaterial()}
	path := doc.RuledFile()
	if path == "" {
		p.fillFrom(m, start, parseName(doc.Name()).places)
		m.chooseShading()
		return
	}
	m.fill(start, placesByPurpose(parseName(path).places, start.state())) // until its siblings are there
	before := *m
	isColour := start.state().Texture == nil || start.state().Filtering().Purpose.IsColor()
	p.inBackground(func() (then, discard func()) {
		set := siblingsOf(path, isColour, filesBeside(path))
		var paths []string
		for _, s := range set[1:] {
			paths = append(paths, s.path)
		}
		files := readFiles(paths)
		return func() {
			if *m == before { // or the artist's changes meanwhile stay
				*m = Material{Name: m.Name, Material: view.NewMaterial()}
			}
			p.fillFrom(m, start, set[0].places)
			p.fillFromSiblings(m, set[1:], files)
		}, closeAll(files)
	})
}

// fillFromSiblings gives a slot to a file that is named for it, before one that has it in a spare channel.
func (p *Preview) fillFromSiblings(m *Material, set []sibling, files []readFile) {
	var spare []func()
	for i, f := range files {
		named := set[i].places
		if named == nil && f.State().Decided().Purpose != mip.Normal {
			f.Close()
			continue
		}
		t := p.adopt(f)
		if t == nil || !t.SuitsSlot() {
			continue
		}
		places := placesByPurpose(named, t.state())
		inAlpha := slices.IndexFunc(places, func(at place) bool { return at.channel == alpha })
		if inAlpha > 0 {
			rest := places[inAlpha:]
			spare = append(spare, func() { m.fill(t, rest) })
			places = places[:inAlpha]
		}
		p.fillPlaces(m, t, places)
	}
	for _, fill := range spare {
		fill()
	}
	m.chooseShading()
}

func (p *Preview) fillFrom(m *Material, t *Texture, named []place) {
	p.fillPlaces(m, t, placesByPurpose(named, t.state()))
}

func (p *Preview) fillPlaces(m *Material, t *Texture, places []place) {
	hadNormal := m.Textures[view.NormalSlot] != nil
	m.fill(t, places)
	if !hadNormal && m.Textures[view.NormalSlot] != nil {
		p.examineNormals(m)
	}
}

// Put puts a texture in a slot of the selected material, with the channel that its name suggests.
func (p *Preview) Put(slot view.Slot, t *Texture) { p.put(p.Material(), t, placeFor(t, slot)) }

func (p *Preview) put(m *Material, t *Texture, at place) {
	m.put(t, at)
	if at.slot == view.NormalSlot {
		p.examineNormals(m)
	}
}

// withFiles reads files, and then calls use for each that could be.
func (p *Preview) withFiles(paths []string, use func(*Texture)) {
	p.inBackground(func() (then, discard func()) {
		files := readFiles(paths)
		return func() {
			for _, f := range files {
				if t := p.adopt(f); t != nil {
					use(t)
				}
			}
		}, closeAll(files)
	})
}

// PutFile is Put for a file.
func (p *Preview) PutFile(slot view.Slot, path string) {
	m := p.Material()
	p.withFiles([]string{path}, func(t *Texture) { p.put(m, t, placeFor(t, slot)) })
}

// Take puts each file where its name and its purpose say: in some slots, or as the light.
func (p *Preview) Take(paths []string) {
	m := p.Material()
	p.withFiles(paths, func(t *Texture) {
		if t.IsLight() {
			p.Light = Light{Texture: t}
			return
		}
		for _, at := range placesByPurpose(parseName(t.Name()).places, t.state()) {
			p.put(m, t, at)
		}
		m.chooseShading()
	})
}

// LightWithFile makes a cube or a panorama the light.
func (p *Preview) LightWithFile(path string) {
	p.withFiles([]string{path}, func(t *Texture) { p.Light = Light{Texture: t} })
}
