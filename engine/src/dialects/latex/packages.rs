//! Packages, classes and bibliographies, which stay where they are and are searched for what they
//! define and use.

use super::expander::{Expander, TOKEN_WORK};
use super::find;
use super::keep::{Hold, Reason};
use super::lexer::{Categories, Lexer};
use super::macros::Macro;
use super::primitives::{Definer, Primitive};
use super::reader::Log;
use super::table::Facts;
use super::token::{Kind, NOBODY, Token};
use crate::diagnostic::Fallible;

/// What BibTeX's styles call, if the author defines it.
const BIBLIOGRAPHY_HOOKS: &[u8] = br"\doi\eprint\bibinfo\natexlab\urlprefix\url\href\enquote";

impl Expander<'_, '_> {
    /// Reads ahead in `\usepackage[options]{names}`, which is then written like any command.
    pub fn load_packages(&mut self, head: Token, primitive: Primitive) -> Fallible {
        let mut log = Log::new();
        let options = self.input.take_option(&mut log).ok().flatten().unwrap_or_default();
        let list = self.input.take_argument(&mut log).unwrap_or_default();
        self.work += TOKEN_WORK * log.len() as u64;
        let (mut options, list) =
            (self.input.show(&log[options]), self.expand_to_text(&log[list])?);
        self.input.give_back(&mut log, 0);
        let is_class = primitive == Primitive::Class;
        if is_class && !self.files.is_searching {
            (self.in_preamble, self.files.has_class) =
                (!self.files.has_class || self.in_preamble, true);
            self.files.class_options = options.clone();
        }
        self.packages.has_unknown |= list.is_none();
        for name in list.unwrap_or_default().split(|&byte| byte == b',').map(<[u8]>::trim_ascii) {
            if name == b"babel" {
                options.extend(&self.files.class_options);
                self.specials.add_languages(&options);
            }
            self.load_package(name, is_class, head)?;
        }
        Ok(())
    }

    fn load_package(&mut self, name: &[u8], is_class: bool, head: Token) -> Fallible {
        self.input.names.packages_loaded += 1;
        let is_known = self.packages.load(name, &mut self.input.names, &mut self.work)
            || name == b"article"
            || name.is_empty();
        if !is_known {
            self.files.last_unknown_package = self.input.names.packages_loaded;
        }
        self.packages.has_unknown_class |= is_class && !is_known;
        match self.find_file(name, &[if is_class { ".cls" } else { ".sty" }], head)? {
            Some(source) => {
                self.packages.has_local = true;
                let file = self.register(source)?;
                self.search(file, true)
            }
            None => {
                if !is_known {
                    self.packages.note_unknown(name);
                }
                Ok(())
            }
        }
    }

    /// `\bibliography`, `\subfile` and the like: LaTeX will read a file that may use the macros.
    pub fn note_file_read(&mut self, head: Token) -> Fallible {
        let command = self.input.names[head.value].text.to_vec();
        let (mut log, mut name) = (Log::new(), Vec::new());
        let _ = self.input.take_option(&mut log);
        for _ in 0..1 + usize::from(command.ends_with(b"import")) {
            let range = self.input.take_argument(&mut log).unwrap_or_default();
            name.extend(self.expand_to_text(&log[range])?.unwrap_or_default());
        }
        self.work += TOKEN_WORK * log.len() as u64;
        self.input.give_back(&mut log, 0);
        if find(&command, b"bib").is_none() {
            return self.search_tex_file(&name, head);
        }
        self.mention_raw(BIBLIOGRAPHY_HOOKS, Reason::Read)?;
        let job = self.files.main.file_stem().unwrap_or_default().as_encoded_bytes().to_vec();
        for (stem, endings) in name
            .split(|&byte| byte == b',')
            .map(|stem| (stem, &[".bib", ""][..]))
            .chain([(&job[..], &[".bbl"][..])])
        {
            if let Ok(Some(source)) = self.find_file(stem.trim_ascii(), endings, head) {
                self.mention_raw(source.text(), Reason::OtherFile)?;
            }
        }
        Ok(())
    }

    pub fn search_tex_file(&mut self, name: &[u8], wanted_at: Token) -> Fallible {
        let Ok(Some(source)) = self.find_tex_file(name, wanted_at) else { return Ok(()) };
        let file = self.register(source)?;
        self.search(file, false)
    }

    /// Searches a file, and then in turn those that it leads to.
    pub fn search(&mut self, file: u16, is_package: bool) -> Fallible {
        self.work += self.files.searched.len() as u64;
        if !self.files.searched.contains(&file) {
            self.files.searched.push(file);
            self.files.unsearched.push((file, is_package));
        }
        if std::mem::replace(&mut self.files.is_searching, true) {
            return Ok(());
        }
        let (call, was_observed) =
            (std::mem::take(&mut self.call), std::mem::replace(&mut self.is_observed, false));
        let mut result = Ok(());
        while let (Ok(()), Some((file, is_package))) = (&result, self.files.unsearched.pop()) {
            let tokens = self.tokens_of(file, is_package);
            result = tokens.and_then(|tokens| match is_package {
                true => self.search_package(&tokens),
                false => self.mention(&tokens, Hold::Needed, Reason::OtherFile),
            });
        }
        (self.call, self.is_observed, self.files.is_searching) = (call, was_observed, false);
        result
    }

    fn tokens_of(&mut self, file: u16, at_is_letter: bool) -> Fallible<Log> {
        let (mut lexer, mut tokens) =
            (Lexer::new(self.input.texts.texts[file as usize], file, 0), Log::new());
        loop {
            let token = lexer
                .next(&mut self.input.names, Categories { at_is_letter, ..Categories::default() });
            self.spend(2 * TOKEN_WORK)?;
            if token.kind == Kind::End {
                return Ok(tokens);
            }
            tokens.push(token);
            self.check_size(&tokens)?;
        }
    }

    fn search_package(&mut self, tokens: &[Token]) -> Fallible {
        /// Enough for the head of any definition.
        const WINDOW: usize = 400;
        for (index, &token) in
            tokens.iter().enumerate().filter(|(_, token)| token.kind == Kind::Control)
        {
            let before = tokens[..index].iter().rev().take(4).find(|before| {
                !before.is_blank()
                    && before.kind != Kind::Open
                    && self.input.first_byte(**before) != Some(b'*')
            });
            let is_assigned = before.is_some_and(|&before| self.assigns(before));
            let entry = &mut self.input.names[token.value];
            entry.facts.mark(Facts::LOCAL | if is_assigned { Facts::ASSIGNED } else { 0 });
            let Some(
                primitive @ (Primitive::Define(_)
                | Primitive::Package
                | Primitive::Class
                | Primitive::Input
                | Primitive::NewVerbatim),
            ) = entry.primitive
            else {
                continue;
            };
            self.spend(TOKEN_WORK * WINDOW as u64)?;
            let floor = self.input.pending.len();
            self.input.pending.push(Token::default());
            self.input.unread_all(&tokens[index + 1..tokens.len().min(index + WINDOW)]);
            self.call.start(token);
            let result = self.search_command(token, primitive);
            self.input.pending.truncate(floor);
            result?;
        }
        Ok(())
    }

    fn search_command(&mut self, token: Token, primitive: Primitive) -> Fallible {
        match primitive {
            Primitive::Define(definer) => self.learn_definition(definer),
            Primitive::NewVerbatim => self.declare_special(primitive),
            Primitive::Input => {
                let name = self.read_file_name()?.unwrap_or_default();
                if let Ok(Some(source)) = self.find_tex_file(&name, token) {
                    let file = self.register(source)?;
                    self.search(file, true)?;
                }
            }
            _ => self.load_packages(token, primitive)?,
        }
        Ok(())
    }

    /// Takes the signature of what a local package defines.
    fn learn_definition(&mut self, definer: Definer) {
        let mut log = vec![self.call.head];
        let Ok(form) = self.input.read_form(definer, &mut log) else { return };
        let mut shape = Macro { parameters: form.parameters, ..Macro::default() };
        shape.body = self
            .input
            .compile_body(&log[form.body], NOBODY, shape.argument_count())
            .unwrap_or_default();
        let nature = self.nature(&shape);
        let is_described = shape.is_regular()
            && !form.is_opaque
            && !matches!(
                definer,
                Definer::Let
                    | Definer::Copy
                    | Definer::FutureLet
                    | Definer::Delimiters
                    | Definer::DelimitedBody
            );
        let signature = if is_described {
            self.kept_signature(&shape, nature)
        } else {
            Facts::default().signature
        };
        let facts = &mut self.input.names[form.name].facts;
        if !facts.has(Facts::DEFINED) {
            facts.signature = signature;
        }
        let is_verbatim =
            form.ending.is_some() && (nature.is_verbatim || nature.changes_categories);
        let marks = if definer == Definer::NewIf {
            Facts::CONDITIONAL
        } else if is_verbatim {
            Facts::VERBATIM | Facts::CATEGORIES
        } else {
            0
        };
        facts.mark(marks | Facts::LOCAL | Facts::ASSIGNED);
    }
}
