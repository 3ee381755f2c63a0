//! What `--verbose` and `--stats` print.

use std::fmt::Display;
use std::time::{Duration, Instant};

use pincer_owl::Axiom;
use pincer_reasoner::Session;

use crate::arguments::Options;
use crate::failure::say;

/// When the stages that are not the reasoner's began and ended.
pub struct Times {
    pub start: Instant,
    pub reading: Duration,
    pub writing: Duration,
}

fn row(name: impl Display, value: impl Display) {
    say(format_args!("{name:<34}{value:>14}"));
}

fn times(session: &Session, times: &Times) {
    let timed = |name: &dyn Display, time: Duration| row(name, format!("{:.1} ms", time.as_secs_f64() * 1e3));
    timed(&"Reading", times.reading);
    session.statistics().times.iter().for_each(|(stage, time)| timed(stage, *time));
    timed(&"Writing", times.writing);
    timed(&"Total", times.start.elapsed());
}

pub fn as_wished(session: &mut Session, options: &Options, spent: &Times) {
    if options.stats {
        statistics(session);
    }
    if options.stats || options.verbose {
        times(session, spent);
    }
}

fn statistics(session: &mut Session) {
    let statistics = session.statistics();
    row("Profiles", session.profiles().to_string());
    row("Logical axioms", session.axioms().filter(|axiom| !matches!(axiom, Axiom::Declaration(_))).count());
    row("Classes", statistics.classes);
    row("  settled by the lower bound", statistics.settled_by_lower_bound);
    row("  settled by the upper bound", statistics.settled_by_upper_bound);
    row("  settled by the tableau", statistics.settled_by_tableau);
    row("Pairs in the gap", statistics.gap_pairs);
    row("Tableau tests", statistics.tableau_tests);
}
