//! The many ways to write one sign, in Unicode and in LaTeX. Lists and formulas share these tables.

/// Stands for any mark that can only group thousands: a narrow or unbreakable space, an apostrophe, an underscore.
pub(crate) const GROUP: char = '\u{202f}';
/// Stands for a comma that cannot separate two numbers, because it was quoted or written `{,}`.
pub(crate) const FIRM_COMMA: char = '\u{201a}';
/// A PDF may have this character where its page shows a minus sign.
pub(crate) const SOFT_HYPHEN: char = '\u{ad}';

pub(crate) const CURRENCIES: [char; 7] = ['$', '€', '£', '¥', '₽', '₴', '₹'];
/// The currencies whose amounts are written with a decimal point, so that a comma in one groups thousands.
pub(crate) const POINT_CURRENCIES: [char; 4] = ['$', '£', '¥', '₹'];

/// Whether a character shows nothing, like a byte order mark or a mark of writing direction.
pub(crate) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}')
}

pub(crate) fn is_line_end(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The plain form of a character. That is ASCII, except for `≤`, `≥`, `≠`, `→`, `…` and [`GROUP`].
pub(crate) fn plain(c: char) -> char {
    const FULL_WIDTH_OFFSET: u32 = '！' as u32 - '!' as u32;
    match c {
        _ if is_line_end(c) => '\n',
        '\0'..='~' => c,
        '\u{a0}' | '\u{2007}' | '\u{2009}' | GROUP => GROUP,
        '−' | '‐'..='―' | '﹣' => '-',
        '！'..='～' => char::from((c as u32 - FULL_WIDTH_OFFSET) as u8),
        '×' | '·' | '⋅' | '∙' | '∗' => '*',
        '⁄' | '∕' | '÷' => '/',
        '⋯' => '…',
        '、' | FIRM_COMMA => ',',
        '‘' | '’' | 'ʼ' => '\'',
        '“' | '”' | '„' | '«' | '»' => '"',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        // Cyrillic, Greek and mathematical letters that stand for x on their keyboards or in a PDF.
        'х' | 'Х' | 'χ' | '𝑥' | '𝐱' | '𝒙' => 'x',
        _ if c.is_whitespace() => ' ',
        _ => c,
    }
}

/// The digit that is written low, as in `x₂`.
pub(crate) fn subscript(c: char) -> Option<char> {
    char::from_digit((c as u32).checked_sub('₀' as u32).filter(|&digit| digit < 10)?, 10)
}

/// The digit or sign that is written high, as in `10⁻³`.
pub(crate) fn superscript(c: char) -> Option<char> {
    let index = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺".chars().position(|raised| raised == c)?;
    "0123456789-+".chars().nth(index)
}

/// The fraction that one character stands for.
pub(crate) fn fraction(c: char) -> Option<&'static str> {
    match c {
        '½' => Some("1/2"),
        '⅓' => Some("1/3"),
        '⅔' => Some("2/3"),
        '¼' => Some("1/4"),
        '¾' => Some("3/4"),
        '⅛' => Some("1/8"),
        _ => None,
    }
}

/// What a LaTeX command means.
pub(crate) enum Command<'a> {
    /// A plain sign, or a space.
    Sign(char),
    /// A word such as `\max`.
    Word(&'a str),
    /// `\frac`, whose two arguments follow.
    Fraction,
    /// A command that only changes how its neighbours look, such as `\left`.
    Layout,
    Unknown,
}

/// Reads the command that follows a backslash. It also returns the text after the command.
pub(crate) fn latex_command(text: &str) -> (Command<'_>, &str) {
    let letters = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    let first = text.chars().next().map_or(0, char::len_utf8);
    let (name, rest) = text.split_at(letters.max(first));
    let sign = match name {
        "begin" | "end" => return (Command::Sign(' '), after_environment(name, rest)),
        "left" | "right" => return (Command::Layout, rest.strip_prefix('.').unwrap_or(rest)),
        "!" | "big" | "Big" | "bigl" | "bigr" | "displaystyle" => return (Command::Layout, rest),
        "frac" | "dfrac" | "tfrac" => return (Command::Fraction, rest),
        "min" | "max" | "alpha" => return (Command::Word(name), rest),
        "," => GROUP,
        "\\" if rest.trim_start_matches(' ').starts_with(is_line_end) => ' ',
        "\\" => ';',
        " " | ";" | ":" | "quad" | "qquad" | "hline" | "(" | ")" | "[" | "]" => ' ',
        "dots" | "ldots" | "cdots" | "dotsc" | "vdots" => '…',
        "cdot" | "times" => '*',
        "le" | "leq" | "leqslant" => '≤',
        "ge" | "geq" | "geqslant" => '≥',
        "lt" => '<',
        "gt" => '>',
        "ne" | "neq" => '≠',
        "to" | "rightarrow" => '→',
        "{" => '{',
        "}" => '}',
        "%" => '%',
        _ => return (Command::Unknown, rest),
    };
    (Command::Sign(sign), rest)
}

/// Skips the `{array}{rr}` or `{pmatrix}` that follows `\begin` or `\end`.
fn after_environment<'a>(command: &str, text: &'a str) -> &'a str {
    let Some((environment, rest)) = latex_argument(text) else { return text };
    let has_columns = command == "begin" && ["array", "tabular"].contains(&environment);
    match latex_argument(rest) {
        Some((_, after_columns)) if has_columns => after_columns,
        _ => rest,
    }
}

/// A LaTeX argument, which is one digit or a short text in braces, and the text that follows it.
pub(crate) fn latex_argument(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 200;
    let text = text.trim_start_matches(' ');
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(text.split_at(1));
    }
    let inner = text.strip_prefix('{')?;
    let end = inner.bytes().take(LONGEST).position(|byte| byte == b'}')?;
    let argument = &inner[..end];
    let rest = &inner[end + 1..];
    (!argument.contains('{')).then_some((argument, rest))
}
