// Package tests runs the real binary: its commands, and its window under a private X server.
package tests

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
)

// scratch is a folder for what all tests share: the binary and the sample textures.
var scratch string

// words splits a command line that needs no quotes.
var words = strings.Fields

func TestMain(m *testing.M) {
	var err error
	scratch, err = os.MkdirTemp("", "texelier-tests")
	if err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	code := m.Run()
	_ = os.RemoveAll(scratch)
	os.Exit(code)
}

var build = sync.OnceValues(func() (string, error) {
	if built := os.Getenv("TEXELIER_BINARY"); built != "" { // under Wine there is no go command
		return built, nil
	}
	path := filepath.Join(scratch, "texelier.exe") // Windows needs the ending, and others do not mind
	if out, err := exec.Command("go", "build", "-o", path, "..").CombinedOutput(); err != nil {
		return "", fmt.Errorf("go build: %w\n%s", err, out)
	}
	return path, nil
})

func binaryPath(t testing.TB) string {
	t.Helper()
	path, err := build()
	check(t, err)
	return path
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// shell runs commands in a folder of its own, without a display unless env gives one.
type shell struct {
	t     testing.TB
	dir   string
	env   []string
	stdin string
}

func newShell(t testing.TB) shell { return shell{t: t, dir: t.TempDir()} }

type result struct {
	stdout, stderr string
	code           int
}

func (s shell) path(name string) string { return filepath.Join(s.dir, name) }

func (s shell) command(args ...string) *exec.Cmd {
	cmd := exec.Command(binaryPath(s.t), args...)
	cmd.Dir = s.dir
	cmd.Stdin = strings.NewReader(s.stdin)
	// It must not reach the user's desktop or settings.
	cmd.Env = append(os.Environ(),
		"DISPLAY=",
		"DBUS_SESSION_BUS_ADDRESS=unix:path="+s.path("no-bus"),
		"XDG_CONFIG_HOME="+s.path("config"),
		"XDG_CACHE_HOME="+s.path("cache"),
		"XDG_RUNTIME_DIR="+scratch,
	)
	cmd.Env = append(cmd.Env, s.env...)
	return cmd
}

func (s shell) run(args ...string) result {
	s.t.Helper()
	var stdout, stderr bytes.Buffer
	cmd := s.command(args...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	var exit *exec.ExitError
	if err := cmd.Run(); err != nil && !errors.As(err, &exit) {
		s.t.Fatal(err)
	}
	return result{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// ok runs a command that must succeed.
func (s shell) ok(args ...string) result {
	s.t.Helper()
	r := s.run(args...)
	if r.code != 0 {
		s.t.Fatalf("%v exits with %d: %s", args, r.code, r.stderr)
	}
	return r
}

// fails runs a command that must exit with a code, and say all of some words on standard error.
func (s shell) fails(code int, args []string, words ...string) {
	s.t.Helper()
	r := s.run(args...)
	if r.code != code || strings.Contains(r.stderr, "goroutine ") {
		s.t.Errorf("%v exits with %d, want %d: %s", args, r.code, code, r.stderr)
	}
	for _, word := range words {
		if !strings.Contains(r.stderr, word) {
			s.t.Errorf("%v does not mention %q: %s", args, word, r.stderr)
		}
	}
}

func (s shell) write(name string, data []byte) {
	s.t.Helper()
	check(s.t, os.MkdirAll(filepath.Dir(s.path(name)), 0o755))
	check(s.t, os.WriteFile(s.path(name), data, 0o644))
}

func (s shell) read(name string) []byte {
	s.t.Helper()
	data, err := os.ReadFile(s.path(name))
	check(s.t, err)
	return data
}

func (s shell) exists(name string) bool {
	_, err := os.Stat(s.path(name))
	return err == nil
}

// shape is the part of `info --json` that says what a texture is.
type shape struct {
	Kind                                 string
	Width, Height, Depth, Layers, Levels int
	Format                               string
	Bytes                                int64
}

func (s shell) shape(name string) (got shape) {
	s.t.Helper()
	check(s.t, json.Unmarshal([]byte(s.ok("info", "--json", name).stdout), &got))
	return got
}

// texels returns every value that dump prints.
func (s shell) texels(args ...string) [][4]float32 {
	s.t.Helper()
	out := s.ok(append([]string{"dump"}, args...)...).stdout
	texels := make([][4]float32, len(out)/16)
	check(s.t, binary.Read(strings.NewReader(out), binary.LittleEndian, texels))
	return texels
}
