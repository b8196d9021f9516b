package ui

import (
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"os"
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/storage"
	"fyne.io/fyne/v2/widget"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/render/view"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/ui/internal/app/material"
	"github.com/texelier/texelier/ui/internal/app/session"
)

var flatNormal = formats.RGBA{0.5, 0.5, 1, 1}

// rock writes a red material, and returns the path of its normal map.
func (d *desk) rock(ending string) string {
	d.solid("rock_d"+ending, sample.Flat(rgba8, 64, 64), red)
	d.solid("rock_orm"+ending, sample.Flat(rgba8, 64, 64), formats.RGBA{1, 0.9, 0, 1})
	d.solid("stone_d"+ending, sample.Flat(rgba8, 64, 64), blue)
	return d.solid("rock_n"+ending, sample.Flat(rgba8, 64, 64), flatNormal)
}

func (d *desk) showMaterial(path string) *material.Preview {
	tab := d.show(path)
	d.menu("Material")
	d.until("the material is whole", tab.Material.Settled)
	return tab.Material
}

// slots lists those of the selected material that have a texture.
func slots(p *material.Preview) string {
	var lines []string
	for slot, t := range p.Material().Textures {
		if t != nil {
			lines = append(lines, fmt.Sprintf("%v=%s.%v", view.Slot(slot), t.Name(), p.Material().Inputs[slot].Channel))
		}
	}
	return strings.Join(lines, " ")
}

func (d *desk) untilSlots(want string) {
	d.t.Helper()
	d.until("the slots are "+want, func() bool {
		p := d.session.Current().Material
		return p != nil && slots(p) == want
	})
}

// untilPixel waits until a pixel of the viewport is mostly of one channel.
func (d *desk) untilPixel(at image.Point, channel formats.Channel) {
	d.t.Helper()
	d.until(fmt.Sprintf("%v is %v", at, channel), func() bool {
		size := d.picture().Size()
		shown := d.picture().Generator(int(size.Width), int(size.Height))
		c := color.RGBAModel.Convert(shown.At(at.X, at.Y)).(color.RGBA)
		values := []int{int(c.R), int(c.G), int(c.B)}
		return 3*values[channel] > 2*(values[0]+values[1]+values[2]) && values[channel] > 60
	})
}

func (d *desk) middle() image.Point {
	size := d.picture().Size()
	return image.Pt(int(size.Width)/2, int(size.Height)/2)
}

func (d *desk) drop(on fyne.CanvasObject, paths ...string) {
	var items []fyne.URI
	for _, path := range paths {
		items = append(items, storage.NewFileURI(path))
	}
	at := fyne.CurrentApp().Driver().AbsolutePositionForObject(on).AddXY(4, 4)
	d.dropped(at, items)
}

func (d *desk) labelled(text string) fyne.CanvasObject {
	all := allOf[*widget.RichText](d.side.Root)
	return all[slices.IndexFunc(all, func(r *widget.RichText) bool { return r.String() == text })]
}

func TestOneActionGathersAMaterialThatFollowsPaintingAndTheDisk(t *testing.T) {
	d := newDesk(t)
	p := d.showMaterial(d.rock(".dds"))
	want := "Base colour=rock_d.dds.all Normal=rock_n.dds.all Roughness=rock_orm.dds.g " +
		"Metalness=rock_orm.dds.b Occlusion=rock_orm.dds.r"
	if got := slots(p); got != want || len(d.session.Tabs()) != 1 {
		t.Fatalf("%d tabs, and the slots are %s", len(d.session.Tabs()), got)
	}
	d.untilPixel(d.middle(), formats.Red)

	d.solid("rock_d.dds", sample.Flat(formats.BC1Unorm, 32, 32), formats.RGBA{0, 1, 0, 1})
	d.untilPixel(d.middle(), formats.Green)

	d.press("Base colour")
	colour := d.session.Current()
	if colour.Doc.Name() != "rock_d.dds" || colour.Material != p || !colour.HasInset() {
		t.Fatalf("%s is in front, in the mode %v", colour.Doc.Name(), colour.Mode)
	}
	d.settle()
	d.session.Tools.Colour = [4]float64{0, 0, 1, 1}
	d.menu("Fill")
	d.drag(d.pixel(2, 20))
	inset := view.Stage{Size: d.middle().Mul(2), Scale: 1}.Inset()
	d.untilPixel(inset.Min.Add(inset.Size().Div(2)), formats.Blue)
	d.session.Select(d.session.Tabs()[0])
	d.untilPixel(d.middle(), formats.Blue)

	d.session.Close(colour) // without saving, so the file shows again
	d.untilPixel(d.middle(), formats.Green)
}

func TestTheFoldersRulesAndThePurposesPlaceTextures(t *testing.T) {
	d := newDesk(t)
	rules := "version = 1\n[[rule]]\nmatch = '*_s.dds'\npurpose = 'normal'\npacking = 'ag'\n"
	sample.Check(t, os.WriteFile(d.path("texelier.toml"), []byte(rules), 0o600))
	d.solid("wall_s.dds", sample.Flat(rgba8, 8, 8), formats.RGBA{1, 0.5, 0, 0.5})
	d.solid("wall_bump.dds", sample.Flat(formats.L8, 8, 8), formats.RGBA{0.3, 0.3, 0.3, 1})
	d.solid("wall_spec.dds", sample.Flat(rgba8, 8, 8), formats.RGBA{0.2, 0.2, 0.2, 0.7})
	p := d.showMaterial(d.solid("wall.dds", sample.Flat(rgba8, 8, 8), red))
	want := "Base colour=wall.dds.all Normal=wall_s.dds.all Roughness=wall_spec.dds.a " +
		"Specular=wall_spec.dds.all Height=wall_bump.dds.r"
	shown := p.Studio.Materials[0][0]
	if got := slots(p); got != want || shown.Shading != view.SpecularGloss || !shown.Gloss {
		t.Errorf("%v, and the slots are %s", shown.Shading, got)
	}
	if got := shown.Inputs[view.NormalSlot].Packing; got != texture.PackingAG {
		t.Errorf("the packing is %v", got)
	}
}

func TestDroppedFilesGoToTheirSlotTheLightOrARow(t *testing.T) {
	d := newDesk(t)
	d.rock(".png")
	p := d.showMaterial(d.path("stone_d.png"))
	sky := d.solid("sky.hdr", sample.Flat(formats.R32G32B32A32Float, 16, 8), formats.RGBA{0, 0.5, 0, 1})
	d.drop(d.viewport, d.path("rock_n.png"), sky)
	d.untilSlots("Base colour=stone_d.png.all Normal=rock_n.png.all")
	d.until("the light is made", p.Settled)
	if problems := p.Problems(); problems != nil {
		t.Fatal(problems)
	}
	d.untilPixel(image.Pt(5, 5), formats.Green)
	d.drop(d.labelled("Emission"), d.path("rock_d.png"))
	d.untilSlots("Base colour=stone_d.png.all Normal=rock_n.png.all Emission=rock_d.png.all")

	sample.Check(t, os.WriteFile(d.path("broken.png"), []byte("nothing"), 0o600))
	cube := d.solid("cube.dds", sample.Cube(rgba8, 4, 1), red)
	d.drop(d.labelled("Height"), cube)
	d.drop(d.viewport, d.path("broken.png"))
	d.until("the page says what is wrong", func() bool {
		text := textOf(d.side.Root)
		return strings.Contains(text, "broken.png") && strings.Contains(text, "cube.dds is not a flat texture")
	})
	if len(d.session.Tabs()) != 1 || p.Light.Name() != "sky.hdr" {
		t.Errorf("%d tabs, under %s", len(d.session.Tabs()), p.Light.Name())
	}
}

func TestAnOpenCubeLightsTheMaterial(t *testing.T) {
	d := newDesk(t)
	p := d.showMaterial(d.rock(".dds"))
	if got := d.showMaterial(d.solid("sky.dds", sample.Cube(formats.BC1Unorm, 8, 1), blue)); got != p {
		t.Fatal("the cube has a material of its own")
	}
	d.untilPixel(image.Pt(5, 5), formats.Blue)
}

func TestTheSplitSetsSourcesAgainstWhatTheGameGets(t *testing.T) {
	d := newDesk(t)
	d.solid("rock_d.dds", sample.Flat(formats.BC1Unorm, 64, 64), blue)
	p := d.showMaterial(d.rock(".png"))
	d.menu("Sources Against Compressed")
	d.until("all is compressed", p.Settled)
	aside := image.Pt(40, 0)
	d.untilPixel(d.middle().Sub(aside), formats.Red)
	d.untilPixel(d.middle().Add(aside), formats.Blue)
	// Three chains of 21,844 bytes, against 2,048 bytes of BC1 and two chains of 5,488.
	if want := [2]string{"Sources, 64 KiB", "Compressed, 12.7 KiB"}; p.Names != want {
		t.Errorf("the sides are %q: %v", p.Names, p.Pairs())
	}

	tab := d.session.Current()
	settings := tab.Doc.Settings
	settings.Request.Format = formats.BC1Unorm
	tab.Doc.Apply(settings)
	d.until("the normal map has the form's format", func() bool {
		normal := func(side int) formats.Format {
			return p.Studio.Materials[side][0].Inputs[view.NormalSlot].Texture.Desc().Format
		}
		return p.Settled() && normal(1) == formats.BC1Unorm && normal(0).Class() != formats.Compressed
	})
}

const quadOBJ = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n" +
	"vt .25 .25\nvt .75 .25\nvt .75 .75\nvt .25 .75\nf 1/1 2/2 3/3 4/4\n"

func (d *desk) writeText(name, text string) string {
	sample.Check(d.t, os.WriteFile(d.path(name), []byte(text), 0o600))
	return d.path(name)
}

func TestAModelTakesTheMaterialAndLaysItsUVsOverTheSurface(t *testing.T) {
	d := newDesk(t)
	d.rock(".dds")
	p := d.showMaterial(d.path("rock_d.dds"))
	d.menu("Open a Model for the Material…", d.writeText("bare.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"))
	d.untilDialog("UV")
	d.press("Close")
	d.drop(d.viewport, d.writeText("quad.obj", quadOBJ))
	d.until("the model shows", func() bool { return len(p.Mesh.Indices) == 6 })
	d.untilPixel(d.middle(), formats.Red)
	d.writeText("quad.obj", quadOBJ+"f 1/1 3/3 2/2\n")
	d.until("it follows its file", func() bool { return len(p.Mesh.Indices) == 9 })

	d.menu("Surface")
	d.menu("UV Outline")
	left := d.pixel(16, 40)
	d.until("the outline shows", func() bool {
		shot, err := d.viewport.Snapshot()
		sample.Check(t, err)
		row := sample.Bytes8(t, shot, top)[left.Y*shot.Desc().Width:]
		isLine := func(c formats.RGBA8) bool { return c[formats.Green] == 255 }
		return slices.ContainsFunc(row[left.X-8:left.X+8], isLine)
	})
}

func TestAGLTFOpensWithItsTexturesInTheSlots(t *testing.T) {
	d := newDesk(t)
	d.solid("own.png", sample.Flat(rgba8, 8, 8), blue)
	d.solid("packed.png", sample.Flat(rgba8, 8, 8), formats.RGBA{1, 1, 0, 1})
	cloth := base64.StdEncoding.EncodeToString(d.read("own.png"))
	// Three places as floats, and then their UVs.
	const buffer = "AACAvwAAgL8AAAAAAACAPwAAgL8AAAAAAAAAAAAAgD8AAAAAAAAAAAAAgD8AAIA/AACAPwAAAD8AAAAA"
	path := d.writeText("sail.gltf", `{"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
		"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
		"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0},
			"metallicRoughnessTexture": {"index": 1}, "roughnessFactor": 0.5}}],
		"textures": [{"source": 0}, {"source": 1}],
		"images": [{"name": "cloth", "uri": "data:image/png;base64,`+cloth+`"}, {"uri": "packed.png"}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"},
			{"bufferView": 0, "byteOffset": 36, "componentType": 5126, "count": 3, "type": "VEC2"}],
		"bufferViews": [{"buffer": 0, "byteLength": 60}],
		"buffers": [{"byteLength": 60, "uri": "data:application/octet-stream;base64,`+buffer+`"}]}`)
	tab := d.show(path)
	d.untilPixel(d.middle(), formats.Blue)
	m := tab.Material.Material()
	want := "Base colour=" + tab.Doc.Name() + ".all Roughness=packed.png.g Metalness=packed.png.b"
	if got := slots(tab.Material); got != want || m.Inputs[view.RoughnessSlot].Amount != 0.5 {
		t.Errorf("the slots are %s", got)
	}
	if tab.Mode != session.MaterialMode || tab.Doc.Dirty() || len(d.session.Tabs()) != 1 {
		t.Errorf("%d tabs; %s is in the mode %v", len(d.session.Tabs()), tab.Title(), tab.Mode)
	}
	d.menu("Surface")
	d.session.Tools.Size = 1
	d.menu("Pencil")
	d.drag(d.pixel(1, 6))
	if d.texel(top, 1, 6) != ink8 || !tab.Doc.Dirty() {
		t.Error("the embedded texture takes no edit")
	}
}

func TestTheSampleMaterialFillsItsSlots(t *testing.T) {
	d := newDesk(t)
	d.menu("Steel Plates, a Material")
	d.untilSlots("Base colour=plates_basecolor.png.all Normal=plates_normal.png.all Roughness=plates_orm.png.g " +
		"Metalness=plates_orm.png.b Occlusion=plates_orm.png.r Emission=plates_emission.png.all")
	p := d.session.Current().Material
	d.until("the material is whole", p.Settled)
	if got := p.Material().AboutGreen(); !strings.Contains(got, "up, going by the texels") {
		t.Errorf("of green it says %q", got)
	}
}

func TestARoughBallBlursACubeWithoutLevels(t *testing.T) {
	d := newDesk(t)
	// Only the face straight behind the camera is red.
	sky := sample.Draw(t, sample.Cube(rgba8, 16, 1), func(s texture.Surface, _, _ int) formats.RGBA {
		if s.Face == 5 {
			return formats.RGBA{0.4, 0, 0, 1}
		}
		return blue
	})
	tab := d.show(d.write("sky.dds", sky))
	d.menu("3D")
	d.menu("Mirror Ball")
	d.untilPixel(d.middle(), formats.Red)
	tab.Space.Roughness = 1
	d.RefreshView()
	d.untilPixel(d.middle(), formats.Blue)
}
