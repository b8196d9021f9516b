package formats

import "testing"

func TestParseColor(t *testing.T) {
	for text, want := range map[string]RGBA8{
		"#FF8000":    {255, 128, 0, 255},
		" 01020304 ": {1, 2, 3, 4},
		"#f80":       {255, 136, 0, 255},
	} {
		if got, err := ParseColor(text); got != want || err != nil {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "#12", "#12345", "red", "#0102030405"} {
		if _, err := ParseColor(text); err == nil {
			t.Errorf("%q is a colour", text)
		}
	}
}
