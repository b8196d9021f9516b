package texture

import (
	"fmt"
	"strconv"
	"strings"
)

// Kind is a texture's dimensionality. Any kind may have layers.
type Kind uint8

// The kinds.
const (
	Kind2D Kind = iota
	KindCube
	KindVolume
	Kind1D
)

var kindNames = [...]string{Kind2D: "2d", KindCube: "cube", KindVolume: "volume", Kind1D: "1d"}

// String returns "1d", "2d", "cube" or "volume".
func (k Kind) String() string {
	if int(k) >= len(kindNames) {
		return "kind " + strconv.Itoa(int(k))
	}
	return kindNames[k]
}

// ParseKind reads what String writes, in any letter case, and "3d" for a volume.
func ParseKind(text string) (Kind, error) {
	name := strings.ToLower(strings.TrimSpace(text))
	if name == "3d" {
		return KindVolume, nil
	}
	for k, known := range kindNames {
		if name == known {
			return Kind(k), nil
		}
	}
	return 0, fmt.Errorf("texture: no kind is called %q; use 2d, cube or volume", text)
}

// MarshalText returns what String does.
func (k Kind) MarshalText() ([]byte, error) { return []byte(k.String()), nil }

// UnmarshalText accepts what ParseKind does.
func (k *Kind) UnmarshalText(text []byte) error {
	parsed, err := ParseKind(string(text))
	if err == nil {
		*k = parsed
	}
	return err
}

// Face is a side of a cube. Other kinds have only face 0.
type Face uint8

// The faces, in Direct3D's order.
const (
	PositiveX Face = iota
	NegativeX
	PositiveY
	NegativeY
	PositiveZ
	NegativeZ
)

// CubeFaces is the number of faces of a cube.
const CubeFaces = 6

// ParseFace reads "+x" to "-z" in any letter case, or 0 to 5.
func ParseFace(text string) (Face, error) {
	name := strings.TrimSpace(text)
	for f := range Face(CubeFaces) {
		if strings.EqualFold(name, f.String()) || name == strconv.Itoa(int(f)) {
			return f, nil
		}
	}
	return 0, fmt.Errorf("%q is not a face; use +x, -x, +y, -y, +z, -z, or 0 to 5", text)
}

var faceNames = [CubeFaces]string{"+X", "-X", "+Y", "-Y", "+Z", "-Z"}

// String returns "+X" to "-Z".
func (f Face) String() string {
	if f >= CubeFaces {
		return "face " + strconv.Itoa(int(f))
	}
	return faceNames[f]
}
