package view

// glass magnifies the same part of every cell of a sheet. The zero value shows all of each.
type glass struct {
	extra float64 // the power, less 1
	x, y  float64 // how far the picture reaches past the cell's top left corner, in cells
}

func (g glass) power() float64 { return g.extra + 1 }

// magnify keeps in place what is at a point of a cell, from 0 to 1.
func (g *glass) magnify(power, x, y float64) {
	if power < 1.01 {
		power = 1
	}
	ratio := power / g.power()
	g.extra, g.x, g.y = power-1, (g.x+x)*ratio-x, (g.y+y)*ratio-y
	g.move(0, 0)
}

// move pans by parts of a cell.
func (g *glass) move(x, y float64) {
	g.x, g.y = min(max(g.x-x, 0), g.extra), min(max(g.y-y, 0), g.extra)
}

// over returns where a cell's picture lies.
func (g glass) over(cell Rect) Rect {
	return Rect{cell.X - g.x*cell.W, cell.Y - g.y*cell.H, cell.W * g.power(), cell.H * g.power()}
}

// cell is the inverse of over.
func (g glass) cell(picture Rect) Rect {
	w, h := picture.W/g.power(), picture.H/g.power()
	return Rect{picture.X + g.x*w, picture.Y + g.y*h, w, h}
}
