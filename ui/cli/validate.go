package cli

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/ui/internal/batch"
)

type validateLine struct {
	Result  string        `json:"result"`
	Levels  int           `json:"levels,omitempty"`
	Rule    device.RuleID `json:"rule,omitempty"`
	Message string        `json:"message,omitempty"`
	Fix     string        `json:"fix,omitempty"`
	Notes   []string      `json:"notes,omitempty"`
}

// unreadable is the result of a line that is no description.
const unreadable = "ERROR"

func newValidate() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "validate [--json]",
		Short: "Say what Direct3D would answer to descriptions",
		Long: "Reads descriptions from standard input, one JSON object a line, and prints a line\n" +
			"for each: the result code and the level count, or the rule that it breaks.\n" +
			"Exits with 1 when any is refused or cannot be read.",
		Example: `  echo '{"api":"d3d9","kind":"cube","width":64,"format":"DXT1","pool":"MANAGED"}'` +
			" | texelier validate",
		Args: exactly(0, "no arguments: it reads standard input"),
		RunE: quick(func(cmd *cobra.Command, _ []string) error {
			return validate(cmd.InOrStdin(), cmd.OutOrStdout(), asJSON)
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func validate(in io.Reader, out io.Writer, asJSON bool) (result error) {
	const longestLine = 1 << 20
	lines := bufio.NewScanner(transform.NewReader(in, unicode.BOMOverride(transform.Nop)))
	lines.Buffer(nil, longestLine)
	number := 1
	for ; lines.Scan(); number++ {
		text := bytes.TrimSpace(lines.Bytes())
		if len(text) == 0 {
			continue
		}
		answer := judge(text, number)
		if answer.Message != "" {
			result = errReported
		}
		if err := answer.print(out, asJSON); err != nil {
			return err
		}
	}
	if errors.Is(lines.Err(), bufio.ErrTooLong) {
		return fmt.Errorf("line %d is longer than %d bytes", number, longestLine)
	} else if lines.Err() != nil {
		return lines.Err()
	}
	return result
}

func judge(text []byte, number int) validateLine {
	r, err := creation.ParseJSON(text)
	if err == nil {
		err = needsNoGPU(r.Profile)
	}
	if err != nil {
		return validateLine{Result: unreadable, Message: fmt.Sprintf("line %d: %v", number, err)}
	}
	v := creation.Check(r, device.Limits{})
	line := validateLine{Result: v.Result, Levels: v.Levels, Notes: v.Notes}
	if v.Refusal != nil {
		line.Rule, line.Message, line.Fix = v.Refusal.Rule, v.Refusal.Message, v.Refusal.Fix
	}
	return line
}

func needsNoGPU(p creation.Profile) error {
	if p == creation.ThisGPU {
		return fmt.Errorf("the device %q is for the window; commands need no display, so name a reference device", p)
	}
	return nil
}

func (l validateLine) print(out io.Writer, asJSON bool) error {
	switch {
	case asJSON:
		return batch.JSONLines(out).Encode(l)
	case l.Message != "":
		return say(out, "%s\n", printable(l.refusal()))
	case l.Levels == 0:
		return say(out, "%s\n", l.Result)
	}
	return say(out, "%s levels=%d\n", l.Result, l.Levels)
}

func (l validateLine) refusal() string {
	text := l.Result
	if l.Rule != "" {
		text += " [" + string(l.Rule) + "]"
	}
	text += ": " + l.Message
	if l.Fix != "" {
		text += " Fix: " + l.Fix + "."
	}
	return text
}
