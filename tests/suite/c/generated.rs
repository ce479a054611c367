//! Seeded programs, on which macrolens and gcc must give the same tokens or both refuse.

use std::cell::Cell;

use macrolens_tests::c_corpus::compare_tokens;
use macrolens_tests::command::feed;
use macrolens_tests::{invariants, lossy, seeded};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use super::{bare_gcc, program};

type Text = BoxedStrategy<String>;

/// Each macro's name and parameters, and the parameters as its body writes them.
const MACROS: [(&str, &str, &[&str]); 10] = [
    ("A", "", &[]),
    ("B", "", &[]),
    ("AB", "", &[]),
    ("N", "()", &[]),
    ("F", "(x)", &["x"]),
    ("FA", "(x)", &["x"]),
    ("G", "(x, y)", &["x", "y"]),
    ("V", "(...)", &["__VA_ARGS__"]),
    ("W", "(x, ...)", &["x", "__VA_ARGS__"]),
    ("R", "(x, rest...)", &["x", "rest"]),
];

const PRELUDE: &str = "\
#define E
#define STR(...) #__VA_ARGS__
#define SHOW(...) STR(__VA_ARGS__)
#define DEFER(m) m E
#define AGAIN(...) __VA_ARGS__
#define LP (
";

fn one_of(words: &[&'static str]) -> Text {
    select(words.to_vec()).prop_map(String::from).boxed()
}

fn sequence(item: Text, most: usize) -> Text {
    let gap = prop_oneof![12 => Just(" "), 1 => Just("/**/"), 1 => Just(" \\\n ")];
    let join = |items: Vec<(String, &str, bool)>| {
        let mut text = String::new();
        for (item, gap, is_tight) in items {
            let touches_bracket = text.ends_with(['(', ')', '[']) || item.starts_with(['(', '[']);
            text += if is_tight && (touches_bracket || text.is_empty()) { "" } else { gap };
            text += &item;
        }
        text
    };
    vec((item, gap, any::<bool>()), 0..=most).prop_map(join).boxed()
}

/// Tokens and calls, nested, with `extra` among the leaves.
fn text(extra: Text) -> Text {
    let leaf = prop_oneof![
        5 => one_of(&["A", "B", "AB", "E", "F", "FA", "N", "V", "W"]),
        2 => one_of(&["a", "1", "+", "-", "[", "]", ".", "0x1e", "L", r#""s\n""#, r"'\''"]),
        1 => one_of(&["__COUNTER__", "__LINE__", "()", "(a)", "(A)"]),
        6 => extra,
    ];
    let item = leaf.prop_recursive(3, 12, 3, |inner| {
        let argument = sequence(inner, 2);
        let any_count = vec(argument.clone(), 0..3).prop_map(|all| all.join(","));
        let pair = (argument.clone(), argument.clone()).prop_map(|(x, y)| format!("{x},{y}"));
        let call = prop_oneof![
            3 => (one_of(&["F", "FA", "DEFER", "DEFER(F)", ""]), argument),
            2 => (one_of(&["G", "G "]), pair),
            4 => (one_of(&["V", "W", "R", "AGAIN", "SHOW", "STR"]), any_count),
        ];
        call.prop_map(|(name, arguments)| format!("{name}({arguments})"))
    });
    sequence(item.boxed(), 4)
}

fn body(parameters: &'static [&'static str]) -> Text {
    let Some(&last) = parameters.last() else {
        return text(one_of(&["A ## B", "F ## A", "a", "B", "- ## -", "1 ## 2", "A", "N()"]));
    };
    let parameter = one_of(parameters);
    let operand = prop_oneof![3 => parameter.clone(), 1 => one_of(&["A", "B", "F", "1"])];
    let simple = prop_oneof![
        8 => parameter.clone(),
        2 => parameter.prop_map(|name| format!("#{name}")),
        1 => vec(operand, 2..4).prop_map(|operands| operands.join(" ## ")),
    ];
    if last.len() == 1 {
        return text(simple.boxed());
    }
    let before = one_of(&["", "", "", "", "#", "a ## "]);
    // Just before `) ##`, gcc mistakes a macro that left nothing for a placemarker.
    let after = one_of(&[")", ")", ")", ")", ")", " a) ## B"]);
    let optional = (before, sequence(simple.clone().boxed(), 3), after)
        .prop_map(|(before, inside, after)| format!("{before}__VA_OPT__({inside}{after}"));
    text(prop_oneof![5 => simple, 2 => optional, 1 => Just(format!("V(a, ## {last})"))].boxed())
}

fn macro_program() -> Text {
    let definitions = MACROS.map(|(name, list, parameters)| {
        let tail = prop_oneof![30 => Just(""), 3 => Just(" F"), 1 => Just(" V(")];
        (body(parameters), tail)
            .prop_map(move |(body, tail)| format!("#define {name}{list} {body}{tail}\n"))
    });
    let between = one_of(&[
        "\n",
        "a\n",
        "a",
        "A",
        "(B)",
        "a\n#undef AB\n",
        "a\n#ifdef AB\nA\n#else\nB\n#endif\n",
    ]);
    let lines = vec(text(between), 1..4).prop_map(|lines| lines.join("\n"));
    (definitions, lines)
        .prop_map(|(all, lines)| format!("{PRELUDE}{}{lines}\n", all.concat()))
        .boxed()
}

fn condition() -> Text {
    let leaf = prop_oneof![
        4 => (0..5_u8).prop_map(|number| number.to_string()),
        2 => one_of(&["0u", "1U", "63", "64", "017", "0b101", "1'000", "2ll", "7uL", "0xFF"]),
        1 => one_of(&["9223372036854775807", "0x8000000000000000", "18446744073709551615u"]),
        1 => one_of(&["'a'", r"'\377'", r"'\x41'", "'ab'", r"L'\xFFFFFFFF'", "u'é'", r"U'\0'", r"'\n'"]),
        2 => one_of(&["ONE", "SUM", "unknown", "defined ONE", "defined(none)", "TWICE(ONE)"]),
    ];
    let nested = leaf.prop_recursive(4, 16, 3, |inner| {
        let operators = "* / % + - << >> < > <= >= == != & ^ | && || && || ,";
        let operator = one_of(&operators.split(' ').collect::<Vec<_>>());
        let pair = (inner.clone(), operator, inner.clone());
        prop_oneof![
            6 => pair.prop_map(|(left, operator, right)| format!("{left} {operator} {right}")),
            2 => (one_of(&["-", "+", "!", "~"]), inner.clone()).prop_map(|(sign, x)| format!("{sign} {x}")),
            2 => inner.clone().prop_map(|x| format!("({x})")),
            1 => [inner.clone(), inner.clone(), inner].prop_map(|[x, y, z]| format!("{x} ? {y} : {z}")),
        ]
    });
    nested.boxed()
}

/// Shows a condition's truth, its sign and some of its bits.
fn conditional_program() -> Text {
    let probes = |condition: String| {
        let mut text =
            format!("#if {condition}\nyes\n#elif ({condition}) - 1 < 0\nsigned\n#endif\n");
        for test in ["< 0", "& 1", "& 2", "& 4", "> 100", ">> 32 & 1", ">> 62 & 1"] {
            text += &format!("#if ({condition}) {test}\n1\n#else\n0\n#endif\n");
        }
        text
    };
    let macros = "#define ONE 1\n#define SUM 1 + 2\n#define TWICE(x) x * 2\n";
    vec(condition().prop_map(probes), 1..4)
        .prop_map(move |all| macros.to_owned() + &all.concat())
        .boxed()
}

/// Gives the share of the programs that both accept.
fn agree_with_gcc(programs: Text, count: u32) -> f64 {
    let count = std::env::var("C_PROGRAMS").map_or(count, |count| count.parse().unwrap());
    let accepted = Cell::new(0);
    let result = TestRunner::new(seeded(count)).run(&programs, |text| {
        let (mut request, files) = program(&text);
        request.limits.work = 20_000_000;
        let ours = invariants::check(&request, &files).map_err(TestCaseError::fail)?;
        let error = ours.error().map(|error| error.render(&ours.sources));
        prop_assume!(ours.error().is_none_or(|error| error.limit.is_none()));
        let theirs = feed(bare_gcc().args(["-P", "-"]), text.as_bytes());
        prop_assert_eq!(
            error.is_none(),
            theirs.status.success(),
            "{:?} {}",
            error,
            lossy(&theirs.stderr)
        );
        if error.is_none() {
            compare_tokens(&ours.output.to_vec(), &theirs.stdout).map_err(TestCaseError::fail)?;
            accepted.set(accepted.get() + 1);
        }
        Ok(())
    });
    if let Err(proptest::test_runner::TestError::Fail(fault, text)) = &result {
        panic!("{fault}\n{text}");
    }
    result.unwrap();
    println!("both accept {} of {count}", accepted.get());
    f64::from(accepted.get()) / f64::from(count)
}

#[test]
fn macro_programs() {
    assert!(agree_with_gcc(macro_program(), 1000) > 0.4);
}

#[test]
fn conditions() {
    assert!(agree_with_gcc(conditional_program(), 500) > 0.6);
}
