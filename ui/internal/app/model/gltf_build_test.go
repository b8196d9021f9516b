package model

import (
	"encoding/base64"
	"encoding/binary"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"
)

// A testGLTF builds a file. Each accessor gets a buffer view of the same index, and all share one buffer.
type testGLTF struct {
	data             []byte
	views, accessors []string
	attributes       map[string]int
	primitive        string            // further properties of the one primitive, each after a comma
	properties       map[string]string // of the root, in place of the defaults; "" leaves one out
}

// newTriangle faces +Z with the picture upright. Its accessors 0, 1 and 2 are positions, normals and UVs.
func newTriangle() *testGLTF {
	g := &testGLTF{attributes: map[string]int{}, properties: map[string]string{}}
	g.floats("POSITION", vec3, 0, 0, 0, 1, 0, 0, 0, 1, 0)
	g.floats("NORMAL", vec3, 0, 0, 1, 0, 0, 1, 0, 0, 1)
	g.floats("TEXCOORD_0", vec2, 0, 1, 1, 1, 0, 0)
	return g
}

// add stores a slice of numbers, and returns its accessor. Extra properties begin with a comma.
func add[T any](g *testGLTF, values []T, component componentType, shape elementType, extra string) int {
	start := len(g.data)
	g.data, _ = binary.Append(g.data, binary.LittleEndian, values)
	g.views = append(g.views, fmt.Sprintf(`{"buffer":0,"byteOffset":%d,"byteLength":%d}`, start, len(g.data)-start))
	g.data = append(g.data, make([]byte, -len(g.data)&3)...)
	index := len(g.accessors)
	g.accessors = append(g.accessors, fmt.Sprintf(`{"bufferView":%d,"componentType":%d,"type":%q,"count":%d%s}`,
		index, component, shape.name, len(values)/int(shape.components), extra))
	return index
}

func (g *testGLTF) floats(attribute string, shape elementType, values ...float32) *testGLTF {
	g.attributes[attribute] = add(g, values, singleFloat, shape, "")
	return g
}

func (g *testGLTF) indices(values ...uint16) *testGLTF {
	return g.with(fmt.Sprintf(`"indices":%d`, add(g, values, unsignedShort, scalar, "")))
}

func (g *testGLTF) with(property string) *testGLTF {
	g.primitive += "," + property
	return g
}

func (g *testGLTF) without(attribute string) *testGLTF {
	delete(g.attributes, attribute)
	return g
}

func (g *testGLTF) set(name, value string) *testGLTF {
	g.properties[name] = value
	return g
}

// material gives the primitive one, which may use the textures 0 and 1, of the embedded images "a" and "b".
func (g *testGLTF) material(value string) *testGLTF {
	g.set("textures", `[{"source":0},{"source":1}]`)
	g.set("images", `[{"name":"a","uri":"data:image/png;base64,YQ=="},{"name":"b","bufferView":0}]`)
	return g.with(`"material":0`).set("materials", "["+value+"]")
}

func (g *testGLTF) json(uri string) string {
	var attributes []string
	for _, name := range slices.Sorted(maps.Keys(g.attributes)) {
		attributes = append(attributes, fmt.Sprintf("%q:%d", name, g.attributes[name]))
	}
	primitive := fmt.Sprintf(`{"attributes":{%s}%s}`, strings.Join(attributes, ","), g.primitive)
	root := map[string]string{
		"asset":       `{"version":"2.0"}`,
		"scenes":      `[{"nodes":[0]}]`,
		"nodes":       `[{"mesh":0}]`,
		"meshes":      `[{"primitives":[` + primitive + `]}]`,
		"accessors":   "[" + strings.Join(g.accessors, ",") + "]",
		"bufferViews": "[" + strings.Join(g.views, ",") + "]",
		"buffers":     fmt.Sprintf(`[{"byteLength":%d,"uri":%q}]`, len(g.data), uri),
	}
	maps.Copy(root, g.properties)
	var properties []string
	for _, name := range slices.Sorted(maps.Keys(root)) {
		if root[name] != "" {
			properties = append(properties, fmt.Sprintf("%q:%s", name, root[name]))
		}
	}
	return strings.Replace("{"+strings.Join(properties, ",")+"}", `,"uri":""`, "", 1)
}

func (g *testGLTF) text() string {
	return g.json("data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(g.data))
}

func (g *testGLTF) glb() string {
	number := func(n int) string { return string(binary.LittleEndian.AppendUint32(nil, uint32(n))) }
	text := g.json("")
	text += strings.Repeat(" ", -len(text)&3)
	chunks := number(len(text)) + "JSON" + text + number(len(g.data)) + "BIN\x00" + string(g.data)
	return "glTF" + number(2) + number(12+len(chunks)) + chunks
}

func (g *testGLTF) open(t *testing.T) *Model {
	t.Helper()
	return files{"a.glb": g.glb()}.open(t, "a.glb")
}
