// A floor, a plane, a cube or a sphere, as squares of two triangles.
uniform int shape;
uniform vec2 aspect; // the texture's sides, the longer as 1
uniform float repeats;

out vec2 uv;
out vec3 place, normal, tangent; // the tangent is the way that u grows

const vec2 corners[6] = vec2[](vec2(0, 0), vec2(1, 0), vec2(1, 1), vec2(0, 0), vec2(1, 1), vec2(0, 1));
const float pi = 3.14159265;
const float floorReach = 200.0;
const int floorShape = 0, planeShape = 1, cubeShape = 2; // view.Shape

void main() {
	int square = gl_VertexID / 6;
	vec2 corner = corners[gl_VertexID % 6];
	vec2 p = corner * 2.0 - 1.0;
	normal = vec3(0.0, 0.0, -1.0);
	tangent = vec3(1.0, 0.0, 0.0);
	uv = corner * repeats;
	if (shape == floorShape) { // one copy is 2 units long, and starts 1 unit before the camera
		normal = vec3(0.0, 1.0, 0.0);
		place = vec3(p.x, 0.0, -p.y) * floorReach;
		uv = (vec2(place.x, 1.0 - place.z) * 0.5 / aspect + vec2(0.5, 1.0)) * repeats;
	} else if (shape == planeShape) {
		place = vec3(p.x * aspect.x, -p.y * aspect.y, 0.0);
	} else if (shape == cubeShape) { // each axis has two squares in turn
		vec3 axis = vec3(equal(ivec3(square / 2), ivec3(0, 1, 2)));
		normal = axis * (square % 2 == 0 ? 1.0 : -1.0);
		if (normal.y == 0.0) tangent = vec3(-normal.z, 0.0, normal.x);
		place = normal + tangent * p.x + cross(normal, tangent) * p.y;
	} else { // a sphere of 64 by 32 squares
		vec2 at = (vec2(square % 64, square / 64) + corner) / vec2(64.0, 32.0);
		float turn = (at.x - 0.25) * 2.0 * pi;
		float tilt = at.y * pi;
		normal = vec3(sin(turn) * sin(tilt), cos(tilt), -cos(turn) * sin(tilt));
		place = normal;
		tangent = vec3(cos(turn), 0.0, sin(turn));
		uv = at * vec2(2.0, 1.0) * repeats;
	}
	gl_Position = projected(place);
}
