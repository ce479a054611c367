//! A deliberately naive brace expander: one list of characters, edited at the front. It shares no
//! code with the engine.

use std::collections::{HashMap, VecDeque};

const BUILTINS: [&str; 6] = ["def", "undef", "if", "ifdef", "include", "expandafter"];

#[derive(Debug, PartialEq)]
pub enum Stop {
    Error,
    /// It may be endless, so there is no verdict.
    TooLong,
}

pub struct Reference<'a> {
    files: &'a HashMap<String, String>,
    macros: HashMap<String, String>,
    calls: usize,
}

impl<'a> Reference<'a> {
    pub fn new(files: &'a HashMap<String, String>) -> Self {
        Self { files, macros: HashMap::new(), calls: 0 }
    }

    pub fn run(&mut self, entries: &[&str]) -> Result<String, Stop> {
        let text: String = entries.iter().map(|entry| uncommented(&self.files[*entry])).collect();
        self.expand(&text)
    }

    fn expand(&mut self, text: &str) -> Result<String, Stop> {
        let mut input: VecDeque<char> = text.chars().collect();
        let mut output = String::new();
        while let Some(character) = input.pop_front() {
            match (character, input.front()) {
                ('\\', Some('\\' | '#' | '%' | '{' | '}')) => output.extend(input.pop_front()),
                ('\\', Some(next)) if next.is_alphanumeric() => {
                    let replacement = self.call(&mut input)?;
                    input = replacement.chars().chain(input).collect();
                }
                _ => output.push(character),
            }
            if self.calls > 400 || input.len() > 50_000 {
                return Err(Stop::TooLong);
            }
        }
        Ok(output)
    }

    fn call(&mut self, input: &mut VecDeque<char>) -> Result<String, Stop> {
        let name: String = input.iter().take_while(|one| one.is_alphanumeric()).collect();
        input.drain(..name.chars().count());
        self.calls += 1;
        let first = argument(input)?;
        let is_name = first.chars().all(char::is_alphanumeric);
        let is_defined = self.macros.contains_key(&first);
        let is_free = !is_defined && !first.is_empty() && !BUILTINS.contains(&first.as_str());
        match name.as_str() {
            "def" if is_name && is_free => drop(self.macros.insert(first, argument(input)?)),
            "undef" if is_defined => drop(self.macros.remove(&first)),
            "if" => return choose(!first.is_empty(), input),
            "ifdef" if is_name => return choose(is_defined, input),
            "include" => {
                return self.files.get(&first).map(|text| uncommented(text)).ok_or(Stop::Error);
            }
            "expandafter" => return Ok(first + &self.expand(&argument(input)?)?),
            _ => return Ok(substitute(self.macros.get(&name).ok_or(Stop::Error)?, &first)),
        }
        Ok(String::new())
    }
}

fn choose(holds: bool, input: &mut VecDeque<char>) -> Result<String, Stop> {
    let (then, otherwise) = (argument(input)?, argument(input)?);
    Ok(if holds { then } else { otherwise })
}

fn argument(input: &mut VecDeque<char>) -> Result<String, Stop> {
    if input.pop_front() != Some('{') {
        return Err(Stop::Error);
    }
    let (mut text, mut depth) = (String::new(), 0);
    loop {
        let character = input.pop_front().ok_or(Stop::Error)?;
        match character {
            '}' if depth == 0 => return Ok(text),
            '}' => depth -= 1,
            '{' => depth += 1,
            _ => {}
        }
        text.push(character);
        if character == '\\' {
            text.extend(input.pop_front());
        }
    }
}

fn substitute(body: &str, argument: &str) -> String {
    let (mut characters, mut text) = (body.chars(), String::new());
    while let Some(character) = characters.next() {
        match character {
            '#' => text += argument,
            '\\' => text.extend(['\\'].into_iter().chain(characters.next())),
            _ => text.push(character),
        }
    }
    text
}

fn uncommented(file: &str) -> String {
    let (mut characters, mut text) = (file.chars().peekable(), String::new());
    while let Some(character) = characters.next() {
        match character {
            '\\' => text.extend(['\\'].into_iter().chain(characters.next())),
            '%' => {
                if characters.find(|one| matches!(one, '\r' | '\n')) == Some('\r') {
                    characters.next_if_eq(&'\n');
                }
                while characters.next_if(|one| matches!(one, ' ' | '\t')).is_some() {}
            }
            _ => text.push(character),
        }
    }
    text
}
