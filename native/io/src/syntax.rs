//! Tells a document's syntax by its first words.

use crate::error::{Fault, Place, excerpt};
use crate::window::{Window, is_space};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Functional,
    Manchester,
    Obo,
    JsonLd,
    /// TriG, N-Triples and N-Quads too.
    Turtle,
    /// RDF/XML or OWL/XML, as the root element will tell.
    Xml,
}

/// Enough text after the comments to decide on.
const LOOKAHEAD: usize = 4096;

pub(crate) fn detect(window: &mut Window) -> Result<Syntax, Fault> {
    while !window.is_last() && after_comments(window.text()).len() < LOOKAHEAD {
        window.slide(0)?;
    }
    let text = after_comments(window.text());
    let place = window.place(window.text().len() - text.len());
    if text.is_empty() {
        return Err(Fault::at(Place::START, "the file is empty, or holds only comments"));
    }
    of(text).map_err(|cause| Fault::at(place, cause))
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(is_space);
        if !text.starts_with(['#', '!']) {
            return text;
        }
        text = text.trim_start_matches(|character| character != '\n' && character != '\r');
    }
}

/// A graph of TriG opens with a brace too, but not with a string.
fn is_json(text: &str) -> bool {
    let object = text.trim_start_matches(|it| it == '[' || is_space(it)).strip_prefix('{');
    object.is_some_and(|inside| text.starts_with('[') || inside.trim_start().starts_with('"'))
}

fn of(text: &str) -> Result<Syntax, String> {
    let (word, rest) = text.split_at(text.find(|it: char| !it.is_alphanumeric() && !"-_".contains(it)).unwrap_or(0));
    let is_tag = rest.starts_with(':');
    Ok(match word {
        "Prefix" | "Ontology" if after_comments(rest).starts_with('(') => Syntax::Functional,
        "ontology" if is_tag && !rest[1..].trim_start().starts_with('<') => Syntax::Obo,
        // Manchester syntax has a name between the two.
        _ if is_tag && word.eq_ignore_ascii_case("prefix") && after_comments(&rest[1..]).starts_with('<') => {
            Syntax::Turtle
        }
        _ if is_tag && crate::manchester::starts_frame(word) => Syntax::Manchester,
        _ if ["prefix", "base", "graph", "_"].iter().any(|start| word.eq_ignore_ascii_case(start)) => Syntax::Turtle,
        "format-version" | "import" if is_tag => Syntax::Obo,
        "version" if !is_tag && rest.starts_with(" https://git-lfs") => {
            return Err("this is a Git LFS pointer, not the ontology; run `git lfs pull`".to_owned());
        }
        _ if is_tag && !word.is_empty() && rest[1..].starts_with([' ', '\t']) => Syntax::Obo,
        _ if is_tag => Syntax::Turtle,
        _ if crate::obo::starts_stanza(text) => Syntax::Obo,
        _ if is_json(text) => Syntax::JsonLd,
        _ if text.starts_with(['@', '[', '{']) => Syntax::Turtle,
        _ if text.starts_with('<') => {
            let tag = text[1..].split('>').next().unwrap_or_default();
            let is_markup = tag.starts_with(['?', '!']) || ["Ontology", "html", "rdf:RDF"].contains(&tag);
            let has_attributes = tag.split_once([' ', '\t', '\r', '\n']).is_some_and(|(name, _)| !name.contains('/'));
            if is_markup || has_attributes { Syntax::Xml } else { Syntax::Turtle }
        }
        _ if text.bytes().take(LOOKAHEAD).any(|byte| byte < b'\t') => {
            return Err("this is binary data, not an ontology".to_owned());
        }
        _ => {
            let start = excerpt(text.lines().next().unwrap_or_default());
            return Err(format!("no ontology syntax starts with `{start}`"));
        }
    })
}
