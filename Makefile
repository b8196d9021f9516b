# Every target compiles with Go's default flags and no build tags: any other
# set would compile the OpenGL bindings again, which takes minutes.

SHELL := bash
EXE := $(if $(filter Windows_NT,$(OS)),.exe)
PKGS ?= ./...
BENCH ?= .

# Two package installations cannot run at once, and Go uses every core anyway.
.NOTPARALLEL:
.PHONY: build run test bench lint generate portable package clean

build:
	@scripts/deps.sh build
	@test -e bin/texelier$(EXE) || echo "The first build compiles the OpenGL bindings and can take five minutes."
	go build -o bin/texelier$(EXE) .

run: build
	bin/texelier$(EXE) $(ARGS)

# The end-to-end tests build the program. Building it beforehand keeps that out
# of their time limit, and -count=1 reruns them when only the program changed.
test: deps-test build
	scripts/with-display.sh go test -count=1 $(ARGS) $(PKGS)

bench: deps-test
	scripts/with-display.sh go test -p 1 -run '^$$' -bench '$(BENCH)' -benchmem $(ARGS) $(PKGS)

lint: deps-lint bin/golangci-lint$(EXE)
	scripts/check-gofmt.sh
	bin/golangci-lint$(EXE) run $(PKGS)
	go vet $(PKGS)
	cd tools/kernels && ../../bin/golangci-lint$(EXE) run ./... && go vet ./... && go test ./...
	shellcheck .ci/run scripts/*.sh

generate: deps-go
	go -C tools/kernels run .

# The library builds without a C compiler, here and for other systems.
portable: deps-go
	CGO_ENABLED=0 go build ./texture/... ./formats/...
	CGO_ENABLED=0 GOOS=windows GOARCH=amd64 go build ./texture/... ./formats/...
	CGO_ENABLED=0 GOOS=darwin GOARCH=arm64 go build ./texture/... ./formats/...

package: deps-package bin/fyne$(EXE)
	scripts/package.sh

clean:
	rm -rf bin dist

DEPS := deps-go deps-test deps-lint deps-package
.PHONY: $(DEPS)
$(DEPS): deps-%:
	@scripts/deps.sh $*

# Each tool has a module of its own, so that its dependencies never raise ours.
TOOLS := bin/golangci-lint$(EXE) bin/fyne$(EXE)
$(TOOLS): bin/%$(EXE): tools/%/go.mod tools/%/go.sum | deps-go
	CGO_ENABLED=0 go -C tools/$* build -o ../../$@ tool
