// Copies stored values out of any kind of texture. A pixel stands for a square
// of span texels a side, and is the mean of taps by taps of them.
uniform SAMPLER source;
uniform ivec2 size;      // of the level
uniform ivec2 origin;    // the texel under pixel (0, 0)
uniform ivec2 texelStep; // from one pixel's texels to the next one's
uniform int level, layer;
uniform int span, taps;
uniform int firstSample, sampleCount;
uniform ivec4 channels; // the swizzle of a multisampled texture, which cannot carry its own

out vec4 result;

#ifdef TARGET_CUBE
// Cubes have no texelFetch: aim at the texel's centre.
vec3 direction(ivec2 at) {
	vec2 p = (vec2(at) + 0.5) / vec2(size) * 2.0 - 1.0;
	float side = layer % 2 == 0 ? 1.0 : -1.0;
	if (layer < 2) return vec3(side, -p.y, -side * p.x);
	if (layer < 4) return vec3(p.x, side, side * p.y);
	return vec3(side * p.x, -p.y, side);
}
#endif

vec4 sampled(ivec2 at) {
#if defined(TARGET_2D)
	return vec4(texelFetch(source, at, level));
#elif defined(TARGET_CUBE)
	return vec4(textureLod(source, direction(at), float(level)));
#elif defined(TARGET_2DMS) || defined(TARGET_2DMSARRAY)
	vec4 sum = vec4(0.0);
	for (int i = firstSample; i < firstSample + sampleCount; i++) {
	#ifdef TARGET_2DMS
		sum += vec4(texelFetch(source, at, i));
	#else
		sum += vec4(texelFetch(source, ivec3(at, layer), i));
	#endif
	}
	sum /= float(sampleCount);
	float places[6] = float[6](sum.r, sum.g, sum.b, sum.a, 0.0, 1.0);
	return vec4(places[channels.r], places[channels.g], places[channels.b], places[channels.a]);
#else
	return vec4(texelFetch(source, ivec3(at, layer), level));
#endif
}

void main() {
	int stride = span / taps;
	ivec2 first = origin + ivec2(gl_FragCoord.xy) * texelStep + (stride - 1) / 2;
	vec4 sum = vec4(0.0);
	for (int y = 0; y < taps; y++) {
		// Sparse taps are staggered, or a one-texel checker would come out solid.
		int stagger = min(y & 1, stride - 1);
		for (int x = 0; x < taps; x++) {
			sum += sampled(min(first + ivec2(x * stride + stagger, y * stride), size - 1));
		}
	}
	result = sum / float(taps * taps);
#ifdef SRGB
	// The sampler applied the curve; the stored values are whole 255ths.
	result.rgb = round(toSRGB(result.rgb) * 255.0) / 255.0;
#endif
}
