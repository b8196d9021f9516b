package batch

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/check"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/file/ktx"
	"github.com/texelier/texelier/texture/mip"
)

// Checking is what to check each file against. A job with a Target is mended and written there.
type Checking struct {
	check.Target
	mip.Settings
}

// Checked is the result for one file.
type Checked struct {
	File string `json:"file"`
	// Bytes is the video memory that it takes.
	Bytes    int64           `json:"bytes"`
	Findings []check.Finding `json:"findings"`
	Fixed    []check.Finding `json:"fixed,omitempty"`
	Written  string          `json:"written,omitempty"`
}

// Count returns how many findings have a severity.
func (c Checked) Count(s check.Severity) int {
	return len(slices.DeleteFunc(slices.Clone(c.Findings), func(f check.Finding) bool { return f.Severity != s }))
}

// Unreadable returns the result for a file that could not be checked.
func Unreadable(path string, err error) Checked {
	return Checked{File: path, Findings: []check.Finding{{ID: "unreadable", Severity: check.Error, Message: strings.TrimPrefix(err.Error(), path+": ")}}}
}

// IsTexture reports whether a name is that of a texture, not of a picture.
func IsTexture(name string) bool {
	return slices.Contains([]string{".dds", ".ktx", ".ktx2", ".astc"}, strings.ToLower(filepath.Ext(name)))
}

// Run checks one file. After mending, the findings are those of the file that was written.
func (c Checking) Run(ctx context.Context, j Job, _ texture.Progress) (result Checked, err error) {
	result.File = j.Path
	if j.Target != "" {
		if err := c.mend(ctx, j, &result); err != nil {
			return result, err
		}
	}
	path := cmp.Or(result.Written, j.Path)
	return result, c.withState(path, func(s edit.State) error {
		found, err := check.Run(ctx, s, c.Target)
		result.Bytes, result.Findings = s.Texture.Desc().Bytes(), append(c.checkName(path, s.Texture), found...)
		return err
	})
}

func (c *Checking) withState(path string, use func(edit.State) error) error {
	t, err := file.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = t.Close() }() // it is only read
	s, err := edit.Open(t, path)
	if s.Settings.Settings = c.Settings; err == nil {
		err = use(s)
	}
	return err
}

// mend writes nothing into a picture, which could not hold the fixes and would only lose by them.
func (c *Checking) mend(ctx context.Context, j Job, result *Checked) error {
	if to, err := file.ContainerFor(j.Target); err != nil || to.IsPicture() {
		return nil
	}
	return c.withState(j.Path, func(s edit.State) (err error) {
		c.Settings, result.Fixed = s.Filtering(), misnamed(j.Path, s.Texture)
		s, fixed, _, err := check.Mend(ctx, s, c.Target)
		if result.Fixed = append(result.Fixed, fixed...); err != nil || result.Fixed == nil && absolute(j.Target) == absolute(j.Path) {
			return err
		}
		result.Written = j.Target
		_, err = file.Save(ctx, j.Target, s.Texture, file.Options{Header: s.Header})
		return err
	})
}

func isTextureFile(t *texture.Texture) bool {
	return dds.HeaderOf(t) != dds.HeaderAuto || ktx.VersionOf(t) != 0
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
	if len(found) == 0 && !IsTexture(path) && !isTextureFile(t) && c.Like != nil && isTextureFile(c.Like) {
		found = append(found, check.Finding{
			ID: "like-container", Severity: check.Error,
			Message: fmt.Sprintf("The original is a %v file, and this is %s. Convert it with --like.", file.ContainerOf(c.Like), t.Meta.Origin.Container()),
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
	t.Files, t.Errors, t.Warnings, t.Bytes = t.Files+1, t.Errors+c.Count(check.Error), t.Warnings+c.Count(check.Warning), t.Bytes+c.Bytes
	if c.Bytes > 0 {
		t.Largest = append(t.Largest, Size{c.File, c.Bytes})
	}
	slices.SortStableFunc(t.Largest, func(a, b Size) int { return cmp.Compare(b.Bytes, a.Bytes) })
	t.Largest = t.Largest[:min(len(t.Largest), listed)]
}
