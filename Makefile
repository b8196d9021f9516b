# What has the window compiles with Go's default compiler flags: any other set
# would compile the OpenGL bindings again, which takes minutes.

SHELL := bash
EXE := $(if $(filter Windows_NT,$(OS)),.exe)
PKGS ?= ./...
BENCH ?= .

# Or the AVIF decoder looks for the system's libavif at every start, and no binary is static.
export GOFLAGS += -tags=nodynamic

# Two package installations cannot run at once, and Go uses every core anyway.
.NOTPARALLEL:
.PHONY: build run test test-drivers test-windows test-arm64 count-arm64 race bench soak lint generate portable
.PHONY: package package-windows clean

NOTICES := assets/notices/THIRD-PARTY-NOTICES.txt

build: deps-build $(NOTICES)
	@test -e bin/texelier$(EXE) || echo "The first build compiles the OpenGL bindings and can take five minutes."
	go build -o bin/texelier$(EXE) .

run: build
	bin/texelier$(EXE) $(ARGS)

# The end-to-end tests build the program. Building it beforehand keeps that out
# of their time limit, and -count=1 reruns them when only the program changed.
test: deps-test build
	scripts/with-display.sh go test -count=1 -timeout 20m $(ARGS) $(PKGS)

# The hardware path, which Mesa on Linux can be made to take: on a second driver, and as a Mac's OpenGL.
DRIVERS ?= zink mac
WALKS := TestTheFormCreatesACubeAndAVolume|TestDocumentsOutliveAResetOfTheDriver
test-drivers: deps-drivers build
	@set -e; for driver in $(DRIVERS); do \
		echo "As $$driver:"; \
		scripts/with-display.sh scripts/with-driver.sh $$driver go test -count=1 $(ARGS) ./render; \
		scripts/with-display.sh scripts/with-driver.sh $$driver go test -count=1 -run '$(WALKS)' ./ui ./tests; \
	done

test-windows: deps-wine
	scripts/with-display.sh scripts/with-wine.sh scripts/test-windows.sh $(ARGS) $(filter-out ./...,$(PKGS))

# That arm64 writes the same bytes, under qemu.
test-arm64: deps-arm64
	scripts/test-arm64.sh

# The instructions that arm64 executes for each block, in NEON and in plain Go.
count-arm64: deps-arm64
	scripts/count-arm64.sh $(ARGS)

# Besides what imports OpenGL, the end-to-end tests are left out: the program that
# they run is built without -race. -short skips long sweeps that use one goroutine.
race: deps-test
	@set -o pipefail; \
	packages=$$(scripts/without-opengl.sh $(PKGS) | grep -v '/tests$$') || \
		{ echo "No package of $(PKGS) has tests that run without OpenGL." >&2; exit 1; }; \
	scripts/with-display.sh go test -race -short -timeout 20m $(ARGS) $$packages

bench: deps-test
	scripts/with-display.sh go test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem $(ARGS) $(PKGS)

soak: deps-test build
	scripts/with-display.sh go test -count=1 -timeout 30m -v -run Soak ./tests -soak 3000 $(ARGS)

lint: deps-lint bin/golangci-lint$(EXE)
	scripts/check-gofmt.sh
	bin/golangci-lint$(EXE) run $(PKGS)
	go vet $(PKGS)
	CGO_ENABLED=0 GOOS=windows go vet -tags nogui . ./internal/safefile ./ui/cli ./ui/internal/clipboard ./ui/internal/picker
	cd tools/kernels && ../../bin/golangci-lint$(EXE) run ./... && go vet ./... && go test ./...
	shellcheck .ci/run scripts/*.sh scripts/package/*.sh

generate: deps-go
	go -C tools/kernels run .

# The commands alone, and with them the library: static, and without a C compiler.
portable: deps-go
	@set -e; for system in linux/amd64 linux/arm64 windows/amd64 darwin/arm64; do \
		name=bin/texelier-cli-$${system/\//-}; [[ $$system != windows/* ]] || name+=.exe; echo "$$name"; \
		CGO_ENABLED=0 GOOS=$${system%/*} GOARCH=$${system#*/} go build -tags nogui,nodynamic -o "$$name" .; \
	done

package: deps-package $(NOTICES)
	scripts/package.sh linux

package-windows: deps-windows $(NOTICES)
	scripts/package.sh windows

$(NOTICES): go.mod scripts/notices.sh | deps-go
	scripts/notices.sh >$@.part.txt
	mv $@.part.txt $@

clean:
	rm -rf bin dist $(NOTICES)

DEPS := deps-go deps-build deps-test deps-drivers deps-arm64 deps-lint deps-package deps-windows deps-wine
.PHONY: $(DEPS)
$(DEPS): deps-%:
	@scripts/deps.sh $*

# Each tool has a module of its own, so that its dependencies never raise ours.
TOOLS := bin/golangci-lint$(EXE) bin/fyne$(EXE)
$(TOOLS): bin/%$(EXE): tools/%/go.mod tools/%/go.sum | deps-go
	CGO_ENABLED=0 go -C tools/$* build -o ../../$@ tool
