//! Brings an ontology within OWL 2 DL before the engines see it.
//!
//! An axiom that breaks a global restriction is replaced by consequences of it that do not, so every answer still
//! follows from the ontology as it was given. What is kept depends on the set of axioms alone, not on their order.

mod datatypes;
mod exponents;
mod formulas;
mod notes;
mod role_box;
mod rules;
mod screen;
mod weaken;

use std::fmt;

use pincer_owl::{Axiom, Part, Terms, render};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Error, Result};
pub(crate) use datatypes::is_built_in_datatype;
pub(crate) use rules::individual_variables;
use screen::Screen;

/// What became of a flawed axiom.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Effect {
    /// The reasoning does not use it.
    LeftOut,
    /// The reasoning uses some of its consequences.
    Weakened,
    /// The reasoning uses all of it.
    Kept,
}

/// A place where the ontology is outside OWL 2 DL. It displays as one line: the reason, the effect and the axiom.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    pub axiom: Axiom,
    pub effect: Effect,
    pub reason: String,
    pub(crate) axiom_text: String,
}

impl Warning {
    fn new(terms: &Terms, axiom: &Axiom, effect: Effect, reason: String) -> Self {
        Self { axiom: axiom.clone(), effect, reason, axiom_text: render::brief(terms, axiom) }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let effect = match self.effect {
            Effect::LeftOut => "left out",
            Effect::Weakened => "weakened",
            Effect::Kept => "kept",
        };
        write!(out, "{}; {effect}: {}", self.reason, self.axiom_text)
    }
}

/// What stands in for one flawed axiom.
struct Repair {
    /// How often the ontology has the axiom. Each copy has its own copy of the replacements.
    copies: usize,
    /// With a declaration of each of its entities, so that none leaves the signature.
    replacements: Vec<Axiom>,
    /// `None` for an axiom that says nothing and is only in the way, and for a rule that is only spelled anew.
    warning: Option<Warning>,
}

/// A change to the admitted axioms.
#[derive(Default)]
pub(crate) struct Edit {
    pub(crate) added: Vec<Axiom>,
    pub(crate) removed: Vec<Axiom>,
}

/// The difference between the axioms that were given and the admitted ones, which the caller keeps.
#[derive(Default)]
pub(crate) struct Admission {
    /// `None` until the next [`Self::refresh`]; until then unchecked axioms pass as admitted.
    screen: Option<Screen>,
    repairs: FxHashMap<Axiom, Repair>,
    warnings: Option<Vec<Warning>>,
}

impl Admission {
    /// Checks all axioms if that is due, and returns the change that it calls for.
    pub(crate) fn refresh(&mut self, terms: &mut Terms, admitted: &[Axiom]) -> Option<Edit> {
        if self.screen.is_some() {
            return None;
        }
        let mut screen = Screen::new(terms, self.originals(admitted));
        let mut repairs = FxHashMap::default();
        for axiom in self.originals(admitted) {
            repair(&mut repairs, &mut screen, terms, axiom);
        }
        self.screen = Some(screen);
        let earlier = std::mem::replace(&mut self.repairs, repairs);
        let mut changes: FxHashMap<&Axiom, isize> = FxHashMap::default();
        for (repairs, sign) in [(&earlier, -1), (&self.repairs, 1)] {
            for (original, repair) in repairs {
                let copies = sign * repair.copies as isize;
                *changes.entry(original).or_default() -= copies;
                repair.replacements.iter().for_each(|axiom| *changes.entry(axiom).or_default() += copies);
            }
        }
        let mut edit = Edit::default();
        for (axiom, change) in changes {
            let list = if change > 0 { &mut edit.added } else { &mut edit.removed };
            list.extend(std::iter::repeat_n(axiom, change.unsigned_abs()).cloned());
        }
        (edit.added.len() + edit.removed.len() > 0).then_some(edit)
    }

    /// Translates a change to the given axioms. Only one to the role box or a datatype definition makes all due again.
    pub(crate) fn edit(
        &mut self,
        terms: &mut Terms,
        admitted: &[Axiom],
        mut added: Vec<Axiom>,
        removed: &[Axiom],
    ) -> Edit {
        self.warnings = None;
        if added.iter().chain(removed).any(Screen::depends_on) {
            self.screen = None;
        }
        let mut edit = Edit::default();
        // An axiom that was never given must not take a replacement that happens to equal it.
        let mut given: FxHashMap<&Axiom, usize> = FxHashMap::default();
        let replacements = self.replacement_counts();
        given.extend(removed.iter().filter(|axiom| replacements.contains_key(axiom)).map(|axiom| (axiom, 0)));
        if !given.is_empty() {
            self.originals(admitted).for_each(|axiom| given.get_mut(axiom).into_iter().for_each(|copies| *copies += 1));
        }
        for axiom in removed {
            match (self.repairs.get_mut(axiom), given.get_mut(axiom)) {
                (Some(repair), _) => {
                    edit.removed.extend_from_slice(&repair.replacements);
                    repair.copies -= 1;
                    if repair.copies == 0 {
                        self.repairs.remove(axiom);
                    }
                }
                (None, Some(0)) => {}
                (None, copies) => {
                    copies.into_iter().for_each(|copies| *copies -= 1);
                    edit.removed.push(axiom.clone());
                }
            }
        }
        self.screen.iter_mut().for_each(|screen| screen.extend(terms));
        added.retain(|axiom| {
            let screen = self.screen.as_mut();
            let replacements = screen.and_then(|screen| repair(&mut self.repairs, screen, terms, axiom));
            replacements.map(|replacements| edit.added.extend_from_slice(replacements)).is_none()
        });
        edit.added.append(&mut added);
        edit
    }

    /// The axioms that were given.
    pub(crate) fn originals<'a>(&'a self, admitted: &'a [Axiom]) -> impl Iterator<Item = &'a Axiom> + Clone {
        let mut unseen = self.replacement_counts();
        let own = admitted.iter().filter(move |axiom| {
            unseen.is_empty()
                || unseen.get_mut(axiom).filter(|copies| **copies > 0).map(|copies| *copies -= 1).is_none()
        });
        own.chain(self.repairs.iter().flat_map(|(axiom, repair)| std::iter::repeat_n(axiom, repair.copies)))
    }

    fn replacement_counts(&self) -> FxHashMap<&Axiom, usize> {
        let mut counts = FxHashMap::default();
        for repair in self.repairs.values() {
            repair.replacements.iter().for_each(|axiom| *counts.entry(axiom).or_default() += repair.copies);
        }
        counts
    }

    /// Whether the ontology has this axiom, and it has a flaw or a formula.
    pub(crate) fn is_flawed(&self, axiom: &Axiom) -> bool {
        self.repairs.get(axiom).is_some_and(|repair| repair.warning.is_some() || matches!(axiom, Axiom::Rule(_)))
    }

    /// What the reasoning uses in place of an axiom of the ontology.
    pub(crate) fn forms<'a>(&'a self, axiom: &'a Axiom) -> &'a [Axiom] {
        self.repairs.get(axiom).map_or(std::slice::from_ref(axiom), |repair| &repair.replacements)
    }

    /// The given axioms for which some of the admitted ones stand, each once.
    pub(crate) fn sources<'a>(&'a self, admitted: &'a [Axiom], some: Vec<&'a Axiom>) -> Vec<&'a Axiom> {
        let mut wanted: FxHashSet<&Axiom> = some.into_iter().collect();
        let mut repaired: Vec<&Axiom> = self.repairs.keys().collect();
        repaired.retain(|axiom| self.forms(axiom).iter().any(|form| wanted.contains(form)));
        self.originals(admitted).filter(|axiom| wanted.remove(axiom)).chain(repaired).collect()
    }

    /// All warnings, in the order of their text.
    pub(crate) fn warnings(&mut self, terms: &Terms, admitted: &[Axiom]) -> &[Warning] {
        if self.warnings.is_none() {
            let mut warnings = notes::notes(terms, self.originals(admitted));
            warnings.extend(exponents::note(terms, self.originals(admitted)));
            warnings.extend(self.repairs.values().filter_map(|repair| repair.warning.clone()));
            warnings.sort_unstable_by(|a, b| (&a.reason, &a.axiom_text).cmp(&(&b.reason, &b.axiom_text)));
            self.warnings = Some(warnings);
        }
        self.warnings.as_deref().unwrap_or_default()
    }

    /// Fails unless a question may hold this term.
    pub(crate) fn check_question(&mut self, terms: &Terms, part: Part) -> Result<()> {
        let screen = self.screen.as_mut().expect("a question refreshes the admission first");
        screen.extend(terms);
        screen.flaw(terms, part).map_or(Ok(()), |reason| {
            Err(Error::Invalid(format!("the question is outside OWL 2 DL: {reason}: {}", render::brief(terms, part))))
        })
    }

    /// Fails unless a question may ask whether this axiom follows. It may ask anything of a property that is not
    /// simple.
    pub(crate) fn check_conclusion(&mut self, terms: &Terms, axiom: &Axiom) -> Result<()> {
        let mut result = Ok(());
        screen::checked_operands(axiom, |part| {
            if result.is_ok() {
                result = self.check_question(terms, part);
            }
        });
        result
    }
}

/// Records a repair if the axiom needs one, and returns its replacements.
fn repair<'a>(
    repairs: &'a mut FxHashMap<Axiom, Repair>,
    screen: &mut Screen,
    terms: &mut Terms,
    axiom: &Axiom,
) -> Option<&'a [Axiom]> {
    let repair = match screen.axiom_flaw(terms, axiom) {
        None => {
            let replacements = vec![formulas::with_names(terms, axiom)?];
            repairs.entry(axiom.clone()).or_insert(Repair { copies: 0, replacements, warning: None })
        }
        Some(reason) => repairs.entry(axiom.clone()).or_insert_with(|| {
            let (weaker, effect) = weaken::weaken(screen, terms, axiom);
            let replacements = weaker.into_iter().map(|it| formulas::with_names(terms, &it).unwrap_or(it)).collect();
            let warning = (!role_box::is_tautology(axiom)).then(|| Warning::new(terms, axiom, effect, reason));
            Repair { copies: 0, replacements, warning }
        }),
    };
    repair.copies += 1;
    Some(&repair.replacements)
}
