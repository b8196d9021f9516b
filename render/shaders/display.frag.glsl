// Turns a tile of stored values into the pixels on screen.
uniform sampler2D tile;
uniform vec2 uvAtCorner, uvPerPixel;
uniform ivec2 corner;

uniform vec4 scale, bias; // stored values to 0..1
uniform mat4 mixer;       // channels to red, green, blue and coverage
uniform vec4 constant;
uniform bool premultiplied, linear;
uniform float gain;

uniform vec4 checkerLight, checkerDark;
uniform int checkerSize;

out vec4 result;

void main() {
	vec4 texel = textureLod(tile, uvAtCorner + (gl_FragCoord.xy - vec2(corner)) * uvPerPixel, 0.0);
	// A NaN or an infinity must not spread to other channels through the mixer.
	texel = clamp(mix(texel, vec4(0.0), isnan(texel)), -1e30, 1e30) * scale + bias;
	if (premultiplied && texel.a > 0.0) texel.rgb /= texel.a;
	texel = mixer * texel + constant;
#ifdef SRGB
	texel.rgb = toSRGB((linear ? texel.rgb : fromSRGB(texel.rgb)) * gain);
#endif
	texel = clamp(texel, 0.0, 1.0);

	ivec2 square = ivec2(gl_FragCoord.xy / float(checkerSize));
	vec3 behind = ((square.x ^ square.y) & 1) == 0 ? checkerLight.rgb : checkerDark.rgb;
	result = vec4(mix(behind, texel.rgb, texel.a), 1.0);
}
