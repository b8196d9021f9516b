// The environment behind a material. It is out of focus, so a grid of squares is enough to carry its colours,
// and costs a software renderer far less than a lookup for each pixel.
uniform int squares; // each way
uniform vec2 reach;  // from the middle of the viewport to its corner, in focal lengths

out vec3 colour;

const vec2 corners[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(0, 0), vec2(1, 1), vec2(0, 1));
const float blur = 1.0 / 3.0; // as a roughness

void main() {
	int square = gl_VertexID / 6;
	vec2 p = (vec2(square % squares, square / squares) + corners[gl_VertexID % 6]) / float(squares) * 2.0 - 1.0;
	colour = clamp(onScreen(reflected(vec3(p.x * reach.x, -p.y * reach.y, 1.0), blur)), 0.0, 1.0);
	gl_Position = vec4(p, 0.0, 1.0);
}
