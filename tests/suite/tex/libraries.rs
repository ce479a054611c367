//! Libraries from TeX Live, unchanged, give pdftex's results.

use std::path::PathBuf;
use std::process::Command;

use macrolens_tests::command::{feed, folder_with, macrolens};
use macrolens_tests::lossy;

use super::judge::pdftex;

/// `files` names one file in each folder that the library needs.
#[track_caller]
fn agrees(files: &str, program: &str) {
    assert_eq!(warnings_of_agreeing(files, program), [""; 0]);
}

#[track_caller]
fn warnings_of_agreeing(files: &str, program: &str) -> Vec<String> {
    let found = Command::new("kpsewhich").args(files.split(' ')).output().unwrap();
    assert!(found.status.success(), "TeX Live lacks one of {files}");
    let mut command = macrolens();
    for path in lossy(&found.stdout).lines().map(PathBuf::from) {
        command.arg("-I").arg(path.parent().unwrap());
    }
    let result = feed(command.args(["-l", "tex"]), program.as_bytes());
    assert!(result.status.success(), "{}", lossy(&result.stderr));
    assert_eq!(Ok(lossy(&result.stdout)), pdftex(program, &[]));
    lossy(&result.stderr).lines().filter(|line| line.contains("warning")).map(Into::into).collect()
}

const XINT: &str = "xintexpr.sty poormanlog.tex";

#[test]
fn two_slashes_name_a_tree_of_folders() {
    let files = [("lib/a/b/one.tex", "deep"), ("lib/a/b/two.tex", "2"), ("lib/z/one.tex", "1%")];
    let folder = folder_with(files);
    let run = |flag| {
        let mut command = macrolens();
        feed(command.args(["-l", "tex", flag]).current_dir(&folder), br"\input one \input two")
    };
    assert_eq!(lossy(&run("-Ilib//").stdout).trim_end(), "12");
    assert!(lossy(&run("-Ilib/").stderr).contains("cannot read `one`"));
}

#[test]
fn xint() {
    agrees(XINT, r"\input xintexpr.sty \xinteval{3^70}");
    agrees(XINT, r"\input xintexpr.sty \xintfloateval{sqrt(2), sin(1), add(1/i, i=1..30)}");
    agrees(
        &format!("{XINT} polexpr.sty"),
        r"\input polexpr.sty \poldef f(x):=(x+1)^5;\PolToExpr{f}",
    );
}

#[test]
fn lists_and_strings() {
    agrees(
        "listofitems.tex",
        r"\input listofitems \setsepchar{,/-}\readlist\l{a-b,c,d-e}\l[1,2]\foreachitem\x\in\l{(\x)}",
    );
    agrees(
        "xstring.tex",
        r"\input xstring \StrSubstitute{abracadabra}{a}{o} \StrBetween{a[bc]d}{[}{]} \IfDecimal{1.5}{y}{n}",
    );
    agrees(
        "tokcycle.tex",
        r"\input tokcycle \tokcycle{\addcytoks{(#1)}}{\processtoks{#1}}{}{\addcytoks{#1}}{ab{c} d}\the\cytoks",
    );
}

#[test]
fn latex_in_plain() {
    agrees("miniltx.tex", r"\input miniltx \newcommand\pair[2][a]{#1#2}\pair b\pair[c]d");
}

#[test]
fn keys_and_values() {
    agrees(
        "simplekv.tex",
        r"\input simplekv \setKVdefault[a]{x=1,y=true}\setKV[a]{x=5}\useKV[a]{x}",
    );
    agrees("expkv.tex expkv-cs.tex", r"\input expkv-cs \ekvcSplit\pair{a=1,b=2}{#1/#2}\pair{b=7}");
}

#[test]
fn arithmetic() {
    agrees("apnum.tex", r"\input apnum \evaldef\x{2^100/3 + \SQRT{2}}\x");
    agrees("texdimens.tex", r"\input texdimens \texdimencm{1in} \texdimenbpup{3pt}");
    agrees("fltpoint.tex", r"\input fltpoint \fpDiv{\r}{22}{7}\r");
}

#[test]
fn pgf() {
    let files = "pgfmath.tex pgfsys.tex pgfrcs.tex pgf.revision.tex pgfmath.code.tex pgfsys.code.tex \
        pgfkeys.code.tex atbegshi.sty infwarerr.sty ltxcmds.sty iftex.sty";
    // pgf wraps each page in boxes of its own, which the judge would read as text.
    let start = r"\let\ship\shipout \input pgfmath \let\shipout\ship";
    let program = format!(r"{start}\pgfmathparse{{sqrt(2) + sin(30) * 3}}\pgfmathresult");
    // It opens a file for its cross-references as it loads.
    let warnings = warnings_of_agreeing(files, &program);
    assert!(
        matches!(&warnings[..], [only] if only.contains(".pgf` is not written")),
        "{warnings:?}"
    );
}

#[test]
fn expl3() {
    agrees(
        "expl3-generic.tex l3backend-pdftex.def UnicodeData.txt",
        r"\input expl3-generic \ExplSyntaxOn \tl_reverse:n {abc} \fp_eval:n {sqrt(2)}
          \tl_set:Nn \l_tmpa_tl {a1b22} \regex_replace_all:nnN {\d+} {(\0)} \l_tmpa_tl \l_tmpa_tl
          \ExplSyntaxOff",
    );
}
