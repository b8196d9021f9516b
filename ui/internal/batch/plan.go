package batch

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/texelier/texelier/internal/filename"
	"github.com/texelier/texelier/internal/panics"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
)

// Job is a file to read and where its result goes.
type Job struct {
	Input
	Target string
	// Surface is the one to export.
	Surface texture.Surface
	// Bytes is about how much memory the work takes.
	Bytes int64
}

// Plan reads each input's header. With a folder, the targets mirror the inputs' tree there,
// in one container, or with 0 each in its own and pictures as DDS.
func Plan(inputs []Input, folder string, container file.Container) []Job {
	jobs := make([]Job, len(inputs))
	for i, in := range inputs {
		jobs[i] = planOne(in, "", folder, container)
	}
	return jobs
}

func planOne(in Input, part texture.PartChoice, folder string, container file.Container) Job {
	if in.Err != nil {
		return Job{Input: in}
	}
	info, err := panics.Value(func() (texture.Info, error) { return file.StatPart(in.Path, part) })
	if err != nil {
		in.Err = err
		return Job{Input: in}
	}
	const bytesPerTexel = 6 // of a result with its levels, and of the buffers on the way
	d := info.Desc
	texels := int64(d.Width) * int64(d.Height) * int64(d.Depth*d.Faces()*d.Layers)
	job := Job{Input: in, Bytes: d.Bytes() + bytesPerTexel*texels}
	if folder != "" {
		job.Target = filepath.Join(folder, targetName(in.Place, info, container))
	}
	return job
}

// IsDone reports a job whose target is there already.
func (j Job) IsDone() bool { return j.Err == nil && isFile(j.Target) }

// SplitExisting parts the jobs whose target is there already from the rest.
func SplitExisting(jobs []Job) (existing, rest []Job) {
	for _, j := range jobs {
		if j.IsDone() {
			existing = append(existing, j)
		} else {
			rest = append(rest, j)
		}
	}
	return existing, rest
}

func targetName(place string, info texture.Info, c file.Container) string {
	if t, err := texture.New(info.Desc); c == 0 && err == nil {
		t.Meta = info.Meta
		c = file.ContainerOf(t)
	}
	if own, err := file.ContainerFor(place); err == nil && own == c {
		return place // as it is spelled, since games look files up by name
	}
	return filename.WithoutEnding(place) + c.Ending()
}

// ErrExists marks targets that are there already.
var ErrExists = errors.New("exists")

// key makes names that differ only in letter case clash, as they do on Windows and macOS.
func key(path string) string { return strings.ToLower(absolute(path)) }

// Outputs knows which recipe writes each file. The zero value is ready.
type Outputs struct{ owners, files map[string]string }

// Claim gives a recipe a file in place of the one that it had, unless another has it.
func (o *Outputs) Claim(recipe, output string) error {
	if o.owners == nil {
		o.owners, o.files = map[string]string{}, map[string]string{}
	}
	o.Release(recipe)
	if other, taken := o.owners[key(output)]; taken {
		return fmt.Errorf("%s: %s is the output of %s too", recipe, output, other)
	}
	o.owners[key(output)], o.files[recipe] = recipe, key(output)
	return nil
}

// Release frees the file of a recipe.
func (o *Outputs) Release(recipe string) {
	delete(o.owners, o.files[recipe])
	delete(o.files, recipe)
}

// CheckTargets reports two inputs with one target, or a target that is another input.
// Unless replace is set, it also reports targets that exist.
func CheckTargets(jobs []Job, replace bool) error {
	reads, writes := newNameIndex(len(jobs)), newNameIndex(len(jobs))
	for i, j := range jobs {
		reads.set(key(j.Path), i)
	}
	var firstExisting string
	existing := 0
	for i, j := range jobs {
		if j.Err != nil {
			continue
		}
		target := key(j.Target)
		if other, clash := writes.get(target); clash {
			return fmt.Errorf("%s and %s would both become %s; nothing was written", jobs[other].Path, j.Path, j.Target)
		}
		if other, clash := reads.get(target); clash && target != key(j.Path) {
			return fmt.Errorf("%s would replace %s, which is an input too; nothing was written",
				j.Path, jobs[other].Path)
		}
		writes.set(target, i)
		if !replace && isFile(j.Target) {
			firstExisting = cmp.Or(firstExisting, j.Target)
			existing++
		}
	}
	switch existing {
	case 0:
		return nil
	case 1:
		return fmt.Errorf("%s %w", firstExisting, ErrExists)
	}
	return fmt.Errorf("%s, like %d more, %w", firstExisting, existing-1, ErrExists)
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
