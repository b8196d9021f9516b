package icc

import (
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/srgb"
)

// tableSteps is a multiple of 255, so that every byte has an entry of its own.
const tableSteps = 16 * 255

// tables has the linear sRGB that each channel adds to black.
type tables struct {
	black    [3]float32
	channels [][tableSteps + 2][3]float32 // the last entry is only ever weighed by 0
}

func (p *Profile) tabulate() *tables {
	evaluate := p.evaluator()
	t := &tables{black: light(evaluate, formats.RGBA{}), channels: make([][tableSteps + 2][3]float32, p.Space)}
	for c := range t.channels {
		for step := range tableSteps + 1 {
			var colour formats.RGBA
			colour[c] = float32(step) / tableSteps
			for to, v := range light(evaluate, colour) {
				t.channels[c][step][to] = v - t.black[to]
			}
		}
	}
	return t
}

func (t *tables) convert(texels []formats.RGBA) {
	for i := range texels {
		sum := t.black
		for c := range t.channels {
			at := float32(clip(texels[i][c]) * tableSteps)
			step := int(at)
			low, high := &t.channels[c][step], &t.channels[c][step+1]
			for to := range sum {
				sum[to] += low[to] + float32((high[to]-low[to])*(at-float32(step)))
			}
		}
		if len(t.channels) == int(Grey) {
			sum[0], sum[2] = sum[1], sum[1] // exactly grey
		}
		for c, v := range sum {
			texels[i][c] = srgb.Encode(clip(v))
		}
	}
}

// Primaries is a profile without its curves, for floats, which are linear light whatever those say.
type Primaries struct {
	name    string
	columns [3][3]float32 // the linear sRGB of its red, green and blue
}

// Primaries returns false for a profile that is not made of curves and a matrix.
func (p *Profile) Primaries() (*Primaries, bool) {
	m := &Primaries{name: p.Name()}
	evaluate := p.evaluator()
	for c := range m.columns {
		var primary formats.RGBA
		primary[c] = 1
		m.columns[c] = [3]float32(primary[:3])
		if p.Space == RGB {
			m.columns[c] = light(evaluate, primary)
		}
	}
	return m, p.tables != nil
}

// Name returns the profile's description.
func (m *Primaries) Name() string { return m.name }

// IsSRGB reports whether the primaries are those of sRGB, but for rounding.
func (m *Primaries) IsSRGB() bool {
	const slack = 0.005
	for from, column := range m.columns {
		column[from]--
		for _, v := range column {
			if math.Abs(float64(v)) > slack {
				return false
			}
		}
	}
	return true
}

// ToSRGB converts linear colours in place. Values above 1 stay, and light that sRGB lacks is clipped at 0.
func (m *Primaries) ToSRGB(texels []formats.RGBA) {
	red, green, blue := &m.columns[0], &m.columns[1], &m.columns[2]
	for i, t := range texels {
		for c := range 3 {
			texels[i][c] = max(float32(red[c]*t[0])+float32(green[c]*t[1])+float32(blue[c]*t[2]), 0)
		}
	}
}
