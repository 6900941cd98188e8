//! Completes the header, label, name or keyword that is being typed in a rule.
//!
//! The line is unfinished, so it cannot be parsed. The last bracket and the last keyword before the caret say what may
//! follow.

use super::outline::{ColumnOutline, Outline};
use crate::text::{formulas::words::written, nearest::folded};

const MOST_OFFERED: usize = 8;
const KEYWORDS: [&str; 7] = ["sum(", "count", "avg(", "fill ", "per ", "if ", "then "];
/// What a header, a label or a name comes after.
const LEADS: [&str; 21] = [
    "(", ")", ",", ";", ":", "&", "=", "<", ">", "+", " - ", "*", "/", " per ", " from ", "fill ", " has ", " and ",
    "if ", " then ", " not ",
];

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Completions {
    /// The end of the line that an option replaces.
    pub typed: String,
    /// Each as it would be written in a rule.
    pub options: Vec<String>,
}

/// `line` is the text from the start of the caret's line up to the caret.
pub(crate) fn complete(line: &str, outline: &Outline) -> Completions {
    if line.contains('#') {
        return Completions::default();
    }
    let (before, typed) = line.split_at(start_of_last_word(line));
    let typed = typed.trim_start();
    let headers = || outline.columns.iter().map(|column| column.header.as_str());
    let last_word = before.split_whitespace().last().unwrap_or_default().to_lowercase();
    let rule = before.rsplit([';', ':']).next().unwrap_or_default().trim_start().to_lowercase();

    let candidates: Vec<&str> = if last_word == "per" || last_word == "from" {
        headers().collect()
    } else if let Some(arguments) = open_call(before) {
        match tested_column(arguments, outline) {
            Some(column) => column.labels.iter().map(String::as_str).collect(),
            None if arguments.trim_end().ends_with(['<', '>', '=']) => Vec::new(),
            None => headers().collect(),
        }
    } else if typed.is_empty() {
        Vec::new()
    } else if rule.starts_with("fill ") {
        let slot_columns = outline.columns.iter().filter(|column| column.labels.len() <= 30);
        slot_columns.flat_map(|column| &column.labels).map(String::as_str).collect()
    } else {
        return with_names_and_keywords(typed, outline);
    };
    Completions { typed: typed.into(), options: matching(typed, &candidates).into_iter().map(written).collect() }
}

/// Where the header, label or name at the end of a line starts. An open quotation mark is a part of it.
fn start_of_last_word(line: &str) -> usize {
    if line.matches('"').count() % 2 == 1 {
        return line.rfind('"').unwrap_or_default();
    }
    let lower = line.to_ascii_lowercase();
    let is_whole =
        |lead: &str, at: usize| !lead.starts_with(char::is_alphabetic) || !lower[..at].ends_with(char::is_alphanumeric);
    let ends =
        LEADS.iter().filter_map(|lead| lower.rfind(lead).filter(|&at| is_whole(lead, at)).map(|at| at + lead.len()));
    ends.chain(line.rfind('"').map(|at| at + 1)).max().unwrap_or(0)
}

/// The text after the bracket of a call that is still open.
fn open_call(before: &str) -> Option<&str> {
    let lower = before.to_ascii_lowercase();
    let start = ["sum(", "count(", "avg("].iter().filter_map(|call| Some(lower.rfind(call)? + call.len())).max()?;
    let arguments = &before[start..];
    (arguments.matches(')').count() <= arguments.matches('(').count()).then_some(arguments)
}

/// The column whose labels may come next, after `Role =`, `Role has` or `Role in (GK,`.
fn tested_column<'a>(arguments: &str, outline: &'a Outline) -> Option<&'a ColumnOutline> {
    let lower = arguments.to_lowercase();
    let open_list = lower.rfind(" in (").filter(|&at| !lower[at..].contains(')'));
    let head = match open_list {
        Some(at) => lower[..at].trim_end_matches(" not"),
        None => ["!=", "=", " has"].iter().find_map(|test| lower.trim_end().strip_suffix(test))?,
    };
    let head = head.trim_end().trim_end_matches('"');
    outline
        .columns
        .iter()
        .filter(|column| head.ends_with(&column.header.to_lowercase()))
        .max_by_key(|column| column.header.len())
}

fn with_names_and_keywords(typed: &str, outline: &Outline) -> Completions {
    // After a number there may be a factor or a keyword, as in `2 Ash` and `3 per`.
    let word = typed.trim_start_matches(|c: char| c.is_ascii_digit() || ".,$ ".contains(c));
    let is_variable = word.strip_prefix('x').is_some_and(|index| index.bytes().all(|byte| byte.is_ascii_digit()));
    // Letters straight after a digit belong to the number, as in `50K`. Enter after a label must start a new line too.
    let is_in_number = typed[..typed.len() - word.len()].ends_with(|c: char| c != ' ');
    let mut labels = outline.columns.iter().flat_map(|column| &column.labels);
    if word.is_empty() || is_in_number || is_variable || labels.any(|label| label.eq_ignore_ascii_case(word)) {
        return Completions::default();
    }
    let names: Vec<&str> = outline.names.iter().chain(&outline.matrix).map(String::as_str).collect();
    let has_keywords = !outline.columns.is_empty() && outline.matrix.is_empty();
    let keywords =
        KEYWORDS.into_iter().filter(|keyword| has_keywords && keyword.starts_with(word) && keyword.trim() != word);
    let mut options: Vec<String> =
        keywords.map(String::from).chain(matching(word, &names).into_iter().map(written)).collect();
    options.truncate(if KEYWORDS.iter().any(|keyword| keyword.trim() == word) { 0 } else { MOST_OFFERED });
    Completions { typed: word.into(), options }
}

/// The candidates that start with what was typed, and then those that have a later word which does. There are none once
/// it is whole, so that Enter starts a new line.
fn matching<'a>(typed: &str, candidates: &[&'a str]) -> Vec<&'a str> {
    let is_quoted = typed.starts_with('"');
    let typed = folded(typed.trim_start_matches('"'));
    let mut first = Vec::new();
    let mut later = Vec::new();
    for &candidate in candidates.iter().filter(|candidate| !candidate.is_empty()) {
        let text = folded(candidate);
        if text == typed && !is_quoted {
            return Vec::new();
        }
        if text.starts_with(&typed) && first.len() < MOST_OFFERED && !first.contains(&candidate) {
            first.push(candidate);
        } else if later.len() < MOST_OFFERED
            && !text.starts_with(&typed)
            && text.split(' ').any(|word| word.starts_with(&typed))
        {
            later.push(candidate);
        }
    }
    first.append(&mut later);
    first.truncate(MOST_OFFERED);
    first
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::text::fields::Fields;

    /// The offers here are model-labelled.
    #[test]
    fn what_is_offered_depends_on_the_place() {
        let columns = "Team: Red, Sky Blue, Red\nCan play: PG/SG, C, SG\nSalary: 1, 2, 3".into();
        let outline =
            Outline::of(&Fields { names: "Ash, Silver Birch, Cedar".into(), columns, ..Fields::default() }).unwrap();
        let cases: [(&str, &str, &[&str]); 14] = [
            ("sum(", "", &["Team", "\"Can play\"", "Salary"]),
            ("sum(Salary, te", "te", &["Team"]),
            ("count(Team = s", "s", &["\"Sky Blue\""]),
            ("count(Team not in (Red, \"Sky", "\"Sky", &["\"Sky Blue\""]),
            ("count(\"Can play\" has ", "", &["SG", "PG", "C"]),
            ("count <= 3 per ca", "ca", &["\"Can play\""]),
            ("fill PG, s", "s", &["\"Sky Blue\"", "SG"]),
            ("if Ash then not bir", "bir", &["\"Silver Birch\""]),
            ("Ash + 2 ce", "ce", &["Cedar"]),
            ("count <= 3 per Team", "Team", &[]),
            ("count(Salary >= ", "", &[]),
            ("sum(Salary) <= 50k", "", &[]),
            ("sum(Salary) <= 50S", "", &[]),
            ("Team != C", "", &[]),
        ];
        for (line, typed, options) in cases {
            let found = complete(line, &outline);
            assert_eq!(
                (found.typed.as_str(), found.options),
                (typed, options.iter().map(|option| option.to_string()).collect()),
                "{line}"
            );
        }
    }
}
