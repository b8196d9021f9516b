package assemble

import (
	"context"
	"image"
	"math"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/shade"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/texture/stats"
)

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
	place   image.Rectangle // of the picture, on the target
	spared  [4]bool         // the channels that stay as they are
	echoes  [4]bool         // and those that follow green
	notes   *texture.Meta   // a pointer keeps an Overlay comparable
}

// NewOverlay prepares the first surface of a picture, as it is seen.
func NewOverlay(ctx context.Context, picture *texture.Texture, p Placement, t Target) (*Overlay, error) {
	picture, err := picture.Single(texture.Surface{})
	if err != nil {
		return nil, err
	}
	o := &Overlay{notes: new(texture.Meta), Placement: p, target: t}
	o.place = p.Fit.place(picture.Desc().Extent(0).Bounds().Size(), t.Bounds)
	o.Bounds = o.place.Intersect(t.Bounds)
	if p.Fit == Contain { // which clears the rest
		o.Bounds = t.Bounds
	}
	how := convert.Options{
		Settings: t.Settings, Format: t.Format.Wide(), Width: o.place.Dx(), Height: o.place.Dy(),
		Upright: true, Straight: true, KeepHidden: true,
	}
	how.Filter = how.Filter.ForResizing()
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

// planAllChannels settles the purpose that the picture is converted for.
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
		how.Unused[c.index()] = c != used
	}
	return err
}

// sourceChannel returns the channel of a picture that is meant for one of the target.
func sourceChannel(ctx context.Context, picture *texture.Texture, into Channel) (Channel, error) {
	f := picture.Desc().Format
	switch {
	case !f.Has(formats.Red) && !f.Has(into.index()):
		return Alpha, nil
	case !f.Has(into.index()):
		return Red, nil
	case into != Alpha || !f.Has(formats.Red):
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
	part := r.Intersect(o.place)   // what the picture covers
	reach := r.Intersect(o.Bounds) // and what changes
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

// put stores the wanted channels of the picture's texel in the target's.
func (o *Overlay) put(to *formats.RGBA, t formats.RGBA, scale convert.Scale) {
	if o.Into != AllChannels {
		v := t[o.From.index()]
		t = scale.FromUnit(formats.RGBA{v, v, v, v})
	} else if o.target.Premultiplied {
		t = shade.Premultiplied(t)
	}
	for c := range formats.Alpha + 1 {
		if o.echoes[c] {
			to[c] = t[formats.Green]
		}
		near := math.Abs(float64(t[c]-to[c])) < float64(o.target.Slack)
		if o.replaces(c) && !near {
			to[c] = t[c]
		}
	}
}

// replaces reports whether a channel of the target takes the picture's value.
func (o *Overlay) replaces(c formats.Channel) bool {
	switch {
	case o.target.Grey && o.Into != Alpha && c != formats.Alpha:
		return true
	case o.Into == AllChannels:
		return !o.spared[c]
	}
	return c == o.Into.index()
}
