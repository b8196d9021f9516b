#!/usr/bin/env bash
# Usage: with-driver.sh zink|mac COMMAND [ARGUMENT...]
#
# Has Mesa pass for a graphics card, so that a command takes the hardware path.
#   zink  a second driver: OpenGL on Vulkan, itself in software
#   mac   llvmpipe, held to the OpenGL 4.1 and the extensions of macOS
set -euo pipefail

export TEXELIER_DRIVER=${1:-}
export force_gl_renderer=GeForce LIBGL_ALWAYS_SOFTWARE=1
case $TEXELIER_DRIVER in
zink)
	export GALLIUM_DRIVER=zink MESA_LOADER_DRIVER_OVERRIDE=zink
	;;
mac)
	# ARB_texture_storage_multisample stays, since Mesa would drop multisampled textures with it.
	lacks=(
		ARB_texture_compression_bptc ARB_ES3_compatibility KHR_texture_compression_astc_ldr
		ARB_get_texture_sub_image ARB_direct_state_access
		ARB_robustness KHR_robustness NVX_gpu_memory_info
	)
	export MESA_GL_VERSION_OVERRIDE=4.1 MESA_GLSL_VERSION_OVERRIDE=410
	export MESA_EXTENSION_OVERRIDE="${lacks[*]/#/-GL_}"
	;;
*)
	echo "usage: with-driver.sh zink|mac COMMAND [ARGUMENT...]" >&2
	exit 2
	;;
esac
shift
exec "$@"
