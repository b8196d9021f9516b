package mesh

import "context"

// Tangents follow the method of Morten Mikkelsen's "Simulation of Wrinkled Surfaces Revisited", known as MikkTSpace,
// because a baked normal map is right only in the frames that its baker used.
//
// Corners with equal position, normal and UV are one vertex, however they are indexed. Round each vertex, triangles
// that share an edge and are mirrored alike form a fan. A fan's tangent is the mean of its triangles' directions of
// rising u, each laid into the plane of the normal and weighted by the triangle's angle in that plane.

// A uvFrame is how the picture lies on one triangle.
type uvFrame struct {
	alongU     [3]float32 // of length 1, or zero if the triangle has no area in space or in the picture
	handedness float32    // -1 where the picture is mirrored
}

func (f uvFrame) isDegenerate() bool { return f.alongU == [3]float32{} }

func (s surface) uvFrame(triangle uint32) uvFrame {
	corner := 3 * triangle
	edge1, edge2 := s.edges(corner)
	uv0, uv1, uv2 := s.at(corner).UV, s.at(corner+1).UV, s.at(corner+2).UV
	right1, up1 := float64(uv1[0])-float64(uv0[0]), float64(uv0[1])-float64(uv1[1])
	right2, up2 := float64(uv2[0])-float64(uv0[0]), float64(uv0[1])-float64(uv2[1])
	// The conversions forbid a fused multiply-add, which would leave a rounding error in place of 0.
	area := float64(right1*up2) - float64(right2*up1)
	if area == 0 || edge1.isZero() || edge2.isZero() || edge1 == edge2 {
		return uvFrame{handedness: 1}
	}
	alongU := edge1.scale(up2).sub(edge2.scale(up1)).unit()
	if area < 0 {
		return uvFrame{alongU: alongU.scale(-1).narrow(), handedness: -1}
	}
	return uvFrame{alongU: alongU.narrow(), handedness: 1}
}

// uvFrames also returns, for each welded vertex, the frame of a sound triangle there, for degenerate ones to borrow.
func (s surface) uvFrames(ctx context.Context, welded []uint32) (ofTriangle, atVertex []uvFrame) {
	ofTriangle = make([]uvFrame, len(welded)/3)
	atVertex = make([]uvFrame, len(s.vertices))
	for triangle := range upTo(ctx, len(ofTriangle)) {
		ofTriangle[triangle] = s.uvFrame(triangle)
	}
	for corner, vertex := range welded {
		if atVertex[vertex].isDegenerate() {
			atVertex[vertex] = ofTriangle[corner/3]
		}
	}
	for corner, vertex := range welded {
		if frame := &ofTriangle[corner/3]; frame.isDegenerate() && !atVertex[vertex].isDegenerate() {
			frame.handedness = atVertex[vertex].handedness
		}
	}
	return ofTriangle, atVertex
}

// withTangents generates the tangents that are missing. Every vertex must have a normal.
func (s surface) withTangents(ctx context.Context) surface {
	welded := weld(ctx, s.vertices, s.indices, frameKey)
	frames, atVertex := s.uvFrames(ctx, welded)
	fans := findFans(ctx, welded, len(s.vertices), func(a, b uint32) bool {
		return frames[a].handedness == frames[b].handedness
	})
	sums := make([][3]float32, len(fans))
	for corner := range upTo(ctx, len(fans)) {
		normal := widen(s.at(corner).Normal)
		toNext, toPrevious := s.edges(corner)
		weight := angle(toNext.across(normal), toPrevious.across(normal))
		share := widen(frames[corner/3].alongU).across(normal).scale(weight)
		sums[fans[corner]] = widen(sums[fans[corner]]).add(share).narrow()
	}
	return s.split(ctx, fans, func(v *Vertex, corner uint32) {
		if !lacksTangent(*v) {
			return
		}
		frame := frames[corner/3]
		for _, candidate := range [...][3]float32{
			sums[fans[corner]], frame.alongU, atVertex[welded[corner]].alongU, right.narrow(), back.narrow(),
		} {
			if tangent := widen(candidate).across(widen(v.Normal).unit()); !tangent.isZero() {
				v.Tangent = tangent.withHandedness(frame.handedness)
				return
			}
		}
	})
}

func frameKey(v *Vertex) [8]uint32 {
	return [8]uint32{
		keyBits(v.Position[0]), keyBits(v.Position[1]), keyBits(v.Position[2]),
		keyBits(v.Normal[0]), keyBits(v.Normal[1]), keyBits(v.Normal[2]),
		keyBits(v.UV[0]), keyBits(v.UV[1]),
	}
}
