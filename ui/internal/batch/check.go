package batch

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/recipe"
)

// Checking is what to check each file against. A job with a Target is mended and written there.
// What it leaves open is for each file's folder settings to say, and the findings that they accept are skipped too.
type Checking struct {
	check.Target
	check.Choice
	mip.Settings
	// Fallback is the device for a file whose settings name none either.
	Fallback check.Device
	// DryRun mends each file in memory, and writes nothing.
	DryRun bool
	// Rules finds the folder settings. With nil they are read anew for each file.
	Rules *recipe.Finder

	conventions recipe.Conventions
}

// For returns the checking of one file.
func (c Checking) For(path string) (_ Checking, err error) {
	c.conventions, err = cmp.Or(c.Rules, new(recipe.Finder)).For(path)
	return c.Under(c.conventions), err
}

// Under returns the checking with some conventions for what it leaves open.
func (c Checking) Under(conventions recipe.Conventions) Checking {
	c.Device = cmp.Or(c.Device, conventions.Target, c.Fallback)
	if len(c.Only) == 0 {
		c.Skip = slices.Concat(c.Skip, conventions.Skip)
	}
	return c
}

// Checked is the result for one file.
type Checked struct {
	File string `json:"file"`
	// Bytes is the video memory that it takes.
	Bytes    int64           `json:"bytes"`
	Findings []check.Finding `json:"findings"`
	Fixed    []check.Finding `json:"fixed,omitempty"`
	Written  string          `json:"written,omitempty"`
	// Notes say what the fixes lost or altered besides.
	Notes []string `json:"notes,omitempty"`
	// Support says whether the target guarantees the format, on a target that has extensions.
	Support string `json:"support,omitempty"`
	// DryRun is set where the fixes were only tried.
	DryRun bool `json:"dry_run,omitempty"`
}

// Count returns how many findings have a severity.
func (c Checked) Count(s check.Severity) int {
	return len(slices.DeleteFunc(slices.Clone(c.Findings), func(f check.Finding) bool { return f.Severity != s }))
}

const unreadable check.ID = "unreadable"

// Unreadable returns the result for a file that could not be checked.
func Unreadable(path string, err error) Checked {
	cause := strings.TrimPrefix(err.Error(), path+": ")
	return Checked{File: path, Findings: []check.Finding{{ID: unreadable, Severity: check.Error, Message: cause}}}
}

// Run checks one file. After mending, the findings are those that the next check of the written file has.
func (c Checking) Run(ctx context.Context, j Job, _ texture.Progress) (result Checked, err error) {
	result = Checked{File: j.Path, DryRun: c.DryRun}
	c, err = c.For(j.Path)
	if err != nil {
		return result, err
	}
	// A picture could not hold the fixes, and would only lose by them.
	if to, err := file.ContainerFor(j.Target); err == nil && !to.IsPicture() {
		err := c.withState(j.Path, func(s edit.State) error { return c.mend(ctx, s, j, to, &result) })
		if err != nil || c.DryRun {
			return result, err
		}
	}
	path := cmp.Or(result.Written, j.Path)
	err = c.withState(path, func(s edit.State) error {
		found, err := c.Choice.Run(ctx, s, c.Target)
		result.Bytes = s.Texture.Desc().Bytes()
		result.Support = c.Device.Support(s.Texture.Desc().Format)
		result.Findings = append(c.Of(c.checkName(path, s.Texture)), found...)
		return err
	})
	return result, err
}

func (c Checking) withState(path string, use func(edit.State) error) error {
	t, err := file.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = t.Close() }() // it is only read
	s, err := c.conventions.Open(t, path)
	if err != nil {
		return err
	}
	s.Purpose, s.Packing, s.Alpha = c.Purpose, c.Packing, c.Alpha
	s.Threshold = cmp.Or(c.Threshold, s.Threshold)
	if c.Purpose != mip.AutoPurpose { // which would otherwise end what the rules say of alpha
		s.Alpha = c.conventions.Fill(c.Settings).Alpha
	}
	return use(s)
}

func (c Checking) mend(ctx context.Context, s edit.State, j Job, to file.Container, result *Checked) error {
	result.Fixed = c.Of(misnamed(j.Path, s.Texture))
	c.Container = to
	s, fixed, left, err := c.Mend(ctx, s, c.Target)
	result.Fixed = append(result.Fixed, fixed...)
	result.Bytes, result.Findings = s.Texture.Desc().Bytes(), append([]check.Finding{}, left...)
	if err != nil || len(result.Fixed) == 0 && absolute(j.Target) == absolute(j.Path) {
		return err
	}
	var saving file.Options
	if to.TakesHeader() {
		saving.Header = s.Header
	}
	var notes []texture.Note
	if c.DryRun {
		notes, err = file.Write(ctx, io.Discard, to, s.Texture, saving)
	} else {
		result.Written = j.Target
		notes, err = file.Save(ctx, j.Target, s.Texture, saving)
	}
	for _, note := range texture.NotesOf(notes, texture.Unread, texture.Change) { // flaws are findings
		result.Notes = append(result.Notes, note.Text)
	}
	return err
}

func isTextureFile(t *texture.Texture) bool {
	_, found := file.SourceContainer(t)
	return found
}

// misnamed finds a file that is not what its ending says.
func misnamed(path string, t *texture.Texture) []check.Finding {
	named, err := file.ContainerFor(path)
	if err != nil || named.IsPicture() || isTextureFile(t) && named == file.ContainerOf(t) {
		return nil
	}
	return []check.Finding{{
		ID: "wrong-ending", Severity: check.Error, Fix: fmt.Sprint("Write it as ", named),
		Message: fmt.Sprintf("The name says %v, but the file is %s.", named, t.Meta.Origin.Container()),
	}}
}

func (c Checking) checkName(path string, t *texture.Texture) []check.Finding {
	found := append([]check.Finding{}, misnamed(path, t)...)
	isPicture := !file.IsTexture(path) && !isTextureFile(t)
	if len(found) == 0 && isPicture && c.Like != nil && isTextureFile(c.Like) {
		found = append(found, check.Finding{
			ID: "like-container", Severity: check.Error,
			Message: fmt.Sprintf("The original is a %v file, and this is %s. Convert it with --like.",
				file.ContainerOf(c.Like), t.Meta.Origin.Container()),
		})
	}
	return found
}

// Totals sums up the results for many files.
type Totals struct {
	Files    int    `json:"files"`
	Errors   int    `json:"errors"`
	Warnings int    `json:"warnings"`
	Bytes    int64  `json:"total_bytes"`
	Largest  []Size `json:"largest"`
}

// Size is the video memory of a file.
type Size struct {
	File  string `json:"file"`
	Bytes int64  `json:"bytes"`
}

// Add counts a file.
func (t *Totals) Add(c Checked) {
	const listed = 10
	t.Files++
	t.Errors += c.Count(check.Error)
	t.Warnings += c.Count(check.Warning)
	t.Bytes += c.Bytes
	if c.Bytes > 0 {
		t.Largest = append(t.Largest, Size{c.File, c.Bytes})
	}
	slices.SortStableFunc(t.Largest, func(a, b Size) int { return cmp.Compare(b.Bytes, a.Bytes) })
	t.Largest = t.Largest[:min(len(t.Largest), listed)]
}
