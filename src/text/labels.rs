//! Reads and writes a problem's names and columns as the text of a field or a link. Names are one list, and each column
//! is a line that starts with its header. Plain text is used where it reads back unchanged, and JSON otherwise, as in
//! these two columns:
//!
//! ```text
//! Salary: 5400, 4600
//! ["Club: home", "Kyiv, east", ""]
//! ```

use crate::{Error, Result, limits};
use std::borrow::Cow;

/// A header with its cells.
pub(crate) type Labelled = (String, Vec<String>);

fn json(text: &str) -> Result<Vec<String>> {
    let cause = "This list of quoted texts is not valid JSON. Fix it, or write the texts with commas between.";
    serde_json::from_str(text).map_err(|_| Error::input(cause))
}

fn split(text: &str, marks: &[char]) -> Result<Vec<String>> {
    let cells: Vec<_> = text.split(marks).take(limits::POSITIONS + 1).map(|cell| cell.trim().into()).collect();
    limits::check_positions(cells.len()).map(|()| cells)
}

fn is_plain(cell: &str) -> bool {
    cell.trim() == cell && !cell.contains(|c: char| c == ',' || c.is_control())
}

/// Names are separated by line ends or tabs if there are any, else by commas.
pub(crate) fn read_names(text: &str) -> Result<Option<Vec<String>>> {
    limits::check_text(text.len())?;
    match text.trim() {
        "" => Ok(None),
        text if text.starts_with("[\"") => json(text).map(Some),
        text => split(text, if text.contains(['\n', '\t']) { &['\n', '\t'] } else { &[','] }).map(Some),
    }
}

pub(crate) fn write_names(names: &[String]) -> String {
    let plain = names.join(", ");
    let reads_back = names.iter().all(|name| is_plain(name)) && !plain.is_empty() && !plain.starts_with("[\"");
    if reads_back { plain } else { serde_json::to_string(names).unwrap_or_default() }
}

/// Reads one column per line.
pub(crate) fn read_columns(text: &str) -> Result<Vec<Labelled>> {
    limits::check_text(text.len())?;
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty());
    limits::check_columns(lines.clone().take(limits::COLUMNS + 1).count())?;
    let column = |line: &str| match line.split_once(':') {
        _ if line.starts_with("[\"") => json(line).map(|mut cells| (cells.remove(0), cells)),
        Some((header, cells)) if !line.starts_with('{') => Ok((header.trim().into(), split(cells, &[','])?)),
        _ => Err(Error::input("This is not a column. Write one per line, like cost: 4, 2.5, 3.")),
    };
    lines.map(|(line, number)| column(line).map_err(|error| error.on_line(number))).collect()
}

/// The line of one column.
pub(crate) fn write_column(header: &str, cells: &[Cow<str>], joint: &str) -> String {
    if is_plain(header)
        && !header.contains(':')
        && !header.starts_with(['[', '{'])
        && cells.iter().all(|cell| is_plain(cell))
    {
        return format!("{header}:{}{}", &joint[1..], cells.join(joint));
    }
    serde_json::to_string(&[&[header.into()], cells].concat()).unwrap_or_default()
}
