package texture

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/texelier/texelier/internal/memory"
)

// Limits on any texture, set above what GPUs take.
const (
	MaxSide   = 32768
	MaxSlices = 2048
	MaxLayers = 2048
)

// Errors that readers and writers wrap.
var (
	// ErrTooLarge marks a size past a limit or the memory budget.
	ErrTooLarge = errors.New("too large")
	// ErrCorrupt marks a damaged file.
	ErrCorrupt = errors.New("damaged file")
	// ErrUnsupported marks a valid file or texture that cannot be handled in the way asked.
	ErrUnsupported = errors.New("not supported")
)

var budget atomic.Int64

// MemoryBudget returns the most bytes that one texture may hold in memory: half
// of the machine's unless SetMemoryBudget says otherwise.
func MemoryBudget() int64 {
	if set := budget.Load(); set > 0 {
		return set
	}
	return memory.Total() / 2
}

// SetMemoryBudget sets the budget for the whole process; 0 restores the default.
func SetMemoryBudget(bytes int64) { budget.Store(bytes) }

// CheckMemory reports, as ErrTooLarge, an allocation past the budget.
func CheckMemory(bytes int64) error {
	if most := MemoryBudget(); bytes < 0 || bytes > most {
		return fmt.Errorf("texture: %w: it needs %s of memory, and the budget is %s",
			ErrTooLarge, memory.Size(bytes), memory.Size(most))
	}
	return nil
}
