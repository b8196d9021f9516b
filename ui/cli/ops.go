package cli

import (
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture/op"
)

func newOps() *cobra.Command {
	return &cobra.Command{
		Use:   "ops",
		Short: "List the operations of --op, and of a recipe's steps",
		Args:  exactly(0, "no arguments"),
		RunE: quick(func(cmd *cobra.Command, _ []string) error {
			var lines []string
			for _, spec := range op.All() {
				lines = append(lines, fmt.Sprintf("%-18s%s.", spec.Name, spec.Hint))
				for _, p := range spec.Params {
					line := fmt.Sprintf("  %-16s%s (default %s). %s.", p.Key, p.Takes(), p.Default, p.Hint)
					lines = append(lines, line)
				}
			}
			return say(cmd.OutOrStdout(), "%s\n\n%s\n", opSpelling, strings.Join(lines, "\n"))
		}),
	}
}

const opSpelling = "--op NAME[:VALUE][,KEY=VALUE]... The value without a key is that of the first."
