package op

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/edit"
)

// Values has a valid value for each parameter of an operation. It never changes.
// Asking for a key that the operation does not have is a bug, and panics.
type Values struct {
	spec  *Spec
	texts []string // in the order of the parameters
}

func (v Values) index(key string) int {
	return slices.IndexFunc(v.spec.Params, func(p Param) bool { return isOneOf(key, p.Key) })
}

// Text returns a value as it is spelled; that of a OneOf is its choice's name.
func (v Values) Text(key string) string { return v.texts[v.index(key)] }

// Number returns the value of a Number, a Count or a Percent.
func (v Values) Number(key string) float64 {
	value, _ := v.spec.Params[v.index(key)].valueOf(v.Text(key)) // it has been checked
	return value
}

// Float is Number in the precision of texels.
func (v Values) Float(key string) float32 { return float32(v.Number(key)) }

// Count returns the value of a Count.
func (v Values) Count(key string) int { return int(v.Number(key)) }

// Channels returns the value of a ChannelSet.
func (v Values) Channels(key string) [4]bool { return channelsOf(v.Text(key)) }

// Color returns the value of an RGB, from 0 to 1.
func (v Values) Color(key string) (colour formats.RGBA) {
	bytes, _ := formats.ParseColor(v.Text(key)) // it has been checked
	for c, b := range bytes {
		colour[c] = float32(b) / 255
	}
	return colour
}

// Step is an operation with its values. Get one from Parse or Spec.Step.
type Step struct{ Values }

// Step returns the operation with its defaults.
func (s *Spec) Step() Step {
	texts := make([]string, len(s.Params))
	for i, p := range s.Params {
		texts[i] = p.Default
	}
	return Step{Values{s, texts}}
}

// StepFor returns the operation with the values that suit a situation.
func (s *Spec) StepFor(at Situation) (step Step, err error) {
	step = s.Step()
	if s.Start == nil {
		return step, nil
	}
	for key, text := range s.Start(at) {
		step, err = step.With(key, text)
		if err != nil {
			return step, err
		}
	}
	return step, nil
}

// Spec returns the step's operation.
func (s Step) Spec() *Spec { return s.spec }

// With returns the step with another value for a key. With an error, the step is the same.
func (s Step) With(key, text string) (Step, error) {
	at := s.index(key)
	if at < 0 {
		return s, fmt.Errorf("%s has no %q; %s", s.spec.Name, key, s.spec.keysTaken())
	}
	spelled, err := s.spec.Params[at].Parse(text)
	if err != nil {
		return s, err
	}
	s.texts = slices.Clone(s.texts)
	s.texts[at] = spelled
	return s, nil
}

func (s *Spec) keysTaken() string {
	if len(s.Params) == 0 {
		return "it takes no value"
	}
	var keys []string
	for _, p := range s.Params {
		keys = append(keys, p.Key)
	}
	return "it takes " + names.And(keys)
}

// Parse reads NAME[:VALUE][,KEY=VALUE]…, where the value without a key is the first parameter's.
func Parse(text string) (Step, error) {
	parts := strings.Split(text, ",")
	name, first, hasValue := strings.Cut(parts[0], ":")
	spec, err := Find(name)
	if err != nil {
		return Step{}, err
	}
	pairs := parts[1:]
	switch {
	case !hasValue:
	case strings.Contains(first, "="):
		pairs = append([]string{first}, pairs...)
	case len(spec.Params) == 0:
		return Step{}, fmt.Errorf("%s takes no value", spec.Name)
	default:
		pairs = append([]string{spec.Params[0].Key + "=" + first}, pairs...)
	}
	step := spec.Step()
	for _, pair := range pairs {
		key, value, hasKey := strings.Cut(pair, "=")
		if !hasKey {
			return Step{}, fmt.Errorf("%q is not KEY=VALUE, which is how %s takes all but its first; %s",
				pair, spec.Name, spec.keysTaken())
		}
		step, err = step.With(key, value)
		if err != nil {
			return Step{}, err
		}
	}
	return step, step.Check()
}

// ParseList reads steps that commas or semicolons separate. An empty text has none.
func ParseList(text string) (steps []Step, err error) {
	var texts []string
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || r == ';' }) {
		name, _, _ := strings.Cut(part, ":")
		_, unknown := Find(name)
		switch {
		case strings.TrimSpace(part) == "":
		case unknown == nil || len(texts) == 0 || !strings.ContainsAny(name, "=0123456789"):
			texts = append(texts, part)
		default:
			texts[len(texts)-1] += "," + part
		}
	}
	for _, one := range texts {
		step, err := Parse(one)
		if err != nil {
			return nil, err
		}
		steps = append(steps, step)
	}
	return steps, nil
}

// String writes what Parse reads, without the values that are the defaults but for the first.
func (s Step) String() string {
	text := s.spec.Name
	for i, p := range s.spec.Params {
		switch {
		case i == 0:
			text += ":" + s.texts[i]
		case s.texts[i] != p.Default:
			text += "," + p.Key + "=" + s.texts[i]
		}
	}
	return text
}

// Check reports values that cannot go together.
func (s Step) Check() error {
	if s.spec == nil {
		return errors.New("op: the step has no operation")
	}
	_, err := s.spec.Make(s.Values)
	return err
}

// Apply is the step as an edit.Operation.
func (s Step) Apply(
	ctx context.Context, state edit.State, scope edit.Scope, progress texture.Progress,
) (edit.State, error) {
	if err := s.Check(); err != nil {
		return state, err
	}
	operation, _ := s.spec.Make(s.Values) // it has just been checked
	next, err := operation(ctx, state, scope, progress)
	if err != nil || !s.spec.Remixes || !scope.All {
		return next, err
	}
	return next.GuessAgain()
}

// Describe returns the size and the levels that a texture has after the step.
func (s Step) Describe(d texture.Desc) texture.Desc {
	if s.spec.Resize == nil {
		return d
	}
	return resized(d, s.spec.Resize(s.Values, d.Extent(0)))
}

// IsExact reports whether the step only moves the stored bytes of a texture, so that blocks need no encoding.
func (s Step) IsExact(d texture.Desc) bool { return s.spec.Exact != nil && s.spec.Exact(s.Values, d) }

// resized keeps a full chain full.
func resized(d texture.Desc, size texture.Extent) texture.Desc {
	return convert.Options{Width: size.Width, Height: size.Height, Depth: size.Depth}.Describe(d)
}
