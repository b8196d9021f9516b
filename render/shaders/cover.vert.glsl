void main() {
	gl_Position = vec4(coverCorner(gl_VertexID), 0.0, 1.0);
}
