// A sky, a floor, a spinning box and a small box that circles it. Colour
// targets have no depth buffer, so the boxes come far one first.
uniform float seconds;
uniform float turn; // tells faces and layers apart
uniform float aspect;

out vec3 colour;

mat3 aboutX(float a) { return mat3(1.0, 0.0, 0.0, 0.0, cos(a), sin(a), 0.0, -sin(a), cos(a)); }
mat3 aboutY(float a) { return mat3(cos(a), 0.0, -sin(a), 0.0, 1.0, 0.0, sin(a), 0.0, cos(a)); }

vec3 hue(float h) { return 0.55 + 0.45 * cos(h + vec3(0.0, 2.1, 4.2)); }

const vec2 square[6] = vec2[](vec2(-1, -1), vec2(1, -1), vec2(1, 1), vec2(-1, -1), vec2(1, 1), vec2(-1, 1));

void main() {
	if (gl_VertexID < 3) { // the sky
		vec2 p = coverCorner(gl_VertexID);
		colour = mix(vec3(0.10, 0.16, 0.30), vec3(0.45, 0.58, 0.75), p.y * 0.5 + 0.5);
		gl_Position = vec4(p, 0.9999, 1.0);
		return;
	}
	// A box is six faces of six vertices. A face starts across z, and is turned to its own axis.
	int vertex = gl_VertexID - 3;
	int box = vertex / 36;
	int face = vertex / 6 % 6;
	float side = face % 2 == 0 ? 1.0 : -1.0;
	vec3 p = vec3(square[vertex % 6] * vec2(side, 1.0), side);
	vec3 normal = vec3(0.0, 0.0, side);
	for (int i = 0; i < face / 2; i++) {
		p = p.zxy;
		normal = normal.zxy;
	}

	float time = seconds + turn * 0.9 + 0.6;
	vec3 moon = vec3(1.6 * cos(time * 1.3), 0.0, 1.6 * sin(time * 1.3));
	mat3 spin = aboutY(time) * aboutX(time * 0.7);
	if (box == 0) { // the floor
		spin = aboutY(0.5);
		p = spin * (p * vec3(1.7, 0.06, 1.7)) - vec3(0.0, 1.3, 0.0);
		colour = vec3(0.55, 0.55, 0.5);
	} else if ((box == 1) == (moon.z < 0.0)) { // the small box, which comes first while it is behind
		p = spin * (p * 0.24) + moon;
		colour = vec3(1.0, 0.85, 0.3);
	} else {
		p = spin * (p * 0.66);
		colour = hue(turn + float(face));
	}
	colour *= 0.62 + 0.38 * dot(spin * normal, normalize(vec3(0.4, 0.8, 0.6)));

	vec3 eye = aboutX(0.3) * p + vec3(0.0, 0.35, -6.0);
	vec2 lens = 2.4 * vec2(min(1.0, 1.0 / aspect), -min(1.0, aspect)); // row 0 is the top
	// Depth grows evenly with distance, so that it reads as a picture.
	float depth = (-eye.z - 6.0) / 3.2;
	gl_Position = vec4(eye.xy * lens, depth * -eye.z, -eye.z);
	gl_Position.x = -gl_Position.x; // turning, not mirroring, keeps the winding
}
