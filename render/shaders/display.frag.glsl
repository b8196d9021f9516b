// Puts a tile of stored values on screen.
uniform sampler2D tile;
uniform vec2 uvAtCorner, uvPerPixel;
uniform ivec2 corner;

out vec4 result;

void main() {
	vec2 uv = uvAtCorner + (gl_FragCoord.xy - vec2(corner)) * uvPerPixel;
	result = overChecker(shown(textureLod(tile, uv, 0.0)));
}
