package formats

import "slices"

// Repacks reports whether Repack can fill f from another format: each of f's
// channels is there with the same bits and meaning, or is absent.
func (f Format) Repacks(from Format) bool {
	to, src := f.row(), from.row()
	if to.fields == nil || src.fields == nil || f.Luminance() != from.Luminance() {
		return false
	}
	return !slices.ContainsFunc(to.fields, func(field Field) bool {
		other, ok := src.field(field.Channel)
		return ok && (other.Bits != field.Bits || other.Number != field.Number)
	})
}

func (w *row) field(c Channel) (Field, bool) {
	for _, f := range w.fields {
		if f.Channel == c {
			return f, true
		}
	}
	return Field{}, false
}

// Repack moves the bits of an image of the same size into im's channels, exactly, where Repacks allows it.
func (im Image) Repack(src Image) error {
	if im.Width != src.Width || im.Height != src.Height || !im.Format.Repacks(src.Format) {
		return src.cannotCopyInto(im)
	}
	to, from := im.Format.row(), src.Format.row()
	if slices.Equal(to.fields, from.fields) && to.block == from.block {
		return im.CopyFrom(src)
	}
	for _, err := range []error{im.Check(), src.Check()} {
		if err != nil {
			return err
		}
	}
	for y := range im.Height {
		out, in := stored(to, im, im.Bounds(), y), stored(from, src, im.Bounds(), y)
		pad(to, out)
		for _, field := range to.fields {
			other, ok := from.field(field.Channel)
			field.move(out, to.block.Bytes, other, ok, in, from.block.Bytes)
		}
	}
	return nil
}

func (f Field) move(out []byte, outStep int, other Field, present bool, in []byte, inStep int) {
	count := len(out) / outStep
	switch {
	case !present:
		absent := f.bits(RGBA{Alpha: 1}[f.Channel])
		for i := range count {
			f.store(out[i*outStep:], absent)
		}
	case (f.Shift|f.Bits|other.Shift)%8 == 0:
		for b := range f.Bits / 8 {
			to, from := out[f.Shift/8+b:], in[other.Shift/8+b:]
			for i := range count {
				to[i*outStep] = from[i*inStep]
			}
		}
	default:
		for i := range count {
			f.store(out[i*outStep:], other.load(in[i*inStep:]))
		}
	}
}
