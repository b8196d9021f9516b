// Package simd says which vector instructions the hot loops may use.
package simd

import "golang.org/x/sys/cpu"

// AVX2 chooses the assembly over the plain Go that gives the same results. Only tests set it;
// GODEBUG=cpu.avx2=off turns it off for a whole program.
var AVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// AVX512 chooses AVX-512 over AVX2 where a loop has both, and counts only while AVX2 is set. Only tests set it;
// GODEBUG=cpu.avx512f=off turns it off for a whole program.
var AVX512 = cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ
