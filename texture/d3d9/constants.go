package d3d9

import (
	"slices"

	"github.com/texelier/texelier/internal/names"
)

// Usage is a set of D3DUSAGE flags.
type Usage uint32

// The usages, with Direct3D's values.
const (
	UsageRenderTarget       Usage = 0x1
	UsageDepthStencil       Usage = 0x2
	UsageWriteOnly          Usage = 0x8
	UsageSoftwareProcessing Usage = 0x10
	UsageDynamic            Usage = 0x200
	UsageAutoGenMipMap      Usage = 0x400
	UsageDMap               Usage = 0x4000

	usageTarget = UsageRenderTarget | UsageDepthStencil
)

var usages = names.Table[Usage]{What: "Direct3D 9 usage", Prefix: "D3DUSAGE_", Entries: []names.Entry[Usage]{
	{Value: UsageDynamic, Name: "DYNAMIC", About: "The program rewrites it often, through lock and unlock"},
	{Value: UsageRenderTarget, Name: "RENDERTARGET", About: "The GPU draws colour into it"},
	{Value: UsageDepthStencil, Name: "DEPTHSTENCIL", About: "The GPU draws depth into it; needs a depth format"},
	{
		Value: UsageAutoGenMipMap, Name: "AUTOGENMIPMAP",
		About: "The GPU rebuilds the lower levels whenever the top one changes",
	},
	{Value: UsageSoftwareProcessing, Name: "SOFTWAREPROCESSING", About: "It is used while the CPU processes vertices"},
	{Value: UsageDMap, Name: "DMAP", About: "It is a displacement map, which moves the vertices of N-patches"},
	{Value: UsageWriteOnly, Name: "WRITEONLY", About: "For vertex and index buffers only"},
}}

// Usages returns the flags that a texture can have.
func Usages() []Usage {
	return slices.DeleteFunc(slices.Clone(usages.Values()), func(u Usage) bool { return u == UsageWriteOnly })
}

// ParseUsage reads names joined by "|" or ",", in any case and with or without the header's prefix.
func ParseUsage(text string) (Usage, error) { return usages.ParseFlags(text) }

func (u Usage) String() string { return usages.Join(u) }

// About returns a line on what a single flag means.
func (u Usage) About() string { return usages.About(u) }

// Pool is a D3DPOOL.
type Pool uint32

// The pools, with Direct3D's values.
const (
	PoolDefault Pool = iota
	PoolManaged
	PoolSystemMem
	PoolScratch
)

var pools = names.Table[Pool]{What: "pool", Prefix: "D3DPOOL_", Entries: []names.Entry[Pool]{
	{Value: PoolDefault, Name: "DEFAULT", About: "Video memory only; gone when the device is lost"},
	{
		Value: PoolManaged, Name: "MANAGED",
		About: "Video memory, with a system copy that restores it after a lost device",
	},
	{Value: PoolSystemMem, Name: "SYSTEMMEM", About: "System memory, as a source for copies to the GPU"},
	{Value: PoolScratch, Name: "SCRATCH", About: "System memory that the device never sees, free of its limits"},
}}

// Pools returns every pool.
func Pools() []Pool { return pools.Values() }

// ParsePool reads a name in any case, with or without the header's prefix.
func ParsePool(text string) (Pool, error) { return pools.Parse(text) }

func (p Pool) String() string { return pools.Name(p) }

// About returns a line on what the pool means.
func (p Pool) About() string { return pools.About(p) }

// VertexProcessing is where a device transforms vertices.
type VertexProcessing uint8

// The kinds of vertex processing.
const (
	MixedProcessing VertexProcessing = iota
	HardwareProcessing
	SoftwareProcessing
)

var processings = names.Table[VertexProcessing]{What: "vertex processing", Entries: []names.Entry[VertexProcessing]{
	{Value: MixedProcessing, Name: "Mixed", About: "The device can process vertices on the GPU or the CPU"},
	{Value: HardwareProcessing, Name: "Hardware", About: "The device processes vertices on the GPU only"},
	{Value: SoftwareProcessing, Name: "Software", About: "The device processes vertices on the CPU only"},
}}

// VertexProcessings returns every kind.
func VertexProcessings() []VertexProcessing { return processings.Values() }

func (v VertexProcessing) String() string { return processings.Name(v) }

// About returns a line on what the kind means.
func (v VertexProcessing) About() string { return processings.About(v) }

// LockFlags is a set of D3DLOCK flags.
type LockFlags uint32

// The lock flags, with Direct3D's values.
const (
	LockReadOnly      LockFlags = 0x10
	LockDiscard       LockFlags = 0x2000
	LockNoDirtyUpdate LockFlags = 0x8000
)
