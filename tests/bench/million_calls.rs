//! One job in several languages: a million calls spread over 50 macros of one argument.

use crate::measure::{Bench, Target, time_row};

pub const CALLS: usize = 1_000_000;

/// How a language defines and calls a macro, with NAME, BODY and ARG to fill in.
pub struct Syntax {
    pub definition: &'static str,
    pub parameter: &'static str,
    pub call: &'static str,
}

const M4: Syntax =
    Syntax { definition: "define(`NAME',`BODY')dnl\n", parameter: "$1", call: "NAME(ARG)\n" };
const GPP: Syntax = Syntax { definition: "#define NAME(a) BODY\n", parameter: "a", ..M4 };
const BRACE: Syntax =
    Syntax { definition: r"\def{NAME}{BODY}", parameter: "#", call: "\\NAME{ARG}\n" };
const HMACRO: Syntax = Syntax { parameter: "$1", ..BRACE };

/// Letters only, for TeX's sake.
fn name(index: usize) -> String {
    ['m', 'q', char::from(b'a' + (index % 50 / 10) as u8), char::from(b'a' + (index % 10) as u8)]
        .iter()
        .collect()
}

impl Syntax {
    pub fn definitions(&self) -> String {
        let body = |index| format!("item {index} is <{}>", self.parameter);
        let define =
            |index| self.definition.replace("NAME", &name(index)).replace("BODY", &body(index));
        (0..50).map(define).collect()
    }

    pub fn calls(&self, range: std::ops::Range<usize>) -> String {
        let call =
            |index| self.call.replace("NAME", &name(index)).replace("ARG", &format!("x{index}"));
        range.map(call).collect()
    }

    fn program(&self) -> String {
        self.definitions() + &self.calls(0..CALLS)
    }
}

pub fn brace(bench: &Bench) {
    let peers = [("m4", &M4, Target::AtLeast(8.0)), ("gpp", &GPP, Target::None)];
    compare(bench, "brace", &BRACE, peers);
}

pub fn hmacro(bench: &Bench) {
    compare(bench, "hmacro", &HMACRO, [("m4", &M4, Target::AtLeast(4.0))]);
}

fn compare<'a>(
    bench: &Bench,
    dialect: &str,
    syntax: &Syntax,
    peers: impl IntoIterator<Item = (&'a str, &'a Syntax, Target)>,
) {
    let (workload, ours) =
        (format!("{dialect}, a million calls"), format!("macrolens -l {dialect} ours"));
    bench.write("ours", syntax.program());
    for (peer, syntax, target) in peers {
        let theirs = format!("{peer} theirs");
        bench.write("theirs", syntax.program());
        assert!(bench.output(&ours) == bench.output(&theirs), "{peer} disagrees");
        time_row(&format!("{workload}: {peer} / macrolens"), bench.times([&theirs, &ours]), target);
    }
    bench.wasm_row(&workload, dialect, "ours");
}
