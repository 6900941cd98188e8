//! Defines what counts as one word in a formula, and how any other name is quoted. `O'Neil` can stand as it is, but
//! `"Sky Blue"` and the keyword `"per"` are written in quotation marks. The scanner and the code that writes rules
//! share these definitions.

/// Each opening quotation mark, with those that may close it.
const QUOTES: [(char, &[char]); 7] = [
    ('"', &['"']),
    ('“', &['”', '“']),
    ('„', &['“', '”']),
    ('«', &['»']),
    ('\'', &['\'']),
    ('‘', &['’']),
    ('`', &['`']),
];

const KEYWORDS: [&str; 13] =
    ["and", "avg", "average", "count", "fill", "from", "has", "if", "in", "not", "per", "sum", "then"];

/// Whether a character continues a word. That includes the marks that combine with a letter, in any script.
pub(super) fn in_word(c: char) -> bool {
    c.is_alphanumeric()
        || c == '_'
        || matches!(c, '\u{300}'..='\u{36f}' | '\u{591}'..='\u{1fff}')
        || matches!(c, '\u{200c}' | '\u{200d}' | '\u{3099}' | '\u{309a}')
}

fn is_apostrophe(c: char) -> bool {
    matches!(c, '\'' | '’')
}

/// The word that `text` starts with, which may be empty. An apostrophe before a letter is part of it, as in `O'Neil`.
pub(super) fn first_word(text: &str) -> &str {
    let continues = |&(at, c): &(usize, char)| {
        in_word(c) || (at > 0 && is_apostrophe(c) && text[at + c.len_utf8()..].starts_with(char::is_alphabetic))
    };
    let end = text.char_indices().find(|next| !continues(next)).map_or(text.len(), |(at, _)| at);
    &text[..end]
}

pub(super) fn is_keyword(word: &str) -> bool {
    KEYWORDS.iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
}

pub(super) fn is_opening_quote(c: char) -> bool {
    QUOTES.iter().any(|(opening, _)| *opening == c)
}

/// What is within the quotation marks that `text` starts with, and the length with those marks.
///
/// A mark within them is written twice. There is nothing if they are never closed.
pub(super) fn quoted(text: &str) -> Option<(String, usize)> {
    let (_, closing) = QUOTES.iter().find(|(opening, _)| text.starts_with(*opening))?;
    let mut inner = String::new();
    let mut chars = text.char_indices().skip(1).peekable();
    while let Some((at, c)) = chars.next() {
        let is_within_word = is_apostrophe(c) && chars.peek().is_some_and(|(_, next)| in_word(*next));
        if closing.contains(&c) && !is_within_word && chars.next_if(|(_, next)| *next == c).is_none() {
            return Some((inner, at + c.len_utf8()));
        }
        inner.push(c);
    }
    None
}

/// A name, a header or a label as a formula has it: in quotation marks, unless it is one word that means nothing else.
pub(crate) fn written(name: &str) -> String {
    let is_variable = name.strip_prefix(['x', 'X', 'х', 'Х']).is_some_and(|rest| !rest.contains(char::is_alphabetic));
    let is_one_word = name.starts_with(char::is_alphabetic) && first_word(name) == name;
    if is_one_word && !is_variable && !is_keyword(name) {
        name.into()
    } else {
        format!("\"{}\"", name.replace('"', "\"\""))
    }
}
