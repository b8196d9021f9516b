#!/usr/bin/env bash
# Checks under qemu that linux/arm64 writes the same bytes as this machine: NEON against plain Go in each package
# that has assembly, and then the commands against the golden outputs and against this machine's own.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly packages=(
	./formats/astc ./formats/basis ./formats/bc ./formats/etc
	./texture/assemble ./texture/convert ./texture/internal/lobe ./texture/mip ./texture/reflection
	./texture/file/internal/pngfilter ./texture/file/internal/scanline
)
readonly same='Assembly|EqualsPlainGo|PlainGoAnd|Processor|AnyMachine|IsUndone|Layouts|Adlers|PaethPredicts|AreFiltered'
# ASTC's own comparison is too slow here. The sum of its blocks is tested instead.
readonly slow=TestEncoderAssemblyEqualsPlainGo

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

go -C tools/kernels test -count=1 -run LLVM .

CGO_ENABLED=0 go build -tags nogui,nodynamic -o "$scratch/native" .
CGO_ENABLED=0 GOARCH=arm64 go build -tags nogui,nodynamic -o "$scratch/arm64" .
cat >"$scratch/emulated" <<WRAPPER
#!/bin/sh
exec qemu-aarch64 "$scratch/arm64" "\$@"
WRAPPER
chmod +x "$scratch/emulated"

# The commands run one after another, so the packages run beside them.
TEXELIER_EMULATED=1 CGO_ENABLED=0 GOARCH=arm64 \
	go test -count=1 -exec qemu-aarch64 -run "$same" -skip "$slow" "${packages[@]}" &
packages_test=$!
status=0
TEXELIER_BINARY=$scratch/emulated TEXELIER_NATIVE_BINARY=$scratch/native \
	go test -count=1 -run 'TestOutputsAreTheGoldenOnes|TestAnEmulatedProcessorWritesTheSameBytes' ./tests || status=$?
wait "$packages_test" || status=$?
exit "$status"
