//! Every reader: no input may make one panic or hang. The input's first words choose the syntax.
//!
//! ```sh
//! mkdir -p fuzz/corpus/readers
//! cargo +nightly fuzz run --sanitizer none readers fuzz/corpus/readers native/io/tests/samples -- -max_total_time=600
//! ```

#![no_main]

use libfuzzer_sys::fuzz_target;
use pincer_io::{Reader, Source};
use pincer_owl::render;

const SIGNATURE: &[u8] = include_bytes!("../../native/io/tests/samples/zoo.ofn");

/// An input this short is also tried as one axiom.
const AXIOM_LENGTH: usize = 200;

fuzz_target!(|bytes: &[u8]| {
    // An import would open files of this machine.
    if bytes.windows(6).any(|word| word.eq_ignore_ascii_case(b"import")) {
        return;
    }
    let mut reader = Reader::default();
    reader.keep_labels();
    let mut read = reader.read(Source::Stream(&mut { bytes }, "input"));
    if let (Err(_), Ok(text), ..AXIOM_LENGTH) = (&read, str::from_utf8(bytes), bytes.len()) {
        reader = Reader::default();
        reader.read(Source::Stream(&mut { SIGNATURE }, "signature")).unwrap();
        read = reader.read_axiom(text).map(|axiom| vec![axiom]);
    }
    let context = reader.finish();
    // Writing an axiom looks up all its ids.
    read.iter().flatten().for_each(|axiom| drop(render::brief(&context.terms, axiom)));
    for problem in context.warnings.iter().chain(read.as_ref().err()) {
        assert!(!problem.to_string().contains(char::is_control));
    }
});
