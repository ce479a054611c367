//! From a definition as it is written to the meanings that it gives.

use std::rc::Rc;

use super::define::Definition;
use super::definitions::{Form, delimiters_body, operator_body};
use super::expander::Expander;
use super::keep::{Hold, Reason};
use super::macros::{Macro, Parameter, Weight};
use super::names::{
    DELIMSIZE, IFFALSE, IFNEXTCHAR, IFTRUE, LET, Meaning, PAIRED_DELIMITERS, PAIRED_GROUP, VERB,
};
use super::primitives::{Definer, Verb};
use super::reader::{Miss, Read};
use super::table::Facts;
use super::token::{Kind, Name, Token};
use crate::diagnostic::Fallible;

/// The names that a definition gives a meaning to, the chief one first.
type Meanings = Read<Vec<(Name, Meaning)>>;

impl Expander<'_, '_> {
    pub fn meanings(&mut self, mut form: Form, definition: &Definition) -> Fallible<Meanings> {
        let (name, head) = (form.name, definition.log[0]);
        let mut text = definition.log[form.body.clone()].to_vec();
        match definition.definer {
            Definer::Let | Definer::Copy | Definer::FutureLet => {
                let is_peek = definition.definer == Definer::FutureLet;
                let meaning = self.copy_meaning(name, form.target, definition.span, is_peek);
                return Ok(Ok(vec![(name, meaning)]));
            }
            Definer::NewIf => return Ok(self.switch_meanings(name, definition)),
            Definer::Operator => text = operator_body(&text, form.is_starred, head),
            Definer::Delimiters | Definer::DelimitedBody => {
                match self.pair_delimiters(&mut form, definition) {
                    Ok(body) => text = body,
                    Err(miss) => return Ok(Err(miss)),
                }
            }
            Definer::Def { expands: true, .. } if self.input.names[name].hold != Hold::Kept => {
                match self.expand_fully(&text, &definition.log[..form.body.start])? {
                    Some(expanded) => text = expanded,
                    None => self.hold(name, Hold::Kept, Reason::Typesetting),
                }
            }
            _ => {}
        }
        if form.is_opaque {
            self.hold(name, Hold::Kept, Reason::Unsupported);
            // A stand-in body, which reads what follows it as the real macro would.
            let anything =
                Token::control(if form.reads_verbatim { VERB } else { IFNEXTCHAR }, head);
            (text, form.ending) = (vec![anything], form.ending.map(|_| 0..0));
        }
        Ok(self.macro_meanings(form, &text, definition))
    }

    fn macro_meanings(
        &mut self,
        mut form: Form,
        text: &[Token],
        definition: &Definition,
    ) -> Meanings {
        let (name, mut made) = (form.name, self.shape(&mut form, definition));
        made.body = self.input.compile_body(text, name, made.argument_count())?;
        let Some(ending) = form.ending else { return Ok(vec![(name, self.weigh(made))]) };
        let takes_arguments = matches!(definition.definer, Definer::DocumentEnvironment(_));
        let count = if takes_arguments { made.argument_count() } else { 0 };
        let body = self.input.compile_body(&definition.log[ending], name, count)?;
        let mut ending = Macro { body, is_long: made.is_long, span: made.span, ..Macro::default() };
        self.spell_out_environment(&mut made, &mut ending);
        let end_name = self.input.names.affixed("end", name, "");
        Ok(vec![(name, self.weigh(made)), (end_name, self.weigh(ending))])
    }

    /// Gives the form a star and a size before its own parameters, and makes its body.
    fn pair_delimiters(&mut self, form: &mut Form, definition: &Definition) -> Read<Vec<Token>> {
        let (log, head) = (&definition.log, definition.log[0]);
        let (helper, mut inside) = if definition.definer == Definer::Delimiters {
            form.parameters = vec![Parameter::Plain];
            (PAIRED_DELIMITERS, vec![Token { kind: Kind::Parameter, value: 0, ..head }])
        } else {
            self.input.names[DELIMSIZE].history.is_mentioned = true;
            let count = form.parameters.len();
            (PAIRED_GROUP, self.input.compile_body(&log[form.body.clone()], form.name, count)?)
        };
        for token in &mut inside {
            match token.kind {
                Kind::Hash => return Err(Miss::Unsupported),
                Kind::Parameter => token.value += 2,
                _ => {}
            }
        }
        let star = Parameter::Flag { token: Token::character(b'*', head), skips_spaces: true };
        form.parameters.insert(0, star);
        form.parameters.insert(1, Parameter::Optional(Vec::new()));
        let delimiters = form.delimiters.clone().map(|range| &log[range]);
        Ok(delimiters_body(Token::control(helper, head), delimiters, &inside))
    }

    /// A macro, but for its body.
    fn shape(&self, form: &mut Form, definition: &Definition) -> Macro {
        let mut parameters = std::mem::take(&mut form.parameters);
        for parameter in &mut parameters {
            if let Parameter::Optional(default) | Parameter::Bracketed { default, .. } = parameter {
                default.iter_mut().for_each(|token| token.owner = form.name);
            }
        }
        let definer = &*self.input.names[definition.log[0].value].text;
        let interrupts = match definition.definer {
            Definer::Def { .. } => false,
            Definer::Command(Verb::Declare) | Definer::Operator => true,
            Definer::Command(_) | Definer::Environment(_) => {
                matches!(parameters.first(), Some(Parameter::Optional(_)))
            }
            _ => {
                !parameters.iter().all(|one| matches!(one, Parameter::Plain))
                    && super::find(definer, b"Expandable").is_none()
            }
        };
        let is_protected = definition.is_protected
            || definer.ends_with(b"robustcmd")
            || definer.ends_with(b"wDocumentCommand");
        let is_long = if matches!(definition.definer, Definer::Def { .. }) {
            definition.is_long
        } else {
            !form.is_starred
        };
        Macro {
            parameters,
            is_long,
            is_sheltered: interrupts || is_protected,
            interrupts,
            span: definition.span,
            ..Macro::default()
        }
    }

    fn weigh(&mut self, mut made: Macro) -> Meaning {
        let tokens = made.body.capacity() + made.parameter_tokens().count();
        made.weight =
            Weight::new(&self.macro_bytes, 2 * size_of::<Macro>() + tokens * size_of::<Token>());
        for token in made.body.iter().filter(|token| token.kind == Kind::Control) {
            self.input.names[token.value].history.is_mentioned = true;
        }
        Meaning::Macro(Rc::new(made))
    }

    /// `\newif\iffoo` makes `\iffoo`, `\footrue` and `\foofalse`.
    fn switch_meanings(&mut self, name: Name, definition: &Definition) -> Meanings {
        let stem =
            self.input.names[name].text.strip_prefix(b"if").ok_or(Miss::Unsupported)?.to_vec();
        let token = |command| Token { owner: name, ..Token::control(command, definition.log[0]) };
        let mut meanings =
            vec![(name, Meaning::Alias(token(IFFALSE).with(Token::FOREIGN), definition.span))];
        for (suffix, value) in [("true", IFTRUE), ("false", IFFALSE)] {
            let setter = self.input.names.intern(&[&stem, suffix.as_bytes()].concat());
            let made = Macro {
                body: [LET, name, value].map(token).to_vec(),
                span: definition.span,
                ..Macro::default()
            };
            meanings.push((setter, self.weigh(made)));
        }
        self.input.names[name].facts.mark(Facts::CONDITIONAL);
        Ok(meanings)
    }
}
