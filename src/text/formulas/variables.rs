//! The variables of a cleaned formula: `x1`, `x_{2}`, `x[3]`.

/// Whether `text` names a variable, such as `x1`, `x_{2}` or `x[3]`.
pub(super) fn has_variable(text: &str) -> bool {
    let starts_word = |at: usize| !text[..at].ends_with(char::is_alphabetic);
    text.match_indices(['x', 'X']).any(|(at, _)| starts_word(at) && variable(&text[at..]).is_some())
}

/// The index of the variable that `text` starts with, and the length of its name.
pub(super) fn variable(text: &str) -> Option<(&str, usize)> {
    let rest = text.strip_prefix(['x', 'X'])?;
    let rest = rest.strip_prefix(['_', ' ']).unwrap_or(rest);
    let close = rest.chars().next().and_then(|c| "([{".find(c)).map_or("", |kind| &")]}"[kind..=kind]);
    let rest = &rest[close.len()..];
    let (index, rest) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    Some((index, text.len() - rest.strip_prefix(close)?.len())).filter(|_| !index.is_empty())
}

/// Whether the first word of `text` is a variable, and no more.
pub(super) fn starts_with_variable(text: &str) -> bool {
    variable(text).is_some_and(|(_, length)| !text[length..].starts_with(|c: char| c.is_alphanumeric() || c == '_'))
}
