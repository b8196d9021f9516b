package device

import (
	"errors"
	"fmt"
	"image"
	"sync"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
	"github.com/texelier/texelier/texture"
)

// NewMemoryGPU returns a GPU that keeps its textures in ordinary memory, for programs without a display.
func NewMemoryGPU() GPU { return memoryGPU{} }

type memoryGPU struct{}

func (memoryGPU) Limits() Limits {
	return Limits{
		Name: "system memory", MaxSize: texture.MaxSide, MaxCubeSize: texture.MaxSide, MaxVolumeSize: texture.MaxSlices,
		MaxLayers: texture.MaxLayers, MaxSamples: 32,
	}
}

func (memoryGPU) Create(spec Spec) (Resource, error) {
	t, err := texture.New(spec.Desc)
	if err != nil {
		return nil, err
	}
	if err := texture.CheckMemory(spec.Bytes()); err != nil {
		return nil, fmt.Errorf("%w: %w", ErrGPUMemory, err)
	}
	return &memoryResource{texels: t, samples: spec.Samples}, nil
}

type memoryResource struct {
	mu      sync.Mutex
	texels  *texture.Texture
	samples int
}

// use runs a job under the lock, if the resource has bytes to work on.
func (r *memoryResource) use(job func() error) error {
	r.mu.Lock()
	defer r.mu.Unlock()
	switch {
	case r.texels == nil:
		return errors.New("device: the resource has been released")
	case r.samples > 1:
		return errors.New("device: a multisampled texture cannot be written or read as bytes")
	}
	return job()
}

func (r *memoryResource) Write(s texture.Surface, at image.Point, im formats.Image) error {
	return r.use(func() error {
		to, err := r.texels.Edit(s)
		if err != nil {
			return err
		}
		return to.Sub(im.Bounds().Add(at)).CopyFrom(im)
	})
}

func (r *memoryResource) Read(s texture.Surface) (out formats.Image, err error) {
	err = r.use(func() error {
		held, err := r.texels.Image(s)
		if err != nil {
			return err
		}
		out = formats.NewImage(held.Format, held.Width, held.Height)
		return out.CopyFrom(held)
	})
	return out, err
}

func (r *memoryResource) GenerateMips(filter Filter) error {
	return r.use(func() error {
		for s := range r.texels.Desc().Surfaces() {
			if s.Level == 0 {
				continue
			}
			if err := r.reduce(s, filter); err != nil {
				return err
			}
		}
		return nil
	})
}

// reduce makes a surface from two by two texels of the one above, as hardware does.
func (r *memoryResource) reduce(s texture.Surface, filter Filter) error {
	above := s
	above.Level--
	above.Slice *= 2
	from, errFrom := r.texels.Image(above)
	to, errTo := r.texels.Edit(s)
	if err := errors.Join(errFrom, errTo); err != nil {
		return err
	}
	in := make([]formats.RGBA, 2*from.Width)
	out := make([]formats.RGBA, to.Width)
	for y := range to.Height {
		rows := image.Rect(0, 2*y, from.Width, min(2*y+2, from.Height))
		if err := from.Decode(in, rows); err != nil {
			return err
		}
		upper, lower := in, in[(rows.Dy()-1)*from.Width:]
		for x := range out {
			left, right := 2*x, min(2*x+1, from.Width-1)
			out[x] = upper[left]
			if filter == FilterLinear {
				square := [4]formats.RGBA{upper[left], upper[right], lower[left], lower[right]}
				out[x] = mean(square, to.Format.SRGB())
			}
		}
		if err := to.Encode(out, image.Rect(0, y, to.Width, y+1), formats.Options{}); err != nil {
			return err
		}
	}
	return nil
}

// mean averages four texels, in linear light if they are coded as sRGB.
func mean(texels [4]formats.RGBA, coded bool) (sum formats.RGBA) {
	for _, t := range texels {
		if coded {
			t = srgb.DecodeColor(t)
		}
		for c := range sum {
			sum[c] += t[c] / 4
		}
	}
	if coded {
		return srgb.EncodeColor(sum)
	}
	return sum
}

func (r *memoryResource) Notes() []string { return nil }

func (r *memoryResource) Release() {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.texels = nil
}
