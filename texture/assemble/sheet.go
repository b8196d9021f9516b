package assemble

import (
	"context"
	"fmt"
	"image"

	"github.com/texelier/texelier/texture"
)

// A sheet is one picture with a texture's slices, faces or layers side by side in reading order: the reverse of a
// Source's Grid.

// SheetCells returns the surfaces that share a sheet with one: a volume's slices, a cube's faces, or else the layers.
func SheetCells(d texture.Desc, with texture.Surface) (cells []texture.Surface) {
	switch d.Kind {
	case texture.KindVolume:
		for with.Slice = 0; with.Slice < d.Extent(with.Level).Depth; with.Slice++ {
			cells = append(cells, with)
		}
	case texture.KindCube:
		for with.Face = 0; with.Face < texture.CubeFaces; with.Face++ {
			cells = append(cells, with)
		}
	default:
		for with.Layer = 0; with.Layer < d.Layers; with.Layer++ {
			cells = append(cells, with)
		}
	}
	return cells
}

// SquarestGrid returns the columns and rows that hold some cells with none to spare. Columns are the more.
func SquarestGrid(cells int) image.Point {
	grid := image.Pt(cells, 1)
	for rows := 2; rows*rows <= cells; rows++ {
		if cells%rows == 0 {
			grid = image.Pt(cells/rows, rows)
		}
	}
	return grid
}

// Sheet returns the SheetCells of a surface as one picture, as they are seen. Cells to spare are left empty.
// A lower level of a volume has fewer slices, and gets only the columns and rows that it needs.
func Sheet(ctx context.Context, t *texture.Texture, with texture.Surface, grid image.Point) (*texture.Texture, error) {
	d := t.Desc()
	if err := d.CheckSurface(with); err != nil {
		return nil, err
	}
	cells := SheetCells(d, with)
	if min(grid.X, grid.Y) < 1 || grid.X*grid.Y < len(cells) {
		fitting := SquarestGrid(len(cells))
		return nil, fmt.Errorf("a grid of %dx%d has no room for %d pictures; %dx%d has",
			grid.X, grid.Y, len(cells), fitting.X, fitting.Y)
	}
	if d.Kind == texture.KindVolume && with.Level > 0 {
		grid = image.Pt(min(grid.X, len(cells)), (len(cells)+grid.X-1)/grid.X)
	}
	e := d.Extent(with.Level)
	made, im, err := canvas(t, image.Pt(grid.X*e.Width, grid.Y*e.Height))
	if err != nil {
		return nil, fmt.Errorf("a grid of %dx%d pictures: %w", grid.X, grid.Y, err)
	}
	for i, at := range cells {
		if err := draw(ctx, im, image.Pt(i%grid.X*e.Width, i/grid.X*e.Height), t, at, 0); err != nil {
			return nil, err
		}
	}
	return made, nil
}
