package neon

import (
	"fmt"
	"strings"
)

// Lanes is how a register is divided, which Arm calls its arrangement.
type Lanes struct {
	size  uint32 // a lane has 8<<size bits
	whole bool   // all 128 bits, not the lower 64
}

// The arrangements, by Go's names.
var (
	B8  = Lanes{size: 0}
	B16 = Lanes{size: 0, whole: true}
	H4  = Lanes{size: 1}
	H8  = Lanes{size: 1, whole: true}
	S4  = Lanes{size: 2, whole: true}
	D2  = Lanes{size: 3, whole: true}
)

func (l Lanes) bits() uint32 { return 8 << l.size }

func (l Lanes) letter() byte { return "bhsd"[l.size] }

func (l Lanes) widened() Lanes { return Lanes{size: l.size + 1, whole: true} }

// q is the bit of an instruction that says whether it takes the whole register.
func (l Lanes) q() uint32 {
	if l.whole {
		return 1 << 30
	}
	return 0
}

// half is the suffix of an instruction that widens from, or narrows to, the upper half of a register.
func (l Lanes) half() string {
	if l.whole {
		return "2"
	}
	return ""
}

func (l Lanes) of(v V) string {
	count := 64 / l.bits()
	if l.whole {
		count *= 2
	}
	return fmt.Sprintf("v%d.%d%c", v, count, l.letter())
}

// form is how an instruction's lanes are encoded.
type form uint8

const (
	integer form = iota
	bitwise      // it has no lanes, and is written with bytes
	float
	widening // the result has lanes of twice the size
	pairwise // each two lanes of a whole register become one of twice the size
)

// Op is a vector instruction.
type Op struct {
	name string
	bits uint32
	form form
}

// The instructions for Do, from Arm's Architecture Reference Manual.
var (
	ADD      = Op{"add", 0x0e208400, integer}
	SUB      = Op{"sub", 0x2e208400, integer}
	MUL      = Op{"mul", 0x0e209c00, integer}
	CMEQ     = Op{"cmeq", 0x2e208c00, integer}
	CMGT     = Op{"cmgt", 0x0e203400, integer}
	CMGE     = Op{"cmge", 0x0e203c00, integer}
	CMHI     = Op{"cmhi", 0x2e203400, integer}
	CMHS     = Op{"cmhs", 0x2e203c00, integer}
	SMAX     = Op{"smax", 0x0e206400, integer}
	SMIN     = Op{"smin", 0x0e206c00, integer}
	UMAX     = Op{"umax", 0x2e206400, integer}
	UMIN     = Op{"umin", 0x2e206c00, integer}
	SSHL     = Op{"sshl", 0x0e204400, integer}
	USHL     = Op{"ushl", 0x2e204400, integer}
	URHADD   = Op{"urhadd", 0x2e201400, integer}
	SQDMULH  = Op{"sqdmulh", 0x0e20b400, integer}
	SQRDMULH = Op{"sqrdmulh", 0x2e20b400, integer}
	UHADD    = Op{"uhadd", 0x2e200400, integer}
	UABD     = Op{"uabd", 0x2e207400, integer}
	ABS      = Op{"abs", 0x0e20b800, integer}
	UZP1     = Op{"uzp1", 0x0e001800, integer}
	UZP2     = Op{"uzp2", 0x0e005800, integer}

	AND = Op{"and", 0x0e201c00, bitwise}
	BIC = Op{"bic", 0x0e601c00, bitwise}
	ORR = Op{"orr", 0x0ea01c00, bitwise}
	EOR = Op{"eor", 0x2e201c00, bitwise}
	BSL = Op{"bsl", 0x2e601c00, bitwise}
	BIT = Op{"bit", 0x2ea01c00, bitwise}
	BIF = Op{"bif", 0x2ee01c00, bitwise}

	FADD   = Op{"fadd", 0x0e20d400, float}
	FSUB   = Op{"fsub", 0x0ea0d400, float}
	FMUL   = Op{"fmul", 0x2e20dc00, float}
	FDIV   = Op{"fdiv", 0x2e20fc00, float}
	FMLA   = Op{"fmla", 0x0e20cc00, float}
	FMLS   = Op{"fmls", 0x0ea0cc00, float}
	FMAX   = Op{"fmax", 0x0e20f400, float}
	FMIN   = Op{"fmin", 0x0ea0f400, float}
	FCMEQ  = Op{"fcmeq", 0x0e20e400, float}
	FCMGE  = Op{"fcmge", 0x2e20e400, float}
	FCMGT  = Op{"fcmgt", 0x2ea0e400, float}
	FSQRT  = Op{"fsqrt", 0x2ea1f800, float}
	FRINTN = Op{"frintn", 0x0e218800, float}
	FRINTM = Op{"frintm", 0x0e219800, float}
	FCVTZS = Op{"fcvtzs", 0x0ea1b800, float}
	FCVTZU = Op{"fcvtzu", 0x2ea1b800, float}
	SCVTF  = Op{"scvtf", 0x0e21d800, float}

	UMULL = Op{"umull", 0x2e20c000, widening}
	UMLAL = Op{"umlal", 0x2e208000, widening}

	UADDLP = Op{"uaddlp", 0x2e202800, pairwise}
	UADALP = Op{"uadalp", 0x2e206800, pairwise}
)

// The instructions for Shift.
var (
	SHL  = Op{"shl", 0x0f005400, integer}
	SSHR = Op{"sshr", 0x0f000400, integer}
	USHR = Op{"ushr", 0x2f000400, integer}
)

// word adds an instruction whose registers are in the usual fields: the result, then one or two sources.
func (f *File) word(bits uint32, registers []V, name string, operands ...string) {
	for i, v := range registers {
		bits |= uint32(v) << [...]int{0, 5, 16}[i]
	}
	f.Line("WORD $0x%08x // %s %s", bits, name, strings.Join(operands, ", "))
}

// Do adds an instruction with its result first, as Arm writes it, and then one or two sources.
func (f *File) Do(o Op, lanes Lanes, registers ...V) {
	if o.form == bitwise {
		lanes.size = 0
	}
	var operands []string
	for _, v := range registers {
		operands = append(operands, lanes.of(v))
	}
	name, size := o.name, lanes.size
	switch o.form {
	case float:
		size -= S4.size
	case pairwise:
		operands[0] = lanes.widened().of(registers[0])
	case widening:
		name += lanes.half()
		operands[0] = lanes.widened().of(registers[0])
	}
	f.word(o.bits|lanes.q()|size<<22, registers, name, operands...)
}

// Shift shifts each lane by a count from 1 to one less than its bits.
func (f *File) Shift(o Op, lanes Lanes, to, from V, count uint32) {
	field := 2*lanes.bits() - count
	if o == SHL {
		field = lanes.bits() + count
	}
	f.word(o.bits|lanes.q()|field<<16, []V{to, from}, o.name, lanes.of(to), lanes.of(from), fmt.Sprint("#", count))
}

// Narrow shifts lanes right with rounding, into lanes of half the size. B8 fills the lower half, and B16 the upper.
func (f *File) Narrow(lanes Lanes, to, from V, count uint32) {
	bits := 0x0f008c00 | lanes.q() | (2*lanes.bits()-count)<<16
	f.word(bits, []V{to, from}, "rshrn"+lanes.half(), lanes.of(to), lanes.widened().of(from), fmt.Sprint("#", count))
}

// MultiplyByLane multiplies floats by one lane of a register.
func (f *File) MultiplyByLane(lanes Lanes, to, from, by V, lane uint32) {
	double := lanes.size - S4.size
	word := lane << double
	bits := 0x0f809000 | lanes.q() | double<<22 | word>>1<<11 | word&1<<21
	factor := fmt.Sprintf("v%d.%c[%d]", by, lanes.letter(), lane)
	f.word(bits, []V{to, from, by}, "fmul", lanes.of(to), lanes.of(from), factor)
}

// LoadEntry loads one of a table of vectors.
func (f *File) LoadEntry(to V, table, number R) {
	place := fmt.Sprintf("[x%d, x%d, lsl #4]", table, number)
	f.word(0x3ce07800, []V{to, V(table), V(number)}, "ldr", fmt.Sprintf("q%d", to), place)
}
