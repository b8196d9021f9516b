package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
)

// Choice is a valid value for one of the Keys. Get one from Key.Choose.
type Choice struct {
	Key  *Key
	Text string
	// Source is the file and the line of the rule that makes the choice; "" for one that was made for this run.
	Source string

	apply setter
}

// Choices apply in order.
type Choices []Choice

// Choose reads a value for the key with a name, which may have _ for -.
func Choose(name, text string) (Choice, error) {
	spelled := strings.ReplaceAll(strings.ToLower(name), "_", "-")
	for _, key := range keys {
		if key.Name == spelled {
			return key.Choose(text)
		}
	}
	return Choice{}, fmt.Errorf("no setting is called %q", name)
}

// Choose reads a value.
func (k *Key) Choose(text string) (Choice, error) {
	apply, err := k.parse(text)
	return Choice{Key: k, Text: text, apply: apply}, err
}

// Over returns the choices on top of weaker ones, of which those go that say something else on the same matter.
func (c Choices) Over(weaker Choices) Choices {
	beaten := func(weak Choice) bool {
		return slices.ContainsFunc(c, func(strong Choice) bool { return strong.beats(weak) })
	}
	return append(slices.DeleteFunc(slices.Clone(weaker), beaten), c...)
}

func (c Choice) beats(weak Choice) bool {
	if c.Key.Name == purposeKey && weak.Key.Name == packingKey { // a packing would make it a normal map again
		return !strings.EqualFold(strings.TrimSpace(c.Text), "normal")
	}
	return c.Key == weak.Key || slices.Contains(c.Key.beats, weak.Key.Name)
}

// For leaves out the choices of rules that mean nothing to a container, such as a block format to a PNG.
func (c Choices) For(container file.Container) Choices {
	return slices.DeleteFunc(slices.Clone(c), func(choice Choice) bool {
		return choice.Source != "" && choice.Key.suits != nil && !choice.Key.suits(container)
	})
}

// Of returns the choices for the keys of some stages.
func (c Choices) Of(stages ...Stage) Choices {
	return slices.DeleteFunc(slices.Clone(c), func(choice Choice) bool {
		return !slices.Contains(stages, choice.Key.Stage)
	})
}

// Without leaves out the choices for the keys with some names.
func (c Choices) Without(names ...string) Choices {
	isNamed := func(choice Choice) bool { return slices.Contains(names, choice.Key.Name) }
	return slices.DeleteFunc(slices.Clone(c), isNamed)
}

// Settings applies the choices. It fails if an original cannot be read, or if they cannot go together.
func (c Choices) Settings() (Settings, error) {
	var all, asked Settings
	for _, choice := range c {
		before := all
		if err := choice.apply(&all); err != nil {
			return all, choice.blame(err)
		}
		if choice.Source == "" {
			_ = choice.apply(&asked) // as it just did
		}
		states := all.Purpose != before.Purpose || all.NormalFormat != before.NormalFormat
		if states || all.Packing != before.Packing && all.Purpose == mip.AutoPurpose {
			all.PurposeSource = choice.Source
		}
	}
	all.asked = &asked.Options
	if all.Like != nil {
		all.Container = cmp.Or(all.Container, file.ContainerOf(all.Like.Texture))
	}
	all.Container = cmp.Or(all.Container, all.For.Container())
	return all, all.Check()
}

func (c Choice) blame(err error) error {
	if c.Source == "" {
		return err
	}
	return fmt.Errorf("%s: %s: %w", c.Source, c.Key.Name, err)
}
