//! A *detour* gives some sources their own copies of the contexts that lead to a pick, so that they can have
//! another option. The copies have the detour's marker in their keys. It has no rules, so no model depends on it.

use rustc_hash::FxHashSet;

use super::context::Key;
use super::shared::Place;
use crate::normalize::Atom;

#[derive(Clone, Debug)]
pub(crate) struct Detour {
    /// What the copies do not pick.
    pub(crate) option: Atom,
    /// The sources that have clashed through that option, and the fillers on the way from them to it.
    pub(crate) starts: FxHashSet<Place>,
    pub(crate) way: FxHashSet<Atom>,
}

/// The detours of the running trial. Their markers are consecutive atoms.
#[derive(Clone)]
pub(crate) struct Detours {
    pub(crate) first_marker: Atom,
    pub(crate) all: Vec<Detour>,
}

impl Detours {
    fn with_markers(&self) -> impl Iterator<Item = (Atom, &Detour)> {
        (self.first_marker.index()..).map(Atom::from_index).zip(&self.all)
    }

    /// The markers that the key of a successor lacks, given the key and the place of its source.
    pub(crate) fn markers(&self, source: &[Atom], place: Place, successor: &[Atom]) -> Key {
        let is_due = |(marker, detour): &(Atom, &Detour)| {
            (source.contains(marker) || detour.starts.contains(&place))
                && successor.iter().any(|atom| detour.way.contains(atom))
                && !successor.contains(marker)
        };
        self.with_markers().filter(is_due).map(|(marker, _)| marker).collect()
    }

    pub(crate) fn avoid(&self, key: &[Atom], option: Atom) -> bool {
        self.with_markers().any(|(marker, detour)| detour.option == option && key.contains(&marker))
    }
}
