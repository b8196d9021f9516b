package batch

import (
	"context"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/texture/recipe"
)

// Conversion takes each file through the pipeline, with some choices on top of its folder's rules.
type Conversion struct {
	Choices pipeline.Choices
	DryRun  bool

	rules recipe.Finder
}

// SettingsFor returns what applies to a source that goes into a container; 0 is one that is not known yet.
func (c *Conversion) SettingsFor(source string, container file.Container) (pipeline.Settings, error) {
	conventions, err := c.rules.For(source)
	if err != nil {
		return pipeline.Settings{}, err
	}
	choices := c.Choices.Over(conventions.Choices)
	if container != 0 {
		choices = choices.For(container)
	}
	return choices.Settings()
}

// Plan is the function Plan with each input's own container. A mistake in any settings fails it as a whole.
func (c *Conversion) Plan(inputs []Input, folder string) ([]Job, error) {
	jobs := make([]Job, 0, len(inputs))
	for _, in := range inputs {
		settings, err := c.SettingsFor(in.Path, 0)
		if err != nil {
			return nil, err
		}
		jobs = append(jobs, planOne(in, settings.Part, folder, settings.Container))
	}
	return jobs, nil
}

// Run converts one file.
func (c *Conversion) Run(ctx context.Context, j Job, progress texture.Progress) (pipeline.Report, error) {
	container, err := file.ContainerFor(j.Target)
	if err != nil {
		return pipeline.Report{}, err
	}
	settings, err := c.SettingsFor(j.Path, container)
	if err != nil {
		return pipeline.Report{}, err
	}
	settings.Progress = progress
	return settings.ConvertFile(ctx, j.Path, pipeline.Output{Path: j.Target, DryRun: c.DryRun})
}
