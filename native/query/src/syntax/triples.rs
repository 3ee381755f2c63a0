//! Triples, with their abbreviations and property paths.

use oxrdf::vocab::rdf;
use pincer_reasoner::Result;

use super::group::Draft;
use super::parser::{Parser, quoted};
use super::token::Kind;
use super::tree::*;

/// What messages call the node between two steps of a path.
pub(super) const MIDDLE: &str = "a path";

enum Verb {
    Variable(Variable),
    Path(Path),
}

impl Parser<'_> {
    pub(super) fn is_at_term(&self) -> bool {
        use Kind::*;
        matches!(self.token.kind, Iri | Prefixed | Blank | Variable | String | Number(_))
            || ["[", "(", "true", "false"].iter().any(|start| self.token.is(start))
    }

    fn is_at_verb(&self) -> bool {
        self.is_at_name()
            || self.token.kind == Kind::Variable
            || ["a", "^", "!", "("].iter().any(|it| self.token.is(it))
    }

    /// All the triples of one subject.
    pub(super) fn statement(&mut self, draft: &mut Draft) -> Result<()> {
        let has_triples =
            (self.token.is("[") && !self.second().is("]")) || (self.token.is("(") && !self.second().is(")"));
        let subject = self.node(draft, "a subject")?;
        if has_triples && !self.is_at_verb() { Ok(()) } else { self.predicates(draft, &subject) }
    }

    fn predicates(&mut self, draft: &mut Draft, subject: &TermPattern) -> Result<()> {
        loop {
            let position = self.token.position;
            let verb = match self.token.kind {
                Kind::Variable => Verb::Variable(self.scoped(draft)?),
                _ => Verb::Path(self.path()?),
            };
            loop {
                let ends = [subject.clone(), self.node(draft, "an object")?];
                match &verb {
                    Verb::Variable(it) => self.add_triple(draft, ends, TermPattern::Variable(it.clone()), position),
                    Verb::Path(path) => self.add_path(draft, ends, path, position, false),
                }
                if !self.eat(",") {
                    break;
                }
            }
            let has_more = self.token.is(";");
            while self.eat(";") {}
            if !has_more || !self.is_at_verb() {
                return Ok(());
            }
        }
    }

    fn scoped(&mut self, draft: &mut Draft) -> Result<Variable> {
        let variable = self.mention()?;
        self.assigned.insert(variable.slot);
        draft.scope.insert(variable.slot);
        Ok(variable)
    }

    fn node(&mut self, draft: &mut Draft, role: &str) -> Result<TermPattern> {
        let position = self.token.position;
        match self.token.kind {
            Kind::Variable => self.scoped(draft).map(TermPattern::Variable),
            Kind::Blank => self.labelled(draft),
            _ if self.token.is("[") => {
                let blank = TermPattern::BlankNode(self.fresh("[ ]"));
                self.within("[]", |this| if this.token.is("]") { Ok(()) } else { this.predicates(draft, &blank) })?;
                Ok(blank)
            }
            _ if self.token.is("(") => {
                let mut rest = TermPattern::NamedNode(rdf::NIL.into());
                for member in self.listed("()", |this| this.node(draft, "a member of the list"))?.into_iter().rev() {
                    let cell = TermPattern::BlankNode(self.fresh("( )"));
                    for (link, object) in [(rdf::FIRST, member), (rdf::REST, rest)] {
                        self.add_triple(draft, [cell.clone(), object], TermPattern::NamedNode(link.into()), position);
                    }
                    rest = cell;
                }
                Ok(rest)
            }
            _ => self.constant()?.ok_or_else(|| self.no_term(role)),
        }
    }

    fn no_term(&self, role: &str) -> pincer_reasoner::Error {
        if self.token.text == "a" {
            return self
                .error(format_args!("expected {role}, found `a`; is a full stop missing or misplaced before it?"));
        }
        let is_keyword =
            self.token.text.chars().all(char::is_uppercase) || self.second().is("(") || self.second().is("{");
        if self.token.kind != Kind::Word || (is_keyword && self.token.text.len() > 1) {
            return self.expected(role);
        }
        self.error(format_args!("{} needs a prefix to be a name, or a `?` to be a variable", quoted(self.token.text)))
    }

    fn labelled(&mut self, draft: &mut Draft) -> Result<TermPattern> {
        let (label, block) = (self.token.text, draft.block(&mut self.syntax.blocks));
        let (blank, home) = self.labels.get(label).cloned().unwrap_or_else(|| (self.fresh(label), block));
        if home != block {
            return Err(self.error(format_args!("{} is used in another pattern; take a variable", quoted(label))));
        }
        self.labels.insert(label, (blank.clone(), block));
        self.advance();
        Ok(TermPattern::BlankNode(blank))
    }

    fn add_triple(&mut self, draft: &mut Draft, ends: [TermPattern; 2], predicate: TermPattern, position: usize) {
        let ([subject, object], block) = (ends, draft.block(&mut self.syntax.blocks));
        self.syntax.blocks[block].triples.push(TriplePattern { subject, predicate, object, position });
    }

    /// `is_in_branch` within an alternative, where the node between two steps is never an unnamed thing.
    fn add_path(
        &mut self,
        draft: &mut Draft,
        ends: [TermPattern; 2],
        path: &Path,
        position: usize,
        is_in_branch: bool,
    ) {
        if matches!(path, Path::Alternative(_) | Path::Repeat { .. }) {
            for end in ends.iter().filter(|end| matches!(end, TermPattern::BlankNode(_))) {
                self.path_ends.extend(end.slot());
                self.syntax.blank_end.get_or_insert(position);
            }
        }
        let [mut subject, object] = ends.clone();
        match path {
            Path::Name(name) => self.add_triple(draft, ends, TermPattern::NamedNode(name.clone()), position),
            Path::Reverse(path) => self.add_path(draft, [object, subject], path, position, is_in_branch),
            Path::Sequence(steps) => {
                let kind = if is_in_branch { TermPattern::Variable } else { TermPattern::BlankNode };
                for (number, step) in steps.iter().enumerate() {
                    let next = if number + 1 < steps.len() { kind(self.fresh(MIDDLE)) } else { object.clone() };
                    self.add_path(draft, [subject, next.clone()], step, position, is_in_branch);
                    subject = next;
                }
            }
            Path::Alternative(branches) => {
                let branch = |path| {
                    let mut branch = Draft::new(self);
                    branch.scope.extend(ends.iter().filter_map(TermPattern::slot));
                    self.add_path(&mut branch, ends.clone(), path, position, true);
                    branch.finish(self)
                };
                let branches = branches.iter().map(branch).collect();
                // An end that is a variable is in scope already, and the others are not to be shown.
                draft.group.elements.push(Element::Union(branches));
            }
            Path::Repeat { .. } => {
                let block = draft.block(&mut self.syntax.blocks);
                self.syntax.blocks[block].paths.push(PathPattern { ends, path: path.clone(), position });
            }
        }
    }

    fn path(&mut self) -> Result<Path> {
        self.joined_paths("|", Path::Alternative, |this| this.joined_paths("/", Path::Sequence, Self::step))
    }

    fn joined_paths(
        &mut self,
        sign: &str,
        whole: fn(Vec<Path>) -> Path,
        part: fn(&mut Self) -> Result<Path>,
    ) -> Result<Path> {
        let mut parts = vec![part(self)?];
        while self.eat(sign) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { whole(parts) })
    }

    fn step(&mut self) -> Result<Path> {
        let is_reversed = self.eat("^");
        let mut path = match self.token {
            token if token.is("(") => self.within("()", Self::path)?,
            token if token.is("!") => {
                return Err(self.refusal("a negated path matches without end; use a property variable and a FILTER"));
            }
            token if token.text == "a" => {
                self.advance();
                Path::Name(rdf::TYPE.into())
            }
            _ if self.is_at_name() => Path::Name(self.name()?),
            _ => return Err(self.no_term("a predicate")),
        };
        if let Some(sign) = ["*", "+", "?"].into_iter().find(|sign| self.token.is(sign)) {
            self.advance();
            path = Path::Repeat { path: Box::new(path), allows_none: sign != "+", allows_many: sign != "?" };
        }
        Ok(if is_reversed { Path::Reverse(Box::new(path)) } else { path })
    }
}
