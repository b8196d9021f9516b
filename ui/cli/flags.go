package cli

import "github.com/spf13/cobra"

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
