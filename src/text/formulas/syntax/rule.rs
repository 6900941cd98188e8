//! The top level of the parser. It reads a line of one or more rules, such as
//! `budget: sum(Salary) <= 50k and if Ash then Bay`.
//!
//! ```text
//! line        = ["subject to"], rule, { ("and" | "&&" | "&" | ";" | ","), rule }
//! rule        = [label, ":"], (chain | row | placement | fill | implication)
//! chain       = sum, comparison, sum, { comparison, sum }, ["per", header]
//! fill        = "fill", slot, { ",", slot }, "from", header
//! implication = "if", ["not"], position, "then", ["not"], position
//! ```

use super::{
    parser::Parser,
    scanner::Kind,
    tree::{Body, Chain, Comparison, Expr, Phrase, Pick, Rule, Span},
};
use crate::{
    Error, Result,
    error::quote,
    limits,
    problem::slots::Slots,
    text::formulas::{
        advice,
        words::{first_word, in_word, is_opening_quote},
    },
};

const SEPARATORS: &str = ";,&";
const LONGEST_LABEL: usize = 80;
const LONGEST_HEADER: usize = 200;

impl<'a> Parser<'a> {
    /// The next rule of the line, if it has another.
    pub fn next_rule(&mut self) -> Result<Option<Rule>> {
        while self.is_at_any(SEPARATORS) {
            self.advance()?;
        }
        if self.is_at_end() {
            return Ok(None);
        }
        let start = self.token.span.start;
        self.has_compared = false;
        self.label = self.take_label()?;
        let rule = self.body().and_then(|body| {
            let rule = Rule { label: self.label.clone(), body, span: self.span_from(start) };
            self.end_of_rule().map(|()| rule)
        });
        rule.map(Some).map_err(|error| error.in_rule(self.label.as_deref()))
    }

    fn end_of_rule(&mut self) -> Result<()> {
        // A full stop may end the line.
        while self.is_at('.') && matches!(self.second_kind(), Kind::End | Kind::Sign('.' | ',' | ';')) {
            self.advance()?;
        }
        if self.is_at_end() || self.is_at_any(SEPARATORS) {
            return Ok(());
        }
        if !self.take_keyword("and")? {
            return Err(self.expected("an operator, or “and” to start another rule,"));
        }
        if self.is_at_end() { Err(self.expected("another rule")) } else { Ok(()) }
    }

    /// Takes the `budget:` of `budget: sum(Salary) <= 50k`.
    fn take_label(&mut self) -> Result<Option<String>> {
        let Some((label, after_colon)) = self.text_before_colon() else { return Ok(None) };
        let colon_end = self.text().len() - after_colon.len();
        let starts_with_term =
            self.is_at_word("count") || self.scope.knows(&label) || self.scope.knows(self.token_text());

        // In `if Ash then Bay and cap: …` the label is that of a later rule.
        let starts_a_rule =
            self.token.kind == Kind::Word && (starts_with_term || self.is_at_word("if") || self.is_at_word("fill"));
        if starts_a_rule && label.split(' ').any(|word| word.eq_ignore_ascii_case("and")) {
            return Ok(None);
        }

        // In `Ash: - Bay <= 0` or `P1:0 + P2 <= 1` the colon may be a slip, and the label a part of the formula.
        let splits_formula = starts_with_term && after_colon.trim_start().starts_with(['+', '-', '(']);
        let splits_word = after_colon.starts_with(|c: char| c.is_ascii_digit()) || label.ends_with(['-', '.']);
        if splits_formula || splits_word || label.chars().count() > LONGEST_LABEL {
            let advice = "Remove the colon, or use a short label such as “budget” with a space after its colon.";
            let cause = format!("{} could be a label, or a part of the formula. {advice}", quote(&label));
            return Err(Error::input(cause).at(self.token.span.start..colon_end));
        }
        self.resume_at(colon_end)?;
        Ok(Some(label))
    }

    /// The words or the quoted text that start here, if a colon follows them, and the text after that colon.
    fn text_before_colon(&self) -> Option<(String, &'a str)> {
        let rest = &self.text()[self.token.span.start..];
        let (words, length) = match &self.token.kind {
            Kind::Quoted(words) => (words.as_str(), self.token_text().len()),
            // A name may have a colon of its own.
            Kind::Word if !self.token_text().contains(':') => {
                let in_label = |c: char| in_word(c) || " -.'".contains(c);
                let words = rest[..rest.find(|c| !in_label(c)).unwrap_or(rest.len())].trim_end();
                (words, words.len())
            }
            _ => return None,
        };
        Some((words.into(), rest[length..].trim_start().strip_prefix(':')?))
    }

    fn body(&mut self) -> Result<Body> {
        if let Some(placement) = self.placement()? {
            return Ok(Body::Placement(placement));
        }
        if self.is_at_keyword("fill") {
            return self.fill();
        }
        if self.take_keyword("if")? {
            return self.implication();
        }
        match self.row()? {
            Some(row) => Ok(Body::Chain(row)),
            None => self.chain().map(Body::Chain),
        }
    }

    fn chain(&mut self) -> Result<Chain> {
        let mut sides = vec![self.side()?];
        let mut comparisons = Vec::new();
        while let Some(comparison) = self.comparison(&sides)? {
            comparisons.push(comparison);
            limits::check_expansion(comparisons.len(), 0)?;
            sides.push(self.side()?);
        }
        if comparisons.is_empty() {
            return Err(self.no_comparison(sides[0].span));
        }
        let per = if self.is_at_keyword("per") { Some(self.header_after_keyword()?) } else { None };
        Ok(Chain { sides, comparisons, per })
    }

    /// Takes a comparison sign, with any separators that a spreadsheet or LaTeX has put around it.
    fn comparison(&mut self, sides: &[Expr]) -> Result<Option<Comparison>> {
        if (self.is_at_any(SEPARATORS) || self.is_at_keyword("and")) && matches!(self.second_kind(), Kind::Relation(_))
        {
            // In `x1 >= 2, <= 3` the second bound is meant for x1, and not for the 2.
            if sides.len() > 1 && (!self.is_at('&') || sides.last().is_some_and(Expr::is_constant)) {
                let cause =
                    "A comparison after this has no left side. Repeat that side, or write a range as 2 <= x1 <= 3.";
                return Err(Error::input(cause).at(self.token.span));
            }
            self.advance()?;
        }
        let Kind::Relation(relation) = self.token.kind else { return Ok(None) };
        let span = self.advance()?.span;
        self.has_compared = true;
        if self.is_at_any(SEPARATORS) {
            self.advance()?;
        }
        Ok(Some(Comparison { relation, span }))
    }

    fn no_comparison(&self, side: Span) -> Error {
        let typed = side.of(self.text());
        if self.is_at_any(":)") && typed.len() <= 3 {
            return advice::numbered_rule(side.to(self.token.span).of(self.text())).at(side.to(self.token.span));
        }
        if matches!(self.token.kind, Kind::Number(_)) && typed.ends_with('.') {
            return advice::numbered_rule(typed).at(side);
        }
        if self.is_at_end() || self.is_at_any(SEPARATORS) || self.is_at_keyword("and") {
            let cause = format!("{} does not compare two sides. Write it like x1 + x2 <= 5.", quote(typed));
            return Error::input(cause).at(side);
        }
        self.expected("an operator or a comparison")
    }

    /// Takes the `per` or `from` that is the next token, and the header after it.
    fn header_after_keyword(&mut self) -> Result<Phrase> {
        let mut header =
            self.phrase(self.token.span.end, ";,&#", "a column, in quotation marks if it has a sign such as #")?;
        let typed = header.span.of(self.text());
        if !typed.starts_with(is_opening_quote) {
            // The header may have `and` in it, or another rule may follow.
            let ands =
                typed.match_indices(' ').filter(|(at, _)| first_word(&typed[at + 1..]).eq_ignore_ascii_case("and"));
            let ends = ands.map(|(at, _)| at).take_while(|&at| at < LONGEST_HEADER).chain([typed.len()]);
            let candidates: Vec<&str> = ends.map(|end| typed[..end].trim_end()).collect();
            let known = candidates.iter().rfind(|candidate| self.scope.has_column(candidate));
            let text = known.copied().unwrap_or(candidates[0].trim_end_matches('.'));
            header = Phrase { text: text.into(), span: Span::new(header.span.start, header.span.start + text.len()) };
        }
        self.resume_at(header.span.end)?;
        Ok(header)
    }

    fn fill(&mut self) -> Result<Body> {
        let mut slots = Vec::new();
        // The next token is `fill`, and later the comma after a slot.
        while slots.is_empty() || self.is_at(',') {
            let slot = self.slot()?;
            if slots.len() == Slots::MOST {
                return Err(
                    Error::limit("A fill rule has at most 128 slots. Use count for large numbers.").at(slot.span)
                );
            }
            self.resume_at(slot.span.end)?;
            slots.push(slot);
        }
        if self.is_at(';') {
            return Err(
                Error::input("Slots are separated by commas, as in fill GK, DF, DF from Role.").at(self.token.span)
            );
        }
        if !self.is_at_word("from") {
            return Err(self.expected("“from” and the column that says which slots a row fits"));
        }
        Ok(Body::Fill { slots, header: self.header_after_keyword()? })
    }

    /// The slot after the next token. It ends at a comma, or at the word `from`.
    fn slot(&mut self) -> Result<Phrase> {
        let start = self.token.span.end;
        let slot = self.phrase(start, ",;", "a slot")?;
        let typed = slot.span.of(self.text());
        if typed.starts_with(is_opening_quote) {
            return Ok(slot);
        }
        let word_starts = [0].into_iter().chain(typed.match_indices([' ', '\t']).map(|(at, _)| at + 1));
        let from = word_starts.into_iter().find(|&at| first_word(&typed[at..]).eq_ignore_ascii_case("from"));
        let text = typed[..from.unwrap_or(typed.len())].trim_end();
        if text.is_empty() {
            let cause =
                "A slot is missing before “from”. List the slots with commas between, as in fill GK, DF, DF from Role.";
            return Err(Error::input(cause).at(slot.span));
        }
        Ok(Phrase { text: text.into(), span: Span::new(slot.span.start, slot.span.start + text.len()) })
    }

    fn implication(&mut self) -> Result<Body> {
        let unsupported = |span: Span| {
            let cause = "An if rule links one position to another, as in if Ash then Bay, or if Ash then not Bay. \
                         Write anything else as a comparison, such as Ash + Bay <= 1 + Elm.";
            Error::input(cause).at(span)
        };
        let condition = self.pick()?;
        self.take(',')?;
        if !self.is_at_word("then") {
            return Err(if self.is_at_end() {
                self.expected("“then” and a position")
            } else {
                unsupported(self.token.span)
            });
        }
        self.advance()?;
        let consequence = self.pick()?;
        if matches!(self.token.kind, Kind::Relation(_) | Kind::Sign('+' | '-')) {
            return Err(unsupported(self.token.span));
        }
        Ok(Body::Implication { condition, consequence })
    }

    fn pick(&mut self) -> Result<Pick> {
        let is_chosen = !self.take_keyword("not")?;
        Ok(Pick { is_chosen, position: self.position("the name of a position")? })
    }
}
