package model

import (
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
)

func TestGLTFPackagingsGiveTheSameTriangle(t *testing.T) {
	g := newTriangle()
	for name, content := range map[string]string{
		"GLB":             g.glb(),
		"data URI":        g.text(),
		"byte order mark": byteOrderMark + g.text(),
		"escaped file":    g.json("my%20data/b%C3%A4r.bin"),
		"unescaped file":  g.json("100%.bin"),
		"decimal counts":  strings.ReplaceAll(g.text(), `"count":3`, `"count":3.0`),
		"no scenes":       newTriangle().set("scenes", "").text(),
		"only meshes":     newTriangle().set("scenes", "").set("nodes", "").text(),
		"optional Draco":  newTriangle().with(`"extensions":{"KHR_draco_mesh_compression":{}}`).text(),
		"needs lights":    newTriangle().set("extensionsRequired", `["KHR_lights_punctual"]`).text(),
		"far away":        newTriangle().set("nodes", `[{"mesh":0,"translation":[1e9,1e9,0]}]`).text(),
	} {
		t.Run(name, func(t *testing.T) {
			folder := files{"a.gltf": content, "my data/bär.bin": string(g.data), "100%.bin": string(g.data)}
			m := folder.open(t, "a.gltf")
			wantPositions(t, m, point{}, plusX, plusY)
			wantUVs(t, m, 0, 1, 1, 1, 0, 0)
			wantFrame(t, m, plusZ, plusX, plusY)
			wantNotes(t, m)
		})
	}
}

func TestGLTFNodesComposeAndInstance(t *testing.T) {
	// The parent doubles X and then turns a quarter round Z. The child moves 3 along X.
	m := newTriangle().set("nodes", `[
		{"mesh":0},
		{"children":[2],"mesh":0,"scale":[2,1,1],"rotation":[0,0,0.70711,0.70711],"translation":[0,0,1]},
		{"mesh":0,"matrix":[1,0,0,0, 0,1,0,0, 0,0,1,0, 3,0,0,1]},
		{"mesh":0,"scale":[0,0,0]},
		{"mesh":0,"extensions":{"KHR_node_visibility":{"visible":false}}}]`).
		set("scenes", `[{"nodes":[0]},{"nodes":[1,3,4]}]`).set("scene", "1").open(t)
	wantPositions(t, m,
		point{0, 0, 1}, point{0, 2, 1}, point{-1, 0, 1},
		point{0, 6, 1}, point{0, 8, 1}, point{-1, 6, 1})
	wantFrame(t, m, plusZ, plusY, plusX.times(-1))
	wantNotes(t, m, "2 scenes")
}

func TestGLTFFramesFollowAnyTransform(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	numbers := func(count int) string {
		var list []string
		for range count {
			list = append(list, fmt.Sprint((0.3+random.Float64())*float64(1-2*random.IntN(2))))
		}
		return "[" + strings.Join(list, ",") + "]"
	}
	for range 100 {
		nodes := fmt.Sprintf(`[{"children":[1],"scale":%s},{"mesh":0,"rotation":%s,"scale":%s}]`,
			numbers(3), numbers(4), numbers(3))
		corners := cornersOf(newTriangle().set("nodes", nodes).open(t))
		for _, v := range corners {
			at := func(uv [2]float32) point {
				for _, corner := range corners {
					if corner.UV == uv {
						return toPoint(corner.Position)
					}
				}
				return point{}
			}
			right, up := at([2]float32{1, 1}).minus(at([2]float32{0, 1})), at([2]float32{}).minus(at([2]float32{0, 1}))
			if !near(toPoint(v.Normal), faceOf(corners)) || !near(tangentOf(v), right.normalised()) ||
				dot(pictureUp(v), up) <= 0 {
				t.Fatalf("%s gives %v", nodes, corners)
			}
		}
	}
}

func TestGLTFMirrorFlipsWindingAndHandedness(t *testing.T) {
	m := newTriangle().set("nodes", `[{"mesh":0,"scale":[-1,1,1]}]`).open(t)
	wantPositions(t, m, point{}, plusY, plusX.times(-1))
	wantFrame(t, m, plusZ, plusX.times(-1), plusY)
}

func TestGLTFFlatteningLeavesValidFrames(t *testing.T) {
	g := newTriangle().floats("NORMAL", vec3, 1, 0, 0, 1, 0, 0, 1, 0, 0)
	wantFrame(t, g.set("nodes", `[{"mesh":0,"scale":[1,1,0]}]`).open(t), plusZ, plusX, plusY)
}

func TestGLTFDeepTree(t *testing.T) {
	var nodes []byte
	for i := range 20_000 {
		nodes = fmt.Appendf(nodes, `{"children":[%d]},`, i+1)
	}
	wantPositions(t, newTriangle().set("nodes", "["+string(nodes)+`{"mesh":0}]`).open(t), point{}, plusX, plusY)
}

func TestGLTFGPUInstances(t *testing.T) {
	g := newTriangle()
	moves := add(g, []float32{0, 0, 0, 0, 0, 1}, singleFloat, vec3, "")
	turns := add(g, []int8{0, 0, 0, 127, 0, 0, 127, 0}, signedByte, vec4, `,"normalized":true`)
	g.set("nodes", fmt.Sprintf(`[{"mesh":0,"scale":[1,1,5],"extensions":
		{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":%d,"ROTATION":%d}}}}]`, moves, turns))
	wantPositions(t, g.open(t), point{}, plusX, plusY, point{0, 0, 5}, point{-1, 0, 5}, point{0, -1, 5})
}

func newSkinned(joint uint8) *testGLTF {
	g := newTriangle().floats("WEIGHTS_0", vec4, 1, 0, 0, 0, 0.5, 0.5, 0, 0, 0, 1, 0, 0)
	g.attributes["JOINTS_0"] = add(g, slices.Repeat([]uint8{0, joint, 0, 0}, 3), unsignedByte, vec4, "")
	doubling := []float32{0: 2, 5: 2, 10: 2, 15: 1}
	inverses := add(g, slices.Repeat(doubling, 2), singleFloat, mat4, "")
	g.set("skins", fmt.Sprintf(`[{"joints":[1,2],"inverseBindMatrices":%d}]`, inverses))
	return g.set("nodes", `[{"mesh":0,"skin":0,"scale":[9,1,1]},{"children":[2]},{"translation":[0,0,4]}]`)
}

func TestGLTFSkinIsPlacedByItsJointsAlone(t *testing.T) {
	m := newSkinned(1).with(`"targets":[{"POSITION":1}]`).open(t)
	wantPositions(t, m, point{}, point{2, 0, 2}, point{0, 2, 4})
	wantNotes(t, m, "rest pose")
}

func TestGLTFTopologies(t *testing.T) {
	p := []point{{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {1, 1, 1}, {0, 2, 0}}
	five := func() *testGLTF {
		g := newTriangle().without("NORMAL").floats("TEXCOORD_0", vec2, make([]float32, 10)...)
		return g.floats("POSITION", vec3, 0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1, 0, 2, 0)
	}
	wantPositions(t, five().with(`"mode":5`).open(t), p[0], p[1], p[2], p[1], p[3], p[2], p[2], p[3], p[4])
	wantPositions(t, five().indices(0, 1, 3, 2).with(`"mode":6`).open(t), p[1], p[3], p[0], p[3], p[2], p[0])
	small, large := five(), five()
	small.with(fmt.Sprintf(`"indices":%d`, add(small, []uint8{4, 1, 3}, unsignedByte, scalar, "")))
	large.with(fmt.Sprintf(`"indices":%d`, add(large, []uint32{4, 1, 3}, unsignedInt, scalar, "")))
	wantPositions(t, small.open(t), p[4], p[1], p[3])
	wantPositions(t, large.open(t), p[4], p[1], p[3])
}

func TestGLTFQuantisedAttributes(t *testing.T) {
	const normalised = `,"normalized":true`
	g := newTriangle().set("extensionsRequired", `["KHR_mesh_quantization"]`)
	g.attributes["POSITION"] = add(g, []int16{9, 9, -5, 0, 0, 9, 7, 0, 0, 9, 0, 300, 0, 9, 9}, signedShort, vec3, "")
	g.views[3] = strings.Replace(g.views[3], "{", `{"byteStride":8,`, 1)
	g.accessors[3] = strings.Replace(g.accessors[3], `"count":5`, `"count":3,"byteOffset":4`, 1)
	wantPositions(t, g.open(t), point{-5, 0, 0}, point{7, 0, 0}, point{0, 300, 0})
	for accessor, want := range map[int][]float64{
		add(g, []int8{-128, 127, -127, 0, 0, 0}, signedByte, vec2, normalised):      {-1, 1, -1, 0},
		add(g, []uint8{255, 51, 0, 0, 0, 0}, unsignedByte, vec2, normalised):        {1, 0.2},
		add(g, []int16{-32768, 32767, 0, 0, 0, 0}, signedShort, vec2, normalised):   {-1, 1},
		add(g, []uint16{65535, 13107, 0, 0, 0, 0}, unsignedShort, vec2, normalised): {1, 0.2},
		add(g, []uint16{40000, 2, 0, 0, 0, 0}, unsignedShort, vec2, ""):             {40000, 2},
	} {
		g.attributes["TEXCOORD_0"] = accessor
		wantUVs(t, g.open(t), want...)
	}
}

// newSparse replaces two of the positions.
func newSparse(base string, first, second uint8) *testGLTF {
	g := newTriangle()
	g.accessors[0] = fmt.Sprintf(`{%s"componentType":5126,"type":"VEC3","count":3,"sparse":{"count":2,
		"indices":{"bufferView":%d,"componentType":5121},"values":{"bufferView":%d}}}`, base,
		add(g, []uint8{first, second}, unsignedByte, scalar, ""),
		add(g, []float32{0, 0, 2, 0, 3, 0}, singleFloat, vec3, ""))
	return g
}

func TestGLTFSparseAccessors(t *testing.T) {
	wantPositions(t, newSparse(`"bufferView":0,`, 0, 2).open(t), point{0, 0, 2}, plusX, point{0, 3, 0})
	wantPositions(t, newSparse("", 0, 2).open(t), point{0, 0, 2}, point{}, point{0, 3, 0})
}

func TestGLTFReadsOnlyTheVerticesInUse(t *testing.T) {
	g := newSparse("", 1, 2).without("NORMAL").indices(1, 2, 60000)
	g.accessors[0] = strings.Replace(g.accessors[0], `"count":3`, `"count":1e12`, 1)
	g.accessors[2] = `{"componentType":5126,"type":"VEC2","count":1e12}`
	m := g.open(t)
	wantPositions(t, m, point{0, 0, 2}, point{0, 3, 0}, point{})
	wantNotes(t, m, "shaded flat", "in one place")
}

func TestGLTFTangents(t *testing.T) {
	stored := func() *testGLTF {
		return newTriangle().floats("TANGENT", vec4, slices.Repeat([]float32{0, 1, 0, -1}, 3)...)
	}
	wantFrame(t, stored().open(t), plusZ, plusY, plusX)
	wantFrame(t, stored().without("NORMAL").open(t), plusZ, plusX, plusY)
	mirrored := `{"normalTexture":{"index":0,"extensions":{"KHR_texture_transform":{"scale":[-1,1]}}}}`
	wantFrame(t, stored().material(mirrored).open(t), plusZ, plusX.times(-1), plusY)
}

func TestGLTFMergesPrimitivesByMaterial(t *testing.T) {
	const mapped = `{"attributes":{"POSITION":0,"NORMAL":1,"TEXCOORD_0":2},"material":0}`
	m := newTriangle().material(`{"name":"Rock"},{"name":"Unused"}`).set("meshes", `[{"primitives":[`+mapped+`,
		{"attributes":{"POSITION":0,"NORMAL":1}},
		{"attributes":{"POSITION":0},"mode":1,"material":1},`+mapped+`]}]`).open(t)
	if got := fmt.Sprint(m.Mesh.Parts, m.Materials[0].Name); got != "[{0 6} {6 3}]Rock" {
		t.Errorf("got %s", got)
	}
	wantNotes(t, m, "lines", `"Default" have no UVs`)
}

func newInstanced(count int) *testGLTF {
	g := newTriangle()
	g.accessors = append(g.accessors, fmt.Sprintf(`{"componentType":5126,"type":"VEC3","count":%d}`, count))
	return g.set("nodes", `[{"mesh":0,"extensions":{"EXT_mesh_gpu_instancing":{"attributes":{"TRANSLATION":3}}}}]`)
}

func TestMalformedGLTF(t *testing.T) {
	set := func(name, value string) string { return newTriangle().set(name, value).text() }
	edit := func(old, with string) string { return strings.Replace(newTriangle().text(), old, with, 1) }
	objects := func(count int) string { return "[{}" + strings.Repeat(",{}", count-1) + "]" }
	glb := newTriangle().glb()
	nan := float32(math.NaN())
	draco := newTriangle().with(`"extensions":{"KHR_draco_mesh_compression":{}}`).text()
	for name, c := range map[string]struct{ content, want string }{
		"broken JSON":       {"{\n\"asset\":", "broken on line 2"},
		"wrong JSON type":   {set("nodes", "{}"), `wrong kind of value for "nodes"`},
		"no version":        {set("asset", ""), "its glTF version"},
		"version 1":         {`{"nodes":{"a":{}},"asset":{"version":"1.0.1"}}`, "glTF 1"},
		"version 3":         {set("asset", `{"version":"3.0"}`), `version "3.0"`},
		"GLB 1":             {glb[:4] + "\x01" + glb[5:], "glTF 1"},
		"GLB header":        {glb[:9], "inside its header"},
		"GLB cut short":     {glb[:len(glb)-4], "file is cut short"},
		"GLB chunk":         {glb[:14] + "\xff" + glb[15:], "chunk is cut short"},
		"GLB without JSON":  {strings.Replace(glb, "JSON", "TEXT", 1), "JSON chunk"},
		"Draco":             {set("extensionsRequired", `["KHR_draco_mesh_compression"]`), "Draco"},
		"undeclared Draco":  {strings.Replace(draco, `"bufferView":0,`, "", 1), "Draco"},
		"meshopt":           {set("extensionsRequired", `["EXT_meshopt_compression"]`), "meshopt"},
		"unknown extension": {set("extensionsRequired", `["ACME_voxels"]`), "ACME_voxels"},
		"cycle":             {set("nodes", `[{"children":[1]},{"mesh":0,"children":[0]}]`), "cycle"},
		"two parents":       {set("nodes", `[{"children":[1,1]},{"mesh":0}]`), "two parents"},
		"missing child":     {set("nodes", `[{"children":[1]}]`), "node 1 is out of range"},
		"missing scene":     {set("scene", "1"), "scene 1 is out of range"},
		"missing mesh":      {set("nodes", `[{"mesh":1}]`), "mesh 1 is out of range"},
		"missing material":  {newTriangle().with(`"material":0`).text(), "material 0 is out of range"},
		"missing texture":   {newTriangle().material(`{"normalTexture":{"index":2}}`).text(), "texture 2 is out"},
		"missing joint":     {newSkinned(2).text(), "joint 2 is out of range"},
		"negative index":    {set("nodes", `[{"mesh":-1}]`), `"-1" stands where`},
		"short matrix":      {set("nodes", `[{"mesh":0,"matrix":[1]}]`), "matrix has 1 numbers"},
		"huge scale":        {set("nodes", `[{"mesh":0,"scale":[1e300,1,1]}]`), "too large"},
		"only points":       {newTriangle().with(`"mode":0`).text(), "no triangles"},
		"unknown mode":      {newTriangle().with(`"mode":7`).text(), "mode 7"},
		"no UVs":            {newTriangle().without("TEXCOORD_0").text(), "no UVs"},
		"no area":           {edit(`"bufferView":0,`, ""), "has an area"},
		"NaN position":      {newTriangle().floats("POSITION", vec3, 0, 0, 0, 1, 0, 0, 0, nan, 0).text(), "NaN"},
		"NaN UV":            {newTriangle().floats("TEXCOORD_0", vec2, 0, 0, 1, 0, 0, nan).text(), "UV is NaN"},
		"index too large":   {newTriangle().indices(0, 1, 3).text(), "index 3 is out of range"},
		"signed indices":    {strings.Replace(newTriangle().indices(0, 1, 2).text(), "5123", "5122", 1), "unsigned"},
		"unequal counts":    {edit(`"VEC2","count":3`, `"VEC2","count":2`), "TEXCOORD_0 has 2 elements"},
		"wrong shape":       {edit("VEC3", "VEC2"), "in place of VEC3"},
		"unknown component": {edit("5126", "5130"), "component type 5130"},
		"small stride":      {edit(`"buffer":0`, `"buffer":0,"byteStride":4`), "stride of 4"},
		"short view":        {edit(`"byteLength":36`, `"byteLength":35`), "view 0 is too short"},
		"view past the end": {edit(`"byteOffset":0`, `"byteOffset":1e30`), "buffer 0 is too short"},
		"short buffer":      {newTriangle().json("data:;base64,AAAA"), "at 3 of its 96 bytes"},
		"bad base64":        {newTriangle().json("data:;base64,!"), "cannot be decoded"},
		"no buffer data":    {newTriangle().json(""), "has no data"},
		"missing buffer":    {newTriangle().json("gone.bin"), `"gone.bin" was not found`},
		"folder as buffer":  {newTriangle().json("."), "was not found"},
		"sparse order":      {newSparse("", 2, 1).text(), "sparse index 1"},
		"sparse range":      {newSparse("", 1, 3).text(), "sparse index 3"},
		"many triangles":    {edit(`"count":3`, `"count":1e18`), "2,000,000 triangles"},
		"many instances":    {newInstanced(MaxTriangles + 1).text(), "2,000,000 triangles"},
		"many nodes":        {set("nodes", objects(MaxNodes+1)), "250,000 nodes"},
		"many materials":    {set("materials", objects(MaxMaterials+1)), "4,096 materials"},
		"many values":       {set("accessors", objects(maxJSONValues/2)), "values in its JSON"},
	} {
		t.Run(name, func(t *testing.T) { files{"a.gltf": c.content}.refuse(t, "a.gltf", c.want) })
	}
}

func TestGLTFLinksAreNeverFollowed(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, r *http.Request) {
		t.Errorf("%s was fetched", r.URL)
	}))
	defer server.Close()
	files{"a.gltf": newTriangle().json(server.URL + "/a.bin")}.refuse(t, "a.gltf", "never followed")
	g := newTriangle().material(`{"normalTexture":{"index":0}}`).set("images", `[{"uri":"`+server.URL+`/a.png"}]`)
	wantNotes(t, g.open(t), "never followed")
}

func FuzzGLTF(f *testing.F) {
	fuzzReader(f, "a.gltf", newTriangle().material(fullMaterial).glb(), newSkinned(1).glb(), newInstanced(2).text(),
		newSparse("", 0, 2).indices(0, 1, 2, 1).with(`"mode":5`).glb())
}

func BenchmarkGLB(b *testing.B) {
	const side = 1000 // nearly the most triangles
	var positions, normals, uvs []float32
	var indices []uint32
	for i := range uint32(side * side) {
		x, y := float32(i%side), float32(i/side)
		positions, normals, uvs = append(positions, x, y, 0), append(normals, 0, 0, 1), append(uvs, x, -y)
		if x > 0 && y > 0 {
			indices = append(indices, i, i-1, i-side, i-1, i-side-1, i-side)
		}
	}
	g := newTriangle().floats("POSITION", vec3, positions...).floats("NORMAL", vec3, normals...)
	g.floats("TEXCOORD_0", vec2, uvs...).with(fmt.Sprintf(`"indices":%d`, add(g, indices, unsignedInt, scalar, "")))
	benchmarkOpen(b, "a.glb", g.glb())
}

func BenchmarkInstances(b *testing.B) { benchmarkOpen(b, "a.glb", newInstanced(MaxTriangles).glb()) }
