package simd

import (
	"iter"
	"runtime"

	"golang.org/x/sys/cpu"
)

// NEON chooses the assembly over the plain Go on arm64, where every processor has it. Only tests set it.
var NEON = runtime.GOARCH == "arm64"

// SSE4 chooses SSE4.1 over plain Go for the encoders, where there is no AVX2. Only tests set it;
// GODEBUG=cpu.avx2=off,cpu.sse41=off gives a whole program plain Go.
var SSE4 = cpu.X86.HasSSE41

// Source makes the encoders' plain Go the kernels as they are written, and not their flattened twins.
// It is the slowest path, and the reference for all others. Only tests set it.
var Source bool

// Assembly reports whether to run the loops that exist in AVX2 and in NEON.
func Assembly() bool { return AVX2 || NEON }

// A Path is a way to run the hot loops. All give the same results.
type Path string

// The paths for processors without AVX2 or NEON.
const (
	SSE4Path   Path = "SSE4"
	PlainPath  Path = "plain Go"
	SourcePath Path = "the kernels' source"
)

// Take switches to a path, and returns what switches back. It is for tests, and none may run beside them.
func (p Path) Take() (restore func()) {
	avx2, neon, sse4, source := AVX2, NEON, SSE4, Source
	AVX2, NEON, SSE4, Source = false, false, sse4 && p == SSE4Path, p == SourcePath
	return func() { AVX2, NEON, SSE4, Source = avx2, neon, sse4, source }
}

// Fallbacks takes in turn each of those paths that this processor has.
func Fallbacks() iter.Seq[Path] {
	paths := []Path{PlainPath, SourcePath}
	if SSE4 {
		paths = append(paths, SSE4Path)
	}
	return func(yield func(Path) bool) {
		visit := func(p Path) bool {
			defer p.Take()()
			return yield(p)
		}
		for _, p := range paths {
			if !visit(p) {
				return
			}
		}
	}
}
