package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/pipeline"
	"github.com/texelier/texelier/ui/internal/batch"
)

type infoLine struct {
	File       string         `json:"file"`
	Container  string         `json:"container"`
	Kind       texture.Kind   `json:"kind"`
	Width      int            `json:"width"`
	Height     int            `json:"height"`
	Depth      int            `json:"depth"`
	Layers     int            `json:"layers"`
	Levels     int            `json:"levels"`
	Format     formats.Format `json:"format"`
	D3D9Format string         `json:"d3d9_format,omitempty"`
	Bytes      int64          `json:"bytes"`
	// Premultiplied is set where colour is multiplied by alpha.
	Premultiplied bool       `json:"premultiplied,omitempty"`
	Notes         []string   `json:"notes"`
	Metadata      []infoPair `json:"metadata,omitempty"`
	// Parts lists what --part can pick, where there is a choice.
	Parts []infoPart `json:"parts,omitempty"`
}

type infoPart struct {
	Name     string   `json:"name"`
	Width    int      `json:"width"`
	Height   int      `json:"height"`
	Channels []string `json:"channels,omitempty"`
}

type infoPair struct {
	Key   string `json:"key"`
	Value string `json:"value"`
}

func newInfo() *cobra.Command {
	var asJSON bool
	var reading pipeline.Choices
	cmd := &cobra.Command{
		Use:   "info [--json] FILE...",
		Short: "Describe files from their headers",
		Args:  atLeast(1, "a file"),
		RunE: quick(func(cmd *cobra.Command, paths []string) (result error) {
			for _, path := range batch.Glob(paths) {
				info, err := file.StatPart(path, partOf(reading))
				if err != nil {
					complain(cmd, err)
					result = errReported
					continue
				}
				if err := describe(path, info).print(cmd.OutOrStdout(), asJSON); err != nil {
					return err
				}
			}
			return result
		}),
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print a line of JSON for each file")
	addChoiceFlags(cmd, &reading, pipeline.Reading)
	return cmd
}

func describe(path string, info texture.Info) infoLine {
	d := info.Desc
	line := infoLine{
		File: path, Kind: d.Kind, Width: d.Width, Height: d.Height, Depth: d.Depth, Layers: d.Layers, Levels: d.Levels,
		Format: d.Format, D3D9Format: d.Format.D3D9().Name, Bytes: d.Bytes(), Notes: []string{},
		Premultiplied: d.Format.Premultiplied() || info.Meta.Alpha == texture.AlphaPremultiplied,
	}
	if info.Meta.Origin != nil {
		line.Container = info.Meta.Origin.Container()
	}
	for _, n := range info.Meta.Notes {
		line.Notes = append(line.Notes, n.Text)
	}
	for _, p := range info.Meta.Pairs {
		line.Metadata = append(line.Metadata, infoPair{p.Key, p.Text()})
	}
	for _, p := range info.Meta.Parts {
		line.Parts = append(line.Parts, infoPart(p))
	}
	return line
}

func (l infoLine) print(out io.Writer, asJSON bool) error {
	if asJSON {
		return batch.JSONLines(out).Encode(l)
	}
	format := l.Format.String()
	if l.D3D9Format != "" && l.D3D9Format != format {
		format += " (" + l.D3D9Format + ")"
	}
	rows := [][2]string{
		{"container", l.Container},
		{"kind", l.Kind.String()},
		{"size", texture.Extent{Width: l.Width, Height: l.Height, Depth: l.Depth}.String()},
		{"layers", fmt.Sprint(l.Layers)},
		{"levels", fmt.Sprint(l.Levels)},
		{"format", format + ": " + l.Format.Summary()},
		{"bytes", fmt.Sprintf("%d (%s)", l.Bytes, memory.Size(l.Bytes))},
	}
	if l.Premultiplied {
		rows = append(rows, [2]string{"alpha", "premultiplied"})
	}
	for _, p := range l.Metadata {
		rows = append(rows, [2]string{"metadata", texture.Pair(p).String()})
	}
	for i, p := range l.Parts {
		rows = append(rows, [2]string{fmt.Sprint("part ", i), texture.Part(p).String()})
	}
	for _, text := range l.Notes {
		rows = append(rows, [2]string{"note", text})
	}
	var text strings.Builder
	for _, row := range rows {
		fmt.Fprintf(&text, "  %-10s %s\n", row[0], printable(row[1]))
	}
	return say(out, "%s\n%s", printable(l.File), text.String())
}
