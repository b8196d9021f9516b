// Brings light above 1 into the screen's range.
uniform int toneMap;

const int reinhard = 1, filmic = 2, neutral = 3; // view.ToneMap

// Khronos's PBR Neutral takes off the 4% that any surface mirrors, and bends only what is brighter than a knee.
vec3 neutrallyToned(vec3 light) {
	const float mirrored = 0.04, knee = 0.8 - mirrored, bleaching = 0.15;
	float least = min(min(light.r, light.g), min(light.b, 2.0 * mirrored));
	light -= least - least * least / (4.0 * mirrored);
	float peak = max(max(light.r, light.g), max(light.b, knee));
	float bent = 1.0 - (1.0 - knee) * (1.0 - knee) / (peak + 1.0 - 2.0 * knee);
	return mix(vec3(bent), light * bent / peak, 1.0 / (bleaching * (peak - bent) + 1.0));
}

vec3 toned(vec3 light) {
	light = min(light, 1e9);
	vec3 positive = max(light, 0.0);
	if (toneMap == reinhard) return positive / (1.0 + positive);
	// Narkowicz's fit of the ACES curve.
	if (toneMap == filmic) return positive * (2.51 * light + 0.03) / (light * (2.43 * light + 0.59) + 0.14);
	if (toneMap == neutral) return neutrallyToned(positive);
	return light;
}
