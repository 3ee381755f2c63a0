//! What stands in braces.

use indexmap::IndexSet;
use oxrdf::Term;
use pincer_reasoner::Result;

use super::parser::Parser;
use super::token::Kind;
use super::tree::*;

const KEYWORDS: [&str; 7] = ["FILTER", "OPTIONAL", "MINUS", "BIND", "VALUES", "GRAPH", "SERVICE"];

/// A group that is being read.
pub(super) struct Draft {
    pub(super) group: Group,
    /// In the order of the text.
    pub(super) scope: IndexSet<Slot>,
    /// The block that takes the next triple.
    block: Option<usize>,
}

impl Draft {
    pub(super) fn new(parser: &Parser) -> Self {
        let start = parser.syntax.mentions.len();
        Self { group: Group { mentions: start..start, ..Group::default() }, scope: IndexSet::new(), block: None }
    }

    pub(super) fn block(&mut self, blocks: &mut Vec<Block>) -> usize {
        *self.block.get_or_insert_with(|| {
            self.group.elements.push(Element::Block(blocks.len()));
            blocks.push(Block::default());
            blocks.len() - 1
        })
    }

    pub(super) fn add(&mut self, element: Element) {
        match &element {
            Element::Values(values) => self.scope.extend(&values.columns),
            Element::Union(groups) => self.scope.extend(groups.iter().flat_map(|group| &group.scope)),
            Element::Select(select) => self.scope.extend(&select.columns),
            Element::Optional(group) => self.scope.extend(&group.scope),
            Element::Bind(_, slot) => self.scope.extend([slot]),
            Element::Block(_) | Element::Minus(_) => {}
        }
        // The rest are joined, in any order.
        if matches!(element, Element::Optional(_) | Element::Minus(_) | Element::Bind(..)) {
            self.block = None;
        }
        self.group.elements.push(element);
    }

    pub(super) fn finish(mut self, parser: &Parser) -> Group {
        self.group.mentions.end = parser.syntax.mentions.len();
        Group { scope: self.scope.into_iter().collect(), ..self.group }
    }
}

impl Parser<'_> {
    pub(super) fn group(&mut self) -> Result<Group> {
        let (mut draft, outer) = (Draft::new(self), self.aggregates.take());
        self.within("{}", |this| {
            if this.token.is("SELECT") {
                return this.select().map(|select| draft.add(Element::Select(Box::new(select))));
            }
            this.statements(&mut draft)?;
            while this.is_at_element() {
                this.element(&mut draft)?;
                this.eat(".");
                this.statements(&mut draft)?;
            }
            Ok(())
        })?;
        self.aggregates = outer;
        Ok(draft.finish(self))
    }

    fn is_at_element(&self) -> bool {
        self.token.is("{") || KEYWORDS.iter().any(|keyword| self.token.is(keyword))
    }

    /// Triples, up to anything else.
    pub(super) fn statements(&mut self, draft: &mut Draft) -> Result<()> {
        while !self.token.is("}") && !self.is_at_element() {
            self.statement(draft)?;
            if self.eat(".") || self.token.is("}") || self.is_at_element() {
                continue;
            } else if self.is_at_term() || self.token.is("a") {
                let cause = "a full stop is missing after this triple, or a `;` if the next has the same subject";
                return Err(self.source.error(self.previous_end, cause));
            }
            return Err(self.expected("`.`, `;`, `,` or `}`"));
        }
        Ok(())
    }

    fn element(&mut self, draft: &mut Draft) -> Result<()> {
        if self.token.is("GRAPH") {
            return Err(self.refusal("GRAPH finds nothing, since an ontology has no named graphs"));
        } else if self.token.is("SERVICE") {
            return Err(self.refusal("SERVICE names other data than the ontology, and nothing is fetched"));
        } else if self.eat("FILTER") {
            add_conjuncts(self.formula(Self::constraint)?, &mut draft.group.filters);
            return Ok(());
        }
        let element = if self.eat("OPTIONAL") {
            Element::Optional(self.group()?)
        } else if self.eat("MINUS") {
            Element::Minus(self.group()?)
        } else if self.eat("VALUES") {
            Element::Values(self.values()?)
        } else if self.eat("BIND") {
            self.bind(draft)?
        } else {
            let mut groups = vec![self.group()?];
            while self.eat("UNION") {
                groups.push(self.group()?);
            }
            Element::Union(groups)
        };
        draft.add(element);
        Ok(())
    }

    /// To bind a constant is to list one value.
    fn bind(&mut self, draft: &Draft) -> Result<Element> {
        let (formula, slot) = self.assignment()?;
        if draft.scope.contains(&slot) {
            return Err(self.taken(slot, formula.position));
        }
        let term = match &formula.expression {
            Expression::Constant(value) => match value.term.clone() {
                Term::NamedNode(name) => TermPattern::NamedNode(name),
                Term::Literal(literal) => TermPattern::Literal(literal),
                Term::BlankNode(_) => unreachable!("an expression has no blank nodes"),
            },
            _ => return Ok(Element::Bind(formula, slot)),
        };
        Ok(Element::Values(Values { columns: vec![slot], rows: vec![vec![Some(term)]] }))
    }

    pub(super) fn values(&mut self) -> Result<Values> {
        let is_single = self.token.kind == Kind::Variable;
        let column = |this: &mut Self| this.target().map(|variable| variable.slot);
        let position = self.token.position;
        let columns = if is_single { vec![column(self)?] } else { self.listed("()", column)? };
        if columns.iter().collect::<IndexSet<_>>().len() < columns.len() {
            return Err(self.source.error(position, "VALUES names a variable twice"));
        }
        let rows = self.listed("{}", |this| {
            let position = this.token.position;
            let row = if is_single { vec![this.cell()?] } else { this.listed("()", Self::cell)? };
            let cause = format_args!("a row needs a value or `UNDEF` for each of the {} variables", columns.len());
            if row.len() == columns.len() { Ok(row) } else { Err(this.source.error(position, cause)) }
        })?;
        Ok(Values { columns, rows })
    }

    fn cell(&mut self) -> Result<Option<TermPattern>> {
        if self.eat("UNDEF") {
            return Ok(None);
        } else if self.token.is(",") {
            return Err(self.error("no commas stand between the values"));
        }
        self.constant()?.map(Some).ok_or_else(|| self.expected("a name, a literal or `UNDEF`"))
    }

    /// The items between a pair of brackets, with nothing between them.
    pub(super) fn listed<T>(&mut self, pair: &str, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.within(pair, |this| std::iter::from_fn(|| (!this.token.is(&pair[1..])).then(|| item(this))).collect())
    }
}

/// Each can then be tested as soon as its own variables have values.
fn add_conjuncts(Formula { expression, position }: Formula, filters: &mut Vec<Formula>) {
    match expression {
        Expression::Apply(Operator::And, conjuncts) => {
            conjuncts.into_iter().for_each(|expression| add_conjuncts(Formula { expression, position }, filters));
        }
        _ => filters.push(Formula { expression, position }),
    }
}
