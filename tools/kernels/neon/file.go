// Package neon writes Go assembly for arm64.
//
// Go's assembler lacks most vector arithmetic, so that is written as a WORD, with the instruction in Arm's syntax
// as its comment (encode.go). Loads, stores, moves and all that is not a vector are written in Go's syntax.
package neon

import (
	"bytes"
	"fmt"
	"slices"
)

// VectorBytes is the size of a vector register.
const VectorBytes = 16

// V is a vector register.
type V uint8

func (v V) String() string { return fmt.Sprint("V", uint8(v)) }

// F is the name that a register has in loads and stores.
func (v V) F() string { return fmt.Sprint("F", uint8(v)) }

// R is a general register.
type R uint8

func (r R) String() string { return fmt.Sprint("R", uint8(r)) }

// Generals returns the registers that a function may use. Apple and Windows keep R18 for themselves,
// the assembler R27, the runtime R28, and R29 and R30 hold the frame and the way back.
func Generals() []R {
	return []R{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 19, 20, 21, 22, 23, 24, 25, 26}
}

// Vector is the contents of a register, from its lowest 64 bits up.
type Vector [2]uint64

// Words returns a vector with the same 32 bits in each lane.
func Words(bits uint32) Vector {
	pair := uint64(bits)<<32 | uint64(bits)
	return Vector{pair, pair}
}

// File is an assembly file, with one table of constants for all its functions.
type File struct {
	text      bytes.Buffer
	constants []Vector
}

// Line adds an instruction in Go's syntax.
func (f *File) Line(format string, args ...any) { fmt.Fprintf(&f.text, "\t"+format+"\n", args...) }

// Label names the next instruction.
func (f *File) Label(name string) { fmt.Fprintf(&f.text, "\n%s:\n", name) }

// Begin starts a function that has room on its stack for some vectors.
func (f *File) Begin(name string, argumentBytes, slots int) {
	frame := 0
	if slots > 0 {
		frame = (slots + 1) * VectorBytes
	}
	fmt.Fprintf(&f.text, "\nTEXT ·%s(SB), $%d-%d\n", name, frame, argumentBytes)
}

// Slot returns the place of a vector on the stack. The lowest 8 bytes hold the way back, and 8 more align the rest.
func Slot(number int) string { return fmt.Sprintf("%d(RSP)", (number+1)*VectorBytes) }

// PointAtConstants loads the address of the table of constants.
func (f *File) PointAtConstants(to R) {
	f.Constant(Vector{}) // the linker knows no empty table
	f.Line("MOVD $constants<>(SB), %v", to)
}

// Constant returns the offset of a vector in the table of constants.
func (f *File) Constant(v Vector) int {
	if !slices.Contains(f.constants, v) {
		f.constants = append(f.constants, v)
	}
	return slices.Index(f.constants, v) * VectorBytes
}

// Table adds vectors that must stay together to the constants, and returns the offset of the first.
func (f *File) Table(vectors []Vector) int {
	offset := len(f.constants) * VectorBytes
	f.constants = append(f.constants, vectors...)
	return offset
}

// Move copies a register, unless it is in place.
func (f *File) Move(to, from V) {
	if to != from {
		f.Line("VMOV %v.B16, %v.B16", from, to)
	}
}

// Source returns the whole file, after a header.
func (f *File) Source(header string) []byte {
	source := bytes.NewBufferString(header + "#include \"textflag.h\"\n")
	source.Write(f.text.Bytes())
	source.WriteByte('\n')
	for i, v := range f.constants {
		for half, bits := range v {
			fmt.Fprintf(source, "DATA constants<>+%d(SB)/8, $0x%016x\n", i*VectorBytes+8*half, bits)
		}
	}
	fmt.Fprintf(source, "GLOBL constants<>(SB), RODATA|NOPTR, $%d\n", len(f.constants)*VectorBytes)
	return source.Bytes()
}
