package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
)

// count is the instructions that ran between two marks.
type count struct {
	all      float64
	assembly float64 // those in our own
}

// countUnderQEMU runs a program for arm64 on one core, and returns a count for each pair of marks.
func countUnderQEMU(input []byte, program ...string) ([]count, error) {
	qemu := exec.Command("qemu-aarch64", append([]string{"-d", "in_asm,exec,nochain", "-D", "/dev/stdout"}, program...)...)
	qemu.Env = append(os.Environ(), "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1")
	qemu.Stdin, qemu.Stderr = bytes.NewReader(input), os.Stderr
	log, err := qemu.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := qemu.Start(); err != nil {
		return nil, err
	}
	counts, err := countLog(log)
	_, _ = io.Copy(io.Discard, log) // or qemu would wait for a reader
	return counts, errors.Join(err, qemu.Wait())
}

// countLog reads qemu's log. That lists each run of instructions once, when it is translated, as a line "IN: NAME"
// and a line "0xADDRESS: ..." for each. Then it has "Trace N: HOST [FLAGS/ADDRESS/...] NAME" each time the run starts.
func countLog(log io.Reader) ([]count, error) {
	var (
		counts  []count
		between bool
		lengths = map[string]float64{}
		listing string // the address of the run that is being listed
	)
	lines := bufio.NewScanner(log)
	lines.Buffer(make([]byte, 1<<20), 1<<20)
	for lines.Scan() {
		switch line := lines.Bytes(); {
		case bytes.HasPrefix(line, []byte("IN:")):
			listing = ""
		case bytes.HasPrefix(line, []byte("0x")):
			if listing == "" {
				listing = string(bytes.TrimLeft(field(line, "0x", ":"), "0"))
				lengths[listing] = 0
			}
			lengths[listing]++
		case !bytes.HasPrefix(line, []byte("Trace ")):
		case bytes.HasSuffix(line, []byte(" main.mark")):
			between = !between
			if between {
				counts = append(counts, count{})
			}
		case between:
			length := lengths[string(bytes.TrimLeft(field(line, "/", "/"), "0"))]
			if length == 0 {
				return nil, fmt.Errorf("qemu has not listed the instructions of %q", line)
			}
			counts[len(counts)-1].add(length, line)
		}
	}
	return counts, lines.Err()
}

func (c *count) add(length float64, trace []byte) {
	c.all += length
	name := bytes.TrimSuffix(trace, []byte(".abi0"))
	if bytes.HasSuffix(name, []byte("NEON")) || bytes.HasSuffix(name, []byte("Assembly")) {
		c.assembly += length
	}
}

// field returns what lies after the first opening and before the next closing.
func field(line []byte, opening, closing string) []byte {
	_, rest, _ := bytes.Cut(line, []byte(opening))
	inside, _, _ := bytes.Cut(rest, []byte(closing))
	return inside
}
