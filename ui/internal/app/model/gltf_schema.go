package model

import (
	"encoding/json"
	"fmt"
	"math"
	"strconv"
)

// These types are the part of glTF's JSON that is read. A pointer is a property that may be absent.

// A whole is an index, a count or a size. JSON may spell one as 3.0 or 3e0.
type whole int64

func (w *whole) UnmarshalJSON(text []byte) error {
	if string(text) == "null" {
		return nil
	}
	value, err := strconv.ParseFloat(string(text), 64)
	if err != nil || value < 0 || value != math.Trunc(value) {
		return fmt.Errorf("%s stands where an index or a count should be", quote(string(text)))
	}
	*w = whole(min(value, 1<<48)) // past every limit, yet its product with a stride cannot overflow
	return nil
}

// item returns the element that an index refers to.
func item[T any](list []T, index whole, of string) (*T, error) {
	if index >= whole(len(list)) {
		return nil, damaged("%s %d is out of range of the %d in the file", of, index, len(list))
	}
	return &list[index], nil
}

// gltfOutline is read first, and takes no memory for the lists that it counts.
type gltfOutline struct {
	Asset *struct {
		Version    json.RawMessage // glTF 1 allowed a number
		MinVersion string
	}
	ExtensionsRequired []string
	Nodes, Materials   []struct{}
}

type gltfDocument struct {
	ExtensionsUsed []string
	Scene          *whole
	Scenes         []struct{ Nodes []whole }
	Nodes          []gltfNode
	Meshes         []gltfMesh
	Skins          []gltfSkin
	Animations     []struct{}
	Accessors      []gltfAccessor
	BufferViews    []gltfBufferView
	Buffers        []gltfBuffer
	Materials      []gltfMaterial
	Textures       []gltfTexture
	Samplers       []gltfSampler
	Images         []gltfImage
}

type gltfNode struct {
	Children                             []whole
	Mesh, Skin                           *whole
	Matrix, Translation, Rotation, Scale []float64
	Extensions                           struct {
		Instancing struct{ Attributes map[string]whole } `json:"EXT_mesh_gpu_instancing"`
		Visibility struct{ Visible *bool }               `json:"KHR_node_visibility"`
	}
}

type gltfMesh struct{ Primitives []gltfPrimitive }

type gltfPrimitive struct {
	Attributes              map[string]whole
	Indices, Material, Mode *whole
	Targets                 []struct{}
	Extensions              struct {
		Draco *struct{} `json:"KHR_draco_mesh_compression"`
	}
}

type gltfSkin struct {
	InverseBindMatrices *whole
	Joints              []whole
}

type gltfAccessor struct {
	BufferView                       *whole
	ByteOffset, ComponentType, Count whole
	Normalized                       bool
	Type                             string
	Sparse                           *gltfSparse
}

type gltfSparse struct {
	Count           whole
	Indices, Values struct{ BufferView, ByteOffset, ComponentType whole }
}

type gltfBufferView struct {
	Buffer, ByteOffset, ByteLength, ByteStride whole
	Extensions                                 struct {
		Meshopt        *struct{} `json:"EXT_meshopt_compression"`
		KhronosMeshopt *struct{} `json:"KHR_meshopt_compression"`
	}
}

type gltfBuffer struct {
	URI        string
	ByteLength whole
}

type gltfMaterial struct {
	Name                 string
	PBRMetallicRoughness struct {
		BaseColorFactor                            []float32
		MetallicFactor, RoughnessFactor            *float32
		BaseColorTexture, MetallicRoughnessTexture *gltfTextureInfo
	}
	NormalTexture, OcclusionTexture, EmissiveTexture *gltfTextureInfo

	EmissiveFactor []float32
	AlphaMode      string
	AlphaCutoff    *float32
	DoubleSided    bool
	Extensions     struct {
		SpecularGloss *gltfSpecularGloss                  `json:"KHR_materials_pbrSpecularGlossiness"`
		Emission      struct{ EmissiveStrength *float32 } `json:"KHR_materials_emissive_strength"`
	}
}

type gltfSpecularGloss struct {
	DiffuseFactor, SpecularFactor             []float32
	GlossinessFactor                          *float32
	DiffuseTexture, SpecularGlossinessTexture *gltfTextureInfo
}

type gltfTextureInfo struct {
	Index, TexCoord whole
	Scale, Strength *float32
	Extensions      struct {
		Transform struct {
			Offset, Scale *[2]float64
			Rotation      float64
			TexCoord      *whole
		} `json:"KHR_texture_transform"`
	}
}

type gltfTexture struct {
	Source, Sampler *whole
	Extensions      struct {
		Basis struct{ Source *whole } `json:"KHR_texture_basisu"`
		DDS   struct{ Source *whole } `json:"MSFT_texture_dds"`
		WebP  struct{ Source *whole } `json:"EXT_texture_webp"`
		AVIF  struct{ Source *whole } `json:"EXT_texture_avif"`
	}
}

type gltfSampler struct{ WrapS, WrapT whole }

type gltfImage struct {
	Name, URI  string
	BufferView *whole
}

// valueOr is an optional property, or its default.
func valueOr[T any](property *T, otherwise T) T {
	if property == nil {
		return otherwise
	}
	return *property
}

// setNumbers overwrites defaults with an optional array of the same length.
func setNumbers[T float32 | float64](defaults, given []T, of string) error {
	if given != nil && len(given) != len(defaults) {
		return damaged("a %s has %d numbers in place of %d", of, len(given), len(defaults))
	}
	copy(defaults, given)
	return nil
}
