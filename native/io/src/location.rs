//! Relative IRIs, and the IRIs of files.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

const NOT_IN_PATHS: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'#').add(b'%').add(b'<').add(b'>').add(b'?');
const ESCAPED: &AsciiSet =
    &NOT_IN_PATHS.add(b'[').add(b'\\').add(b']').add(b'^').add(b'`').add(b'{').add(b'|').add(b'}');

pub(crate) fn is_absolute(iri: &str) -> bool {
    let scheme = iri.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(byte)).count();
    scheme > 0 && iri.as_bytes().get(scheme) == Some(&b':')
}

/// Resolves a reference as RFC 3986 does, but takes any character: real files have spaces in their names.
pub(crate) fn resolve(base: &str, reference: &str) -> String {
    if is_absolute(reference) {
        reference.to_owned()
    } else if reference.is_empty() || reference.starts_with('#') {
        [without_fragment(base), reference].concat()
    } else {
        oxiri::Iri::parse_unchecked(base).resolve_unchecked(reference).into_inner()
    }
}

pub(crate) fn without_fragment(iri: &str) -> &str {
    iri.split_once('#').map_or(iri, |(document, _)| document)
}

/// The IRI of a file, spelled as the OWL API spells it, so that relative names come out as they do in Protégé.
pub(crate) fn iri_of(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let path = utf8_percent_encode(&path, ESCAPED).to_string();
    format!("file:/{}", path.trim_start_matches('/'))
}

/// The file on this machine that an IRI names.
pub(crate) fn path_of(iri: &str) -> Option<PathBuf> {
    let path = without_fragment(iri).strip_prefix("file:")?;
    let path = path.strip_prefix("//localhost").or_else(|| path.strip_prefix("//")).unwrap_or(path);
    let path = decode(path);
    // Windows would open a path that starts with two separators over the network.
    let rest = path.strip_prefix('/').filter(|rest| !rest.starts_with(['/', '\\']))?;
    Some(PathBuf::from(if cfg!(windows) { rest } else { &path }))
}

pub(crate) fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}
