package cli

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

const (
	rgba8   = formats.R8G8B8A8Unorm
	rgba32f = formats.R32G32B32A32Float
	dxt5    = formats.BC3Unorm
	side    = 16
)

// folder is an empty working directory, in which commands run without a process of their own.
type folder struct{ *testing.T }

func newFolder(t *testing.T) folder {
	t.Chdir(t.TempDir())
	return folder{t}
}

// try runs a command line whose words hold no spaces, and returns its standard error and its exit code.
func (f folder) try(line string) (notes string, code int) {
	_, notes, code = f.execute(line)
	return notes, code
}

// printed is run that returns standard output.
func (f folder) printed(line string) string {
	f.Helper()
	results, notes, code := f.execute(line)
	if code != exitOK {
		f.Fatalf("%s: exit code %d: %s%s", line, code, results, notes)
	}
	return results
}

// refusing runs a command that must end with an exit code, and say some words.
func (f folder) refusing(line string, want int, words string) {
	f.Helper()
	if notes, code := f.try(line); code != want || !strings.Contains(notes, words) {
		f.Errorf("%s: want exit code %d and %q, got %d: %s", line, want, words, code, notes)
	}
}

func (f folder) execute(line string) (out, notes string, code int) {
	var results, complaints strings.Builder
	root := newRoot("test", nil)
	root.SetArgs(strings.Fields(line))
	root.SetOut(&results)
	root.SetErr(&complaints)
	code = execute(root)
	return results.String(), complaints.String(), code
}

// run is try for a command that has to succeed.
func (f folder) run(line string) (notes string) {
	f.Helper()
	notes, code := f.try(line)
	if code != exitOK {
		f.Fatalf("%s: exit code %d: %s", line, code, notes)
	}
	return notes
}

// silently runs a command that must have no notes.
func (f folder) silently(line string) {
	f.Helper()
	if notes := f.run(line); notes != "" {
		f.Errorf("%s: want no notes, got:\n%s", line, notes)
	}
}

// noting runs a command whose notes must have some words once.
func (f folder) noting(line, words string) {
	f.Helper()
	if notes := f.run(line); strings.Count(notes, words) != 1 {
		f.Errorf("%s: want %q once, got:\n%s", line, words, notes)
	}
}

// save does not wait for the disk, as file.Save would.
func (f folder) save(name string, t *texture.Texture) {
	f.Helper()
	container, err := file.ContainerFor(name)
	sample.Check(f, err)
	var data bytes.Buffer
	_, err = file.Write(f.Context(), &data, container, t, file.Options{})
	sample.Check(f, err)
	f.write(name, data.Bytes())
}

func (f folder) solid(name string, format formats.Format, value formats.RGBA) {
	f.Helper()
	f.save(name, sample.Solid(f, sample.Flat(format, side, side), value))
}

func (f folder) write(name string, data []byte) {
	f.Helper()
	sample.Check(f, os.MkdirAll(filepath.Dir(name), 0o755))
	sample.Check(f, os.WriteFile(name, data, 0o644))
}

func (f folder) read(name string) []byte {
	f.Helper()
	data, err := os.ReadFile(name)
	sample.Check(f, err)
	return data
}

// recipe writes out.texelier, which makes out.dds of one source.
func (f folder) recipe(source, format string) {
	f.Helper()
	head := "version = 2\n[texture]\napi = 'd3d11'\nformat = '" + format + "'\n"
	f.write("out.texelier", []byte(head+"[[source]]\nfile = '"+source+"'\n"))
}

// makers returns a line for each command that makes out.dds in a format, with all levels, of one source.
func (f folder) makers(source, format string) []string {
	const output = " --force -o out.dds"
	lines := []string{
		"convert " + source + " --levels 0 --format " + format + output,
		"assemble --kind array " + source + " --levels 0 --format " + format + output,
	}
	if format == "auto" || format == "L8" { // the others take only a format of Direct3D 11
		return lines
	}
	f.recipe(source, format)
	return append(lines, "create --api d3d11 --fill "+source+" --format "+format+output, "build --force out.texelier")
}

// open reads a file whole, so that it is free to change.
func (f folder) open(name string) *texture.Texture {
	f.Helper()
	t, err := file.Open(name)
	sample.Check(f, err)
	sample.Check(f, t.Own())
	return t
}

func (f folder) wantFormat(name string, want formats.Format) {
	f.Helper()
	if got := f.open(name).Desc().Format; got != want {
		f.Errorf("%s is %v, want %v", name, got, want)
	}
}

// wantAll checks the stored values of some channels, such as "ga", in each texel of each surface.
func (f folder) wantAll(name, channels string, want formats.RGBA, within float32) {
	f.Helper()
	for i, got := range sample.Texels(f, f.open(name)) {
		for _, letter := range channels {
			if c := strings.IndexRune("rgba", letter); !near(got[c], want[c], within) {
				f.Errorf("texel %d of %s is %.3f, want %s of %.3f", i, name, got, channels, want)
				return
			}
		}
	}
}

// steps is a tolerance in 255ths.
func steps(n float32) float32 { return (n + 0.5) / 255 }

func near(a, b, within float32) bool { return max(a-b, b-a) <= within }

// each runs a subtest for each command line.
func (f folder) each(lines []string, check func(f folder, line string)) {
	for _, line := range lines {
		f.Run(line, func(t *testing.T) { check(folder{t}, line) })
	}
}
