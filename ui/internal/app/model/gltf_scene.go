package model

import (
	"cmp"
	"context"
	"slices"
)

// A placement is a node that shows a mesh.
type placement struct {
	node       *gltfNode
	world      transform
	primitives []*gltfPrimitive // those with triangles
}

// placeScene gives each part the geometry that it shows, and where.
func (r *gltfReader) placeScene(ctx context.Context) error {
	roots, err := r.placeNodes()
	if err != nil {
		return err
	}
	nodes, err := r.sceneNodes(roots)
	if err != nil {
		return err
	}
	placements, err := r.plan(nodes)
	if err != nil {
		return err
	}
	read := map[geometryKey]*geometry{}
	for _, p := range placements {
		if err := cmp.Or(ctx.Err(), r.place(ctx, p, read)); err != nil {
			return err
		}
	}
	if len(r.Animations) > 0 {
		r.note(noteRestPose)
	}
	return nil
}

const noteRestPose = "The model is shown in its rest pose, without animation or morph targets."

// placeNodes works out every node's transform, and returns the roots. It refuses all but trees, so that no node is
// ever visited twice, and it does not recurse, so that any depth will do.
func (r *gltfReader) placeNodes() (roots []whole, err error) {
	hasParent := make([]bool, len(r.Nodes))
	r.world = make([]transform, len(r.Nodes))
	for i := range r.Nodes {
		r.world[i], err = r.Nodes[i].transform()
		if err != nil {
			return nil, err
		}
		for _, child := range r.Nodes[i].Children {
			taken, err := item(hasParent, child, "node")
			if err != nil {
				return nil, err
			}
			if *taken {
				return nil, damaged("node %d has two parents, or is part of a cycle", child)
			}
			*taken = true
		}
	}
	for i := range whole(len(r.Nodes)) {
		if !hasParent[i] {
			roots = append(roots, i)
		}
	}
	reached := slices.Clone(roots)
	for next := 0; next < len(reached); next++ {
		parent := reached[next]
		for _, child := range r.Nodes[parent].Children {
			r.world[child] = r.world[parent].after(r.world[child])
			reached = append(reached, child)
		}
	}
	if len(reached) < len(r.Nodes) {
		return nil, damaged("its nodes form a cycle, in which one is its own parent")
	}
	return roots, nil
}

func (n *gltfNode) transform() (transform, error) {
	if n.Matrix != nil {
		var matrix [16]float64
		err := setNumbers(matrix[:], n.Matrix, "matrix")
		return fromMatrix(matrix[:]), err
	}
	translation, rotation, scale := point{}, [4]float64{3: 1}, point{1, 1, 1}
	err := cmp.Or(
		setNumbers(translation[:], n.Translation, "translation"),
		setNumbers(rotation[:], n.Rotation, "rotation"),
		setNumbers(scale[:], n.Scale, "scale"),
	)
	return fromTRS(translation, rotation, scale), err
}

// sceneNodes lists the visible nodes of the default scene, depth first. A file without scenes shows all that it has.
func (r *gltfReader) sceneNodes(roots []whole) ([]whole, error) {
	if len(r.Nodes) == 0 && len(r.Scenes) == 0 {
		roots = r.addNodeForEachMesh()
	}
	if len(r.Scenes) > 0 {
		scene, err := item(r.Scenes, valueOr(r.Scene, 0), "scene")
		if err != nil {
			return nil, err
		}
		roots = scene.Nodes
	}
	if len(r.Scenes) > 1 {
		r.note("The file has %d scenes, and only its main one is shown.", len(r.Scenes))
	}
	var nodes []whole
	listed := make([]bool, len(r.Nodes))
	pending := slices.Clone(roots)
	slices.Reverse(pending)
	for len(pending) > 0 {
		index := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		node, err := item(r.Nodes, index, "node")
		if err != nil {
			return nil, err
		}
		if listed[index] || !valueOr(node.Extensions.Visibility.Visible, true) {
			continue
		}
		listed[index] = true
		nodes = append(nodes, index)
		for _, child := range slices.Backward(node.Children) {
			pending = append(pending, child)
		}
	}
	return nodes, nil
}

func (r *gltfReader) addNodeForEachMesh() (nodes []whole) {
	for i := range whole(min(len(r.Meshes), MaxNodes)) {
		r.Nodes = append(r.Nodes, gltfNode{Mesh: &i})
		r.world = append(r.world, identity)
		nodes = append(nodes, i)
	}
	if len(r.Meshes) > MaxNodes {
		r.note("Only the first %d meshes are shown.", MaxNodes)
	}
	return nodes
}

// plan counts the triangles from the JSON alone, and returns the nodes that have any.
func (r *gltfReader) plan(nodes []whole) ([]placement, error) {
	var placements []placement
	var total whole
	surveys := map[whole]meshSurvey{}
	for _, index := range nodes {
		node := &r.Nodes[index]
		if node.Mesh == nil || node.Skin == nil && r.world[index].collapses() {
			continue
		}
		survey, known := surveys[*node.Mesh]
		if !known {
			var err error
			survey, err = r.survey(*node.Mesh)
			if err != nil {
				return nil, err
			}
			surveys[*node.Mesh] = survey
		}
		instances, err := r.instanceCount(node)
		if err != nil {
			return nil, err
		}
		triangles := survey.triangles * min(instances, MaxTriangles+1)
		total += triangles
		if total > MaxTriangles {
			return nil, tooMany("triangles, counting every instance", MaxTriangles)
		}
		if triangles > 0 {
			placements = append(placements, placement{node: node, world: r.world[index], primitives: survey.primitives})
		}
	}
	if total == 0 {
		return nil, errNoTriangles
	}
	return placements, nil
}

func (r *gltfReader) instanceCount(node *gltfNode) (whole, error) {
	for _, name := range []string{"TRANSLATION", "ROTATION", "SCALE"} {
		if index, ok := node.Extensions.Instancing.Attributes[name]; ok {
			return r.elementCount(index)
		}
	}
	return 1, nil
}

func (r *gltfReader) elementCount(index whole) (whole, error) {
	described, err := item(r.Accessors, index, "accessor")
	if err != nil {
		return 0, err
	}
	return described.Count, nil
}

// instances are the transforms under which a node shows its mesh.
func (r *gltfReader) instances(ctx context.Context, p placement) ([]transform, error) {
	set := attributes{reader: r, named: p.node.Extensions.Instancing.Attributes, count: 1}
	translations := set.open(ctx, "TRANSLATION", vec3)
	rotations := set.open(ctx, "ROTATION", vec4)
	scales := set.open(ctx, "SCALE", vec3)
	if set.err != nil {
		return nil, set.err
	}
	transforms := make([]transform, set.count)
	for i := range set.count {
		translation, rotation, scale := point{}, [4]float64{3: 1}, point{1, 1, 1}
		translations.getIfPresent(i, translation[:])
		rotations.getIfPresent(i, rotation[:])
		scales.getIfPresent(i, scale[:])
		transforms[i] = p.world.after(fromTRS(translation, rotation, scale))
	}
	return slices.DeleteFunc(transforms, func(t transform) bool { return t.collapses() }), nil
}

type geometryKey struct {
	primitive *gltfPrimitive
	skin      whole // or absent
}

func (r *gltfReader) place(ctx context.Context, p placement, read map[geometryKey]*geometry) error {
	instances, err := r.instances(ctx, p)
	if err != nil {
		return err
	}
	for _, primitive := range p.primitives {
		part, err := r.part(ctx, valueOr(primitive.Material, absent))
		if err != nil {
			return err
		}
		key := geometryKey{primitive: primitive, skin: absent}
		transforms := instances
		if _, ok := primitive.Attributes["JOINTS_0"]; ok && p.node.Skin != nil {
			key.skin = *p.node.Skin
			transforms = []transform{identity} // the joints alone place a skinned mesh
		}
		if read[key] == nil {
			read[key], err = r.geometry(ctx, key, part)
			if err != nil {
				return err
			}
		}
		if len(transforms) > 0 {
			part.draws = append(part.draws, draw{geometry: read[key], transforms: transforms})
		}
	}
	return nil
}
