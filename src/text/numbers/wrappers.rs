//! Removes what a console or a program puts around a list, such as prompts, labels, quotation marks and brackets. For
//! example, `a = np.array([1, 2, 3])` becomes `1, 2, 3`. Every line stays where it was, so that errors can name the
//! right one.

use super::{repeats::TIMES, spelling::FIRM_COMMA};
use crate::{Error, Number, Result, error::quote};

/// Calls whose arguments are simply the numbers. The second `с` is Cyrillic.
const PLAIN_CALLS: [&str; 22] = [
    "array", "asarray", "matrix", "tensor", "series", "list", "tuple", "vec", "vector", "c", "с", "decimal", "float",
    "int", "float16", "float32", "float64", "int8", "int16", "int32", "int64", "uint8",
];

pub(crate) fn unwrap(text: &str) -> Result<String> {
    let lines = console_lines(text)?;
    brackets(&quotes(&without_label(&lines)))
}

/// Blanks out prompts, row labels and column headings.
fn console_lines(text: &str) -> Result<String> {
    let last = text.trim_end().rsplit('\n').next().unwrap_or_default();
    let footer = ["dtype: ", "Name: ", "Freq: "].iter().any(|start| last.trim_start().starts_with(start));
    let pandas = footer && last.contains("dtype: ") && !last.contains("Length");
    let mut plain = String::with_capacity(text.len());
    for (index, line) in text.split('\n').enumerate() {
        let bare = line.trim();
        if bare.strip_suffix('*').is_some_and(|factor| factor.trim().parse::<Number>().is_ok()) {
            let cause = format!("{} scales numbers that were rounded for display. Paste them in full.", quote(bare));
            return Err(Error::input(cause).on_line(index + 1));
        }
        let fence =
            bare.strip_prefix("```").is_some_and(|language| language.bytes().all(|byte| byte.is_ascii_alphabetic()));
        let kept = if is_heading(bare) || fence || bare.starts_with("# ") || (pandas && line == last) {
            ""
        } else if pandas {
            bare.rsplit(' ').next().unwrap_or_default()
        } else {
            after_prompt(bare).unwrap_or(line)
        };
        plain.extend([if index > 0 { "\n" } else { "" }, kept]);
    }
    Ok(plain)
}

/// Whether a line is MATLAB's `Column 7` or `Columns 1 through 6`, or a spreadsheet's `Column1`.
fn is_heading(line: &str) -> bool {
    let Some(rest) = line.strip_prefix("Columns").or(line.strip_prefix("Column")) else { return false };
    let words: Vec<_> = rest.trim_end_matches(':').split_whitespace().collect();
    matches!(words[..], [first] | [first, "through" | "to" | "and", _] if first.parse::<u32>().is_ok())
}

/// The rest of a line that starts with `>>>`, `Out[3]:` or R's `[1]`.
fn after_prompt(line: &str) -> Option<&str> {
    if let Some(rest) = [">>> ", ">> ", "> "].iter().find_map(|prompt| line.strip_prefix(prompt)) {
        return Some(rest);
    }
    let (index, rest) = line.strip_prefix("Out").unwrap_or(line).strip_prefix('[')?.split_once(']')?;
    let rest =
        rest.strip_prefix(':').or(rest.strip_prefix(' ').filter(|rest| !rest.trim_start().starts_with(['[', ','])))?;
    index.parse::<u32>().is_ok().then_some(rest)
}

/// Drops `alpha =` or `a <-`, and the mark that ends a sentence or a statement.
fn without_label(text: &str) -> String {
    let text = text.trim_end();
    let text = text.strip_suffix(['.', ';']).filter(|rest| !rest.ends_with('.')).unwrap_or(text);
    let text = ["^T", "^{T}", ".T"].iter().find_map(|transpose| text.strip_suffix(transpose)).unwrap_or(text);
    let text = text.strip_suffix('\'').filter(|rest| rest.ends_with(']')).unwrap_or(text);
    let is_label = |(label, _): &(&str, &str)| {
        label.trim_start().starts_with(char::is_alphabetic)
            && !label.trim().contains(['(', '[', ',', ';', '\n'])
            && !is_arithmetic(label)
    };
    match ["=", "<-", ": "].iter().find_map(|sign| text.split_once(sign).filter(is_label)) {
        Some((label, rest)) => label.chars().filter(|&c| c == '\n').chain(rest.chars()).collect(),
        None => text.to_owned(),
    }
}

/// Whether the text before a `=` works something out, as `a - b` or `2L` does, and so is more than a label.
pub(crate) fn is_arithmetic(label: &str) -> bool {
    let label = label.trim();
    let digit = |c: char| c.is_ascii_digit();
    let numbers =
        label.split_whitespace().filter(|word| word.starts_with(digit) && !word.contains(char::is_alphabetic));
    label.starts_with('-')
        || label.strip_prefix(digit).is_some_and(|rest| !rest.trim_start_matches(digit).starts_with(['.', ')']))
        || [" - ", " + ", "<", ">"].iter().any(|sign| label.contains(sign))
        || label.split(['*', '/']).skip(1).any(|rest| rest.trim_start().starts_with(digit))
        || numbers.count() > 1
}

/// Drops quotation marks. A comma within those of one number belongs to that number.
fn quotes(text: &str) -> String {
    let pieces: Vec<_> = text.split(['"', '\'', '`']).collect();
    let whole_list = pieces.len() == 3 && pieces[0].trim().is_empty() && pieces[2].trim().is_empty();
    let mut plain = String::with_capacity(text.len());
    for (index, piece) in pieces.iter().enumerate() {
        // A mark between two digits is no quotation, and stays to be refused.
        let digit = |c: char| c.is_ascii_digit();
        plain.extend((plain.ends_with(digit) && piece.starts_with(digit)).then_some('\''));
        let firm = index % 2 == 1 && !whole_list && !piece.contains(char::is_whitespace);
        plain.extend(piece.chars().map(|c| if firm && c == ',' { FIRM_COMMA } else { c }));
    }
    plain
}

/// Drops brackets and the calls that they belong to.
fn brackets(text: &str) -> Result<String> {
    let mut plain = String::with_capacity(text.len());
    let mut open: Vec<(usize, bool)> = Vec::new();
    // The parts of a sum of repeats have had commas put between them.
    let mut rest = text;
    let repeats = text.contains(TIMES);
    let fail = |plain: &str, cause: String| Err(Error::input(cause).on_line(1 + plain.matches('\n').count()));
    while let Some(at) = rest.find(['(', '[', '{', ')', ']', '}']) {
        let before = &rest[..at];
        let bracket = char::from(rest.as_bytes()[at]);
        rest = &rest[at + 1..];
        let before = if bracket == ')' { without_dtype(before) } else { before };
        if open.last().is_some_and(|&(_, one_argument)| one_argument) && before.contains(',') && !repeats {
            return fail(
                &plain,
                "A call here has more than its list of numbers. Paste the numbers that it gives.".into(),
            );
        }
        if let Some(kind) = ")]}".find(bracket) {
            plain.push_str(before.trim_end_matches([' ', '\t']));
            if open.pop().is_none_or(|(opened, _)| opened != kind) {
                return fail(&plain, format!("“{bracket}” closes no bracket. Remove it, or paste the whole list."));
            }
            // What follows a closed list must not run into its last number.
            let next = rest.trim_start();
            plain.extend(next.starts_with(['(', '[', '{']).then_some(','));
            plain.extend(rest.starts_with(|c: char| c.is_alphanumeric() || "+-.*".contains(c)).then_some(bracket));
            continue;
        }
        let head = before.trim_end_matches(|c: char| c.is_alphanumeric() || "._!".contains(c));
        let called = &before[head.len()..];
        let arguments = rest.bytes().take(200).position(|byte| byte == b')');
        plain.push_str(head);
        let name = called.rsplit('.').next().unwrap_or_default().trim_end_matches('!').to_ascii_lowercase();
        if let Some((list, end)) = arguments.and_then(|end| Some((computed(&name, &rest[..end])?, end))) {
            plain.push_str(&list);
            rest = &rest[end + 1..];
            continue;
        }
        let truncates = name.contains("int") && arguments.is_some_and(|end| rest[..end].contains(['.', '/']));
        if !called.is_empty() && (truncates || !PLAIN_CALLS.contains(&name.as_str())) {
            let call = quote(&format!("{called}{bracket}"));
            return fail(&plain, format!("{call} cannot be worked out here. Paste the numbers that it gives."));
        }
        let lone = arguments.filter(|&end| bracket == '(' && called.is_empty() && is_one_number(&rest[..end]));
        if let Some(end) = lone.filter(|&end| end + 2 < text.trim().len()) {
            let number = quote(&format!("({})", &rest[..end]));
            return fail(&plain, format!("{number} may be a negative amount. Use a minus sign, or drop the brackets."));
        }
        if plain.ends_with(['-', '+', '/']) {
            return fail(&plain, format!("A sign stands before “{bracket}”. Put it on each number instead."));
        }
        // Any further argument of these is a shape or an index.
        let one_argument =
            ["asarray", "matrix", "tensor", "series"].contains(&name.as_str()) || called.ends_with(".array");
        open.extend("([{".find(bracket).map(|kind| (kind, one_argument)));
        rest = rest.trim_start_matches(' ');
    }
    plain.push_str(rest);
    match open.last() {
        Some(&(kind, _)) => {
            fail(&plain, format!("“{}” is never closed. Close it, or paste the whole list.", &"([{"[kind..=kind]))
        }
        None => Ok(plain),
    }
}

/// Drops a closing `, dtype=np.float32`.
fn without_dtype(text: &str) -> &str {
    let setting = text.rsplit_once("dtype").filter(|(_, value)| !value.contains(','));
    setting.map_or(text, |(head, _)| head.trim_end().trim_end_matches(','))
}

fn is_one_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit()) && text.replace(',', "").parse::<Number>().is_ok()
}

/// The text for Python's `range(1, 5)` or `Fraction(1, 3)`.
fn computed(name: &str, arguments: &str) -> Option<String> {
    let numbers: Vec<i128> =
        arguments.split(',').map(|text| text.trim().parse::<i64>().ok().map(i128::from)).collect::<Option<_>>()?;
    let range = |start: i128, stop: i128, step: i128| format!("{start}:{step}:{}", stop - step.signum());
    match (name, numbers.as_slice()) {
        ("fraction" | "rational", [above, below]) => Some(format!("{above}/{below}")),
        ("range" | "arange", &[stop]) => Some(range(0, stop, 1)),
        ("range" | "arange", &[start, stop]) => Some(range(start, stop, 1)),
        ("range" | "arange", &[start, stop, step]) => Some(range(start, stop, step)),
        _ => None,
    }
}
