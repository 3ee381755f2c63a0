//! What a query engine needs beyond single questions.

use pincer_owl::{
    Atom, Axiom, ClassId, Entity, Individual, IndividualArgument, IndividualId, Part, Rule, Terms, Walker,
};

use super::{Session, probe, sorted};
use crate::Result;
use crate::admit::individual_variables;
use crate::fresh::Build;

impl Session {
    /// Runs many questions as one, under one time limit. They go to a session that lists the ontology's anonymous
    /// individuals as if their labels were names; only its own terms may be used with it.
    #[doc(hidden)]
    pub fn as_one_query<T>(&mut self, questions: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.attempt(|this| {
            if this.answers.naming.is_none() {
                this.answers.naming = Some(this.naming().map(Box::new));
            }
            match &mut this.answers.naming {
                Some(Some(naming)) => naming.ask(questions),
                // With best effort, an unfinished hierarchy is no error; but a query is answered whole or not at all.
                _ => {
                    this.ask(questions).and_then(|it| this.unfinished().map_or(Ok(it), |open| Err(open.limit.clone())))
                }
            }
        })
    }

    /// The entities of the ontology that are not built in. One whose name holds a NUL is the reasoner's own.
    #[doc(hidden)]
    pub fn entities(&mut self) -> Vec<Entity> {
        self.signature().entities().collect()
    }

    /// Fails once the question that is open must stop.
    #[doc(hidden)]
    pub fn check_limits(&self) -> Result<()> {
        self.control.check()
    }

    /// `None` if there is no anonymous individual to name.
    fn naming(&mut self) -> Option<Self> {
        let is_anonymous = |individual: IndividualId| matches!(self.terms[individual], Individual::Anonymous(_));
        (0..self.terms.individual_count()).map(IndividualId::from_index).find(|&it| is_anonymous(it))?;
        let (mut anonymous, mut walker) = (Vec::new(), Walker::default());
        for axiom in self.axioms() {
            walker.axiom(&self.terms, axiom, |part| match part {
                Part::Individual(individual) if is_anonymous(individual) => anonymous.push(individual),
                _ => {}
            });
        }
        anonymous.first()?;
        let (mut terms, mut axioms) = (self.terms.clone(), Vec::from_iter(self.axioms().cloned()));
        anonymous.into_iter().for_each(|individual| terms.treat_as_named(individual));
        if axioms.iter().any(|axiom| matches!(axiom, Axiom::HasKey(_) | Axiom::Rule(_))) {
            let named = terms.fresh_class("named", 0);
            axioms.iter_mut().for_each(|axiom| confine(&mut terms, axiom, named));
            axioms.extend(self.signature().individuals().into_iter().map(|it| Axiom::ClassAssertion(named, it)));
        }
        Some(Self::with_control(terms, axioms, self.control.clone()))
    }
}

/// Keeps a key or a rule to the individuals that have a name of their own.
fn confine(terms: &mut Terms, axiom: &mut Axiom, named: ClassId) {
    let rule = match axiom {
        Axiom::HasKey(key) if key.roles.is_empty() => {
            key.class = terms.and(key.class, named);
            return;
        }
        Axiom::HasKey(key) => probe::key_as_rule(terms, key),
        Axiom::Rule(rule) => Rule::clone(rule),
        _ => return,
    };
    let variables = sorted(rule.body.iter().flat_map(individual_variables));
    let guards = variables.into_iter().map(|it| Atom::Class(named, IndividualArgument::Variable(it)));
    *axiom = Axiom::Rule(Box::new(Rule { body: rule.body.into_iter().chain(guards).collect(), head: rule.head }));
}
