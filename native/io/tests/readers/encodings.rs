use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use pincer_io::{Reader, Source};

use crate::{canonical, read, sample, try_read};

const EXTENSIONS: [&str; 6] = ["ofn", "rdf", "ttl", "owx", "omn", "obo"];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn latin1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn marks_widths_line_ends_and_gzip_change_nothing() {
    for extension in EXTENSIONS {
        let text = sample(extension);
        let marked = format!("\u{FEFF}{text}");
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let (start, end) = text.as_bytes().split_at(100);
        let variants = [
            marked.clone().into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(&text, u16::to_le_bytes),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            gzip(&wide(&marked, u16::to_le_bytes)),
            [gzip(start), gzip(end)].concat(),
        ];
        for (number, variant) in variants.iter().enumerate() {
            assert_eq!(read(variant), read(&text), "{extension}, variant {number}");
        }
    }
}

#[test]
fn xml_declares_its_encoding() {
    let text = sample("rdf").replacen("?>", " encoding='ISO-8859-1'?>", 1);
    assert_eq!(read(latin1(&text)), read(sample("rdf")));
}

#[test]
fn an_unmarked_legacy_encoding_is_guessed_with_a_warning_or_named() {
    let bytes = latin1("Ontology(\nSubClassOf(<Löwe> <b>))");
    let (found, warnings) = try_read(&bytes).unwrap();
    assert_eq!(found, ["SubClassOf(<Löwe> <b>)"]);
    assert!(warnings[0].starts_with("in:2:14: the text is not UTF-8"), "{warnings:?}");

    let mut reader = Reader::default();
    reader.set_encoding("windows-1251").unwrap();
    let axioms = reader.read(Source::Stream(&mut &bytes[..], "in")).unwrap();
    assert_eq!(canonical(&reader.finish().terms, &axioms), ["SubClassOf(<Lцwe> <b>)"]);
}

#[test]
fn damaged_gzip_is_an_error() {
    let packed = gzip(sample("ttl").as_bytes());
    assert!(try_read(&packed[..packed.len() - 5]).unwrap_err().contains("gzip data is damaged or cut short"));
}

#[test]
fn decompression_has_a_limit() {
    let member = gzip(&vec![b' '; 4 << 20]);
    let error = try_read([gzip(b"Ontology(Declaration(Class(<a>))"), member.repeat(64)].concat()).unwrap_err();
    assert!(error.contains("the decompressed size is over the limit"), "{error}");
}
