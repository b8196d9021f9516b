package recipe

import (
	"cmp"
	"context"
	"path/filepath"
	"sync"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/pipeline"
)

// Conventions is what a folder's settings say of one file. The zero value says nothing.
type Conventions struct {
	// Path is that of the settings; "" if there are none.
	Path    string
	Target  check.Device
	Choices pipeline.Choices
	Skip    []check.ID
}

// For applies the rules that match a file. For each key, the last that has it wins.
func (f *Folder) For(source string) Conventions {
	c := Conventions{Path: f.Path, Target: f.Target}
	place, err := relativeTo(filepath.Dir(f.Path), source)
	if err != nil {
		return c
	}
	for _, rule := range f.Rules {
		if !rule.Matches(place) {
			continue
		}
		c.Choices = rule.Choices.Over(c.Choices)
		if rule.Skip != nil {
			c.Skip = rule.Skip
		}
	}
	return c
}

// ConventionsFor reads the nearest settings at or above a file.
func ConventionsFor(source string) (Conventions, error) { return new(Finder).For(source) }

// Finder is ConventionsFor for many files, and reads each folder's settings once.
// The zero value is ready, and it is safe for concurrent use.
type Finder struct {
	mu      sync.Mutex
	nearest map[string]string // the path of the settings, by a source's folder
	loaded  map[string]func() (*Folder, error)
}

// For returns the conventions of a file, or the mistake in its settings.
func (f *Finder) For(source string) (Conventions, error) {
	load := f.loaderFor(source)
	if load == nil {
		return Conventions{}, nil
	}
	folder, err := load()
	if err != nil {
		return Conventions{}, err
	}
	return folder.For(source), nil
}

func (f *Finder) loaderFor(source string) func() (*Folder, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.nearest == nil {
		f.nearest = map[string]string{}
		f.loaded = map[string]func() (*Folder, error){}
	}
	path, known := f.nearest[filepath.Dir(source)]
	if !known {
		path = NearestFolderFile(source)
		f.nearest[filepath.Dir(source)] = path
	}
	if path != "" && f.loaded[path] == nil {
		f.loaded[path] = sync.OnceValues(func() (*Folder, error) { return LoadFolder(path) })
	}
	return f.loaded[path]
}

// Settings returns all that the rules say, but for an original, which would have to be read.
func (c Conventions) Settings() pipeline.Settings {
	s, _ := c.Choices.Without(pipeline.LikeKey).Settings() // each rule has been checked, and beats what it clashes with
	return s
}

// Fill returns some settings with the rules in place of what they leave to a guess.
func (c Conventions) Fill(named mip.Settings) pipeline.Settings {
	rules := c.Settings()
	var filled pipeline.Settings
	filled.Settings = named
	if named.Purpose == mip.AutoPurpose && named.Packing == texture.AutoPacking {
		filled.Purpose, filled.PurposeSource = rules.Purpose, rules.PurposeSource
		if rules.NormalFormat != convert.NoNormalFormat {
			filled.Purpose = mip.Normal
		}
	}
	if filled.Purpose == mip.AutoPurpose || filled.Purpose == mip.Normal {
		filled.Packing = cmp.Or(named.Packing, rules.Packing)
	}
	filled.Alpha = cmp.Or(named.Alpha, rules.Alpha)
	filled.Filter = cmp.Or(named.Filter, rules.Filter)
	filled.Threshold = cmp.Or(named.Threshold, rules.Threshold)
	return filled
}

// Decide returns a guess with what the rules state in its place.
func (c Conventions) Decide(g convert.Guess) convert.Guess {
	stated := c.Fill(mip.Settings{})
	return stated.Credit(g.Given(stated.Settings))
}

// Open is edit.Open under the rules: they take the place of its guess, and say how to filter and encode.
func (c Conventions) Open(t *texture.Texture, name string) (edit.State, error) {
	state, err := edit.Open(t, name)
	rules := c.Settings()
	state.Guess = c.Decide(state.Guess)
	state.Filter, state.Edge, state.Threshold = rules.Filter, rules.Edge, rules.Threshold
	state.Quality, state.RDO, state.Dither = rules.Quality, rules.RDO, rules.Dither
	return state, err
}

// Interpret is convert.Interpret for a file that is only looked at, by the rules or else by a guess.
func (c Conventions) Interpret(ctx context.Context, t *texture.Texture, name string) (*texture.Texture, error) {
	if !convert.NeedsInterpreting(t) {
		return t, nil
	}
	guess, err := convert.GuessPurpose(t, name)
	if err != nil {
		return nil, err
	}
	return convert.Interpret(ctx, t, c.Decide(guess).Fill(mip.Settings{}))
}
