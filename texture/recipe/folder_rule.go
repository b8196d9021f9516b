package recipe

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/internal/safefile"
	"github.com/texelier/texelier/texture/pipeline"
)

// Adding a rule to a folder's settings, as the window does.

var (
	// nameEnding is the last word of a name with what sets it apart: "_n", "-spec", or the "Normal" of "StoneNormal".
	nameEnding = regexp.MustCompile(`(?:[_\-. ]\pL[^_\-. ]*|\p{Lu}\p{Ll}+)$`)
	wildcards  = regexp.MustCompile(`[*?\[{"'\\]|[\]}]`)
)

// PatternLike returns a pattern for the files that are named like one: those that end in the same word, or without
// such a word those of the same name.
func PatternLike(source string) string {
	name := filepath.Base(source)
	stem := filename.WithoutEnding(name)
	literal := func(text string) string { return wildcards.ReplaceAllString(text, "?") }
	if ending := nameEnding.FindString(stem); ending != "" && ending != stem {
		return "**/*" + literal(ending) + ".*"
	}
	return "**/" + literal(stem) + ".*"
}

// NewRule returns a rule for a pattern as someone typed it.
func NewRule(pattern string, choices pipeline.Choices) (Rule, error) {
	if strings.ContainsAny(pattern, "\"\r\n") {
		return Rule{}, errors.New("a pattern cannot hold a quote or a line break; use ? in its place")
	}
	match, err := readPatterns([]string{pattern})
	return Rule{Match: match, Choices: choices}, err
}

// AddRule puts a rule from NewRule at the end of a folder's settings, where it beats the others. If the last rule
// has the same pattern, that one is changed. A missing file is made, and every other byte of an existing one stays.
func AddRule(ctx context.Context, path string, rule Rule) error {
	data, err := readFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		data, err = fmt.Appendf(nil, "version = %d\n", FolderVersion), nil
	}
	folder := Folder{Path: path}
	if err == nil {
		err = folder.read(data)
	}
	if err == nil {
		data, err = folder.textWith(data, rule)
	}
	if err != nil {
		return inFile(path, err)
	}
	return safefile.Write(ctx, path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

func (f *Folder) textWith(data []byte, rule Rule) ([]byte, error) {
	p, err := readPage(data)
	if err != nil {
		return nil, err
	}
	if len(f.Rules) > 0 && slices.Equal(f.Rules[len(f.Rules)-1].Match, rule.Match) {
		old := f.Rules[len(f.Rules)-1].Choices
		kept := rule.Choices.Over(old)
		for _, choice := range old {
			if !slices.ContainsFunc(kept, func(c pipeline.Choice) bool { return c.Key == choice.Key }) {
				p.set(p.blocks[len(p.blocks)-1], keyed.Key(choice.Key.Name), "")
			}
		}
	} else {
		added := p.newBlock(tableKind{name: "rule", repeated: true})
		p.set(added, "match", quoted("match", rule.Match[0]).literal)
		p.blocks = append(p.blocks, added)
	}
	for _, choice := range rule.Choices {
		e := quoted(keyed.Key(choice.Key.Name), filepath.ToSlash(choice.Text))
		p.set(p.blocks[len(p.blocks)-1], e.key, e.literal)
	}
	return p.bytes()
}
