#!/usr/bin/env bash
# Usage: test-windows.sh [GO TEST FLAG...] [./PACKAGE...]
#
# Runs the tests of files, the clipboard and the commands as Windows programs.
# Run it through with-display.sh and with-wine.sh, as make test-windows does.
set -euo pipefail
cd "$(dirname "$0")/.."

flags=()
packages=()
for argument; do
	if [[ $argument == ./* ]]; then
		packages+=("$argument")
	else
		flags+=("$argument")
	fi
done
if ((${#packages[@]} == 0)); then
	packages=(./internal/{retry,safefile,userpath,watch} ./texture/{file,assemble,recipe} ./ui/cli ./tests
		./ui/internal/{batch,clipboard} ./ui/internal/app/{browse,document,instance,prefs,recovery})
fi

export GOOS=windows GOARCH=amd64 CGO_ENABLED=0
scratch=$(mktemp -d)
trap 'wineserver --kill || true; rm -rf "$scratch"' EXIT

# Started here, Wine's own processes do not inherit a test's output, whose end go test waits for.
wineserver --wait
wineserver --persistent
wine wineboot >/dev/null 2>&1

go build -tags nogui,nodynamic -o "$scratch/texelier.exe" .
TEXELIER_BINARY=$(wine winepath --windows "$scratch/texelier.exe")
export TEXELIER_BINARY

# Every package gets one more test file, which says why.
added=()
while read -r name folder; do
	sed "s/PACKAGE/$name/" scripts/wine/removeall_test.go.in >"$scratch/$name.go"
	added+=("\"$folder/removeall_test.go\": \"$scratch/$name.go\"")
done < <(go list -tags nogui,nodynamic -f '{{.Name}} {{.Dir}}' "${packages[@]}")
(IFS=, && echo "{\"Replace\": {${added[*]}}}") >"$scratch/overlay.json"

# These check the source and the manual, with the go command and a Unix shell.
readonly skipped='Released|TestACallerCanName|InTheManual'
go test -tags nogui,nodynamic -exec wine -overlay "$scratch/overlay.json" -ldflags=-checklinkname=0 -vet=off \
	-count=1 -short -timeout 20m -skip "$skipped" "${flags[@]}" "${packages[@]}"
