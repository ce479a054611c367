//! What only the command does for `c`: cpp's flags, the user's compiler, `compile_commands.json`
//! and Makefile rules. It must not know how anything is expanded.

mod compiler;
mod database;
mod flags;
mod guesses;
mod json;
mod rules;
mod shell;
mod sysroot;
mod warnings;

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use macrolens::{DiskFiles, FileSystem, Outcome, Predefined, Request, decode, printable};

use crate::job::Job;
pub use database::Database;
pub use flags::FLAGS;
pub use guesses::is_word_byte;
pub use rules::{conclude, write_only_rules};
pub use shell::response_file;

#[derive(Clone, Default)]
pub struct Options {
    /// The first of [`FLAGS`] that was given.
    first_flag: Option<OsString>,
    uses_compiler: bool,
    compiler: Option<PathBuf>,
    compiler_flags: Vec<OsString>,
    database: Option<PathBuf>,
    warnings: warnings::Warnings,
    /// Warnings about the flags.
    notices: Vec<String>,
    /// For a header that has no entry in the database: a note that says which source was read.
    includer: Option<String>,
    /// `-H`
    shows_headers: bool,
    rules: rules::Rules,
}

impl Options {
    /// `-M` or `-MM`
    pub fn wants_only_rules(&self) -> bool {
        self.rules.replaces_text
    }

    /// Opens the database that `--compile-commands` names. `None` if it names none, or if `prepare`
    /// has already applied it.
    pub fn open_database(&self) -> Result<Option<Database>, String> {
        self.database.as_deref().map(Database::open).transpose()
    }

    pub fn names_build(&self) -> bool {
        self.database.is_some()
    }

    pub fn judge_warnings(&self, outcome: &mut Outcome) {
        self.warnings.judge(outcome);
    }

    /// Lines for standard error, once the run has succeeded.
    pub fn notices(&self) -> impl Iterator<Item = String> {
        let warnings = self.notices.iter().filter(|_| !self.warnings.are_hidden());
        let warnings = warnings.map(|text| format!("macrolens: warning: {text}"));
        let notes = self.includer.iter().map(|text| format!("macrolens: note: {text}"));
        notes.chain(warnings).map(|line| printable(&line))
    }
}

/// Finishes the request once every flag has been read. An error is a usage error.
pub fn prepare(job: &mut Job, options: &mut Options) -> Result<(), String> {
    let dialect = job.request.dialect.name;
    if dialect != "c" {
        let Some(flag) = options.first_flag.as_deref().map(OsStr::display) else { return Ok(()) };
        return Err(format!("the {dialect} dialect has no option `{flag}`; try --dialect c"));
    }
    options.rules.check(&job.request)?;
    options.rules.settle_target(job);
    match options.open_database()? {
        Some(database) => prepare_entry(&database, job, options, false),
        None => finish_request(job, options),
    }
}

/// Applies the input's entry in `database` to the job, and finishes the request. `is_listed` says
/// that the input was taken from the database's list, and not named by the user.
pub fn prepare_entry(
    database: &Database,
    job: &mut Job,
    options: &mut Options,
    is_listed: bool,
) -> Result<(), String> {
    options.database = None;
    database::apply(database, job, options, is_listed)?;
    finish_request(job, options)
}

fn finish_request(job: &mut Job, options: &mut Options) -> Result<(), String> {
    let request = &mut job.request;
    request.lists_inclusions = options.shows_headers || options.rules.is_wanted();
    options.notices.extend(request.option_values("-f").filter_map(charset_notice));
    let mut compiler = None;
    if options.uses_compiler {
        let program = options.compiler.as_deref().unwrap_or(Path::new("cc"));
        follow_cpp_driver(program, request)?;
        compiler =
            Some(Arc::new(compiler::Program::new(program, &options.compiler_flags, request)));
    } else if options.compiler_flags.iter().any(|flag| flag == "-pthread") {
        request.predefined.insert(0, Predefined::Define(b"_REENTRANT".into()));
    }
    sysroot::apply(request, &options.compiler_flags, || compiler.as_ref()?.sysroot());
    request.compiler = compiler.map(|compiler| compiler as _);
    macrolens::c::language(request).map(drop)
}

fn charset_notice(feature: &str) -> Option<String> {
    let (name, charset) = feature.split_once('=')?;
    let effect = match name {
        "exec-charset" => "a character constant in `#if` has its value in UTF-8",
        "input-charset" => "the input's bytes pass through unconverted",
        _ => return None,
    };
    let is_utf8 = ["utf-8", "utf8"].iter().any(|known| charset.eq_ignore_ascii_case(known));
    (!is_utf8).then(|| format!("`-f{feature}` is not followed, so {effect}"))
}

/// Adds `-x c++` if the compiler is `g++` or `clang++`, which treat a `.c` or `.h` file as C++.
fn follow_cpp_driver(program: &Path, request: &mut Request) -> Result<(), String> {
    let is_cpp_driver =
        program.file_name().is_some_and(|name| name.to_string_lossy().contains("++"));
    let is_chosen = request.option_values("-x").any(|language| language != "auto")
        || request.option_values("-std").any(|standard| standard != "ansi");
    if is_cpp_driver && !is_chosen && macrolens::c::language(request)? == "c" {
        request.options.push(("-x".into(), "c++".into()));
    }
    Ok(())
}

/// Reads a file, which must lie in `root` if there is one, and converts it if it is in UTF-16.
fn read_file(path: &Path, root: Option<&Path>) -> io::Result<Vec<u8>> {
    const LONGEST: usize = 1 << 30;
    let files = root.map_or(Ok(DiskFiles::default()), DiskFiles::confined_to)?;
    let bytes = files.read(path, LONGEST)?;
    if bytes.len() > LONGEST {
        return Err(io::ErrorKind::FileTooLarge.into());
    }
    Ok(decode(bytes).map_err(io::Error::other)?.0)
}
