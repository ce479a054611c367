//! A publisher's class or style that lies beside the paper. Its author may not change it, so what
//! its macros do among themselves is not reported.

use std::collections::{BTreeMap, BTreeSet};

use super::here::Here;
use crate::dialects::tex::tokens::{Code, Token};
use crate::text::source::Source;

/// A class or a package that replaces this many of LaTeX's internal macros is taken for one.
const FEWEST_REPLACED: usize = 3;

#[derive(Clone, Default)]
pub struct Layouts {
    /// The internal macros that each class or package replaces, by the position of its start.
    replaced: BTreeMap<u32, BTreeSet<Code>>,
}

impl Layouts {
    /// `name`, which is written in one of the user's files, is about to get a meaning.
    pub fn name(&mut self, here: Here, name: Token) {
        if here.state.tables.definition(name).is_some_and(|old| is_latex(here, old.span.start))
            && here.name(name).contains(&b'@')
            && let Some(file) = style_at(here, name.at())
        {
            self.replaced.entry(file).or_default().insert(name.code());
        }
    }

    pub fn hold(&self, here: Here, position: u32) -> bool {
        let replaced = style_at(here, position).and_then(|file| self.replaced.get(&file));
        replaced.is_some_and(|names| names.len() >= FEWEST_REPLACED)
    }
}

/// Whether the position is in the kernel or in an installed class.
fn is_latex(here: Here, position: u32) -> bool {
    let is_installed_class = |source: &Source| {
        !source.is_users() && source.path().extension().is_some_and(|it| it == "cls" || it == "clo")
    };
    here.state.job.format.contains(position)
        || here.sources.at(position).is_some_and(is_installed_class)
}

/// Where the class or the package that holds this position starts.
fn style_at(here: Here, position: u32) -> Option<u32> {
    let source = here.sources.at(position)?;
    let ending = source.path().extension()?;
    ["cls", "clo", "sty"].iter().any(|known| ending == *known).then(|| source.span(0..0).start)
}
