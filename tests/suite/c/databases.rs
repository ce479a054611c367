//! Entries of `compile_commands.json`, read as their compilers read them, and trusted with nothing.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Output};

use macrolens_tests::command::{error_line, folder_with};
use macrolens_tests::lossy;
use tempfile::TempDir;

use super::compiler::{read, with_logged_compiler};
use super::{cpp, succeed};

const PROBE: &str = "#ifdef __cplusplus\ncpp\n#else\nc\n#endif\nA B\n";

/// A database of one entry for `file`.
fn database(directory: &str, file: &str, command: &str) -> String {
    serde_json::json!([{ "directory": directory, "file": file, "command": command }]).to_string()
}

fn run(folder: &TempDir, flags: &str) -> Output {
    cpp(folder, &format!("-P --compile-commands db.json {flags}")).output().unwrap()
}

fn words(output: &Output) -> String {
    assert!(output.status.success(), "{}", lossy(&output.stderr));
    lossy(&output.stdout).split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn an_entry_gives_what_its_own_command_does() {
    let text = format!(
        "#if __has_include(<h.h>)\n#include <h.h>\n#endif\n{PROBE}__CHAR_UNSIGNED__ __OPTIMIZE__"
    );
    for command in [
        "gcc -O6 -c a.c",
        "gcc -std=c++17 -c a.c",
        "g++ -std=c11 -c a.c",
        "env LANG=C g++ -c a.c",
        "env -u LANG LC_ALL=C nice gcc -DA=1 -c a.c",
        "CPATH=inc gcc -c a.c",
        "C_INCLUDE_PATH=inc g++ -c a.c",
        "cd . && gcc -DA=1 -c a.c",
        "gcc -x c++ a.c -x none -c",
        "gcc -x c++ -x none -c a.c",
        "g++ -x c -c a.c",
        "gcc -Wp,-DA=2,-UB -UA -DB=1 -c a.c",
        "gcc -Xpreprocessor -D -Xpreprocessor A=2 -UA -c a.c",
        "gcc --define-macro A=1 --define-macro=B=2 --undefine-macro=A --include-directory inc -c a.c",
        "gcc --language=c++ --std c++20 --imacros inc/h.h -c a.c",
        "gcc -iprefix ./ -iwithprefix inc -c a.c",
        "gcc -iprefix i -iwithprefixbefore nc -c a.c",
        "gcc --sysroot=. -I=/inc -c a.c",
        "gcc -isysroot . -isystem '$SYSROOT/inc' -c a.c",
        "gcc @flags -c a.c",
        "gcc --pedantic -save-temps=obj -Xassembler -DA -Xlinker -DB -z now -u main -T x -c a.c",
        "gcc -funsigned-char -fno-strict-aliasing --param max-inline-insns-single=9 -c a.c",
        "gcc -Werror -Wno-builtin-macro-redefined -D__DATE__=0 -DA=__DATE__ -c a.c",
        "clang -Xclang -DA=1 -UA -Xclang -include -Xclang inc/h.h -MJ out.json -c a.c",
        "clang --target=aarch64-linux-gnu -march=armv8.2-a -mllvm -x86-asm-syntax=intel -c a.c",
        "clang --driver-mode=g++ -cxx-isystem inc -c a.c",
    ] {
        let folder = folder_with([
            ("a.c", &*text),
            ("inc/h.h", "found\n"),
            ("flags", r#"'-DA="a\\n"' "-DB=\'b\'""#),
            ("db.json", &database(".", "a.c", command)),
        ]);
        let script = format!("{command} -E -P");
        let theirs =
            Command::new("sh").args(["-c", &script]).current_dir(&folder).output().unwrap();
        let ours = run(&folder, "--cc a.c");
        assert_eq!(words(&ours), words(&theirs), "{command}");
        assert_eq!(lossy(&ours.stderr), "", "{command}");
    }
}

#[test]
fn an_msvc_entry_is_followed_and_says_what_it_lacks() {
    for (command, expected) in [
        (r"cl.exe /nologo /DA /D B#2 /I inc\sub /c a.c /link /DA=3", "found c 1 2"),
        (
            r#"C:\VS\bin\CL.EXE /TP -DA="\"a b\"" /DB /UB /external:Iinc\sub /c a.c"#,
            "found cpp \"a b\" B",
        ),
        (r"clang-cl @flags /FIinc\sub\h.h -- a.c", "found found c 1 B"),
    ] {
        let folder = folder_with([
            ("a.c", &*format!("#include <H.h>\n{PROBE}")),
            ("inc/sub/h.h", "found\n"),
            ("flags", r"/DA -imsvc inc\sub"),
            ("db.json", &database(".", "a.c", command)),
        ]);
        let output = run(&folder, "a.c");
        assert_eq!(words(&output), expected, "{command}");
        assert!(lossy(&output.stderr).contains("`_MSC_VER`"));
        assert!(error_line(&run(&folder, "--cc a.c"), 2).contains("leave out --cc"));
    }
}

#[test]
fn what_is_not_followed_is_named() {
    for (command, says) in [
        ("gcc -c a.c --new-flag -ivfsoverlay o.yaml", "`--new-flag`, `-ivfsoverlay`"),
        ("gcc -c a.c -fnew-feature", "`-fnew-feature`"),
        ("gcc -c a.c -fexec-charset=IBM1047", "`-fexec-charset=IBM1047` is not followed"),
        ("gcc -x objective-c -c a.c", "objective-c, which is read as c"),
    ] {
        let folder = folder_with([("a.c", "ok"), ("db.json", &*database(".", "a.c", command))]);
        let output = run(&folder, "--cc a.c");
        assert_eq!(words(&output), "ok");
        assert!(lossy(&output.stderr).contains(says), "{}", lossy(&output.stderr));
    }
    let folder = folder_with([("a.c", ""), ("db.json", &*database(".", "a.c", "gcc @gone a.c"))]);
    assert!(error_line(&run(&folder, "a.c"), 2).contains("cannot read `@gone`"));
}

#[test]
fn no_flag_that_writes_or_runs_reaches_the_compiler() {
    for flags in [
        "-fdump-go-spec=notes.txt",
        "-Btools/",
        "-B tools/",
        "-specs=own.specs",
        "-wrapper tools/cc1",
        "-fplugin=tools/cc1",
        "-Xclang -load -Xclang tools/cc1",
        "-mllvm -load=tools/cc1",
        "-Wp,-MD,notes.txt",
        "-Wa,-a=notes.txt -aux-info notes.txt -time=notes.txt",
        "--target=@own.specs",
        "--config own.specs --cc=tools/cc1",
    ] {
        let db = database(".", "a.c", &format!("gcc -O2 {flags} -c a.c"));
        let folder = with_logged_compiler([("a.c", "x"), ("own.specs", ""), ("db.json", &db)]);
        assert_eq!(words(&run(&folder, "--cc=./logged a.c")), "x");
        assert_eq!(read(&folder, "log"), "-O2 -E -w -dD -v -x c -\n", "{flags}");
    }
}

#[test]
fn a_program_that_came_with_the_database_is_not_run() {
    let script = "#!/bin/sh\necho ran >\"$(dirname \"$0\")/../mark\"\n";
    let folder = folder_with([("a.c", "x"), ("tools/gcc", script), ("mark", "")]);
    let own = folder.path().join("tools/gcc");
    std::fs::set_permissions(&own, PermissionsExt::from_mode(0o755)).unwrap();
    for program in ["tools/gcc", own.to_str().unwrap(), "env tools/gcc", "true", "/bin/true"] {
        let db = database(".", "a.c", &format!("{program} -c a.c"));
        std::fs::write(folder.path().join("db.json"), db).unwrap();
        let line = error_line(&run(&folder, "--cc a.c"), 2);
        assert!(line.contains("if you trust it, give --cc="), "{line}");
        assert_eq!(read(&folder, "mark"), "");
    }
}

#[test]
fn under_root_a_database_reads_nothing_outside() {
    let folder = folder_with([
        ("in/a.c", "A"),
        ("flags", "-DA=secret"),
        ("out.c", ""),
        ("db.json", &*database("in", "a.c", "gcc @../flags -c a.c")),
        ("other.json", &*database(".", "out.c", "gcc -c out.c")),
    ]);
    assert!(error_line(&run(&folder, "--root in in/a.c"), 2).contains("outside the --root"));
    let whole = cpp(&folder, "--check --root in --compile-commands other.json").output().unwrap();
    assert!(error_line(&whole, 2).contains("outside the --root"));
}

#[test]
fn a_rule_goes_where_the_user_stands_and_never_over_the_builds() {
    let db = database("b", "../a.c", "gcc -MD -c ../a.c -o a.o");
    let folder = folder_with([("a.c", "x"), ("b/a.d", "the build's"), ("db.json", &db)]);
    words(&run(&folder, "-MD a.c"));
    assert!(read(&folder, "a.d").starts_with("a.o:"));
    let inside = cpp(folder.path().join("b"), "-MD --compile-commands ../db.json ../a.c").output();
    assert!(error_line(&inside.unwrap(), 2).contains("name another file with -MF"));
    assert_eq!(read(&folder, "b/a.d"), "the build's");
    succeed(&mut cpp(&folder, "-c -MMD a.c -o b/other.o"));
    assert_eq!(read(&folder, "b/other.d"), "b/other.o: a.c\n");
}

#[test]
fn a_header_is_read_through_a_source_that_includes_it() {
    let db = r#"[{"directory": "b", "file": "../h.c", "command": "gcc -DN=1 -c ../h.c"},
        {"directory": "b", "file": "../a.c", "command": "gcc -DN=2 -I../inc -c ../a.c"}]"#;
    let folder = folder_with([
        ("h.c", "#if 0\n#include \"inc/h.h\"\n#endif\n"),
        ("a.c", "#define M 3\nbefore\n#include <outer.h>\nafter\n"),
        ("inc/outer.h", "outer\n#include \"h.h\"\n"),
        ("inc/h.h", "#define D(x) x*N\nD(M)\n"),
        ("inc/unused.h", ""),
        ("b/keep", ""),
        ("db.json", db),
    ]);
    for flags in ["inc/h.h", "--at inc/h.h:2 inc/h.h", "--at ./inc/h.h:2 ./inc/h.h"] {
        let output = run(&folder, flags);
        assert_eq!(words(&output), "3*2");
        assert!(lossy(&output.stderr).contains("h.h` is read as `a.c` includes it"));
    }
    assert!(error_line(&run(&folder, "inc/unused.h"), 2).contains("no source includes it"));
}

#[test]
fn at_names_a_file_from_where_the_user_stands() {
    let folder = folder_with([
        ("u.c", "#define A(x) mine_##x\nA(1)\n#include \"b/u.c\"\n"),
        ("b/u.c", "#define B(x) made_##x\nB(2)\n"),
        ("db.json", &*database("b", "../u.c", "gcc -c ../u.c")),
    ]);
    for (place, expected) in [("u.c", "mine_1"), ("./u.c", "mine_1"), ("b/u.c", "made_2")] {
        assert_eq!(words(&run(&folder, &format!("--at {place}:2 u.c"))), expected);
    }
}

#[test]
fn at_explains_operators_conditions_and_skipped_lines() {
    let text = "#define N 7\n#define S(t) #t\nS(N)\n#if M\nS(1)\n#elif N\n#endif\n#error later\n";
    let folder = folder_with([("a.c", text), ("b.c", text.trim_end_matches("#error later\n"))]);
    let ask = |flags: &str| cpp(&folder, flags).output().unwrap();
    assert!(lossy(&ask("--trace --at b.c:3 b.c").stderr).contains("without expanding the macros"));
    assert!(words(&ask("--at b.c:4 b.c")).contains("the leftover name `M` counts as 0"));
    let with_call = ask("--trace --at b.c:6 b.c");
    assert_eq!(words(&with_call), "7");
    assert!(lossy(&with_call.stderr).contains("which is true"));
    assert!(error_line(&ask("--at b.c:5 b.c"), 1).ends_with("the `#if M` on line 4 skips it"));
    let before_error = ask("--at a.c:3 a.c");
    assert_eq!(words(&before_error), "\"N\"");
    assert!(lossy(&before_error.stderr).contains("later ends in an error: #error later"));
}

#[test]
fn the_compilers_own_types_folders_and_operators() {
    let folder = folder_with([
        ("wide.c", "#if L'\\0' - 1 > 0\nunsigned\n#else\nsigned\n#endif\n"),
        ("has.c", "#if __has_include(\"h.h\") && !__has_include(<no.h>)\nyes\n#endif\n"),
        ("a.c", "#include <h.h>\n"),
        ("h.h", ""),
    ]);
    for (compiler, flags) in [
        ("gcc", "-P wide.c"),
        ("gcc", "-P -fshort-wchar wide.c"),
        ("clang", "-P -target aarch64-linux-gnu wide.c"),
        ("avr-gcc", "-P -mmcu=atmega328p has.c"),
        ("gcc", "-MM a.c"),
    ] {
        let mut theirs = Command::new(compiler);
        theirs.arg("-E").args(flags.split(' ')).current_dir(&folder);
        let [ours, theirs] = [cpp(&folder, &format!("--cc={compiler} {flags}")), theirs]
            .map(|mut command| command.env("CPATH", ":other").output().unwrap());
        assert_eq!((words(&ours), lossy(&ours.stderr)), (words(&theirs), String::new()), "{flags}");
    }
}
