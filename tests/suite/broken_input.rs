//! Half-typed programs: the inputs of the case files, cut up and spliced at random.

use macrolens::Dialect;
use macrolens_tests::{arbitrary, cases, lossy, seeded};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::TestRunner;

#[test]
fn no_splice_of_the_cases_breaks_an_invariant() {
    for dialect in Dialect::all() {
        let cases = cases::load(dialect);
        let texts: Vec<_> = cases.iter().flat_map(|case| case.files()).map(|file| file.1).collect();
        let cutting = (select(texts), any::<[Index; 2]>(), 0..4).prop_map(|(text, cuts, shape)| {
            let [from, to] = cuts.map(|cut| cut.index(text.len() + 1));
            match shape {
                0 => text,
                1 => text[from..].to_vec(),
                2 => text[..to].to_vec(),
                _ => [&text[..from], &text[to..]].concat(),
            }
        });
        let piece = prop_oneof![8 => cutting, 1 => any::<u8>().prop_map(|byte| vec![byte])];
        let spliced = prop::collection::vec(piece, 1..5).prop_map(|pieces| pieces.concat());
        let result = TestRunner::new(seeded(1500)).run(&spliced, |bytes| {
            arbitrary::check(dialect, &bytes);
            Ok(())
        });
        if let Err(proptest::test_runner::TestError::Fail(why, bytes)) = &result {
            panic!("{}: {why}\n{:?}", dialect.name, lossy(bytes));
        }
        result.unwrap();
    }
}
