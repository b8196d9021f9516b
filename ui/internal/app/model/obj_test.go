package model

import (
	"encoding/binary"
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"
)

const (
	triangleLists = "v 0 0 0\nv 1.5 0 0\nv 0 1.5 0\nvt 0 0\nvt 1 0\nvt 0 1\nvn 0 0 1\n"
	triangleFace  = "f 1/1/1 2/2/1 3/3/1\n"
	triangleOBJ   = triangleLists + triangleFace
)

func openOBJ(t *testing.T, text string) *Model {
	t.Helper()
	return files{"a.obj": text}.open(t, "a.obj")
}

// openMTL opens a triangle whose material has these statements, beside some pictures.
func openMTL(t *testing.T, statements string, pictures ...string) *Model {
	t.Helper()
	folder := files{"a.obj": "mtllib m.mtl\nusemtl M\n" + triangleOBJ, "m.mtl": statements}
	for _, name := range pictures {
		folder[name] = "picture"
	}
	return folder.open(t, "a.obj")
}

func inUTF16(text string, order binary.AppendByteOrder) string {
	var data []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		data = order.AppendUint16(data, unit)
	}
	return string(data)
}

func TestOBJTriangleIsUpright(t *testing.T) {
	m := openOBJ(t, triangleOBJ)
	wantPositions(t, m, point{}, plusX, plusY)
	wantUVs(t, m, 0, 1, 1, 1, 0, 0)
	wantFrame(t, m, plusZ, plusX, plusY)
	wantNotes(t, m)
}

func TestOBJSpellingsGiveTheSameMesh(t *testing.T) {
	want := openOBJ(t, triangleOBJ).Mesh
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(triangleOBJ) }
	for name, text := range map[string]string{
		"CRLF":              replace("\n", "\r\n"),
		"CR":                replace("\n", "\r"),
		"tabs":              replace(" ", " \t"),
		"no last newline":   strings.TrimSpace(triangleOBJ),
		"mark":              byteOrderMark + triangleOBJ,
		"UTF-16":            inUTF16(byteOrderMark+triangleOBJ, binary.LittleEndian),
		"UTF-16 big-endian": inUTF16(byteOrderMark+triangleOBJ, binary.BigEndian),
		"UTF-16 unmarked":   inUTF16(triangleOBJ, binary.LittleEndian),
		"continued":         replace(" ", " \\\r\n"),
		"continued at end":  strings.TrimSpace(triangleOBJ) + "\\",
		"comments":          "# C:\\models\\\n" + replace("\n", " # a b\n"),
		"decimal commas":    replace(".", ","),
		"exponents":         replace("1.5", "+15E-1"),
		"colours":           replace("v 0 0 0", "v 0 0 0 1 0.5 0"),
		"short and long UV": replace("vt 1 0", "vt 1", "vt 0 1", "vt 0 1 0"),
		"unknown":           "o a\ng b c\nvp 1\nshadow_obj x\n" + triangleOBJ,
		"negative indices":  triangleLists + "f -3/-3/-1 -2/-2/-1 -1/-1/-1\nv 9 9 9\nvt 9 9\n",
		"face first":        triangleFace + triangleLists,
		"no normals":        triangleLists + "f 1/1 2/2/ 3/3\n",
		"NaN normal":        replace("vn 0 0 1", "vn -1.#IND00 -nan(ind) nan"),
		"far away":          replace("v 0 0 0", "v 0 0 1e9", "v 1.5 0 0", "v 1.5 0 1e9", "v 0 1.5 0", "v 0 1.5 1e9"),
	} {
		t.Run(name, func(t *testing.T) {
			if got := openOBJ(t, text).Mesh; !reflect.DeepEqual(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestOBJSmoothing(t *testing.T) {
	// Two triangles meet along Y, facing +Z and, by the height of the last vertex, somewhere towards +X.
	const roof = "v 0 0 0\nv 0 1 0\nv -1 0 0\nv %s\nvt 0 0\n%s\nf 1/1 2/1 3/1\n%s\nf 1/1 4/1 2/1\n"
	sin, cos := math.Sincos(math.Pi / 8)
	for name, c := range map[string]struct {
		last, first, second string
		want                point
	}{
		"one group":  {"0 0 -1", "s 1", "", point{1, 0, 1}.normalised()},
		"two groups": {"0 0 -1", "s 1", "s 2", plusZ},
		"off":        {"1 0 -1", "s off", "", plusZ},
		"gentle":     {"1 0 -1", "", "", point{sin, 0, cos}},
		"sharp":      {"0 0 -1", "", "", plusZ},
	} {
		m := openOBJ(t, fmt.Sprintf(roof, c.last, c.first, c.second))
		if got := toPoint(cornersOf(m)[0].Normal); !near(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestOBJConcaveQuadIsCutInside(t *testing.T) {
	corners := cornersOf(openOBJ(t, "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nvt 0 0\nf 1/1 2/1 3/1 4/1\n"))
	if len(corners) != 6 || !near(faceOf(corners), plusZ) || !near(faceOf(corners[3:]), plusZ) {
		t.Errorf("got %v", corners)
	}
}

func TestOBJHasOnePartForEachMaterial(t *testing.T) {
	m := files{
		"a.obj": "mtllib one.mtl my two.mtl\n" + triangleLists + "usemtl Material #1\n" + triangleFace +
			"usemtl unused\nusemtl grün # note\nf 1//1 2//1 3//1\nusemtl Material #1\n" + triangleFace +
			"usemtl lost\nf 1 2 3\nl 1 2\nl 2 3\n",
		"one.mtl":    "newmtl Material #2\nKd 0\nnewmtl Material #1\nKd 0.25\n",
		"my two.mtl": "newmtl Gr\xfcn\nKd 0 0.5 0\n",
	}.open(t, "a.obj")
	if got := fmt.Sprint(m.Mesh.Parts); got != "[{0 6} {6 3} {9 3}]" {
		t.Fatalf("got %s", got)
	}
	if m.Materials[0].BaseColour != [4]float32{0.25, 0.25, 0.25, 1} || m.Materials[1].BaseColour[1] != 0.5 {
		t.Errorf("got %v", m.Materials)
	}
	wantNotes(t, m, "lines", `"lost" is in no material file`, `"grün" have no UVs`, `"lost" have no UVs`)
}

func TestMalformedOBJ(t *testing.T) {
	for name, c := range map[string]struct{ text, want string }{
		"no faces":           {triangleLists + "l 1 2\n", "no triangles"},
		"no UVs":             {triangleLists + "f 1 2 3\n", "no UVs"},
		"no area":            {triangleLists + "f 1/1 1/2 2/3\n", "has an area"},
		"NaN position":       {"v 0 nan 0\n" + triangleOBJ, "position on line 1 is NaN"},
		"huge position":      {"v 0 1e39 0\n" + triangleOBJ, "too large"},
		"NaN UV":             {"\r\nvt 1.#QNAN 0\n" + triangleOBJ, "UV on line 2 is NaN"},
		"short position":     {"v 0 0\n" + triangleOBJ, "too few numbers"},
		"word for a number":  {"v 0 x 0\n" + triangleOBJ, `"x" in place of a number`},
		"index 0":            {triangleLists + "f 0/1 1/1 2/1\n", "count from 1"},
		"index past the end": {triangleLists + "f 1/1 2/1 4/1\n", "line 8 uses vertex 4"},
		"UV past the end":    {triangleLists + "f 1/1 2/1 3/4\n", "uses UV 4"},
		"before the start":   {triangleLists + "f 1/1/-2 2/1 3/1\n", "uses normal -2"},
		"word for an index":  {triangleLists + "f 1/1 2/1 x\n", `"x" in place of a vertex index`},
		"no vertex":          {triangleLists + "f 1/1 2/1 /1\n", "without a vertex"},
		"too many triangles": {triangleLists + "f" + strings.Repeat(" 1", MaxTriangles+3), "2,000,000 triangles"},
	} {
		t.Run(name, func(t *testing.T) { files{"a.obj": c.text}.refuse(t, "a.obj", c.want) })
	}
	t.Run("too many materials", func(t *testing.T) {
		text := []byte(triangleLists)
		for i := range MaxMaterials + 1 {
			text = fmt.Appendf(text, "usemtl %d\n%s", i, triangleFace)
		}
		files{"a.obj": string(text)}.refuse(t, "a.obj", "4,096 materials")
	})
}

func TestMTLFactors(t *testing.T) {
	m := openMTL(t, "newmtl M\nKd 0.5 0.25 2\nKs 0.125\nKe 0 3 0\nNs 30\nd 0.5\nTr 0.1\nPm 1\nPr x\n")
	want := Material{
		Name: "M", BaseColour: [4]float32{0.5, 0.25, 1, 0.5}, Metalness: 1, Roughness: 0.5, Gloss: 0.5,
		Emission: [3]float32{0, 3, 0}, Specular: [3]float32{0.125, 0.125, 0.125},
		NormalScale: 1, OcclusionStrength: 1, Alpha: Blend, Cutoff: 0.5, DoubleSided: true,
	}
	if !reflect.DeepEqual(m.Materials[0], want) {
		t.Errorf("got %+v", m.Materials[0])
	}
	wantNotes(t, m, `Line 9 of "m.mtl"`)
}

const everyMap = "newmtl M\nKd 0 0 0\nmap_Kd a.png\nmap_d a.png\nmap_Ks b.png\nmap_Ns -imfchan g b.png\n" +
	"map_Ke b.png\nmap_Bump -bm 0.5 b.png\ndisp -mm 0 nano.png\nmap_Pr b.png\nMAP_PM b.png -imfchan b\n"

func TestMTLMaps(t *testing.T) {
	m := openMTL(t, everyMap, "a.png", "b.png", "nano.png").Materials[0]
	wantMaps(t, m, "base colour 0 a.png", "normal 0 b.png", "roughness 0 b.png", "gloss 1 b.png", "metalness 2 b.png",
		"emission 0 b.png", "opacity 3 a.png", "height 0 nano.png", "specular 0 b.png")
	if !m.SpecularGloss || m.Alpha != Blend || m.NormalScale != 0.5 || m.BaseColour[0] != 1 || m.Emission[0] != 1 {
		t.Errorf("got %+v", m)
	}
	if m.Maps[1].Image != m.Maps[2].Image {
		t.Error("one file has two images")
	}
}

func TestMTLBumpBesideANormalMapIsHeight(t *testing.T) {
	m := openMTL(t, "newmtl M\nbump a.png\nnorm b.png\n", "a.png", "b.png")
	wantMaps(t, m.Materials[0], "normal 0 b.png", "height 0 a.png")
}

func TestMTLFromBlenderHasRoughnessAndMetalness(t *testing.T) {
	m := openMTL(t, "# Blender 4.2 MTL File\nnewmtl M\nmap_Ns a.png\nmap_refl b.png\n", "a.png", "b.png")
	wantMaps(t, m.Materials[0], "roughness 0 a.png", "metalness 0 b.png")
}

func TestMTLOptionsMoveTheUVs(t *testing.T) {
	m := openMTL(t, "newmtl M\nmap_Kd -blendu off -s 2 3 -o 0.5 0.25 0 -clamp on my rock.png\n", "my rock.png")
	wantUVs(t, m, 0.5, 0.75, 2.5, 0.75, 0.5, -2.25)
	wantMaps(t, m.Materials[0], "base colour 0 my rock.png")
	if m.Materials[0].WrapU != Clamp || m.Materials[0].WrapV != Clamp {
		t.Errorf("got %+v", m.Materials[0])
	}
}

func TestPicturesAreFoundUnderOtherSpellings(t *testing.T) {
	for named, stored := range map[string]string{
		`maps\old rock.png`:           "maps/old rock.png",
		`.\MAPS\Rock.PNG`:             "maps/rock.png",
		`"rock.png"`:                  "rock.png",
		`C:\Users\Ann\Art\rock.png`:   "Rock.png",
		`/home/ann/art/maps/rock.png`: "maps/rock.png",
		`..\..\gone\rock.png`:         "rock.png",
		"gr\u00fcn.png":               "gru\u0308n.png",
	} {
		maps := openMTL(t, "newmtl M\nmap_Kd "+named, stored).Materials[0].Maps
		if len(maps) != 1 || !isRegular(maps[0].Image.Path) ||
			!strings.HasSuffix(foldName(filepath.ToSlash(maps[0].Image.Path)), foldName(stored)) {
			t.Errorf("%s gives %v", named, maps)
		}
	}
}

func TestMissingFilesAreNotes(t *testing.T) {
	m := openMTL(t, "newmtl M\nKd 0.5\nmap_Kd gone.png\nmap_Ke gone.png\nnorm folder\n", "folder/a.png")
	wantMaps(t, m.Materials[0])
	wantNotes(t, m, `"gone.png" was not found`, `"folder" was not found`)

	const text = "mtllib old.mtl\nusemtl M\n" + triangleOBJ
	wantNotes(t, openOBJ(t, text), `"old.mtl" was not found`)
	wantNotes(t, files{"a.obj": text, "a.mtl": "newmtl M"}.open(t, "a.obj"), `so "a.mtl" is used`)
}

func FuzzOBJ(f *testing.F) {
	fuzzReader(f, "a.obj", triangleOBJ, triangleLists+"v 0.2 0.2 0\ns 1\nusemtl a\nf 1/1 2/2 \\\n -1/3 3//1\n")
}

func FuzzMTL(f *testing.F) {
	f.Add(everyMap)
	f.Add("newmtl M\nNs 9\nmap_Kd -s 2 2 -o 1 -clamp on \"a.png\" # b\n")
	f.Fuzz(func(t *testing.T, text string) {
		folder := files{"a.obj": "mtllib m.mtl\nusemtl M\n" + triangleOBJ, "m.mtl": text, "a.png": ""}.write(t)
		if m, err := Open(t.Context(), filepath.Join(folder, "a.obj")); err == nil {
			checkModel(t, m)
		}
	})
}

func BenchmarkOBJ(b *testing.B) {
	const side = 1000 // nearly the most triangles
	var text []byte
	for i := range side * side {
		x, y := i%side, i/side
		text = fmt.Appendf(text, "v %d %d %.4f\nvt %d %d\n", x, y, math.Sin(float64(x*y))/4, x, y)
		if x > 0 && y > 0 {
			text = fmt.Appendf(text, "f %d/%[1]d %d/%[2]d %d/%[3]d %d/%[4]d\n", i-side, i-side+1, i+1, i)
		}
	}
	benchmarkOpen(b, "a.obj", string(text))
}
