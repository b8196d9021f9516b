// Package check says whether a texture will load in a game and look right there, and mends what it can.
//
// Errors come from the description and the header: the rules of a device (loading.go, platforms.go, gltf.go), the
// likeness to an original (like.go), and flaws of the file (header.go). Warnings mostly come from the texels. A Finding
// may carry a fix, which is an edit like any other: it returns a new edit.State, and writes no file.
package check

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/names"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/convert"
	"github.com/texelier/texelier/texture/creation"
	"github.com/texelier/texelier/texture/edit"
	"github.com/texelier/texelier/texture/file"
)

// Target is where a texture is to load: on a device, in place of an original, or both.
type Target struct {
	Device Device
	// Like is the original, of which only the description and the kind of file count.
	Like *texture.Texture
	// Container is the type of file that it will be in, if not the one that it was read from.
	Container file.Container
}

// Device is an API and a card. The zero value is none.
type Device uint8

// The devices.
const (
	NoDevice Device = iota
	D3D9
	D3D9Pow2
	Level9x1
	Level9x2
	Level9x3
	Level10x0
	Level10x1
	Level11x0
	Level11x1
	Vulkan
	GLES3
	Metal
	WebGL2
	GLTF
)

// IsDirect3D reports whether the device is of Direct3D 9 or 11.
func (d Device) IsDirect3D() bool { return d >= D3D9 && d <= Level11x1 }

// profile relies on the devices from D3D9Pow2 on being in the order of the profiles from OldCard on.
func (d Device) profile() creation.Profile {
	if d <= D3D9 {
		return creation.Reference
	}
	return creation.OldCard + creation.Profile(d-D3D9Pow2)
}

var devices = names.Table[Device]{What: "target", Entries: deviceEntries()}

func deviceEntries() []names.Entry[Device] {
	entries := []names.Entry[Device]{
		{Value: D3D9, Name: "d3d9", About: "Direct3D 9"},
		{Value: D3D9Pow2, Name: "d3d9-pow2", About: "Direct3D 9, old card"},
	}
	for d := Level9x1; d <= Level11x1; d++ {
		about := fmt.Sprint("Direct3D 11, level ", d.profile().FeatureLevel())
		entries = append(entries, names.Entry[Device]{Value: d, Name: d.profile().String(), About: about})
	}
	return append(entries, []names.Entry[Device]{
		{Value: Vulkan, Name: "vulkan", About: "Vulkan"},
		{Value: GLES3, Name: "gles3", About: "OpenGL ES 3.0"},
		{Value: Metal, Name: "metal", About: "Metal on Apple GPUs"},
		{Value: WebGL2, Name: "webgl2", About: "WebGL 2"},
		{Value: GLTF, Name: "gltf", About: "glTF"},
	}...)
}

// Devices returns every device.
func Devices() []Device { return devices.Values() }

// ParseDevice reads what String writes, in any letter case, and "d3d11" for level 11_0.
func ParseDevice(text string) (Device, error) {
	if strings.EqualFold(text, "d3d11") {
		return Level11x0, nil
	}
	return devices.Parse(text)
}

// String returns the name that --target takes.
func (d Device) String() string { return devices.Name(d) }

// About returns the device's name for people.
func (d Device) About() string { return devices.About(d) }

// Severity is how much a finding matters.
type Severity string

// The severities.
const (
	Error   Severity = "error"   // it will not load
	Warning Severity = "warning" // it loads, but looks wrong or wastes memory
)

// ID names a kind of finding for programs.
type ID string

// Finding is one thing that is wrong.
type Finding struct {
	ID       ID       `json:"id"`
	Severity Severity `json:"severity"`
	Message  string   `json:"message"`
	// Fix says what Apply does; it is empty when there is nothing to be done.
	Fix string `json:"fix,omitempty"`

	apply fixFunc
}

// Apply mends the state that the finding was made on.
func (f Finding) Apply(ctx context.Context, s edit.State, progress texture.Progress) (edit.State, error) {
	if f.apply == nil {
		return s, fmt.Errorf("check: %s has no fix", f.ID)
	}
	return f.apply(ctx, s, progress)
}

// checker gathers the findings on one state.
type checker struct {
	Target
	Choice
	guess    convert.Guess // with the artist's word in its place
	ctx      context.Context
	state    edit.State
	desc     texture.Desc
	findings []Finding
}

// report adds a finding, and returns it for a fix to be offered.
func (c *checker) report(severity Severity, id ID, format string, args ...any) *Finding {
	c.findings = append(c.findings, Finding{ID: id, Severity: severity, Message: fmt.Sprintf(format, args...)})
	return &c.findings[len(c.findings)-1]
}

// Run returns the findings, errors first. It reads every texel, on all cores.
func Run(ctx context.Context, s edit.State, target Target) ([]Finding, error) {
	return Choice{}.Run(ctx, s, target)
}

// Run is the function Run for the chosen findings.
func (choice Choice) Run(ctx context.Context, s edit.State, target Target) ([]Finding, error) {
	c := &checker{Target: target, Choice: choice, ctx: ctx, state: s, guess: s.Decided(), desc: s.Texture.Desc()}
	c.checkLikeness()
	c.checkRules()
	c.checkLoader()
	c.checkGuarantees()
	c.checkGLTF()
	c.checkHeader()
	c.checkShape()
	var err error
	if c.desc.Format.CanDecode() {
		err = c.checkTexels()
	}
	// "error" sorts before "warning".
	slices.SortStableFunc(c.findings, func(a, b Finding) int { return cmp.Compare(a.Severity, b.Severity) })
	return choice.Of(c.findings), err
}

// Mend applies fixes until none is left, and returns those that worked and the findings that remain.
// A fix that does not end its finding is not kept.
func Mend(ctx context.Context, s edit.State, target Target) (_ edit.State, fixed, left []Finding, err error) {
	return Choice{}.Mend(ctx, s, target)
}

// Mend is the function Mend for the chosen findings.
func (choice Choice) Mend(
	ctx context.Context, s edit.State, target Target,
) (_ edit.State, fixed, left []Finding, err error) {
	const mostTries = 3 // one fix may undo another
	tries := map[ID]int{}
	left, err = choice.Run(ctx, s, target)
	for err == nil {
		next := slices.IndexFunc(left, func(f Finding) bool { return f.apply != nil && tries[f.ID] < mostTries })
		if next < 0 {
			break
		}
		f := left[next]
		tries[f.ID]++
		var mended edit.State
		var remaining []Finding
		mended, err = f.Apply(ctx, s, nil)
		if err == nil {
			remaining, err = choice.Run(ctx, mended, target)
		}
		if err != nil {
			break
		}
		if f.Severity == Warning && hasID(remaining, f.ID) {
			tries[f.ID] = mostTries
			continue
		}
		s, left = mended, remaining
		sameFix := func(earlier Finding) bool { return earlier.ID == f.ID && earlier.Fix == f.Fix }
		fixed = append(slices.DeleteFunc(fixed, sameFix), f)
	}
	fixed = slices.DeleteFunc(fixed, func(f Finding) bool { return hasID(left, f.ID) })
	return s, fixed, left, err
}

func hasID(findings []Finding, id ID) bool {
	return slices.ContainsFunc(findings, func(f Finding) bool { return f.ID == id })
}
