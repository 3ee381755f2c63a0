//! The forms of query, and their modifiers.

use oxrdf::vocab::xsd;
use pincer_reasoner::{Error, Result};
use rustc_hash::FxHashSet;

use super::group::Draft;
use super::parser::Parser;
use super::token::{Kind, Token};
use super::tree::*;

const UPDATES: [&str; 10] = ["INSERT", "DELETE", "LOAD", "CLEAR", "CREATE", "DROP", "COPY", "MOVE", "ADD", "WITH"];
const CLAUSES: [&str; 6] = ["GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES"];

/// One that `SELECT` names.
struct Column {
    slot: Slot,
    position: usize,
    formula: Option<Formula>,
}

impl Parser<'_> {
    pub(super) fn query(&mut self) -> Result<()> {
        self.prologue()?;
        (self.syntax.form, self.syntax.select) = match self.token {
            token if token.is("SELECT") => (Form::Select, self.select()?),
            token if token.is("ASK") => {
                self.advance();
                (Form::Ask, Select { columns: Vec::new(), ..self.pattern_with_modifiers(Vec::new())? })
            }
            token if token.is("CONSTRUCT") => (Form::Construct, self.construct()?),
            token if token.is("DESCRIBE") => return Err(self.refusal("DESCRIBE has no defined answer; use CONSTRUCT")),
            token if UPDATES.iter().any(|it| token.is(it)) => return Err(self.error("this is an update, not a query")),
            token if token.is(".") || token.is(";") => return Err(self.error("a `PREFIX` line ends with its IRI")),
            _ => return Err(self.expected("`SELECT`, `ASK` or `CONSTRUCT`")),
        };
        match self.token.kind {
            Kind::End => Ok(()),
            _ if CLAUSES.iter().any(|clause| self.token.is(clause)) => {
                Err(self.error("the clauses come in the order GROUP BY, HAVING, ORDER BY, LIMIT and OFFSET, VALUES"))
            }
            _ => Err(self.expected("the end of the query")),
        }
    }

    fn prologue(&mut self) -> Result<()> {
        loop {
            if self.eat("BASE") {
                self.syntax.base = Some(self.full_iri()?);
            } else if self.eat("PREFIX") {
                let (Kind::Prefixed, Some((prefix, ""))) = (self.token.kind, self.token.text.split_once(':')) else {
                    return Err(self.expected("a prefix with its colon"));
                };
                self.advance();
                let namespace = self.full_iri()?.into_inner();
                self.prefixes.insert(prefix, namespace);
            } else {
                return Ok(());
            }
        }
    }

    fn construct(&mut self) -> Result<Select> {
        self.advance();
        let is_short = !self.token.is("{");
        if is_short {
            self.no_dataset()?;
            self.expect("WHERE")?;
        }
        let (position, mut draft) = (self.token.position, Draft::new(self));
        self.within("{}", |this| this.statements(&mut draft))?;
        let pattern = draft.finish(self);
        let is_plain = self.syntax.blocks.len() <= 1 && self.syntax.blocks.iter().all(|it| it.paths.is_empty());
        if !is_plain || self.syntax.variables.iter().any(|it| &*it.name == super::triples::MIDDLE) {
            return Err(self.source.error(position, "a template holds triples, and no paths"));
        }
        self.syntax.template = self.syntax.blocks.first().map(|block| block.triples.clone()).unwrap_or_default();
        let columns = pattern.scope.clone();
        self.shown.extend(&columns);
        if is_short {
            return self.modifiers(pattern, Vec::new()).map(|select| Select { columns, ..select });
        }
        self.needed.extend(&columns);
        (self.assigned, self.labels, self.syntax.blocks) = Default::default();
        self.pattern_with_modifiers(Vec::new()).map(|select| Select { columns, ..select })
    }

    pub(super) fn select(&mut self) -> Result<Select> {
        self.expect("SELECT")?;
        let is_distinct = self.eat("DISTINCT") || self.eat("REDUCED");
        let star = self.token.is("*").then(|| self.advance().position);
        let outer = self.aggregates.replace(Vec::new());
        let columns = if star.is_some() { Vec::new() } else { self.columns()? };
        let aggregates = std::mem::replace(&mut self.aggregates, outer).unwrap_or_default();
        let mut select = Select { is_distinct, ..self.pattern_with_modifiers(aggregates)? };
        match star {
            None => self.project(&mut select, columns)?,
            Some(position) if select.keys.is_some() => {
                return Err(self.source.error(position, "`SELECT *` cannot go with groups; name the variables"));
            }
            Some(_) => self.shown.extend(&select.columns),
        }
        Ok(select)
    }

    fn columns(&mut self) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        loop {
            let position = self.token.position;
            let (formula, slot) = match self.token.kind {
                Kind::Variable => (None, self.variable()?.slot),
                // As in `DISTINCT(?x)`, which Jena takes.
                _ if self.token.is("(") && self.is_at_bracketed_variable() => {
                    (None, self.within("()", Self::variable)?.slot)
                }
                _ if self.token.is("(") => self.assignment().map(|(formula, slot)| (Some(formula), slot))?,
                _ if self.token.is(",") => return Err(self.error("no commas stand between the variables of SELECT")),
                _ if self.token.is("AS") || (self.second().is("(") && !self.token.is("WHERE")) => {
                    return Err(self.error("an expression in SELECT needs brackets and a name: `(COUNT(?x) AS ?n)`"));
                }
                _ if columns.is_empty() => return Err(self.expected("a variable or `*`")),
                _ => return Ok(columns),
            };
            self.needed.push(slot);
            columns.push(Column { slot, position, formula });
        }
    }

    fn is_at_bracketed_variable(&self) -> bool {
        self.second().kind == Kind::Variable && Token::at(self.source.0, self.second().end()).is(")")
    }

    /// `(expression AS ?variable)`
    pub(super) fn assignment(&mut self) -> Result<(Formula, Slot)> {
        self.within("()", |this| {
            let formula = this.formula(Self::expression)?;
            this.expect("AS")?;
            Ok((formula, this.target()?.slot))
        })
    }

    pub(super) fn taken(&self, slot: Slot, position: usize) -> Error {
        let name = &self.syntax.variables[slot].name;
        self.source.error(position, format_args!("{name} has a value already; `AS` needs a new variable"))
    }

    /// Replaces the columns, which are so far all that is in scope.
    fn project(&self, select: &mut Select, columns: Vec<Column>) -> Result<()> {
        let mut visible: FxHashSet<Slot> = select.columns.drain(..).collect();
        visible.extend(select.aggregates.iter().map(|aggregate| aggregate.slot));
        let mut shown = FxHashSet::default();
        for Column { slot, position, formula } in columns {
            let mut ungrouped = None;
            formula.as_ref().map_or(&Expression::Variable(slot), |it| &it.expression).walk(&mut |part| match *part {
                Expression::Variable(slot) if select.keys.is_some() && !visible.contains(&slot) => {
                    ungrouped = Some(slot)
                }
                _ => {}
            });
            if let Some(name) = ungrouped.map(|slot| &self.syntax.variables[slot].name) {
                let cause = format!("{name} is not grouped by; add it to GROUP BY, or take `SAMPLE({name})`");
                return Err(self.source.error(position, cause));
            }
            if formula.is_some() && (!visible.insert(slot) || shown.contains(&slot)) {
                return Err(self.taken(slot, position));
            }
            select.computed.extend(formula.map(|formula| (formula, slot)));
            if shown.insert(slot) {
                select.columns.push(slot);
            }
        }
        Ok(())
    }

    fn no_dataset(&self) -> Result<()> {
        match self.token.is("FROM") {
            true => Err(self.refusal("FROM names other data than the ontology, and nothing is fetched")),
            false => Ok(()),
        }
    }

    fn pattern_with_modifiers(&mut self, aggregates: Vec<Aggregate>) -> Result<Select> {
        self.no_dataset()?;
        self.eat("WHERE");
        let pattern = self.group()?;
        self.modifiers(pattern, aggregates)
    }

    /// Its columns are all that is in scope.
    fn modifiers(&mut self, pattern: Group, aggregates: Vec<Aggregate>) -> Result<Select> {
        let mut select = Select { pattern, ..Select::default() };
        let outer = self.aggregates.take();
        if self.eat("GROUP") {
            self.expect("BY")?;
            select.keys = Some(self.conditions(Self::group_key)?);
        }
        self.aggregates = Some(aggregates);
        if self.eat("HAVING") {
            select.having = self.conditions(|this| this.formula(Self::constraint))?;
        }
        if self.eat("ORDER") {
            self.expect("BY")?;
            select.order = self.conditions(Self::sort_key)?;
        }
        select.aggregates = std::mem::replace(&mut self.aggregates, outer).unwrap_or_default();
        if !select.aggregates.is_empty() {
            select.keys.get_or_insert_default();
        }
        select.limit = self.count("LIMIT")?;
        select.offset = self.count("OFFSET")?.unwrap_or(0);
        if select.limit.is_none() {
            select.limit = self.count("LIMIT")?;
        }
        select.values = self.eat("VALUES").then(|| self.values()).transpose()?;
        let keys = select.keys.as_ref().map(|keys| keys.iter().map(|key| key.1).collect());
        select.columns = keys.unwrap_or_else(|| select.pattern.scope.clone());
        let scope: FxHashSet<Slot> = select.columns.iter().copied().collect();
        select.columns.extend(select.values.iter().flat_map(|it| &it.columns).filter(|slot| !scope.contains(slot)));
        Ok(select)
    }

    /// One or more.
    fn conditions<T>(&mut self, one: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut all = vec![one(self)?];
        while !CLAUSES.iter().any(|clause| self.token.is(clause))
            && (self.token.kind == Kind::Variable || self.token.is("(") || self.is_at_call())
        {
            all.push(one(self)?);
        }
        match self.token {
            token if token.is(",") => Err(self.error("no commas stand between the keys")),
            token if token.is("ASC") || token.is("DESC") => Err(self.error("the direction comes first: `DESC(?x)`")),
            _ => Ok(all),
        }
    }

    fn group_key(&mut self) -> Result<(Formula, Slot)> {
        let (formula, name) = match self.token.is("(") {
            true => self.within("()", |this| {
                Ok((this.formula(Self::expression)?, this.eat("AS").then(|| this.target()).transpose()?))
            })?,
            false => (self.formula(Self::variable_or_constraint)?, None),
        };
        let slot = match (name, &formula.expression) {
            (Some(name), _) => name.slot,
            (None, &Expression::Variable(slot)) => slot,
            (None, _) => self.fresh("a key").slot,
        };
        Ok((formula, slot))
    }

    fn sort_key(&mut self) -> Result<(Formula, bool)> {
        let direction = (self.token.is("ASC") || self.token.is("DESC")).then(|| self.advance());
        let key = if direction.is_some() { Self::bracketed } else { Self::variable_or_constraint };
        Ok((self.formula(key)?, direction.is_some_and(|it| it.is("DESC"))))
    }

    fn variable_or_constraint(&mut self) -> Result<Expression> {
        if self.token.kind == Kind::Variable { self.primary() } else { self.constraint() }
    }

    fn count(&mut self, keyword: &str) -> Result<Option<usize>> {
        if !self.eat(keyword) {
            return Ok(None);
        } else if self.token.kind != Kind::Number(xsd::INTEGER) || self.token.text.starts_with('-') {
            return Err(self.expected("a whole number"));
        }
        Ok(Some(self.advance().text.parse().unwrap_or(usize::MAX)))
    }
}
