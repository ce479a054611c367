//! Text that no macro touches comes out byte for byte.

use macrolens_tests::seeded;
use proptest::prelude::*;
use proptest::sample::select;

use super::expand;

const PIECES: &[&[u8]] = &[
    b"word",
    b"caf\xe9",
    "é".as_bytes(),
    b" ",
    b"   ",
    b"\t",
    b"\n",
    b"\r\n",
    b"\r",
    b"\n\n",
    b" \r\n \r\n",
    b"% note\n",
    b"%\r\n",
    b"{",
    b"}",
    b"[",
    b"]",
    b"$",
    b"$$",
    b"&",
    b"#",
    b"~",
    b"*",
    b"@",
    b"\\\\",
    b"\\ ",
    b"\\\n",
    b"\\%",
    b"\\item",
    b"\\unknown",
    b"\\textbf",
    b"\\frac",
    b"\\section",
    b"\\dots",
    b"\\xspace",
    b"\\verb|%{|",
    b"\\begin{center}",
    b"\\end{center}",
    b"\\begin{verbatim} % {\n\n\\end{verbatim}",
    b"\\hbox",
    b"\\index{a  b}",
    b"\\ifmmode",
    b"\\else",
    b"\\fi",
    b"\\string",
    b"\\makeatletter",
    b"\\makeatother",
    b"\\relax",
    b"\\[",
    b"\\]",
];

fn text(more: &'static [&'static [u8]]) -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(select([PIECES, more].concat()), 0..30).prop_map(|pieces| pieces.concat())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_document_without_macros_is_unchanged(text in text(&[b"\\iffalse", b"\\csname", b"\\expandafter", b"\\"])) {
        prop_assert_eq!(expand(&text).output.to_vec(), text);
    }

    #[test]
    fn a_definition_takes_nothing_else_with_it(text in text(&[])) {
        let text = [b"start", &text[..]].concat();
        let outcome = expand(&[b"\\def\\unused{}\n", &text[..]].concat());
        prop_assert_eq!(outcome.output.to_vec().escape_ascii().to_string(), text.escape_ascii().to_string());
    }
}
