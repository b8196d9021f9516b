// Reads a material's slots. For each that has a texture, a macro such as NORMAL_MAP gives its place in maps.
const int colourSlot = 0, normalSlot = 1, roughnessSlot = 2, metalnessSlot = 3, specularSlot = 4, // view.Slot
	occlusionSlot = 5, emissionSlot = 6, opacitySlot = 7, heightSlot = 8, slots = 9;

uniform sampler2D maps[slots];
uniform vec4 placements[slots]; // by map: the scale and then the shift that undo its flip
uniform mat4 mixers[slots];     // by slot: from what the sampler returns to the slot's values
uniform vec4 constants[slots];
uniform vec3 factors[slots];    // by slot: the amount, times the tint

in vec2 meshUV;
vec2 uv; // where the line of sight meets the surface

vec4 sampled(sampler2D map, vec4 placement) {
	vec2 at = uv * placement.xy + placement.zw;
#ifdef HEIGHT_MAP
	// uv jumps at the edge of a ridge, which would pick the smallest level.
	vec4 texel = textureGrad(map, at, dFdx(meshUV), dFdy(meshUV));
#else
	vec4 texel = texture(map, at);
#endif
#ifdef FLOATS
	texel = clamp(mix(texel, vec4(0.0), isnan(texel)), -65504.0, 65504.0);
#endif
	return texel;
}

// A sampler's index must be a constant, so this cannot be a function. The compiler merges equal lookups.
#define READ(slot, map) (mixers[slot] * sampled(maps[map], placements[map]) + constants[slot])

// A colour slot's linear light. Its two flags are constants.
vec3 light(vec4 texel, bool coded, bool premultiplied) {
	if (premultiplied && texel.a > 0.0) texel.rgb /= texel.a;
	return coded ? fromSRGB(texel.rgb) : max(texel.rgb, 0.0);
}

vec3 baseColour() {
#ifdef COLOUR_MAP
	return factors[colourSlot] * light(READ(colourSlot, COLOUR_MAP), COLOUR_CODED, COLOUR_PREMULTIPLIED);
#else
	return factors[colourSlot];
#endif
}

vec3 specular() {
#ifdef SPECULAR_MAP
	return factors[specularSlot] * light(READ(specularSlot, SPECULAR_MAP), SPECULAR_CODED, SPECULAR_PREMULTIPLIED);
#else
	return factors[specularSlot];
#endif
}

vec3 emission() {
#ifdef EMISSION_MAP
	return factors[emissionSlot] * light(READ(emissionSlot, EMISSION_MAP), EMISSION_CODED, EMISSION_PREMULTIPLIED);
#else
	return factors[emissionSlot];
#endif
}

float roughnessOrGloss() {
#ifdef ROUGHNESS_MAP
	return factors[roughnessSlot].x * READ(roughnessSlot, ROUGHNESS_MAP).x;
#else
	return factors[roughnessSlot].x;
#endif
}

float metalness() {
#ifdef METALNESS_MAP
	return factors[metalnessSlot].x * READ(metalnessSlot, METALNESS_MAP).x;
#else
	return factors[metalnessSlot].x;
#endif
}

float opacity() {
#ifdef OPACITY_MAP
	return factors[opacitySlot].x * READ(opacitySlot, OPACITY_MAP).x;
#else
	return factors[opacitySlot].x;
#endif
}

float occlusion() {
#ifdef OCCLUSION_MAP
	return mix(1.0, READ(occlusionSlot, OCCLUSION_MAP).x, factors[occlusionSlot].x);
#else
	return 1.0;
#endif
}

#ifdef HEIGHT_MAP
// How many texels of the height map's first level a pixel spans.
float heightSpan() {
	vec2 size = vec2(textureSize(maps[HEIGHT_MAP], 0));
	return max(max(length(dFdx(meshUV) * size), length(dFdy(meshUV) * size)), 1.0);
}

float heightAt(vec2 at) {
	vec4 placement = placements[HEIGHT_MAP];
	vec4 texel = textureLod(maps[HEIGHT_MAP], at * placement.xy + placement.zw, round(log2(heightSpan())));
	return clamp((mixers[heightSlot] * texel + constants[heightSlot]).x, 0.0, 1.0);
}

// Follows a line of sight down from white to where it meets the heights. view points to the eye, in tangent space.
vec2 parallax(vec3 view) {
	const int steps = 6;
	const float flattest = 0.3; // a line nearer to the surface would reach further than the steps can follow
	vec2 reach = vec2(-view.x, view.y) / max(view.z, flattest) * factors[heightSlot].x;
	float above = 1.0 - heightAt(meshUV);
	float hit = above > 0.0 ? 1.0 : 0.0;
	for (int i = 1; i <= steps; i++) {
		float down = float(i) / float(steps);
		float next = 1.0 - down - heightAt(meshUV + reach * down);
		if (above > 0.0 && next <= 0.0) hit = min(hit, down + next / (above - next) / float(steps));
		above = next;
	}
	return meshUV + reach * hit;
}
#endif

// The normal in the space of its map, with Y up.
vec3 mappedNormal() {
#if defined(NORMAL_MAP)
	vec3 n = READ(normalSlot, NORMAL_MAP).xyz;
	#ifdef REBUILD_Z
	n.z = sqrt(max(1.0 - dot(n.xy, n.xy), 0.0));
	#endif
	return n;
#elif defined(HEIGHT_MAP)
	vec2 apart = heightSpan() / vec2(textureSize(maps[HEIGHT_MAP], 0));
	float right = heightAt(uv + vec2(apart.x, 0.0)) - heightAt(uv - vec2(apart.x, 0.0));
	float up = heightAt(uv - vec2(0.0, apart.y)) - heightAt(uv + vec2(0.0, apart.y));
	return vec3(-vec2(right, up) / (2.0 * apart) * factors[heightSlot].x, 1.0);
#else
	return vec3(0.0, 0.0, 1.0);
#endif
}
