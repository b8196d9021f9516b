package d3d9

import (
	"sync"

	"github.com/texelier/texelier/texture/device"
	"github.com/texelier/texelier/texture/internal/holding"
)

// Handle names a shared texture within this process, until its last user releases it.
type Handle uint64

// SharedHandle is the pSharedHandle argument, which only a 9Ex device accepts.
type SharedHandle struct {
	// Memory becomes a SYSTEMMEM texture's storage, without a copy. Rows are not padded.
	Memory []byte
	// Handle is for the DEFAULT pool. Zero is replaced by the new texture's handle;
	// any other opens that texture, whose description must be given again.
	Handle Handle
}

func (s *SharedHandle) sharing(pool Pool) Sharing {
	switch {
	case s == nil:
		return NotShared
	case s.Memory != nil, pool == PoolSystemMem:
		return UserMemory
	}
	return ByHandle
}

func (d *Device) wrap(desc Desc, plan device.Plan, memory []byte) (*holding.Holding, error) {
	if needed := holding.Bytes(plan.Desc, 1, 1); int64(len(memory)) < needed {
		return nil, invalid("d9-user-pitch", "The program's buffer has %d bytes, but %v needs %d.",
			len(memory), plan.Desc.Extent(0), needed)
	}
	held, err := d.hold(desc, plan)
	if err == nil {
		held.Wrap(memory)
	}
	return held, err
}

type sharedTexture struct {
	held  *holding.Holding
	usage Usage
	gpu   device.GPU
}

// registry has the shared textures of every device in the process.
var registry = struct {
	sync.Mutex
	last     Handle
	textures map[Handle]sharedTexture
}{textures: map[Handle]sharedTexture{}}

// share makes a texture and fills in a zero handle, or opens the texture that a handle names.
func (d *Device) share(desc Desc, plan device.Plan, handle *Handle) (*holding.Holding, error) {
	registry.Lock()
	defer registry.Unlock()
	if *handle == 0 {
		held, err := d.hold(desc, plan)
		if err != nil {
			return nil, err
		}
		registry.last++
		*handle = registry.last
		registry.textures[*handle] = sharedTexture{held: held, usage: desc.Usage, gpu: d.ledger.GPU()}
		return held, nil
	}
	t, known := registry.textures[*handle]
	if known && (t.held.Plan().Desc != plan.Desc || t.usage != desc.Usage) {
		return nil, invalid("d9-shared-match",
			"A shared texture must be opened with the description that it was made with.")
	}
	if known && t.gpu == d.ledger.GPU() {
		if alive := t.held.Retain(); alive {
			return t.held, nil
		}
	}
	return nil, invalid("d9-shared-handle", "No texture on this GPU has the handle %d.", *handle)
}

func forget(handle Handle) {
	registry.Lock()
	defer registry.Unlock()
	delete(registry.textures, handle)
}
