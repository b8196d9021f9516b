package assemble

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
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

func (f Fit) place(size image.Point, on image.Rectangle) image.Rectangle {
	x, y := float64(on.Dx())/float64(size.X), float64(on.Dy())/float64(size.Y)
	switch f {
	case Stretch:
		return on
	case Corner:
		return image.Rectangle{Max: size}.Add(on.Min)
	case Contain, Cover:
		scale := map[Fit]float64{Contain: min(x, y), Cover: max(x, y)}[f]
		size = image.Pt(max(int(math.Round(float64(size.X)*scale)), 1), max(int(math.Round(float64(size.Y)*scale)), 1))
	case Centre:
	}
	return image.Rectangle{Max: size}.Add(on.Min.Add(on.Size().Sub(size).Div(2)))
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

// Placement is how a picture goes onto a surface.
type Placement struct {
	Fit  Fit
	Into Channel
	// From is the picture's channel, when Into is one. By default it is the same, or the grey of a picture that lacks it.
	From Channel
}

// Target is what a picture is put onto.
type Target struct {
	mip.Settings
	Bounds        image.Rectangle
	Format        formats.Format
	Premultiplied bool
	// Grey is set where red, green and blue are one channel.
	Grey bool
	// Slack is how far a value may be from the picture's, and stay as it is.
	Slack float32
	// Final is the format that the texels are stored in, where Format only holds them while they are changed.
	Final formats.Format
	// Echoes are the spare channels of a normal map that copy its green.
	Echoes [4]bool
}

// Overlay is a picture that has been scaled and converted for a target. It is safe for concurrent use.
type Overlay struct {
	// Bounds is what Paint changes.
	Bounds image.Rectangle
	// Repacked is set where the picture has its normals in other channels than the target.
	Repacked bool

	Placement
	target  Target
	picture *texture.Texture
	place   image.Rectangle
	spared  [4]bool       // the channels that stay as they are
	echoes  [4]bool       // and those that follow green
	notes   *texture.Meta // a pointer keeps an Overlay comparable
}

// NewOverlay prepares the first surface of a picture, as it is seen.
func NewOverlay(ctx context.Context, picture *texture.Texture, p Placement, t Target) (*Overlay, error) {
	picture, err := picture.Single(texture.Surface{})
	if err != nil {
		return nil, err
	}
	d := picture.Desc()
	o := &Overlay{notes: new(texture.Meta), Placement: p, target: t, place: p.Fit.place(d.Extent(0).Bounds().Max, t.Bounds)}
	if o.Bounds = o.place.Intersect(t.Bounds); p.Fit == Contain {
		o.Bounds = t.Bounds
	}
	how := convert.Options{Settings: t.Settings, Format: t.Format.Wide(), Width: o.place.Dx(), Height: o.place.Dy(), Upright: true, Straight: true, KeepHidden: true}
	if p.Into == AllChannels {
		err = o.planAllChannels(picture, &how)
	} else {
		err = o.planOneChannel(ctx, picture, &how)
	}
	if err != nil {
		return nil, err
	}
	made, err := convert.Convert(ctx, picture, how)
	o.picture = made.Texture
	if err == nil && p.Into != AllChannels {
		err = o.noteChannelLosses()
	}
	return o, err
}

// Notes say what the target has no room for.
func (o *Overlay) Notes() []texture.Note {
	return texture.JoinNotes(o.picture.Meta.Reported(), o.notes.Notes)
}

func (o *Overlay) planAllChannels(picture *texture.Texture, how *convert.Options) error {
	t := o.target
	how.Final = t.Final
	switch {
	case t.Purpose == mip.Normal:
		return o.planNormals(picture, how)
	case !t.Format.Has(formats.Blue) && !t.Format.Luminance():
		how.Purpose = mip.Data
	case t.Purpose == mip.Color && t.Final.OneBitAlpha(): // a picture that is a cut-out brings its holes along
		guess, err := convert.GuessFor(picture, "", t.Final)
		if guess.Purpose == mip.Cutout {
			how.Purpose = mip.Cutout
		}
		return err
	}
	return nil
}

// planOneChannel has the picture converted as data, to a format with room for any channel of the target.
func (o *Overlay) planOneChannel(ctx context.Context, picture *texture.Texture, how *convert.Options) (err error) {
	how.Purpose = mip.Data
	switch o.target.Format.Number() {
	case formats.Float:
	case formats.SNorm:
		how.Format = formats.R16G16B16A16Snorm
	default:
		how.Format = formats.R16G16B16A16Unorm
	}
	if o.From == AllChannels {
		o.From, err = sourceChannel(ctx, picture, o.Into)
	}
	used := o.From
	if used != Alpha && convert.IsGrey(convert.SeenFormat(picture)) {
		used = Red // which fills green and blue
	}
	for c := Red; c <= Alpha; c++ {
		how.Unused[c-Red] = c != used
	}
	return err
}

func sourceChannel(ctx context.Context, picture *texture.Texture, into Channel) (Channel, error) {
	if !picture.Desc().Format.Has(formats.Channel(into - Red)) {
		return map[bool]Channel{true: Red, false: Alpha}[picture.Desc().Format.Has(formats.Red)], nil
	}
	if into != Alpha || !picture.Desc().Format.Has(formats.Red) {
		return into, nil
	}
	s, err := stats.Measure(ctx, picture, []texture.Surface{{}}, 1)
	if s.Coverage == 1 { // an opaque picture is meant as a mask
		return Red, err
	}
	return Alpha, err
}

// Paint lays the picture over the texels of a rectangle.
func (o *Overlay) Paint(texels []formats.RGBA, r image.Rectangle) error {
	part, reach := r.Intersect(o.place), r.Intersect(o.Bounds)
	own := make([]formats.RGBA, part.Dx()*part.Dy())
	if !part.Empty() {
		if err := o.picture.Decode(own, texture.Surface{}, part.Sub(o.place.Min)); err != nil {
			return err
		}
	}
	scale, ownScale := convert.ScaleOf(o.target.Format), convert.ScaleOf(o.picture.Desc().Format)
	for y := reach.Min.Y; y < reach.Max.Y; y++ {
		for x := reach.Min.X; x < reach.Max.X; x++ {
			var t formats.RGBA
			if image.Pt(x, y).In(part) {
				t = own[(y-part.Min.Y)*part.Dx()+x-part.Min.X]
				if o.Into != AllChannels {
					t = ownScale.ToUnit(t)
				}
			}
			o.put(&texels[(y-r.Min.Y)*r.Dx()+x-r.Min.X], t, scale)
		}
	}
	return nil
}

func (o *Overlay) put(to *formats.RGBA, t formats.RGBA, scale convert.Scale) {
	if o.Into != AllChannels {
		v := t[o.From-Red]
		t = scale.FromUnit(formats.RGBA{v, v, v, v})
	} else if o.target.Premultiplied {
		t = shade.Premultiplied(t)
	}
	for c := Red; c <= Alpha; c++ {
		if o.echoes[c-Red] {
			to[c-Red] = t[formats.Green]
		}
		wanted := o.Into == AllChannels && !o.spared[c-Red] || o.Into == c || o.target.Grey && o.Into != Alpha && c != Alpha
		if near := math.Abs(float64(t[c-Red]-to[c-Red])) < float64(o.target.Slack); wanted && !near {
			to[c-Red] = t[c-Red]
		}
	}
}
