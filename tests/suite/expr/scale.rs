//! Deep and long expressions, on the default limits.

use macrolens_tests::command::{capped, error_line, feed};
use macrolens_tests::lossy;

fn translate(form: &str, input: &str) -> std::process::Output {
    feed(capped("-v 2097152").args(["-l", "expr", "--emit", form]), input.as_bytes())
}

fn nested(open: &str, levels: usize) -> String {
    format!("{}1{}", open.repeat(levels), ")".repeat(levels))
}

#[test]
fn half_a_million_parentheses() {
    assert_eq!(lossy(&translate("stack", &nested("(", 500_000)).stdout), "push 1\n");
    let sums = nested("1+(", 500_000);
    assert_eq!(lossy(&translate("value", &sums).stdout), "500001\n");
    assert_eq!(lossy(&translate("stack", &sums).stdout).lines().count(), 2_500_001);
    assert!(lossy(&translate("registers", &sums).stdout).ends_with("add eax, ebx\n"));
}

#[test]
fn a_sum_of_two_million_terms() {
    assert_eq!(lossy(&translate("value", &("2+".repeat(2_000_000) + "0")).stdout), "4000000\n");
}

#[test]
fn endless_nesting_is_refused() {
    let line = error_line(&translate("stack", &nested("(", 5_000_000)), 1);
    assert!(line.contains("nests past the depth limit"), "{line}");
    let line = error_line(&translate("stack", &"(".repeat(500_000)), 1);
    assert!(line.starts_with("<stdin>:1:500001: error: unexpected end of the line"), "{line}");
}
