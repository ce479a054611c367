//! The checks of C and C++, on mistakes and on harmless twins in which only the use differs.
//!
//! In `c.txt`, `== CODE [c++]` begins a group. Its plain lines come before each of its `bad:` and
//! `good:` uses, in which `⏎` is a line end. `c_asked.txt` has pairs modelled on what people ask.

use std::process::Command;

use macrolens_tests::command::{feed, folder_with, printed, run, run_in};
use macrolens_tests::lossy;

use super::command::findings;
use super::{checked, fixed, groups, summary};

/// The codes that one line of a case may have several findings of.
const MAY_REPEAT: [&str; 2] = ["enumerator-in-condition", "stringized-name"];

fn complaint(language: &str, text: &str) -> Option<String> {
    let flags = ["-fsyntax-only", "-Werror=implicit-function-declaration", "-x", language, "-"];
    let output = feed(Command::new("gcc").args(flags), text.as_bytes());
    (!output.status.success()).then(|| lossy(&output.stderr))
}

#[test]
fn mistakes_are_named_twins_are_silent_and_fixes_compile() {
    let (mut faults, mut fixes) = (Vec::new(), 0);
    for group in groups([include_str!("c.txt"), include_str!("c_asked.txt")]) {
        let (title, lines) = group.split_once('\n').unwrap();
        let (code, language) = title.split_once(' ').unwrap_or((title, "c"));
        let is_use = |line: &&str| line.starts_with("bad: ") || line.starts_with("good: ");
        let (uses, head): (Vec<_>, Vec<_>) = lines.lines().partition(is_use);
        for (verdict, line) in uses.iter().map(|line| line.split_once(": ").unwrap()) {
            let text = format!("{}\n{}\n", head.join("\n"), line.replace('⏎', "\n"));
            let found = checked("c", &[("-x", language)], &text);
            let mut named = summary(&found);
            named.dedup_by(|left, right| left == right && MAY_REPEAT.contains(&code));
            let is_right = match verdict {
                "bad" => matches!(named[..], [(line, found)] if line > head.len() && found == code),
                _ => named.is_empty(),
            };
            faults.extend((!is_right).then(|| format!("{code}, {verdict}: {line}: {named:?}")));
            // The command wants no output, and so records the tokens by a quicker way.
            let lines = lossy(&run(&["-lc", "-x", language, "--check"], &text).stdout);
            let summaries = lines.lines().map(|line| line.split_once(": ").unwrap().1);
            assert!(summaries.eq(found.findings.iter().map(|it| it.summary())), "{line}: {lines}");
            let mended = fixed(&text, &found);
            fixes += usize::from(mended.is_some());
            let sound = mended.or((verdict == "good").then_some(text));
            faults.extend(sound.and_then(|text| complaint(language, &text)));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(fixes >= 100, "only {fixes} fixes");
}

#[test]
fn a_finding_says_how_the_text_reads_and_its_step_is_the_call() {
    let text =
        "#define TWICE(n) n + n\n#define AREA(s) (s * s)\nint a = TWICE(w) * 3, b = AREA(w + 1);\n";
    let found = checked("c", &[], text);
    let said: Vec<_> = found.findings.iter().map(|it| (&*it.message, it.step)).collect();
    assert_eq!(
        said,
        [
            ("`TWICE` gives `w + w`, so this reads as `w + (w * 3)`", Some(3)),
            ("`AREA` puts `w + 1` in place of `s`, so this reads as `w + (1 * w)`", Some(4)),
        ]
    );
}

#[test]
fn a_message_shows_whole_operands_and_the_effect() {
    let long = "first_long_factor * second_long_factor";
    for (body, argument, shown) in [
        ("sizeof(int) * n", "w + 1", "`(sizeof(int) * w) + 1`"),
        ("size-1-n", "w+h", "`(size-1 - w) + h`"),
        ("a + -b * (int)c * n", "w + 1", "`(-b * (int)c * w) + 1`"),
        ("a < *b - n", "w + 1", "`(*b - w) + 1`"),
        ("n == a + b * c && d", "w | 1", "`w | (1 == a + b * c)`"),
        ("a / (double)n", "w * h", "`(a / (double)w) * h`"),
        ("n * a * b", "w + 1", "`w + (1 * a)`"),
        ("(n) + (n)", &format!("{long} * (2 + rand() % 3)"), "`rand()` can run twice"),
        ("(n) + (n)", &format!("{long} * (2 + p->i++)"), "`p->i++` can run twice"),
        ("(n) + (n)", &format!("{long} * (2 + --v[1])"), "`--v[1]` can run twice"),
        ("(n) + (n)", &format!("{long} * (total += 2)"), "`total += 2` can run twice"),
    ] {
        let found = checked("c", &[], &format!("#define M(n) {body}\nint x = M({argument});\n"));
        assert!(found.findings[0].message.ends_with(shown), "{:?}", found.findings);
    }
}

#[test]
fn a_comment_or_a_flag_allows_a_finding() {
    let uses = "int a = N * 2; // macrolens: allow result-regrouped\n/* macrolens: allow result-regrouped */\nint b = N * 2;\nint c = N * 2;\n";
    let folder = folder_with([("a.c", format!("#define N 1 + 1\n{uses}"))]);
    let lines = findings(run_in(&folder, &["-l", "c", "--check", "a.c"]));
    assert!(lines.starts_with("a.c:5:9: ") && lines.lines().count() == 1, "{lines}");
    printed(run_in(&folder, &["-l", "c", "--check", "--allow", "result-regrouped", "a.c"]));
}

#[test]
fn a_whole_build_is_checked_and_one_patch_mends_it() {
    let database = r#"[{"directory": ".", "file": "../a.c", "command": "gcc -isystem ../sys -c ../a.c"},
        {"directory": ".", "file": "../b.c", "command": "gcc -c ../b.c"}]"#;
    let folder = folder_with([
        ("a.c", "#include <s.h>\n#include \"h.h\"\nint a = SUM * 2, b = MUL(1 + 1, 2) << 1;\n"),
        ("b.c", "#include \"h.h\"\nint c = 8 / MUL(1, 2);\n"),
        ("h.h", "#define MUL(a, b) a * b\nint h = MUL(1 + 1, 2);\n"),
        ("sys/s.h", "#define SUM 1 + 1\nint s = SUM * 2;\n"),
        ("b/compile_commands.json", database),
    ]);
    let check = |form| run_in(&folder, &["-l", "c", "--compile-commands", "b", form]);
    let lines = findings(check("--check"));
    let places: Vec<_> = lines.lines().map(|line| line.split(": ").next().unwrap()).collect();
    assert_eq!(places, ["a.c:3:9", "a.c:3:22", "h.h:2:9", "b.c:2:13"]);
    let patch = findings(check("--check=diff"));
    printed(feed(Command::new("git").arg("apply").current_dir(&folder), patch.as_bytes()));
    assert_eq!(printed(check("--check")), "");
    assert!(patch.contains("+#define MUL(a, b) ((a) * b)") && patch.contains("+int a = (SUM) * 2"));
}

#[test]
fn a_name_that_a_missing_header_may_explain_is_no_finding() {
    let text = |callee| format!("#define PIXEL {callee}(PIXEL, 8)\nint a = PIXEL;\n");
    assert_eq!(summary(&checked("c", &[], &text("larger"))), [(2, "no-recursion")]);
    assert_eq!(summary(&checked("c", &[], &text("JOIN"))), []);
    let text =
        |callee| format!("#define SET_UP begin();\nint f(void) {{ {callee}(a, SET_UP); }}\n");
    assert_eq!(summary(&checked("c", &[], &text("call"))), [(2, "stray-semicolon")]);
    assert_eq!(summary(&checked("c", &[], &text("DEFINE_TYPE"))), []);
    let calling = |argument| {
        format!(
            "#include <stdio.h>\n#define size(n) (n ? size({argument}) : 0)\nint a = size(b + 1);\n"
        )
    };
    assert!(summary(&checked("c", &[], &calling("n - 1"))).contains(&(3, "no-recursion")));
    assert_eq!(summary(&checked("c", &[], &calling("n"))), []);
    let block =
        |end| format!("#define FAIL() BEGIN a(); return; {end}\nvoid f() {{ if (b) FAIL(); }}\n");
    assert_eq!(summary(&checked("c", &[], &block("c()"))), [(2, "statement-escapes")]);
    assert_eq!(summary(&checked("c", &[], &block("END"))), []);
    let aliases = "#define O_A O_B\n#define O_B O_A\nint a = O_A;\n";
    assert_eq!(summary(&checked("c", &[], aliases)), [(3, "no-recursion")]);
    assert_eq!(summary(&checked("c", &[], &format!("#include <stdio.h>\n{aliases}"))), []);
}

#[test]
fn what_a_skipped_header_may_have_decided_is_no_finding() {
    let codes = |own_header: &str, text: &str| {
        ["", "#include \"config.h\"\n"].map(|missing| {
            let main = format!("{missing}#include \"own.h\"\n{text}\n");
            let folder = folder_with([("main.c", &*main), ("own.h", own_header)]);
            let output = run_in(&folder, &["-lc", "--check", "--skip-missing", "main.c"]);
            lossy(&output.stdout).lines().count()
        })
    };
    let stub = "int own;\n#ifndef HAVE_THREADS\n#define start_thread() 0\n#endif\n";
    assert_eq!(codes(stub, "int start_thread() { return 1; }"), [1, 0]);
    let guarded = "#ifndef OWN_H\n#define OWN_H\n#define start_thread() 0\n#endif\n";
    assert_eq!(codes(guarded, "int start_thread() { return 1; }"), [1, 1]);
    assert_eq!(codes("#define USE_CACHE 1\n", "#if USE_CAHCE\n#endif"), [1, 0]);
    assert_eq!(codes("", "#define USE_CACHE 1\n#if USE_CAHCE\n#endif"), [1, 1]);
    assert_eq!(codes("#define SCRIPTS\n", "#ifdef SCRIPT\n#endif"), [0, 0]);
    assert_eq!(codes("#define COUNT (COUNT + 1)\n", "int a = COUNT;"), [1, 0]);
    assert_eq!(codes("#define SUM(n) (n ? SUM(n - 1) : 0)\n", "int a = SUM((b));"), [1, 1]);
    assert_eq!(codes("#define ICON makeId(ICON)\n", "int a = ICON;"), [1, 0]);
}

#[test]
fn a_name_after_a_full_stop_is_no_member() {
    let codes = |text: &str| summary(&checked("c", &[], &format!("#define NONE 0\n{text}\n")));
    assert_eq!(codes("a = set.NONE;"), [(2, "replaced-name")]);
    assert_eq!(codes("@ It is not set. NONE is used."), []);
}

#[test]
fn a_parameter_is_not_read_as_a_product() {
    let codes =
        |text| summary(&checked("c", &[], &format!("#define drop(p) unlink((char *)p)\n{text}\n")));
    assert_eq!(codes("int f() { drop(size * count); }"), [(2, "argument-regrouped")]);
    assert_eq!(codes("letter *drop(letter *name) { return 0; }"), []);
}

#[test]
fn a_template_shows_that_the_text_is_cpp() {
    let text = "#define ZERO make<one>(0)\nint a = -ZERO;\n";
    assert_eq!(summary(&checked("c", &[], text)).len(), 1);
    let template = format!("template <class one> one make(int);\n{text}");
    assert_eq!(summary(&checked("c", &[], &template)), []);
}

#[test]
fn a_pasted_line_number_is_reported_where_a_block_gets_the_name_twice() {
    let text = "#define MARK(n) int mark##__LINE__ = n\nvoid f(void) { MARK(1);\nMARK(2); }\n";
    assert_eq!(summary(&checked("c", &[], text)), [(2, "pasted-name"), (3, "pasted-name")]);
}

#[test]
fn a_mistake_that_lies_wholly_in_definitions_is_reported_once() {
    let inner = "#define SUM 1 + 1\n#define AREA(s) (s * s)\n#define MAX(a, b) ((a) > (b) ? (a) : (b))\n\
        #define BOTH g(); g()\n#define TRY if (n) g()\n#define END 4;\n#define TEXT(t) #t\n#define V 7\n";
    for (code, body) in [
        ("result-regrouped", "n = SUM * 2"),
        ("argument-regrouped", "n = AREA(n + 1)"),
        ("evaluated-twice", "m = MAX(n++, 1)"),
        ("statement-escapes", "if (n) BOTH"),
        ("stolen-else", "if (m) TRY; else g()"),
        ("stray-semicolon", "n = END - n"),
        ("stringized-name", "puts(TEXT(V))"),
    ] {
        let text =
            format!("{inner}#define OUTER {body}\nvoid f(int n, int m) {{\nOUTER;\nOUTER;\n}}\n");
        let found = checked("c", &[], &text);
        assert_eq!(summary(&found), [(11, code)]);
        assert!(found.findings[0].message.starts_with("in the body of `OUTER`, "), "{code}");
        let allowing = text.replacen("OUTER;", &format!("OUTER; // macrolens: allow {code}"), 1);
        assert_eq!(summary(&checked("c", &[], &allowing)), [(12, code)]);
    }
    let handed_on =
        format!("{inner}#define OUTER(x) AREA(x)\nint a = OUTER(1 + 2),\nb = OUTER(1 + 2);\n");
    assert_eq!(checked("c", &[], &handed_on).findings.len(), 2);
}

/// A database whose entries are each a folder, a file and a compiler.
fn database(entries: impl IntoIterator<Item = (String, String, &'static str)>) -> String {
    let entries = entries.into_iter().map(|(folder, file, compiler)| {
        format!(r#"{{"directory": "{folder}", "file": "{file}", "command": "{compiler} -I. -c {file}"}}"#)
    });
    format!("[{}]", entries.collect::<Vec<_>>().join(","))
}

#[test]
fn each_file_of_a_large_build_is_checked_in_its_own_folder_and_listed_in_order() {
    let folder_of = |number: usize| ["one", "two"][number / 70 % 2];
    let numbers = || (0..300).map(|number| (folder_of(number), number));
    let entries = numbers().map(|(folder, number)| (folder.into(), format!("{number}.c"), "gcc"));
    let source = "#include <h.h>\nint a = SUM * 2;\nint b = DOUBLED;\n";
    let header = |sum| format!("#define SUM {sum}\n#define DOUBLED (SUM * 2)\n");
    let files = numbers().map(|(folder, number)| (format!("{folder}/{number}.c"), source.into()));
    let folder = folder_with(files.chain([
        ("one/h.h".into(), header("1 + 1")),
        ("two/h.h".into(), header("2")),
        ("compile_commands.json".into(), database(entries)),
    ]));
    let lines = findings(run_in(&folder, &["-lc", "--check", "--compile-commands", "."]));
    let places: Vec<_> = lines.lines().map(|line| line.split(": ").next().unwrap()).collect();
    let faulty = numbers().filter(|(folder, _)| *folder == "one");
    let mut expected: Vec<_> = faulty.map(|(_, number)| format!("one/{number}.c:2:9")).collect();
    expected.insert(1, "one/0.c:3:9".into());
    assert_eq!(places, expected);
}

#[test]
fn an_entry_that_cannot_be_used_costs_no_other_files_findings() {
    let entries = [
        ("a", "./own"),
        ("b", "gcc"),
        ("c", "./own"),
        ("unmade", "gcc"),
        ("d", "gcc"),
        ("e", "/none/gcc"),
    ];
    let database =
        database(entries.map(|(name, program)| (".".into(), format!("{name}.c"), program)));
    let source = "#define N 1 + 1\nint a = N * 2;\n";
    let files = ["a.c", "b.c", "c.c", "d.c", "e.c"].map(|name| (name, source));
    let folder = folder_with(files.into_iter().chain([("compile_commands.json", &*database)]));
    let output = run_in(&folder, &["-lc", "--cc", "--check", "--compile-commands", "."]);
    let (lines, errors) = (lossy(&output.stdout), lossy(&output.stderr));
    let files: Vec<_> = lines.lines().map(|line| line.split(':').next().unwrap()).collect();
    assert_eq!(files, ["b.c", "unmade.c", "d.c"]);
    assert!(lines.contains("if the build generates it, build first [error]"), "{lines}");
    assert!(errors.contains("a.c` and 1 more: ") && errors.lines().count() == 2, "{errors}");
    assert!(errors.contains("`/none/gcc` does not exist"), "{errors}");
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn each_faulty_macro_under_one_call_is_reported_and_mended() {
    let head = "#define HIGH(x) (x) >> 4\n#define LOW(x) (x) & 15\n#define HALF(x) (x / 2)\n#define TENTH(x) (x / 10)\n";
    for (body, code) in [
        ("HIGH(c) * 17, LOW(c) * 17, LOW(c) * 17", "result-regrouped"),
        ("LOW(c) + HIGH(c)", "result-regrouped"),
        ("HALF(c), TENTH(c)", "argument-regrouped"),
    ] {
        let text = format!("{head}#define BOTH(c) {body}\nint v[] = {{ BOTH(70 + 1) }};\n");
        let found = checked("c", &[], &text);
        assert_eq!(summary(&found), [(6, code); 2]);
        let mended = fixed(&text, &found).unwrap();
        assert_eq!(summary(&checked("c", &[], &mended)), [], "{mended}");
    }
}

#[test]
fn parentheses_are_not_offered_where_an_lvalue_is_needed() {
    let head = "#define AT p + 1\n#define PICK c ? a : b\n#define INC(x) x++\n#define DEC(x) --x\n";
    for (language, statements, fixes) in [
        ("c", "q = &AT;", 0),
        ("c", "++AT;", 0),
        ("c", "++PICK;", 0),
        ("c++", "++PICK;", 1),
        ("c", "INC(a + b); INC(-a);", 0),
        ("c", "DEC(a + 1);", 0),
        ("c", "INC(*p);", 1),
        ("c", "INC(*p); INC(a + b);", 0),
        ("c", "q = &AT; a = *AT;", 1),
        ("c", "p = &AT[2];", 1),
    ] {
        let text =
            format!("{head}void f(int a, int b, int c, int *p, int **q) {{ {statements} }}\n");
        let found = checked("c", &[("-x", language)], &text);
        let offered = found.findings.iter().filter(|it| it.fix.is_some()).count();
        assert!(!found.findings.is_empty() && offered == fixes, "{statements}: {offered}");
        assert_eq!(fixed(&text, &found).and_then(|text| complaint(language, &text)), None);
    }
}

#[test]
fn a_name_that_another_file_of_the_build_tests_is_no_misspelling() {
    let test = "#define USE_CACHE 1\n#ifdef USE_CAHCE\nint cache;\n#endif\n";
    let entries = ["a.c", "a.c", "b.c"].map(|name| (".".into(), name.into(), "gcc"));
    let database = database(entries);
    let count = |other: &str| {
        let files = [("a.c", test), ("b.c", other), ("compile_commands.json", &database)];
        let output = run_in(&folder_with(files), &["-lc", "--check", "--compile-commands", "."]);
        (lossy(&output.stdout).lines().count(), output.status.code())
    };
    assert_eq!(count("int USE_CAHCE_TOO;\n"), (1, Some(1)));
    assert_eq!(count("#ifndef USE_CAHCE\n#endif\n"), (0, Some(0)));
}

#[test]
fn fixes_that_are_made_together_compile_and_do_what_was_meant() {
    let larger = "#define MAX(a, b) ((a) > (b) ? (a) : (b))\n";
    let cases = [
        ("c", larger, "int i = 1; int a = MAX(i++, 0); a += MAX(i++, 0); return a * 10 + i;", 33),
        ("c", "#define LESS-1 + 3\n", "return LESS * 5;", 10),
        ("c", "#define STEP;n++; n++\n", "int n = 0; if (n) STEP; return n;", 0),
        (
            "c",
            "#define NOTE(x) n = x; if (m) m++;\n",
            "int n = 0, m = 1; if (n) NOTE(1) else NOTE(2) return n * 10 + m;",
            22,
        ),
        (
            "c++",
            "struct Row { int v[2]; int &operator[](int i) { return v[i]; } };\n#define FILL(r) ((r)[0] = 1, (r)[1] = 2)\n",
            "Row rows[2] = {}; int i = 0; FILL(rows[i++]); return rows[0][1] * 10 + i;",
            21,
        ),
    ];
    for (language, head, body, status) in cases {
        let text = format!("{head}int main(void) {{ {body} }}\n");
        let mended = fixed(&text, &checked("c", &[("-x", language)], &text)).expect(body);
        let folder = folder_with([("main", &*mended)]);
        let flags = ["-x", language, "main", "-o", "program"];
        printed(Command::new("gcc").args(flags).current_dir(&folder).output().unwrap());
        let ran = Command::new(folder.as_ref().join("program")).status().unwrap();
        assert_eq!(ran.code(), Some(status), "{mended}");
    }
    // No jump may pass an initialiser in C++.
    let text = format!(
        "{larger}int f(int i) {{ switch (i) {{ case 0: i++; return MAX(i++, 0); default: return 0; }} }}\n"
    );
    let has_fix = |language| checked("c", &[("-x", language)], &text).findings[0].fix.is_some();
    assert_eq!(["c", "c++"].map(has_fix), [true, false]);
}
