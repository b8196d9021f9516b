#!/usr/bin/env bash
# Usage: with-display.sh COMMAND [ARGUMENT...]
#
# Runs tests so that those which need OpenGL, or a program that deps.sh installs,
# fail rather than skip without it.
# On Linux they get a private X server and leave the desktop alone.
set -euo pipefail

export TEXELIER_REQUIRE_GL=1
if [[ $(uname -s) != Linux ]]; then
	exec "$@"
fi

unset WAYLAND_DISPLAY
# Without -noreset the server restarts whenever its last client leaves, and
# turns away a test that connects just then.
exec xvfb-run -a -s '-screen 0 1600x1000x24 -noreset' "$@"
