//! The `pincer` program.

mod allocator;
mod arguments;
mod common;
mod destination;
mod explain;
mod failure;
mod load;
mod monitor;
mod output;
mod query;
mod report;

use std::io::{self, Write};
use std::mem::ManuallyDrop;
use std::time::{Duration, Instant};

use clap::Parser;
use pincer_owl::render::printable;
use pincer_owl::{ClassId, Part};
use pincer_reasoner::{Control, Error};
use serde_json::json;

use crate::arguments::{Arguments, Command, Format};
use crate::destination::{Destination, Out};
use crate::explain::{Findings, Wishes, Wording};
use crate::failure::{Failure, Status, say};
use crate::load::Loaded;
use crate::monitor::{Limits, Monitor};
use crate::output::Facts;

enum Answer {
    Facts(Box<Facts>),
    /// Whether it holds, and the words for yes and for no.
    Verdict(bool, [&'static str; 2]),
    Findings(Findings),
    Common(ClassId),
}

fn main() {
    failure::catch_panics();
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off"))
        .format(|out, it| writeln!(out, "[{} {}] {}", it.level(), it.target(), printable(&it.args().to_string())))
        .init();
    let arguments = Arguments::try_parse().unwrap_or_else(|error| failure::exit_with_usage(&error));
    run(&arguments).unwrap_or_else(|failure| failure.exit()).finish()
}

fn run(Arguments { command, options }: &Arguments) -> Result<Status, Failure> {
    let start = Instant::now();
    let destination = Destination::new(options.output.as_deref())?;
    destination.spare(&command.inputs())?;
    let limits = Limits { deadline: options.timeout.map(|timeout| start + timeout), memory: options.memory_limit };
    let control = Control::default();
    control.set_threads(options.threads.unwrap_or(0));
    control.set_deadline(limits.deadline);
    control.set_memory_limit(limits.memory);

    let monitor = Monitor::start(&control, limits, "Reading");
    let mut loaded = ManuallyDrop::new(load::load(command, options, control.clone())?);
    let mut times = report::Times { start, reading: start.elapsed(), writing: Duration::ZERO };
    let Loaded { session, warnings, files, .. } = &mut *loaded;
    warnings.extend(session.warnings().iter().map(ToString::to_string));
    drop(monitor);
    destination.spare(files)?;
    let warn = |text: &str| failure::warn(text, options.strict);
    warnings.iter().for_each(|warning| warn(warning));
    if options.strict && !warnings.is_empty() {
        return Ok(Status::BadInput);
    }

    let monitor = Monitor::start(&control, limits.for_reasoning(command.is_best_effort()), "Reasoning");
    if let Some((request, annotations)) = ManuallyDrop::new(loaded.query.take()).as_ref() {
        let status = request.answer(annotations, &mut loaded, options, &destination, monitor);
        report::as_wished(&mut loaded.session, options, &times);
        return status;
    }
    let answer = ManuallyDrop::new(ask(command, &mut loaded));
    drop(monitor);
    let answer = answer.as_ref().map_err(|error| Failure::of_question(error.clone(), &loaded.session));
    let status = answer.and_then(|answer| {
        if let Some(unfinished) = loaded.session.unfinished().filter(|_| command.is_best_effort()) {
            let text = unfinished.describe(loaded.session.terms());
            let mut lines = text.lines();
            let warning = format!("the result may be incomplete: {}", lines.next().unwrap_or_default());
            warn(&warning);
            lines.for_each(say);
            loaded.warnings.push(warning);
            if options.strict {
                return Ok(Status::BadInput);
            }
        }
        let (writing, is_shown) = (Instant::now(), destination.file().is_none());
        if let (Answer::Facts(facts), Format::Functional, true) = (answer, options.format, is_shown)
            && output::functional::has_controls(loaded.session.terms(), facts)
        {
            warn("control characters in literals are shown escaped; `-o FILE` and `--format json` keep them");
            if options.strict {
                return Ok(Status::BadInput);
            }
        }
        destination.write(|out| answer.write(out, options.format, is_shown, &loaded))?;
        times.writing = writing.elapsed();
        Ok(answer.status())
    });
    report::as_wished(&mut loaded.session, options, &times);
    status
}

fn ask(command: &Command, Loaded { session, question, .. }: &mut Loaded) -> Result<Answer, Error> {
    let (mut facts, only_inferred) = match *command {
        Command::Classify { only_inferred, .. } => (Facts::classify(session)?, only_inferred),
        Command::Realize { only_inferred, properties, .. } => (Facts::realize(session, properties)?, only_inferred),
        Command::Consistent { .. } => {
            return Ok(Answer::Verdict(session.is_consistent()?, ["consistent", "inconsistent"]));
        }
        Command::Entails { .. } => {
            let holds = match session.entails(question) {
                Err(Error::Inconsistent) => true,
                other => other?,
            };
            return Ok(Answer::Verdict(holds, ["entailed", "not entailed"]));
        }
        Command::Query { .. } => unreachable!("a query writes its rows as it finds them"),
        Command::Explain { limit, steps, why_not, .. } => {
            let wishes = Wishes { limit: limit as usize, steps, why_not };
            return Findings::ask(session, question.pop(), wishes).map(Answer::Findings);
        }
        Command::Common { depth, .. } => return common::ask(session, question, depth.into()).map(Answer::Common),
    };
    if only_inferred {
        facts.keep_only_inferred(session.terms(), session.axioms());
    }
    Ok(Answer::Facts(Box::new(facts)))
}

impl Answer {
    fn status(&self) -> Status {
        match self {
            Self::Facts(_) | Self::Common(_) => Status::Yes,
            Self::Verdict(holds, _) => Status::of(*holds),
            Self::Findings(findings) => Status::of(findings.holds()),
        }
    }

    fn write(
        &self,
        out: &mut Out,
        format: Format,
        is_shown: bool,
        Loaded { session, labels, warnings, .. }: &Loaded,
    ) -> io::Result<()> {
        let terms = session.terms();
        let mut object = match (self, format) {
            (Self::Facts(facts), Format::Tree) => return output::tree::write(out, terms, labels, facts),
            (Self::Facts(facts), Format::Json) => {
                return output::json::write(out, terms, labels, facts, session.unfinished(), warnings);
            }
            (Self::Facts(facts), _) => return output::functional::write(out, terms, facts, is_shown),
            (Self::Verdict(holds, [yes, _]), Format::Json) => json!({*yes: holds}),
            (Self::Verdict(holds, [yes, no]), _) => return writeln!(out, "{}", if *holds { yes } else { no }),
            (Self::Findings(findings), Format::Json) => findings.json(terms, labels),
            (Self::Findings(findings), _) => return findings.write_text(out, terms, labels),
            (&Self::Common(class), Format::Json) => {
                json!({"common": Wording { terms, labels }.json(Part::Class(class))})
            }
            (&Self::Common(class), _) => {
                return writeln!(out, "{}", Wording { terms, labels }.text(Part::Class(class)));
            }
        };
        object["warnings"] = json!(warnings);
        writeln!(out, "{}", output::json::escape_controls(format!("{object:#}")))
    }
}
