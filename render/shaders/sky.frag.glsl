// A cube from inside, in a mirror ball, or as a panorama.
uniform samplerCube source;
uniform bool ball, panorama;
uniform float ballLevel; // which its roughness picks
uniform vec4 rect; // of the ball or the panorama

out vec4 result;

void main() {
	vec2 p = ((gl_FragCoord.xy - rect.xy) / rect.zw * 2.0 - 1.0) * vec2(1.0, -1.0);
	vec3 ray = rayThrough(gl_FragCoord.xy);
	float z = sqrt(max(1.0 - dot(p, p), 0.0)); // of the ball's normal; 0 beside the ball
	float dim = 0.0, level = 0.0;
	if (panorama) {
		vec2 angles = p * vec2(3.14159265, 1.57079633); // longitude and latitude
		ray = vec3(sin(angles.x) * cos(angles.y), sin(angles.y), cos(angles.x) * cos(angles.y));
	} else if (ball && z > 0.0) { // the line of sight, reflected
		ray = mat3(right, up, forward) * vec3(2.0 * z * p, 1.0 - 2.0 * z * z);
		level = ballLevel;
	} else if (ball) {
		dim = 0.65;
	}
	vec4 colour = shown(stored(textureLod(source, ray, level)));
	result = mix(overChecker(colour), background, dim);
}
