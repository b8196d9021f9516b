package convert

import (
	"image"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
)

// With RDO a block borrows from the earlier ones of its region, and the few rows that a worker makes at a time have
// little to lend. So rows are gathered into strips. These depend on the size of the surface alone, and with them the
// bytes, whichever worker brings the last rows of a strip and encodes it.

// stripTexels is about the size of a strip: a few times the 32 KiB of blocks that a zip looks back over.
const stripTexels = 1 << 17

// inStrips returns a writer of whole rows that passes on whole strips. Each row must be written once.
func inStrips(d texture.Desc, to mip.Pixels) mip.Pixels {
	if d.Format.FitsRGBA8() {
		bytes := newStrips(d, to.Bytes)
		return mip.Pixels{Floats: gathering(bytes, formats.Narrow), Bytes: gathering(bytes, copyTexels)}
	}
	floats := newStrips(d, to.Floats)
	return mip.Pixels{Floats: gathering(floats, copyTexels), Bytes: gathering(floats, formats.Widen)}
}

func copyTexels[T any](dst, src []T) { copy(dst, src) }

// strips holds those that still lack rows. It is safe for concurrent use.
type strips[T any] struct {
	desc  texture.Desc
	write access[T]

	mu   sync.Mutex
	open map[texture.Area]*strip[T]
}

type strip[T any] struct {
	texels  []T
	missing int // rows
}

func newStrips[T any](d texture.Desc, write access[T]) *strips[T] {
	return &strips[T]{desc: d, write: write, open: map[texture.Area]*strip[T]{}}
}

// around returns the strip that a row lies in.
func (all *strips[T]) around(s texture.Surface, y int) texture.Area {
	a := all.desc.Whole(s)
	step := all.desc.Format.Block().Height
	rows := (stripTexels/a.Dx()/step + 1) * step
	a.Min.Y = y / rows * rows
	a.Max.Y = min(a.Min.Y+rows, a.Max.Y)
	return a
}

// texelsOf returns the buffer of a strip.
func (all *strips[T]) texelsOf(a texture.Area) []T {
	all.mu.Lock()
	defer all.mu.Unlock()
	if all.open[a] == nil {
		all.open[a] = &strip[T]{texels: make([]T, a.Dx()*a.Dy()), missing: a.Dy()}
	}
	return all.open[a].texels
}

// countRows notes that rows of a strip have come, and reports whether they were the last.
func (all *strips[T]) countRows(a texture.Area, rows int) (complete bool) {
	all.mu.Lock()
	defer all.mu.Unlock()
	all.open[a].missing -= rows
	if all.open[a].missing > 0 {
		return false
	}
	delete(all.open, a)
	return true
}

// gathering returns a writer that moves rows into their strips, and writes each that it completes.
func gathering[T, From any](all *strips[T], move func(dst []T, src []From)) access[From] {
	return func(texels []From, s texture.Surface, r image.Rectangle) error {
		for y := r.Min.Y; y < r.Max.Y; {
			a := all.around(s, y)
			rows := min(a.Max.Y, r.Max.Y) - y
			buffer := all.texelsOf(a)
			move(buffer[(y-a.Min.Y)*r.Dx():], texels[(y-r.Min.Y)*r.Dx():][:rows*r.Dx()])
			y += rows
			if !all.countRows(a, rows) {
				continue
			}
			if err := all.write(buffer, s, a.Rectangle); err != nil {
				return err
			}
		}
		return nil
	}
}
