//! The list of dialects. They never import each other.

mod brace;
mod c;
mod expr;
mod hmacro;
mod latex;

use crate::context::Context;
use crate::diagnostic::{Diagnostic, Fallible};
use crate::source::Sources;

/// The first is the default.
static DIALECTS: &[&Dialect] =
    &[&brace::DIALECT, &latex::DIALECT, &c::DIALECT, &hmacro::DIALECT, &expr::DIALECT];

#[derive(Debug)]
pub struct Dialect {
    pub name: &'static str,
    pub summary: &'static str,
    /// The usual file endings, without the dot.
    pub extensions: &'static [&'static str],
    /// What stands before a macro's name when it is used.
    pub sigil: &'static str,
    pub options: &'static [DialectOption],
    /// Whether a file with one of `extensions` is plainly written in this dialect.
    pub(crate) recognizes: fn(&[u8]) -> bool,
    pub(crate) run: Run,
}

/// A dialect's one generic function, compiled without and with its reports to the observer.
#[derive(Debug)]
pub(crate) struct Run {
    /// Left out of wasm, where a second copy of every expander would slow the page's download
    /// more than a test for the observer at each step slows its runs.
    pub plain: Option<fn(&mut Context<false>) -> Fallible>,
    pub observable: fn(&mut Context<true>) -> Fallible,
}

impl Run {
    const fn new(
        plain: fn(&mut Context<false>) -> Fallible,
        observable: fn(&mut Context<true>) -> Fallible,
    ) -> Self {
        Self { plain: if cfg!(target_family = "wasm") { None } else { Some(plain) }, observable }
    }
}

/// A flag that one dialect adds to the command, the page and the JavaScript API alike.
#[derive(Debug)]
#[non_exhaustive]
pub struct DialectOption {
    pub flag: &'static str,
    /// The value's name in help, such as `DIR`; `None` for a switch.
    pub value: Option<&'static str>,
    /// When not empty, the only values allowed; the first is the default.
    pub choices: &'static [&'static str],
    pub help: &'static str,
}

impl Dialect {
    pub fn all() -> impl Iterator<Item = &'static Dialect> {
        DIALECTS.iter().copied()
    }

    /// The error lists the names there are.
    pub fn named(name: &str) -> Result<&'static Dialect, String> {
        Self::all().find(|dialect| dialect.name == name).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(|dialect| dialect.name).collect();
            format!("there is no dialect `{name}`; choose one of {}", names.join(", "))
        })
    }

    /// Says what is wrong with the first option that this dialect does not take.
    pub fn check_options(&self, options: &[(String, String)]) -> Result<(), String> {
        for (flag, value) in options {
            let Some(option) = self.option(flag) else {
                let owner = Self::all().find(|other| other.option(flag).is_some());
                let hint = owner.map(|owner| format!("; try --dialect {}", owner.name));
                let hint = hint.unwrap_or_default();
                return Err(format!("the {} dialect has no option `{flag}`{hint}", self.name));
            };
            if !option.choices.is_empty() && !option.choices.contains(&value.as_str()) {
                let choices = option.choices.join(", ");
                return Err(format!("`{flag}` cannot be `{value}`; choose one of {choices}"));
            }
        }
        Ok(())
    }

    fn option(&self, flag: &str) -> Option<&DialectOption> {
        self.options.iter().find(|option| option.flag == flag)
    }
}

impl Default for &'static Dialect {
    fn default() -> Self {
        DIALECTS[0]
    }
}

/// The dialect is never guessed, so an error is the place to say that one was forgotten.
pub(crate) fn suggest_other_dialect(
    error: Diagnostic,
    used: &Dialect,
    sources: &Sources,
) -> Diagnostic {
    let Some(source) = sources.locate(error.span).map(|at| at.source) else { return error };
    let extension = source.path().extension().unwrap_or_default();
    let fits = |dialect: &&Dialect| {
        dialect.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
            && (dialect.recognizes)(source.text())
    };
    match Dialect::all().find(fits) {
        Some(other) if other.name != used.name => error
            .hint(format!("this file looks like another dialect, so try --dialect {}", other.name)),
        _ => error,
    }
}
