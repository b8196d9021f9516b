// A mesh.Vertex, before a camera that looks along +Z.
layout(location = 0) in vec3 ownPlace;
layout(location = 1) in vec3 ownNormal;
layout(location = 2) in vec4 ownTangent;
layout(location = 3) in vec2 ownUV;

uniform mat3 axes;
uniform float eyeDistance, repeats;
uniform vec4 lens; // the scale and then the shift of the picture, in clip space

out vec3 toEye, normal, tangent, bitangent; // the bitangent points up the texture
out vec2 meshUV;

void main() {
	vec3 place = axes * ownPlace;
	float depth = place.z + eyeDistance;
	toEye = -vec3(place.xy, depth);
	normal = axes * ownNormal;
	tangent = axes * ownTangent.xyz;
	bitangent = axes * cross(ownNormal, ownTangent.xyz) * ownTangent.w;
	meshUV = ownUV * repeats;
	gl_Position = vec4(place.xy * lens.xy + lens.zw * depth, place.z, depth);
}
