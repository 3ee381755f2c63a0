//! Class expressions, data ranges and their leaves.

use pincer_owl::{
    Class, ClassId, DataPropertyId, DataRange, Individual, IndividualId, Iri, LiteralId, RangeId, Role, Terms, descend,
};

use super::{Decoded, Malformed, Names, Request, numbered};

numbered!(ClassTag {
    And,
    Or,
    Not,
    OneOf,
    Some,
    All,
    HasValue,
    HasSelf,
    Min,
    Max,
    Exact,
    DataSome,
    DataAll,
    DataHasValue,
    DataMin,
    DataMax,
    DataExact,
});

numbered!(RangeTag { And, Or, Not, OneOf, Restriction });

/// Where an individual or a literal stands: one that has no name, or no datatype.
const UNNAMED: i32 = -1;

/// Reads terms into a store.
pub(crate) struct Decoder<'a, 'r> {
    pub(super) request: &'a mut Request<'r>,
    pub(super) terms: &'a mut Terms,
    pub(super) names: &'a Names,
}

impl<'a, 'r> Decoder<'a, 'r> {
    pub(crate) fn new(request: &'a mut Request<'r>, terms: &'a mut Terms, names: &'a Names) -> Self {
        Self { request, terms, names }
    }

    pub(super) fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Decoded<T>) -> Decoded<Box<[T]>> {
        let length = self.request.length()?;
        // Lists nest, so to reserve all that each one claims would be quadratic in the input.
        let mut items = Vec::with_capacity(length.min(16));
        for _ in 0..length {
            items.push(item(self)?);
        }
        Ok(items.into_boxed_slice())
    }

    #[inline]
    pub(crate) fn class(&mut self) -> Decoded<ClassId> {
        match self.request.word()? {
            number @ 0.. => self.names.classes.id(number),
            tag => {
                let class = descend(|| self.compound_class(ClassTag::numbered(!tag)?))?;
                Ok(self.terms.class(class))
            }
        }
    }

    fn compound_class(&mut self, tag: ClassTag) -> Decoded<Class> {
        Ok(match tag {
            ClassTag::And => Class::And(self.list(Self::class)?),
            ClassTag::Or => Class::Or(self.list(Self::class)?),
            ClassTag::Not => Class::Not(self.class()?),
            ClassTag::OneOf => Class::OneOf(self.list(Self::individual)?),
            ClassTag::Some => Class::Some(self.role()?, self.class()?),
            ClassTag::All => Class::All(self.role()?, self.class()?),
            ClassTag::HasValue => Class::HasValue(self.role()?, self.individual()?),
            ClassTag::HasSelf => Class::HasSelf(self.role()?),
            ClassTag::Min => Class::Min(self.request.natural()?, self.role()?, self.class()?),
            ClassTag::Max => Class::Max(self.request.natural()?, self.role()?, self.class()?),
            ClassTag::Exact => Class::Exact(self.request.natural()?, self.role()?, self.class()?),
            ClassTag::DataSome => Class::DataSome(self.data_property()?, self.range()?),
            ClassTag::DataAll => Class::DataAll(self.data_property()?, self.range()?),
            ClassTag::DataHasValue => Class::DataHasValue(self.data_property()?, self.literal()?),
            ClassTag::DataMin => Class::DataMin(self.request.natural()?, self.data_property()?, self.range()?),
            ClassTag::DataMax => Class::DataMax(self.request.natural()?, self.data_property()?, self.range()?),
            ClassTag::DataExact => Class::DataExact(self.request.natural()?, self.data_property()?, self.range()?),
        })
    }

    pub(super) fn range(&mut self) -> Decoded<RangeId> {
        let range = match self.request.word()? {
            number @ 0.. => DataRange::Datatype(self.names.datatypes.id(number)?),
            tag => descend(|| self.compound_range(RangeTag::numbered(!tag)?))?,
        };
        Ok(self.terms.range(range))
    }

    fn compound_range(&mut self, tag: RangeTag) -> Decoded<DataRange> {
        Ok(match tag {
            RangeTag::And => DataRange::And(self.list(Self::range)?),
            RangeTag::Or => DataRange::Or(self.list(Self::range)?),
            RangeTag::Not => DataRange::Not(self.range()?),
            RangeTag::OneOf => DataRange::OneOf(self.list(Self::literal)?),
            RangeTag::Restriction => {
                DataRange::Restriction(self.datatype()?, self.list(|this| Ok((this.iri()?, this.literal()?)))?)
            }
        })
    }

    /// Property `n` is the word `2n`, and its inverse `2n + 1`.
    pub(crate) fn role(&mut self) -> Decoded<Role> {
        let word = self.request.word()?;
        let role = self.names.object_properties.id(word >> 1)?.role();
        Ok(if word & 1 == 1 { role.inverse() } else { role })
    }

    pub(crate) fn data_property(&mut self) -> Decoded<DataPropertyId> {
        self.names.data_properties.id(self.request.word()?)
    }

    pub(super) fn datatype(&mut self) -> Decoded<Iri> {
        self.names.datatypes.id(self.request.word()?)
    }

    /// A number, or [`UNNAMED`] and a label.
    pub(crate) fn individual(&mut self) -> Decoded<IndividualId> {
        match self.request.word()? {
            UNNAMED => {
                let label = self.request.string()?;
                if !label.starts_with("_:") {
                    return Err(Malformed("a label that starts with _:"));
                }
                let label = self.terms.iri(&label);
                Ok(self.terms.individual(Individual::Anonymous(label)))
            }
            number => self.names.individuals.id(number),
        }
    }

    /// A datatype and a lexical form, or [`UNNAMED`], a text and a language tag.
    pub(super) fn literal(&mut self) -> Decoded<LiteralId> {
        let (datatype, text) = (self.request.word()?, self.request.string()?);
        Ok(match datatype {
            UNNAMED => self.terms.plain_literal(&text, &self.request.string()?),
            number => self.terms.typed_literal(&text, self.names.datatypes.id(number)?),
        })
    }

    /// An IRI that names no entity, written out.
    pub(super) fn iri(&mut self) -> Decoded<Iri> {
        Ok(self.terms.iri(&self.request.string()?))
    }
}
