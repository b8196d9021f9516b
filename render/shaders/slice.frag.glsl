// A plane through a volume.
uniform sampler3D source;
uniform vec4 rect;
uniform vec3 corner, across, down;

out vec4 result;

void main() {
	vec2 p = (gl_FragCoord.xy - rect.xy) / rect.zw;
	vec3 place = corner + across * p.x + down * p.y;
	result = overChecker(shown(stored(textureLod(source, place, 0.0))));
}
