// Puts a tile of stored values on screen.
uniform sampler2D tile;
uniform vec2 uvAtCorner, uvPerPixel;
uniform ivec2 corner;

out vec4 result;

void main() {
	result = overChecker(shown(textureLod(tile, uvAtCorner + (gl_FragCoord.xy - vec2(corner)) * uvPerPixel, 0.0)));
}
