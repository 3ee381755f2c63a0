//! The `pincer` program.

mod output;

use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::Parser;
use pincer_io::{Reader, Source};
use pincer_reasoner::{Error, Session};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
struct Arguments {
    #[arg(value_parser = ["classify", "realize", "consistent", "entails"])]
    command: String,
    file: PathBuf,
    conclusions: Option<PathBuf>,
    #[arg(long, default_value_t = 0)]
    threads: usize,
    #[arg(long)]
    timeout: Option<u64>,
    #[arg(short, long, alias = "stats")]
    verbose: bool,
}

fn fail(status: i32, cause: impl std::fmt::Display) -> ! {
    eprintln!("error: {cause}");
    std::process::exit(status)
}

fn main() {
    let (arguments, start) = (Arguments::parse(), Instant::now());
    let mut reader = Reader::default();
    let mut read = |path: &PathBuf| reader.read(Source::File(path)).unwrap_or_else(|problem| fail(2, problem));
    let axioms = read(&arguments.file);
    let conclusions = arguments.conclusions.as_ref().map(read).unwrap_or_default();
    let ontology = reader.finish();
    if arguments.verbose {
        eprintln!("read {} axioms in {:.1?}", axioms.len(), start.elapsed());
    }
    let mut session = Session::new(ontology.terms, axioms);
    session.control().set_threads(arguments.threads);
    session.control().set_deadline(arguments.timeout.map(|seconds| start + Duration::from_secs(seconds)));
    ontology.warnings.iter().for_each(|warning| eprintln!("warning: {warning}"));
    session.warnings().iter().for_each(|warning| eprintln!("warning: {warning}"));
    let verdict = |holds: bool, words: [&str; 2]| {
        println!("{}", words[usize::from(holds)]);
        i32::from(!holds)
    };
    let status = match arguments.command.as_str() {
        "consistent" => session.is_consistent().map(|holds| verdict(holds, ["inconsistent", "consistent"])),
        "entails" => session
            .entails(&conclusions)
            .or_else(|error| if error == Error::Inconsistent { Ok(true) } else { Err(error) })
            .map(|holds| verdict(holds, ["not entailed", "entailed"])),
        command => {
            let wanted = output::Wanted { individuals: command == "realize", properties: false, only_inferred: false };
            output::Answers::ask(&mut session, wanted).map(|answers| {
                let mut out = BufWriter::with_capacity(64 << 10, std::io::stdout().lock());
                let written = output::functional::write(&mut out, session.terms(), &answers.arrange(&session, wanted));
                written.and_then(|()| out.flush()).map_or(2, |()| 0)
            })
        }
    };
    if arguments.verbose {
        eprintln!("{:?}\ntotal {:.1?}", session.statistics(), start.elapsed());
    }
    match status {
        Ok(status) => std::process::exit(status),
        Err(error) => fail(if error == Error::Inconsistent { 1 } else { 3 }, error),
    }
}
