package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"os"

	"github.com/spf13/cobra"
)

// parsed is a flag that a function reads into a typed variable.
type parsed[T any] struct {
	to    *T
	parse func(string) (T, error)
	kind  string
}

func (p parsed[T]) Type() string   { return p.kind }
func (p parsed[T]) String() string { return "" } // each flag's help words its own default

func (p parsed[T]) Set(text string) error {
	value, err := p.parse(text)
	if err == nil {
		*p.to = value
	}
	return err
}

func addFlag[T any](cmd *cobra.Command, to *T, parse func(string) (T, error), name, kind, help string) {
	cmd.Flags().Var(parsed[T]{to, parse, kind}, name, help)
}

// output is the flags of a command that writes a file.
type output struct {
	path  string
	force bool
}

func (o *output) addFlags(cmd *cobra.Command, help string) {
	cmd.Flags().StringVarP(&o.path, "output", "o", "", help)
	cmd.Flags().BoolVar(&o.force, "force", false, "replace an existing file")
}

// check reports an output that is missing, or that is there and may not be replaced.
func (o *output) check() error {
	if o.path == "" {
		return usagef("name the output with -o")
	}
	return o.mayWrite(o.path)
}

func (o *output) mayWrite(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil
	case err != nil:
		return err
	case info.Mode().IsRegular() && !o.force:
		return fmt.Errorf("%s exists; add --force to replace it", path)
	}
	return nil
}
