//! Gives individuals new facts, and tells their homes and the tables. The contexts must be at rest.

use pincer_owl::{DataPropertyId, IndividualId, Role};
use rustc_hash::FxBuildHasher;

use super::context::Note;
use super::workspace::Workspace;
use crate::normalize::{Datum, Meaning};

/// The individuals that have got edges, each with how many it had.
pub(crate) type Grown = indexmap::IndexMap<IndividualId, usize, FxBuildHasher>;

impl Workspace {
    /// Merges the individuals of each pair, and returns those that have retired. [`Self::announce`] must follow.
    pub(crate) fn merge(
        &mut self,
        pairs: impl Iterator<Item = [IndividualId; 2]>,
        grown: &mut Grown,
    ) -> Vec<IndividualId> {
        let mut retired = Vec::new();
        let program = &mut self.shared.program;
        for pair in pairs {
            let mut pair = pair.map(|it| program.facts.representative(it));
            // A representative is named if any of its individuals is.
            pair.sort_by_key(|&it| {
                (program.named.contains(it.index()), program.facts.weight(it), std::cmp::Reverse(it))
            });
            if let [lighter, heavier] = pair
                && lighter != heavier
            {
                grown.entry(heavier).or_insert(program.facts.edges(heavier).len());
                program.facts.merge(lighter, heavier);
                retired.push(lighter);
            }
        }
        for &individual in &retired {
            let (shared, program) = (&self.shared, &self.shared.program);
            let (home, state) = (shared.home(individual), shared.read(shared.first_home(individual)));
            let atoms = state.label.iter().copied().filter(|&atom| program.meaning(atom) != Meaning::Marker);
            if shared.store[home].post(|inbox| inbox.atoms.extend(atoms)) {
                self.queue.push(home);
            }
            self.tables.rename(program, individual);
        }
        retired
    }

    /// [`Self::announce`] must follow.
    pub(crate) fn add_edge(&mut self, role: Role, ends: [IndividualId; 2], grown: &mut Grown) {
        let facts = &mut self.shared.program.facts;
        let ends = ends.map(|end| facts.representative(end));
        ends.into_iter().for_each(|end| _ = grown.entry(end).or_insert(facts.edges(end).len()));
        facts.add_edge(role, ends);
        self.tables.add_edge(&self.shared.program, role, ends);
    }

    pub(crate) fn announce(&mut self, grown: Grown) {
        for (individual, had) in grown {
            if !self.shared.program.facts.is_retired(individual) {
                self.post(self.shared.home(individual), |inbox| inbox.notes.push(Note::Edges(had)));
            }
        }
    }

    pub(crate) fn add_value(&mut self, property: DataPropertyId, holder: IndividualId, datum: Datum) {
        let holder = self.shared.program.facts.representative(holder);
        self.shared.program.facts.add_value(property, holder, datum);
        self.tables.add_datum(&self.shared.program, property, holder, datum);
        // A home that runs is audited.
        self.post(self.shared.home(holder), |_| ());
    }
}
