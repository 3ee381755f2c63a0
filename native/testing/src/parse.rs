//! A terse functional syntax for tests. It panics on a mistake.

use pincer_owl::{
    Atom, Axiom, Characteristic, Class, ClassId, DataArgument, DataPropertyId, DataRange, Entity, Individual,
    IndividualArgument, IndividualId, Iri, Key, LiteralId, RangeId, Role, Rule, Terms,
};

use crate::NAMESPACE;

/// Reads functional syntax without annotations. `A` is short for `:A`, `7` for an `xsd:integer` and `?x` for a
/// variable. The prefixes `owl`, `xsd`, `rdf`, `rdfs` and `swrlb` are known, and `Ontology(…)` is optional.
pub trait Parse {
    fn parse_axioms(&mut self, text: &str) -> Vec<Axiom>;
    fn parse_class(&mut self, text: &str) -> ClassId;
    fn parse_role(&mut self, text: &str) -> Role;
    fn parse_data_property(&mut self, text: &str) -> DataPropertyId;
    fn parse_individual(&mut self, text: &str) -> IndividualId;
    fn parse_range(&mut self, text: &str) -> RangeId;
    fn parse_literal(&mut self, text: &str) -> LiteralId;

    fn parse_axiom(&mut self, text: &str) -> Axiom {
        self.parse_axioms(text).remove(0)
    }
}

impl Parse for Terms {
    fn parse_axioms(&mut self, text: &str) -> Vec<Axiom> {
        let text = text.split_once("Ontology(").map_or(text, |(_, axioms)| axioms);
        Parser(self, text).list(Parser::axiom).into()
    }

    fn parse_class(&mut self, text: &str) -> ClassId {
        Parser(self, text).class()
    }

    fn parse_role(&mut self, text: &str) -> Role {
        Parser(self, text).role()
    }

    fn parse_data_property(&mut self, text: &str) -> DataPropertyId {
        Parser(self, text).data_property()
    }

    fn parse_individual(&mut self, text: &str) -> IndividualId {
        Parser(self, text).individual()
    }

    fn parse_range(&mut self, text: &str) -> RangeId {
        Parser(self, text).range()
    }

    fn parse_literal(&mut self, text: &str) -> LiteralId {
        Parser(self, text).literal()
    }
}

/// The store, and the text that is left.
struct Parser<'a>(&'a mut Terms, &'a str);

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.1.trim_start().strip_prefix(token).map(|rest| self.1 = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let text = self.1.trim_start();
        let end = text.find(|letter: char| letter.is_whitespace() || "()".contains(letter)).unwrap_or(text.len());
        assert!(end > 0, "expected a word at: {text}");
        self.1 = &text[end..];
        &text[..end]
    }

    /// The name of the construct that opens here, if one does.
    fn open(&mut self) -> Option<&'a str> {
        let before = self.1;
        let word = self.word();
        let rest = self.1.strip_prefix('(');
        self.1 = rest.unwrap_or(before);
        rest.map(|_| word)
    }

    fn close<T>(&mut self, value: T) -> T {
        assert!(self.eat(")"), "expected ) at: {}", self.1);
        value
    }

    fn is_at_end(&self) -> bool {
        self.1.trim_start().chars().next().is_none_or(|next| next == ')')
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> T) -> Box<[T]> {
        std::iter::from_fn(|| (!self.is_at_end()).then(|| item(self))).collect()
    }

    fn group<T>(&mut self, opening: &str, item: impl Fn(&mut Self) -> T) -> Box<[T]> {
        assert!(self.eat(opening), "expected {opening} at: {}", self.1);
        let items = self.list(item);
        self.close(items)
    }

    fn iri(&mut self) -> Iri {
        let word = self.word();
        let (namespace, name) = match word.split_once(':').unwrap_or(("", word)) {
            _ if word.starts_with('<') => ("", &word[1..word.len() - 1]),
            ("", name) => (NAMESPACE, name),
            ("owl", name) => ("http://www.w3.org/2002/07/owl#", name),
            ("xsd", name) => ("http://www.w3.org/2001/XMLSchema#", name),
            ("rdf", name) => ("http://www.w3.org/1999/02/22-rdf-syntax-ns#", name),
            ("rdfs", name) => ("http://www.w3.org/2000/01/rdf-schema#", name),
            ("swrlb", name) => ("http://www.w3.org/2003/11/swrlb#", name),
            _ => ("", word),
        };
        self.0.iri(&format!("{namespace}{name}"))
    }

    fn count(&mut self) -> u32 {
        self.word().parse().expect("a cardinality")
    }

    fn role(&mut self) -> Role {
        if self.eat("ObjectInverseOf(") {
            let role = self.role().inverse();
            return self.close(role);
        }
        let iri = self.iri();
        self.0.object_property(iri).role()
    }

    fn data_property(&mut self) -> DataPropertyId {
        let iri = self.iri();
        self.0.data_property(iri)
    }

    fn individual(&mut self) -> IndividualId {
        let iri = self.iri();
        self.0.individual(if self.0[iri].starts_with("_:") {
            Individual::Anonymous(iri)
        } else {
            Individual::Named(iri)
        })
    }

    fn literal(&mut self) -> LiteralId {
        if !self.eat("\"") {
            let (lexical, integer) = (self.word(), self.0.iri("http://www.w3.org/2001/XMLSchema#integer"));
            return self.0.typed_literal(lexical, integer);
        }
        let (mut lexical, mut letters) = (String::new(), self.1.chars());
        while let Some(letter) = letters.next().filter(|&letter| letter != '"') {
            lexical.extend(if letter == '\\' { letters.next() } else { Some(letter) });
        }
        self.1 = letters.as_str();
        if self.eat("^^") {
            let datatype = self.iri();
            return self.0.typed_literal(&lexical, datatype);
        }
        let language = if self.eat("@") { self.word() } else { "" };
        self.0.plain_literal(&lexical, language)
    }

    fn filler(&mut self) -> ClassId {
        if self.is_at_end() { ClassId::THING } else { self.class() }
    }

    fn data_filler(&mut self) -> RangeId {
        if self.is_at_end() { RangeId::LITERAL } else { self.range() }
    }

    fn class(&mut self) -> ClassId {
        let Some(name) = self.open() else {
            let iri = self.iri();
            return self.0.named_class(iri);
        };
        let class = match name {
            "ObjectIntersectionOf" => Class::And(self.list(Self::class)),
            "ObjectUnionOf" => Class::Or(self.list(Self::class)),
            "ObjectComplementOf" => Class::Not(self.class()),
            "ObjectOneOf" => Class::OneOf(self.list(Self::individual)),
            "ObjectSomeValuesFrom" => Class::Some(self.role(), self.class()),
            "ObjectAllValuesFrom" => Class::All(self.role(), self.class()),
            "ObjectHasValue" => Class::HasValue(self.role(), self.individual()),
            "ObjectHasSelf" => Class::HasSelf(self.role()),
            "ObjectMinCardinality" => Class::Min(self.count(), self.role(), self.filler()),
            "ObjectMaxCardinality" => Class::Max(self.count(), self.role(), self.filler()),
            "ObjectExactCardinality" => Class::Exact(self.count(), self.role(), self.filler()),
            "DataSomeValuesFrom" => Class::DataSome(self.data_property(), self.range()),
            "DataAllValuesFrom" => Class::DataAll(self.data_property(), self.range()),
            "DataHasValue" => Class::DataHasValue(self.data_property(), self.literal()),
            "DataMinCardinality" => Class::DataMin(self.count(), self.data_property(), self.data_filler()),
            "DataMaxCardinality" => Class::DataMax(self.count(), self.data_property(), self.data_filler()),
            "DataExactCardinality" => Class::DataExact(self.count(), self.data_property(), self.data_filler()),
            _ => panic!("{name} is no class expression"),
        };
        let class = self.0.class(class);
        self.close(class)
    }

    fn range(&mut self) -> RangeId {
        let Some(name) = self.open() else {
            let iri = self.iri();
            return self.0.range(DataRange::Datatype(iri));
        };
        let range = match name {
            "DataIntersectionOf" => DataRange::And(self.list(Self::range)),
            "DataUnionOf" => DataRange::Or(self.list(Self::range)),
            "DataComplementOf" => DataRange::Not(self.range()),
            "DataOneOf" => DataRange::OneOf(self.list(Self::literal)),
            "DatatypeRestriction" => DataRange::Restriction(self.iri(), self.list(|this| (this.iri(), this.literal()))),
            _ => panic!("{name} is no data range"),
        };
        let range = self.0.range(range);
        self.close(range)
    }

    fn entity(&mut self) -> Entity {
        let entity = match self.open().expect("an entity") {
            "Class" => Entity::Class(self.class()),
            "ObjectProperty" => Entity::ObjectProperty(self.role().property()),
            "DataProperty" => Entity::DataProperty(self.data_property()),
            "NamedIndividual" => Entity::Individual(self.individual()),
            "Datatype" => Entity::Datatype(self.iri()),
            name => panic!("{name} is no entity"),
        };
        self.close(entity)
    }

    fn axiom(&mut self) -> Axiom {
        let axiom = match self.open().expect("an axiom") {
            "Declaration" => Axiom::Declaration(self.entity()),
            "SubClassOf" => Axiom::SubClassOf(self.class(), self.class()),
            "EquivalentClasses" => Axiom::EquivalentClasses(self.list(Self::class)),
            "DisjointClasses" => Axiom::DisjointClasses(self.list(Self::class)),
            "DisjointUnion" => Axiom::DisjointUnion(self.class(), self.list(Self::class)),
            "SubObjectPropertyOf" if self.eat("ObjectPropertyChain") => {
                Axiom::SubPropertyChainOf(self.group("(", Self::role), self.role())
            }
            "SubObjectPropertyOf" => Axiom::SubObjectPropertyOf(self.role(), self.role()),
            "EquivalentObjectProperties" => Axiom::EquivalentObjectProperties(self.list(Self::role)),
            "DisjointObjectProperties" => Axiom::DisjointObjectProperties(self.list(Self::role)),
            "InverseObjectProperties" => Axiom::InverseObjectProperties(self.role(), self.role()),
            "ObjectPropertyDomain" => Axiom::ObjectPropertyDomain(self.role(), self.class()),
            "ObjectPropertyRange" => Axiom::ObjectPropertyRange(self.role(), self.class()),
            "FunctionalObjectProperty" => self.characteristic(Characteristic::Functional),
            "InverseFunctionalObjectProperty" => self.characteristic(Characteristic::InverseFunctional),
            "ReflexiveObjectProperty" => self.characteristic(Characteristic::Reflexive),
            "IrreflexiveObjectProperty" => self.characteristic(Characteristic::Irreflexive),
            "SymmetricObjectProperty" => self.characteristic(Characteristic::Symmetric),
            "AsymmetricObjectProperty" => self.characteristic(Characteristic::Asymmetric),
            "TransitiveObjectProperty" => self.characteristic(Characteristic::Transitive),
            "SubDataPropertyOf" => Axiom::SubDataPropertyOf(self.data_property(), self.data_property()),
            "EquivalentDataProperties" => Axiom::EquivalentDataProperties(self.list(Self::data_property)),
            "DisjointDataProperties" => Axiom::DisjointDataProperties(self.list(Self::data_property)),
            "DataPropertyDomain" => Axiom::DataPropertyDomain(self.data_property(), self.class()),
            "DataPropertyRange" => Axiom::DataPropertyRange(self.data_property(), self.range()),
            "FunctionalDataProperty" => Axiom::FunctionalDataProperty(self.data_property()),
            "DatatypeDefinition" => Axiom::DatatypeDefinition(self.iri(), self.range()),
            "HasKey" => Axiom::HasKey(Box::new(Key {
                class: self.class(),
                roles: self.group("(", Self::role),
                data_properties: self.group("(", Self::data_property),
            })),
            "SameIndividual" => Axiom::SameIndividual(self.list(Self::individual)),
            "DifferentIndividuals" => Axiom::DifferentIndividuals(self.list(Self::individual)),
            "ClassAssertion" => Axiom::ClassAssertion(self.class(), self.individual()),
            "ObjectPropertyAssertion" => {
                Axiom::ObjectPropertyAssertion(self.role(), self.individual(), self.individual())
            }
            "NegativeObjectPropertyAssertion" => {
                Axiom::NegativeObjectPropertyAssertion(self.role(), self.individual(), self.individual())
            }
            "DataPropertyAssertion" => {
                Axiom::DataPropertyAssertion(self.data_property(), self.individual(), self.literal())
            }
            "NegativeDataPropertyAssertion" => {
                Axiom::NegativeDataPropertyAssertion(self.data_property(), self.individual(), self.literal())
            }
            "DLSafeRule" => Axiom::Rule(Box::new(Rule {
                body: self.group("Body(", Self::atom),
                head: self.group("Head(", Self::atom),
            })),
            name => panic!("{name} is no axiom"),
        };
        self.close(axiom)
    }

    fn characteristic(&mut self, characteristic: Characteristic) -> Axiom {
        Axiom::ObjectPropertyIs(characteristic, self.role())
    }

    fn variable(&mut self) -> Option<Iri> {
        if self.eat("Variable(") {
            let name = self.iri();
            return self.close(Some(name));
        }
        self.eat("?").then(|| self.iri())
    }

    fn subject(&mut self) -> IndividualArgument {
        self.variable().map_or_else(|| IndividualArgument::Individual(self.individual()), IndividualArgument::Variable)
    }

    fn value(&mut self) -> DataArgument {
        self.variable().map_or_else(|| DataArgument::Literal(self.literal()), DataArgument::Variable)
    }

    fn atom(&mut self) -> Atom {
        let atom = match self.open().expect("an atom") {
            "ClassAtom" => Atom::Class(self.class(), self.subject()),
            "DataRangeAtom" => Atom::DataRange(self.range(), self.value()),
            "ObjectPropertyAtom" => Atom::ObjectProperty(self.role(), self.subject(), self.subject()),
            "DataPropertyAtom" => Atom::DataProperty(self.data_property(), self.subject(), self.value()),
            "SameIndividualAtom" => Atom::Same(self.subject(), self.subject()),
            "DifferentIndividualsAtom" => Atom::Different(self.subject(), self.subject()),
            "BuiltInAtom" => Atom::BuiltIn(self.iri(), self.list(Self::value)),
            name => panic!("{name} is no atom"),
        };
        self.close(atom)
    }
}
