package texture

import (
	"slices"
	"sync"

	"github.com/texelier/texelier/formats"
)

// recentSurfaces keeps the surfaces of a PVRTC texture that were last read. Any texel needs all of its surface, so work
// that goes tile by tile would otherwise read the surface again for each tile.
type recentSurfaces struct {
	mu   sync.Mutex
	kept []keptSurface // the newest last
}

type keptSurface struct {
	Surface
	image formats.Image
}

// get returns a surface that is kept, or else reads and keeps it.
func (r *recentSurfaces) get(s Surface, read func() (formats.Image, error)) (formats.Image, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if i := slices.IndexFunc(r.kept, func(k keptSurface) bool { return k.Surface == s }); i >= 0 {
		return r.kept[i].image, nil
	}
	im, err := read()
	if err != nil {
		return im, err
	}
	r.kept = append(r.kept, keptSurface{s, im})
	for r.tooMany() {
		r.kept = slices.Delete(r.kept, 0, 1)
	}
	return im, nil
}

// tooMany allows the faces of a cube, whose filters read across its edges, if those are a small part of the budget.
func (r *recentSurfaces) tooMany() bool {
	var bytes int64
	for _, k := range r.kept {
		bytes += int64(len(k.image.Data))
	}
	return len(r.kept) > CubeFaces || len(r.kept) > 1 && bytes > MemoryBudget()/4
}
