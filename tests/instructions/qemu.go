package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"strings"
)

// count is the instructions that ran between two marks.
type count struct {
	all      float64
	assembly float64 // those in our own
}

// countUnderQEMU runs a program for arm64 on one core, and returns a count for each pair of marks.
func countUnderQEMU(plugin string, input []byte, program ...string) ([]count, error) {
	qemu := exec.Command("qemu-aarch64", append([]string{"-plugin", plugin}, program...)...)
	qemu.Env = append(os.Environ(), "GOMAXPROCS=1", "GODEBUG=asyncpreemptoff=1")
	qemu.Stdin, qemu.Stderr = bytes.NewReader(input), os.Stderr
	out, err := qemu.Output()
	if err != nil {
		return nil, fmt.Errorf("qemu-aarch64: %w", err)
	}
	var counts []count
	for line := range strings.Lines(string(out)) {
		var c count
		if _, err := fmt.Sscan(line, &c.all, &c.assembly); err != nil {
			return nil, fmt.Errorf("the plugin printed %q: %w", line, err)
		}
		counts = append(counts, c)
	}
	return counts, nil
}
