//! Decides whether a pasted text is a table, which opens the import dialog, or a list, which goes into its field.
//!
//! The page must decide within the paste event, so this only glances at the separators in the first lines. A worker
//! reads the table properly afterwards.

/// Only this many lines are looked at, since the page must decide before the paste goes to its field.
const LINES: usize = 20;

/// How the columns of a pasted text are separated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Columns {
    /// As in a file, by tabs, bars, commas or semicolons.
    Delimited,
    /// By spaces, as a console prints them.
    Aligned,
}

/// How `text` has columns, if it may be a table. Unless the caller is `keen` on one, commas and spaces do not count.
pub(crate) fn columns_of(text: &str, keen: bool) -> Option<Columns> {
    let lines: Vec<_> = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(LINES).collect();
    let most_have = |mark: char| {
        let count = lines.iter().filter(|line| line.trim_end_matches(mark).contains(mark)).count();
        lines.len() > 1 && 2 * count > lines.len()
    };
    if most_have('\t') || most_have('|') {
        return Some(Columns::Delimited);
    }
    let is_code = |line: &&str| line.starts_with(['[', '(', '{', '+', '>', '\\']) || line.contains('=');
    if !keen || lines.iter().any(is_code) {
        return None;
    }
    // One number per line may have a decimal comma, and a wrapped list ends its lines with commas.
    let is_of_list = |line: &&str| {
        let is_one_number = line.matches(',').count() <= 1 && !line.contains(|c: char| c == ' ' || c.is_alphabetic());
        line.ends_with(',') || is_one_number
    };
    if most_have(';') || (most_have(',') && !lines.iter().filter(|line| line.contains(',')).all(is_of_list)) {
        return Some(Columns::Delimited);
    }
    let words = |line: &str| line.split_ascii_whitespace().count();
    let is_aligned = |line: &&str| !line.contains([',', '+']) && words(line) == words(lines[0]);
    (most_have(' ') && lines.iter().all(is_aligned)).then_some(Columns::Aligned)
}

/// A text whose columns are [`Aligned`](Columns::Aligned), with tabs between them.
pub(crate) fn with_tabs(text: &str) -> String {
    text.lines().map(|line| line.split_ascii_whitespace().collect::<Vec<_>>().join("\t") + "\n").collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// These are model-labelled.
    #[test]
    fn a_paste_is_a_table_only_if_it_has_columns() {
        for text in ["9\t1\n8\t2", "a,b\nx,1\ny,2", "9;1\n8;2", "9, 1\n8, 2", "| a | b |\n|--|--|\n| 1 | 2 |"] {
            assert_eq!(columns_of(text, true), Some(Columns::Delimited), "{text}");
        }
        assert_eq!(columns_of("9 1\n8 2", true), Some(Columns::Aligned));
        for text in ["9\t8\t7", "9\n8,4\n5,95", "9, 8,\n7, 6,", "[[9 8]\n [7 6]]", "9x1 + 8x2\n+ 7x3 + x4", "9\t\n8\t"]
        {
            assert_eq!(columns_of(text, true), None, "{text}");
        }
    }
}
