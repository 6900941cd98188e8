//! A table as the page shows it before taking it in: a guess at each column's role, and whatever is left out or in doubt.

use super::guess::{self, Aim};
use crate::{
    Decimal, Error, ParseOptions, Result,
    app::text::format::counted,
    error::quote,
    text::{
        fields::Fields,
        files::{
            Contents, contents,
            encoding::{in_any_code_page, unicode, which_code_page},
            sheet::{Sheet, has_role},
            table::{self, Fault, Roles},
            totals::totals,
        },
    },
};
use serde::{Deserialize, Serialize};
use std::char::REPLACEMENT_CHARACTER;

/// The rows that are shown, and the characters of each cell.
const SHOWN_ROWS: usize = 6;
const SHOWN_LETTERS: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Role {
    Names,
    Coefficients,
    Elements,
    /// For constraints to use.
    Kept,
    Dropped,
}

/// What the person has said of a table. Whatever they have not is guessed.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Choices {
    pub headed: Option<bool>,
    pub roles: Vec<Role>,
    pub decimal: Option<Decimal>,
    pub keep_totals: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Opened {
    /// There is nothing to ask.
    Problem(Fields),
    Table(Box<Preview>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Preview {
    /// With every guess filled in.
    pub choices: Choices,
    pub aim: Aim,
    pub headers: Vec<String>,
    pub sample: Vec<Vec<String>>,
    pub rows: usize,
    /// What is left out above the table, and the rows that seem to hold totals.
    pub above: Option<String>,
    pub totals: Option<String>,
    pub question: Option<Question>,
    /// The problem, or why there is none yet.
    pub outcome: Result<Fields, String>,
}

/// A cell, and its value under each decimal mark.
#[derive(Serialize, Deserialize)]
pub(crate) struct Question {
    pub cell: String,
    pub point: String,
    pub comma: String,
}

/// Reads a file. A table whose headers say all there is to say opens at once, unless there are `choices` about it.
pub(crate) fn open(bytes: &[u8], choices: Option<Choices>) -> Result<Opened> {
    let text = match unicode(bytes)? {
        Some(text) => text,
        None => Some(in_any_code_page(bytes, REPLACEMENT_CHARACTER))
            .filter(|text| !text.contains(REPLACEMENT_CHARACTER))
            .ok_or_else(which_code_page)?,
    };
    let text = match contents(&text, &ParseOptions::default())? {
        Contents::Problem(problem) => return Ok(Opened::Problem(Fields::of(&problem, ", "))),
        Contents::Table(text) => text,
    };
    let (asked, mut choices) = (choices.is_some(), choices.unwrap_or_default());
    let mut sheet = Sheet::find(&text, &Default::default(), choices.headed)?;
    let found = totals(&sheet);
    let totals = found.first().map(|&row| quote(&sheet.rows[row].cells.join(", ")) + &more(found.len()));
    sheet.remove(if choices.keep_totals { &[] } else { &found });
    if sheet.rows.is_empty() {
        return Err(Error::input("The table has no rows. Give one for each position."));
    }
    let named = |column: usize| {
        Some(sheet.header(column))
            .filter(|header| !header.is_empty())
            .map_or(format!("Column {}", column + 1), Into::into)
    };
    let headers: Vec<_> = (0..sheet.width()).map(named).collect();
    let headers = table::distinct(&headers.iter().map(String::as_str).collect::<Vec<_>>());
    if choices.roles.len() != headers.len() {
        choices.roles = roles(&sheet);
    }
    choices.headed = Some(sheet.header.is_some());

    let plain = (0..headers.len()).all(|column| (0..3).any(|role| has_role(sheet.header(column), role, None)));
    let sure = !asked
        && plain
        && totals.is_none()
        && sheet.above.is_empty()
        && table::headed(&sheet, &Default::default()).is_ok();
    let (outcome, question) = read(&sheet, &headers, &choices);
    if sure && question.is_none() {
        return outcome.map(Opened::Problem);
    }
    let ranked_by = choices.roles.iter().position(|&role| role == Role::Coefficients);
    let cells = |row: usize| {
        (0..headers.len()).map(|column| sheet.rows[row].cell(column).chars().take(SHOWN_LETTERS).collect()).collect()
    };
    Ok(Opened::Table(Box::new(Preview {
        aim: guess::aim(ranked_by.map_or("", |column| sheet.header(column)), sheet.rows.len()),
        sample: (0..sheet.rows.len().min(SHOWN_ROWS)).map(cells).collect(),
        rows: sheet.rows.len(),
        above: sheet.above.first().map(|row| quote(&row.cells.join(", ")) + &more(sheet.above.len())),
        outcome: outcome
            .map_err(|error| error.line().map(|line| format!("Line {line}: ")).unwrap_or_default() + error.cause()),
        choices,
        headers,
        totals,
        question,
    })))
}

fn more(rows: usize) -> String {
    if rows > 1 { format!(" and {}", counted(rows - 1, "more row")) } else { String::new() }
}

fn roles(sheet: &Sheet) -> Vec<Role> {
    let [coefficients, elements, names] = guess::roles(sheet);
    let role = |column: usize| match Some(column) {
        own if own == coefficients => Role::Coefficients,
        own if own == elements => Role::Elements,
        own if own == names => Role::Names,
        _ if !sheet.is_filled(column) || (sheet.header.is_some() && sheet.header(column).is_empty()) => Role::Dropped,
        _ => Role::Kept,
    };
    (0..sheet.width()).map(role).collect()
}

fn read(sheet: &Sheet, headers: &[String], choices: &Choices) -> (Result<Fields>, Option<Question>) {
    let with = |role: Role| choices.roles.iter().position(|&own| own == role);
    let Some(coefficients) = with(Role::Coefficients) else {
        return (Err(Error::input("Pick the column of numbers to rank by.")), None);
    };
    // Beside names or other columns the coefficients stay in the table, where they can be edited row by row.
    let tabular = with(Role::Names).or(with(Role::Kept)).is_some();
    let kept =
        |&(column, _): &(usize, String)| choices.roles[column] == Role::Kept || (tabular && column == coefficients);
    let kept = headers.iter().cloned().enumerate().filter(kept).collect();
    let roles = Roles { coefficients, elements: with(Role::Elements), names: with(Role::Names), kept };

    let untold = table::problem(sheet, &roles, None, false);
    let question = match &untold {
        Err(Fault::Doubt(doubt)) => {
            Some(Question { cell: doubt.cell.clone(), point: doubt.point.to_string(), comma: doubt.comma.to_string() })
        }
        _ => None,
    };
    let problem = if question.is_some() { table::problem(sheet, &roles, choices.decimal, false) } else { untold };
    let problem = problem.map_err(|fault| match fault {
        Fault::Doubt(_) => Error::input("Say how the numbers are written."),
        Fault::Other(error) => error,
    });
    (problem.map(|problem| Fields::of(&problem, ", ")), question)
}

#[cfg(test)]
mod tests {
    use super::{Role::*, *};

    fn preview(text: &str) -> Preview {
        let Ok(Opened::Table(preview)) = open(text.as_bytes(), None) else { panic!("{text}") };
        *preview
    }

    /// The roles here are model-labelled.
    #[test]
    fn roles_are_guessed_as_a_person_would() {
        let tables: [(&str, &[Role]); 5] = [
            (
                "Id,Role,Robot,Salary,Avg Points,Note\n7-1,GK,Atlas,54,17.7,\n7-2,GK,Bolt,46,9.4,new",
                &[Kept, Kept, Names, Kept, Coefficients, Kept],
            ),
            ("Plan for May,,\n#\tJob\tWeight\n1\tdig\t9\n2\tpour\t4", &[Kept, Names, Coefficients]),
            ("tent,9,40\nstove,7,25", &[Names, Coefficients, Kept]),
            ("9;1\n8,4;5", &[Coefficients, Elements]),
            (",Stadt,Nutzen,\n0,Ulm,3,\n1,Kiel,5,", &[Dropped, Names, Coefficients]),
        ];
        for (text, roles) in tables {
            assert_eq!(preview(text).choices.roles, roles, "{text}");
        }
    }

    #[test]
    fn what_is_left_out_or_in_doubt_is_said() {
        let preview = preview("Prices\nname;coefficient\na;950\nb;1.250\nTotal;2.200");
        assert_eq!((preview.above.as_deref(), preview.totals.as_deref()), (Some("“Prices”"), Some("“Total, 2.200”")));
        assert!(preview.outcome.is_err() && preview.question.is_some_and(|question| question.comma == "1250"));
    }
}
