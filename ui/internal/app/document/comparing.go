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
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/jobs"
)

// Comparing sets a document against another, or against a format that it might take.
type Comparing struct {
	With *Document // nil for a format
	TrialSettings

	// A and B are what shows. Difference is nil, and Problem says why, when they have no one shape.
	A, B, Difference *texture.Texture
	Problem          error

	Measured jobs.LatestQuery[pairing, measured]
	Trials   jobs.LatestQuery[trialsKey, []Trial]

	paired     pairing
	candidates candidates
	tried      []Trial // since the texture or its settings last changed, the latest last
}

// TrialSettings is what the artist is trying.
type TrialSettings struct {
	Format formats.Format // Unknown for the first of the candidates
	// RDO is for the formats that take it. It is a whole number, which follows when the document's changes.
	RDO float64
	// Phones adds the candidates for phones and the web.
	Phones bool

	documentRDO int
	begun       bool
}

// follow takes over what the document says, when that is new.
func (o *TrialSettings) follow(d *Document) {
	if rdo := d.Now().State.RDO; rdo != o.documentRDO {
		o.documentRDO, o.RDO = rdo, float64(rdo)
	}
	if !o.begun {
		o.begun = true
		o.Phones = o.Phones || d.isForPhones()
	}
}

// RDOFor returns the RDO with which a format is tried.
func (o *TrialSettings) RDOFor(f formats.Format) int {
	if f.TakesRDO() {
		return int(o.RDO)
	}
	return 0
}

// pairing is all that a comparison depends on, and so the key of its queries.
type pairing struct {
	a, b     *texture.Texture // b is nil for a format
	format   formats.Format
	rdo      int
	settings assemble.Settings
}

// trialsKey is all that the trials of the candidates depend on. They hold whichever format shows.
type trialsKey struct {
	source pairing
	rdo    int
	phones bool
}

type measured struct {
	compare.Report
	b      *texture.Texture // for a format, encoded in full
	zipped int64            // for a format
}

// Trial is how a texture fares in one format.
type Trial struct {
	Format formats.Format
	RDO    int
	Zipped int64         // bytes
	Error  compare.Error // over the channels that the source uses
}

func (p pairing) trial(m measured) Trial {
	return Trial{Format: p.format, RDO: p.rdo, Zipped: m.zipped, Error: m.Total.All()}
}

// source leaves out what is being tried.
func (p pairing) source() pairing {
	p.format, p.rdo = formats.Unknown, 0
	return p
}

func (p pairing) options() convert.Options {
	return convert.Options{
		Settings:   p.settings.Settings,
		Quality:    p.settings.Quality,
		Dither:     p.settings.Dither,
		Format:     p.format,
		RDO:        p.rdo,
		KeepBlocks: p.rdo == p.settings.RDO, // as the document would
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
		if err != nil {
			return m, err
		}
		m.b, m.zipped, err = shipped(ctx, made.Texture)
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

// try measures each pairing. One that fails does not keep the others from it.
func try(ctx context.Context, pairings []pairing, sofar func([]Trial)) (trials []Trial, failure error) {
	for _, p := range pairings {
		m, err := p.measure(ctx, nil)
		if ctx.Err() != nil {
			return trials, ctx.Err()
		}
		if err != nil {
			failure = cmp.Or(failure, err)
			continue
		}
		trials = append(trials, p.trial(m))
		sofar(slices.Clone(trials))
	}
	return trials, failure
}

// Candidate returns the format that is being tried.
func (c *Comparing) Candidate() formats.Format { return c.paired.format }

// HasPhoneCandidates reports whether Phones makes a difference.
func (c *Comparing) HasPhoneCandidates() bool { return len(c.candidates.phones) > 0 }

// Offered returns the candidates, and after them any other format that is being tried.
func (c *Comparing) Offered() []formats.Format {
	list := slices.Clone(c.candidates.desktop)
	if c.Phones {
		list = append(list, c.candidates.phones...)
	}
	if !slices.Contains(list, c.Candidate()) {
		list = append(list, c.Candidate())
	}
	return list
}

// Tried returns how a format has fared with each RDO so far, the latest last.
func (c *Comparing) Tried(f formats.Format) []Trial {
	return slices.DeleteFunc(slices.Clone(c.tried), func(t Trial) bool { return t.Format != f })
}

// Trial returns how a format fares with the RDO that is being tried, once that is known.
func (c *Comparing) Trial(f formats.Format) (_ Trial, known bool) { return c.TrialAt(f, c.RDOFor(f)) }

// TrialAt is Trial for any RDO.
func (c *Comparing) TrialAt(f formats.Format, rdo int) (_ Trial, known bool) {
	at := slices.IndexFunc(c.tried, func(t Trial) bool { return t.Format == f && t.RDO == rdo })
	if at < 0 {
		return Trial{}, false
	}
	return c.tried[at], true
}

func (c *Comparing) record(trials ...Trial) {
	for _, trial := range trials {
		if _, known := c.TrialAt(trial.Format, trial.RDO); !known {
			c.tried = append(c.tried, trial)
		}
	}
}

// Update follows the documents.
// A format shows at once, encoded as the view reads it, and all of it is encoded behind that.
func (c *Comparing) Update(d *Document, post func(func())) {
	s := d.Now().State
	if c.With != nil && (c.With.closed || c.With.Now().State.Texture == nil) {
		c.With = nil
	}
	c.follow(d)
	c.candidates = candidatesFor(s)
	var p pairing
	if c.With != nil {
		p = pairing{a: s.Texture, b: c.With.Now().State.Texture}
	} else {
		p = pairing{a: s.Source(), format: cmp.Or(c.Format, c.candidates.desktop[0]), settings: s.Settings}
		p.rdo = c.RDOFor(p.format)
		p.settings.Settings = s.Filtering()
		if !p.a.Desc().Format.TakesRDO() { // then the document's own RDO decides nothing, and the trials outlast it
			p.settings.RDO = 0
		}
	}
	if p != c.paired {
		c.pair(p)
	}
	c.Measured.Ask(post, p, p.measure)
	if m := c.Measured; m.Done && m.Err == nil && m.Value.b != c.B {
		c.B = m.Value.b
		c.Difference, c.Problem = compare.Difference(c.A, c.B, p.measuring())
	}
	if c.With == nil {
		c.updateTrials(post)
	}
}

// updateTrials keeps what has been measured, and once B is, starts on the candidates that are left.
func (c *Comparing) updateTrials(post func(func())) {
	c.record(c.Trials.Value...)
	key := trialsKey{source: c.paired.source(), rdo: int(c.RDO), phones: c.Phones}
	if !c.Trials.Has(key) {
		c.Trials.Stop()
	}
	if !c.Measured.Done {
		return
	}
	if c.Measured.Err == nil {
		c.record(c.paired.trial(c.Measured.Value))
	}
	left := c.untried()
	if len(left) > 0 && c.Trials.Done && c.Trials.Err == nil { // B was another when they began
		c.Trials.Stop()
	}
	c.Trials.Ask(post, key, func(ctx context.Context, sofar func([]Trial)) ([]Trial, error) {
		return try(ctx, left, sofar)
	})
}

// untried returns the pairings without figures: of B with RDO off, to set it against, and of the other candidates.
func (c *Comparing) untried() (list []pairing) {
	add := func(f formats.Format, rdo int) {
		p := c.paired
		p.format, p.rdo = f, rdo
		if _, known := c.TrialAt(f, rdo); !known && p != c.paired {
			list = append(list, p)
		}
	}
	add(c.Candidate(), 0)
	for _, f := range c.Offered() {
		add(f, c.RDOFor(f))
	}
	return list
}

// pair shows another pairing, as far as that can be done at once.
func (c *Comparing) pair(p pairing) {
	if p.source() != c.paired.source() {
		c.Trials.Stop()
		c.tried = nil
	}
	c.paired = p
	c.A, c.B = p.a, p.b
	c.Difference, c.Problem = nil, nil
	if p.b == nil {
		c.B, c.Problem = convert.Preview(p.a, p.options())
	}
	if c.Problem == nil {
		c.Difference, c.Problem = compare.Difference(c.A, c.B, p.measuring())
	}
}

// Stop ends the work, and frees what it made.
func (c *Comparing) Stop() {
	c.Measured.Stop()
	c.Trials.Stop()
	*c = Comparing{With: c.With, TrialSettings: c.TrialSettings}
}
