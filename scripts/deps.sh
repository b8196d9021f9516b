#!/usr/bin/env bash
# Usage: deps.sh go|build|test|drivers|arm64|lint|package|windows|wine
#
# Makes sure that what a job needs is there, and is silent when it is. On Debian
# and Ubuntu it installs what is missing; elsewhere it names it and fails.
# It looks for programs and headers, not packages, so it does not matter how
# they were installed. Runs on bash 3.2, which macOS ships.
set -euo pipefail
cd "$(dirname "$0")/.."

# From this release on, Go fetches the toolchain that go.mod names by itself.
readonly oldest_go_minor=21

say() { printf '%s\n' "$@" >&2; }

die() {
	say "$@"
	exit 1
}

has() {
	local program
	for program; do
		command -v "$program" >/dev/null || return 1
	done
}

has_headers() {
	# CC may hold arguments too, as it may for Go.
	local cc
	read -ra cc <<<"${CC:-$default_cc}"
	printf '#include <%s>\n' "$@" | "${cc[@]}" -E -x c - >/dev/null 2>&1
}

has_software_gl() {
	local dir
	for dir in /usr/lib/*-linux-* /usr/lib64 /usr/lib; do
		if [[ -e $dir/dri/swrast_dri.so ]] || compgen -G "$dir/libgallium*.so" >/dev/null; then
			return 0
		fi
	done
	return 1
}

# is_recent_go VERSION accepts forms such as go1.22.1 and 2:1.22~2.
is_recent_go() {
	[[ $1 =~ 1\.([0-9]+) ]] && ((BASH_REMATCH[1] >= oldest_go_minor))
}

has_go() {
	has go && is_recent_go "$(cd / && GOTOOLCHAIN=local go version)"
}

detect_system() {
	case $(uname -s) in
	Darwin) echo macos ;;
	MINGW* | MSYS* | CYGWIN*) echo windows ;;
	*)
		if has apt-get dpkg; then
			echo debian
		elif has dnf; then
			echo fedora
		elif has pacman; then
			echo arch
		else
			echo other
		fi
		;;
	esac
}

# want DEBIAN FEDORA ARCH [MACOS WINDOWS] adds this system's packages to missing.
want() {
	local names
	case $system in
	debian | other) read -ra names <<<"$1" ;;
	fedora) read -ra names <<<"$2" ;;
	arch) read -ra names <<<"$3" ;;
	macos) read -ra names <<<"$4" ;;
	windows) read -ra names <<<"$5" ;;
	esac
	missing+=("${names[@]}")
}

uses_x11() { [[ $system != macos && $system != windows ]]; }

find_missing_for_build() {
	if [[ $system == macos ]]; then
		has_headers stdlib.h || die "Texelier needs Apple's C compiler. Install it with:" "  xcode-select --install"
		return
	fi
	has_headers stdlib.h || want 'gcc libc6-dev' gcc gcc - mingw-w64-ucrt-x86_64-gcc
	uses_x11 || return 0
	has pkg-config || want pkg-config pkgconf-pkg-config pkgconf
	has_headers GL/glx.h || want libgl1-mesa-dev mesa-libGL-devel 'libglvnd mesa'
	has_headers X11/Xcursor/Xcursor.h X11/extensions/{Xrandr,Xinerama,XInput2,xf86vmode}.h ||
		want xorg-dev \
			'libXcursor-devel libXrandr-devel libXinerama-devel libXi-devel libXxf86vm-devel' \
			'libxcursor libxrandr libxinerama libxi libxxf86vm'
	has_headers xkbcommon/xkbcommon.h || want libxkbcommon-dev libxkbcommon-devel libxkbcommon
}

# Tests have other programs read the files that we write. testenv.Peer requires
# the same programs on the same systems: keep the two alike.
find_missing_peers() {
	[[ $system == debian || $system == fedora || $system == arch ]] || return 0
	# The system's own Python is the one that its packages install for.
	/usr/bin/python3 -c 'import PIL' 2>/dev/null || want python3-pil python3-pillow python-pillow
	convert -version >/dev/null 2>&1 || want imagemagick ImageMagick imagemagick
	has oiiotool || want openimageio-tools OpenImageIO-utils openimageio
	has glslangValidator || want glslang-tools glslang glslang
	[[ $system != debian ]] || has nvddsinfo || want libnvtt-bin
	[[ $system != debian ]] || has astcenc || want astcenc
}

find_missing_display() {
	has Xvfb xvfb-run || want xvfb xorg-x11-server-Xvfb xorg-server-xvfb
	has xauth || want xauth xorg-x11-xauth xorg-xauth
}

find_missing_for_wine() {
	[[ $(uname -sm) == 'Linux x86_64' ]] || die "make test-windows runs Wine, on Linux for x86-64. On Windows, run make test."
	find_missing_display
	has wine wineserver || want 'wine wine64' wine wine
	has x86_64-w64-mingw32-gcc || want gcc-mingw-w64-x86-64 mingw64-gcc mingw-w64-gcc
}

find_missing_for_test() {
	[[ $(uname -s) == Linux ]] || return 0
	find_missing_peers
	find_missing_display
	has xdotool || want xdotool xdotool xdotool
	has xclip || want xclip xclip xclip
	has openbox || want openbox openbox openbox
	# Other systems keep their drivers where we cannot know.
	[[ $system == other ]] || has_software_gl || want libgl1-mesa-dri mesa-dri-drivers mesa
}

# Zink draws on Vulkan, for which lavapipe stands in.
find_missing_for_drivers() {
	find_missing_for_test
	compgen -G '/usr/share/vulkan/icd.d/lvp_icd*.json' >/dev/null ||
		want mesa-vulkan-drivers mesa-vulkan-drivers vulkan-swrast
}

# LLVM's assembler checks the instructions that tools/kernels encodes by itself.
find_missing_for_arm64() {
	[[ $(uname -s) == Linux ]] || die "This runs qemu's user mode, on Linux. On an arm64 machine, run make test."
	has qemu-aarch64 || want qemu-user qemu-user qemu-user
	has llvm-mc || want llvm llvm llvm
}

find_missing() {
	missing=()
	has_go || want 'golang-go ca-certificates' golang go go mingw-w64-ucrt-x86_64-go
	[[ $job == go || $job == windows || $job == wine ]] || find_missing_for_build
	case $job in
	test) find_missing_for_test ;;
	drivers) find_missing_for_drivers ;;
	arm64) find_missing_for_arm64 ;;
	wine) find_missing_for_wine ;;
	lint) has shellcheck || want shellcheck ShellCheck shellcheck shellcheck mingw-w64-ucrt-x86_64-shellcheck ;;
	package)
		has xz || want xz-utils xz xz xz xz
		[[ $system != debian ]] || has dpkg-shlibdeps || want dpkg-dev
		;;
	windows)
		has x86_64-w64-mingw32-gcc || want gcc-mingw-w64-x86-64 mingw64-gcc mingw-w64-gcc mingw-w64 mingw-w64-ucrt-x86_64-gcc
		has makensis || want nsis 'mingw32-nsis mingw64-nsis' nsis makensis mingw-w64-ucrt-x86_64-nsis
		has zip || want zip zip zip zip zip
		;;
	esac
}

die_without_go() {
	die "Texelier needs Go 1.$oldest_go_minor or later, and $1." \
		"Install it from https://go.dev/dl/, put its bin folder first on PATH and run make again."
}

install_with_apt() {
	local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -q -o DPkg::Lock::Timeout=120)
	if [[ $(id -u) == 0 ]]; then
		say "Installing what Texelier needs with apt-get: ${missing[*]}"
	elif has sudo; then
		say "Installing what Texelier needs with sudo apt-get: ${missing[*]}"
		apt=(sudo "${apt[@]}")
	else
		die "Texelier needs some packages, and there is no sudo here. As root, run:" \
			"  apt-get update && apt-get install ${missing[*]}"
	fi

	# One unreachable third-party source should not stop the installation.
	"${apt[@]}" update || say "apt-get update failed; trying with the package lists at hand."
	if ! has_go && ! is_recent_go "$(LC_ALL=C apt-cache policy golang-go | grep Candidate:)"; then
		die_without_go "this system's packages do not offer it"
	fi
	"${apt[@]}" install -y --no-install-recommends "${missing[@]}"

	hash -r
	has_go || die_without_go "an older one comes first on PATH"
	find_missing
	((${#missing[@]} == 0)) ||
		die "Installed, but still not found (check PATH and CC): ${missing[*]}"
}

name_missing() {
	local how
	case $system in
	fedora) how='sudo dnf install' ;;
	arch) how='sudo pacman -S --needed' ;;
	macos) how='brew install' ;;
	windows) how='pacman -S --needed' ;;
	other) die "Texelier needs this system's equivalents of these Debian packages:" "  ${missing[*]}" ;;
	esac
	[[ $system != windows ]] || say "On Windows, work in the UCRT64 shell of MSYS2."
	die "Texelier needs some packages. Install them, then run make again:" "  $how ${missing[*]}"
}

# Any go command in the module fetches the toolchain if it must and may.
check_toolchain() {
	go list -m >/dev/null && return
	die "This Go cannot use go.mod, which asks for Go $(sed -n 's/^go //p' go.mod); the reason is above." \
		"If it is too old, let it fetch that release with 'export GOTOOLCHAIN=auto'," \
		"or install it from https://go.dev/dl/."
}

job=${1:-}
case $job in
go | build | test | drivers | arm64 | lint | package | windows | wine) ;;
*)
	say "usage: deps.sh go|build|test|drivers|arm64|lint|package|windows|wine"
	exit 2
	;;
esac

system=$(detect_system)
default_cc=gcc
[[ $(uname -s) != Darwin && $(uname -s) != *BSD ]] || default_cc=clang

find_missing
if ((${#missing[@]} > 0)); then
	if [[ $system == debian ]]; then
		install_with_apt
	else
		name_missing
	fi
fi
check_toolchain
