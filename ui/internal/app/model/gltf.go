package model

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/texelier/texelier/internal/names"
)

// maxJSONValues bounds the memory of the decoded JSON, where three bytes of text can become a struct.
const maxJSONValues = 8_000_000

// A gltfReader reads only what the scene uses, and each buffer, accessor, image and mesh once.
type gltfReader struct {
	*source
	gltfDocument
	binaryChunk []byte

	buffers     map[whole]loadedBuffer
	bufferFiles map[string][]byte
	accessors   map[whole]*accessor
	sparseCount whole
	pictures    map[whole]*Image // nil for one that is missing

	world      []transform // of each node
	skins      map[whole][]transform
	jointCount int
	parts      []*gltfPart
	partOf     map[whole]*gltfPart // by material
	hasUVs     bool
}

var (
	errVersion1 = errors.New("the model is glTF 1, which is not supported; export it as glTF 2.0")
	errDraco    = errors.New("the model is compressed with Draco, which is not supported; " +
		"export it without mesh compression")
	errMeshopt = errors.New("the model is compressed with meshopt, which is not supported; " +
		"export it without mesh compression")
)

func readGLTF(ctx context.Context, src *source, data []byte) (model *Model, err error) {
	r := &gltfReader{
		source:      src,
		buffers:     map[whole]loadedBuffer{},
		bufferFiles: map[string][]byte{},
		accessors:   map[whole]*accessor{},
		pictures:    map[whole]*Image{},
		skins:       map[whole][]transform{},
		partOf:      map[whole]*gltfPart{},
	}
	if isGLB(data) {
		data, r.binaryChunk, err = splitGLB(data)
		if err != nil {
			return nil, err
		}
	}
	if err := r.decode(ctx, data); err != nil {
		return nil, err
	}
	if err := r.placeScene(ctx); err != nil {
		return nil, err
	}
	r.noteExtensions()
	return r.merge(ctx)
}

func isGLB(data []byte) bool { return bytes.HasPrefix(data, []byte("glTF")) }

func splitGLB(data []byte) (text, binaryChunk []byte, err error) {
	const headerBytes, chunkHeaderBytes = 12, 8
	if len(data) < headerBytes {
		return nil, nil, damaged("the file ends inside its header")
	}
	version, length := binary.LittleEndian.Uint32(data[4:]), int64(binary.LittleEndian.Uint32(data[8:]))
	switch {
	case version == 1:
		return nil, nil, errVersion1
	case version != 2:
		return nil, nil, fmt.Errorf("GLB version %d is not supported; export the model as glTF 2.0", version)
	case length > int64(len(data)):
		return nil, nil, damaged("the file is cut short, at %d of its %d bytes", len(data), length)
	}
	for at := int64(headerBytes); at+chunkHeaderBytes <= length && binaryChunk == nil; {
		start := at + chunkHeaderBytes
		end := start + int64(binary.LittleEndian.Uint32(data[at:]))
		if end > length {
			return nil, nil, damaged("a chunk is cut short, as it would end at byte %d of %d", end, length)
		}
		switch kind := string(data[at+4 : start]); {
		case kind == "JSON" && at == headerBytes:
			text = bytes.TrimRight(data[start:end], "\x00") // some exporters pad it as they pad binary data
		case kind == "BIN\x00":
			binaryChunk = data[start:end]
		}
		at = end
	}
	if text == nil {
		return nil, nil, damaged("the file does not begin with a JSON chunk")
	}
	return text, binaryChunk, nil
}

func (r *gltfReader) decode(ctx context.Context, data []byte) error {
	text, err := decodeText(data)
	if err != nil {
		return err
	}
	if !bytes.HasPrefix(bytes.TrimSpace(text), []byte("{")) {
		return errors.New("the file is neither glTF nor GLB, whatever its name says; export the model again")
	}
	if countJSONValues(text) > maxJSONValues {
		return tooMany("values in its JSON", maxJSONValues)
	}
	// A value of the wrong type does not stop the decoder, so a file of version 1 still tells its version.
	var outline gltfOutline
	jsonErr := json.Unmarshal(text, &outline)
	if err := cmp.Or(ctx.Err(), outline.checkVersion(), describeJSONError(text, jsonErr), outline.check()); err != nil {
		return err
	}
	return describeJSONError(text, json.Unmarshal(text, &r.gltfDocument))
}

// countJSONValues counts the elements of all arrays and objects, and an empty one as one.
func countJSONValues(text []byte) int {
	count, inString := 0, false
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case '"':
			inString = !inString
		case ',', '[', '{':
			if !inString {
				count++
			}
		}
	}
	return count
}

func describeJSONError(text []byte, err error) error {
	if err == nil {
		return nil
	}
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(text[:min(syntax.Offset, int64(len(text)))], []byte("\n"))
		return damaged("its JSON is broken on line %d (%v)", line, syntax)
	}
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return damaged("its JSON has the wrong kind of value for %s", quote(strings.ToLower(wrong.Field)))
	}
	return damaged("%v", err)
}

func (o *gltfOutline) checkVersion() error {
	if o.Asset == nil {
		return nil
	}
	version := strings.Trim(string(o.Asset.Version), `"`)
	switch major, _, _ := strings.Cut(version, "."); {
	case major == "0" || major == "1":
		return errVersion1
	case major != "2" && major != "", o.Asset.MinVersion != "" && o.Asset.MinVersion != "2.0":
		needed := cmp.Or(o.Asset.MinVersion, version)
		return fmt.Errorf("glTF version %s is not supported; export the model as glTF 2.0", quote(needed))
	}
	return nil
}

func (o *gltfOutline) check() error {
	switch {
	case o.Asset == nil || o.Asset.Version == nil:
		return damaged("it does not give its glTF version")
	case len(o.Nodes) > MaxNodes:
		return tooMany("nodes", MaxNodes)
	case len(o.Materials) > MaxMaterials:
		return tooMany("materials", MaxMaterials)
	}
	for _, name := range o.ExtensionsRequired {
		switch {
		case name == "KHR_draco_mesh_compression":
			return errDraco
		case strings.HasSuffix(name, "_meshopt_compression"):
			return errMeshopt
		case !slices.Contains(readExtensions, name) && !isAbout(name, lookTopics) && !isAbout(name, otherTopics):
			return fmt.Errorf("the model needs the glTF extension %s, which is not supported; export it without that",
				quote(name))
		}
	}
	return nil
}

var readExtensions = []string{
	"KHR_mesh_quantization", "EXT_mesh_gpu_instancing", "KHR_node_visibility",
	"KHR_materials_pbrSpecularGlossiness", "KHR_materials_emissive_strength", "KHR_texture_transform",
	"KHR_texture_basisu", "MSFT_texture_dds", "EXT_texture_webp", "EXT_texture_avif",
}

// An extension is named for its vendor and then its topic. These topics leave the geometry alone.
var (
	lookTopics  = []string{"materials", "texture", "technique", "packing"}
	otherTopics = []string{
		"lights", "animation", "audio", "physics", "collision", "xmp", "interactivity",
		"node_selectability", "node_hoverability", "lod", "rtc",
	}
)

func isAbout(extension string, topics []string) bool {
	_, subject, _ := strings.Cut(strings.ToLower(extension), "_")
	return slices.ContainsFunc(topics, func(topic string) bool { return strings.HasPrefix(subject, topic) })
}

func (r *gltfReader) noteExtensions() {
	const mostNamed = 20
	var effects []string
	for _, name := range r.ExtensionsUsed {
		if !isAbout(name, lookTopics) || slices.Contains(readExtensions, name) {
			continue
		}
		effect := quote(strings.ReplaceAll(strings.TrimPrefix(name, "KHR_materials_"), "_", " "))
		if len(effects) < mostNamed && !slices.Contains(effects, effect) {
			effects = append(effects, effect)
		}
	}
	if len(effects) > 0 {
		r.note("The materials are shown without %s.", names.And(effects))
	}
}
