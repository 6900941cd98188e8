//! Turns what a clipboard holds into plain characters, line for line: Unicode's many signs first, then LaTeX.

/// Stands for any mark that can only group thousands: a narrow or unbreakable space, an apostrophe, an underscore.
pub(crate) const GROUP: char = '\u{202f}';
/// Stands for a comma that cannot separate two numbers, because it was quoted or written `{,}`.
pub(crate) const FIRM_COMMA: char = '\u{201a}';

const CURRENCIES: [char; 7] = ['$', '€', '£', '¥', '₽', '₴', '₹'];

pub(crate) fn clean(text: &str) -> String {
    let mut text = characters(text);
    if text.contains(['\\', '{']) {
        text = latex(&text);
    }
    if text.contains('^') {
        text = powers_of_ten(&text);
    }
    if text.contains([GROUP, '\'', '_']) { group_marks(&text) } else { text }
}

fn characters(text: &str) -> String {
    const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺";
    const PARTS: [(char, &str); 6] =
        [('½', "1/2"), ('⅓', "1/3"), ('⅔', "2/3"), ('¼', "1/4"), ('¾', "3/4"), ('⅛', "1/8")];
    let mut plain = String::with_capacity(text.len());
    let mut before = ' ';
    let shifted = |c: char, from: char, to: u8| char::from(to + (c as u32 - from as u32) as u8);
    for (at, c) in text.char_indices() {
        let digit_next = || text[at + c.len_utf8()..].starts_with(|next: char| next.is_ascii_digit());
        match c {
            '\n' if before == '\r' => {}
            '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => plain.push('\n'),
            // Dropping these would run two numbers into one, or lose what a PDF had as a minus. They stay, to be refused.
            _ if CURRENCIES.contains(&c) && plain.ends_with(|last: char| last.is_ascii_digit()) && digit_next() => {
                plain.push(c)
            }
            '\u{ad}' if !before.is_alphanumeric() && digit_next() => plain.push(c),
            _ if CURRENCIES.contains(&c) => {}
            '\0'..='~' => plain.push(c),
            '\u{feff}' | '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => {}
            '\u{a0}' | '\u{2007}' | '\u{2009}' | GROUP => plain.push(GROUP),
            '−' | '‐'..='―' | '﹣' => plain.push('-'),
            '！'..='～' => plain.push(shifted(c, '！', b'!')),
            '₀'..='₉' if !before.is_ascii_digit() => plain.push(shifted(c, '₀', b'0')),
            '×' | '·' | '⋅' | '∙' | '∗' => plain.push('*'),
            '⁄' | '∕' | '÷' => plain.push('/'),
            '⋯' => plain.push('…'),
            '、' | FIRM_COMMA => plain.push(','),
            '‘' | '’' | 'ʼ' => plain.push('\''),
            '“' | '”' | '„' | '«' | '»' => plain.push('"'),
            '≤' | '⩽' | '≦' => plain.push_str("<="),
            '≥' | '⩾' | '≧' => plain.push_str(">="),
            '≠' => plain.push_str("!="),
            '→' => plain.push_str("->"),
            // Cyrillic, Greek and mathematical letters that stand for Latin ones on their keyboards or in a PDF.
            'х' | 'Х' | 'χ' | '𝑥' | '𝐱' | '𝒙' => plain.push('x'),
            'е' | 'Е' if before.is_ascii_digit() => plain.push('e'),
            _ if c.is_whitespace() => plain.push(' '),
            _ => {
                if let Some(index) = RAISED.chars().position(|raised| raised == c) {
                    plain.extend((!RAISED.contains(before)).then_some('^'));
                    plain.push(b"0123456789-+"[index].into());
                } else if let Some((_, part)) = PARTS.iter().find(|(sign, _)| *sign == c && !before.is_numeric()) {
                    plain.push_str(part);
                    plain.push(' ');
                } else {
                    plain.push(c);
                }
            }
        }
        before = c;
    }
    if plain.contains("...") || plain.contains(". .") {
        plain.replace(". . .", "…").replace("...", "…")
    } else {
        plain
    }
}

fn latex(text: &str) -> String {
    let text = text.replace("{,}", &FIRM_COMMA.to_string());
    let mut plain = String::with_capacity(text.len());
    let mut rest = text.as_str();
    while let Some((before, command)) = rest.split_once('\\') {
        plain.push_str(before);
        let letters = command.bytes().take_while(u8::is_ascii_alphabetic).count();
        let (name, after) = command.split_at(letters.max(command.chars().next().map_or(0, char::len_utf8)));
        rest = after;
        let meaning = match name {
            "frac" | "dfrac" | "tfrac" if argument(after).is_some_and(|(_, rest)| argument(rest).is_some()) => {
                let (above, after) = argument(after).unwrap_or_default();
                let (below, after) = argument(after).unwrap_or_default();
                rest = after;
                // A whole number before a fraction makes a mixed number, which must not run into the numerator.
                let mixed = plain.trim_end_matches(' ').ends_with(|c: char| c.is_ascii_digit());
                let side = |side: &str| match side.trim_start_matches('-').contains(['+', '-', '*', '/', 'x']) {
                    true => format!("({side})"),
                    false => side.trim().to_owned(),
                };
                &format!("{}{}/{} ", if mixed { "\\frac" } else { "" }, side(above), side(below))
            }
            "begin" | "end" => {
                let (environment, after) = argument(after).unwrap_or(("", after));
                let columns =
                    argument(after).filter(|_| name == "begin" && ["array", "tabular"].contains(&environment));
                rest = columns.map_or(after, |(_, after)| after);
                " "
            }
            "left" | "right" => {
                rest = after.strip_prefix('.').unwrap_or(after);
                ""
            }
            "," => &GROUP.to_string(),
            "\\" if after.trim_start_matches(' ').starts_with('\n') => " ",
            "\\" => ";",
            " " | ";" | ":" | "quad" | "qquad" | "hline" | "(" | ")" | "[" | "]" => " ",
            "!" | "big" | "Big" | "bigl" | "bigr" | "displaystyle" => "",
            "dots" | "ldots" | "cdots" | "dotsc" | "vdots" => "…",
            "cdot" | "times" => "*",
            "le" | "leq" | "leqslant" => "<=",
            "ge" | "geq" | "geqslant" => ">=",
            "lt" => "<",
            "gt" => ">",
            "ne" | "neq" => "!=",
            "to" | "rightarrow" => "->",
            "{" | "}" | "%" | "min" | "max" | "alpha" => name,
            unknown => &format!("\\{unknown}"),
        };
        plain.push_str(meaning);
    }
    plain + rest
}

/// A LaTeX argument, which is one digit or a short text in braces, and what follows it.
fn argument(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start_matches(' ');
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(text.split_at(1));
    }
    let inner = text.strip_prefix('{')?;
    let end = inner.bytes().take(200).position(|byte| byte == b'}').filter(|&end| !inner[..end].contains('{'))?;
    Some((&inner[..end], &inner[end + 1..]))
}

/// Writes `1.5 * 10^{-3}` as `1.5e-3`, and `10^3` as `1e3`.
fn powers_of_ten(text: &str) -> String {
    let mut pieces = text.split('^');
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    let numeric = |c: char| c.is_ascii_digit() || c == '.';
    for piece in pieces {
        let bare = piece.bytes().enumerate().take_while(|&(i, c)| c.is_ascii_digit() || (i == 0 && b"+-".contains(&c)));
        let (exponent, rest) =
            argument(piece).filter(|_| piece.starts_with('{')).unwrap_or(piece.split_at(bare.count()));
        let whole = |head: &&str| !head.ends_with(|c: char| numeric(c) || c.is_alphabetic() || c == FIRM_COMMA);
        let head = plain.strip_suffix("10").filter(whole).filter(|_| exponent.parse::<i32>().is_ok());
        let Some(head) = head else {
            plain.extend(["^", piece]);
            continue;
        };
        let factor =
            head.trim_end_matches([' ', GROUP]).strip_suffix('*').map(|head| head.trim_end_matches([' ', GROUP]));
        // Only a mantissa takes the exponent: not the index of a variable, nor the denominator of a fraction.
        let mantissa = factor.filter(|factor| {
            let before = factor.trim_end_matches(|c| numeric(c) || c == ',' || c == FIRM_COMMA);
            factor.ends_with(numeric) && !before.trim_end().ends_with(|c: char| c.is_alphabetic() || "/_".contains(c))
        });
        let (keep, joint) = mantissa.map_or((head.len(), "1e"), |mantissa| (mantissa.len(), "e"));
        plain.truncate(keep);
        plain.extend([joint, exponent, if rest.starts_with(numeric) { "^" } else { "" }, rest]);
    }
    plain
}

/// Keeps as [`GROUP`] only the marks that stand between a digit and three more.
fn group_marks(text: &str) -> String {
    let mark = |(at, c): (usize, char)| {
        let digits_after = || text[at + c.len_utf8()..].bytes().take(4).take_while(u8::is_ascii_digit).count();
        let digits_before = || text[..at].bytes().rev().take(4).take_while(u8::is_ascii_digit).count();
        match c {
            GROUP | '\'' | '_' if (1..=3).contains(&digits_before()) && digits_after() == 3 => GROUP,
            GROUP => ' ',
            _ => c,
        }
    };
    text.char_indices().map(mark).collect()
}
