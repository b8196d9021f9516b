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

func (info *row) field(c Channel) (Field, bool) {
	for _, f := range info.fields {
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
	if err := im.Check(); err != nil {
		return err
	}
	if err := src.Check(); err != nil {
		return err
	}
	for y := range im.Height {
		out := storedRow(to, im, im.Bounds(), y)
		in := storedRow(from, src, im.Bounds(), y)
		if from.hasUsualBytes() && to.hasUsualBytes() { // and they differ
			swapRedAndBlue(out, in)
			continue
		}
		fillPadding(to, out)
		for _, field := range to.fields {
			if other, ok := from.field(field.Channel); ok {
				field.copyFrom(out, to.block.Bytes, other, in, from.block.Bytes)
			} else {
				field.setAbsent(out, to.block.Bytes)
			}
		}
	}
	return nil
}

// setAbsent gives this field of a row of texels the value of a channel that is not stored.
func (f Field) setAbsent(out []byte, step int) {
	var absent uint32
	if f.Channel == Alpha {
		absent = f.bits(1)
	}
	for i := range len(out) / step {
		f.store(out[i*step:], absent)
	}
}

// copyFrom fills this field of a row of texels from a field of the same width in another row.
func (f Field) copyFrom(out []byte, outStep int, other Field, in []byte, inStep int) {
	count := len(out) / outStep
	wholeBytes := f.Shift%8 == 0 && f.Bits%8 == 0 && other.Shift%8 == 0
	if !wholeBytes {
		for i := range count {
			f.store(out[i*outStep:], other.load(in[i*inStep:]))
		}
		return
	}
	for b := range f.Bits / 8 {
		to, from := out[f.Shift/8+b:], in[other.Shift/8+b:]
		for i := range count {
			to[i*outStep] = from[i*inStep]
		}
	}
}
