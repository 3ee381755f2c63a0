//! Turns each tree of blank nodes into a class expression, so that unnamed things match it too.

use pincer_reasoner::Result;

use super::atom::{Atom, Link, Triple, Word};
use super::shape::{Constructor, Place, Shape};
use super::vocabulary::{Kind, Vocabulary};
use crate::refusal;

/// Takes the triples about unnamed things out of `triples`, and returns atoms that say the same without them.
/// `is_unnamed` starts with a mark at each blank node's place.
pub(crate) fn roll_up(
    vocabulary: &Vocabulary,
    triples: &mut Vec<Triple>,
    mut is_unnamed: Vec<bool>,
) -> Result<Vec<Atom>> {
    // What has an annotation, or is a class or a property, has a name.
    for triple in triples.iter() {
        let named = match triple.link {
            Link::Word(Word::SameAs | Word::DifferentFrom) => &[][..],
            Link::Word(Word::Type) => &triple.ends()[1..],
            Link::Property(Shape::Node(name)) if vocabulary.is(name, &[Kind::Annotation]) => &triple.ends(),
            Link::Property(_) => &[],
            Link::Word(_) => &triple.ends(),
        };
        named.iter().filter_map(|end| end.variable()).for_each(|place| is_unnamed[place.index()] = false);
    }
    let mut forest = Forest { vocabulary, is_unnamed, triples: Vec::new() };
    if triples.iter().flat_map(Triple::parameters).any(|place| forest.is_unnamed[place.index()]) {
        return Err(refusal("an unnamed thing cannot be part of an expression"));
    }
    forest.merge_equals(triples);
    forest.triples = triples.extract_if(.., |it| it.ends().iter().any(|end| forest.unnamed(end).is_some())).collect();
    if forest.triples.iter().any(|triple| triple.property_variable().is_some()) {
        return Err(refusal("a property variable cannot lead to an unnamed thing"));
    }
    let (mut atoms, mut done) = (Vec::new(), vec![false; forest.triples.len()]);
    while let Some(start) = done.iter().position(|is_done| !is_done) {
        let root = forest.triples[start].ends().into_iter().find_map(|end| forest.unnamed(end));
        let mut members = Vec::new();
        let whole = forest.class(root.expect("only such triples were taken"), None, false, &mut members)?;
        members.iter().for_each(|&member| done[member] = true);
        atoms.extend(forest.tree(whole, &members)?);
    }
    Ok(atoms)
}

struct Forest<'a> {
    vocabulary: &'a Vocabulary,
    is_unnamed: Vec<bool>,
    triples: Vec<Triple>,
}

impl Forest<'_> {
    fn unnamed(&self, end: &Shape) -> Option<Place> {
        end.variable().filter(|place| self.is_unnamed[place.index()])
    }

    /// Whatever is the same as an unnamed thing takes its place.
    fn merge_equals(&self, triples: &mut [Triple]) {
        for position in 0..triples.len() {
            let Triple { subject, link: Link::Word(Word::SameAs), object } = triples[position].clone() else {
                continue;
            };
            let (gone, kept) = if self.unnamed(&subject).is_some() { (subject, object) } else { (object, subject) };
            if self.unnamed(&gone).is_some() {
                let ends = triples.iter_mut().flat_map(|triple| [&mut triple.subject, &mut triple.object]);
                ends.filter(|end| **end == gone).for_each(|end| *end = kept.clone());
                triples[position] = Triple::new(kept, Word::Type, Constructor::And.of([]));
            }
        }
    }

    /// The atoms for one tree. It can hang from any individual that it touches.
    fn tree(&self, whole: Shape, members: &[usize]) -> Result<Vec<Atom>> {
        let mut anchors = Vec::new();
        for &member in members {
            let Triple { subject, link: Link::Property(Shape::Node(name)), object } = &self.triples[member] else {
                continue;
            };
            let is_data = self.vocabulary.is(*name, &[Kind::Data]);
            let ends = [subject, object].into_iter().take(if is_data { 1 } else { 2 });
            anchors.extend(ends.filter(|end| self.unnamed(end).is_none()).map(|end| (end, member)));
        }
        if anchors.iter().any(|(end, _)| end.variable().is_some()) {
            anchors.retain(|(end, _)| end.variable().is_some());
        }
        let hung = |&(end, member): &(&Shape, usize), is_loose: bool| {
            Ok(Triple::new(end.clone(), Word::Type, self.branch(end, member, is_loose, &mut vec![member])?))
        };
        let forms = anchors.iter().map(|anchor| hung(anchor, false)).collect::<Result<Atom>>()?;
        let Some(first) = forms.first() else {
            return Ok(vec![vec![Triple::new(whole, Word::IsInhabited, Shape::NONE)]]);
        };
        // Each value of a parameter costs a question, so what the tree says of each variable alone narrows them first.
        let loose = anchors.iter().filter(|_| !first.object.is_ground()).map(|anchor| Ok(vec![hung(anchor, true)?]));
        let loose: Vec<Atom> = loose.collect::<Result<_>>()?;
        Ok(loose.into_iter().chain([forms]).collect())
    }

    /// What the tree says of `place`, but for the triple by which it was reached. A loose class leaves out variables.
    fn class(&self, place: Place, from: Option<usize>, is_loose: bool, seen: &mut Vec<usize>) -> Result<Shape> {
        let (end, mut classes) = (Shape::Variable(place), Vec::new());
        for member in (0..self.triples.len()).filter(|&it| Some(it) != from && self.triples[it].ends().contains(&&end))
        {
            if seen.contains(&member) {
                return Err(refusal("its blank nodes form a cycle, and unnamed things are matched only in trees"));
            }
            seen.push(member);
            classes.push(self.branch(&end, member, is_loose, seen)?);
        }
        classes.retain(|class| !is_loose || class.is_ground());
        Ok(if classes.len() == 1 { classes.remove(0) } else { Constructor::And.of(classes) })
    }

    /// What one triple, and all that lies beyond it, says of one of its ends.
    fn branch(&self, end: &Shape, member: usize, is_loose: bool, seen: &mut Vec<usize>) -> Result<Shape> {
        let Triple { subject, link, object } = &self.triples[member];
        let other = if subject == end { object } else { subject };
        let property = match link {
            Link::Word(Word::Type) => return Ok(object.clone()),
            Link::Word(_) if self.unnamed(other).is_some() => {
                return Err(refusal("two unnamed things cannot be told apart"));
            }
            Link::Word(_) => return Ok(Constructor::Not.of([Constructor::OneOf.of([other.clone()])])),
            Link::Property(property) => property.clone(),
        };
        if property.node().is_some_and(|name| self.vocabulary.is(name, &[Kind::Data])) && self.unnamed(object).is_some()
        {
            if self.triples.iter().flat_map(Triple::ends).filter(|&end| end == object).count() > 1 {
                return Err(refusal("a blank node for a data value can be used only once; use a variable"));
            }
            return Ok(Constructor::Some.of([property]));
        }
        let property = if subject == end { property } else { Constructor::Inverse.of([property]) };
        Ok(match self.unnamed(other) {
            Some(_) if other == end => Constructor::HasSelf.of([property]),
            Some(place) => Constructor::Some.of([property, self.class(place, Some(member), is_loose, seen)?]),
            None if is_loose && !other.is_ground() => Constructor::Some.of([property]),
            None => Constructor::Value.of([property, other.clone()]),
        })
    }
}
