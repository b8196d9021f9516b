package cli

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
	"github.com/texelier/texelier/texture/assemble"
)

// The judge here knows only what an artist would: the values that were drawn, the file that came out, and the words
// on standard error. Each surface is one colour of its own, so that even blocks hold it closely.

func TestEachChannelAndSurfaceSurvivesOrANoteNamesIt(t *testing.T) {
	const trials = 630
	commands := []func(*trial){
		(*trial).convert, (*trial).export, (*trial).assembleParts, (*trial).assembleWhole,
		(*trial).replace, (*trial).extract, (*trial).build, (*trial).replaceChannel, (*trial).assembleChannels,
	}
	ran, refused := 0, 0
	for seed := range trials {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			one := newTrial(t, uint64(seed))
			commands[seed%len(commands)](one)
			ran++
			if one.refused {
				refused++
			}
		})
	}
	if refused > max(ran/10, 1) {
		t.Errorf("%d of %d commands were refused, so too little is tested", refused, ran)
	}
}

var (
	sourceFormats = []formats.Format{
		rgba8, rgba8, rgba32f, formats.R16G16B16A16Unorm, formats.R16G16B16A16Float, formats.R8G8B8A8Snorm,
		formats.R8G8Unorm, formats.R8G8Snorm, formats.R8Unorm, formats.R32Float, formats.R16G16Float, dxt5,
		formats.A8Unorm, formats.BC5Unorm, formats.BC4Snorm, formats.R10G10B10A2Unorm,
	}
	targetFormats = strings.Fields(`auto auto auto BC1 BC2 BC3 BC4 BC4_SNORM BC5 BC5_SNORM BC6H_UF16 BC6H_SF16 BC7
		BC7_SRGB R8G8B8A8_UNORM R8G8B8A8_SNORM B8G8R8X8_UNORM B5G6R5_UNORM B5G5R5A1_UNORM R10G10B10A2_UNORM R8_UNORM
		R8G8_UNORM A8_UNORM L8 A8L8 R16_FLOAT R16G16B16A16_FLOAT R11G11B10_FLOAT R32G32B32A32_FLOAT R16G16_SNORM`)
	textureEndings = []string{".dds", ".dds", ".ktx", ".ktx2"}
	pictureEndings = []string{".png", ".tga", ".tiff", ".exr", ".hdr"}
	channelWords   = []string{"red", "green", "blue", "alpha"}
)

func oneOf[T any](r *rand.Rand, choices []T) T { return choices[r.IntN(len(choices))] }

// trial is one command on one source, in.dds.
type trial struct {
	folder
	random  *rand.Rand
	source  *texture.Texture
	used    []formats.Channel
	format  string // to ask for
	purpose string
	output  string

	line, notes string
	refused     bool
}

func newTrial(t *testing.T, seed uint64) *trial {
	r := rand.New(rand.NewPCG(seed, 1))
	one := &trial{folder: newFolder(t), random: r, format: oneOf(r, targetFormats)}
	one.output = "out" + oneOf(r, textureEndings)
	one.purpose = oneOf(r, []string{"auto", "data"})
	one.draw(randomShape(r))
	one.save("in.dds", one.source)
	return one
}

func randomShape(r *rand.Rand) texture.Desc {
	d := sample.Flat(oneOf(r, sourceFormats), 8, 8)
	d.Levels = oneOf(r, []int{1, 1, 2, 4})
	switch r.IntN(5) {
	case 0:
		d.Kind = texture.KindCube
	case 1:
		d.Kind, d.Depth = texture.KindVolume, 2
	case 2:
		d.Layers = 3
	}
	return d
}

// draw makes a source that uses some of its channels, each with a sign and a range of its own.
func (t *trial) draw(d texture.Desc) {
	scales := []float32{1}
	if d.Format.Number() == formats.SNorm {
		scales = []float32{1, -1}
	}
	if d.Format.Number() == formats.Float {
		scales = []float32{1, 1, 1, 1, -1, 40, -40}
	}
	if d.Format == rgba32f {
		scales = append(scales, 1e6)
	}
	var scale formats.RGBA
	for t.used == nil {
		for c := range formats.Alpha + 1 {
			if d.Format.Has(c) && t.random.IntN(3) > 0 {
				t.used, scale[c] = append(t.used, c), oneOf(t.random, scales)
			}
		}
	}
	colours := map[texture.Surface]formats.RGBA{}
	for s := range d.Surfaces() {
		colour := formats.RGBA{formats.Alpha: 1}
		for _, c := range t.used {
			colour[c] = scale[c] * (0.2 + 0.6*t.random.Float32())
		}
		colours[s] = colour
	}
	t.source = sample.Draw(t, d, func(s texture.Surface, _, _ int) formats.RGBA { return colours[s] })
}

// start runs a command, and reports whether it wrote anything. To refuse with a reason loses nothing.
func (t *trial) start(format string, args ...any) bool {
	t.line = fmt.Sprintf(format, args...)
	notes, code := t.try(t.line)
	t.notes, t.refused = notes, code != exitOK
	if code == exitUsage || t.refused && (notes == "" || strings.Contains(notes, "runtime error")) {
		t.Fatalf("%s: exit code %d: %s", t.line, code, notes)
	}
	return !t.refused
}

// namedFormat is the format for a command that cannot choose one.
func (t *trial) namedFormat() string { return strings.Replace(t.format, "auto", "BC7", 1) }

func (t *trial) convert() {
	if t.start("convert in.dds --format %s --purpose %s -o %s", t.format, t.purpose, t.output) {
		t.judgeAll()
	}
}

func (t *trial) export() {
	t.output, t.format = "out"+oneOf(t.random, pictureEndings), ""
	if t.start("convert in.dds --purpose %s -o %s", t.purpose, t.output) {
		t.judgeAll()
	}
}

func (t *trial) assembleWhole() {
	if t.start("assemble --kind array in.dds --format %s --purpose %s -o %s", t.format, t.purpose, t.output) {
		t.judgeAll()
	}
}

// assembleParts puts the source together again from a file for each surface.
func (t *trial) assembleParts() {
	d := t.source.Desc()
	kind := "mips"
	if d.Layers > 1 {
		kind = "array"
	}
	if d.Kind != texture.Kind2D {
		kind = d.Kind.String()
	}
	t.run("extract in.dds --container dds -o parts")
	if t.start("assemble --kind %s parts --format %s --purpose %s -o %s", kind, t.format, t.purpose, t.output) {
		t.judgeAll()
	}
}

func (t *trial) assembleChannels() {
	t.used = t.used[:1]
	pictures := strings.Repeat("- ", int(t.used[0])) + "in.dds"
	if t.start("assemble --kind channels %s --format %s -o %s", pictures, t.format, t.output) {
		t.judgeAll()
	}
}

// makeGrey makes the output before a command that changes it.
func (t *trial) makeGrey() bool {
	t.format = t.namedFormat()
	t.solid("grey.png", rgba8, formats.RGBA{0.5, 0.5, 0.5, 1})
	return t.start("convert grey.png --width 8 --height 8 --format %s -o %s", t.format, t.output)
}

func (t *trial) replace() {
	if t.makeGrey() && t.start("replace %s in.dds --purpose %s --force -o %[1]s", t.output, t.purpose) {
		t.judgeAll()
	}
}

func (t *trial) replaceChannel() {
	t.used = t.used[:1]
	if t.makeGrey() && t.start("replace %s in.dds --channel %s --force -o %[1]s", t.output, channelWords[t.used[0]]) {
		t.judgeAll()
	}
}

func (t *trial) extract() {
	ending := oneOf(t.random, slices.Concat(pictureEndings, textureEndings))
	t.format = ""
	if !t.start("extract in.dds --container %s --purpose %s -o parts", ending[1:], t.purpose) {
		return
	}
	d := t.source.Desc()
	for s := range d.Surfaces() {
		paths, err := filepath.Glob(filepath.Join("parts", assemble.Name("in", d, s)+".*"))
		if err != nil || len(paths) != 1 {
			t.Fatalf("%s: %s has the files %q", t.line, d.Name(s), paths)
		}
		t.judge(s, t.open(paths[0]), texture.Surface{})
	}
}

func (t *trial) build() {
	d := t.source.Desc()
	t.format = t.namedFormat()
	text := fmt.Sprintf("version = 1\n[texture]\napi = 'd3d11'\nformat = '%s'\nkind = '%v'\n", t.format, d.Kind)
	text += fmt.Sprintf("depth = %d\narray_size = %d\n", d.Depth, d.Layers*d.Faces())
	text += fmt.Sprintf("levels = %d\n", 1+t.random.IntN(d.FullChain()))
	text += fmt.Sprintf("[settings]\npurpose = '%s'\n[[source]]\nfile = 'in.dds'\n", t.purpose)
	text += fmt.Sprintf("[output]\nfile = '%s'\n", t.output)
	t.write("in.texelier", []byte(text))
	if !t.start("build --force in.texelier") {
		return
	}
	made := t.open(t.output)
	for s := range d.Surfaces() {
		if s.Level < made.Desc().Levels { // the recipe asks for no more
			t.judge(s, made, s)
		}
	}
}

// judgeAll looks for each surface of the source in the same place of the output.
func (t *trial) judgeAll() {
	made := t.open(t.output)
	for s := range t.source.Desc().Surfaces() {
		lacked := lackedKinds(made.Desc(), s)
		remade := s.Level > 0 && strings.Contains(t.notes, "made anew")
		if lacked == nil && !remade && made.Desc().Depth == t.source.Desc().Depth {
			t.judge(s, made, s)
		}
		if lacked != nil && !slices.ContainsFunc(lacked, t.says) {
			t.fail("%s is gone without a word", t.source.Desc().Name(s))
		}
	}
}

// lackedKinds names the ways in which a surface lies outside a texture.
func lackedKinds(d texture.Desc, s texture.Surface) (kinds []string) {
	for kind, outside := range map[string]bool{
		"layers": s.Layer >= d.Layers,
		"faces":  int(s.Face) >= d.Faces(),
		"levels": s.Level >= d.Levels,
		"slices": s.Slice >= d.Extent(s.Level).Depth,
	} {
		if outside {
			kinds = append(kinds, kind)
		}
	}
	return kinds
}

// movedChannel is a note that names a channel without excusing its loss.
var movedChannel = regexp.MustCompile(`Only \w+ holds anything`)

func (t *trial) says(word string) bool {
	losses := movedChannel.ReplaceAllString(t.notes, "")
	return slices.Contains(strings.FieldsFunc(losses, func(r rune) bool { return r < 'a' || r > 'z' }), word)
}

func (t *trial) fail(format string, args ...any) {
	t.Fatalf("%s, from %v with %v in use, to %s: %s\n%s",
		t.line, t.source.Desc().Format, t.used, t.format, fmt.Sprintf(format, args...), t.notes)
}

// judge compares a surface of the source with one that was made of it. A format that was not asked for has no excuse.
func (t *trial) judge(s texture.Surface, made *texture.Texture, at texture.Surface) {
	drawn, got := t.firstTexel(t.source, s), t.firstTexel(made, at)
	from, format := t.source.Desc().Format, made.Desc().Format
	peak := max(drawn[0], drawn[1], drawn[2], -drawn[0], -drawn[1], -drawn[2])
	mayMove := !format.Has(formats.Green) || !from.Has(formats.Red) || movedChannel.MatchString(t.notes)
	for _, c := range t.used {
		places := []formats.Channel{c}
		if mayMove { // one channel goes into whichever there is
			places = []formats.Channel{formats.Red, formats.Alpha}
		}
		survives := slices.ContainsFunc(places, func(place formats.Channel) bool {
			return slices.ContainsFunc(t.meanings(drawn[c], c), func(want float32) bool {
				within := precision(format, place, max(peak, want, -want))
				within = max(within, blockNoise(from))
				// OpenEXR holds colour multiplied by alpha.
				multiplied := made.Premultiplied() && near(got[place], want*got[formats.Alpha], within)
				return multiplied || near(got[place], want, within)
			})
		})
		if !survives && (t.format == "auto" || !t.says(channelWords[c])) {
			t.fail("%s of %s: %v became %v in %v", channelWords[c], t.source.Desc().Name(s), drawn, got, format)
		}
	}
}

func (t *trial) firstTexel(of *texture.Texture, s texture.Surface) formats.RGBA {
	texels := make([]formats.RGBA, of.Desc().Width*of.Desc().Height)
	sample.Check(t, of.Decode(texels, s, of.Desc().Whole(s).Rectangle))
	return of.Meta.Swizzle.Apply(texels[0])
}

var stretchedRange = regexp.MustCompile(`Values from (\S+) to (\S+) become (\S+) to (\S+)\.`)

// meanings returns a value, and what it becomes by each change that the notes announce.
func (t *trial) meanings(value float32, c formats.Channel) []float32 {
	values := []float32{value}
	v := float64(value)
	if strings.Contains(t.notes, "curve is removed") && c != formats.Alpha {
		values = append(values, float32(math.Pow((v+0.055)/1.055, 2.4)))
	}
	if strings.Contains(t.notes, "curve is applied") && c != formats.Alpha {
		values = append(values, float32(1.055*math.Pow(v, 1/2.4)-0.055))
	}
	for _, match := range stretchedRange.FindAllStringSubmatch(t.notes, -1) {
		var low, high, toLow, toHigh float32
		_, err := fmt.Sscan(strings.Join(match[1:], " "), &low, &high, &toLow, &toHigh)
		sample.Check(t, err)
		values = append(values, toLow+(value-low)/(high-low)*(toHigh-toLow))
	}
	return values
}

// precision is how far a format may move a channel of a flat colour. Floats go by the largest value near by.
func precision(f formats.Format, c formats.Channel, peak float32) float32 {
	if f.Number() == formats.Float {
		return 0.03 * max(peak, 0.5)
	}
	for _, field := range f.Fields() {
		if field.Channel == c && field.Bits > 1 && field.Bits < 8 {
			return 0.6 / float32(int(1)<<field.Bits-1)
		}
	}
	return max(0.01, blockNoise(f))
}

// blockNoise is the difference that means nothing in a compressed format.
func blockNoise(f formats.Format) float32 {
	if f.Class() == formats.Compressed {
		return 0.05
	}
	return 0
}
