// Package holding keeps a device's texture where its usage and pool put it: on
// the GPU, in system memory, or both.
//
// Packages d3d9 and d3d11 decide what is allowed, and leave the bytes to this one. A Ledger counts a device's memory.
// A Holding is one texture's share of it: Open hands out a Buffer for a lock or a map, and Commit sends that back.
package holding

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// ErrReleased is the error of using a holding after its last Release.
var ErrReleased = errors.New("the texture has been released")

// Holding is one texture's memory. It is on the GPU when its plan has video
// bytes, and in system memory when the plan has those.
type Holding struct {
	ledger *Ledger
	plan   device.Plan
	align  int

	mu       sync.Mutex
	owners   int
	spec     device.Spec
	resource device.Resource
	system   map[texture.Subresource]*Buffer // filled on first use; nil without a system copy
	palette  *formats.Palette
}

// New takes a plan's memory from the ledger. System rows are padded to align bytes.
func New(l *Ledger, plan device.Plan, spec device.Spec, align int) (*Holding, error) {
	if err := l.take(plan); err != nil {
		return nil, err
	}
	spec.Desc = plan.Desc
	h := &Holding{ledger: l, plan: plan, align: align, owners: 1, spec: spec}
	if plan.SystemBytes > 0 {
		h.system = map[texture.Subresource]*Buffer{}
	}
	if plan.VideoBytes > 0 {
		var err error
		h.resource, err = h.create(spec)
		if err != nil {
			l.giveBack(plan)
			return nil, err
		}
	}
	return h, nil
}

func (h *Holding) create(spec device.Spec) (device.Resource, error) {
	resource, err := h.ledger.gpu.Create(spec)
	return resource, h.explain(err)
}

// explain gives the driver's own lack of memory the API's result code.
func (h *Holding) explain(err error) error {
	if !errors.Is(err, device.ErrGPUMemory) {
		return err
	}
	refusal := &device.Refusal{
		Result: h.ledger.outOfVideo, Rule: RuleVideoMemory, Field: device.FieldMemory,
		Message: "The GPU ran out of memory for this texture.",
	}
	return fmt.Errorf("%w (%w)", refusal, err)
}

// use runs a job under the lock, unless the holding has been released.
func (h *Holding) use(job func() error) error {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.owners == 0 {
		return ErrReleased
	}
	return h.explain(job())
}

// Plan returns what the holding was made for.
func (h *Holding) Plan() device.Plan { return h.plan }

// Resource returns the texture on the GPU, or nil.
func (h *Holding) Resource() device.Resource {
	h.mu.Lock()
	defer h.mu.Unlock()
	return h.resource
}

// Notes returns the plan's notes and the GPU's.
func (h *Holding) Notes() []string {
	if r := h.Resource(); r != nil {
		return slices.Concat(h.plan.Notes, r.Notes())
	}
	return slices.Clone(h.plan.Notes)
}

// Retain adds an owner, and reports whether there was still one.
func (h *Holding) Retain() bool {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.owners == 0 {
		return false
	}
	h.owners++
	return true
}

// Release removes an owner, and reports whether that freed the memory.
func (h *Holding) Release() (freed bool) {
	h.mu.Lock()
	defer h.mu.Unlock()
	if h.owners == 0 {
		return false
	}
	h.owners--
	if h.owners > 0 {
		return false
	}
	if h.resource != nil {
		h.resource.Release()
	}
	h.resource, h.system = nil, nil
	h.ledger.giveBack(h.plan)
	return true
}

// Write copies an image into every copy of a surface.
func (h *Holding) Write(s texture.Surface, at image.Point, im formats.Image) error {
	return h.use(func() error {
		if im.Palette != nil {
			h.palette = im.Palette
		}
		if h.system != nil {
			to := h.buffer(s.Subresource).Slice(s.Slice).Sub(im.Bounds().Add(at))
			if err := to.CopyFrom(im); err != nil {
				return err
			}
		}
		if h.resource == nil {
			return nil
		}
		return h.resource.Write(s, at, im)
	})
}

// Load writes the first levels of a texture with the same shape and block layout.
func (h *Holding) Load(ctx context.Context, t *texture.Texture, levels int) error {
	got, want := t.Desc(), h.plan.Desc
	if got.Extent(0) != want.Extent(0) || got.Layers != want.Layers || got.Kind != want.Kind || got.Levels < levels {
		return fmt.Errorf("a %v %v of %d levels cannot fill a %v %v of %d",
			got.Extent(0), got.Kind, got.Levels, want.Extent(0), want.Kind, levels)
	}
	want.Levels = levels
	for s := range want.Surfaces() {
		im, err := t.Image(s)
		if err := errors.Join(err, ctx.Err()); err != nil {
			return err
		}
		if err := h.Write(s, image.Point{}, im); err != nil {
			return err
		}
	}
	return nil
}

// read returns a subresource from the system copy, or else a new buffer of what the GPU has.
func (h *Holding) read(s texture.Subresource) (*Buffer, error) {
	if h.system != nil {
		return h.buffer(s), nil
	}
	b := h.newBuffer(s.Level, h.align)
	for slice := range b.extent.Depth {
		im, err := h.resource.Read(texture.Surface{Subresource: s, Slice: slice})
		if err == nil {
			err = b.Slice(slice).CopyFrom(im)
		}
		if err != nil {
			return nil, err
		}
	}
	return b, nil
}

// Open returns a subresource's bytes to read or change; Commit then sends them
// to the GPU. With discard, what is only on the GPU is not fetched.
func (h *Holding) Open(s texture.Subresource, discard bool) (b *Buffer, err error) {
	err = h.use(func() error {
		if discard && h.system == nil {
			b = h.newBuffer(s.Level, h.align)
			return nil
		}
		b, err = h.read(s)
		return err
	})
	return b, err
}

// Commit sends part of a buffer from Open to the GPU.
func (h *Holding) Commit(s texture.Subresource, b *Buffer, box Box) error {
	return h.use(func() error { return send(h.resource, s, b, box) })
}

// send writes a box of a buffer to the GPU, if the texture is there.
func send(to device.Resource, s texture.Subresource, b *Buffer, box Box) error {
	if to == nil {
		return nil
	}
	for slice := box.Front; slice < box.Back; slice++ {
		at := texture.Surface{Subresource: s, Slice: slice}
		if err := to.Write(at, box.Rect.Min, b.Slice(slice).Sub(box.Rect)); err != nil {
			return err
		}
	}
	return nil
}

// Recreate replaces the texture on the GPU by one that reads the same bits as
// another format. They come from the system copy when there is one; samples are lost.
func (h *Holding) Recreate(format formats.Format) error {
	return h.use(func() error {
		if h.resource == nil {
			return nil
		}
		spec := h.spec
		spec.Format = format
		fresh, err := h.ledger.gpu.Create(spec)
		if err != nil {
			return err
		}
		if err := h.copyInto(fresh); err != nil {
			fresh.Release()
			return err
		}
		h.resource.Release()
		h.resource, h.spec = fresh, spec
		return nil
	})
}

func (h *Holding) copyInto(to device.Resource) error {
	if h.spec.Samples > 1 {
		return nil
	}
	for s := range h.plan.Desc.Subresources() {
		b, err := h.read(s)
		if err == nil {
			err = send(to, s, b, Whole(b.extent))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// GenerateMips has the GPU rebuild the levels below the first.
func (h *Holding) GenerateMips(filter device.Filter) error {
	return h.use(func() error { return h.resource.GenerateMips(filter) })
}

// Contents returns a copy of the texture: the GPU's when there is one.
func (h *Holding) Contents() (*texture.Texture, error) {
	t, err := texture.New(h.plan.Desc)
	if err != nil {
		return nil, err
	}
	return t, h.use(func() error {
		t.Meta.Palette = h.palette
		for s := range h.plan.Desc.Surfaces() {
			if err := h.copySurface(t, s); err != nil {
				return err
			}
		}
		return nil
	})
}

func (h *Holding) copySurface(t *texture.Texture, s texture.Surface) error {
	to, err := t.Edit(s)
	if err != nil {
		return err
	}
	if h.resource == nil {
		return to.CopyFrom(h.buffer(s.Subresource).Slice(s.Slice))
	}
	from, err := h.resource.Read(s)
	if err != nil {
		return err
	}
	return to.CopyFrom(from)
}
