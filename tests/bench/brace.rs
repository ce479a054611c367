//! The brace dialect on large inputs.

use crate::measure::{Bench, Target, row, time_row};

/// From a size to an input and the output that it must give.
type Workload = fn(usize) -> (String, String);

pub fn plain_text(bench: &Bench) {
    let line = "Plain text has no macros in it, and is simply copied to the output.\n";
    let text = line.repeat(50_000_000 / line.len());
    bench.write("text", &text);
    assert!(bench.output("macrolens text") == text.as_bytes());
    for (sink, flag) in [("a pipe", "pipe"), ("a file", "./copy"), ("`/dev/null`", "null")] {
        let times = bench.times_into(flag, ["macrolens text", "cat text"]);
        time_row(
            &format!("brace, 50 MB of text to {sink}: macrolens / cat"),
            times,
            Target::AtMost(2.5),
        );
    }
    let (held, size) = (bench.memory("macrolens text"), text.len() as f64 / 1e6);
    let detail = format!("{held:.0} / {size:.0} MB");
    row("brace, 50 MB of text: memory / input", held / size, &detail, Target::AtMost(1.3));
}

pub fn scaling(bench: &Bench) {
    let workloads: [(&str, usize, Workload); 3] = [
        (r"`\list` over a million items", 1_000_000, list),
        ("100,000 definitions", 100_000, definitions),
        ("a 10 MB argument", 10_000_000, argument),
    ];
    for (name, size, workload) in workloads {
        let runs = write_two_sizes(bench, workload, size / 10);
        let title = format!("brace, {name} / a tenth of that");
        time_row(&format!("{title}: time"), bench.times(runs), Target::AtMost(12.0));
        let [large, small] = runs.map(|run| bench.memory(run));
        let detail = format!("{large:.1} / {small:.1} MB");
        row(&format!("{title}: memory"), large / small, &detail, Target::AtMost(12.0));
    }
}

pub fn nesting(bench: &Bench) {
    let workloads: [(&str, Workload); 2] = [
        ("if", |depth| nest(r"\if{c}{<", ">}{no}", depth)),
        ("expandafter", |depth| nest(r"\expandafter{<}{", ">}", depth)),
    ];
    for (name, workload) in workloads {
        let times = bench.times(write_two_sizes(bench, workload, 5000));
        time_row(&format!(r"brace, `\{name}` 50,000 / 5,000 deep"), times, Target::AtMost(15.0));
    }
}

/// Returns the commands for ten times `size`, and for `size`.
fn write_two_sizes(bench: &Bench, workload: Workload, size: usize) -> [&'static str; 2] {
    [("large", "macrolens large", 10 * size), ("small", "macrolens small", size)].map(
        |(file, run, size)| {
            let (input, expected) = workload(size);
            bench.write(file, input);
            assert!(bench.output(run) == expected.as_bytes());
            run
        },
    )
}

fn list(items: usize) -> (String, String) {
    let definition = r"\def{list}{\if{#}{#, \list}{..., omega}}";
    (
        format!(r"{definition}\list{}{{}}", "{item}".repeat(items)),
        "item, ".repeat(items) + "..., omega",
    )
}

fn definitions(count: usize) -> (String, String) {
    let defined = (0..count).map(|n| format!(r"\def{{m{n}}}{{{n}#}}"));
    let called = (0..count).map(|n| format!(r"\m{n}{{,}}"));
    (defined.chain(called).collect(), (0..count).map(|n| format!("{n},")).collect())
}

fn argument(bytes: usize) -> (String, String) {
    let text = "some words".repeat(bytes / 10);
    (format!(r"\def{{a}}{{<#>}}\a{{{text}}}"), format!("<{text}>"))
}

fn nest(open: &str, close: &str, depth: usize) -> (String, String) {
    (open.repeat(depth) + &close.repeat(depth), "<".repeat(depth) + &">".repeat(depth))
}
