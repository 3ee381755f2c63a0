//! One document, in whichever syntax.

use std::io::Read;

use encoding_rs::Encoding;

use crate::bytes::SharedFile;
use crate::error::Fault;
use crate::rdf::{Graph, json_ld, rdf_xml, turtle};
use crate::store::Store;
use crate::syntax::{self, Syntax};
use crate::window::Window;
use crate::xml::Xml;
use crate::{functional, manchester, obo, owl_xml};

/// What is left to do once the imports are read, since their declarations say how to read it.
pub(crate) enum Pending {
    Nothing,
    Graph(Graph),
    Manchester(String),
}

/// Reads a document's header and declarations into the store, and its axioms too where the syntax allows.
/// `file` is the source again, if that can be shared among threads.
pub(crate) fn read(
    source: impl Read,
    file: Option<SharedFile>,
    base: &str,
    encoding: Option<&'static Encoding>,
    store: &mut Store,
) -> Result<Pending, Fault> {
    let mut window = Window::open(source, encoding)?;
    let pending = match syntax::detect(&mut window)? {
        Syntax::Functional => functional::read(&mut window, file, store).map(|()| Pending::Nothing)?,
        Syntax::Obo => obo::read(&mut window, store).map(|()| Pending::Nothing)?,
        Syntax::Turtle => Pending::Graph(turtle::read(&mut window, base, store)?),
        Syntax::JsonLd => Pending::Graph(json_ld::read(&window.read_whole()?, base, store)?),
        Syntax::Manchester => {
            let text = window.read_whole()?;
            manchester::read_declarations(&text, store)?;
            Pending::Manchester(text)
        }
        Syntax::Xml => {
            let (mut xml, root) = Xml::open(&mut window, base)?;
            let pending = match owl_xml::is_root(&root) {
                true => owl_xml::read(&mut xml, &root, store).map(|()| Pending::Nothing)?,
                false => Pending::Graph(rdf_xml::read(&mut xml, &root, store)?),
            };
            xml.close()?;
            pending
        }
    };
    store.warnings.extend(window.warning());
    Ok(pending)
}
