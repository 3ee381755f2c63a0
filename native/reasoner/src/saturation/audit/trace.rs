//! Traces a fact of a trial back to the picks that it rests on.
//!
//! The rules keep no reasons, for few facts ever need one. But a label is in order of derivation, so firing its rules
//! once more finds them. What an audit has concluded is not traced further, so picks can be missed.

use std::rc::Rc;

use pincer_owl::descend;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::strategy::Pick;
use crate::lists::sort_unique;
use crate::normalize::{Atom, Rule};
use crate::saturation::data::{ContextId, Edge, Link, Shared, State};

/// Positions among the picks of a trial, in order.
pub(super) type Picks = SmallVec<[usize; 2]>;

/// An atom and its condition, which may be `⊤`.
type Claim = (Atom, Atom);

/// The premises of the first rule within one context that gave each claim.
type Premises = FxHashMap<Claim, [Claim; 2]>;

const NOTHING_NEEDED: Claim = (Atom::TOP, Atom::TOP);

pub(super) struct Tracer<'a> {
    shared: &'a Shared,
    picks: FxHashMap<(ContextId, Atom), usize>,
    premises: FxHashMap<ContextId, Rc<Premises>>,
    /// `None` while a claim is being traced.
    found: FxHashMap<(ContextId, Claim), Option<Picks>>,
    /// By pick, the fillers of the links that its consequences have come back over.
    pub(super) ways: FxHashMap<usize, FxHashSet<Atom>>,
    pub(super) work: usize,
}

/// The label, and then the facts under conditions.
fn claims(state: &State) -> impl Iterator<Item = Claim> {
    let facts = state.conditional.iter().flat_map(|conditional| &conditional.facts);
    state.label.iter().map(|&atom| (atom, Atom::TOP)).chain(facts.map(|fact| (fact.atom, fact.condition)))
}

fn union(mut first: Picks, second: &Picks) -> Picks {
    first.extend_from_slice(second);
    sort_unique(&mut first);
    first
}

impl<'a> Tracer<'a> {
    pub(super) fn new(shared: &'a Shared, picks: &[Pick]) -> Self {
        let picks = picks.iter().enumerate().map(|(time, pick)| ((pick.context, pick.option), time)).collect();
        let (premises, found, ways) = Default::default();
        Self { shared, picks, premises, found, ways, work: 0 }
    }

    /// The picks behind an atom of a label.
    pub(super) fn trace(&mut self, id: ContextId, atom: Atom) -> Picks {
        self.trace_claim(id, (atom, Atom::TOP)).unwrap_or_default()
    }

    /// `None` if the claim is one that this trace has come from.
    fn trace_claim(&mut self, id: ContextId, claim @ (atom, condition): Claim) -> Option<Picks> {
        if atom == condition {
            return Some(Picks::new());
        }
        if let Some(found) = self.found.get(&(id, claim)) {
            return found.clone();
        }
        self.found.insert((id, claim), None);
        let picks = descend(|| self.find_picks(id, claim));
        self.found.insert((id, claim), Some(picks.clone()));
        Some(picks)
    }

    fn find_picks(&mut self, id: ContextId, claim @ (atom, condition): Claim) -> Picks {
        let (shared, state) = (self.shared, self.shared.read(id));
        self.work += 8 + state.label.len() / 4;
        if !shared.is_touched(&state) || shared.entailed(&state).contains(&atom) || shared.store.key(id).contains(&atom)
        {
            return Picks::new();
        }
        if let Some(&time) = self.picks.get(&(id, atom)) {
            return Picks::from_slice(&[time]);
        }
        match self.premises_of(id, &state).get(&claim) {
            Some(premises) => self.trace_all(id, premises),
            None => {
                let certain = state.successors.iter().map(|&link| (link, Atom::TOP));
                let uncertain = state.conditional.iter().flat_map(|it| &it.links).filter(|it| it.1 == condition);
                let mut links = certain.chain(uncertain.copied());
                links
                    .find_map(|(link, of_link)| self.trace_return(id, &state, claim, link, of_link))
                    .unwrap_or_default()
            }
        }
    }

    fn trace_all(&mut self, id: ContextId, claims: &[Claim]) -> Picks {
        claims.iter().fold(Picks::new(), |all, &claim| union(all, &self.trace_claim(id, claim).unwrap_or_default()))
    }

    fn premises_of(&mut self, id: ContextId, state: &State) -> Rc<Premises> {
        let (program, work) = (&self.shared.program, &mut self.work);
        let find = || {
            let (mut premises, mut fired) = (Premises::default(), FxHashMap::<Atom, SmallVec<[Atom; 1]>>::default());
            let mut members = FxHashMap::<Atom, Claim>::default();
            for claim @ (atom, condition) in claims(state) {
                let entry = program.entry(atom);
                *work += 8 + entry.rules.len() + entry.partners.len();
                fired.entry(atom).or_default().push(condition);
                // Only what comes later can rest on this claim.
                let mut give = |atom: Atom, condition: Atom, other: Claim| {
                    if fired.get(&atom).is_none_or(|conditions| !conditions.contains(&condition)) {
                        premises.entry((atom, condition)).or_insert([claim, other]);
                    }
                };
                for &rule in &entry.rules {
                    match rule {
                        Rule::Implies(next) => give(next, condition, NOTHING_NEEDED),
                        Rule::Member(marker) => match *members.entry(marker).or_insert(claim) {
                            other if other.0 != atom => give(Atom::BOTTOM, condition, other),
                            _ => {}
                        },
                        Rule::Some(role, _) => {
                            let domains = &program.roles.facts(role.inverse()).target;
                            domains.iter().for_each(|&domain| give(domain, condition, NOTHING_NEEDED));
                        }
                        _ => {}
                    }
                }
                for &(partner, both) in &entry.partners {
                    for &other in fired.get(&partner).into_iter().flatten() {
                        let conditions = [condition, other].into_iter().filter(|&it| it != Atom::TOP);
                        conditions.clone().for_each(|condition| give(both, condition, (partner, other)));
                        if conditions.count() == 0 {
                            give(both, Atom::TOP, (partner, other));
                        }
                    }
                }
            }
            Rc::new(premises)
        };
        self.premises.entry(id).or_insert_with(find).clone()
    }

    /// The picks behind a claim, if it has come back over this link.
    fn trace_return(&mut self, id: ContextId, state: &State, claim: Claim, link: Link, of_link: Atom) -> Option<Picks> {
        let (atom, target) = (claim.0, self.shared.read(link.target));
        let inlet = target.inlets.iter().position(|inlet| inlet.edge == link.edge)?;
        self.work += 4 + target.inlets[inlet].atoms.len() / 4;
        let (hypothesis, push) = if of_link == claim.1 && target.inlets[inlet].atoms.contains(&atom) {
            (Atom::TOP, NOTHING_NEEDED)
        } else {
            let conditional = target.conditional.as_ref()?;
            let returns = conditional.outlets.get(inlet)?.returns.all().iter().filter(|it| it.atom == atom);
            let clashes = conditional.clashes.all().iter().copied().filter(|_| atom == Atom::BOTTOM);
            let mut hypotheses = returns.map(|it| it.condition).chain(clashes);
            hypotheses.find_map(|it| Some((it, self.sender(state, link.edge, it, claim.1)?)))?
        };
        let sender = match atom {
            Atom::BOTTOM => (atom, hypothesis),
            _ => self.sender(&target, link.edge.inverse(), atom, hypothesis)?,
        };
        let below = self.trace_claim(link.target, sender)?;
        // A clash that rests on picks below is mended there, for all sources at once.
        if atom == Atom::BOTTOM && hypothesis == Atom::TOP && !below.is_empty() {
            return Some(below);
        }
        let (key, program) = (self.shared.store.key(link.target), &self.shared.program);
        let filler = |rule: &Rule| match *rule {
            Rule::Some(role, filler) if key.contains(&filler) && self.shared.edges().implies(link.edge, role) => {
                Some(filler)
            }
            _ => None,
        };
        let asking = |claim: Claim| Some((claim, program.entry(claim.0).rules.iter().find_map(filler)?));
        let (existential, filler) = claims(state).filter(|claim| claim.1 == of_link).find_map(asking).unzip();
        below.iter().for_each(|&pick| self.ways.entry(pick).or_default().extend(filler));
        let pushes = key.iter().filter_map(|&atom| self.sender(state, link.edge, atom, Atom::TOP));
        let premises = Vec::from_iter(pushes.chain(existential).chain([push]));
        Some(union(below, &self.trace_all(id, &premises)))
    }

    /// The first claim, with no other condition than this one, that sends an atom along an edge.
    fn sender(&mut self, state: &State, edge: Edge, sent: Atom, condition: Atom) -> Option<Claim> {
        let (program, is_implied) = (&self.shared.program, self.shared.edges().implied_by(edge));
        let sends = |rule: &Rule| matches!(*rule, Rule::All(role, atom) if atom == sent && is_implied(role));
        self.work += 2 * state.label.len();
        let mut candidates = claims(state).filter(|claim| claim.1 == Atom::TOP || claim.1 == condition);
        candidates.find(|claim| program.entry(claim.0).rules.iter().any(sends))
    }
}
