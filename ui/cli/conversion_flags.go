package cli

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/pipeline"
)

// choiceFlag is a flag for one of the pipeline's keys. Each time that it is given adds a choice.
type choiceFlag struct {
	key *pipeline.Key
	to  *pipeline.Choices
}

func (f choiceFlag) String() string { return "" } // each flag's help words its own default

// IsBoolFlag keeps the default out of the help of a switch.
func (f choiceFlag) IsBoolFlag() bool { return f.key.Value == "" }

func (f choiceFlag) Type() string {
	if f.key.Value == "" {
		return "bool"
	}
	return f.key.Value
}

func (f choiceFlag) Set(text string) error {
	choice, err := f.key.Choose(text)
	if err == nil {
		*f.to = append(*f.to, choice)
	}
	return err
}

// addChoiceFlags offers the keys of some stages of the pipeline.
func addChoiceFlags(cmd *cobra.Command, to *pipeline.Choices, stages ...pipeline.Stage) {
	for _, key := range pipeline.Keys() {
		if !slices.Contains(stages, key.Stage) {
			continue
		}
		flag := cmd.Flags().VarPF(choiceFlag{key, to}, key.Name, "", key.Help)
		if key.Value == "" {
			flag.NoOptDefVal, flag.DefValue = "true", "false"
		}
	}
}

// checkChoices reports flags that cannot go together.
func checkChoices(choices pipeline.Choices) error {
	if _, err := choices.Without(pipeline.LikeKey).Settings(); err != nil {
		return usageError{err}
	}
	return nil
}

// partOf returns the part of a file that some choices pick.
func partOf(choices pipeline.Choices) texture.PartChoice {
	settings, _ := choices.Of(pipeline.Reading).Settings() // each was checked when it was made
	return settings.Part
}
