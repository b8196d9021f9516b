package material

import (
	"context"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/mip"
	"github.com/texelier/texelier/ui/internal/app/jobs"
	"github.com/texelier/texelier/ui/internal/app/wording"
)

// The split sets each texture's source against what the game gets. In order of preference, the two are:
//   - a document before and after the change of format that its form asks for
//   - a picture, and the texture file of the same name beside it
//   - an uncompressed texture, and a trial of it in the format that the folder's rules name or that suits it
//   - a compressed file twice, since nothing better is known.

// version is one side of a texture.
type version struct {
	texture  *texture.Texture // nil while it is being read
	packing  texture.Packing
	repacked bool // its packing is not the document's, so the artist's choice of one does not apply
}

// splitting is what a texture needs for the split.
type splitting struct {
	twinSearch jobs.LatestQuery[string, string]
	twin       *Texture
	trial      jobs.LatestQuery[trialKey, version] // the side that the document does not have

	source, shipped version
	pending         bool // one of them still stands in for the other
}

func (t *Texture) stopSplitting() {
	t.twinSearch.Stop()
	t.trial.Stop()
	t.splitting = splitting{}
}

func (t *Texture) current() version {
	return version{texture: t.Shown(), packing: t.state().Decided().Packing}
}

// trialKey is all that the other side of a document depends on.
type trialKey struct {
	source  *texture.Texture
	encodes bool // or else only its packing is wanted
	options trialOptions
}

type trialOptions struct {
	mip.Settings
	format  formats.Format // Unknown for the one that suits
	quality formats.Quality
	rdo     int
}

// split brings a texture's two sides up to date. purpose is what its slots use it for.
func (l *Library) split(t *Texture, purpose mip.Purpose, packing texture.Packing) {
	own := t.current()
	t.source, t.shipped, t.pending = own, own, false
	state := t.state()
	if !isFlat(own.texture) || state.Texture == nil {
		return
	}
	key := trialKey{source: state.Source(), options: optionsFor(t, purpose, packing)}
	if key.source.Desc().Format != state.Texture.Desc().Format {
		t.source = l.tried(t, key)
		return
	}
	l.findTwin(t)
	compressed := own.texture.Desc().Format.Class() == formats.Compressed
	switch {
	case t.pending:
	case t.twin != nil && isFlat(t.twin.Shown()):
		other := t.twin.current()
		other.repacked = true
		if state.Texture.Meta.Picture {
			t.shipped = other
		} else {
			t.source = other
		}
	case !compressed:
		key.encodes = true
		t.shipped = l.tried(t, key)
	}
}

func optionsFor(t *Texture, purpose mip.Purpose, packing texture.Packing) trialOptions {
	state := t.state()
	o := trialOptions{Settings: state.Filtering(), quality: state.Quality, rdo: state.RDO}
	o.format = t.doc.Conventions().Settings().Format
	if o.Purpose.IsColor() != purpose.IsColor() || !purpose.IsColor() {
		o.Purpose = purpose
	}
	if packing != texture.AutoPacking {
		o.Packing = packing
	}
	return o
}

func (l *Library) findTwin(t *Texture) {
	path := t.Path()
	if path == "" {
		t.twin = nil
		return
	}
	t.twinSearch.Ask(l.host.PostThenRefresh, path, func(context.Context, func(string)) (string, error) {
		return twinOf(path), nil
	})
	t.twin = nil
	if found := t.twinSearch.Value; found != "" {
		t.twin = l.file(found)
		l.load(t.twin)
	}
	t.pending = !t.twinSearch.Done || t.twin != nil && t.twin.reading
}

// tried returns the other side of a texture, or the texture itself until that has been made.
func (l *Library) tried(t *Texture, key trialKey) version {
	name := t.Name()
	t.trial.Ask(l.host.PostThenRefresh, key, func(ctx context.Context, _ func(version)) (version, error) {
		l.encoding <- struct{}{}
		defer func() { <-l.encoding }()
		v, err := key.make(ctx)
		if err != nil {
			return v, fmt.Errorf("%s: %w", name, err)
		}
		return v, nil
	})
	t.pending = !t.trial.Done
	if t.pending || t.trial.Err != nil {
		return t.current()
	}
	return t.trial.Value
}

func (k trialKey) make(ctx context.Context) (v version, err error) {
	o := k.options
	v = version{texture: k.source, packing: o.Packing, repacked: true}
	if !k.encodes {
		if o.Purpose == mip.Normal {
			v.packing, err = convert.PackingFor(k.source, o.Packing)
		}
		return v, err
	}
	if o.format == formats.Unknown {
		o.format, err = convert.SuggestFor(ctx, k.source, o.Settings)
		if err != nil {
			return v, err
		}
	}
	options := convert.Options{Settings: o.Settings, Format: o.format, Quality: o.quality, RDO: o.rdo}
	if k.source.Meta.Picture {
		options.Levels = convert.FullChain
	}
	made, err := convert.Convert(ctx, k.source, options)
	v.texture, v.packing = made.Texture, made.Packing
	return v, err
}

// use is a texture, and the first slot that reads it.
type use struct {
	*Texture
	slot  view.Slot
	input view.Input
}

// uses returns each texture that shows, once.
func (p *Preview) uses() (all []use) {
	for _, m := range p.shown() {
		shown := m.resolved((*Texture).current)
		for slot, t := range m.Textures {
			known := slices.ContainsFunc(all, func(u use) bool { return u.Texture == t })
			if shown.Reads(view.Slot(slot)) && !known {
				all = append(all, use{Texture: t, slot: view.Slot(slot), input: m.Inputs[slot]})
			}
		}
	}
	return all
}

func purposeOf(slot view.Slot) mip.Purpose {
	switch {
	case slot.IsColour():
		return mip.Color
	case slot == view.NormalSlot:
		return mip.Normal
	}
	return mip.Data
}

func (p *Preview) updateSplit() {
	var sources, shipped int64
	pending := false
	for _, u := range p.uses() {
		p.library.split(u.Texture, purposeOf(u.slot), u.input.Packing)
		sources += u.source.bytes()
		shipped += u.shipped.bytes()
		pending = pending || u.pending
	}
	p.Studio.Materials = [2][]view.Material{
		p.resolved(func(t *Texture) version { return t.source }),
		p.resolved(func(t *Texture) version { return t.shipped }),
	}
	p.Names = [2]string{"Sources, " + memory.Size(sources), "Compressed, " + memory.Size(shipped)}
	if pending {
		p.Names[1] = "Compressing…"
	}
}

// bytes returns the memory that a game needs for a version. It would give a picture levels.
func (v version) bytes() int64 {
	d := v.texture.Desc()
	if v.texture.Meta.Picture && d.Levels == 1 && d.Format.Class() != formats.Compressed {
		d.Levels = texture.FullChain(d.Width, d.Height, d.Depth)
	}
	return d.Bytes()
}

// Pair is what the split shows of one texture.
type Pair struct {
	Slot            view.Slot // the first that reads it
	Source, Shipped string    // each a format and its memory; Source is "" where none is known
}

// Pairs describes the split of the selected material.
func (p *Preview) Pairs() (pairs []Pair) {
	describe := func(v version) string {
		return wording.ShortFormatName(v.texture.Desc().Format) + " " + memory.Size(v.bytes())
	}
	for _, u := range p.uses() {
		if u.source.texture == nil || !slices.Contains(p.Material().Textures[:], u.Texture) {
			continue
		}
		pair := Pair{Slot: u.slot, Source: describe(u.source), Shipped: describe(u.shipped)}
		switch {
		case u.pending:
			pair.Shipped = "…"
		case u.source.texture == u.shipped.texture && u.trial.Err == nil:
			pair.Source = ""
		}
		pairs = append(pairs, pair)
	}
	return pairs
}
