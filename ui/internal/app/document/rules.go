package document

import (
	"cmp"
	"context"
	"path/filepath"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/texture/recipe"
)

// The settings of the folder that a document's file lies in. They are read with the file.

func (d *Document) notesOnRules() []texture.Note {
	if d.opened.badRules == nil {
		return nil
	}
	return []texture.Note{
		texture.NewNote(texture.Ineffective, "folder-settings",
			"The folder's settings are not used. %v", d.opened.badRules),
	}
}

// SuggestedFormat returns the format that the folder's rules name, or else the one that suits the purpose.
// It is Unknown until there is a texture.
func (d *Document) SuggestedFormat() formats.Format {
	state := d.Now().State
	if state.Texture == nil {
		return formats.Unknown
	}
	return cmp.Or(d.opened.conventions.Settings().Format, state.Suggest())
}

// RuledFile returns the file whose name decides which rules apply: the first linked picture, or else the document's
// own. It is "" for a new texture.
func (d *Document) RuledFile() string {
	if sources := d.Settings.Links.List(); d.Settings.Content == Pictures && len(sources) > 0 {
		return sources[0].File
	}
	return d.Path
}

// PurposeRule is a rule that states the document's purpose for other files too.
type PurposeRule struct {
	// Path is the folder settings to add it to, which need not exist yet.
	Path    string
	Pattern string
	Choices pipeline.Choices
}

// ProposeRule returns the rule for all files that are named like RuledFile.
func (d *Document) ProposeRule() (PurposeRule, error) {
	source := d.RuledFile()
	rule := PurposeRule{
		Path:    cmp.Or(recipe.NearestFolderFile(source), filepath.Join(filepath.Dir(source), recipe.FolderFile)),
		Pattern: recipe.PatternLike(source),
	}
	// The packing is the file's, and not one that a change of format has given the texture since.
	decided := d.Now().State.Guess.Given(d.Settings.Encoding.Settings)
	stated := [][2]string{{"purpose", decided.Purpose.String()}}
	switch {
	case decided.Purpose == mip.Normal:
		stated = append(stated, [2]string{"packing", decided.Packing.String()})
	case decided.Purpose.IsColor():
		stated = append(stated, [2]string{"alpha", decided.AlphaUse.String()})
	}
	for _, pair := range stated {
		choice, err := pipeline.Choose(pair[0], pair[1])
		if err != nil {
			return rule, err
		}
		rule.Choices = append(rule.Choices, choice)
	}
	return rule, nil
}

// AddRule writes a rule, and then has the document go by the settings as they are now.
func (d *Document) AddRule(proposed PurposeRule, done func(error)) {
	source := d.RuledFile()
	d.Run("Saving the rule", func(ctx context.Context, _ texture.Progress) func() {
		var conventions recipe.Conventions
		rule, err := recipe.NewRule(proposed.Pattern, proposed.Choices)
		if err == nil {
			err = recipe.AddRule(ctx, proposed.Path, rule)
		}
		if err == nil {
			conventions, err = recipe.ConventionsFor(source)
		}
		return func() {
			if err == nil {
				d.goBy(conventions)
			}
			done(err)
		}
	})
}

// goBy puts rules in place of the current step's guess. No texel changes, so that is no step of its own.
func (d *Document) goBy(conventions recipe.Conventions) {
	d.opened.conventions, d.opened.badRules = conventions, nil
	now := d.Now()
	now.State.Guess = conventions.Decide(now.State.Guess)
	d.history = d.history.replace(now)
	d.notify()
}

// Conventions returns what the folder's settings say of the document's file.
func (d *Document) Conventions() recipe.Conventions { return d.opened.conventions }
