// Command instructions counts what the encoders, the mip filters and the decoders execute on arm64, in NEON and
// in plain Go. Run it by `make count-arm64`.
//
// An emulator cannot time a processor, but it can count. Built for arm64 and given -work, this program runs each
// piece of work on each path, with a mark before and after. Built for the host, it runs that one under qemu,
// whose plugin (scripts/qemu/count.c) adds up the instructions between the marks.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"regexp"
	"runtime/debug"
	"text/tabwriter"

	"github.com/texelier/texelier/internal/simd"
)

// fallbacks are counted after the assembly, in this order.
var fallbacks = []simd.Path{simd.PlainPath, simd.SourcePath}

func main() {
	log.SetFlags(0)
	pattern := flag.String("run", "", "count only the work whose name matches this regular expression")
	picture := flag.String("picture", "", "take tiles from this PNG, and not from a drawn picture")
	emulated := flag.Bool("work", false, "do the work, on texels from standard input")
	flag.Parse()
	chosen, err := regexp.Compile(*pattern)
	switch {
	case err != nil:
	case *emulated:
		err = workBetweenMarks(workMatching(chosen))
	case flag.NArg() != 2:
		log.Fatal("usage: instructions [-run PATTERN] [-picture FILE.png] PLUGIN THIS-PROGRAM-FOR-ARM64")
	default:
		err = report(flag.Arg(0), flag.Arg(1), chosen, *picture)
	}
	if err != nil {
		log.Fatal(err)
	}
}

// mark is known to the plugin by its name.
//
//go:noinline
func mark() {}

func workBetweenMarks(list []work) error {
	debug.SetGCPercent(-1)
	tiles, err := readTiles(os.Stdin)
	if err != nil {
		return err
	}
	for _, w := range list {
		run, err := w.prepare(tiles.corner(w.side))
		if err != nil {
			return err
		}
		if err := run(); err != nil { // which builds the tables
			return err
		}
		marked := func() {
			mark()
			_ = run() // it has worked once
			mark()
		}
		marked()
		for _, path := range fallbacks {
			restore := path.Take()
			marked()
			restore()
		}
	}
	return nil
}

func report(plugin, program string, chosen *regexp.Regexp, picture string) error {
	tiles, err := tilesOf(picture)
	if err != nil {
		return err
	}
	counts, err := countUnderQEMU(plugin, tiles.Data, program, "-work", "-run", chosen.String())
	if err != nil {
		return err
	}
	list, paths := workMatching(chosen), 1+len(fallbacks)
	if len(counts) != paths*len(list) {
		return fmt.Errorf("the plugin saw %d pairs of marks, not %d", len(counts), paths*len(list))
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', tabwriter.AlignRight)
	const heading = "Instructions for 16 texels\tNEON\tof them in Go\tplain Go\tratio\tkernels' source\tratio\t"
	_, _ = fmt.Fprintln(table, heading)
	for i, w := range list {
		blocks := float64(w.side * w.side / 16)
		neon := counts[paths*i]
		_, _ = fmt.Fprintf(table, "%s\t%.0f\t%.0f%%\t", w.name, neon.all/blocks, 100*(1-neon.assembly/neon.all))
		for _, other := range counts[paths*i+1 : paths*(i+1)] {
			_, _ = fmt.Fprintf(table, "%.0f\t%.2f\t", other.all/blocks, neon.all/other.all)
		}
		_, _ = fmt.Fprintln(table)
	}
	return table.Flush() // which reports any earlier error
}
