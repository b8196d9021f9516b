package cli

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/texelier/texelier/internal/testenv"
)

func TestTheReferenceIsWrittenFromTheCommands(t *testing.T) {
	var page strings.Builder
	cell := strings.NewReplacer("|", `\|`, "\n", " ").Replace
	for _, cmd := range newRoot("", nil).Commands() {
		fmt.Fprintf(&page, "\n## %s\n\n`texelier %s`\n\n%s.\n", cmd.Name(), cmd.Use, cmd.Short)
		if cmd.Long != "" {
			fmt.Fprintf(&page, "\n%s\n", cmd.Long)
		}
		if cmd.Example != "" {
			fmt.Fprintf(&page, "\n```sh\n%s\n```\n", strings.ReplaceAll(strings.TrimSpace(cmd.Example), "\n  ", "\n"))
		}
		page.WriteString("\n| Flag | Meaning |\n|---|---|\n")
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			value, meaning := pflag.UnquoteUsage(f)
			name := strings.TrimSpace("--" + f.Name + " " + value)
			if f.Shorthand != "" {
				name = "-" + f.Shorthand + ", " + name
			}
			fmt.Fprintf(&page, "| `%s` | %s |\n", name, cell(meaning))
		})
	}
	testenv.Generated(t, "docs/reference.md", page.String())
}
