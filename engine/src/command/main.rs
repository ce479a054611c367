//! The `macrolens` command.
#![forbid(unsafe_code)]

mod arguments;
mod c;
mod check;
mod destination;
mod explain;
mod failure;
mod flags;
mod focus;
mod help;
mod inputs;
mod job;
mod latex;
mod progress;
mod tex;
mod trace;
mod trees;
mod watcher;
mod words;

use std::process::ExitCode;
use std::time::{SystemTime, UNIX_EPOCH};

use arguments::{Command, Invocation};
use failure::{Failure, tell, tell_error};
use inputs::Inputs;
use macrolens::{Diagnostic, Message, Sources, printable};

fn main() -> ExitCode {
    if let Some(status) = latex::serve_as_helper() {
        return status;
    }
    let result = arguments::parse(std::env::args_os().skip(1)).map_err(Failure::Usage);
    let result = result.and_then(|command| match command {
        Command::Print(text) => destination::write(None, &[text.as_bytes()]),
        Command::Expand(invocation) => run(*invocation),
    });
    let Err(failure) = result else { return ExitCode::SUCCESS };
    match &failure {
        Failure::Findings => {}
        Failure::Input(text) => tell(text),
        Failure::Output(fault) | Failure::Usage(fault) => tell_error(fault),
    }
    ExitCode::from(if matches!(failure, Failure::Usage(_)) { 2 } else { 1 })
}

fn run(mut invocation: Invocation) -> Result<(), Failure> {
    invocation.job.request.timestamp = timestamp();
    tex::set_defaults(&mut invocation.job.request);
    if invocation.check.is_wanted() {
        return check::run(&invocation.job, &invocation.check, &invocation.c);
    }
    let is_whole_run = invocation.focus.is_whole_run(&invocation.job);
    // The stepper and a long trace both run the request more than once.
    invocation.job.request.is_last_in_process = is_whole_run && invocation.job.trace.is_none();
    let job = &invocation.job;
    let inputs = Inputs::new(job).map_err(Failure::Usage)?;
    if invocation.c.wants_only_rules() {
        return c::write_only_rules(job, &invocation.c, &inputs);
    }
    let (mut outcome, seen) = match is_whole_run {
        true => watcher::run(job, &inputs),
        false => focus::run(job, &invocation.focus, &inputs)?,
    };
    invocation.c.judge_warnings(&mut outcome);
    let render = |diagnostic: &Diagnostic, chain, sources: &Sources| match job.explain {
        true => explain::render(diagnostic, chain, sources, job.request.dialect),
        false => diagnostic.render(sources),
    };
    if let Some(error) = outcome.error() {
        // Without `--explain`, only the document's own messages are printed before the error.
        tell_messages(outcome.messages.iter().filter(|message| job.explain || message.is_own));
        if job.explain {
            let warnings = &outcome.diagnostics[..outcome.diagnostics.len() - 1];
            warnings.iter().for_each(|warning| tell(&render(warning, None, &outcome.sources)));
        }
        return Err(Failure::Input(render(error, Some(&seen.error_chain), &outcome.sources)));
    }
    let outcome = latex::revise(job, &invocation.latex, &inputs, outcome)?;
    if let Some(path) = &job.output {
        destination::check_not_an_input(path, &outcome.sources)?;
    }
    let chunks: Vec<&[u8]> = match &seen.in_place_of_output {
        Some(list) => vec![list],
        None => outcome.output.chunks().collect(),
    };
    c::conclude(job, &invocation.c, &outcome)?;
    destination::write(job.output.as_deref(), &chunks)?;
    invocation.c.notices().for_each(|line| tell(&line));
    tell_messages(&outcome.messages);
    outcome.diagnostics.iter().for_each(|warning| tell(&render(warning, None, &outcome.sources)));
    latex::conclude(job, &invocation.latex, &outcome);
    Ok(())
}

fn tell_messages<'m>(messages: impl IntoIterator<Item = &'m Message>) {
    let lines = messages.into_iter().flat_map(|message| message.text.split('\n'));
    lines.for_each(|line| tell(&printable(line)));
}

fn timestamp() -> Option<i64> {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|text| text.trim().parse().ok());
    fixed.or_else(|| SystemTime::now().duration_since(UNIX_EPOCH).ok()?.as_secs().try_into().ok())
}
