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

// reduce makes a surface from two by two texels of the level above, in a volume of two slices, as hardware does.
func (r *memoryResource) reduce(s texture.Surface, filter Filter) error {
	front := s
	front.Level--
	front.Slice *= 2
	back := front
	back.Slice = min(front.Slice+1, r.texels.Desc().Extent(front.Level).Depth-1)
	to, err := r.texels.Edit(s)
	if err != nil {
		return err
	}
	for y := range to.Height {
		row, err := r.reducedRow(front, y, to.Width, filter)
		if err == nil && back != front && filter == FilterLinear {
			err = r.blendRow(row, back, y)
		}
		if err == nil {
			err = to.Encode(row, image.Rect(0, y, to.Width, y+1), formats.Options{})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// blendRow averages a row with the same one, reduced from another slice.
func (r *memoryResource) blendRow(row []formats.RGBA, above texture.Surface, y int) error {
	other, err := r.reducedRow(above, y, len(row), FilterLinear)
	if err != nil {
		return err
	}
	for x := range row {
		row[x] = mean(r.texels.Desc().Format.SRGB(), row[x], other[x])
	}
	return nil
}

// reducedRow returns row y of a surface at half its size.
func (r *memoryResource) reducedRow(above texture.Surface, y, width int, filter Filter) ([]formats.RGBA, error) {
	from, err := r.texels.Image(above)
	if err != nil {
		return nil, err
	}
	in := make([]formats.RGBA, 2*from.Width)
	rows := image.Rect(0, 2*y, from.Width, min(2*y+2, from.Height))
	if err := from.Decode(in, rows); err != nil {
		return nil, err
	}
	upper, lower := in, in[(rows.Dy()-1)*from.Width:]
	out := make([]formats.RGBA, width)
	for x := range out {
		left, right := 2*x, min(2*x+1, from.Width-1)
		out[x] = upper[left]
		if filter == FilterLinear {
			out[x] = mean(from.Format.SRGB(), upper[left], upper[right], lower[left], lower[right])
		}
	}
	return out, nil
}

// mean averages texels, in linear light if they are coded as sRGB.
func mean(coded bool, texels ...formats.RGBA) (sum formats.RGBA) {
	for _, t := range texels {
		if coded {
			t = srgb.DecodeColor(t)
		}
		for c := range sum {
			sum[c] += t[c] / float32(len(texels))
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
