package tests

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

func sampleFolder() string { return filepath.Join(scratch, "samples") }

var drawSamples = sync.OnceValue(func() error {
	out, err := exec.Command("go", "run", "../ui/internal/app/samples/write", sampleFolder()).CombinedOutput()
	if err != nil {
		return fmt.Errorf("writing the samples: %w\n%s", err, out)
	}
	return nil
})

// writeSamples gives the shell the files of Help > Sample Textures.
func (s shell) writeSamples() {
	check(s.t, drawSamples())
	check(s.t, os.CopyFS(s.dir, os.DirFS(sampleFolder())))
}

var (
	codeBlock  = regexp.MustCompile("(?s)```(sh|toml)\n(.*?)```")
	recipeName = regexp.MustCompile(`^# (\S+\.texelier)\n`)
	// A line that opens the window or watches never ends.
	exampleLine = regexp.MustCompile(`(?m)^(echo .*\| )?texelier [a-z]+ .*$`)
	pageLink    = regexp.MustCompile(`\]\(([^)#:]+)[)#]`)
)

// manual returns the text of each page by its path.
func manual(t *testing.T) map[string]string {
	paths, err := filepath.Glob(filepath.Join(testenv.Root(t), "docs", "*.md"))
	check(t, err)
	pages := map[string]string{}
	for _, path := range append(paths, filepath.Join(testenv.Root(t), "README.md")) {
		text, err := os.ReadFile(path)
		check(t, err)
		pages[path] = string(text)
	}
	return pages
}

// Each block runs in a new copy of the samples, with every recipe that the manual shows.
// A line that ends in "# exits 1" must do so.
func TestEveryExampleInTheManualRuns(t *testing.T) {
	if _, err := exec.LookPath("bash"); err != nil {
		testenv.Unavailable(t, err)
	}
	var blocks []string
	for _, text := range manual(t) {
		for _, match := range codeBlock.FindAllStringSubmatch(text, -1) {
			blocks = append(blocks, match[2])
		}
	}
	ran := 0
	for _, block := range blocks {
		if !exampleLine.MatchString(block) {
			continue
		}
		s := newShell(t)
		s.writeSamples()
		for _, other := range blocks {
			if name := recipeName.FindStringSubmatch(other); name != nil {
				s.write(name[1], []byte(other))
			}
		}
		for _, line := range exampleLine.FindAllString(block, -1) {
			if !strings.Contains(line, "--watch") {
				s.runLine(line)
				ran++
			}
		}
	}
	if ran < 20 {
		t.Errorf("only %d examples were found", ran)
	}
}

// runLine has bash run a line of the manual, with texelier as the binary under test.
func (s shell) runLine(line string) {
	cmd := exec.Command("bash", "-c", `set -o pipefail; texelier() { "$0" "$@"; }; `+line, binaryPath(s.t))
	cmd.Dir = s.dir
	cmd.Env = s.command().Env
	out, _ := cmd.CombinedOutput() // the exit code says it all
	want := 0
	if strings.HasSuffix(line, "# exits 1") {
		want = 1
	}
	if cmd.ProcessState.ExitCode() != want {
		s.t.Errorf("%s\nexits with %d: %s", line, cmd.ProcessState.ExitCode(), out)
	}
}

func TestEveryLinkInTheManualLeadsSomewhere(t *testing.T) {
	for path, text := range manual(t) {
		for _, link := range pageLink.FindAllStringSubmatch(text, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", filepath.Base(path), err)
			}
		}
	}
}
