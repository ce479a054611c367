//! The emitted code, run on a small machine, gives the value of the expression.

use std::collections::HashMap;

use macrolens::{Dialect, MemoryFiles, Predefined, Request};
use macrolens_tests::{invariants, lossy, seeded};
use proptest::prelude::*;

/// Worked out in 64 bits; `None` where 32 would fail.
fn arithmetic(mnemonic: &str, left: i32, right: i32) -> Option<i32> {
    let (left, right) = (i64::from(left), i64::from(right));
    let exact = match mnemonic {
        "add" => left + right,
        "sub" => left - right,
        "mul" => left * right,
        "div" => (right != 0).then(|| left / right)?,
        _ => panic!("no instruction {mnemonic}"),
    };
    exact.try_into().ok()
}

/// Reading a register that was never set, or popping an empty stack, fails the test.
#[derive(Default)]
struct Machine {
    registers: HashMap<String, i32>,
    stack: Vec<i32>,
}

impl Machine {
    fn run(code: &str) -> Option<Self> {
        let mut machine = Self::default();
        for line in code.lines() {
            let words: Vec<_> = line.split([' ', ',']).filter(|word| !word.is_empty()).collect();
            let read = |word: &str| word.parse().unwrap_or_else(|_| machine.registers[word]);
            let value = match words[..] {
                ["push", from] => {
                    machine.stack.push(read(from));
                    continue;
                }
                ["pop", "eax" | "ebx"] => machine.stack.pop().unwrap(),
                ["mov", "eax" | "ebx", from] => read(from),
                [mnemonic, "eax", "ebx"] => arithmetic(mnemonic, read("eax"), read("ebx"))?,
                _ => panic!("no instruction {line}"),
            };
            machine.registers.insert(words[1].into(), value);
        }
        Some(machine)
    }
}

/// An expression's text, with what its tree says of it.
#[derive(Clone, Debug)]
struct Sample {
    text: String,
    value: Option<i32>,
    /// 0 for a sum, 1 for a product, 2 for a factor.
    binding: usize,
    is_leaf: bool,
    /// The operations with an operation on each side, which need a third place.
    spills: usize,
}

impl Sample {
    fn leaf(text: impl ToString, value: i32) -> Self {
        Self { text: text.to_string(), value: Some(value), binding: 2, is_leaf: true, spills: 0 }
    }

    fn binding_at_least(self, binding: usize) -> Self {
        if self.binding >= binding {
            self
        } else {
            Self { text: format!("({})", self.text), binding: 2, ..self }
        }
    }

    fn operation(left: Self, operator: usize, right: Self, space: &str) -> Self {
        let (sign, mnemonic) = [('+', "add"), ('-', "sub"), ('*', "mul"), ('/', "div")][operator];
        let binding = operator / 2;
        let (left, right) = (left.binding_at_least(binding), right.binding_at_least(binding + 1));
        Self {
            text: format!("{}{space}{sign}{space}{}", left.text, right.text),
            value: left.value.zip(right.value).and_then(|(a, b)| arithmetic(mnemonic, a, b)),
            binding,
            is_leaf: false,
            spills: left.spills + right.spills + usize::from(!left.is_leaf && !right.is_leaf),
        }
    }
}

fn sample() -> impl Strategy<Value = Sample> {
    let leaf = prop_oneof![
        20 => (0..40).prop_map(|value| Sample::leaf(value, value)),
        1 => (0..=i32::MAX).prop_map(|value| Sample::leaf(value, value)),
        2 => Just(Sample::leaf("a", -7)),
    ];
    leaf.prop_recursive(6, 40, 2, |part| {
        let space = prop::sample::select(&["", " "][..]);
        prop_oneof![
            6 => (part.clone(), 0..4_usize, part.clone(), space)
                .prop_map(|(left, operator, right, space)| Sample::operation(left, operator, right, space)),
            1 => part.prop_map(|inner| inner.binding_at_least(3)),
        ]
    })
}

fn emit(form: &str, text: &str) -> Option<String> {
    let mut request = Request::new(["sum"]);
    request.dialect = Dialect::named("expr").unwrap();
    request.options.push(("--emit".into(), form.into()));
    request.predefined.push(Predefined::Define(b"a=-7".into()));
    let mut files = MemoryFiles::default();
    files.insert("sum", text);
    let outcome = invariants::check(&request, &files).unwrap();
    outcome.error().is_none().then(|| lossy(&outcome.output.to_vec()))
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn both_forms_of_code_give_the_printed_value(sample in sample()) {
        let printed = emit("value", &sample.text).map(|line| line.trim_end().parse::<i32>().unwrap());
        prop_assert_eq!(printed, sample.value);

        let stack = Machine::run(&emit("stack", &sample.text).unwrap());
        prop_assert_eq!(stack.map(|machine| machine.stack), printed.map(|value| vec![value]));

        let code = emit("registers", &sample.text).unwrap();
        let end = Machine::run(&code).map(|machine| (machine.registers["eax"], machine.stack.len()));
        prop_assert_eq!(end, printed.map(|value| (value, 0)));
        prop_assert_eq!(code.matches("push").count(), sample.spills);
    }
}
