package main

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// arm64Assembly returns all the generated files for arm64, one after another.
func arm64Assembly(t *testing.T) (all []byte) {
	t.Helper()
	files, err := generated()
	if err != nil {
		t.Fatal(err)
	}
	for path := range files {
		if !strings.HasSuffix(path, "_arm64.s") {
			continue
		}
		text, err := os.ReadFile(filepath.Join(root, path))
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, text...)
	}
	return all
}

func TestLLVMEncodesEachCommentAsItsWord(t *testing.T) {
	if _, err := exec.LookPath("llvm-mc"); err != nil {
		t.Skip("make test-arm64 installs llvm-mc")
	}
	words := regexp.MustCompile(`WORD \$0x(\w+) // (.*\n)`).FindAllSubmatch(arm64Assembly(t), -1)
	var source bytes.Buffer
	for _, word := range words {
		source.Write(word[2])
	}
	llvm := exec.Command("llvm-mc", "-triple=aarch64", "-show-encoding")
	llvm.Stdin, llvm.Stderr = &source, os.Stderr
	out, err := llvm.Output()
	encodings := regexp.MustCompile(`encoding: \[0x(..),0x(..),0x(..),0x(..)\]`).FindAllSubmatch(out, -1)
	if err != nil || len(words) == 0 || len(encodings) != len(words) {
		t.Fatalf("%d encodings of %d words: %v", len(encodings), len(words), err)
	}
	for i, e := range encodings {
		if want := fmt.Sprintf("%s%s%s%s", e[4], e[3], e[2], e[1]); string(words[i][1]) != want {
			t.Fatalf("%s should be 0x%s", bytes.TrimSpace(words[i][0]), want)
		}
	}
}

func TestNoRegisterThatASystemReservesIsUsed(t *testing.T) {
	reserved := regexp.MustCompile(`.*\b[Rx](18|27|28|29|30)\b.*`)
	if line := reserved.Find(arm64Assembly(t)); line != nil {
		t.Errorf("%s", line)
	}
}
