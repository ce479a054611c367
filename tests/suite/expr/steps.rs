//! The steps are a derivation, and their depths its parse tree.

use macrolens::stepper::Stepper;
use macrolens::{Dialect, MemoryFiles, Request};
use macrolens_tests::lossy;

fn stepper(text: &str) -> Stepper<MemoryFiles> {
    let mut files = MemoryFiles::default();
    files.insert("sum", text);
    let mut request = Request::new(["sum"]);
    request.dialect = Dialect::named("expr").unwrap();
    Stepper::new(request, files)
}

#[test]
fn the_tree_of_steps_is_the_parse_tree() {
    let stepper = stepper("2*(3)");
    let line = |number| {
        let state = stepper.state(number).unwrap();
        let quoted = state.rewrite.explanation.split('`').nth(1).unwrap().to_owned();
        " ".repeat(state.step.depth as usize) + &quoted + "\n"
    };
    let expected = "\
exp → term
 term → term * factor
  term → factor
   factor → number
    push 2
  factor → ( exp )
   exp → term
    term → factor
     factor → number
      push 3
  pop ebx
  pop eax
  mul eax, ebx
  push eax
";
    assert_eq!((1..stepper.count()).map(line).collect::<String>(), expected);
}

#[test]
fn each_step_starts_from_the_text_that_the_last_one_left() {
    let stepper = stepper("8 - 3*(2+1) - 2");
    let mut pending = "exp[8 - 3*(2+1) - 2]".to_owned();
    for state in (1..=stepper.count()).filter_map(|number| stepper.state(number)) {
        let with_rest = |text| lossy(&[text, state.scene.rest.clone()].concat());
        assert_eq!(with_rest(state.rewrite.call.to_vec()), pending.trim_start());
        pending = with_rest(state.rewrite.replacement.to_vec());
    }
    assert_eq!(pending, "");
}
