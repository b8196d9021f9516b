package recipe

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/text/unicode/norm"

	"github.com/texelier/texelier/internal/keyed"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/pipeline"
)

// FolderFile is the name of a folder's settings.
const FolderFile = "texelier.toml"

// FolderVersion is the newest format of a folder's settings.
const FolderVersion = 1

// Folder is the settings for the files in and below one folder.
type Folder struct {
	// Path is that of the settings' file.
	Path   string
	Target check.Device
	Rules  []Rule
}

// Rule is what holds for the files that match.
type Rule struct {
	// Match has patterns in lower case, relative to the folder.
	Match   []string
	Choices pipeline.Choices
	// Skip lists the findings that are accepted. It is nil if the rule says nothing of them.
	Skip []check.ID
}

// NearestFolderFile returns the path of the settings that apply to a file, or "".
func NearestFolderFile(source string) string {
	whole, err := filepath.Abs(source)
	if err != nil {
		return ""
	}
	for folder := filepath.Dir(whole); ; folder = filepath.Dir(folder) {
		path := filepath.Join(folder, FolderFile)
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			return path
		}
		if folder == filepath.Dir(folder) {
			return ""
		}
	}
}

// LoadFolder reads a folder's settings. A mistake in them is an Error.
func LoadFolder(path string) (*Folder, error) {
	f := &Folder{Path: path}
	data, err := readFile(path)
	if err == nil {
		err = f.read(data)
	}
	if err != nil {
		return nil, inFile(path, err)
	}
	return f, nil
}

func (f *Folder) read(data []byte) error {
	tables, err := readVersioned(data, FolderFile, FolderVersion)
	if err != nil {
		return err
	}
	top := tables[0]
	keyed.Take(&top.Values, "target", &f.Target, check.ParseDevice)
	if err := top.Err("the top of " + FolderFile + ", above the first [[rule]],"); err != nil {
		return top.mistake(err)
	}
	for _, t := range tables[1:] {
		if t.name != "rule" {
			return t.mistake(fmt.Errorf("%s has no table %q, only [[rule]]", FolderFile, t.name))
		}
		rule, err := f.readRule(t)
		if err != nil {
			return t.mistake(err)
		}
		f.Rules = append(f.Rules, rule)
	}
	return nil
}

func (f *Folder) readRule(t *table) (rule Rule, err error) {
	for _, s := range t.spans {
		switch s.key {
		case "match":
			rule.Match, err = readPatterns(s.items)
		case "skip":
			rule.Skip, err = readSkip(s.meaning)
		default:
			var choice pipeline.Choice
			choice, err = f.readChoice(s)
			rule.Choices = append(rule.Choices, choice)
		}
		if err != nil {
			return rule, keyed.Error{Key: s.key, Err: err}
		}
	}
	if len(rule.Match) == 0 {
		return rule, errors.New(`a rule needs a pattern, such as match = "**/*_n.*"`)
	}
	_, err = rule.Choices.Without(pipeline.LikeKey).Settings() // an original is not read before a file needs it
	return rule, err
}

func (f *Folder) readChoice(s span) (choice pipeline.Choice, err error) {
	text := s.meaning
	if s.key == pipeline.LikeKey {
		text, err = resolveBeside(f.Path, text)
		if err != nil {
			return choice, err
		}
	}
	choice, err = pipeline.Choose(s.key, text)
	choice.Source = fmt.Sprintf("%s:%d", FolderFile, s.first)
	return choice, err
}

func readSkip(text string) ([]check.ID, error) {
	if strings.TrimSpace(text) == "" {
		return []check.ID{}, nil
	}
	return check.ParseIDs(text)
}

// folded makes paths equal that Windows or macOS would take for the same.
func folded(path string) string { return norm.NFC.String(strings.ToLower(path)) }

func readPatterns(typed []string) (patterns []string, err error) {
	for _, text := range typed {
		pattern := folded(strings.ReplaceAll(strings.TrimSpace(text), `\`, "/"))
		pattern = strings.TrimPrefix(strings.TrimPrefix(pattern, "./"), "/")
		if strings.HasSuffix(pattern, "/") {
			pattern += "**"
		}
		if pattern == "" || !doublestar.ValidatePattern(pattern) {
			return nil, fmt.Errorf("%q is no pattern; * is any part of a name, and ** any folders", text)
		}
		patterns = append(patterns, pattern)
	}
	return patterns, nil
}

// Matches takes a path relative to the folder.
func (r Rule) Matches(place string) bool {
	place = folded(filepath.ToSlash(place))
	for _, pattern := range r.Match {
		if doublestar.MatchUnvalidated(pattern, place) {
			return true
		}
	}
	return false
}
