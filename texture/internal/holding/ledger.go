package holding

import (
	"cmp"
	"fmt"
	"math"
	"sync"

	"github.com/texelier/texelier/internal/memory"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/device"
)

// The rules that every device shares.
const (
	RuleVideoMemory  device.RuleID = "video-memory"
	RuleSystemMemory device.RuleID = "system-memory"
	RuleSizeLimit    device.RuleID = "size-limit"
)

// Ledger counts a device's memory against its budget.
type Ledger struct {
	gpu        device.GPU
	budget     device.Budget
	outOfVideo device.Result

	mu   sync.Mutex
	used device.Budget
}

// NewLedger returns a ledger that answers outOfVideo when video memory runs out. A nil GPU is one in memory.
func NewLedger(gpu device.GPU, budget device.Budget, outOfVideo device.Result) *Ledger {
	if gpu == nil {
		gpu = device.NewMemoryGPU()
	}
	budget.Video = cmp.Or(budget.Video, gpu.Limits().VideoMemory, texture.MemoryBudget())
	budget.System = cmp.Or(budget.System, texture.MemoryBudget())
	return &Ledger{gpu: gpu, budget: budget, outOfVideo: outOfVideo}
}

// GPU returns where the ledger's resources are made.
func (l *Ledger) GPU() device.GPU { return l.gpu }

// Free returns what is left of the budget.
func (l *Ledger) Free() device.Budget {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.free()
}

func (l *Ledger) free() device.Budget {
	return device.Budget{Video: l.budget.Video - l.used.Video, System: l.budget.System - l.used.System}
}

// Afford returns the refusal that a plan would meet for lack of memory, or nil.
func (l *Ledger) Afford(p device.Plan) error { return l.afford(p, l.Free()) }

func (l *Ledger) afford(p device.Plan, free device.Budget) error {
	short := func(result device.Result, id device.RuleID, which string, needed, left int64) error {
		message := fmt.Sprintf("The texture needs %s of %s memory, and %s is free.",
			memory.Size(needed), which, memory.Size(left))
		return &device.Refusal{Result: result, Rule: id, Field: device.FieldMemory, Message: message}
	}
	switch {
	case p.VideoBytes > free.Video:
		return short(l.outOfVideo, RuleVideoMemory, "video", p.VideoBytes, free.Video)
	case p.SystemBytes > free.System:
		return short(device.ErrOutOfMemory, RuleSystemMemory, "system", p.SystemBytes, free.System)
	case p.Desc.Check() != nil:
		message := fmt.Sprintf("Direct3D allows %v, but Texelier holds at most %d texels on a side and %d slices.",
			p.Desc.Extent(0), texture.MaxSide, texture.MaxSlices)
		return &device.Refusal{
			Result: device.ErrOutOfMemory, Rule: RuleSizeLimit, Field: device.FieldWidth, Message: message,
		}
	}
	return nil
}

func (l *Ledger) take(p device.Plan) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if err := l.afford(p, l.free()); err != nil {
		return err
	}
	l.used.Video += p.VideoBytes
	l.used.System += p.SystemBytes
	return nil
}

func (l *Ledger) giveBack(p device.Plan) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.used.Video -= p.VideoBytes
	l.used.System -= p.SystemBytes
}

// Bytes returns the size of some copies of a texture whose rows are padded to
// align bytes. It saturates, since the description may be past every limit.
func Bytes(d texture.Desc, align, copies int) int64 {
	var chain float64
	for level := range d.Levels {
		e := d.Extent(level)
		pitch, rows := d.Format.Layout(e.Width, e.Height)
		chain += float64(padded(pitch, align)) * float64(rows) * float64(e.Depth)
	}
	return int64(min(chain*float64(d.Faces()*d.Layers*copies), math.MaxInt64/2))
}

func padded(pitch, align int) int { return (pitch + align - 1) / align * align }
