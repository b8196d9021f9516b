package view

// magnifier magnifies the same part of every cell of a sheet. The zero value shows all of each.
type magnifier struct {
	extra float64 // the power, less 1
	x, y  float64 // how far the picture reaches past the cell's top left corner, in cells
}

func (g magnifier) power() float64 { return g.extra + 1 }

// magnify keeps in place what is at a point of a cell, from 0 to 1.
func (g *magnifier) magnify(power, x, y float64) {
	if power < 1.01 { // so that zooming out ends exactly on the whole cell
		power = 1
	}
	ratio := power / g.power()
	g.extra = power - 1
	g.x = (g.x+x)*ratio - x
	g.y = (g.y+y)*ratio - y
	g.move(0, 0) // to keep the cell covered
}

// move pans by parts of a cell.
func (g *magnifier) move(x, y float64) {
	g.x = clamp(g.x-x, 0, g.extra)
	g.y = clamp(g.y-y, 0, g.extra)
}

// over returns where a cell's picture lies.
func (g magnifier) over(cell Rect) Rect {
	return Rect{X: cell.X - g.x*cell.W, Y: cell.Y - g.y*cell.H, W: cell.W * g.power(), H: cell.H * g.power()}
}

// cell is the inverse of over.
func (g magnifier) cell(picture Rect) Rect {
	w, h := picture.W/g.power(), picture.H/g.power()
	return Rect{X: picture.X + g.x*w, Y: picture.Y + g.y*h, W: w, H: h}
}
