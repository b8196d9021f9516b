package d3d11

import (
	"slices"

	"github.com/texelier/texelier/internal/names"
)

// Usage is a D3D11_USAGE.
type Usage uint32

// The usages, with Direct3D's values.
const (
	UsageDefault Usage = iota
	UsageImmutable
	UsageDynamic
	UsageStaging
)

var usages = names.Table[Usage]{What: "Direct3D 11 usage", Prefix: "D3D11_USAGE_", Entries: []names.Entry[Usage]{
	{Value: UsageDefault, Name: "DEFAULT", About: "The GPU reads and writes it"},
	{Value: UsageImmutable, Name: "IMMUTABLE", About: "Filled once at creation, then only read"},
	{Value: UsageDynamic, Name: "DYNAMIC", About: "The program rewrites it often, through Map"},
	{Value: UsageStaging, Name: "STAGING", About: "System memory, for copies to and from the GPU"},
}}

// Usages returns every usage.
func Usages() []Usage { return usages.Values() }

// ParseUsage reads a name in any case, with or without the header's prefix.
func ParseUsage(text string) (Usage, error) { return usages.Parse(text) }

func (u Usage) String() string { return usages.Name(u) }

// About returns a line on what the usage means.
func (u Usage) About() string { return usages.About(u) }

// Bind is a set of D3D11_BIND_FLAG.
type Bind uint32

// The bindings, with Direct3D's values.
const (
	BindVertexBuffer    Bind = 0x1
	BindIndexBuffer     Bind = 0x2
	BindConstantBuffer  Bind = 0x4
	BindShaderResource  Bind = 0x8
	BindStreamOutput    Bind = 0x10
	BindRenderTarget    Bind = 0x20
	BindDepthStencil    Bind = 0x40
	BindUnorderedAccess Bind = 0x80

	bindTarget  = BindRenderTarget | BindDepthStencil
	bindTexture = BindShaderResource | bindTarget | BindUnorderedAccess
)

var binds = names.Table[Bind]{What: "binding", Prefix: "D3D11_BIND_", Entries: []names.Entry[Bind]{
	{Value: BindShaderResource, Name: "SHADER_RESOURCE", About: "Shaders sample it"},
	{Value: BindRenderTarget, Name: "RENDER_TARGET", About: "The GPU draws colour into it"},
	{Value: BindDepthStencil, Name: "DEPTH_STENCIL", About: "The GPU draws depth into it"},
	{Value: BindUnorderedAccess, Name: "UNORDERED_ACCESS", About: "Shaders write to any texel of it"},
	{Value: BindVertexBuffer, Name: "VERTEX_BUFFER"},
	{Value: BindIndexBuffer, Name: "INDEX_BUFFER"},
	{Value: BindConstantBuffer, Name: "CONSTANT_BUFFER"},
	{Value: BindStreamOutput, Name: "STREAM_OUTPUT"},
}}

// Binds returns the bindings that a texture can have.
func Binds() []Bind {
	return slices.DeleteFunc(slices.Clone(binds.Values()), func(b Bind) bool { return b&bindTexture == 0 })
}

// ParseBind reads names joined by "|" or ",", in any case and with or without the header's prefix.
func ParseBind(text string) (Bind, error) { return binds.ParseFlags(text) }

func (b Bind) String() string { return binds.Join(b) }

// About returns a line on what a single binding means.
func (b Bind) About() string { return binds.About(b) }

// CPUAccess is a set of D3D11_CPU_ACCESS_FLAG.
type CPUAccess uint32

// The kinds of CPU access, with Direct3D's values.
const (
	CPUWrite CPUAccess = 0x10000
	CPURead  CPUAccess = 0x20000
)

var accesses = names.Table[CPUAccess]{
	What: "CPU access", Prefix: "D3D11_CPU_ACCESS_",
	Entries: []names.Entry[CPUAccess]{
		{Value: CPURead, Name: "READ", About: "The program maps it to read"},
		{Value: CPUWrite, Name: "WRITE", About: "The program maps it to write"},
	},
}

// CPUAccesses returns both flags.
func CPUAccesses() []CPUAccess { return accesses.Values() }

// ParseCPUAccess reads names as ParseBind does.
func ParseCPUAccess(text string) (CPUAccess, error) { return accesses.ParseFlags(text) }

func (a CPUAccess) String() string { return accesses.Join(a) }

// About returns a line on what a single flag means.
func (a CPUAccess) About() string { return accesses.About(a) }

// Misc is a set of D3D11_RESOURCE_MISC_FLAG.
type Misc uint32

// The miscellaneous flags, with Direct3D's values.
const (
	MiscGenerateMips  Misc = 0x1
	MiscShared        Misc = 0x2
	MiscTextureCube   Misc = 0x4
	MiscResourceClamp Misc = 0x80
)

var miscs = names.Table[Misc]{What: "misc flag", Prefix: "D3D11_RESOURCE_MISC_", Entries: []names.Entry[Misc]{
	{Value: MiscGenerateMips, Name: "GENERATE_MIPS", About: "The GPU can rebuild the lower levels from the top one"},
	{Value: MiscTextureCube, Name: "TEXTURECUBE", About: "Each six slices are a cube"},
	{Value: MiscShared, Name: "SHARED", About: "Another device can open it"},
	{Value: MiscResourceClamp, Name: "RESOURCE_CLAMP", About: "A game can keep its largest levels out of video memory"},
}}

// ParseMisc reads names as ParseBind does.
func ParseMisc(text string) (Misc, error) { return miscs.ParseFlags(text) }

func (m Misc) String() string { return miscs.Join(m) }

// About returns a line on what a single flag means.
func (m Misc) About() string { return miscs.About(m) }

// The sample qualities that stand for fixed patterns, with Direct3D's values.
const (
	StandardMultisamplePattern = 0xffffffff
	CenterMultisamplePattern   = 0xfffffffe
)

// MapType is a D3D11_MAP.
type MapType uint32

// The ways to map, with Direct3D's values.
const (
	MapRead MapType = iota + 1
	MapWrite
	MapReadWrite
	MapWriteDiscard
)

// FeatureLevel is a D3D_FEATURE_LEVEL.
type FeatureLevel uint32

// The feature levels, with Direct3D's values.
const (
	Level9x1  FeatureLevel = 0x9100
	Level9x2  FeatureLevel = 0x9200
	Level9x3  FeatureLevel = 0x9300
	Level10x0 FeatureLevel = 0xa000
	Level10x1 FeatureLevel = 0xa100
	Level11x0 FeatureLevel = 0xb000
	Level11x1 FeatureLevel = 0xb100
)
