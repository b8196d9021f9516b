package model

import (
	"context"
	"encoding/binary"
	"math"
	"sort"
)

// A componentType is one of OpenGL's numbers for a type.
type componentType whole

const (
	signedByte    componentType = 5120
	unsignedByte  componentType = 5121
	signedShort   componentType = 5122
	unsignedShort componentType = 5123
	unsignedInt   componentType = 5125
	singleFloat   componentType = 5126
)

var componentTypes = map[componentType]struct {
	bytes    int
	one      float64 // what 1 is stored as when it is normalised
	unsigned bool
}{
	signedByte:    {bytes: 1, one: math.MaxInt8},
	unsignedByte:  {bytes: 1, one: math.MaxUint8, unsigned: true},
	signedShort:   {bytes: 2, one: math.MaxInt16},
	unsignedShort: {bytes: 2, one: math.MaxUint16, unsigned: true},
	unsignedInt:   {bytes: 4, one: math.MaxUint32, unsigned: true},
	singleFloat:   {bytes: 4},
}

func (c componentType) read(data []byte) float64 {
	switch c {
	case signedByte:
		return float64(int8(data[0]))
	case unsignedByte:
		return float64(data[0])
	case signedShort:
		return float64(int16(binary.LittleEndian.Uint16(data)))
	case unsignedShort:
		return float64(binary.LittleEndian.Uint16(data))
	case unsignedInt:
		return float64(binary.LittleEndian.Uint32(data))
	default:
		return float64(math.Float32frombits(binary.LittleEndian.Uint32(data)))
	}
}

// An elementType is an accessor's shape.
type elementType struct {
	name       string
	components whole
}

var (
	scalar = elementType{"SCALAR", 1}
	vec2   = elementType{"VEC2", 2}
	vec3   = elementType{"VEC3", 3}
	vec4   = elementType{"VEC4", 4}
	mat4   = elementType{"MAT4", 16}
)

// An accessor reads single elements from the file's bytes. Nothing is unpacked ahead, since a few bytes of JSON can
// declare any count, and many small primitives can share one large accessor.
type accessor struct {
	count     whole
	component componentType
	size      int     // of a component
	one       float64 // 0 unless normalised

	dense            elements // without data for an accessor of zeros
	replaced, values elements // of a sparse accessor
	replacedType     componentType
}

type elements struct {
	data          []byte
	count, stride whole
}

func (e elements) at(i whole) []byte { return e.data[i*e.stride:] }

// get fills in the components of an element, which must be in range.
func (a *accessor) get(i whole, into []float64) {
	data := a.element(i)
	if data == nil {
		clear(into)
		return
	}
	for c := range into {
		into[c] = a.component.read(data[c*a.size:])
		if a.one != 0 {
			into[c] = max(into[c]/a.one, -1)
		}
	}
}

// getIfPresent leaves the defaults as they are for a nil accessor.
func (a *accessor) getIfPresent(i whole, into []float64) {
	if a != nil {
		a.get(i, into)
	}
}

func (a *accessor) element(i whole) []byte {
	if a.replaced.count > 0 {
		at := whole(sort.Search(int(a.replaced.count), func(n int) bool { return a.replacedIndex(whole(n)) >= i }))
		if at < a.replaced.count && a.replacedIndex(at) == i {
			return a.values.at(at)
		}
	}
	if a.dense.data == nil {
		return nil
	}
	return a.dense.at(i)
}

func (a *accessor) replacedIndex(n whole) whole { return whole(a.replacedType.read(a.replaced.at(n))) }

func (r *gltfReader) accessor(ctx context.Context, index whole, want elementType, of string) (*accessor, error) {
	described, err := item(r.Accessors, index, "accessor")
	if err != nil {
		return nil, err
	}
	if described.Type != want.name {
		return nil, damaged("accessor %d, for %s, is %s in place of %s", index, of, quote(described.Type), want.name)
	}
	if a, ok := r.accessors[index]; ok {
		return a, nil
	}
	component, ok := componentTypes[componentType(described.ComponentType)]
	if !ok {
		return nil, damaged("accessor %d has the unknown component type %d", index, described.ComponentType)
	}
	a := &accessor{count: described.Count, component: componentType(described.ComponentType), size: component.bytes}
	if described.Normalized {
		a.one = component.one
	}
	size := want.components * whole(a.size)
	if described.BufferView != nil {
		a.dense, err = r.elements(ctx, *described.BufferView, described.ByteOffset, a.count, size)
	}
	if err == nil && described.Sparse != nil {
		err = r.addSparse(ctx, a, described.Sparse, size)
	}
	if err != nil {
		return nil, err
	}
	r.accessors[index] = a
	return a, nil
}

// elements checks that a buffer view holds a count of elements of a size, from an offset.
func (r *gltfReader) elements(ctx context.Context, view, offset, count, size whole) (elements, error) {
	const maxStride = 252
	data, stride, err := r.view(ctx, view)
	if err != nil || count == 0 {
		return elements{}, err
	}
	if stride == 0 {
		stride = size
	}
	if stride < size || stride > maxStride {
		return elements{}, damaged("buffer view %d has a stride of %d bytes for elements of %d", view, stride, size)
	}
	if end := offset + (count-1)*stride + size; end > whole(len(data)) {
		return elements{}, damaged("buffer view %d is too short for its accessor, with %d bytes of %d",
			view, len(data), end)
	}
	return elements{data: data[offset:], count: count, stride: stride}, nil
}

func (r *gltfReader) addSparse(ctx context.Context, a *accessor, sparse *gltfSparse, size whole) (err error) {
	// Accessors can share their indices, so the file's size does not bound the time that checking them takes.
	const maxSparse = 4 * maxVertices
	r.sparseCount += sparse.Count
	if r.sparseCount > maxSparse {
		return tooMany("sparse values", maxSparse)
	}
	a.replacedType = componentType(sparse.Indices.ComponentType)
	index := componentTypes[a.replacedType]
	if !index.unsigned {
		return damaged("sparse indices have the component type %d", a.replacedType)
	}
	a.replaced, err = r.elements(ctx, sparse.Indices.BufferView, sparse.Indices.ByteOffset, sparse.Count,
		whole(index.bytes))
	if err != nil {
		return err
	}
	a.values, err = r.elements(ctx, sparse.Values.BufferView, sparse.Values.ByteOffset, sparse.Count, size)
	if err != nil {
		return err
	}
	previous := whole(-1)
	for n := range sparse.Count {
		i := a.replacedIndex(n)
		if i <= previous || i >= a.count {
			return damaged("sparse index %d is out of order, or out of range of %d elements", i, a.count)
		}
		previous = i
	}
	return nil
}

// attributes opens accessors that must all have one count, and keeps the first error.
type attributes struct {
	reader *gltfReader
	named  map[string]whole
	count  whole
	opened bool
	err    error
}

// open returns nil for an attribute that is absent.
func (s *attributes) open(ctx context.Context, name string, want elementType) *accessor {
	index, ok := s.named[name]
	if !ok || s.err != nil {
		return nil
	}
	a, err := s.reader.accessor(ctx, index, want, name)
	switch {
	case err != nil:
		s.err = err
		return nil
	case s.opened && a.count != s.count:
		s.err = damaged("%s has %d elements, and the attributes beside it %d", name, a.count, s.count)
		return nil
	}
	s.count, s.opened = a.count, true
	return a
}
