package simd

import (
	"iter"
	"runtime"
)

// NEON chooses the assembly over the plain Go on arm64, where every processor has it. Only tests set it.
var NEON = runtime.GOARCH == "arm64"

// Source makes the encoders' plain Go the kernels as they are written, and not their flattened twins.
// It is the slowest path, and the reference for all others. Only tests set it.
var Source bool

// Assembly reports whether the hot loops run as assembly.
func Assembly() bool { return AVX2 || NEON }

// A Path is a way to run the hot loops. All give the same results.
type Path string

// The paths that every processor has.
const (
	PlainPath  Path = "plain Go"
	SourcePath Path = "the kernels' source"
)

// Take switches to a path, and returns what switches back. It is for tests, and none may run beside them.
func (p Path) Take() (restore func()) {
	avx2, neon, source := AVX2, NEON, Source
	AVX2, NEON, Source = false, false, p == SourcePath
	return func() { AVX2, NEON, Source = avx2, neon, source }
}

// Fallbacks takes each path without assembly in turn.
func Fallbacks() iter.Seq[Path] {
	return func(yield func(Path) bool) {
		visit := func(p Path) bool {
			defer p.Take()()
			return yield(p)
		}
		if visit(PlainPath) {
			visit(SourcePath)
		}
	}
}
