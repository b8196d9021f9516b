// Comes first in every stage of every program, after the macros of programKey.preamble.

vec3 toSRGB(vec3 linear) {
	linear = max(linear, 0.0);
	vec3 curved = 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055;
	return mix(linear * 12.92, curved, greaterThan(linear, vec3(0.0031308)));
}

vec3 fromSRGB(vec3 coded) {
	coded = max(coded, 0.0);
	vec3 curved = pow((coded + 0.055) / 1.055, vec3(2.4));
	return mix(coded / 12.92, curved, greaterThan(coded, vec3(0.04045)));
}

// The corners of a triangle that covers the viewport.
vec2 coverCorner(int vertex) {
	return vec2(vertex == 1 ? 3.0 : -1.0, vertex == 2 ? 3.0 : -1.0);
}
