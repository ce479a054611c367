# ./dev fuzz [DIALECT [SECONDS]]. Sourced by ./dev.

CARGO_FUZZ_VERSION=0.13.2

run_fuzzer() {
  local dialects=${1:-$(ls tests/cases)} seconds=${2:-600} dialect corpus
  need_commands c++:g++
  need_cargo_tool cargo-fuzz cargo-fuzz $CARGO_FUZZ_VERSION --locked
  build_package
  build_command
  for dialect in $dialects; do
    corpus=$PWD/target/fuzz/corpus/$dialect
    node tests/fuzz/seed.mjs "$dialect" "$corpus"
    # Safe Rust needs no sanitizer, and without one a stable compiler will do.
    PATH="$TOOLS/bin:$PATH" CARGO_PROFILE_RELEASE_LTO=off \
      cargo fuzz run --fuzz-dir tests/fuzz --target-dir target/fuzz --sanitizer none \
      --features link "$dialect" "$corpus" -- -max_total_time="$seconds" -timeout=10 \
      -max_len=2048 -artifact_prefix="$PWD/target/fuzz/$dialect-"
  done
  say "comparing native and wasm on what the fuzzer found"
  CORPUS=target/fuzz/corpus node --test tests/node/agreement.test.mjs
}
