package tests

import (
	"os"
	"os/exec"
	"testing"

	"github.com/texelier/texelier/internal/testenv"
)

// Other people's files, against other people's decoders.
func TestCorpus(t *testing.T) {
	checker := testenv.Shared(t, "corpus", "check-corpus")
	manifest := testenv.Shared(t, "corpus", "manifest.jsonl")
	python, err := exec.LookPath("python3")
	if err != nil {
		t.Skip("the corpus's checker needs python3")
	}
	run := func(t *testing.T, env []string, flags ...string) {
		t.Parallel()
		cmd := exec.Command(python, append([]string{checker, binaryPath(t), manifest}, flags...)...)
		cmd.Env = append(os.Environ(), env...)
		if out, err := cmd.CombinedOutput(); err != nil {
			t.Errorf("%v\n%s", err, out)
		}
	}
	t.Run("CPU", func(t *testing.T) { run(t, nil) })
	t.Run("GPU", func(t *testing.T) { run(t, newScreen(t).env, "--gpu") })
	t.Run("GPU without compressed formats", func(t *testing.T) {
		run(t, append(newScreen(t).env, "TEXELIER_CPU_DECODE=1"), "--gpu")
	})
}
