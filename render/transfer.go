package render

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"image"
	"math/bits"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/parallel"
	"github.com/texelier/texelier/texture"
)

var errMultisampled = errors.New("render: a multisampled texture cannot be written or read as bytes")

// bandRows returns how many rows to move at once: whole blocks, about a million texels.
func bandRows(f formats.Format, width int) int {
	block := f.Block().Height
	return max(1, 1<<20/width/block) * block
}

func (r *resource) checkTransfer(s texture.Surface) error {
	if r.spec.Samples > 1 {
		return errMultisampled
	}
	return r.spec.CheckSurface(s)
}

// Write implements device.Resource.
func (r *resource) Write(s texture.Surface, at image.Point, im formats.Image) error {
	if err := errors.Join(r.checkTransfer(s), im.Check()); err != nil {
		return err
	}
	e := r.spec.Extent(s.Level)
	place := im.Bounds().Add(at)
	wholeBlocks := place.In(e.Bounds()) && r.format.Cover(place, e.Width, e.Height) == place
	if im.Format.Block() != r.format.Block() || !wholeBlocks {
		return fmt.Errorf("render: %v of %v is not whole blocks of a %v surface of %v", place, im.Format, e, r.format)
	}
	im.Format = r.format
	if err := r.withBound(func() error { return r.prepareWrite(s, place, im) }); err != nil {
		return err
	}
	// Band by band, so that the window's frames get their turn during a large upload.
	rows := bandRows(r.format, im.Width)
	for y := 0; y < im.Height; y += rows {
		band, err := r.storage.convert(im, image.Rect(0, y, im.Width, min(y+rows, im.Height)))
		if err != nil {
			return err
		}
		err = r.withBound(func() error {
			r.upload(s, at.Add(image.Pt(0, y)), band)
			return nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// prepareWrite zeroes a new surface unless the write covers it, and keeps the bytes of a converted texture.
func (r *resource) prepareWrite(s texture.Surface, place image.Rectangle, im formats.Image) error {
	if place == r.spec.Extent(s.Level).Bounds() {
		r.written[s] = true
	}
	r.zeroIfUnwritten(s)
	if r.original == nil {
		return nil
	}
	r.original.Meta.Palette = im.Palette
	kept, err := r.original.Edit(s)
	if err != nil {
		return err
	}
	return kept.Sub(place).CopyFrom(im)
}

// convert returns part of an image as OpenGL takes it: in the storage's format and tightly packed.
func (s storage) convert(im formats.Image, part image.Rectangle) (formats.Image, error) {
	if im.Format != s.format {
		return decodeInto(s.format, im, part)
	}
	im = im.Sub(part)
	if pitch, _ := im.Format.Layout(im.Width, im.Height); pitch == im.Pitch && !s.depthLow {
		return im, nil
	}
	tight := formats.NewImage(im.Format, im.Width, im.Height)
	err := tight.CopyFrom(im)
	if s.depthLow {
		rotateWords(tight.Data, 8)
	}
	return tight, err
}

// rotateWords rotates each 32-bit word left by some bits, which swaps the places of depth and stencil.
func rotateWords(data []byte, by int) {
	for ; len(data) >= 4; data = data[4:] {
		binary.LittleEndian.PutUint32(data, bits.RotateLeft32(binary.LittleEndian.Uint32(data), by))
	}
}

// decodeInto converts part of an image, on all cores, to one of the formats that substitute picks.
func decodeInto(to formats.Format, im formats.Image, part image.Rectangle) (formats.Image, error) {
	out := formats.NewImage(to, part.Dx(), part.Dy())
	rows := 16 * im.Format.Block().Height
	err := parallel.For(context.Background(), (part.Dy()+rows-1)/rows, func(i int) error {
		band := image.Rect(0, i*rows, part.Dx(), min((i+1)*rows, part.Dy()))
		count := band.Dx() * band.Dy()
		first := unsafe.Pointer(&out.Data[band.Min.Y*out.Pitch])
		switch to.WithSRGB(false) {
		case formats.R8G8B8A8Unorm:
			return im.DecodeRGBA8(unsafe.Slice((*formats.RGBA8)(first), count), band.Add(part.Min))
		case formats.R32G32B32A32Float:
			return im.Decode(unsafe.Slice((*formats.RGBA)(first), count), band.Add(part.Min))
		}
		texels := make([]formats.RGBA, count)
		if err := im.Decode(texels, band.Add(part.Min)); err != nil {
			return err
		}
		return out.Encode(texels, band, formats.Options{})
	})
	return out, err
}

// upload hands OpenGL an image from convert. The texture must be bound.
func (r *resource) upload(s texture.Surface, at image.Point, im formats.Image) {
	st := r.storage
	level := int32(s.Level)
	x, y, z := int32(at.X), int32(at.Y), int32(r.layer(s))
	w, h := int32(im.Width), int32(im.Height)
	data := unsafe.Pointer(&im.Data[0])
	pitch, rows := im.Format.Layout(im.Width, im.Height)
	switch {
	case st.compressed() && r.layered():
		gl.CompressedTexSubImage3D(r.target, level, x, y, z, w, h, 1, st.internal, int32(pitch*rows), data)
	case st.compressed():
		gl.CompressedTexSubImage2D(r.imageTarget(s.Face), level, x, y, w, h, st.internal, int32(pitch*rows), data)
	case r.layered():
		gl.TexSubImage3D(r.target, level, x, y, z, w, h, 1, st.layout, st.unit, data)
	default:
		gl.TexSubImage2D(r.imageTarget(s.Face), level, x, y, w, h, st.layout, st.unit, data)
	}
}

// Read implements device.Resource.
func (r *resource) Read(s texture.Surface) (formats.Image, error) {
	if err := r.checkTransfer(s); err != nil {
		return formats.Image{}, err
	}
	e := r.spec.Extent(s.Level)
	out := formats.NewImage(r.spec.Format, e.Width, e.Height)
	err := r.withBound(func() error {
		if r.original != nil {
			kept, err := r.original.Image(s)
			out.Palette = kept.Palette
			return errors.Join(err, out.CopyFrom(kept))
		}
		r.zeroIfUnwritten(s)
		held, err := r.download(s)
		if err != nil {
			return err
		}
		if held.Format == r.format {
			out.Data = held.Data
			return nil
		}
		encoded, err := decodeInto(r.format, held, held.Bounds())
		out.Data = encoded.Data
		return err
	})
	return out, err
}

// download returns a surface in the storage's format. The texture must be bound.
func (r *resource) download(s texture.Surface) (formats.Image, error) {
	st, e := r.storage, r.spec.Extent(s.Level)
	im := formats.NewImage(st.format, e.Width, e.Height)
	if !r.layered() {
		r.downloadLevel(s, im.Data)
	} else if err := r.downloadLayer(s, im); err != nil {
		return im, err
	}
	if st.depthLow {
		rotateWords(im.Data, -8)
	}
	return im, nil
}

// downloadLayer reads one layer or slice. Where it can be neither attached nor asked for alone, all of them come.
func (r *resource) downloadLayer(s texture.Surface, im formats.Image) error {
	if r.storage.compressed() && r.ctx.caps.extensions[extSubImage] {
		gl.GetCompressedTextureSubImage(r.id, int32(s.Level), 0, 0, int32(r.layer(s)),
			int32(im.Width), int32(im.Height), 1, int32(len(im.Data)), unsafe.Pointer(&im.Data[0]))
		return nil
	}
	if read := r.downloadAttached(s, im); read {
		return nil
	}
	bytes := len(im.Data) * r.layers(s.Level)
	if err := texture.CheckMemory(int64(bytes)); err != nil {
		return err
	}
	all := make([]byte, bytes)
	r.downloadLevel(s, all)
	copy(im.Data, all[r.layer(s)*len(im.Data):])
	return nil
}

func (r *resource) downloadLevel(s texture.Surface, dst []byte) {
	if r.storage.compressed() {
		gl.GetCompressedTexImage(r.imageTarget(s.Face), int32(s.Level), unsafe.Pointer(&dst[0]))
		return
	}
	gl.GetTexImage(r.imageTarget(s.Face), int32(s.Level), r.storage.layout, r.storage.unit, unsafe.Pointer(&dst[0]))
}

// downloadAttached reads one layer through the framebuffer, if the format can be attached.
func (r *resource) downloadAttached(s texture.Surface, im formats.Image) bool {
	if r.storage.compressed() {
		return false
	}
	r.attach(gl.FRAMEBUFFER, s)
	defer detach()
	if gl.CheckFramebufferStatus(gl.FRAMEBUFFER) != gl.FRAMEBUFFER_COMPLETE {
		return false
	}
	data := unsafe.Pointer(&im.Data[0])
	gl.ReadPixels(0, 0, int32(im.Width), int32(im.Height), r.storage.layout, r.storage.unit, data)
	return true
}
