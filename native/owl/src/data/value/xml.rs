//! The value of an `rdf:XMLLiteral`: its exclusive canonical form, with comments.

use std::fmt::Write;

use xmlparser::{ElementEnd, Reference, Stream, Token, Tokenizer};

/// A prefix and a local name.
type Name<'a> = (&'a str, &'a str);

struct Element<'a> {
    name: Name<'a>,
    /// How many namespace bindings were in scope, and how many had been written, before this element.
    outer: (usize, usize),
}

#[derive(Default)]
struct Writer<'a> {
    out: String,
    open: Vec<Element<'a>>,
    attributes: Vec<(Name<'a>, String)>,
    declared: Vec<(&'a str, String)>,
    written: Vec<(&'a str, String)>,
}

/// Nothing, unless the text is well-balanced XML content.
pub(super) fn canonical(text: &str) -> Option<String> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let mut writer = Writer::default();
    let mut is_in_tag = false;
    for token in Tokenizer::from_fragment(&text, 0..text.len()) {
        let token = token.ok()?;
        is_in_tag = matches!(token, Token::ElementStart { .. } | Token::Attribute { .. });
        writer.take(token)?;
    }
    (writer.open.is_empty() && !is_in_tag).then_some(writer.out)
}

impl<'a> Writer<'a> {
    fn take(&mut self, token: Token<'a>) -> Option<()> {
        match token {
            Token::ElementStart { prefix, local, .. } => {
                let outer = (self.declared.len(), self.written.len());
                self.open.push(Element { name: (prefix.as_str(), local.as_str()), outer });
            }
            Token::Attribute { prefix, local, value, .. } => {
                let value = unescape(&value.replace(['\t', '\n'], " "))?;
                match (prefix.as_str(), local.as_str()) {
                    ("", "xmlns") => self.declared.push(("", value)),
                    ("xmlns", prefix) => self.declared.push((prefix, value)),
                    name => self.attributes.push((name, value)),
                }
            }
            Token::ElementEnd { end: ElementEnd::Open, .. } => self.start_tag()?,
            Token::ElementEnd { end: ElementEnd::Empty, .. } => {
                self.start_tag()?;
                self.end_tag()?;
            }
            Token::ElementEnd { end: ElementEnd::Close(prefix, local), .. } => {
                self.end_tag().filter(|&name| name == (prefix.as_str(), local.as_str()))?;
            }
            Token::Text { text } => escape(&mut self.out, &unescape(&text)?, "&<>\r"),
            Token::Cdata { text, .. } => escape(&mut self.out, &text, "&<>\r"),
            Token::Comment { span, .. } => self.out.push_str(&span),
            Token::ProcessingInstruction { target, content: None, .. } => write!(self.out, "<?{target}?>").ok()?,
            Token::ProcessingInstruction { target, content: Some(content), .. } => {
                write!(self.out, "<?{target} {content}?>").ok()?;
            }
            _ => return None,
        }
        Some(())
    }

    /// Declares just the namespaces that the tag uses and no ancestor has written, then the attributes, both sorted.
    fn start_tag(&mut self) -> Option<()> {
        let name = self.open.last()?.name;
        let mut attributes = std::mem::take(&mut self.attributes);
        let mut prefixes: Vec<_> =
            attributes.iter().map(|((prefix, _), _)| *prefix).filter(|p| !p.is_empty()).collect();
        prefixes.push(name.0);
        prefixes.sort_unstable();
        write!(self.out, "<{}", qualified(name)).ok()?;
        for prefix in prefixes {
            let namespace = bound(&self.declared, prefix);
            if namespace != bound(&self.written, prefix) {
                attribute(&mut self.out, if prefix.is_empty() { ("", "xmlns") } else { ("xmlns", prefix) }, namespace);
                self.written.push((prefix, namespace.into()));
            }
        }
        let namespace = |prefix: &str| if prefix.is_empty() { "" } else { bound(&self.declared, prefix) };
        attributes.sort_by_key(|&((prefix, local), _)| (namespace(prefix), local, prefix));
        if attributes.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return None;
        }
        attributes.iter().for_each(|(name, value)| attribute(&mut self.out, *name, value));
        self.out.push('>');
        Some(())
    }

    fn end_tag(&mut self) -> Option<Name<'a>> {
        let Element { name, outer } = self.open.pop()?;
        self.declared.truncate(outer.0);
        self.written.truncate(outer.1);
        write!(self.out, "</{}>", qualified(name)).ok()?;
        Some(name)
    }
}

fn bound<'a>(bindings: &'a [(&str, String)], prefix: &str) -> &'a str {
    match prefix {
        "xml" => "http://www.w3.org/XML/1998/namespace",
        _ => bindings.iter().rfind(|(bound, _)| *bound == prefix).map_or("", |(_, namespace)| namespace),
    }
}

fn qualified((prefix, local): Name) -> String {
    if prefix.is_empty() { local.into() } else { format!("{prefix}:{local}") }
}

fn attribute(out: &mut String, name: Name, value: &str) {
    out.extend([" ", &qualified(name), "=\""]);
    escape(out, value, "&<\"\t\n\r");
    out.push('"');
}

fn escape(out: &mut String, text: &str, special: &str) {
    for character in text.chars() {
        match character {
            _ if !special.contains(character) => out.push(character),
            '&' => out.push_str("&amp;"),
            '<' => out.push_str("&lt;"),
            '>' => out.push_str("&gt;"),
            '"' => out.push_str("&quot;"),
            _ => out.push_str(&format!("&#x{:X};", character as u32)),
        }
    }
}

fn unescape(mut text: &str) -> Option<String> {
    let mut plain = String::new();
    while let Some(start) = text.find('&') {
        plain.push_str(&text[..start]);
        let mut stream = Stream::from(&text[start..]);
        let Reference::Char(character) = stream.consume_reference().ok()? else { return None };
        plain.push(character);
        text = &text[start + stream.pos()..];
    }
    Some(plain + text)
}
