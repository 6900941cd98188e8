//! Error messages for things that people often write in a rule, but that the grammar does not have. Each says what to
//! write instead: `at most`, for example, gets the advice to write `<=`.

use super::words::first_word;
use crate::{Error, error::quote};

pub(super) const JOINING_FILTERS: &str = "Filters cannot be joined with “and” or “or”. \
    Write count(Role = GK, Age < 30) for both, and count(Role in (GK, DF)) for either.";

/// The advice for a text that starts with a word which is no position's name, if it is a word that people try.
pub(super) fn for_words(text: &str, follows_number: bool) -> Option<String> {
    let word = first_word(text);
    let after = text[word.len()..].trim_start();
    let second = first_word(after).to_lowercase();
    let is_call = after.starts_with('(');
    let advice = match (word.to_lowercase().as_str(), second.as_str()) {
        ("at", "most") | ("up", "to") | ("no", "more") => "Write “at most” as <=, as in count <= 3.",
        ("at", "least") | ("no", "fewer" | "less") => "Write “at least” as >=, as in count >= 1.",
        ("less" | "fewer" | "more" | "greater", "than") => "Write the comparison as < or >.",
        ("exactly" | "equals", _) => "Write an equality with =, as in count = 3.",
        ("between", _) => "Write a range as a chain, such as 1 <= count <= 3.",
        ("before" | "after", _) => "Write an order as a comparison, such as dig < pour.",
        ("no" | "not" | "without" | "exclude", _) => {
            "To leave out a row named Ash, write Ash = 0. For a condition, write one like if Ash then not Bay."
        }
        ("include" | "must" | "with", _) => "To require a row named Ash, write Ash = 1.",
        ("or" | "either" | "xor", _) => {
            "Rules cannot be joined with “or”. For at least one of two rows, write Ash + Bay >= 1. \
             For one of several elements or columns, write Ash in (1, 4)."
        }
        ("implies" | "requires" | "then" | "unless", _) => "Write a condition as if Ash then Bay.",
        ("in", _) => {
            "It follows one position, as in x1 in (1, 4), or goes inside a call, as in count(Role in (GK, DF))."
        }
        ("has", _) => "This tests a column, and goes inside a call, as in count(Role has GK).",
        ("for" | "each" | "every", _) => "For one rule for each value of a column, write count <= 3 per Team.",
        ("where" | "when", _) => "A condition on the rows goes inside the call, as in sum(Salary, Role = GK) <= 2000.",
        ("k" | "m" | "mil" | "million" | "bn" | "g" | "kg" | "kcal" | "s" | "sec" | "h" | "minutes" | "seconds", _)
            if follows_number =>
        {
            "A number takes no unit, except for the k of 50k. Write it in full, in the units of its column."
        }
        ("per", _) => "It comes at the end of a rule, as in count <= 3 per Team.",
        ("and", _) => "It goes between two whole rules, as in Ash = 1 and Bay = 0.",
        ("sum" | "avg" | "average", _) if !is_call => {
            "It needs a column in round brackets, as in sum(Salary) or avg(Age)."
        }
        ("abs", _) if is_call => "An absolute value is not linear. For abs(x1 - x2) <= 3, write -3 <= x1 - x2 <= 3.",
        ("min" | "max", _) if is_call => {
            "A minimum or a maximum is not linear. To bound a column, write count(Age > 30) = 0. \
             To set the sense, write max Points."
        }
        ("mean", _) if is_call => "Write an average as avg(Age).",
        ("total", _) if is_call => "Write a total as sum(Salary).",
        (
            "sqrt" | "log" | "ln" | "exp" | "pow" | "mod" | "round" | "floor" | "ceil" | "median" | "distinct"
            | "countif" | "sumif" | "sumproduct" | "alldifferent",
            _,
        ) if is_call => "The only functions are sum, count and avg.",
        _ => return None,
    };
    Some(format!("{} cannot be used here. {advice}", quote(word)))
}

/// The advice for a `text` that starts with `sign`, if that sign never has a place between two parts of a formula.
pub(super) fn for_sign(sign: char, text: &str) -> Option<String> {
    let advice = match sign {
        '+' | '-' | '*' | '/' | '(' | '[' | '{' | ',' | ';' | '&' | '…' => return None,
        '≠' => {
            let cause = "“Not equal” goes between one position and one element, as in x1 != 3. \
                         Otherwise use <=, >=, =, < or >, or a filter such as count(Role != GK).";
            return Some(cause.into());
        }
        '→' | '⇒' | '⟹' => "Write a condition as if Ash then Bay, or give a row its column as Ash = Mon.",
        '|' | '∨' => "There is no “or” and no absolute value. Write Ash + Bay >= 1, or -3 <= x1 - x2 <= 3.",
        '^' | '²' | '³' => "A power is not linear. Write a formula like 2x1 - x3.",
        '!' | '~' | '¬' => "To leave out a row named Ash, write Ash = 0.",
        '∈' => "It follows one position, as in x1 in (1, 4, 5). Write a range as a chain, such as 1 <= x1 <= 3.",
        ')' | ']' | '}' => "It closes no bracket, or the wrong one, or something is missing before it.",
        ':' => "A colon follows a label that starts with a letter, as in budget: sum(Salary) <= 50k.",
        _ => "Remove it, or put the name that it belongs to in quotation marks.",
    };
    let typed = text.split_whitespace().next().unwrap_or(text);
    Some(format!("{} has no place in a linear formula. {advice}", quote(typed)))
}

pub(super) fn no_sets() -> Error {
    Error::input(
        "A set of values cannot stand here. Write x1 in (1, 2) for either of two elements, or 1.2 for a decimal.",
    )
}

/// The error for the `(2)` or `2.` that numbers a rule in a book.
pub(super) fn numbered_rule(typed: &str) -> Error {
    Error::input(format!(
        "{} could be the number of the rule, or a part of its formula. Remove it, or write a product with *.",
        quote(typed)
    ))
}

pub(super) fn no_run() -> Error {
    Error::input(
        "It is not clear what “…” stands for. Put it between the ends of a run of like terms, as in x1 + … + x4.",
    )
}
