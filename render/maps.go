package render

import (
	"fmt"
	"image"
	"slices"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// A material samples its textures as a game does: each lies on the GPU whole, in its own format and with its own
// levels. Only a format that the GPU cannot filter is decoded first.

// maxMapSide is the longest side of a level that is held. Larger ones are left out if there are smaller.
const maxMapSide = 8192

// mapKey is a texture, and the format that its bytes are sampled as.
type mapKey struct {
	texture *texture.Texture
	format  formats.Format
}

// heldMap is the first layer of a texture, on the GPU.
type heldMap struct {
	mapKey
	resource   *resource
	firstLevel int  // of the texture
	madeLevels bool // the GPU makes all but the first
}

// mapCache holds the textures of the last frame.
type mapCache struct {
	ctx  *Context
	held []*heldMap
}

func (c *mapCache) free() {
	for _, m := range c.held {
		m.resource.free()
	}
	c.held = nil
}

// find returns the resource of a texture that the cache holds, or nil.
func (c *mapCache) find(key mapKey) *resource {
	for _, m := range c.held {
		if m.mapKey == key {
			return m.resource
		}
	}
	return nil
}

// hold has the cache hold just some textures. Of one that an edit made from another, it uploads only what changed.
func (c *mapCache) hold(keys []mapKey) error {
	var kept []*heldMap
	spare := mapCache{ctx: c.ctx}
	for _, m := range c.held {
		if slices.Contains(keys, m.mapKey) {
			kept = append(kept, m)
		} else {
			spare.held = append(spare.held, m)
		}
	}
	c.held = kept
	defer spare.free()
	for _, key := range keys {
		if c.find(key) != nil {
			continue
		}
		m, changes := spare.takeRelated(key)
		if m == nil {
			continue
		}
		if err := c.add(m, changes); err != nil {
			return err
		}
	}
	spare.free() // before the new ones need the memory
	for _, key := range keys {
		if c.find(key) != nil {
			continue
		}
		m, err := c.ctx.allocateMap(key)
		if err != nil {
			return err
		}
		if err := c.add(m, m.everything()); err != nil {
			return err
		}
	}
	return nil
}

// takeRelated removes a map that a texture was edited from, and returns it as that texture's with what has changed.
func (c *mapCache) takeRelated(key mapKey) (*heldMap, []texture.Area) {
	for i, m := range c.held {
		if m.format != key.format || m.madeLevels != needsLevels(key.texture) {
			continue
		}
		if changes, related := key.texture.Changes(m.texture); related {
			c.held = slices.Delete(c.held, i, i+1)
			m.mapKey = key
			return m, changes
		}
	}
	return nil, nil
}

// add uploads some areas of a map, and holds it unless that fails.
func (c *mapCache) add(m *heldMap, areas []texture.Area) error {
	if err := m.upload(areas); err != nil {
		m.resource.free()
		return err
	}
	c.held = append(c.held, m)
	return nil
}

// needsLevels reports a picture, which a game would give levels as it loads or imports it.
func needsLevels(t *texture.Texture) bool {
	d := t.Desc()
	return t.Meta.Picture && d.Levels == 1 && d.Format.Class() != formats.Compressed
}

func (c *Context) allocateMap(key mapKey) (*heldMap, error) {
	d := key.texture.Desc()
	if d.Kind == texture.KindVolume {
		return nil, fmt.Errorf("render: a material cannot sample a volume: %w", texture.ErrUnsupported)
	}
	m := &heldMap{mapKey: key, madeLevels: needsLevels(key.texture)}
	for m.firstLevel < d.Levels-1 && max(d.Width, d.Height)>>m.firstLevel > maxMapSide {
		m.firstLevel++
	}
	e := d.Extent(m.firstLevel)
	spec := flatSpec(key.format, image.Pt(e.Width, e.Height))
	spec.Levels = d.Levels - m.firstLevel
	if d.Kind == texture.KindCube {
		spec.Kind = d.Kind
	}
	if m.madeLevels {
		spec.Levels = texture.FullChain(e.Width, e.Height, 1)
	}
	if err := c.caps.checkLimits(spec.Desc); err != nil {
		return nil, err
	}
	var err error
	if native, ok := c.filterable(spec, m.madeLevels); ok {
		m.resource, err = c.allocate(spec, native)
		if !isRefusal(err) {
			return m, err
		}
	}
	if err := checkConvertedMemory(spec, substitute(spec)); err != nil {
		return nil, err
	}
	m.resource, err = c.allocate(spec, substitute(spec))
	return m, err
}

// filterable returns the native storage if the GPU filters that at a good pace, and can make levels of it if asked.
func (c *Context) filterable(spec device.Spec, makesLevels bool) (storage, bool) {
	s, ok := c.stagingStorage(spec)
	if !ok || s.scalar() != scalarFloat || s.depth() || c.decodesFiles(spec.Format) {
		return s, false
	}
	// OpenGL makes levels only of what it can draw into, and promises that for few formats.
	drawable := s.layout != gl.RGB && s.layout != gl.BGR && spec.Format.Number() != formats.SNorm
	return s, drawable || !makesLevels
}

// everything returns the whole of each surface of the texture's first layer.
func (m *heldMap) everything() (areas []texture.Area) {
	d := m.texture.Desc()
	d.Layers = 1
	for s := range d.Surfaces() {
		areas = append(areas, d.Whole(s))
	}
	return areas
}

// upload skips the areas that are not held.
func (m *heldMap) upload(areas []texture.Area) error {
	r := m.resource
	gl.BindTexture(r.target, r.id)
	for surface, rectangles := range bySurface(areas) {
		if surface.Layer != 0 || surface.Level < m.firstLevel {
			continue
		}
		e := m.texture.Desc().Extent(surface.Level)
		for _, changed := range rectangles {
			blocks := m.format.Cover(changed, e.Width, e.Height)
			rows := bandRows(m.format, blocks.Dx())
			for y := blocks.Min.Y; y < blocks.Max.Y; y += rows {
				band := image.Rect(blocks.Min.X, y, blocks.Max.X, y+rows).Intersect(blocks)
				if err := m.uploadBand(surface, band); err != nil {
					return err
				}
			}
		}
	}
	if m.madeLevels {
		gl.GenerateMipmap(r.target)
	}
	return glError()
}

func (m *heldMap) uploadBand(s texture.Surface, band image.Rectangle) error {
	im, at, err := m.texture.Region(s, band)
	if err != nil {
		return err
	}
	im.Format = m.format
	im, err = m.resource.storage.convert(im, band.Sub(at))
	if err != nil {
		return err
	}
	s.Level -= m.firstLevel
	m.resource.upload(s, band.Min, im)
	return nil
}
