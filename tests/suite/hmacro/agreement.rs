//! Generated programs give what a naive evaluator gives: one that walks their tree and copies the
//! macros into each scope.

use std::collections::HashMap;
use std::rc::Rc;

use macrolens::{Dialect, MemoryFiles, Request};
use macrolens_tests::{invariants, lossy, seeded};
use proptest::prelude::*;

#[derive(Clone, Debug)]
enum Item {
    /// As written, and as it comes out.
    Text(&'static str, &'static str),
    Parameter(usize),
    Scope(Vec<Item>),
    Call(char, Vec<Vec<Item>>),
    Define(char, Vec<Item>),
}

fn source(items: &[Item]) -> String {
    let braced = |items: &Vec<Item>| format!("{{{}}}", source(items));
    let write = |item: &Item| match item {
        Item::Text(written, _) => written.to_string(),
        Item::Parameter(number) => format!("${number}"),
        // The joined line keeps it from being an argument.
        Item::Scope(inside) => format!("\\\n{}", braced(inside)),
        Item::Call(name, args) => {
            format!("\\{name}{}", args.iter().map(braced).collect::<String>())
        }
        Item::Define(name, body) => format!("\\def{{{name}}}{}", braced(body)),
    };
    items.iter().map(write).collect()
}

/// Text, with the arguments that its parameters stand for; `None` outside any body.
#[derive(Clone)]
struct Closure<'p>(&'p [Item], Option<Rc<Vec<Closure<'p>>>>);

enum Stop {
    Error,
    Endless,
}

struct Naive {
    output: String,
    fuel: usize,
}

impl Naive {
    fn expand<'p>(
        &mut self,
        Closure(items, args): Closure<'p>,
        macros: &mut HashMap<char, Closure<'p>>,
    ) -> Result<(), Stop> {
        self.fuel = self.fuel.checked_sub(1).ok_or(Stop::Endless)?;
        let here = |items: &'p Vec<Item>| Closure(items, args.clone());
        for item in items {
            match (item, &args) {
                (Item::Text(_, text), _) => self.output += text,
                (Item::Parameter(number), None) => self.output += &format!("${number}"),
                (Item::Parameter(number), Some(args)) => {
                    let argument = args.get(number - 1).ok_or(Stop::Error)?;
                    self.expand(argument.clone(), &mut macros.clone())?;
                }
                (Item::Scope(inside), _) => self.expand(here(inside), &mut macros.clone())?,
                (Item::Define(name, body), _) => drop(macros.insert(*name, here(body))),
                (Item::Call(name, given), _) => {
                    let Closure(body, inherited) = macros.get(name).ok_or(Stop::Error)?.clone();
                    let lacking = inherited.iter().flat_map(|args| args.iter()).skip(given.len());
                    let all = given.iter().map(here).chain(lacking.cloned()).collect();
                    self.expand(Closure(body, Some(Rc::new(all))), macros)?;
                }
            }
        }
        Ok(())
    }
}

fn program() -> impl Strategy<Value = Vec<Item>> {
    const LONG: &str = ", a stretch that makes the braces around it far apart";
    let texts = [(".", "."), (" x", " x"), (r"\{", "{"), (r"\}", "}"), (r"\\", r"\"), (LONG, LONG)];
    let text = prop::sample::select(texts.to_vec()).prop_map(|(a, b)| Item::Text(a, b));
    let leaf = prop_oneof![3 => text, 1 => (1..3_usize).prop_map(Item::Parameter)];
    let item = leaf.prop_recursive(5, 60, 4, |item| {
        let items = prop::collection::vec(item, 0..4);
        let name = prop::char::range('a', 'c');
        let args = prop::collection::vec(items.clone(), 0..4);
        prop_oneof![
            1 => items.clone().prop_map(Item::Scope),
            3 => (name.clone(), args).prop_map(|(name, args)| Item::Call(name, args)),
            2 => (name, items).prop_map(|(name, body)| Item::Define(name, body)),
        ]
    });
    prop::collection::vec(item, 1..8).prop_map(|items| {
        let bodies = [vec![Item::Parameter(1)], vec![Item::Text("+", "+")], vec![]];
        ('a'..).zip(bodies).map(|(name, body)| Item::Define(name, body)).chain(items).collect()
    })
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn with_a_naive_evaluator(program in program()) {
        let mut naive = Naive { output: String::new(), fuel: 300 };
        let result = naive.expand(Closure(&program, None), &mut HashMap::new());
        let mut files = MemoryFiles::default();
        files.insert("main", source(&program));
        let mut request = Request::new(["main"]);
        request.dialect = Dialect::named("hmacro").unwrap();
        (request.limits.depth, request.limits.work) = (400, 1_000_000);
        let outcome = invariants::check(&request, &files).map_err(TestCaseError::fail)?;
        let output = lossy(&outcome.output.to_vec());
        if let Err(Stop::Endless) = result {
            prop_assert!(output.starts_with(&naive.output));
        } else {
            prop_assert_eq!((outcome.error().is_none(), output), (result.is_ok(), naive.output));
        }
    }
}
