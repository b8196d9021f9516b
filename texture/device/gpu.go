package device

import (
	"errors"
	"image"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/texture"
)

// GPU is what a device needs from graphics hardware. It and its resources are safe for concurrent use.
type GPU interface {
	Limits() Limits
	// Create returns a resource of zeros. It wraps ErrGPUMemory or ErrGPULimit when it cannot.
	Create(spec Spec) (Resource, error)
}

// Errors that a GPU wraps.
var (
	// ErrGPUMemory means that the driver ran out of memory.
	ErrGPUMemory = errors.New("the GPU is out of memory")
	// ErrGPULimit means that the texture is past the GPU's Limits.
	ErrGPULimit = errors.New("past this GPU's limits")
)

// Limits is what a GPU says of itself.
type Limits struct {
	Name                                string
	MaxSize, MaxCubeSize, MaxVolumeSize int
	MaxLayers, MaxSamples               int
	VideoMemory                         int64 // 0 when unknown
}

// Spec describes a resource. A typeless format is stored as its default view.
type Spec struct {
	texture.Desc
	Samples     int  // above 1 for a multisampled texture, which cannot be written or read
	ColorTarget bool // attached to a framebuffer as colour
	DepthTarget bool // attached to a framebuffer as depth; the format is then a depth one or typeless
}

// Filter is how GenerateMips reduces a level.
type Filter uint8

// The filters.
const (
	FilterLinear Filter = iota
	FilterPoint
)

// Resource is a texture in video memory.
type Resource interface {
	// Write copies an image with the resource's block layout to a place on block boundaries.
	Write(s texture.Surface, at image.Point, im formats.Image) error
	// Read returns a copy of a surface's stored bytes.
	Read(s texture.Surface) (formats.Image, error)
	// GenerateMips rebuilds every level below the first.
	GenerateMips(filter Filter) error
	// Notes say where the GPU holds something other than what was asked for.
	Notes() []string
	// Release frees the resource. Later calls do nothing, and other methods then fail.
	Release()
}
