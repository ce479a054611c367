//! What the command says about itself.

use macrolens::{Dialect, DialectOption, Limits};

pub const VERSION: &str = concat!("macrolens ", env!("CARGO_PKG_VERSION"), "\n");
pub const LICENSE: &str = include_str!("../../../LICENSE");

pub fn usage() -> String {
    let Limits { work, memory, depth, .. } = Limits::default();
    let memory = memory >> 20;
    let dialects: String = Dialect::all().map(describe_dialect).collect();
    format!(
        "macrolens expands macros and shows how.

Usage: macrolens [OPTIONS] [FILE]...

With no FILE, or with -, it reads standard input.

Options:
  -l, --dialect NAME    the macro language, from the list below (default: {default})
  -D NAME[=VALUE]       define a macro
  -U NAME               undefine a macro
  -I DIR                also look for included files in DIR
  -o FILE               write to FILE, which is replaced only on success
  --root DIR            refuse to include anything outside DIR
  --trace[=json]        write each step to standard error
  --explain             show an error's source line and the expansions that led to it
  --list-macros         print the macros defined at the end, in place of the output
  --max-work N          stop after N units of work (default: {work})
  --max-memory N        hold at most N bytes (default: {memory}M)
  --max-depth N         nest at most N levels (default: {depth})
  -h, --help            print this text
  -v, --version         print the version
  --license             print the licence

Dialects:
{dialects}
Exit status: 0 for success, 1 for an error in the input, 2 for a wrong call.
",
        default = <&Dialect>::default().name
    )
}

fn describe_dialect(dialect: &Dialect) -> String {
    let options: String = dialect.options.iter().map(describe_option).collect();
    format!("  {:<8}{}\n{options}", dialect.name, dialect.summary)
}

fn describe_option(option: &DialectOption) -> String {
    let call = format!("{} {}", option.flag, option.value.unwrap_or_default());
    let choices = match option.choices {
        [] => String::new(),
        choices => format!(" ({})", choices.join(", ")),
    };
    format!("    {call:<20}{}{choices}\n", option.help)
}
