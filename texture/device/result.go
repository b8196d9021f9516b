// Package device holds what the Direct3D 9 and 11 devices share: result codes,
// refusals, memory budgets, and the small interface that they need from a GPU.
package device

import (
	"errors"
	"fmt"
)

// Result is an HRESULT. It is an error, so errors.Is finds it in what a device returns.
type Result uint32

// The results, with Direct3D's values.
const (
	OK                  Result = 0          // D3D_OK and S_OK
	False               Result = 1          // S_FALSE
	NoAutoGen           Result = 0x0876086F // D3DOK_NOAUTOGEN
	ErrInvalidCall      Result = 0x8876086C // D3DERR_INVALIDCALL
	ErrNotAvailable     Result = 0x8876086A // D3DERR_NOTAVAILABLE
	ErrOutOfVideoMemory Result = 0x8876017C // D3DERR_OUTOFVIDEOMEMORY
	ErrOutOfMemory      Result = 0x8007000E // E_OUTOFMEMORY
	ErrInvalidArg       Result = 0x80070057 // E_INVALIDARG
	ErrFail             Result = 0x80004005 // E_FAIL
)

var resultNames = map[Result]string{
	OK:                  "D3D_OK",
	False:               "S_FALSE",
	NoAutoGen:           "D3DOK_NOAUTOGEN",
	ErrInvalidCall:      "D3DERR_INVALIDCALL",
	ErrNotAvailable:     "D3DERR_NOTAVAILABLE",
	ErrOutOfVideoMemory: "D3DERR_OUTOFVIDEOMEMORY",
	ErrOutOfMemory:      "E_OUTOFMEMORY",
	ErrInvalidArg:       "E_INVALIDARG",
	ErrFail:             "E_FAIL",
}

// String returns the name in Direct3D's headers.
func (r Result) String() string {
	if name, ok := resultNames[r]; ok {
		return name
	}
	return fmt.Sprintf("0x%08X", uint32(r))
}

func (r Result) Error() string { return r.String() }

// Failed reports whether r is an error code, which has its top bit set.
func (r Result) Failed() bool { return r>>31 != 0 }

// ResultOf returns OK for nil, the Result that err wraps, or else ErrFail.
func ResultOf(err error) Result {
	if err == nil {
		return OK
	}
	var result Result
	if errors.As(err, &result) {
		return result
	}
	return ErrFail
}
