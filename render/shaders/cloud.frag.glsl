// Marches rays through a volume, front to back. Its first row is at the top and its first slice in front.
uniform sampler3D source;
uniform vec3 reach; // half of each side, the longest as 1
uniform vec3 cut;   // how much of each axis is cut away, from the corner that faces the camera at first
uniform float density, steps; // both across the longest side
uniform float mostSteps;      // along any one ray
uniform bool byBrightness;

out vec4 result;

void main() {
	vec3 ray = normalize(rayThrough(gl_FragCoord.xy)) + 1e-7; // never 0, since it divides

	// Where the ray enters and leaves the box that the cut has left.
	vec3 low = reach * vec3(-1.0, -1.0, 2.0 * cut.z - 1.0);
	vec3 high = reach * vec3(1.0 - 2.0 * cut.xy, 1.0);
	vec3 toLow = (low - eye) / ray;
	vec3 toHigh = (high - eye) / ray;
	vec3 near = min(toLow, toHigh);
	vec3 far = max(toLow, toHigh);
	float enter = max(max(near.x, near.y), near.z);
	float leave = min(min(far.x, far.y), far.z);
	if (leave <= enter) discard;

	float count = min(ceil((leave - enter) * 0.5 * steps), mostSteps);
	float stride = (leave - enter) / count;
	vec3 toVolume = vec3(0.5, -0.5, 0.5) / reach;
	vec3 sum = vec3(0.0);
	float clear = 1.0; // how much of what lies further on still shows
	const float invisible = 0.004; // about a 255th
	for (float i = 0.5; i < count && clear > invisible; i++) {
		vec3 place = eye + ray * (enter + i * stride);
		vec4 colour = shown(stored(textureLod(source, place * toVolume + 0.5, 0.0)));
		float thickness = byBrightness ? max(max(colour.r, colour.g), colour.b) : colour.a;
		float passed = exp(-thickness * density * stride * 0.5);
		sum += clear * (1.0 - passed) * colour.rgb;
		clear *= passed;
	}
	result = vec4(sum + clear * checkerDark.rgb, 1.0);
}
