// Shades by appendix B of the glTF 2.0 specification. The sun gets its formulas as they stand. The environment gets
// their integral in two parts, and the light that they lose between facets is given back, as Fdez-Aguera describes
// (JCGT 8.1), so that white stays white at any roughness.
uniform samplerCube irradiance;
uniform sampler2D albedoTable; // see albedo.go
uniform mat3 axes;
uniform vec3 toSun;
uniform float sun, threshold;
uniform bool gloss;

in vec3 toEye, normal, tangent, bitangent;
out vec4 result;

const float dielectric = 0.04; // what an index of refraction of 1.5 mirrors, head on
const float leastAlpha = 0.002; // or the sun would be a point of infinite light

// What the lights give a place, whatever its colours.
struct Lights {
	float sunDiffuse, sunSpecular, grazing; // grazing is Schlick's term
	vec3 diffuse, specular;
	vec2 albedo; // the share of the environment that is mirrored is albedo.x * f0 + albedo.y
};

Lights lightsAt(vec3 n, vec3 v, float roughness) {
	vec3 h = normalize(toSun + v);
	float nv = clamp(dot(n, v), 1e-4, 1.0), nl = max(dot(n, toSun), 0.0), nh = max(dot(n, h), 0.0);
	float alpha = max(roughness * roughness, leastAlpha);
	float alpha2 = alpha * alpha;
	vec3 off = cross(n, h); // its square is 1 - nh * nh, which would round to 0 on a smooth surface
	float spread = dot(off, off) + nh * nh * alpha2;
	float piD = alpha2 / (spread * spread);
	float visibility = 0.5 / (nv * sqrt(mix(nl * nl, 1.0, alpha2)) + nl * sqrt(mix(nv * nv, 1.0, alpha2)));
	float away = 1.0 - abs(dot(v, h));

	Lights l;
	l.sunDiffuse = sun * nl;
	l.sunSpecular = sun * nl * piD * visibility;
	l.grazing = away * away * away * away * away;
	float open = clamp(occlusion(), 0.0, 1.0);
	l.diffuse = textureLod(irradiance, inSky(n), 0.0).rgb * sky * open;
	l.specular = reflected(reflect(-v, n), roughness) * open;
	vec2 size = vec2(textureSize(albedoTable, 0));
	l.albedo = textureLod(albedoTable, (vec2(sqrt(nv), roughness) * (size - 1.0) + 0.5) / size, 0.0).rg;
	return l;
}

// The light that leaves a mirroring layer over a diffuse base.
vec3 layered(Lights l, vec3 f0, vec3 base) {
	vec3 fresnel = mix(f0, vec3(1.0), l.grazing);
	vec3 once = f0 * l.albedo.x + l.albedo.y;
	float lost = 1.0 - l.albedo.x - l.albedo.y;
	vec3 meanFresnel = mix(f0, vec3(1.0), 1.0 / 21.0);
	vec3 again = once * meanFresnel * lost / (1.0 - meanFresnel * lost);
	vec3 ofSun = mix(base * l.sunDiffuse, vec3(l.sunSpecular), fresnel);
	return ofSun + once * l.specular + (again + base * (1.0 - once - again)) * l.diffuse;
}

vec3 shadingNormal(mat3 frame, float side) {
	vec3 n = mappedNormal();
	float strength = factors[normalSlot].x;
#ifdef OBJECT_SPACE
	n = mix(frame[2], axes * n * side, strength);
#else
	n = frame * vec3(n.xy * strength, n.z);
#endif
	return normalize(n + frame[2] * 1e-6);
}

void main() {
	float side = gl_FrontFacing ? 1.0 : -1.0;
	mat3 frame = mat3(tangent, bitangent, normal) * side;
	vec3 v = normalize(toEye);
#ifdef HEIGHT_MAP
	uv = parallax(v * frame);
#else
	uv = meshUV;
#endif
	float roughness = clamp(roughnessOrGloss(), 0.0, 1.0);
	if (gloss) roughness = 1.0 - roughness;
	Lights l = lightsAt(shadingNormal(frame, side), v, roughness);
	vec3 base = min(baseColour(), 1.0);
#ifdef SPECULAR_GLOSS
	vec3 f0 = min(specular(), 1.0);
	vec3 leaving = layered(l, f0, base * (1.0 - max(max(f0.r, f0.g), f0.b)));
#else
	vec3 leaving = mix(layered(l, vec3(dielectric), base), layered(l, base, vec3(0.0)), clamp(metalness(), 0.0, 1.0));
#endif
	result = vec4(onScreen(leaving + emission()), 1.0);
#if defined(BLENDED)
	result.a = opacity();
#elif defined(TESTED)
	if (opacity() < threshold) discard;
#endif
}
