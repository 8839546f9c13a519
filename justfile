# Daily work. The README's two commands need no `just`.

[private]
default:
    @just --list --unsorted

# The tests that CI runs
test *args:
    scripts/setup test
    cargo test --workspace {{args}}

# The Python package: ruff, mypy, the stubs against the module, and pytest
test-python *args:
    scripts/test-python {{args}}

# Formatters, linters, type checkers and the docs
lint:
    scripts/lint

# The libraries keep the public API of every release, and the first release's own code still compiles against them
api:
    scripts/check-api
    scripts/compile-release

# Everything that CI does
ci:
    .ci/run

# The whole test suite with each kernel of this CPU forced
test-kernels:
    scripts/setup test
    for kernel in ifma avx512 avx2 portable; do \
        if cargo run -q -- search --count 1 --kernel $kernel >/dev/null; then \
            MWCKIT_KERNEL=$kernel cargo test --workspace || exit; \
        fi; \
    done

# The slow tests: every claim, 50 kills, 10,000 lattices, every result
test-slow *filter:
    scripts/setup test
    cargo test --workspace -- --ignored {{filter}}

# 10,000 seeded lattices against PARI/GP
lattices: (test-slow "ten_thousand")

# Verify every row of results/ again
results-check:
    cargo test --workspace --test results -- --include-ignored

# Us beside the peers, on the same work. Words select cases: `just bench safe-256`
bench *words:
    scripts/setup bench
    cargo bench --workspace --bench '*' -- {{words}}
    crates/python/benches/run {{words}}

# A search through a real one-node Slurm. Needs root
slurm:
    scripts/setup slurm
    cargo build --release
    scripts/test-slurm target/release/mwckit

# The AVX-512 kernels, on an emulated CPU if this one lacks them
ifma:
    scripts/setup ifma
    cargo build --release
    scripts/test-ifma target/release/mwckit

# The NEON code and the rows of an aarch64 build, under qemu-user
aarch64:
    scripts/setup aarch64
    cargo build --release
    scripts/test-aarch64 target/release/mwckit

# The wheel, the source distribution and the archive, with GMP's own tests run. They go to target/dist
dist:
    scripts/dist

# Package, install outside the checkout, and run
package:
    scripts/test-package
