// Samples a 2D texture as a game would.
uniform sampler2D source;
uniform sampler2D levels; // of the same size, with each level's number in 15ths
uniform float lodBias;
uniform vec4 tints[8];
uniform vec3 light;
uniform float greenUp; // 1 or -1
uniform bool planar;   // the normal's z must be rebuilt

in vec2 uv;
in vec3 place, normal, tangent;
out vec4 result;

// A grey surface under the light, with a normal map's texel as its normal.
vec4 lit(vec4 texel) {
	vec3 v = texel.rgb * 2.0 - 1.0;
	if (planar) v.z = sqrt(max(1.0 - dot(v.xy, v.xy), 0.0));

	vec3 n = normalize(normal);
	vec3 t = normalize(tangent);
	n = normalize(t * v.x + cross(t, n) * v.y * greenUp + n * (v.z + 1e-6));

	// Blinn-Phong, over a little ambient light.
	vec3 halfway = normalize(light + normalize(eye - place));
	float facing = max(dot(n, light), 0.0);
	float shine = pow(max(dot(n, halfway), 0.0), 40.0);
	return vec4(toSRGB(vec3(0.02 + facing * (0.6 + 0.25 * shine)) * gain), 1.0);
}

void main() {
	vec4 texel = stored(texture(source, uv, lodBias));
#ifdef LIT
	vec4 colour = lit(seen(texel));
#else
	vec4 colour = shown(texel);
#endif
	// A checkerboard would hide what the filters do.
	result = vec4(mix(checkerDark.rgb, colour.rgb, colour.a), 1.0);
#ifdef TINT
	float level = texture(levels, uv, lodBias).r * 15.0;
	vec3 tint = mix(tints[int(level) % 8].rgb, tints[(int(level) + 1) % 8].rgb, fract(level));
	result.rgb = mix(result.rgb, tint, 0.5);
#endif
}
