package raster

import (
	"fmt"
	"io"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// Album is a kind of file that may hold several pictures.
type Album struct {
	Name string
	Open func(r *io.SectionReader) (Contents, error)
}

// Contents is the pictures of one file.
type Contents struct {
	// Parts has at least one. The first is what the file is taken for.
	Parts []texture.Part
	Parse func(part int) (Picture, error)
	// Others is the note for whoever has not chosen among several parts.
	Others texture.Note
	// Compose returns a picture that is not listed, if the choice describes one. Optional.
	Compose func(texture.PartChoice) (p Picture, found bool, err error)
	// DecodeAll fills an image for each part, where that is quicker than one after another. Optional.
	DecodeAll func(dst []formats.Image) error
}

// Stat describes what Read would return.
func (a Album) Stat(r *io.SectionReader, choice texture.PartChoice) (texture.Info, error) {
	t := Type{Name: a.Name}
	c, err := a.Open(r)
	if err != nil {
		return texture.Info{}, t.explain(err)
	}
	var info texture.Info
	if c.isArray(choice) {
		_, info, err = c.describeAll(t, r)
		return info, t.explain(err)
	}
	p, err := c.choose(choice)
	if err == nil {
		info, err = t.describe(p, r)
	}
	return info, t.explain(err)
}

// Read decodes one part, or all as an array.
func (a Album) Read(r *io.SectionReader, choice texture.PartChoice) (*texture.Texture, error) {
	t := Type{Name: a.Name}
	c, err := a.Open(r)
	if err != nil {
		return nil, t.explain(err)
	}
	var made *texture.Texture
	if c.isArray(choice) {
		made, err = c.readAll(t, r)
		return made, t.explain(err)
	}
	p, err := c.choose(choice)
	if err == nil {
		made, err = t.read(p, r)
	}
	return made, t.explain(err)
}

func (c Contents) isArray(choice texture.PartChoice) bool {
	return choice == texture.AllParts && len(c.Parts) > 1
}

func (c Contents) choose(choice texture.PartChoice) (p Picture, err error) {
	index, found := choice.Find(c.Parts)
	switch {
	case choice == texture.AllParts:
		found = true
		p, err = c.Parse(0)
	case found:
		p, err = c.Parse(index)
	case c.Compose != nil:
		p, found, err = c.Compose(choice)
	}
	if !found {
		return p, fmt.Errorf("%w as %.80q: the file has %s", texture.ErrNoPart, choice, c.list())
	}
	p.Part = choice
	if len(c.Parts) > 1 {
		p.Parts = c.Parts
		if choice == "" {
			p.AddNote(c.Others)
		}
	}
	return p, err
}

// list names the first few parts.
func (c Contents) list() string {
	const most = 8
	var names []string
	for i, part := range c.Parts[:min(len(c.Parts), most)] {
		names = append(names, fmt.Sprintf("%d %.40q", i, part.Name))
	}
	if len(c.Parts) > most {
		names = append(names, fmt.Sprintf("and %d more, which info lists", len(c.Parts)-most))
	}
	return strings.Join(names, ", ")
}
