//! What the stepper shows of a run.

use macrolens::stepper::{State, Stepper};
use macrolens::{MarkedText, MemoryFiles};
use macrolens_tests::lossy;

use super::program;

fn stepper(text: &str) -> Stepper<MemoryFiles> {
    let (request, mut files) = program(text);
    files.insert("a.h", "#ifndef A\n#define A a\nA\n#endif\n");
    Stepper::new(request, files)
}

/// With each argument as `‹number:text›`.
fn marked(text: &MarkedText) -> String {
    let segments = text.segments.iter().map(|segment| match segment.argument {
        Some(number) => format!("‹{number}:{}›", lossy(&segment.text)),
        None => lossy(&segment.text),
    });
    segments.collect()
}

/// All but the definitions and the end.
fn outline(text: &str) -> Vec<String> {
    let stepper = stepper(text);
    let line = |State { step, rewrite, .. }: State| {
        let (call, replacement) = (marked(&rewrite.call), marked(&rewrite.replacement));
        let first_line = replacement.lines().next().unwrap_or_default();
        format!("{} {} {call} → {first_line}", step.depth, step.kind.name())
    };
    let lines = (1..stepper.count()).map(|number| line(stepper.state(number).unwrap()));
    lines.filter(|line| !line.contains(" define ")).collect()
}

#[test]
fn arguments_are_expanded_and_then_marked_in_the_replacement() {
    let expected = [
        "0 enter F(‹1:N›, ‹2:b c›) → ‹1:N›",
        "1 expand N → 1",
        "0 leave F(‹1:N›, ‹2:b c›) → F(‹1:1›, ‹2:b c›)",
        "0 expand a ## b → ab",
        "0 expand #N → \"N\"",
        "0 expand F(‹1:1›, ‹2:b c›) → ‹1:1› + ab ‹2:c› ‹1:\"N\"› F",
        "1 note F → F",
    ];
    assert_eq!(outline("#define N 1\n#define F(x, y) x + a ## y #x F\nF(N, b c)"), expected);
}

#[test]
fn includes_and_conditions_nest() {
    let expected = [
        "0 include #include \"a.h\" → #ifndef A",
        "1 branch #ifndef A → ",
        "1 expand A → a",
        "0 note #include \"a.h\" → ",
        "0 enter #if A → A",
        "1 expand A → a",
        "0 branch #if A → ",
    ];
    assert_eq!(outline("#include \"a.h\"\n#include \"a.h\"\n#if A\nno\n#endif"), expected);
}

#[test]
fn each_reason_not_to_expand_is_told() {
    let stepper = stepper("#define I(x) x\n#define A A\nI(A) I");
    let told: String =
        (1..stepper.count()).map(|n| stepper.state(n).unwrap().rewrite.explanation).collect();
    for reason in ["is met inside its own replacement", "was painted blue", "no `(` comes next"] {
        assert!(told.contains(reason), "{told}");
    }
}

#[test]
fn outer_calls_wait_around_an_argument() {
    let stepper = stepper("#define N 1\n#define F(x, y) x y\nF(a, b F(c N d, e) f) g");
    let scene = stepper.state(5).unwrap().scene;
    let levels = scene
        .waiting
        .iter()
        .map(|level| [&level.before, &level.done, &level.after].map(|text| lossy(text)));
    assert_eq!(levels.collect::<Vec<_>>(), [["F(a, ", "b ", ") g"], ["F(", "c ", ", e) f"]]);
    assert_eq!(lossy(&scene.rest), " d");
}

#[test]
fn output_leads_back_to_its_source() {
    let text = "#define F(x) body x x ## 1 #x\nplain F(given)";
    let stepper = stepper(text);
    let (output, sources) = (lossy(&stepper.outcome().output.to_vec()), &stepper.outcome().sources);
    let source_of = |written| {
        let origin = stepper.origin(output.find(written).unwrap()).unwrap();
        (&text[sources.locate(origin.source).unwrap().range], origin.chain.steps.len())
    };
    let found = ["plain", "body", "given", "given1", "\"given\""].map(source_of);
    assert_eq!(found, [("plain", 0), ("body", 1), ("given", 1), ("##", 1), ("#", 1)]);
}
