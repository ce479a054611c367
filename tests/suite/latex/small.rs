//! One small document for each idiom, many to a file under `small/`.
//!
//! `%% case NAME | kept: NAMES` starts one. It must typeset to the same pixels, and just those
//! macros may stay. `---` stands for `\begin{document}`, the class is `article` unless one is given,
//! and `%% file PATH` starts another file. `| flags: FLAGS` may come before the names.
//! The result must do without the other `.tex` files, but for those in `apart/`.

use std::collections::BTreeSet;
use std::panic::catch_unwind;

use super::typeset::{Files, expand_alike_but};
use super::{RESOLUTION, defined_names};

fn files_of(case: &str) -> Files {
    let mut parts = case.split("%% file ");
    let main = parts.next().unwrap().replacen("---\n", "\\begin{document}\n", 1);
    let class = if main.contains(r"\documentclass") { "" } else { "\\documentclass{article}\n" };
    let others = parts.map(|part| part.split_once('\n').unwrap());
    let mut files: Files = others.map(|(path, text)| (path.into(), text.into())).collect();
    files.push(("main.tex".into(), format!("{class}{main}\\end{{document}}\n").into()));
    files
}

fn kept_name(warning: &str) -> Option<&str> {
    let name = warning.split_once("warning: `\\")?.1.split_once("` is kept")?.0;
    Some(name.strip_prefix("begin{").map_or(name, |name| name.trim_end_matches('}')))
}

/// Goes on after a case fails, so that one run shows them all.
fn check(cases: &str) {
    let cases = cases.split("%% case ").skip(1).map(|case| case.split_once('\n').unwrap());
    let failed = cases.filter(|(title, text)| catch_unwind(|| check_case(title, text)).is_err());
    assert_eq!(failed.map(|(title, _)| title).collect::<Vec<_>>(), [""; 0]);
}

fn check_case(title: &str, text: &str) {
    let expected = title.split_once("| kept:").map_or("", |(_, names)| names);
    let flags = title.split('|').find_map(|part| part.strip_prefix(" flags:")).unwrap_or("");
    let flags: Vec<_> = flags.split_whitespace().collect();
    let expanded = expand_alike_but(
        |path| path.starts_with("apart/"),
        files_of(text),
        "main.tex",
        &flags,
        RESOLUTION,
    );
    let kept: BTreeSet<_> = expanded.warnings.lines().filter_map(kept_name).collect();
    assert_eq!(kept, expected.split_whitespace().collect(), "{}", expanded.warnings);
    if kept.is_empty() && !text.contains(r"\foreach") {
        assert_eq!(defined_names(&expanded.output), BTreeSet::new(), "{}", expanded.output);
    }
}

#[test]
fn mathematics() {
    check(include_str!("small/math.txt"));
}

#[test]
fn parts_of_papers() {
    check(include_str!("small/papers.txt"));
}

#[test]
fn what_tools_and_templates_write() {
    check(include_str!("small/templates.txt"));
}

#[test]
fn corners_of_tex() {
    check(include_str!("small/corners.txt"));
}

#[test]
fn packages_that_the_table_lacks() {
    check(include_str!("small/unknown.txt"));
}

#[test]
fn files_and_packages_that_are_taken_in() {
    check(include_str!("small/files.txt"));
}

#[test]
fn what_a_copy_editor_reads() {
    check(include_str!("small/copy.txt"));
}
