//! Which of an entry's flags may reach a compiler. Some flags write files (`-fdump-go-spec=`) and
//! some run programs (`-B`, `-specs=`, `-fplugin=`), so only listed ones do.
//!
//! The lists hold the flags that change what `-dM -E` prints, in gcc or in clang. Each list is
//! words between spaces, and a word that ends in `*` stands for any that begins so.

use std::path::Path;

/// Features that may reach a compiler, each without its `-f` or `-fno-`.
const FEATURES: &str = "PIC PIE pic pie aligned-new* aligned-allocation apple-kext associative-math \
    asynchronous-unwind-tables blocks builtin building-libgcc cf-protection* char8_t concepts \
    concepts-ts constant-cfstrings contracts coroutines coroutines-ts cxx-exceptions \
    cx-fortran-rules cx-limited-range declspec digraphs dollars-in-identifiers dwarf2-cfi-asm \
    dwarf-exceptions exceptions excess-precision=* experimental-library fast-math finite-math-only \
    fixed-point fp-contract=* fp-model=* fp-eval-method=* freestanding hosted gnu-tm gnu89-inline \
    gnu-keywords gnuc-version=* hardened implicit-constexpr inline leading-underscore math-errno \
    ms-compatibility ms-compatibility-version=* msc-version=* ms-extensions new-inheriting-ctors \
    new-ttp-matching non-call-exceptions openacc openmp openmp=* openmp-simd openmp-version=* \
    operator-names pascal-strings reciprocal-math relaxed-template-template-args rounding-math rtti \
    sanitize=* seh-exceptions short-enums short-wchar signaling-nans signed-char signed-zeros \
    single-precision-constant sized-deallocation sjlj-exceptions stack-protector* \
    threadsafe-statics trapping-math trigraphs unsafe-math-optimizations unsigned-char \
    unwind-tables weak abi-version=* exec-charset=* input-charset=* wide-exec-charset=*";

const SWITCHES: &str = "-Os -Oz -Og -Ofast -undef -pthread -nostdinc++ \
    -nostdlibinc -nobuiltininc -no-canonical-prefixes -stdlib=* -m* --target=* -Wno-deprecated \
    -Wdeprecated -g -g1 -g2 -g3 -g0";

/// These begin with `-m` and are not about the machine.
const NOT_MACHINE: &str = "-mllvm* -mmlir* -module* -main-file* -migrate* -mt-migrate*";

/// Flags that are known to leave preprocessing alone, so no warning names them.
const IRRELEVANT: &str = "-W* -g* -L* -l* -M* -d* -c -S -E -s -v -w -p -pg -pipe -pedantic* \
    --pedantic* -shared* -static* -pie -no-pie -rdynamic -export-dynamic -r -nostdlib* -nostartfiles -nolibc \
    -nodefaultlibs -save-* --save-temps* --coverage -coverage --param* -Q* -R* -T* -z* -u* -time* \
    -emit-* -rtlib=* --rtlib=* -unwindlib=* --unwindlib=* --ld-path=* -integrated-as \
    -no-integrated-as -index-* --serialize-diagnostics --driver-mode=* -pass-exit-codes -H -P -C -CC \
    --compile --verbose --debug* --all-warnings --extra-warnings --no-warnings --pipe --output* \
    --write-* --for-* -o* -Xassembler -Xlinker -Xanalyzer -aux-info -e -mllvm* --start-no-* \
    --end-no-* -bundle -dynamic* -framework -arch_* -symbolic -no-integrated-cpp";

/// Features that are known to leave preprocessing alone, each without its `-f` or `-fno-`.
const IRRELEVANT_FEATURES: &str = "diagnostics-* color-diagnostics message-length=* show-* \
    strict-* omit-* visibility* function-sections data-sections common lto* fat-lto-objects \
    profile-* test-coverage coverage-* debug-* dump-* stack-* tree-* ipa-* inline-* unroll-* \
    align-* semantic-interposition plt wrapv trapv delete-null-pointer-checks builtin-* \
    permissive template-* constexpr-* use-* merge-* jump-tables ident pch-* time-* error-limit=* \
    max-errors=* var-tracking* optimize-sibling-calls reorder-* schedule-* sched-* gcse* \
    split-* signed-bitfields unsigned-bitfields pack-struct* trivial-auto-var-init=* zero-* \
    random-seed=* record-* instrument-* patchable-* tls-model=* elide-* implicit-templates \
    sanitize-* analyzer* addrsig vectorize slp-vectorize toplevel-reorder conserve-stack \
    allow-store-data-races move-loop-invariants lifetime-dse* callgraph-info* deps-* \
    module-mapper=* syntax-only ansi-escape-codes caret-diagnostics standalone-debug \
    limit-debug-info whole-program* devirtualize* eliminate-* expensive-optimizations \
    float-store trampolines predictive-commoning unsafe-loop-optimizations keep-* lax-vector-conversions* verbose-asm emulated-tls working-directory";

pub enum Bearing {
    /// The flag is passed to the compiler: it affects its macros or folders, and can do no harm.
    Passed,
    Irrelevant,
    Unknown,
}

pub fn bearing(word: &str) -> Bearing {
    let feature = word.strip_prefix("-fno-").or(word.strip_prefix("-f"));
    let is_passed = match feature {
        Some(name) => is_listed(FEATURES, name),
        None if is_level(word) || is_own_specs(word) => true,
        None => is_listed(SWITCHES, word) && !is_listed(NOT_MACHINE, word),
    };
    // avr-gcc reads `-mmcu=X` as `-specs=device-specs/specs-X`.
    let names_local_specs = word.starts_with("-mmcu=") && Path::new("device-specs").exists();
    if is_passed && is_plain(word) && !names_local_specs {
        Bearing::Passed
    } else if feature.map_or(is_listed(IRRELEVANT, word), |it| is_listed(IRRELEVANT_FEATURES, it)) {
        Bearing::Irrelevant
    } else {
        Bearing::Unknown
    }
}

/// Whether `word` has only harmless characters, and so is neither a path nor an `@FILE`.
pub fn is_plain(word: &str) -> bool {
    word.chars().all(|character| character.is_ascii_alphanumeric() || "-_+=,.:".contains(character))
}

/// Whether `word` is `-O` with a number, such as `-O2` or `-O99`, or with none.
fn is_level(word: &str) -> bool {
    word.strip_prefix("-O").is_some_and(|level| level.bytes().all(|byte| byte.is_ascii_digit()))
}

/// Whether `word` is a flag like `-specs=nano.specs` that names one of gcc's own files. It does not
/// if the working folder has a file of that name.
fn is_own_specs(word: &str) -> bool {
    let name = word.trim_start_matches('-').strip_prefix("specs=");
    name.is_some_and(|name| name.ends_with(".specs") && !Path::new(name).exists())
}

pub fn is_listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|known| match known.strip_suffix('*') {
        Some(start) => word.starts_with(start),
        None => word == known,
    })
}
