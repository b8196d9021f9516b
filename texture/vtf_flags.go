package texture

import "slices"

// VTFFlagsKey is the key of the Pair in which a texture carries the flags of a VTF. Package vtf reads and writes it.
const VTFFlagsKey = "VTF flags"

// IsVTFFlags reports whether the pair holds the flags of a VTF.
func (p Pair) IsVTFFlags() bool { return p.Key == VTFFlagsKey }

// MarksPacking reports whether the normal-map mark, on DXT5, also says that X is in alpha. A VTF's does not.
func (m Meta) MarksPacking() bool {
	return m.NormalMap && !slices.ContainsFunc(m.Pairs, Pair.IsVTFFlags)
}
