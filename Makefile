# Tools and downloads are cached outside the checkout.
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/optarium

GOLANGCI_VERSION := v2.15.0
GOLANGCI := $(CACHE)/tools/golangci-lint-$(GOLANGCI_VERSION)/golangci-lint

# plugins/internal/highs pins the same build, and looks for it here.
HIGHS_VERSION := 1.15.4
HIGHS_SHA256 := f13134e3e335e7bad984ff12abeb41e86e0eeeb1752ae8a85322cc6839df8acd
HIGHS := $(CACHE)/highs-$(HIGHS_VERSION)/highs.wasm
HIGHS_LICENCE_SHA256 := 9f8d8dcf27789ac59c0d7c732d6682f148804a5e99d83e9f207d6c1882b98bfa
HIGHS_LICENCE := $(dir $(HIGHS))LICENSE

REVISION := $(shell git describe --always --dirty --abbrev=12 --exclude '*' 2>/dev/null)
LDFLAGS := -s -w -X github.com/optarium/optarium/sdk/internal/build.revision=$(REVISION)

export CGO_ENABLED ?= 0

.PHONY: build install dist demo test lint bench generate setup highs clean

# The last step compiles HiGHS for this machine, so that no solver's time limit pays for it.
build: highs
	go build -ldflags '$(LDFLAGS)' -o bin/ ./cmd/...
	@cmp -s $(HIGHS) bin/highs.wasm || cp $(HIGHS) bin/highs.wasm
	@bin/optarium-plugin-mip --highs-worker </dev/null

PREFIX ?= /usr/local
install: build
	install -d '$(DESTDIR)$(PREFIX)/bin' '$(DESTDIR)$(PREFIX)/lib/optarium'
	install -m 755 bin/optarium bin/optarium-plugin-* '$(DESTDIR)$(PREFIX)/bin'
	install -m 644 $(HIGHS) '$(DESTDIR)$(PREFIX)/lib/optarium'

PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64
dist: $(HIGHS) $(HIGHS_LICENCE)
	@LDFLAGS='$(LDFLAGS)' .ci/dist $(HIGHS) $(HIGHS_LICENCE) $(PLATFORMS)

$(HIGHS_LICENCE):
	@.ci/fetch-npm highs@$(HIGHS_VERSION) LICENSE $(HIGHS_LICENCE_SHA256) $@

highs: $(HIGHS)

$(HIGHS):
	@.ci/install npm
	@.ci/fetch-npm highs@$(HIGHS_VERSION) build/highs.wasm $(HIGHS_SHA256) $@

setup:
	@.ci/install postgresql python3 cadical ps

demo: setup build
	@docs/examples/demo.sh

test: setup highs
	@.ci/install chromium
	go test -count=1 ./...

lint: $(GOLANGCI)
	@unformatted=$$(gofmt -l .); test -z "$$unformatted" || { echo "not gofmt-ed: $$unformatted"; exit 1; }
	go vet ./...
	GOOS=darwin GOARCH=arm64 go vet ./...
	$(GOLANGCI) run

# BENCH picks benchmarks by name; OPTARIUM_BENCH_DATA names a directory of real files (docs/benchmarks.md).
BENCH ?= .
PEERS := $(CACHE)/peers
bench: export OPTARIUM_BENCH_PEERS = $(PEERS)
bench: setup build
	@.ci/install lemon networkx
	@test -d $(PEERS)/node_modules || npm install --silent --ignore-scripts --prefix $(PEERS) or-tools-wasm@0.9.1 || true
	go test -p 1 -run '^$$' -bench '$(BENCH)' -benchtime 1x -timeout 2h ./...

generate:
	@.ci/install protoc
	GOBIN=$(CACHE)/tools/protoc go install google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
	GOBIN=$(CACHE)/tools/protoc go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
	PATH="$(CACHE)/tools/protoc:$$PATH" protoc --go_out=. --go_opt=paths=source_relative \
		--go-grpc_out=. --go-grpc_opt=paths=source_relative sdk/protocol/plugin.proto
	cp go.mod host/internal/starter/templates/go.mod.txt
	cp go.sum host/internal/starter/templates/go.sum.txt

$(GOLANGCI):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

clean:
	rm -rf bin dist
