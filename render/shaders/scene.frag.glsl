// Writes the scene's colours into a render target, spread over its format's range.
uniform vec4 low, high; // the range of the target's format
uniform bool linear;

in vec3 colour;
out VEC4 result;

void main() {
	result = VEC4(mix(low, high, vec4(linear ? fromSRGB(colour) : colour, 1.0)));
}
