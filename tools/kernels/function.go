package main

import (
	"github.com/mmcloughlin/avo/attr"
	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// function is an assembly function that is written out by hand.
type function struct{ *build.Context }

func begin(ctx *build.Context, name, signature string) function {
	ctx.Function(name)
	ctx.Attributes(attr.NOSPLIT)
	ctx.SignatureExpr(signature)
	return function{ctx}
}

func (f function) end() {
	f.VZEROUPPER()
	f.RET()
}

func (f function) integer(parameter string) reg.Register { return f.Load(f.Param(parameter), f.GP64()) }

func (f function) pointer(parameter string) operand.Mem {
	return operand.Mem{Base: f.integer(parameter)}
}

// table returns read-only data, from its lowest 64 bits up.
func (f function) table(name string, words ...uint64) operand.Mem {
	at := f.StaticGlobal(name)
	f.DataAttributes(attr.RODATA | attr.NOPTR)
	for _, word := range words {
		f.AppendDatum(operand.U64(word))
	}
	return at
}

// loaded returns a register that holds a table of two or four words.
func (f function) loaded(name string, words ...uint64) reg.VecVirtual {
	r := f.XMM()
	if len(words) > 2 {
		r = f.YMM()
	}
	f.VMOVDQU(f.table(name, words...), r)
	return r
}

// repeat runs body count times, at least once.
func (f function) repeat(label string, count reg.Register, body func()) {
	f.Label(label)
	body()
	f.DECQ(count)
	f.JG(operand.LabelRef(label))
}

func (f function) advance(m operand.Mem, bytes int) { f.ADDQ(operand.U32(bytes), m.Base) }
