package lanes

import (
	"math/bits"
	"unsafe"
)

// This is what kernels_flat.go is written with. That file has each kernel as one function, with its calls inlined
// and its constants folded, for processors without assembly. It runs several times as fast as the kernels' source.

// flatLayout is whether fields lie where the flat kernels look for them.
const flatLayout = bits.UintSize == 64

func f32(p unsafe.Pointer, offset int) *float32 { return (*float32)(unsafe.Add(p, offset)) }
func i32(p unsafe.Pointer, offset int) *int32   { return (*int32)(unsafe.Add(p, offset)) }
func u32(p unsafe.Pointer, offset int) *uint32  { return (*uint32)(unsafe.Add(p, offset)) }
func u16(p unsafe.Pointer, offset int) *uint16  { return (*uint16)(unsafe.Add(p, offset)) }
func i64(p unsafe.Pointer, offset int) *int     { return (*int)(unsafe.Add(p, offset)) }

// roundSmall is round for a magnitude below 1<<22. Beyond that it is off by a little, which a clamp hides.
func roundSmall(v float32) float32 {
	const whole = 3 << 22 // around this, floats are 1 apart
	return float32(v+whole) - whole
}

// floorSmall is floor for a magnitude below 1<<31.
func floorSmall(v float32) float32 {
	whole := float32(int32(v))
	if whole > v {
		whole--
	}
	return whole
}

// The rest work out all their operands, so that the compiler needs no branch.

func both(a, b bool) bool   { return a && b }
func either(a, b bool) bool { return a || b }

func chooseBool(condition, yes, no bool) bool { return no != (condition && yes != no) }

func chooseInt32(condition bool, yes, no int32) int32 {
	if condition {
		no = yes
	}
	return no
}

func chooseUint32(condition bool, yes, no uint32) uint32 {
	if condition {
		no = yes
	}
	return no
}
