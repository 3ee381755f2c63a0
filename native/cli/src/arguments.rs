//! The commands and their flags.

use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

const NOTES: &str = "\
FILE may be RDF/XML, Turtle, TriG, N-Triples, N-Quads, JSON-LD, OWL/XML, functional, Manchester
or OBO, gzipped or not; `-` is standard input. Imports come from catalog-v001.xml and from files
beside FILE.

Exit status: 0 done, or yes; 1 inconsistent, or no; 2 bad usage or unreadable input;
3 a time or memory limit, or no complete answer.";

/// A fast and complete reasoner for OWL 2 DL.
#[derive(Parser)]
#[command(name = "pincer", version, after_help = NOTES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the class hierarchy
    #[command(after_help = NOTES)]
    Classify {
        /// The ontology
        file: PathBuf,
        /// Print only what the ontology does not state outright
        #[arg(long)]
        only_inferred: bool,
        /// At the limit on time or memory, print all that has been proved, with a warning
        #[arg(long)]
        best_effort: bool,
    },
    /// Print the class hierarchy and each individual's direct types
    #[command(alias = "realise", after_help = NOTES)]
    Realize {
        /// The ontology
        file: PathBuf,
        /// Print only what the ontology does not state outright
        #[arg(long)]
        only_inferred: bool,
        /// Also print the property hierarchies, the property values and which individuals are the same
        #[arg(long)]
        properties: bool,
        /// At the limit on time or memory, print all that has been proved, with a warning
        #[arg(long, conflicts_with = "properties")]
        best_effort: bool,
    },
    /// Tell whether the ontology is consistent
    #[command(after_help = NOTES)]
    Consistent {
        /// The ontology
        file: PathBuf,
    },
    /// Tell whether all the axioms of CONCLUSIONS follow from the ontology
    #[command(after_help = NOTES)]
    Entails {
        /// The ontology
        file: PathBuf,
        /// A second ontology, which may use what only the first declares
        conclusions: PathBuf,
    },
    /// Say why the ontology is inconsistent, why classes are empty, or why AXIOM follows
    #[command(after_help = NOTES)]
    Explain {
        /// The ontology
        file: PathBuf,
        /// In Manchester syntax with labels, such as "Cat SubClassOf eats some 'small animal'", or in functional syntax
        axiom: Option<String>,
        /// How many explanations to give of each thing, at most
        #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u32).range(1..))]
        limit: u32,
        /// Show each explanation as a proof in small steps
        #[arg(long)]
        steps: bool,
        /// If AXIOM does not follow, show what is missing and a counterexample
        #[arg(long, requires = "axiom")]
        why_not: bool,
    },
    /// Print the most specific class expression that is above all the classes
    #[command(after_help = NOTES)]
    Common {
        /// The ontology
        file: PathBuf,
        /// Classes, class expressions or individuals, written as for `explain`
        #[arg(value_name = "CLASS", num_args = 2.., required = true)]
        classes: Vec<String>,
        /// How deep `some` may be nested
        #[arg(long, value_name = "N", default_value_t = 2)]
        depth: u16,
    },
    /// Answer a SPARQL 1.1 query under the OWL 2 Direct Semantics
    #[command(after_help = NOTES)]
    Query {
        /// The ontology
        file: PathBuf,
        /// A file with a SELECT, ASK or CONSTRUCT query
        query: PathBuf,
        /// Let blank nodes that form trees match unnamed things too
        #[arg(long)]
        existential: bool,
        /// Leave out the rows with owl:Thing, owl:Nothing, or a top or bottom property
        #[arg(long)]
        exclude_trivial: bool,
    },
}

impl Command {
    pub fn is_best_effort(&self) -> bool {
        matches!(self, Self::Classify { best_effort: true, .. } | Self::Realize { best_effort: true, .. })
    }
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Options {
    /// Write the result to this file, and not to standard output
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// How to print the result; `tree` shows labels, and `tsv`, `csv` and `spreadsheet` are for `query`
    #[arg(long, global = true, value_enum, default_value_t = Format::Functional)]
    pub format: Format,
    /// How many threads to read and reason on [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<usize>,
    /// Give up after this time, such as 90, 0.5, 500ms, 10m or 2h
    #[arg(long, global = true, value_name = "SECONDS", value_parser = duration)]
    pub timeout: Option<Duration>,
    /// Give up beyond this much memory, such as 500M or 8G [default: three quarters of what the system allows]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub memory_limit: Option<usize>,
    /// Take all named individuals to differ
    #[arg(long, global = true)]
    pub unique_names: bool,
    /// Make every warning an error
    #[arg(long, global = true)]
    pub strict: bool,
    /// Look for imports in this XML catalog first
    #[arg(long, global = true, value_name = "FILE")]
    pub catalog: Vec<PathBuf>,
    /// Go on without the imports that cannot be found, with a warning
    #[arg(long, global = true)]
    pub ignore_missing_imports: bool,
    /// The encoding of files that have no byte-order mark, such as latin2 or shift_jis
    #[arg(long, global = true, value_name = "NAME")]
    pub encoding: Option<String>,
    /// Report the time of each stage on standard error
    #[arg(short, long, global = true)]
    pub verbose: bool,
    /// Report the profiles that the ontology fits, and what each stage settled, on standard error
    #[arg(long, global = true)]
    pub stats: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[value(alias = "ofn", alias = "text", alias = "table")]
    Functional,
    Tree,
    Json,
    Tsv,
    Csv,
    Spreadsheet,
}

/// Whether a file's name stands for standard input or output.
pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// A positive number, times the factor of the unit after it.
fn quantity(text: &str, factor: impl Fn(&str) -> Option<f64>) -> Option<f64> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let value = number.trim().parse::<f64>().ok()? * factor(&text[number.len()..].to_lowercase())?;
    (value > 0.0).then_some(value)
}

fn duration(text: &str) -> Result<Duration, &'static str> {
    let factors = [("", 1.0), ("s", 1.0), ("ms", 0.001), ("m", 60.0), ("min", 60.0), ("h", 3600.0)];
    let seconds = quantity(text, |unit| factors.iter().find(|(name, _)| *name == unit).map(|&(_, factor)| factor));
    // The clock cannot count much further than a century.
    seconds.map(|seconds| Duration::from_secs_f64(seconds.min(3e9))).ok_or("expected a time such as 90, 0.5 or 10m")
}

fn size(text: &str) -> Result<usize, &'static str> {
    let power = |unit: &str| ["k", "m", "g", "t"].iter().position(|&it| it == unit.trim_end_matches(['i', 'b']));
    let bytes = quantity(text, |unit| power(unit).map(|power| 1024_f64.powi(power as i32 + 1)));
    bytes.map(|bytes| bytes as usize).ok_or("expected a size with its unit, such as 500M or 8G")
}
