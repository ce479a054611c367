//! The checks of TeX and LaTeX, on mistakes and on harmless twins in which only the use differs.
//!
//! `tex.txt` is laid out as `c.txt` is, but `== CODE` is followed by the formats to run under. After
//! ` => ` comes the text that pdfTeX must set once the fix is made. `tex_asked.txt` has pairs
//! modelled on what people ask.

use std::process::Command;

use macrolens_tests::command::{feed, folder_with, printed, run_in};
use macrolens_tests::lossy;
use tempfile::TempDir;

struct Case<'c> {
    code: &'c str,
    format: &'c str,
    head: &'c [&'c str],
    line: &'c str,
}

impl Case<'_> {
    /// Gives the line of the use too.
    fn document(&self, text: &str) -> (String, usize) {
        let (head, text) = (
            self.head.iter().map(|line| format!("{line}\n")).collect::<String>(),
            text.replace('⏎', "\n"),
        );
        let (start, end) = match self.format {
            "latex" => (
                format!(
                    "\\documentclass{{article}}\\pagestyle{{empty}}\n{head}\\begin{{document}}\n"
                ),
                "\\end{document}",
            ),
            "plain" => (format!("\\nopagenumbers\n{head}"), "\\bye"),
            _ => (head, "\\bye"),
        };
        (format!("{start}{text}\n{end}\n"), start.lines().count() + 1)
    }

    fn check(&self, folder: &TempDir, form: &str) -> String {
        lossy(&run_in(folder, &["-l", "tex", "--format", self.format, form, "a.tex"]).stdout)
    }

    fn judge(&self) -> Result<(), String> {
        let (verdict, text) = self.line.split_once(": ").unwrap();
        let (text, intended) =
            text.split_once(" => ").map_or((text, None), |(text, it)| (text, Some(it)));
        let (document, line) = self.document(text);
        let folder = folder_with([("a.tex", document)]);
        let found = self.check(&folder, "--check");
        let is_named = |it: &str| {
            it.starts_with(&format!("a.tex:{line}:")) && it.ends_with(&format!("[{}]", self.code))
        };
        let mut own = found.lines().filter(|it| !it.ends_with("[error]")).peekable();
        let is_right = if verdict == "bad" {
            own.peek().is_some() && own.all(is_named)
        } else {
            found.is_empty()
        };
        if !is_right {
            return Err(format!("it finds {found:?}"));
        }
        let Some(intended) = intended else { return Ok(()) };
        let patch = self.check(&folder, "--check=diff");
        if patch.is_empty() {
            return Err(format!("no fix for {found:?}"));
        }
        printed(feed(Command::new("git").arg("apply").current_dir(&folder), patch.as_bytes()));
        let set = if self.format == "builtin" {
            self.check(&folder, "-o-")
        } else {
            self.typeset(&folder)?
        };
        let words: Vec<_> = set.split_whitespace().collect();
        if words.join(" ") == intended {
            Ok(())
        } else {
            Err(format!("with\n{patch}it sets {set:?}"))
        }
    }

    fn typeset(&self, folder: &TempDir) -> Result<String, String> {
        let program = if self.format == "latex" { "pdflatex" } else { "pdftex" };
        let run = |words: &[&str]| {
            Command::new(words[0]).args(&words[1..]).current_dir(folder).output().unwrap()
        };
        let typeset = run(&[program, "-interaction=nonstopmode", "a.tex"]);
        if typeset.status.success() {
            Ok(lossy(&run(&["pdftotext", "-layout", "a.pdf", "-"]).stdout))
        } else {
            Err(lossy(&typeset.stdout))
        }
    }
}

fn judge_under(format: &str) {
    let (mut faults, mut count) = (Vec::new(), 0);
    for group in super::groups([include_str!("tex.txt"), include_str!("tex_asked.txt")]) {
        let (title, lines) = group.split_once('\n').unwrap();
        let (code, formats) = title.split_once(' ').unwrap();
        let is_use = |line: &&str| line.starts_with("bad: ") || line.starts_with("good: ");
        let (uses, head): (Vec<_>, Vec<_>) = lines.lines().partition(is_use);
        for line in uses.into_iter().filter(|_| formats.contains(format)) {
            let fault = Case { code, format, head: &head, line }.judge().err();
            faults.extend(fault.map(|fault| format!("{code}, {line}: {fault}")));
            count += 1;
        }
    }
    assert!(faults.is_empty() && count > 40, "{}", faults.join("\n"));
}

#[test]
fn with_the_builtin_format() {
    judge_under("builtin");
}

#[test]
fn with_real_plain() {
    judge_under("plain");
}

#[test]
fn with_real_latex() {
    judge_under("latex");
}

#[test]
fn a_line_end_that_another_call_needs_gets_no_fix() {
    let case = Case { code: "spurious-space", format: "builtin", head: &[], line: "" };
    let patch_for = |uses: &str| {
        let folder = folder_with([("a.tex", format!("\\def\\city{{Oslo\n}}\n{uses}\n"))]);
        assert!(case.check(&folder, "--check").ends_with("[spurious-space]\n"));
        case.check(&folder, "--check=diff")
    };
    assert!(patch_for(r"(\city).").contains(r"+\def\city{Oslo%"));
    assert_eq!(patch_for(r"(\city). In \city 1984 ended."), "");
}

#[test]
fn what_a_publishers_style_does_by_itself_is_not_reported() {
    let case = Case { code: "spurious-space", format: "latex", head: &[], line: "" };
    let macros = "\\def\\my@city{Oslo\n}\\def\\city{(\\my@city)}\\def\\river{Aker\n}";
    let layout = r"\def\@seccntformat#1{}\def\@biblabel#1{}\def\@cite#1#2{}";
    let places = |style: &str| {
        let main = "\\documentclass{article}\\usepackage{own}\\begin{document}\n\\city. (\\river).\\end{document}";
        let found = case.check(&folder_with([("a.tex", main), ("own.sty", style)]), "--check");
        Vec::from_iter(found.lines().map(|line| line.split(':').next().unwrap().to_owned()))
    };
    assert_eq!(places(macros), ["a.tex", "own.sty"]);
    assert_eq!(places(&format!("{layout}{macros}")), ["a.tex"]);
    let class_layout = r"\def\@makecaption#1#2{}\def\@listii{}\def\@maketitle{}";
    assert_eq!(places(&format!("{class_layout}{macros}")), ["a.tex"]);
    let failing = format!(r"{layout}{macros}\def\enddocument{{\errmessage{{stop}}}}");
    assert_eq!(places(&failing), ["a.tex", "a.tex"]);
    // The line end is one space too many before `B`, and the only one before `C`.
    let listing = "\\def\\city{}\\def\\river{A \\@for\\my@name:=B,C\\do{\n\\my@name}}";
    assert_eq!(places(listing), ["a.tex"]);
    assert!(places(&format!("{layout}{listing}")).is_empty());
}
