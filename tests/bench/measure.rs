//! Timing commands in a scratch folder, and printing rows.

use std::path::Path;
use std::process::{Command, Stdio};

use macrolens_tests::command::binary;
use macrolens_tests::{lossy, repository};

pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

pub fn row(workload: &str, ratio: f64, detail: &str, target: Target) {
    let (target, met) = match target {
        Target::AtLeast(least) => (format!("≥ {least}"), ratio >= least),
        Target::AtMost(most) => (format!("≤ {most}"), ratio <= most),
        Target::None => (String::new(), true),
    };
    let verdict = if met { "" } else { "missed" };
    println!("| {workload} | **{ratio:.1}** ({detail}) | {target} | {verdict} |");
}

/// A row for the ratio of two times in seconds.
pub fn time_row(workload: &str, [above, below]: [f64; 2], target: Target) {
    row(workload, above / below, &format!("{:.1} / {:.1} ms", above * 1e3, below * 1e3), target);
}

pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn folder(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        std::fs::write(self.folder().join(name), contents).unwrap();
    }

    fn run(&self, words: &[&str]) -> std::process::Output {
        let mut command = Command::new(program(words[0]));
        command.args(&words[1..]).current_dir(self.folder()).stdin(Stdio::null());
        let output = command.output().unwrap_or_else(|fault| panic!("{}: {fault}", words[0]));
        assert!(output.status.success(), "{words:?}: {}", lossy(&output.stderr));
        output
    }

    /// Commands here and below are words between spaces.
    pub fn output(&self, command: &str) -> Vec<u8> {
        self.run(&command.split(' ').collect::<Vec<_>>()).stdout
    }

    /// The median seconds of a command whose output is discarded.
    pub fn time(&self, command: &str) -> f64 {
        self.time_with("--output=null", command)
    }

    pub fn time_with(&self, flag: &str, command: &str) -> f64 {
        let (first, rest) = command.split_once(' ').unwrap_or((command, ""));
        let command = format!("'{}' {rest}", program(first));
        let flags = ["-N", "--warmup=1", "--min-runs=5", "--export-json=time.json", flag];
        self.run(&[&["hyperfine"], &flags[..], &[&command]].concat());
        let report = std::fs::read(self.folder().join("time.json")).unwrap();
        let report: serde_json::Value = serde_json::from_slice(&report).unwrap();
        report["results"][0]["median"].as_f64().unwrap()
    }

    /// Peak resident megabytes.
    pub fn memory(&self, command: &str) -> f64 {
        let mut words: Vec<&str> = command.split(' ').collect();
        let first = program(words.remove(0));
        let report = self.run(&[&["time", "-f%M", &first], &words[..]].concat()).stderr;
        lossy(&report).trim().parse::<f64>().unwrap() * 1024.0 / 1e6
    }

    /// Times the wasm build on a file that the command expands in `native` seconds.
    pub fn wasm_row(&self, workload: &str, dialect: &str, file: &str, native: f64) {
        let script = repository().join("tests/bench/wasm.mjs");
        let seconds = self.run(&["node", script.to_str().unwrap(), dialect, file]).stdout;
        let expected = self.output(&format!("macrolens -l {dialect} {file}"));
        assert!(std::fs::read(self.folder().join("wasm.out")).unwrap() == expected);
        let seconds = lossy(&seconds).trim().parse().unwrap();
        time_row(&format!("{workload}: wasm / native"), [seconds, native], Target::AtMost(2.0));
    }
}

fn program(name: &str) -> String {
    if name == "macrolens" { binary().display().to_string() } else { name.into() }
}
