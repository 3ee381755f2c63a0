//! The id types. Each is dense, so it can index a vector.

/// Defines a dense 32-bit id.
#[macro_export]
#[doc(hidden)]
macro_rules! id_type {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(u32);

        impl $name {
            /// The id at this position of its table.
            #[inline]
            $visibility const fn from_index(index: usize) -> Self {
                debug_assert!(index <= u32::MAX as usize);
                Self(index as u32)
            }

            /// This id's position in its table.
            #[inline]
            $visibility const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

id_type!(
    /// An IRI, or the label of an anonymous individual.
    pub Iri
);
id_type!(
    /// A lexical form or a language tag.
    pub Text
);
id_type!(
    /// A class expression, named or not.
    pub ClassId
);
id_type!(
    /// A named object property.
    pub ObjectPropertyId
);
id_type!(
    /// An object property or its inverse. Property `p` has the indices `2p` and `2p + 1`.
    pub Role
);
id_type!(
    /// A data property.
    pub DataPropertyId
);
id_type!(
    /// A named or anonymous individual.
    pub IndividualId
);
id_type!(
    /// A literal as written; two literals may share a value.
    pub LiteralId
);
id_type!(
    /// A data range.
    pub RangeId
);

impl ClassId {
    /// `owl:Thing`.
    pub const THING: Self = Self(0);
    /// `owl:Nothing`.
    pub const NOTHING: Self = Self(1);
}

impl ObjectPropertyId {
    /// `owl:topObjectProperty`.
    pub const TOP: Self = Self(0);
    /// `owl:bottomObjectProperty`.
    pub const BOTTOM: Self = Self(1);

    /// This property, read forwards.
    #[inline]
    pub const fn role(self) -> Role {
        Role(self.0 << 1)
    }
}

impl Role {
    /// The same property, read the other way.
    #[inline]
    pub const fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// Whether this is `ObjectInverseOf` its property.
    #[inline]
    pub const fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    /// The named property.
    #[inline]
    pub const fn property(self) -> ObjectPropertyId {
        ObjectPropertyId(self.0 >> 1)
    }
}

impl DataPropertyId {
    /// `owl:topDataProperty`.
    pub const TOP: Self = Self(0);
    /// `owl:bottomDataProperty`.
    pub const BOTTOM: Self = Self(1);
}

impl RangeId {
    /// `rdfs:Literal`.
    pub const LITERAL: Self = Self(0);
}
