//! Whatever words and text reach the JNI decoder, it refuses them or gives axioms whose terms are all in the store.
#![no_main]

// The library is a cdylib, which nothing can link, and the fuzzer needs only this part of it.
#[allow(dead_code)]
#[path = "../../native/jni/src/decode/mod.rs"]
mod decode;

use decode::{Decoder, Names, Request};
use libfuzzer_sys::fuzz_target;
use pincer_owl::{Terms, render};

/// Most words of a request are small, so a byte makes one. The extreme bytes stand for the extreme words.
fn words(bytes: &[u8]) -> Vec<i32> {
    let word = |byte: &u8| match byte.cast_signed() {
        i8::MIN => i32::MIN,
        i8::MAX => i32::MAX,
        small => small.into(),
    };
    bytes.iter().map(word).collect()
}

fuzz_target!(|input: (&[u8], Vec<u16>, &[u8])| {
    let (definitions, text, axioms) = input;
    let (mut terms, mut names) = (Terms::new(), Names::default());

    // Two names of each kind, so that axioms get past their first name.
    let known: Vec<i32> = (0..5).flat_map(|kind| [kind, 2, 1, 1, -1, 1]).collect();
    let letters: Vec<u16> = ":ab".repeat(5).encode_utf16().collect();
    names.define(&mut Request::new(&known, &letters), &mut terms).expect("these definitions are well formed");
    let _ = names.define(&mut Request::new(&words(definitions), &text), &mut terms);

    if let Ok(axioms) = Decoder::new(&mut Request::new(&words(axioms), &text), &mut terms, &names).axioms() {
        axioms.iter().flatten().for_each(|axiom| assert!(!render::functional(&terms, axiom).is_empty()));
    }
});
