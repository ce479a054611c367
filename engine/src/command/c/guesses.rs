//! Foreseeing what a run will ask the compiler. A guess only saves time: no answer depends on one.

use std::collections::BTreeSet;

/// An operator such as `__has_builtin`, and its operand.
pub type Question = (String, String);

/// Only this many bytes of a file are searched. Feature tests come early in a file, and searching
/// all of a long one would take longer than asking the compiler again.
const LONGEST_SEARCH: usize = 1 << 20;

/// Each is asked about both as `name` and as `__name__`.
const ATTRIBUTES: &str = "access aligned alloc_align alloc_size always_inline artificial cleanup cold \
    const constructor deprecated diagnose_if fallthrough flatten format format_arg hot \
    indirect_return leaf malloc may_alias no_sanitize no_sanitize_address noinline nonnull \
    noreturn nothrow packed pure returns_nonnull sentinel unused used visibility \
    warn_unused_result weak";
const STANDARD_ATTRIBUTES: &str = "deprecated fallthrough likely maybe_unused no_unique_address \
    __no_unique_address__ nodiscard noreturn unlikely";
/// Each name is without its `__builtin_`.
const BUILTINS: &str = "add_overflow addressof assume assume_aligned bit_cast bswap16 bswap32 bswap64 \
    bswap128 clz clzll constant_p ctz ctzll expect fclose is_constant_evaluated \
    is_corresponding_member is_pointer_interconvertible_with_class launder mul_overflow \
    operator_new popcount prefetch source_location sprintf sub_overflow trap unreachable";
const TRAITS: &str = "__has_unique_object_representations __is_aggregate __is_layout_compatible \
    __is_pointer_interconvertible_base_of __is_same __make_integer_seq __builtin_launder";
const FEATURES: &str = "address_sanitizer memory_sanitizer thread_sanitizer modules cxx_exceptions \
    cxx_rtti __attribute_deprecated_with_message__ c_generic_selections c_static_assert gnu_asm";
/// Each name is without its `-W`. Headers ask clang about a warning before naming it in a pragma.
const WARNINGS: &str = "array-bounds c++20-compat cast-qual ctor-dtor-privacy deprecated-declarations \
    literal-suffix old-style-cast pedantic pmf-conversions psabi stringop-overflow \
    stringop-overread unused-local-typedefs unused-variable vla";

/// A part of a macro's or operator's name, and the operators that such a name probably stands for.
const HINTS: [(&str, &[&str]); 8] = [
    ("builtin", &["__has_builtin", "__is_identifier"]),
    ("declspec", &["__has_declspec_attribute"]),
    ("cpp", &["__has_cpp_attribute"]),
    ("_c_attr", &["__has_c_attribute"]),
    ("attr", &["__has_attribute", "__has_cpp_attribute"]),
    ("feature", &["__has_feature"]),
    ("extension", &["__has_extension"]),
    ("keyword", &["__is_identifier"]),
];

/// The questions for the compiler's first start: those that the C and C++ libraries and most
/// projects ask, and those that `text` seems to hold.
pub fn at_start(text: &[u8]) -> BTreeSet<Question> {
    let lists = [
        ("__has_attribute", ATTRIBUTES, "", ""),
        ("__has_attribute", ATTRIBUTES, "__", "__"),
        ("__has_cpp_attribute", STANDARD_ATTRIBUTES, "", ""),
        ("__has_builtin", BUILTINS, "__builtin_", ""),
        ("__has_builtin", TRAITS, "", ""),
        ("__is_identifier", TRAITS, "", ""),
        ("__has_warning", WARNINGS, "\"-W", "\""),
        ("__has_feature", FEATURES, "", ""),
        ("__has_extension", FEATURES, "", ""),
    ];
    let mut questions = beside("", text);
    for (operator, names, before, after) in lists {
        questions
            .extend(names.split(' ').map(|name| (operator.into(), [before, name, after].concat())));
    }
    questions
}

/// The questions that `text` seems to hold. A macro like `HAS_X(…)` whose name matches none of
/// `HINTS` is taken to wrap `operator`.
pub fn beside(operator: &str, text: &[u8]) -> BTreeSet<Question> {
    let text = &text[..text.len().min(LONGEST_SEARCH)];
    let question =
        |operator: &str, operand| (operator.into(), String::from_utf8_lossy(operand).into_owned());
    let mut questions: BTreeSet<_> =
        warnings(text).map(|name| question("__has_warning", name)).collect();
    for (name, operand) in calls(text) {
        let name = String::from_utf8_lossy(name).to_ascii_lowercase();
        let hinted = HINTS.iter().find(|(hint, _)| name.contains(hint));
        for &operator in hinted.map_or(&[operator][..], |(_, operators)| operators) {
            let fits = match operator {
                "" | "__has_warning" => false,
                "__has_cpp_attribute" | "__has_c_attribute" => operand[0] != b'"',
                _ => operand.iter().all(is_word_byte),
            };
            if fits {
                questions.insert(question(operator, operand));
            }
        }
    }
    questions
}

/// Finds each string of the form `"-Wname"` in `text`.
fn warnings(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    let starts = (0..text.len()).filter(|&at| text[at..].starts_with(b"\"-W"));
    starts.filter_map(|start| {
        let len = text[start + 1..].iter().take(100).position(|&byte| byte == b'"')?;
        Some(&text[start..start + len + 2]).filter(|name| is_operand(name))
    })
}

/// Each `NAME(OPERAND)` whose name holds `has_`, `have_` or `is_identifier`.
fn calls(text: &[u8]) -> impl Iterator<Item = (&[u8], &[u8])> {
    let opens = (0..text.len()).filter(|&at| text[at] == b'(');
    opens.filter_map(|open| {
        let before = text[..open].trim_ascii_end();
        let name = before.rsplit(|byte| !is_word_byte(byte)).next()?;
        let holds =
            |part: &[u8]| name.windows(part.len()).any(|found| found.eq_ignore_ascii_case(part));
        (holds(b"has_") || holds(b"have_") || holds(b"is_identifier")).then_some(())?;
        let len = text[open..].iter().take(100).position(|&byte| byte == b')')?;
        Some((name, text[open + 1..open + len].trim_ascii()))
            .filter(|(_, operand)| is_operand(operand))
    })
}

/// Whether `text` is `name`, `scope::name` or `"-Wname"`. Only these are sent to the compiler,
/// since other text could make it do more than answer.
pub fn is_operand(text: &[u8]) -> bool {
    match text {
        [b'"', inner @ .., b'"'] => {
            inner.iter().all(|byte| is_word_byte(byte) || b"-+=#,. ".contains(byte))
        }
        [] | [b'0'..=b'9' | b':', ..] => false,
        _ => text.iter().all(|byte| is_word_byte(byte) || b": ".contains(byte)),
    }
}

pub fn is_word_byte(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}
