// Runs the fragment shader on every pixel of the viewport.
void main() {
	gl_Position = vec4(coverCorner(gl_VertexID), 0.0, 1.0);
}
