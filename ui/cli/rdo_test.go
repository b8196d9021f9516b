package cli

import (
	"bytes"
	"compress/flate"
	"math/rand/v2"
	"testing"

	"github.com/texelier/texelier/formats"
	"github.com/texelier/texelier/tests/sample"
	"github.com/texelier/texelier/texture"
)

// folderWithGrain has grain.png, and the same as BC7 in plain.dds.
func folderWithGrain(t *testing.T) folder {
	f := newFolder(t)
	random := rand.New(rand.NewPCG(1, 2))
	d := sample.Flat(formats.R8G8B8A8Unorm, 96, 96)
	f.save("grain.png", sample.Draw(t, d, func(_ texture.Surface, x, y int) formats.RGBA {
		grain := random.IntN(24)
		return sample.Byte(120+x/3+grain, 60+y/3+grain, 50+grain+random.IntN(3), 255)
	}))
	f.run("convert grain.png --format BC7 -o plain.dds")
	return f
}

// wantSmallerZip compares with plain.dds.
func (f folder) wantSmallerZip(name string) {
	f.Helper()
	zipped := func(name string) int {
		var out bytes.Buffer
		w, err := flate.NewWriter(&out, flate.BestCompression)
		sample.Check(f, err)
		_, _ = w.Write(f.read(name)) // into memory
		sample.Check(f, w.Close())
		return out.Len()
	}
	if got, plain := zipped(name), zipped("plain.dds"); got > plain*8/10 {
		f.Errorf("%s zips to %d bytes, and without RDO to %d", name, got, plain)
	}
}

func TestEveryWayToAskForRDOMakesASmallerZip(t *testing.T) {
	f := folderWithGrain(t)
	f.silently("convert grain.png --format BC7 --rdo 70 -o flag.dds")
	f.silently("assemble --kind array grain.png --levels 1 --format BC7 --rdo 70 -o assembled.dds")
	f.noting("convert plain.dds --rdo 70 -o again.dds", "a second time")
	f.run("convert plain.dds --op invert:a --op invert:a --rdo 70 -o stepped.dds")
	f.run("replace plain.dds grain.png --rdo 70 -o replaced.dds")
	f.write("built.texelier", []byte("version = 2\n[texture]\napi = 'd3d11'\nformat = 'BC7'\nlevels = 1\n"+
		"[settings]\nrdo = 70\n[[source]]\nfile = 'grain.png'\n"))
	f.silently("build built.texelier")
	f.write("texelier.toml", []byte("version = 1\n[[rule]]\nmatch = '*.png'\nrdo = 70\n"))
	f.silently("convert grain.png --format BC7 -o ruled.dds")
	for _, name := range []string{"flag", "assembled", "again", "stepped", "replaced", "built", "ruled"} {
		f.wantSmallerZip(name + ".dds")
	}
	f.silently("convert grain.png --format BC7 --rdo 0 -o off.dds")
	if !bytes.Equal(f.read("off.dds"), f.read("plain.dds")) {
		t.Error("--rdo 0 does not beat the rule")
	}
	f.silently("convert grain.png --format R8G8B8A8_UNORM -o unsuited.dds") // a rule holds for many files
}

func TestRDOSaysWhereItHasNoEffect(t *testing.T) {
	f := folderWithGrain(t)
	f.noting("convert grain.png --format BC6H --rdo 30 -o a.dds", "--rdo has no effect")
	f.noting("convert plain.dds --rdo 30 -o b.png", "--rdo has no effect")
	f.refusing("convert grain.png --rdo 101 -o c.dds", exitUsage, "from 0 (off) to 100")
}
