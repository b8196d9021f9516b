package assemble

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
)

// Fit is what becomes of a picture of another size than its surface.
type Fit uint8

// The fits.
const (
	Stretch Fit = iota
	Contain
	Cover
	Centre
	Corner
)

var fits = names.Table[Fit]{What: "fit", Entries: []names.Entry[Fit]{
	{Value: Stretch, Name: "stretch", About: "Stretch it over the surface"},
	{Value: Contain, Name: "contain", About: "Scale it to fit inside, and clear the rest"},
	{Value: Cover, Name: "cover", About: "Scale it to cover the surface, and crop it"},
	{Value: Centre, Name: "center", About: "Keep its size, in the middle"},
	{Value: Corner, Name: "corner", About: "Keep its size, at the top left"},
}}

// Fits returns every fit.
func Fits() []Fit { return fits.Values() }

// ParseFit reads what String writes, in any letter case.
func ParseFit(text string) (Fit, error) { return fits.Parse(text) }

func (f Fit) String() string { return fits.Name(f) }

// About returns a line on what the fit does.
func (f Fit) About() string { return fits.About(f) }

// place returns where a picture of some size lies on a rectangle. It may reach beyond it.
func (f Fit) place(size image.Point, on image.Rectangle) image.Rectangle {
	scaleX := float64(on.Dx()) / float64(size.X)
	scaleY := float64(on.Dy()) / float64(size.Y)
	switch f {
	case Stretch:
		return on
	case Corner:
		return image.Rectangle{Max: size}.Add(on.Min)
	case Contain:
		size = scaled(size, min(scaleX, scaleY))
	case Cover:
		size = scaled(size, max(scaleX, scaleY))
	case Centre:
	}
	margin := on.Size().Sub(size).Div(2)
	return image.Rectangle{Max: size}.Add(on.Min.Add(margin))
}

func scaled(size image.Point, scale float64) image.Point {
	side := func(length int) int { return max(int(math.Round(float64(length)*scale)), 1) }
	return image.Pt(side(size.X), side(size.Y))
}

// Channel is one channel, or all of them.
type Channel uint8

// The channels.
const (
	AllChannels Channel = iota
	Red
	Green
	Blue
	Alpha
)

var channels = names.Table[Channel]{What: "channel", Entries: []names.Entry[Channel]{
	{Value: AllChannels, Name: "all"},
	{Value: Red, Name: "r"},
	{Value: Green, Name: "g"},
	{Value: Blue, Name: "b"},
	{Value: Alpha, Name: "a"},
	{Value: Red, Name: "red"},
	{Value: Green, Name: "green"},
	{Value: Blue, Name: "blue"},
	{Value: Alpha, Name: "alpha"},
}}

// ParseChannel reads "r" or "red" and so on, or "all", in any letter case.
func ParseChannel(text string) (Channel, error) { return channels.Parse(text) }

func (c Channel) String() string { return channels.Name(c) }

// index returns where a channel, which must not be AllChannels, lies in a texel.
func (c Channel) index() formats.Channel { return formats.Channel(c - Red) }

// Placement is how a picture goes onto a surface.
type Placement struct {
	Fit  Fit
	Into Channel
	// From is the picture's channel, when Into is one.
	// By default it is the same, or the grey of a picture that lacks it.
	From Channel
}

// Interpret is convert.Interpret for a picture that is placed on a texture with some settings.
// One channel of it is data, whatever the texture is for.
func (p Placement) Interpret(ctx context.Context, picture *texture.Texture, s mip.Settings) (*texture.Texture, error) {
	if p.Into != AllChannels {
		s.Purpose = mip.Data
	}
	return convert.Interpret(ctx, picture, s)
}
