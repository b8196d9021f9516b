package names

import (
	"strings"
	"testing"
)

var binds = Table[uint32]{
	What:    "binding",
	Prefix:  "D3D11_BIND_",
	Entries: []Entry[uint32]{{Value: 8, Name: "SHADER_RESOURCE"}, {Value: 32, Name: "RENDER_TARGET"}},
}

func TestFlagsReadHoweverTheyAreTyped(t *testing.T) {
	for text, want := range map[string]uint32{
		"": 0, "0": 0, "None": 0, " shader-resource ": 8, "d3d11_bind_rendertarget": 32,
		"SHADER_RESOURCE | RENDER_TARGET": 40, "render_target,shader_resource,": 40,
	} {
		if got, err := binds.ParseFlags(text); got != want || err != nil {
			t.Errorf("%q gives %d, %v", text, got, err)
		}
	}
	_, err := binds.ParseFlags("shader_resource|often")
	if err == nil || !strings.Contains(err.Error(), `"often"; use SHADER_RESOURCE or RENDER_TARGET`) {
		t.Errorf("an unknown name gives %v", err)
	}
}

func TestJoinNamesFlagsAndShowsUnknownBits(t *testing.T) {
	for value, want := range map[uint32]string{0: "0", 40: "SHADER_RESOURCE|RENDER_TARGET", 9: "SHADER_RESOURCE|0x1"} {
		if got := binds.Join(value); got != want {
			t.Errorf("%d is %q", value, got)
		}
	}
}
