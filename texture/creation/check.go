package creation

import (
	"errors"
	"fmt"

	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// RuleNoCall refuses a texture that the API has no call for: a 1D one on Direct3D 9.
const RuleNoCall device.RuleID = "no-call"

// Refusal is a broken rule, with the request that its fix would give.
type Refusal struct {
	device.Refusal
	// Fixed is the request after the change that Fix names. It may break a later rule.
	Fixed Request
}

// Verdict is a device's answer to a request.
type Verdict struct {
	Result      string   // the code as the API names it, such as "D3D_OK"
	Refusal     *Refusal // nil if the request is accepted
	device.Plan          // zero unless the texture would be made
}

// Stored returns the texture to store for a request: what the device would make, or what it has no call for.
// A texture in a format of phones or the web is stored although it is refused, and so is a 1D texture or a volume of
// Direct3D 11, since that is how a recipe describes one that is for another API.
// Any other refusal is returned as the error, a *device.Refusal.
func (v Verdict) Stored(r Request) (texture.Desc, error) {
	notFlat := r.Kind == texture.Kind1D || r.Kind == texture.KindVolume
	switch {
	case v.Refusal == nil && r.OnlyValidates():
		return texture.Desc{}, errors.New("a call that only validates makes no texture")
	case v.Refusal == nil:
		return v.Desc, v.Desc.Check()
	case v.Refusal.Rule == RuleNoCall, r.ForPhones(), r.API == D3D11 && notFlat && r.Profile.Serves(r.API):
		return r.Desc(), r.Desc().Check()
	}
	return texture.Desc{}, &v.Refusal.Refusal
}

// Check applies the rules alone, and allocates no texture. limits count only for the profile ThisGPU.
func Check(r Request, limits device.Limits) Verdict { return judge(r, limits, false) }

// CheckMemory is Check, and also refuses a texture that the budgets of video or system memory have no room for.
func CheckMemory(r Request, limits device.Limits) Verdict { return judge(r, limits, true) }

// Refused returns the verdict that an error of Create stands for, if it is a refusal. Its Fixed is not set.
func Refused(err error) (Verdict, bool) {
	var refusal *device.Refusal
	if !errors.As(err, &refusal) {
		return Verdict{}, false
	}
	return Verdict{Result: refusal.Result.String(), Refusal: &Refusal{Refusal: *refusal}}, true
}

func judge(r Request, limits device.Limits, memory bool) Verdict {
	plan, afford, fixed, err := ask(r, limits)
	if err == nil && memory && !r.OnlyValidates() {
		err = afford(plan)
	}
	if v, refused := Refused(err); refused {
		v.Refusal.Fixed = fixed
		v.Refusal.offerBetterFix(r)
		return v
	}
	switch {
	case r.API != D3D11:
		return Verdict{Result: device.OK.String(), Plan: plan}
	case r.ValidateOnly:
		return Verdict{Result: device.False.String()}
	}
	return Verdict{Result: "S_OK", Plan: plan}
}

// ask puts a request to a device of its API. It returns the plan or a refusal, the device's test of whether there is
// memory for a plan, and the request as the refusal's fix leaves it.
func ask(r Request, limits device.Limits) (plan device.Plan, afford func(device.Plan) error, fixed Request, err error) {
	fixed, err = r.checkCall()
	if err != nil {
		return plan, nil, fixed, err
	}
	if r.API == D3D11 {
		d := r.device11(nil, limits)
		plan, err = d.CheckDesc(r.desc11(), r.InitialData)
		return plan, d.Afford, r.withDesc11(d.FixDesc(r.desc11(), r.InitialData)), err
	}
	d := r.device9(nil, limits)
	plan, err = d.Check(r.desc9())
	return plan, d.Afford, r.withDesc9(d.Fix(r.desc9())), err
}

// checkCall refuses what cannot even be passed to the API's calls.
func (r Request) checkCall() (Request, error) {
	refuse := func(id device.RuleID, field device.Field, message, fix string) error {
		result := device.ErrInvalidCall
		if r.API == D3D11 {
			result = device.ErrInvalidArg
		}
		return &device.Refusal{Result: result, Rule: id, Field: field, Message: message, Fix: fix}
	}
	switch {
	case !r.Profile.Serves(r.API):
		return r.WithAPI(r.API), refuse("device-api", device.FieldAPI,
			fmt.Sprintf("The device %s belongs to another API than %s.", r.Profile, r.API), "Use the reference card")
	case r.Kind == texture.Kind1D && r.API != D3D11:
		return r.WithAPI(D3D11), refuse(RuleNoCall, device.FieldKind, "Direct3D 9 has no 1D textures.",
			"Switch to Direct3D 11")
	case r.UserMemory && r.Shared && r.API != D3D11:
		fixed := r
		fixed.UserMemory = false
		return fixed, refuse("d9-shared-both", device.FieldData,
			"One argument is either a shared handle or the program's memory, so a texture cannot have both.",
			"Let the device own the memory")
	}
	return r, nil
}

// offerBetterFix knows what one device cannot: that there is another API, and how to need less memory.
func (f *Refusal) offerBetterFix(r Request) {
	other := D3D11
	if r.API == D3D11 {
		other = D3D9
	}
	onlyOtherHasFormat := !hasFormat(r.API, r.Format) && hasFormat(other, r.Format)
	bothHaveShape := r.Kind != texture.Kind1D && r.ArraySize <= texture.CubeFaces
	outOfMemory := f.Result != device.ErrInvalidCall && f.Result != device.ErrInvalidArg
	switch {
	case f.Field == device.FieldFormat && onlyOtherHasFormat && bothHaveShape:
		f.Fixed, f.Fix = r.WithAPI(other), "Switch to "+other.Label()
	case outOfMemory && max(r.Width, r.Height, r.Depth) > 1:
		r.Width, r.Height, r.Depth = max(r.Width/2, 1), max(r.Height/2, 1), max(r.Depth/2, 1)
		r.Levels = min(r.Levels, texture.FullChain(r.Width, r.Height, r.Depth))
		f.Fixed, f.Fix = r, "Halve the size"
	}
}
