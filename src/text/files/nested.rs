//! Reads a matrix that is written as a list of lists, such as `[[4, 9], [7, 2]]` or
//! `cost = np.array([[4, 9], [7, 2]])`. It is rewritten as a table with tabs, which the usual reader of tables then
//! takes.

use crate::{Costs, Error, Result};

const OPENING: [char; 3] = ['[', '{', '('];
const CLOSING: [char; 3] = [']', '}', ')'];
/// What programs write for a forbidden pairing.
const FORBIDDEN: [&str; 6] = ["null", "none", "nan", "inf", "infinity", "∞"];

/// The matrix as a table with tabs, a header and a name for each row. Returns `None` if the text is not a list of
/// lists.
pub(crate) fn as_table(text: &str) -> Option<Result<String>> {
    let code: Vec<&str> = text.lines().map(without_comment).collect();
    let code = code.join("\n");
    let rows = rows(&code)?;
    let width = rows[0].len();
    let header: Vec<String> = (0..width).map(Costs::unnamed).collect();
    let mut table = format!("\t{}\n", header.join("\t"));
    for (cells, number) in rows.iter().zip(1..) {
        if cells.len() != width {
            return Some(Err(Error::input(format!(
                "The rows differ in length: row 1 has {width} cells, but row {number} has {}. Give every cell, \
                 and write null to forbid a pairing.",
                cells.len()
            ))));
        }
        table += &format!("Row {number}\t{}\n", cells.join("\t"));
    }
    Some(Ok(table))
}

fn without_comment(line: &str) -> &str {
    ["#", "//"].into_iter().fold(line, |line, mark| line.split_once(mark).map_or(line, |(code, _)| code))
}

/// The cells of each inner list, if there are at least two such lists and nothing between them.
fn rows(code: &str) -> Option<Vec<Vec<&str>>> {
    let (lead, inner) = code.split_once(OPENING)?;
    let is_assignment = !lead.contains([',', ';', '\t', '\n']) && !lead.starts_with(char::is_numeric);
    if !(lead.trim().is_empty() || is_assignment) || !inner.trim_start().starts_with(OPENING) {
        return None;
    }
    let inner = inner.split("dtype").next()?.trim_end().trim_end_matches(';');
    let is_punctuation = |between: &str| between.chars().all(|c| c.is_whitespace() || c == ',' || CLOSING.contains(&c));
    let mut rows = Vec::new();
    for piece in inner.split(OPENING).filter(|piece| !piece.trim().is_empty()) {
        let (row, _) = piece.split_once(CLOSING).filter(|(_, after)| is_punctuation(after))?;
        rows.push(cells(row));
    }
    (rows.len() > 1).then_some(rows)
}

/// The cells of one list, with an empty one for each forbidden pairing.
fn cells(row: &str) -> Vec<&str> {
    let cells: Vec<&str> = if row.contains(',') {
        row.trim().trim_end_matches(',').split(',').map(str::trim).collect()
    } else {
        row.split_whitespace().collect()
    };
    // The word may follow the name of a module, as in `np.inf`.
    let is_forbidden =
        |cell: &str| cell.to_lowercase().rsplit('.').next().is_some_and(|word| FORBIDDEN.contains(&word));
    cells.into_iter().map(|cell| if is_forbidden(cell) { "" } else { cell }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_of_lists_become_tables() {
        let table = "\tColumn 1\tColumn 2\nRow 1\t4\t\nRow 2\t7\t2.5\n";
        for text in [
            "[[4, null], [7, 2.5]]",
            "c = np.array([[4, np.inf], # Ash\n [7, 2.5]], dtype=float)",
            "[[4 inf]\n [7 2.5]]",
        ] {
            assert_eq!(as_table(text), Some(Ok(table.into())), "{text}");
        }
        assert!(as_table("[[1, 2, 3], [4, 5]]").unwrap().unwrap_err().to_string().contains("row 2 has 2"));
        assert_eq!(as_table("[1, 2] + [3, 4]"), None);
    }
}
