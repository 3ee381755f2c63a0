//! Fires the rules of each new fact of one context.
//!
//! some source pushes `P` ⊢ `P → P`
//! `P → A`, `A ⊑ B` ⊢ `P → B`
//! `P → A`, `P → B` or `B`, `A ⊓ B ⊑ C` ⊢ `P → C`
//! `P → A`, `Q → B`, `A ⊓ B ⊑ C` ⊢ a split on `P` and `Q`
//! `P → A`, `A ⊑ ∃R.F` ⊢ a link to `F` under `P`

use pincer_owl::Role;

use super::findings::Findings;
use super::index::Index;
use super::ports::Sender;
use crate::normalize::{Atom, Constraint, Rule};
use crate::saturation::data::{Errand, Generality, Implication, Link, Split};

pub(super) struct Derivation<'a> {
    pub(super) context: Sender<'a>,
    pub(super) generality: &'a Generality,
    pub(super) findings: &'a mut Findings,
    pub(super) index: &'a mut Index,
}

impl Derivation<'_> {
    pub(super) fn run(&mut self, hypotheses: &[Atom], errand: Errand) {
        self.take_label();
        self.take_new_rules();
        for &hypothesis in hypotheses {
            self.suppose(hypothesis);
            self.settle_claims();
        }
        self.settle_claims();
        if errand == Errand::Splits {
            self.split_for_pairs();
            self.split_for_disjunctions();
        }
        while let Some(split) = self.findings.splits.pop() {
            self.add_split(split);
        }
        self.findings.work += self.context.open_exits(|condition| self.findings.is_stale(condition));
    }

    #[inline]
    fn load_index(&mut self) {
        self.findings.work += self.index.load(self.context.shared.program.atom_count(), self.context.conditional);
    }

    /// Pushes what the label has gained, and joins it with the facts.
    fn take_label(&mut self) {
        let (program, state) = (&self.context.shared.program, self.context.state);
        let seen = std::mem::replace(&mut self.context.conditional.seen.label, state.label.len());
        let (news, has_run) = (&state.label[seen..], std::mem::take(&mut self.findings.mail.has_run));
        if !self.context.conditional.ports.is_empty() {
            news.iter().for_each(|&atom| self.findings.work += self.context.send_all(atom, Atom::TOP));
        }
        if self.context.conditional.hypotheses.is_empty() || news.is_empty() && !has_run {
            return;
        }
        self.load_index();
        let (findings, conditional) = (&mut *self.findings, &mut *self.context.conditional);
        conditional.seen.has_stale = conditional.hypotheses.iter().any(|&hypothesis| findings.has(hypothesis));
        if state.reaches_individual {
            return conditional.hypotheses.iter().for_each(|&hypothesis| findings.split_on(hypothesis));
        }
        for &(partner, both) in news.iter().flat_map(|&atom| &program.entry(atom).partners) {
            self.index.conditions(&conditional.facts, partner).for_each(|condition| findings.claim(both, condition));
        }
        for &(marker, member) in &conditional.members {
            if findings.has(marker) && !findings.has(member.atom) {
                findings.claim(Atom::BOTTOM, member.condition);
            }
        }
        for fact in conditional.facts.iter().filter(|_| state.loops().next().is_some()) {
            for &rule in &program.entry(fact.atom).rules {
                if let Rule::All(role, atom) = rule
                    && state.has_loop(&program.roles, role)
                {
                    findings.claim(atom, fact.condition);
                }
            }
        }
    }

    fn take_new_rules(&mut self) {
        for (rule, fact) in std::mem::take(&mut self.findings.mail.rules) {
            match rule {
                _ if fact.condition != Atom::TOP => self.fire(rule, fact),
                Rule::All(role, atom) => self.context.send(role, Implication { atom, ..fact }),
                _ => {}
            }
        }
        for fact in std::mem::take(&mut self.findings.mail.conjuncts) {
            self.load_index();
            self.conjoin(fact);
        }
    }

    fn suppose(&mut self, hypothesis: Atom) {
        self.load_index();
        self.context.conditional.hypotheses.push(hypothesis);
        if self.context.state.reaches_individual {
            self.findings.split_on(hypothesis);
        } else if self.context.conditional.clashes.all().is_empty() || !self.is_refuted(hypothesis) {
            self.findings.claim(hypothesis, hypothesis);
        }
    }

    /// Whether whoever pushes the hypothesis hears of a clash already.
    fn is_refuted(&self, hypothesis: Atom) -> bool {
        self.generality.above(hypothesis).iter().any(|general| self.index.clashing.contains(general.index()))
    }

    /// Whether an instance with the hypothesis has the atom already.
    #[inline]
    fn holds(&self, atom: Atom, hypothesis: Atom) -> bool {
        let mut conditions = self.index.conditions(&self.context.conditional.facts, atom);
        self.findings.has(atom)
            || conditions.any(|condition| self.generality.is_above(condition, hypothesis))
            || atom != hypothesis && self.generality.is_above(atom, hypothesis)
    }

    #[inline]
    fn is_over(&self, condition: Atom) -> bool {
        self.findings.has(condition) || self.index.ended.contains(condition.index())
    }

    /// A pair of which one is more general than the other is a claim under that other.
    fn next_claim(&mut self) -> Option<Implication> {
        loop {
            if let Some(claim) = self.findings.claims.pop() {
                return Some(claim);
            }
            let (atom, split @ Split { key, also }) = self.findings.pairs.pop()?;
            self.load_index();
            self.findings.work += 2;
            if self.generality.is_above(also, key) {
                return Some(Implication { atom, condition: key });
            } else if self.generality.is_above(key, also) {
                return Some(Implication { atom, condition: also });
            } else if !self.is_needless_for(atom, split) {
                self.findings.mail.pairs.push((atom, split));
            }
        }
    }

    fn settle_claims(&mut self) {
        while let Some(fact @ Implication { atom, condition }) = self.next_claim() {
            self.load_index();
            self.findings.work += 2;
            if self.is_over(condition) || self.holds(atom, condition) {
                continue;
            }
            if atom != Atom::BOTTOM {
                self.index.add(&mut self.context.conditional.facts, atom, condition);
                let rules = &self.context.shared.program.entry(atom).rules;
                self.findings.work += 4 + rules.len() / 2;
                rules.iter().for_each(|&rule| self.fire(rule, fact));
                self.conjoin(fact);
            } else if !self.is_refuted(condition) {
                self.add_clash(condition);
            }
        }
    }

    /// In a trial the clash may rest on a pick, and a context with the hypothesis in its key can pick for itself.
    fn add_clash(&mut self, hypothesis: Atom) {
        if self.context.shared.is_in_trial() {
            return self.add_split(Split::on(hypothesis));
        }
        self.context.conditional.clashes.push(self.context.time, hypothesis);
        self.index.note_clash(hypothesis);
    }

    fn split_for_pairs(&mut self) {
        for (atom, split) in std::mem::take(&mut self.findings.mail.pairs) {
            self.load_index();
            self.findings.work += 2;
            if !self.is_needless_for(atom, split) {
                self.add_split(split);
            }
        }
    }

    /// Whether an instance with both hypotheses gets the atom without this split.
    fn is_needless_for(&self, atom: Atom, split: Split) -> bool {
        self.holds(atom, split.key) || self.holds(atom, split.also) || self.is_needless(split)
    }

    fn is_needless(&self, Split { key, also }: Split) -> bool {
        let known = &self.context.conditional.split_set;
        self.is_over(key)
            || also != Atom::TOP
                && (self.is_over(also)
                    || known.contains(&Split { key, also })
                    || known.contains(&Split { key: also, also: key }))
    }

    fn add_split(&mut self, mut split: Split) {
        self.load_index();
        self.findings.work += 4;
        if self.is_needless(split) {
            return;
        }
        let Sender { shared, conditional, time, .. } = &mut self.context;
        if split.also == Atom::TOP || conditional.splits.all().len() >= shared.tuning.most_splits {
            split.also = Atom::TOP;
            self.index.ended.insert(split.key.index());
        }
        conditional.split_set.insert(split);
        conditional.splits.push(*time, split);
    }

    /// The conjunct with more partners is mostly the genus of many definitions, and one key for it serves them all.
    #[inline]
    fn conjoin(&mut self, Implication { atom, condition }: Implication) {
        let program = &self.context.shared.program;
        let partners = &program.entry(atom).partners;
        self.findings.work += partners.len() / 4;
        for &(partner, both) in partners {
            if self.findings.has(partner) {
                self.findings.claim(both, condition);
                continue;
            }
            for other in self.index.conditions(&self.context.conditional.facts, partner) {
                let is_genus = (partners.len(), atom) > (program.entry(partner).partners.len(), partner);
                let [key, also] = if is_genus { [condition, other] } else { [other, condition] };
                self.findings.claim_under_both(both, key, also);
            }
        }
    }

    #[inline]
    fn fire(&mut self, rule: Rule, fact: Implication) {
        let (program, condition) = (&self.context.shared.program, fact.condition);
        match rule {
            Rule::Implies(atom) => self.findings.claim(atom, condition),
            Rule::Member(marker) => self.add_member(marker, fact),
            Rule::Some(role, filler) if program.roles.facts(role).functional.is_empty() => {
                self.add_link(role, filler, condition);
            }
            Rule::All(role, atom) => {
                self.context.send(role, Implication { atom, condition });
                if self.context.state.has_loop(&program.roles, role) {
                    self.findings.claim(atom, condition);
                }
            }
            Rule::Constraint(id) => match program.constraint(id) {
                Constraint::Or(_) => self.findings.mail.disjunctions.push((id, condition)),
                // Copies of the successor meet it, unless a limit counts that link, and then that splits.
                Constraint::AtLeast(..) => {}
                _ => self.findings.split_on(condition),
            },
            Rule::Some(..) | Rule::Loop(_) | Rule::Nominal(_) => self.findings.split_on(condition),
        }
    }

    fn add_member(&mut self, marker: Atom, member: Implication) {
        if self.findings.has(marker) && !self.findings.has(member.atom) {
            return self.findings.claim(Atom::BOTTOM, member.condition);
        }
        let members = &mut self.context.conditional.members;
        self.findings.work += members.len() / 4;
        for (_, other) in members.iter().filter(|(other, _)| *other == marker) {
            // The same fact comes twice only if the group lists its atom twice.
            if other.atom != member.atom || other.condition == member.condition {
                self.findings.claim_under_both(Atom::BOTTOM, other.condition, member.condition);
            }
        }
        members.push((marker, member));
    }

    fn add_link(&mut self, role: Role, filler: Atom, condition: Atom) {
        let shared = self.context.shared;
        let domains = &shared.program.roles.facts(role.inverse()).target;
        domains.iter().for_each(|&domain| self.findings.claim(domain, condition));
        let (target, is_new) = shared.store.intern(&[filler]);
        self.findings.outbox.runs.extend(is_new.then_some(target));
        self.context.conditional.links.push((Link { edge: role.into(), target }, condition));
        self.findings.work += 16;
    }

    /// A disjunction none of whose options holds under its condition needs a label, where it can be decided.
    fn split_for_disjunctions(&mut self) {
        for (id, condition) in std::mem::take(&mut self.findings.mail.disjunctions) {
            let Constraint::Or(options) = self.context.shared.program.constraint(id) else { continue };
            self.load_index();
            self.findings.work += options.len();
            if !options.iter().any(|&option| self.holds(option, condition)) {
                self.findings.split_on(condition);
            }
        }
    }
}
