//! Numbers the terms of one query, so that what it computes does not stay in the session.

use std::cell::RefCell;
use std::hash::{Hash, Hasher};
use std::num::NonZeroU32;
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::value::Value;

/// With `Option` around it, it still takes four bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(NonZeroU32);

/// A place in a row: `None` if its variable has no value.
pub(crate) type Cell = Option<Id>;

impl Id {
    fn at(position: usize) -> Self {
        Self(u32::try_from(position + 1).ok().and_then(NonZeroU32::new).expect("memory ends before the numbers"))
    }

    fn position(self) -> usize {
        self.0.get() as usize - 1
    }
}

struct Spelled(Rc<Value>);

impl PartialEq for Spelled {
    fn eq(&self, other: &Self) -> bool {
        self.0.term == other.0.term
    }
}

impl Eq for Spelled {}

impl Hash for Spelled {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.term.hash(state);
    }
}

/// Each term, with its [`canonical`](Self::canonical) one once that is known.
#[derive(Default)]
pub(crate) struct Dictionary(RefCell<IndexMap<Spelled, Cell, FxBuildHasher>>);

impl Dictionary {
    pub(crate) fn id(&self, value: Rc<Value>) -> Id {
        let mut all = self.0.borrow_mut();
        let entry = all.entry(Spelled(value));
        let id = Id::at(entry.index());
        entry.or_default();
        id
    }

    pub(crate) fn value(&self, id: Id) -> Rc<Value> {
        Rc::clone(&self.0.borrow().get_index(id.position()).expect("it gave out the id").0.0)
    }

    /// The same for all spellings of one data value.
    pub(crate) fn canonical(&self, id: Id) -> Id {
        if let Some(known) = self.0.borrow()[id.position()] {
            return known;
        }
        let canonical = self.value(id).canonical().map_or(id, |value| self.id(value));
        self.0.borrow_mut()[id.position()] = Some(canonical);
        canonical
    }
}
