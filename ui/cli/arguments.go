package cli

import (
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

func atLeast(count int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) < count {
			return fmt.Errorf("%s needs %s", cmd.Name(), what)
		}
		return nil
	}
}

func exactly(count int, what string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) != count {
			return fmt.Errorf("%s takes %s, and was given %d", cmd.Name(), what, len(args))
		}
		return nil
	}
}

// openAll opens files that are only read.
func openAll(paths []string) (opened []*texture.Texture, closeAll func(), err error) {
	closeOpened := func() {
		for _, t := range opened {
			_ = t.Close() // nothing was written
		}
	}
	for _, path := range paths {
		t, err := file.Open(path)
		if err != nil {
			closeOpened()
			return nil, nil, err
		}
		opened = append(opened, t)
	}
	return opened, closeOpened, nil
}

// absolute keeps paths valid when the working folder changes, as it may on macOS once GLFW starts.
func absolute(paths []string) []string {
	all := slices.Clone(paths)
	for i, path := range paths {
		if full, err := filepath.Abs(path); err == nil {
			all[i] = full
		}
	}
	return all
}
