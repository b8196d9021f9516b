package testenv

import (
	"fmt"
	"os/exec"
	"runtime"
	"testing"
)

// Peer is an outside program that tests check our files with.
type Peer uint8

// The peers.
const (
	Pillow      Peer = iota // a library: its command is the Python that has it
	ImageMagick             // convert
	OpenImageIO             // oiiotool
	NVDDSInfo               // nvddsinfo, of NVIDIA's texture tools
	GLSLang                 // glslangValidator, Khronos's reference compiler
	ASTCEnc                 // astcenc, Arm's codec
)

var peers = [...]struct {
	command    string
	trial      []string // arguments that succeed where it works, or nil if finding it is enough
	debianOnly bool
}{
	Pillow:      {command: "/usr/bin/python3", trial: []string{"-c", "import PIL"}},
	ImageMagick: {command: "convert", trial: []string{"-version"}},
	OpenImageIO: {command: "oiiotool", trial: []string{"--version"}},
	NVDDSInfo:   {command: "nvddsinfo", debianOnly: true},
	GLSLang:     {command: "glslangValidator"},
	ASTCEnc:     {command: "astcenc", debianOnly: true},
}

// Command returns the program to run. Without it the test is skipped, or fails
// under `make test` on a system for which scripts/deps.sh names its package.
func (p Peer) Command(tb testing.TB) string {
	tb.Helper()
	peer := peers[p]
	_, err := exec.LookPath(peer.command)
	if err == nil && peer.trial != nil {
		err = exec.Command(peer.command, peer.trial...).Run()
	}
	if err == nil {
		return peer.command
	}
	err = fmt.Errorf("%s %q does not run here: %w", peer.command, peer.trial, err)
	if !p.packaged() {
		tb.Skip(err)
	}
	Unavailable(tb, err)
	return ""
}

// packaged tells the system by its package manager, as scripts/deps.sh does.
func (p Peer) packaged() bool {
	switch {
	case runtime.GOOS != "linux":
		return false
	case onPath("apt-get") && onPath("dpkg"):
		return true
	}
	return !peers[p].debianOnly && (onPath("dnf") || onPath("pacman"))
}

func onPath(program string) bool {
	_, err := exec.LookPath(program)
	return err == nil
}
