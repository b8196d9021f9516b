package document

import (
	"cmp"
	"context"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/compare"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Comparing sets a document against another, or against a format that it might take.
type Comparing struct {
	With   *Document      // nil for a format
	Format formats.Format // Unknown for the first of the candidates

	// A and B are what shows. Difference is nil, and Problem says why, when they have no one shape.
	A, B, Difference *texture.Texture
	Problem          error

	Measured jobs.LatestQuery[pairing, measured]
	Trials   jobs.LatestQuery[pairing, []Trial]

	paired pairing
}

// pairing is all that a comparison depends on, and so the key of its queries.
type pairing struct {
	a, b     *texture.Texture // b is nil for a format
	format   formats.Format
	settings assemble.Settings
}

type measured struct {
	compare.Report
	b *texture.Texture // for a format, encoded in full
}

// Trial is how a texture fares in one format.
type Trial struct {
	Format formats.Format
	Bytes  int64
	Error  *compare.Error // over the channels that the source uses; nil while it is still to come
}

// Candidates returns the formats that are worth trying for a texture, the suggested one first.
func Candidates(s edit.State) []formats.Format {
	f, purpose := s.Source().Desc().Format, s.Filtering().Purpose
	var list []formats.Format
	switch {
	case f.Number() == formats.Float:
		list = []formats.Format{formats.BC6HUfloat, formats.R9G9B9E5, formats.R11G11B10Float, formats.R16G16B16A16Float}
	case f.Number() == formats.SNorm:
		list = []formats.Format{formats.BC5Snorm, formats.R8G8Snorm}
	case purpose == mip.Normal || f.Has(formats.Green) && !f.Has(formats.Blue):
		list = []formats.Format{formats.BC5Unorm, formats.BC7Unorm, formats.BC1Unorm, formats.R8G8Unorm}
	case convert.IsGrey(f):
		list = []formats.Format{formats.BC4Unorm, formats.BC7Unorm, formats.BC1Unorm, formats.R8Unorm}
	case s.Guess.Alpha:
		list = []formats.Format{formats.BC7Unorm, formats.BC3Unorm, formats.BC1Unorm, formats.B4G4R4A4Unorm}
	default:
		list = []formats.Format{formats.BC7Unorm, formats.BC1Unorm, formats.B5G6R5Unorm}
	}
	for i := range list {
		list[i] = list[i].WithSRGB(f.SRGB())
	}
	return list
}

// anyFormat returns the key of the trials, which hold whichever format shows.
func (p pairing) anyFormat() pairing {
	p.format = formats.Unknown
	return p
}

func (p pairing) options() convert.Options {
	return convert.Options{
		Settings: p.settings.Settings,
		Quality:  p.settings.Quality,
		Dither:   p.settings.Dither,
		Format:   p.format,
	}
}

func (p pairing) measuring() (o compare.Options) {
	if p.settings.Purpose == mip.Cutout {
		o.AlphaTest = p.settings.AlphaTest()
	}
	return o
}

// AlphaTest returns the alpha below which colour is left out of the figures.
func (c *Comparing) AlphaTest() float32 { return c.paired.measuring().AlphaTest }

func (p pairing) measure(ctx context.Context, _ func(measured)) (m measured, err error) {
	m.b = p.b
	if p.b == nil {
		made, err := convert.Convert(ctx, p.a, p.options())
		m.b = made.Texture
		if err != nil {
			return m, err
		}
	}
	o := p.measuring()
	o.OmitAlpha = !usesAlpha(ctx, p.a) && (p.b == nil || !usesAlpha(ctx, p.b))
	m.Report, err = compare.Measure(ctx, p.a, m.b, o)
	return m, err
}

// usesAlpha reads every texel if it has to, since the guess has only seen a sample.
func usesAlpha(ctx context.Context, t *texture.Texture) bool {
	if t.Meta.Alpha == texture.AlphaOpaque {
		return false
	}
	opaque, _ := convert.IsOpaque(ctx, t, t.Desc().Levels) // measuring reports what cannot be read
	return !opaque
}

func (p pairing) try(ctx context.Context, candidates []formats.Format, sofar func([]Trial)) ([]Trial, error) {
	var trials []Trial
	d := p.a.Desc()
	for _, f := range candidates {
		d.Format = f
		trials = append(trials, Trial{Format: f, Bytes: d.Bytes()})
	}
	for i := range trials {
		sofar(slices.Clone(trials))
		p.format = trials[i].Format
		m, err := p.measure(ctx, nil)
		if err != nil {
			return trials, err
		}
		trials[i].Error = new(m.Total.All())
	}
	return trials, nil
}

// Candidate returns the format that is being tried.
func (c *Comparing) Candidate() formats.Format { return c.paired.format }

// Update follows the documents.
// A format shows at once, encoded as the view reads it, and all of it is encoded behind that.
func (c *Comparing) Update(d *Document, post func(func())) {
	s := d.Now().State
	if c.With != nil && (c.With.closed || c.With.Now().State.Texture == nil) {
		c.With = nil
	}
	candidates := Candidates(s)
	var p pairing
	if c.With != nil {
		p = pairing{a: s.Texture, b: c.With.Now().State.Texture}
	} else {
		p = pairing{a: s.Source(), format: cmp.Or(c.Format, candidates[0]), settings: s.Settings}
		p.settings.Settings = s.Filtering()
	}
	if p != c.paired {
		c.pair(p)
	}
	c.Measured.Ask(post, p, p.measure)
	if m := c.Measured; m.Done && m.Err == nil && m.Value.b != c.B {
		c.B = m.Value.b
		c.Difference, c.Problem = compare.Difference(c.A, c.B, p.measuring())
	}
	if c.With != nil {
		c.Trials.Stop()
	} else if c.Measured.Done {
		c.Trials.Ask(post, p.anyFormat(), func(ctx context.Context, sofar func([]Trial)) ([]Trial, error) {
			return p.try(ctx, candidates, sofar)
		})
	}
}

// pair shows another pairing, as far as that can be done at once.
func (c *Comparing) pair(p pairing) {
	c.paired = p
	c.A, c.B = p.a, p.b
	c.Difference, c.Problem = nil, nil
	if p.b == nil {
		c.B, c.Problem = convert.Preview(p.a, p.options())
	}
	if c.Problem == nil {
		c.Difference, c.Problem = compare.Difference(c.A, c.B, p.measuring())
	}
	if !c.Trials.Has(p.anyFormat()) {
		c.Trials.Stop()
	}
}

// Stop ends the work, and frees what it made.
func (c *Comparing) Stop() {
	c.Measured.Stop()
	c.Trials.Stop()
	*c = Comparing{With: c.With, Format: c.Format}
}
