//! Rules that are written as a row of a matrix: `1 1 0 0 >= 6`, `1,1,0,0,<=,6` or `2 <= [1, 0, 0, 1] <= 5`.
//!
//! A rule is a row if it names no position. Its side before the last is then a list, which the reader of lists reads.

use super::{
    parser::Parser,
    scanner::{Kind, Token},
    tree::{Chain, Comparison, Expr, Node, Span},
};
use crate::{Result, limits, text::numbers::list};

/// What stands between a rule's sides and its signs when it is pasted from a spreadsheet or from LaTeX.
const PADDING: [char; 5] = [' ', '\t', ',', ';', '&'];

/// The tokens between two separators, none of which names a position.
struct Stretch {
    span: Span,
    comparisons: Vec<Comparison>,
}

impl Parser<'_> {
    /// The rule that starts here, if it is a row.
    pub(super) fn row(&mut self) -> Result<Option<Chain>> {
        let Some(Stretch { span, comparisons }) = self.row_ahead() else { return Ok(None) };
        limits::check_expansion(comparisons.len(), 0)?;
        let starts = [span.start].into_iter().chain(comparisons.iter().map(|sign| sign.span.end));
        let ends = comparisons.iter().map(|sign| sign.span.start).chain([span.end]);
        let mut sides = Vec::new();
        for (start, end) in starts.zip(ends) {
            let padded = &self.text()[start..end];
            let start = end - padded.trim_start_matches(PADDING).len();
            let side = Span::new(start, start + padded.trim_matches(PADDING).len());
            let is_list = sides.len() + 1 == comparisons.len() && side.start < side.end;
            sides.push(if is_list {
                self.list(side)?
            } else {
                Parser::new(self.text(), side, self.scope)?.objective()?
            });
        }
        self.resume_at(span.end)?;
        Ok(Some(Chain { sides, comparisons, per: None }))
    }

    fn list(&self, span: Span) -> Result<Expr> {
        let numbers = list::read(span.of(self.text()), self.scope.decimal).map_err(|error| error.at_no_span().at(span));
        // Only a word is looked up among the names, so one such as `101` needs its quotation marks.
        let has_name = span.of(self.text()).split_whitespace().any(|word| self.scope.knows(word));
        let numbers = numbers.map_err(|error| {
            if has_name { error.advising("If it is a name, put it in quotation marks.") } else { error }
        })?;
        Ok(Expr { node: Node::Row(numbers), span })
    }

    /// Commas and semicolons may separate rows, or the numbers of one row. They separate rows if there is a comparison
    /// on both sides of the first.
    fn row_ahead(&self) -> Option<Stretch> {
        let mut tokens = [self.token.clone()].into_iter().chain(self.scanner.tokens());
        let mut row = self.stretch(&mut tokens)?;
        let mut next = self.stretch(&mut tokens);
        if !row.comparisons.is_empty() && next.as_ref().is_none_or(|next| !next.comparisons.is_empty()) {
            return Some(row);
        }
        while let Some(stretch) = next {
            row.span = row.span.to(stretch.span);
            row.comparisons.extend(stretch.comparisons);
            next = self.stretch(&mut tokens);
        }
        (!row.comparisons.is_empty()).then_some(row)
    }

    /// Takes the tokens up to the next separator. There is no stretch if there are none, or if one names a position.
    fn stretch(&self, tokens: &mut impl Iterator<Item = Token>) -> Option<Stretch> {
        let mut span: Option<Span> = None;
        let mut comparisons = Vec::new();
        for token in tokens {
            let typed = token.span.of(self.text());
            match token.kind {
                Kind::Sign(';') => break,
                Kind::Sign(',') if self.text()[token.span.end..].starts_with(' ') => break,
                Kind::Sign('&') if typed == "&&" => break,
                Kind::Word if typed.eq_ignore_ascii_case("and") => break,
                // R writes a list as `c(1L, 0L)`.
                Kind::Word if ["c", "L"].contains(&typed) && !self.scope.knows(typed) => {}
                Kind::Word | Kind::Quoted(_) | Kind::Variable(_) | Kind::Sign('∑') => return None,
                Kind::Relation(relation) => comparisons.push(Comparison { relation, span: token.span }),
                _ => {}
            }
            span = Some(span.unwrap_or(token.span).to(token.span));
        }
        Some(Stretch { span: span?, comparisons })
    }
}
