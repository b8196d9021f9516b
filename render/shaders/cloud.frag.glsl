// Marches rays through a volume, front to back. Its first row is at the top and its first slice in front.
uniform sampler3D source;
uniform vec3 reach; // half of each side, the longest as 1
uniform vec3 cut;   // how much of each axis is cut away, from the corner that faces the camera at first
uniform float density, steps; // both across the longest side
uniform bool byBrightness;

out vec4 result;

void main() {
	vec3 way = normalize(rayThrough(gl_FragCoord.xy)) + 1e-7;
	vec3 low = reach * vec3(-1.0, -1.0, 2.0 * cut.z - 1.0), high = reach * vec3(1.0 - 2.0 * cut.xy, 1.0);
	vec3 a = (low - eye) / way, b = (high - eye) / way, near = min(a, b), far = max(a, b);
	float enter = max(max(near.x, near.y), near.z), leave = min(min(far.x, far.y), far.z);
	if (leave <= enter) discard;

	float count = ceil((leave - enter) * 0.5 * steps), stride = (leave - enter) / count, clear = 1.0;
	vec3 sum = vec3(0.0), toVolume = vec3(0.5, -0.5, 0.5) / reach;
	for (float i = 0.5; i < count && clear > 0.004; i++) {
		vec4 colour = shown(stored(textureLod(source, (eye + way * (enter + i * stride)) * toVolume + 0.5, 0.0)));
		float thickness = byBrightness ? max(max(colour.r, colour.g), colour.b) : colour.a;
		float passed = exp(-thickness * density * stride * 0.5);
		sum += clear * (1.0 - passed) * colour.rgb;
		clear *= passed;
	}
	result = vec4(sum + clear * checkerDark.rgb, 1.0);
}
