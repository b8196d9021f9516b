package model

import (
	"context"
	"fmt"
	"math"
)

const (
	maxJoints    = 4 * MaxNodes // of all skins together
	maxJointSets = 8            // of four joints each, at one vertex
)

type jointSet struct{ joints, weights *accessor }

// pose moves vertices to where the joints hold them while nothing is animated. The stored positions will not do: an
// exporter may leave the turn to Y up, or the scale of quantised positions, to the joints.
func (r *gltfReader) pose(ctx context.Context, g *geometry, used []whole, stored *attributes, skin whole) error {
	r.note(noteRestPose)
	joints, err := r.joints(ctx, skin)
	if err != nil {
		return err
	}
	var sets []jointSet
	for n := range maxJointSets {
		set := jointSet{
			joints:  stored.open(ctx, fmt.Sprintf("JOINTS_%d", n), vec4),
			weights: stored.open(ctx, fmt.Sprintf("WEIGHTS_%d", n), vec4),
		}
		if set.joints == nil || set.weights == nil {
			break
		}
		sets = append(sets, set)
	}
	if stored.err != nil {
		return stored.err
	}
	mirrored := 0
	for i, index := range used {
		if i%4096 == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		blended, err := blend(joints, sets, index)
		if err != nil {
			return err
		}
		t := newVertexTransform(blended)
		g.vertices[i] = t.apply(g.vertices[i])
		if t.mirrors {
			mirrored++
		}
	}
	if mirrored > len(used)/2 {
		reverseWinding(g.indices)
	}
	return nil
}

// blend is the weighted mean of a vertex's joints. A vertex without weights stays where it is.
func blend(joints []transform, sets []jointSet, vertex whole) (transform, error) {
	var sum transform
	var total float64
	for _, set := range sets {
		var indices, weights [4]float64
		set.joints.get(vertex, indices[:])
		set.weights.get(vertex, weights[:])
		for i, weight := range weights {
			if weight == 0 {
				continue
			}
			if math.IsNaN(indices[i]) || indices[i] < 0 || indices[i] >= float64(len(joints)) {
				return sum, damaged("joint %g is out of range of the %d in its skin", indices[i], len(joints))
			}
			for column, p := range joints[int(indices[i])] {
				sum[column] = sum[column].plus(p.times(weight))
			}
			total += weight
		}
	}
	if total == 0 {
		return identity, nil
	}
	for column := range sum {
		sum[column] = sum[column].times(1 / total)
	}
	return sum, nil
}

// joints returns, for each joint of a skin, the transform from stored positions to the scene.
func (r *gltfReader) joints(ctx context.Context, index whole) ([]transform, error) {
	if joints, ok := r.skins[index]; ok {
		return joints, nil
	}
	skin, err := item(r.Skins, index, "skin")
	if err != nil {
		return nil, err
	}
	r.jointCount += len(skin.Joints)
	if r.jointCount > maxJoints {
		return nil, tooMany("joints", maxJoints)
	}
	var inverses *accessor
	if skin.InverseBindMatrices != nil {
		inverses, err = r.accessor(ctx, *skin.InverseBindMatrices, mat4, "a skin")
		if err != nil {
			return nil, err
		}
		if inverses.count < whole(len(skin.Joints)) {
			return nil, damaged("skin %d has %d matrices for %d joints", index, inverses.count, len(skin.Joints))
		}
	}
	joints := make([]transform, len(skin.Joints))
	for i, node := range skin.Joints {
		world, err := item(r.world, node, "node")
		if err != nil {
			return nil, err
		}
		inverse := [16]float64{0: 1, 5: 1, 10: 1, 15: 1}
		inverses.getIfPresent(whole(i), inverse[:])
		joints[i] = world.after(fromMatrix(inverse[:]))
	}
	r.skins[index] = joints
	return joints, nil
}
