# `make run` and `make test` do all set-up. Both use the release profile, so FLINT is compiled once between them.

FILE ?= examples/circle.smt2
TARGET := $(or $(CARGO_TARGET_DIR),target)
CHECKED := --release --config 'profile.release.package.cadsolve.debug-assertions=true'
PACKAGES := build-essential autoconf automake libtool libgmp-dev libmpfr-dev

.PHONY: run build test lint setup

run: build
	$(TARGET)/release/cadsolve $(FILE)

build: setup
	cargo build --release

test: setup
	cargo test $(CHECKED)

lint: setup
	cargo fmt --check
	cargo clippy $(CHECKED) --all-targets -- -D warnings

setup:
	@.ci/install $(PACKAGES)
	@command -v cargo >/dev/null || { echo "cadsolve needs Rust 1.88 or later: see https://rustup.rs" >&2; exit 1; }
	@ls $(TARGET)/release/build/flint3-sys-*/out/lib/libflint.a >/dev/null 2>&1 \
		|| echo "The first build compiles FLINT and is slow: about ten minutes on two cores."
