//! `--check` on all the files of a compilation database.

use std::process::Command;

use macrolens_tests::command::{feed, folder_with, printed, run_in};
use macrolens_tests::lossy;

use super::command::findings;

/// A database whose entries are each a folder, a file and a compiler.
fn database(entries: impl IntoIterator<Item = (String, String, &'static str)>) -> String {
    let entries = entries.into_iter().map(|(folder, file, compiler)| {
        let command = format!("{compiler} -I. -c {file}");
        serde_json::json!({ "directory": folder, "file": file, "command": command })
    });
    serde_json::Value::from_iter(entries).to_string()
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
