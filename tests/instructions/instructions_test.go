package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"testing"
	"time"

	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
)

// BenchmarkPlainGo times the same work on this processor, and reports how many times as long as AVX2 or NEON
// the other paths take. It runs them in turn and takes the best time of each, so that other load matters little.
func BenchmarkPlainGo(b *testing.B) {
	defer func(was bool) { simd.AVX512 = was }(simd.AVX512)
	simd.AVX512 = false
	src, err := tilesOf(filepath.Join(testenv.Pictures(b, "colour"), "kodim05.png"))
	sample.Check(b, err)
	for _, w := range workMatching(regexp.MustCompile("")) {
		b.Run(w.name, func(b *testing.B) {
			run, err := w.prepare(src.corner(w.side))
			sample.Check(b, err)
			var assembly []time.Duration
			others := map[simd.Path][]time.Duration{}
			timed := func() time.Duration {
				start := time.Now()
				sample.Check(b, run())
				return time.Since(start)
			}
			for b.Loop() {
				assembly = append(assembly, timed(), timed())
				for path := range simd.Fallbacks() {
					others[path] = append(others[path], timed())
				}
			}
			best := slices.Min(assembly).Seconds()
			units := map[simd.Path]string{simd.SSE4Path: "×SSE4", simd.PlainPath: "×plain", simd.SourcePath: "×source"}
			for path, times := range others {
				b.ReportMetric(slices.Min(times).Seconds()/best, units[path])
			}
		})
	}
}
