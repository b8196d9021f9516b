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

// Run checks one file.
func (c Checking) Run(ctx context.Context, j Job, _ texture.Progress) (Checked, error) {
	t, err := file.Open(j.Path)
	if err != nil {
		return Checked{}, err
	}
	defer func() { _ = t.Close() }() // it is only read
	result := Checked{File: j.Path}
	s, err := edit.Open(t, j.Path)
	if s.Settings.Settings = c.Settings; err == nil && j.Target == "" {
		result.Findings, err = check.Run(ctx, s, c.Target)
	} else if err == nil {
		s, result.Fixed, result.Findings, err = check.Mend(ctx, s, c.Target)
	}
	if err != nil {
		return result, fmt.Errorf("%s: %w", j.Path, err)
	}
	if j.Target != "" && (result.Fixed != nil || absolute(j.Target) != absolute(j.Path)) {
		result.Written = j.Target
		_, err = file.Save(ctx, j.Target, s.Texture, file.Options{Header: s.Header})
	}
	result.Bytes, result.Findings = s.Texture.Desc().Bytes(), append([]check.Finding{}, result.Findings...)
	return result, err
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
