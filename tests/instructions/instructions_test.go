package main

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/texelier/texelier/internal/simd"
	"github.com/texelier/texelier/internal/testenv"
	"github.com/texelier/texelier/tests/sample"
)

func TestOnlyWhatRunsBetweenMarksCounts(t *testing.T) {
	const (
		listings = "IN: main.f\n0x00011000:  91000400  add x0, x0, #1\n0x00011004:  d65f03c0  ret\n\n" +
			"IN: lanes.fNEON.abi0\n0x00012000:  d65f03c0  ret\n\n"
		plain = "Trace 0: 0x7f00 [00000000/0000000000011000/00000001/00000200] main.f\n"
		neon  = "Trace 1: 0x7f40 [00000000/0000000000012000/00000001/00000200] lanes.fNEON.abi0\n"
		mark  = "Trace 0: 0x7f80 [00000000/0000000000013000/00000001/00000200] main.mark\n"
	)
	got, err := countLog(strings.NewReader(listings + plain + mark + plain + neon + plain + mark + neon + mark + mark))
	if want := []count{{all: 5, assembly: 1}, {}}; err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v and %v, want %v", got, err, want)
	}
	if _, err := countLog(strings.NewReader(mark + plain)); err == nil {
		t.Error("a run that was never listed gives no error")
	}
}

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
