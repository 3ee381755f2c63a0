//! Names that no ontology uses, and short ways to build the expressions of a reduction.

use pincer_owl::{Class, ClassId, DataPropertyId, Individual, IndividualId, Iri, RangeId, Role, Terms};

/// A fresh name is a function of its purpose and number, so asking again does not grow the store.
pub(crate) trait Build {
    fn store(&mut self) -> &mut Terms;

    /// No IRI holds a NUL.
    fn fresh_name(&mut self, purpose: &str, number: usize) -> Iri {
        self.store().iri(&format!("{purpose}\0{number}"))
    }

    fn fresh_class(&mut self, purpose: &str, number: usize) -> ClassId {
        let name = self.fresh_name(purpose, number);
        self.store().named_class(name)
    }

    fn fresh_data_property(&mut self, purpose: &str, number: usize) -> DataPropertyId {
        let name = self.fresh_name(purpose, number);
        self.store().data_property(name)
    }

    /// An arbitrary element: it is anonymous, so keys and rules pass it by.
    fn fresh_element(&mut self) -> IndividualId {
        let label = self.fresh_name("_:element", 0);
        self.store().individual(Individual::Anonymous(label))
    }

    fn and(&mut self, first: ClassId, second: ClassId) -> ClassId {
        self.store().class(Class::And([first, second].into()))
    }

    fn not(&mut self, class: ClassId) -> ClassId {
        self.store().class(Class::Not(class))
    }

    /// `first ⊓ ¬second`.
    fn minus(&mut self, first: ClassId, second: ClassId) -> ClassId {
        let complement = self.not(second);
        self.and(first, complement)
    }

    fn some(&mut self, role: Role, filler: ClassId) -> ClassId {
        self.store().class(Class::Some(role, filler))
    }

    fn some_value(&mut self, property: DataPropertyId) -> ClassId {
        self.store().class(Class::DataSome(property, RangeId::LITERAL))
    }

    fn nominal(&mut self, individual: IndividualId) -> ClassId {
        self.store().class(Class::OneOf([individual].into()))
    }
}

impl Build for Terms {
    fn store(&mut self) -> &mut Terms {
        self
    }
}
