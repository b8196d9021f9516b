// One end of an edge in a mesh's UVs, on a quad.
layout(location = 0) in vec2 uv;

uniform vec4 quad; // its size and then its corner, in clip space
uniform vec3 ink;

out vec3 colour;

void main() {
	colour = ink;
	gl_Position = vec4(uv * quad.xy + quad.zw, 0.0, 1.0);
}
