//! Reads the *objective*: the coefficients of the value L by which solutions are ranked.
//!
//! The text may be a list such as `9, 8.4, 7`, a formula such as `max L = 9x1 + 8.4x2`, or a column such as
//! `sum(Points)`. The *sense* says whether to minimise or to maximise.
//!
//! ```text
//! objective = [sense, [":" | "="]], [label, ("=" | ":")], (list | sum | header), ["→", sense]
//! ```

use super::{
    doubts,
    meaning::Evaluator,
    scope::Scope,
    syntax::{
        parser::Parser,
        scanner::{Kind, Scanner, Token},
        tree::{Call, Expr, Function, Node, Phrase, Span},
    },
};
use crate::{
    Code, Constraint, Error, Number, Relation, Result, Sense,
    error::quote,
    text::numbers::{list, wrappers::is_arithmetic},
};

/// A label such as `f(x1, x2, x3) =` ends within this many tokens.
const LONGEST_LABEL: usize = 200;

#[derive(Default)]
pub(crate) struct Objective {
    pub coefficients: Vec<Number>,
    /// A formula may leave out the last positions, whose coefficients are zero.
    pub is_formula: bool,
    /// What the text says, as in `max 2x1 + x2`.
    pub sense: Option<Sense>,
    /// Whether its label, such as `Zmax`, asks for the highest value. A sense that is given overrides this.
    pub suggests_max: bool,
    /// The headers of the columns that it uses.
    pub headers: Vec<String>,
    /// The constraints that leave out the rows which have a gap in those columns.
    pub exclusions: Vec<Constraint>,
}

impl Objective {
    pub fn list(coefficients: Vec<Number>) -> Self {
        Self { coefficients, ..Self::default() }
    }

    /// A text that can be read without names means the same whatever names there are.
    pub fn read(text: &str, scope: &Scope) -> Result<Self> {
        list::check_size(text)?;
        let whole = Span::new(0, text.len());
        let reader = Reader { text, scope };
        reader.read(whole).map_err(|error| error.at(whole).in_text(text))
    }
}

/// What stands around the list or the formula.
struct Frame {
    sense: Option<Sense>,
    /// The word at the start that gave the sense.
    sense_word: Option<Span>,
    /// All but the sense.
    statement: Span,
    /// The part of that before an equals sign or a colon.
    label: Option<Span>,
    /// The part after it.
    body: Span,
}

fn looks_like_list(text: &str) -> bool {
    let has_separators = text.contains('\t') || text.contains(", ") || text.contains("; ");
    let starts_with_word = text.trim_start().starts_with(char::is_alphabetic);
    !text.contains(char::is_alphabetic) || (has_separators && !starts_with_word && !text.contains("+ "))
}

/// Whether the label of a formula is like `Maximum Z`, `Max. Z`, `Z_max` or `highest`. One like `max_cost` is only a
/// name.
fn suggests_max(label: &str) -> bool {
    let label = label.trim().to_lowercase();
    let name = label.split('(').next().unwrap_or_default().trim_end_matches([' ', '}']);
    let has_word = name
        .split(' ')
        .any(|word| word.starts_with("maxim") && !word.contains('_') || ["max.", "highest"].contains(&word));
    has_word || (name.ends_with("max") && !name.contains("min"))
}

struct Reader<'a> {
    text: &'a str,
    scope: &'a Scope<'a>,
}

impl Reader<'_> {
    fn tokens(&self, span: Span) -> impl Iterator<Item = Token> {
        Scanner::new(self.text, span, self.scope).tokens()
    }

    fn has_variable(&self, span: Span) -> bool {
        let has_x = span.of(self.text).contains(|c: char| c == 'x' || c == 'X' || !c.is_ascii());
        has_x && self.tokens(span).any(|token| matches!(token.kind, Kind::Variable(_)))
    }

    fn read(&self, whole: Span) -> Result<Objective> {
        let frame = self.frame(whole);
        if self.has_variable(frame.body) {
            return self.formula(&frame, whole);
        }
        let list_error = match self.list(&frame) {
            Err(error) if error.code() == Code::Input && !self.scope.is_empty() => error,
            outcome => return outcome,
        };
        // It is no list, so it may be a formula in names. If it is neither, the error is that of what it looks like.
        self.formula(&frame, whole)
            .map_err(|error| if looks_like_list(frame.body.of(self.text)) { list_error } else { error })
    }

    fn is_variable(&self, span: Span) -> bool {
        let tokens: Vec<Token> = self.tokens(span).take(2).collect();
        matches!(tokens[..], [Token { kind: Kind::Variable(_), .. }])
    }

    fn frame(&self, whole: Span) -> Frame {
        let (sense, sense_word, statement) = match (self.closing_sense(whole), self.opening_sense(whole)) {
            (Some((sense, statement)), _) => (Some(sense), None, statement),
            (None, Some((sense, word, statement))) => (Some(sense), Some(word), statement),
            (None, None) => (None, None, whole),
        };
        let sign = self.label_sign(statement);
        let label = sign.map(|sign| Span::new(statement.start, sign.start));
        let body = sign.map_or(statement, |sign| Span::new(sign.end, statement.end));
        // Within a label only the whole verb gives a sense: `profit to maximise`, but not `max_cost`.
        let verbs = label.into_iter().flat_map(|label| label.of(self.text).split(|c: char| !c.is_alphabetic()));
        let sense = sense.or_else(|| verbs.filter(|word| word.len() > 3).find_map(|word| word.parse().ok()));
        Frame { sense, sense_word, statement, label, body }
    }

    /// The sense of `… → max`, and the text before the arrow.
    fn closing_sense(&self, whole: Span) -> Option<(Sense, Span)> {
        let arrow = ["->", "→", "\\to", "\\rightarrow"].iter().filter_map(|arrow| self.text.rfind(arrow)).max()?;
        let mut after = self.tokens(Span::new(arrow, whole.end)).skip(1);
        let sense = after.next()?.span.of(self.text).parse().ok()?;
        after.all(|token| matches!(token.kind, Kind::Sign('.' | ',' | ';'))).then_some((sense, Span::new(0, arrow)))
    }

    /// The sense of `max: …`, the span of its word, and the text after it.
    fn opening_sense(&self, whole: Span) -> Option<(Sense, Span, Span)> {
        let first = self.tokens(whole).next()?;
        let typed = first.span.of(self.text);
        let length = typed.bytes().take_while(u8::is_ascii_alphabetic).count();
        let sense = typed[..length].parse().ok()?;
        let word = Span::new(first.span.start, first.span.start + length);
        let rest = Span::new(word.end, whole.end);
        let after = rest.of(self.text);
        // In `max_cost = …`, `max(…)` and `max <- …` the word belongs to a program.
        let is_of_program = after.starts_with(['_', '.'])
            || after.trim_start().starts_with("<-")
            || (after.starts_with('(') && !self.has_variable(rest));
        let start = whole.end - after.trim_start().trim_start_matches([':', '=']).len();
        (!is_of_program).then_some((sense, word, Span::new(start, whole.end)))
    }

    /// The first equals sign or colon outside all brackets.
    fn label_sign(&self, statement: Span) -> Option<Span> {
        let mut depth = 0;
        let mut follows_word = false;
        for token in self.tokens(statement).take(LONGEST_LABEL) {
            match token.kind {
                Kind::Sign('(' | '[' | '{') => depth += 1,
                Kind::Sign(')' | ']' | '}') => depth -= 1,
                Kind::Relation(Relation::Equal) if depth == 0 => return Some(token.span),
                Kind::Sign(':') if depth == 0 && follows_word => return Some(token.span),
                Kind::Relation(_) if depth == 0 => return None,
                _ => {}
            }
            follows_word = matches!(token.kind, Kind::Word | Kind::Sign(')'));
        }
        None
    }

    /// Whether the text before the sign only names L. It may list the variables, as `f(x1, x2)` does.
    fn is_label(&self, label: Span) -> bool {
        let typed = label.of(self.text).trim_end();
        let name = Span::new(label.start, label.start + typed.find('(').unwrap_or(typed.len()));
        let is_closed = !typed.contains('(') || typed.ends_with(')');
        is_closed && !typed.contains('+') && !self.has_variable(name) && !is_arithmetic(name.of(self.text))
    }

    fn equation(&self, statement: Span) -> Error {
        let typed = quote(statement.of(self.text));
        Error::input(format!("{typed} is an equation, and not the formula of L. Move it to the constraints."))
            .at(statement)
    }

    /// The reader of lists takes off any label itself, since it knows those of programs too.
    fn list(&self, frame: &Frame) -> Result<Objective> {
        // Blanking the sense keeps every line and every byte where it was.
        let blank = |byte: u8| if byte == b'\n' { '\n' } else { ' ' };
        let mut text: String = self.text[..frame.statement.start].bytes().map(blank).collect();
        text.push_str(frame.statement.of(self.text));
        let list = list::read_coefficients(&text, self.scope.decimal);
        if let Some(label) = frame.label.filter(|&label| self.has_variable(label) && !self.is_label(label)) {
            // A program may well call its list x1.
            let names_the_list = self.is_variable(label) && list.as_ref().is_ok_and(|list| list.len() > 1);
            if !names_the_list {
                return Err(self.equation(frame.statement));
            }
        }
        Ok(Objective { sense: frame.sense, ..Objective::list(list?) })
    }

    /// What looks like a sense or a label may instead be part of a name or a header, as in `Max + 2 Ash` and
    /// `Max Speed`.
    fn formula(&self, frame: &Frame, whole: Span) -> Result<Objective> {
        let framed = self.framed_formula(frame);
        let may_be_unframed = !self.scope.is_empty() && (frame.sense_word.is_some() || frame.label.is_some());
        let Some(unframed) = may_be_unframed.then(|| self.body(whole).ok()).flatten() else { return framed };
        let Some(word) = frame.sense_word.filter(|_| framed.is_ok()) else { return Ok(unframed) };
        // Nobody starts a formula with a plus sign.
        if self.text[word.end..].trim_start().starts_with('+') {
            return Ok(unframed);
        }
        let advice = "Put a colon after a sense, and quotation marks around a name.";
        Err(Error::input(format!(
            "{} could be the sense, or a part of the formula. {advice}",
            quote(word.of(self.text))
        ))
        .at(word))
    }

    fn framed_formula(&self, frame: &Frame) -> Result<Objective> {
        let Some(label) = frame.label else { return Ok(Objective { sense: frame.sense, ..self.body(frame.body)? }) };
        let names_a_position = self.scope.knows(label.of(self.text)) && !self.has_variable(frame.body);
        if names_a_position || !self.is_label(label) {
            return Err(self.equation(frame.statement));
        }
        Ok(Objective { sense: frame.sense, suggests_max: suggests_max(label.of(self.text)), ..self.body(frame.body)? })
    }

    /// Reads a sum, or a header by itself, which stands for its column.
    fn body(&self, span: Span) -> Result<Objective> {
        let formula = match self.lone_header(span) {
            Some(header) => Expr {
                node: Node::Call(Call { function: Function::Sum, header: Some(header), filters: Vec::new() }),
                span,
            },
            None => Parser::new(self.text, span, self.scope)?.objective()?,
        };
        doubts::check_products(&formula, self.text)?;
        let mut evaluator = Evaluator::new(self.scope);
        let linear = evaluator.linear(&formula, self.text)?.merged()?;
        if !linear.constant.is_zero() {
            let constant = formula.terms().into_iter().find(|term| term.is_constant()).unwrap_or(&formula);
            let cause = format!("L has the constant term {}. Remove it: it changes no rank.", linear.constant);
            return Err(Error::input(cause).at(constant.span));
        }
        let mut coefficients = vec![Number::default(); linear.terms.last().map_or(0, |(last, _)| last + 1)];
        for (position, coefficient) in linear.terms {
            coefficients[position] = coefficient;
        }
        Ok(Objective {
            coefficients,
            is_formula: true,
            sense: None,
            suggests_max: false,
            headers: evaluator.take_headers(),
            exclusions: evaluator.take_exclusions(),
        })
    }

    fn lone_header(&self, span: Span) -> Option<Phrase> {
        let tokens: Vec<Token> = self.tokens(span).take(2).collect();
        let text = match &tokens[..] {
            [Token { kind: Kind::Variable(_), .. }] => return None,
            [Token { kind: Kind::Quoted(header), .. }] if !self.scope.knows(header) => header,
            _ => span.of(self.text).trim(),
        };
        self.scope.has_column(text).then(|| Phrase { text: text.into(), span })
    }
}
