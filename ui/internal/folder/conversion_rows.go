package folder

import (
	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/file"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/wording"
	"github.com/texelier/texelier/ui/internal/formatlist"
	"github.com/texelier/texelier/ui/internal/widgets"
)

// suggestedFormat stands for a format of each file's own, by its purpose.
const suggestedFormat = ^formats.Unknown

func addBatchChoice[T comparable](b *batchPanel, label, hint string, values []T, name func(T) string, set func(T)) {
	list := widgets.NewChoice(b.Hint, values, name, widgets.Says[T](hint), set)
	list.Set(values[0])
	b.Add(label, widgets.WithWidth(0, list), nil)
}

//nolint:lll // a table
func (b *batchPanel) addConversionRows() {
	c := &b.conversion
	addBatchChoice(b, "Format", "Suggested goes by each file's purpose", append([]formats.Format{formats.Unknown, suggestedFormat}, formatlist.Common...), func(f formats.Format) string {
		if name, special := map[formats.Format]string{formats.Unknown: "As it is", suggestedFormat: "Suggested for each"}[f]; special {
			return name
		}
		return wording.FormatName(f, creation.D3D11)
	}, func(f formats.Format) {
		c.Format, c.Suggested = f, f == suggestedFormat
		if c.Suggested {
			c.Format = formats.Unknown
		}
	})
	addBatchChoice(b, "Levels", "Levels that are there are kept", []int{0, convert.FullChain, 1},
		func(n int) string {
			return map[int]string{0: "As they are", convert.FullChain: "Full chain", 1: "One"}[n]
		}, func(n int) { c.Levels = n })
	addBatchChoice(b, "Purpose", "Decides how levels are filtered and blocks encoded", mip.Purposes(), mip.Purpose.String, func(p mip.Purpose) { c.Purpose = p })
	addBatchChoice(b, "Quality", "Of the block encoders", []formats.Quality{formats.Normal, formats.Fast, formats.Best}, formats.Quality.String, func(q formats.Quality) { c.Quality = q })
	addBatchChoice(b, "File type", "Of the results", append([]file.Container{0}, file.Containers()...), func(c file.Container) string {
		if c == 0 {
			return "Its own; pictures as DDS"
		}
		return c.String()
	}, func(c file.Container) { b.container = c })
}
