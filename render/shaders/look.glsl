// Turns stored values into colours on screen, as view.Look says.
uniform vec4 scale, bias; // stored values to 0..1
uniform bool premultiplied, linear;
uniform mat4 swizzle, mixer;
uniform vec4 swizzleConstant, mixerConstant;
uniform float gain, alphaTest;
uniform bool rebuildBlue, markInvalid, markClipped;

uniform vec4 background, checkerLight, checkerDark;
uniform float checkersPerPixel;

// A texel as its file means it to be seen, with each channel's range as 0 to 1.
vec4 seen(vec4 texel) {
	// A NaN or an infinity must not spread to other channels through a matrix.
	texel = mix(texel, vec4(0.0), isnan(texel));
	texel = clamp(texel, -1e30, 1e30) * scale + bias;
	if (premultiplied && texel.a > 0.0) texel.rgb /= texel.a;
#ifdef EXTRAS
	texel = swizzle * texel + swizzleConstant;
	vec2 xy = texel.rg * 2.0 - 1.0;
	if (rebuildBlue) texel.b = 0.5 + 0.5 * sqrt(max(1.0 - dot(xy, xy), 0.0));
#endif
	return texel;
}

// A colour for the screen, and how much of the background it covers.
vec4 shown(vec4 stored) {
#ifdef PLAIN
	return vec4(stored.rgb, max(stored.a, mixerConstant.a));
#endif
	vec4 texel = mixer * seen(stored) + mixerConstant;
	bool below = any(lessThan(texel.rgb, vec3(-1e-4)));
#ifdef CURVE
	vec3 light = linear ? texel.rgb : fromSRGB(texel.rgb);
	light *= gain;
	#ifdef EXTRAS
	light = toned(light);
	#endif
	texel.rgb = toSRGB(light);
#endif
#ifdef EXTRAS
	if (alphaTest > 0.0) texel.a = step(alphaTest, texel.a);
	// Blue marks below 0, red above 1, cyan an infinity, and magenta a NaN.
	if (markClipped && below) texel.rgb = vec3(0.0, 0.0, 1.0);
	if (markClipped && any(greaterThan(texel.rgb, vec3(1.0001)))) texel.rgb = vec3(1.0, 0.0, 0.0);
	if (markInvalid && any(isinf(stored))) texel = vec4(0.0, 1.0, 1.0, 1.0);
	if (markInvalid && any(isnan(stored))) texel = vec4(1.0, 0.0, 1.0, 1.0);
#endif
	return clamp(texel, 0.0, 1.0);
}

vec4 overChecker(vec4 colour) {
	ivec2 square = ivec2(gl_FragCoord.xy * checkersPerPixel);
	vec3 behind = ((square.x ^ square.y) & 1) == 0 ? checkerLight.rgb : checkerDark.rgb;
	return vec4(mix(behind, colour.rgb, colour.a), 1.0);
}

// What a sampler returned, as stored values: an sRGB texture is filtered in linear light.
vec4 stored(vec4 sampled) {
#ifdef SRGB
	sampled.rgb = toSRGB(sampled.rgb);
#endif
	return sampled;
}
