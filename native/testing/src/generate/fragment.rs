//! Which constructs a generated ontology may use.

/// Which constructs a generated ontology may use, and how large it is. Each ontology uses a random subset.
#[derive(Clone, Copy, Debug)]
pub struct Fragment {
    /// Multiplies the numbers of classes, individuals and axioms.
    pub scale: usize,
    /// Unions and complements, and every construct in either polarity. Without it the ontology is Horn.
    pub disjunction: bool,
    pub universals: bool,
    pub inverses: bool,
    pub functional: bool,
    pub counting: bool,
    /// Half of all expressions are cardinalities, with numbers up to 4.
    pub dense_counting: bool,
    /// Chains and transitivity.
    pub chains: bool,
    pub nominals: bool,
    pub assertions: bool,
    pub anonymous_individuals: bool,
    /// `Self`, and reflexive, irreflexive, asymmetric and disjoint properties.
    pub role_constraints: bool,
    /// The top and bottom properties.
    pub extreme_properties: bool,
    pub data: bool,
    pub keys: bool,
    pub rules: bool,
    /// Built-ins and non-simple properties in rule bodies, and non-simple properties in keys.
    pub rich_bodies: bool,
    /// Most axioms are assertions, keys and rules, and the rules have longer bodies.
    pub dense_facts: bool,
    /// Five to twelve individuals, few other axioms, and puzzles that take many clashes. They use any construct.
    pub puzzles: bool,
}

impl Fragment {
    /// Intersections, existentials, disjointness, domains, ranges, sub-properties and chains.
    pub const EL: Self = Self {
        scale: 1,
        disjunction: false,
        universals: false,
        inverses: false,
        functional: false,
        counting: false,
        dense_counting: false,
        chains: true,
        nominals: false,
        assertions: false,
        anonymous_individuals: false,
        role_constraints: false,
        extreme_properties: false,
        data: false,
        keys: false,
        rules: false,
        rich_bodies: false,
        dense_facts: false,
        puzzles: false,
    };
    pub const HORN: Self = Self { universals: true, inverses: true, functional: true, ..Self::EL };
    pub const ALCH: Self = Self { disjunction: true, universals: true, chains: false, ..Self::EL };
    /// ALCHOI with assertions.
    pub const NOMINALS: Self = Self { inverses: true, nominals: true, assertions: true, ..Self::ALCH };
    pub const SROIQ: Self = Self {
        functional: true,
        counting: true,
        chains: true,
        anonymous_individuals: true,
        role_constraints: true,
        extreme_properties: true,
        ..Self::NOMINALS
    };
    pub const EVERYTHING: Self = Self { data: true, keys: true, rules: true, rich_bodies: true, ..Self::SROIQ };
    pub const COUNTING: Self =
        Self { dense_counting: true, chains: false, extreme_properties: false, ..Self::EVERYTHING };
    pub const FACTS: Self = Self { dense_facts: true, extreme_properties: false, ..Self::EVERYTHING };
    pub const PUZZLES: Self = Self { puzzles: true, extreme_properties: false, ..Self::EVERYTHING };

    /// Leaves some constructs out, so that the others meet more often than they would among all.
    pub(super) fn sample(mut self, random: &mut fastrand::Rng) -> Self {
        let chances = [
            (&mut self.disjunction, 80),
            (&mut self.universals, 90),
            (&mut self.inverses, 75),
            (&mut self.functional, 70),
            (&mut self.counting, 60),
            (&mut self.chains, 60),
            (&mut self.nominals, 60),
            (&mut self.assertions, 70),
            (&mut self.anonymous_individuals, 20),
            (&mut self.role_constraints, 40),
            (&mut self.extreme_properties, 15),
            (&mut self.data, 40),
            (&mut self.keys, 25),
            (&mut self.rules, 25),
        ];
        for (is_on, percent) in chances {
            *is_on &= random.u8(..100) < percent;
        }
        self.counting |= self.dense_counting;
        self.assertions |= self.dense_facts;
        self.rules |= self.dense_facts;
        self.data |= self.dense_facts && random.bool();
        self
    }
}
