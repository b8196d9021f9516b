package recovery

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/vtf"
	"github.com/texelier/texelier/texture/mip"
)

// Version is the newest format of a journal.
const Version = 1

// The files of a journal.
const (
	lockName     = "lock"
	editsName    = "edits"
	originalName = "original"
	recipeName   = "recipe.texelier"
)

// header is the first line of the edits. Choices are kept by name, since their numbers may change.
type header struct {
	Version   int    `json:"version"`
	Name      string `json:"name"`
	Path      []byte `json:"path"` // which need not be UTF-8
	Stamp     Stamp  `json:"stamp"`
	Container string `json:"container"`
	Original  bool   `json:"original"`
	Recipe    bool   `json:"recipe"`
	Base      string `json:"base"`

	Request map[string]json.RawMessage `json:"request"`
	Kind    string                     `json:"kind"`
	Size    [5]int                     `json:"size"` // width, height, depth, layers, levels
	Format  string                     `json:"format"`

	Alpha     texture.AlphaMode       `json:"alpha"` // as in the DX10 header
	Flip      texture.Flip            `json:"flip"`  // a bit each for x, y and z
	Swizzle   texture.Swizzle         `json:"swizzle"`
	Missing   [texture.CubeFaces]bool `json:"missing"`
	Palette   *formats.Palette        `json:"palette"`
	Rewrite   bool                    `json:"rewrite"`
	NormalMap bool                    `json:"normal_map,omitempty"`
	VTFFlags  *vtf.Flags              `json:"vtf_flags,omitempty"` // as in its header

	Header    string   `json:"header"`
	Purpose   string   `json:"purpose"`
	Filter    string   `json:"filter"`
	Edge      string   `json:"edge"`
	Threshold float32  `json:"threshold"`
	Quality   string   `json:"quality"`
	Dither    bool     `json:"dither"`
	Origins   []string `json:"origins"`

	// These may be absent, and a reader that does not know them loses no texel.
	Packing      string `json:"packing,omitempty"`
	AlphaUse     string `json:"alpha_use,omitempty"`
	NormalFormat string `json:"normal_format,omitempty"`
	RDO          int    `json:"rdo,omitempty"`

	// Patches are the areas whose blocks follow.
	Patches []patch `json:"patches"`
}

// patch is an area as layer, face, level, slice, left, top, right and bottom.
type patch [8]int

func patchOf(a texture.Area) patch {
	return patch{a.Layer, int(a.Face), a.Level, a.Slice, a.Min.X, a.Min.Y, a.Max.X, a.Max.Y}
}

// area fails for a patch that lies outside a texture.
func (p patch) area(d texture.Desc) (texture.Area, error) {
	sub := texture.Subresource{Layer: p[0], Face: texture.Face(p[1]), Level: p[2]}
	a := texture.Area{
		Surface:   texture.Surface{Subresource: sub, Slice: p[3]},
		Rectangle: image.Rect(p[4], p[5], p[6], p[7]),
	}
	if d.CheckSurface(a.Surface) != nil || a.Empty() || !a.In(d.Whole(a.Surface).Rectangle) {
		return a, fmt.Errorf("%w: %v is no part of the texture", texture.ErrCorrupt, p)
	}
	return a, nil
}

// headerOf returns all of a header but its Base and Recipe, which depend on what could be written.
func headerOf(w Work, patches []texture.Area) header {
	s := w.State
	d, m := s.Texture.Desc(), s.Texture.Meta
	h := header{
		Version:   Version,
		Name:      w.Name,
		Path:      []byte(w.Path),
		Stamp:     w.Stamp,
		Container: w.Container.Ending(),
		Original:  w.Original != nil,

		Request: map[string]json.RawMessage{},
		Kind:    d.Kind.String(),
		Size:    [...]int{d.Width, d.Height, d.Depth, d.Layers, d.Levels},
		Format:  d.Format.String(),

		Alpha:     m.Alpha,
		Flip:      m.Flip,
		Swizzle:   m.Swizzle,
		Missing:   m.Missing,
		Palette:   m.Palette,
		Rewrite:   m.Rewrite,
		NormalMap: m.NormalMap,

		Header:       s.Header.String(),
		Purpose:      s.Purpose.String(),
		Filter:       s.Filter.String(),
		Edge:         s.Edge.String(),
		Threshold:    s.Threshold,
		Quality:      s.Quality.String(),
		Dither:       s.Dither,
		RDO:          s.RDO,
		AlphaUse:     s.Alpha.String(),
		NormalFormat: s.NormalFormat.String(),
	}
	if decided := s.Decided(); decided.Purpose == mip.Normal && w.Recipe == nil { // a recipe has its pictures' packing
		h.Packing = decided.Packing.String()
	}
	if flags, stated := vtf.Stated(m); stated {
		h.VTFFlags = &flags
	}
	for _, k := range w.Request.Keys() {
		h.Request[k.Name] = json.RawMessage(k.Literal)
	}
	for _, origin := range s.Origins[:d.Levels] {
		h.Origins = append(h.Origins, origin.String())
	}
	for _, a := range patches {
		h.Patches = append(h.Patches, patchOf(a))
	}
	return h
}

// parse reads a name into a field, in a form that lets errors.Join collect the failures of several.
func parse[T any](to *T, read func(string) (T, error), text string) (err error) {
	*to, err = read(text)
	return err
}

func (h header) desc() (texture.Desc, error) {
	d := texture.Desc{Width: h.Size[0], Height: h.Size[1], Depth: h.Size[2], Layers: h.Size[3], Levels: h.Size[4]}
	err := errors.Join(
		parse(&d.Kind, texture.ParseKind, h.Kind),
		parse(&d.Format, formats.Parse, h.Format),
	)
	if err != nil {
		return d, err
	}
	return d, d.Check()
}

// meta returns m with what the header says of it. An equal palette stays the same one.
func (h header) meta(m texture.Meta) texture.Meta {
	if m.Palette == nil || h.Palette == nil || *m.Palette != *h.Palette {
		m.Palette = h.Palette
	}
	m.Alpha = h.Alpha
	m.Flip = h.Flip
	m.Swizzle = h.Swizzle
	m.Missing = h.Missing
	m.Rewrite = h.Rewrite
	if h.VTFFlags != nil {
		vtf.SetFlags(&m, *h.VTFFlags)
	}
	if h.AlphaUse != "" { // an older journal leaves the mark to its original
		m.NormalMap = h.NormalMap
	}
	return m
}

// work returns all but the original and the recipe.
func (h header) work(t *texture.Texture) (Work, error) {
	w := Work{Name: h.Name, Path: string(h.Path), Stamp: h.Stamp}
	w.Container, _ = file.ParseContainer(h.Container) // without one, Save asks for a name
	request, requestErr := json.Marshal(h.Request)
	w.Request, _ = creation.ParseJSON(request) // the texels matter more than the form
	if w.Request.Desc() != t.Desc() {
		w.Request = creation.Describe(t.Desc(), false)
	}
	state, stateErr := h.state(t)
	w.State = state
	return w, errors.Join(requestErr, stateErr)
}

func (h header) state(t *texture.Texture) (edit.State, error) {
	s, err := edit.Open(t, h.Name)
	s.Threshold = h.Threshold
	s.Dither = h.Dither
	s.RDO = min(max(h.RDO, 0), formats.MaxRDO)
	for level := range min(len(h.Origins), len(s.Origins)) {
		s.Origins[level] = originNamed(h.Origins[level])
	}
	err = errors.Join(err,
		parse(&s.Header, dds.ParseHeader, h.Header),
		parse(&s.Purpose, mip.ParsePurpose, h.Purpose),
		parse(&s.Filter, mip.ParseFilter, h.Filter),
		parse(&s.Edge, mip.ParseEdge, h.Edge),
		parse(&s.Quality, formats.ParseQuality, h.Quality),
		parse(&s.Packing, texture.ParsePacking, cmp.Or(h.Packing, "auto")),
		parse(&s.Alpha, mip.ParseAlphaUse, cmp.Or(h.AlphaUse, "auto")),
		parse(&s.NormalFormat, convert.ParseNormalFormat, cmp.Or(h.NormalFormat, "none")),
	)
	return s, err
}

// originNamed takes a name that it does not know for Loaded, about which the artist is asked.
func originNamed(name string) edit.Origin {
	switch name {
	case edit.Generated.String():
		return edit.Generated
	case edit.HandMade.String():
		return edit.HandMade
	default:
		return edit.Loaded
	}
}
