// Package edit changes parts of a texture and leaves every other byte alone.
//
// A State never changes: each edit returns another, which shares all that the edit did not touch. Beside the
// stored texture it has the best data known, uncompressed, so that no block is encoded from its own decoding twice.
// Places and values are as they are seen, through the texture's flip and swizzle; slices keep their stored order.
//
// There are three kinds of change. Tools and Operations give a painter to the writer (writer.go), which encodes only
// the blocks whose values changed; the generated levels below then follow (change.go). Reform gives the texture
// another size or format through package convert. Relabel and Reorder keep the bytes and describe them differently.
package edit

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/file/dds"
	"github.com/texelier/texelier/texture/mip"
)

// Origin is where a level came from, which decides whether it follows an edit above it.
type Origin uint8

// The origins.
const (
	Loaded    Origin = iota // kept, and nobody has said whether it should follow
	Generated               // follows the level above
	HandMade                // never changed unasked
)

// String returns "loaded", "generated" or "hand-made".
func (o Origin) String() string {
	switch o {
	case Loaded:
		return "loaded"
	case Generated:
		return "generated"
	case HandMade:
		return "hand-made"
	}
	return fmt.Sprint("origin ", uint8(o))
}

// maxLevels is the chain of the largest texture.
const maxLevels = 16

// State is a texture at one moment.
type State struct {
	// Texture is what a save writes. Do not edit it in place.
	Texture *texture.Texture
	// Header is the kind that a DDS is to have.
	Header dds.Header
	assemble.Settings
	// Guess is the purpose while Settings names none.
	Guess convert.Guess
	// Origins is by level. The first is not used.
	Origins [maxLevels]Origin

	name         string           // of the file, which helps to guess
	best         *texture.Texture // nil while the texture is its own best
	keepsBlocks  bool             // another encoder made the blocks, so Reform does not encode them again
	forcedOpaque bool             // the best data has alpha that the stored format, with its one bit, leaves out
	packing      texture.Packing  // where the normals are since a change of format moved them; else AutoPacking
	root         *State           // what Reform starts from; nil for the state itself
}

// Open starts from a texture as it was read. The name helps to guess its purpose.
func Open(t *texture.Texture, name string) (State, error) {
	guess, err := convert.GuessPurpose(t, name)
	return State{Texture: t, Guess: guess, name: name, keepsBlocks: true}, err
}

// Made starts from a texture that a plan built. Its levels are generated unless a source feeds them or has its own.
func Made(b assemble.Built, p assemble.Plan) State {
	s := State{Texture: b.Texture, Settings: p.Settings, Guess: b.Guess, packing: b.Packing, keepsBlocks: true}
	s = s.Decide(Generated)
	if s.reflects() {
		return s
	}
	for level := 1; level < b.Copied; level++ {
		s.Origins[level] = Loaded
	}
	for _, source := range p.Sources {
		s.Origins[source.Level] = HandMade
	}
	return s
}

// GuessAgain is for after a change of what the channels hold. A purpose that someone has stated stays.
func (s State) GuessAgain() (State, error) {
	if s.Guess.Stated {
		return s, nil
	}
	guess, err := convert.GuessFor(cmp.Or(s.best, s.Texture), s.name, s.Texture.Desc().Format)
	if err != nil {
		return s, err
	}
	s.Guess = guess
	// A named packing is of the texels as they were, so the record of their move has to stay.
	if s.Purpose == mip.AutoPurpose && s.Packing == texture.AutoPacking {
		s.packing = texture.AutoPacking
	}
	return s, nil
}

// WithTexture returns the state with other bytes, which are taken as the best there is.
func (s State) WithTexture(t *texture.Texture) State {
	s.Texture = t
	s.best = nil
	s.keepsBlocks = true
	s.forcedOpaque = false
	return s.Settle()
}

// Filtering returns the settings in effect. The filter GGX has none on a texture that is no cube.
func (s State) Filtering() mip.Settings {
	decided := s.Decided()
	settings := s.Settings.Settings
	settings.Purpose = cmp.Or(decided.Purpose, mip.Color)
	settings.Packing = decided.Packing
	settings.Alpha = decided.AlphaUse
	if !s.reflects() {
		settings.Filter = settings.Filter.ForResizing()
	}
	return settings
}

// Decided returns the guess with all that the settings name in its place, and the packing that the texels have now.
func (s State) Decided() convert.Guess {
	named := s.Settings.Settings
	if s.Texture == nil {
		return s.Guess.Given(named)
	}
	if !s.reflects() {
		named.Filter = named.Filter.ForResizing()
	}
	if s.NormalFormat.In(s.Texture.Desc().Format) != convert.NoNormalFormat {
		named.Purpose = mip.Normal
	}
	decided := s.Guess.Given(named)
	decided.Packing = cmp.Or(s.packing, decided.Packing)
	if decided.Purpose != mip.Normal { // for an operation on normals that is used anyway
		decided.Packing = texture.PackingXYZ
	}
	decided.Packing = decided.Packing.In(convert.SeenFormat(s.Texture))
	return decided
}

// Best returns the best data there is, in the Editable format.
func (s State) Best() (*texture.Texture, error) {
	if s.best != nil {
		return s.best, nil
	}
	return convert.Decoded(s.Texture)
}

// Source returns the best data that Reform would start from, if that has this state's shape, in any format.
func (s State) Source() *texture.Texture {
	if s.root != nil && sameShape(s.root.Texture.Desc(), s.Texture.Desc()) {
		s = *s.root
	}
	return cmp.Or(s.best, s.Texture)
}

// sameShape reports whether two descriptions differ in nothing but the format.
func sameShape(a, b texture.Desc) bool {
	a.Format = b.Format
	return a == b
}

// Check reports a texture that cannot be edited, and names a format that can.
func (s State) Check() error {
	if f := s.Texture.Desc().Format; !f.CanEncode() {
		return fmt.Errorf("%w: Texelier cannot encode %v; convert the texture first, such as with --format %v",
			texture.ErrUnsupported, f, s.Suggest())
	}
	return nil
}

// Suggest returns the format that suits the texture, by the sample that its guess was made from.
func (s State) Suggest() formats.Format {
	if s.root != nil {
		named := s.Settings
		s = *s.root
		s.Settings = named
	}
	return s.Guess.Suggest(s.Texture.Desc(), s.Filtering())
}

// WithNotes returns the state with more notes on its texture.
func (s State) WithNotes(notes []texture.Note) State {
	s.Texture = s.Texture.WithNotes(notes)
	if s.best != nil {
		s.best = s.best.WithNotes(notes)
	}
	return s
}

// Undecided reports whether a change of a level would leave loaded levels behind.
func (s State) Undecided(level int) bool {
	if s.reflects() {
		return level == 0 && slices.Contains(s.Origins[1:s.Texture.Desc().Levels], Loaded)
	}
	for below := level + 1; below < s.Texture.Desc().Levels && s.Origins[below] != HandMade; below++ {
		if s.Origins[below] == Loaded {
			return true
		}
	}
	return false
}

// Decide gives every loaded level another origin. No texel changes yet.
func (s State) Decide(o Origin) State {
	for level := range s.Origins {
		if s.Origins[level] == Loaded {
			s.Origins[level] = o
		}
	}
	s.root = nil
	return s
}

// Cost returns about how many bytes the state holds that an earlier one does not.
func (s State) Cost(since State) (bytes int64) {
	return addedBytes(s.Texture, since.Texture) + addedBytes(s.best, since.best)
}

// addedBytes returns the size of what a texture does not share with an earlier one. Either may be nil.
func addedBytes(now, before *texture.Texture) (bytes int64) {
	if now == nil || now == before {
		return 0
	}
	areas, related := now.Changes(cmp.Or(before, now))
	if !related {
		return now.Desc().Bytes()
	}
	for _, a := range areas {
		pitch, rows := now.Desc().Format.Layout(a.Dx(), a.Dy())
		bytes += int64(pitch) * int64(rows)
	}
	return bytes
}
