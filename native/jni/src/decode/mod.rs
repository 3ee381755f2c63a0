//! Reads what Java wrote. Whatever the input, it returns a term or [`Malformed`].
//!
//! A request is 32-bit words, with its text apart: a string is a word for its length, and that many characters.
//! A list is its length and its items. A term is in prefix order. Where a term may be a name or something else, a
//! word from 0 up is the number of a name, and the word `-1 - k` is tag `k`. `TermEncoder.java` and `Encoder.java`
//! write them.

mod axioms;
mod expressions;
mod names;

pub(crate) use expressions::Decoder;
pub(crate) use names::{Kind, Names};

/// What was expected, and not found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed(pub(crate) &'static str);

pub(crate) type Decoded<T> = Result<T, Malformed>;

/// Defines an enum that Java sends as the position of a variant.
macro_rules! numbered {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident),+ $(,)? }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub(crate) enum $name { $($(#[$variant_doc])* $variant),+ }

        impl $name {
            pub(crate) fn numbered(number: i32) -> $crate::decode::Decoded<Self> {
                const ALL: &[$name] = &[$($name::$variant),+];
                let variant = usize::try_from(number).ok().and_then(|number| ALL.get(number));
                variant.copied().ok_or($crate::decode::Malformed(stringify!($name)))
            }
        }
    };
}
pub(crate) use numbered;

/// The part of a request that is still unread.
pub(crate) struct Request<'a> {
    words: &'a [i32],
    text: &'a [u16],
}

impl<'a> Request<'a> {
    pub(crate) fn new(words: &'a [i32], text: &'a [u16]) -> Self {
        Self { words, text }
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.words.is_empty()
    }

    #[inline]
    pub(crate) fn word(&mut self) -> Decoded<i32> {
        self.words.split_off_first().copied().ok_or(Malformed("another word"))
    }

    pub(crate) fn flag(&mut self) -> Decoded<bool> {
        Ok(self.word()? != 0)
    }

    #[inline]
    pub(crate) fn natural(&mut self) -> Decoded<u32> {
        u32::try_from(self.word()?).map_err(|_| Malformed("a number from 0 up"))
    }

    /// Two words, the high one first.
    pub(crate) fn long(&mut self) -> Decoded<u64> {
        Ok(u64::from(self.natural()?) << 32 | u64::from(self.word()?.cast_unsigned()))
    }

    /// The length of a list. Each item takes a word at least, which bounds what a reader may reserve.
    #[inline]
    pub(crate) fn length(&mut self) -> Decoded<usize> {
        let length = self.natural()? as usize;
        if length <= self.words.len() { Ok(length) } else { Err(Malformed("as many items as the list has")) }
    }

    pub(crate) fn string(&mut self) -> Decoded<String> {
        let mut string = String::new();
        self.append_string(&mut string)?;
        Ok(string)
    }

    fn append_string(&mut self, out: &mut String) -> Decoded<()> {
        let length = self.natural()? as usize;
        let units = self.text.split_off(..length).ok_or(Malformed("more text"))?;
        // Java strings may hold half a surrogate pair. Each half gets a private-use character, to stay distinct.
        let private = |half: u16| char::from_u32(0x10_0000 + u32::from(half)).unwrap_or(char::REPLACEMENT_CHARACTER);
        let characters = char::decode_utf16(units.iter().copied());
        out.extend(characters.map(|character| character.unwrap_or_else(|half| private(half.unpaired_surrogate()))));
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use pincer_owl::{Axiom, Class, Terms};

    use super::*;

    /// Defines the classes `n:A` and `n:B`, then reads axioms.
    fn decode(words: &[i32]) -> Decoded<(Terms, Vec<Option<Axiom>>)> {
        let (mut terms, mut names) = (Terms::new(), Names::default());
        let text: Vec<u16> = "n:AB".encode_utf16().collect();
        names.define(&mut Request::new(&[Kind::Class as i32, 2, 2, 1, -1, 1], &text), &mut terms)?;
        let axioms = Decoder::new(&mut Request::new(words, &[]), &mut terms, &names).axioms()?;
        Ok((terms, axioms))
    }

    const SUBCLASS_OF: i32 = axioms::AxiomTag::SubClassOf as i32;
    const NOT: i32 = -1 - expressions::ClassTag::Not as i32;

    #[test]
    fn a_namespace_serves_the_names_after_it() {
        let (terms, axioms) = decode(&[SUBCLASS_OF, 1, 0]).unwrap();
        let [Some(Axiom::SubClassOf(sub, sup))] = axioms[..] else { panic!("{axioms:?}") };
        let named = |iri| Class::Named(terms.find_iri(iri).unwrap());
        assert_eq!((&terms[sub], &terms[sup]), (&named("n:B"), &named("n:A")));
    }

    #[test]
    fn bad_requests_are_refused() {
        let equivalent = axioms::AxiomTag::EquivalentClasses as i32;
        let bad: [&[i32]; 5] =
            [&[SUBCLASS_OF, 0], &[SUBCLASS_OF, 0, 2], &[SUBCLASS_OF, i32::MIN], &[equivalent, i32::MAX], &[-7]];
        for words in bad {
            assert!(decode(words).is_err(), "{words:?}");
        }
    }

    #[test]
    fn deep_nesting_fits_any_stack() {
        let mut words = vec![SUBCLASS_OF, 0];
        words.extend(std::iter::repeat_n(NOT, 200_000).chain([1]));
        assert!(decode(&words).unwrap().0.class_count() > 200_000);
    }

    #[test]
    fn halves_of_surrogate_pairs_stay_distinct() {
        let string = |units: &[u16]| Request::new(&[units.len() as i32], units).string().unwrap();
        assert_eq!(string(&[0xD83E, 0xDD80]), "🦀");
        assert_ne!(string(&[0xD83E]), string(&[0xD83F]));
    }
}
