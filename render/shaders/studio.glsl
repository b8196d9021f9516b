// The surroundings of the Material view, and the way from light to the screen.
uniform samplerCube reflections; // blurred for a roughness from 0 at level 0 to 1 at lastLevel
uniform float lastLevel;
uniform float sky, gain;
uniform vec2 skyTurn; // the cosine and the sine

// A direction as the environment's cubes have it.
vec3 inSky(vec3 d) {
	return vec3(d.x * skyTurn.x + d.z * skyTurn.y, d.y, d.z * skyTurn.x - d.x * skyTurn.y);
}

vec3 reflected(vec3 direction, float roughness) {
	return textureLod(reflections, inSky(direction), roughness * lastLevel).rgb * sky;
}

vec3 onScreen(vec3 light) {
	return toSRGB(toned(light * gain));
}
