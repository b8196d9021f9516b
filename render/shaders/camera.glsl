// view.Camera, for a viewport whose row 0 is the top.
uniform vec3 eye, right, up, forward;
uniform vec2 middle; // of the viewport, in pixels
uniform float focal;

// The direction of a pixel's ray, not normalised.
vec3 rayThrough(vec2 pixel) {
	return forward * focal + right * (pixel.x - middle.x) - up * (pixel.y - middle.y);
}

// A place in clip space. The near plane is close to the eye, and there is no far one.
vec4 projected(vec3 place) {
	vec3 v = (place - eye) * mat3(right, up, forward);
	return vec4(v.xy * vec2(focal, -focal) / middle, v.z - 0.02, v.z);
}
