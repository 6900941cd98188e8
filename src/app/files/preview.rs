//! Reads a file that the user is opening, and works out what the import dialog shows. This runs in a worker.
//!
//! A saved problem opens at once. For a table, the dialog asks three questions: what to rank by, what names the rows,
//! and what to find. [`Choices`] holds the answers. A [`Preview`] holds the problem that results, with notes on
//! whatever is left out or in doubt, and is made again after each change in the dialog.
//!
//! The table is read by [`table::problem`], just as `parse` reads it. Where `parse` fails and names an option, the
//! preview asks.

use super::{
    guess::{self, Task},
    matrix,
};
use crate::{
    Decimal, Error, Missing, ParseOptions, Problem, Result, Sense,
    app::text::format::{counted, shortened},
    error::quote,
    text::{
        fields::Fields,
        files::{
            Contents,
            assignment::{Assignment, distinct},
            contents,
            encoding::{in_any_code_page, unicode, which_code_page},
            nested,
            records::Record,
            sheet::Sheet,
            table::{self, Doubt, Settings},
            totals::totals,
        },
        formulas::words::written,
        labels::write_names,
        numbers::cells::{Numerals, is_number},
        roles::Role,
    },
};
use serde::{Deserialize, Serialize};
use std::char::REPLACEMENT_CHARACTER;

const SHOWN_ROWS: usize = 4;
const SHOWN_LETTERS: usize = 40;

/// What the person has said about a table. Whatever is absent is guessed.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Choices {
    pub has_header: Option<bool>,
    /// An index into [`Preview::parts`].
    pub part: usize,
    pub rank_by: Option<usize>,
    pub names: Option<Vec<usize>>,
    pub task: Option<Task>,
    /// The columns of a matrix, and its capacities as they were typed.
    pub costs: Option<Vec<usize>>,
    pub capacities: String,
    pub is_highest: Option<bool>,
    pub decimal: Option<Decimal>,
    pub counts_gaps_as_zero: bool,
    pub keeps_totals: bool,
}

#[derive(Serialize, Deserialize)]
pub(crate) enum Opened {
    /// There is nothing to ask.
    Problem {
        fields: Box<Fields>,
        title: String,
        note: String,
    },
    Table(Box<Preview>),
}

#[derive(Serialize, Deserialize)]
pub(crate) struct Preview {
    /// With every guess filled in.
    pub choices: Choices,
    /// The columns that are not empty.
    pub columns: Vec<PreviewColumn>,
    /// The column that could be the elements.
    pub elements: Option<usize>,
    /// The rows that the problem gets.
    pub rows: usize,
    /// If the file holds several tables, a description of each thing that can be opened.
    pub parts: Vec<String>,
    /// Sentences about what is left out whatever the person says.
    pub notes: Vec<String>,
    /// The rows that seem to hold totals, in a few words.
    pub totals: Option<String>,
    /// A sentence about the rows that have nothing to rank by, or the cells of a matrix that have no number.
    pub gaps: Option<String>,
    pub doubt: Option<Box<Doubt>>,
    /// The problem, or why there is none yet.
    pub outcome: Result<Fields, String>,
}

#[derive(Serialize, Deserialize)]
pub(crate) struct PreviewColumn {
    /// Its place in the file.
    pub index: usize,
    pub header: String,
    pub first_cells: Vec<String>,
    pub is_numeric: bool,
    pub has_numbers: bool,
}

/// The text of a file, unless that depends on a code page.
pub(crate) fn decoded(bytes: &[u8]) -> Result<String> {
    if let Some(text) = unicode(bytes)? {
        return Ok(text);
    }
    let text = in_any_code_page(bytes, REPLACEMENT_CHARACTER);
    if text.contains(REPLACEMENT_CHARACTER) { Err(which_code_page()) } else { Ok(text) }
}

/// Reads a file. A table whose headers say all there is to say opens at once, unless there are `choices` about it.
pub(crate) fn open(text: &str, choices: Option<Choices>) -> Result<Opened> {
    let nested = nested::as_table(text).transpose()?;
    let text = nested.as_deref().unwrap_or(text);
    let table = match contents(text, &ParseOptions::default())? {
        Contents::Problem(problem) => return Ok(whole(*problem)),
        Contents::Table(table) => table,
    };
    let has_header = choices.as_ref().and_then(|choices| choices.has_header);
    let mut sheet = Sheet::find(&table, &ParseOptions::default(), has_header)?;
    if sheet.header.is_none() && has_header.is_none() {
        // A matrix may have numbers as its headers.
        sheet = Sheet::find(&table, &ParseOptions::default().matrix(), None)?;
        if guess::has_numbered_header(&sheet) {
            sheet.header = Some(sheet.rows.remove(0));
        }
    }
    if sheet.rows.is_empty() {
        return Err(Error::input("The table has no rows. Give one for each position."));
    }
    let has_usual_headers = (0..sheet.width()).all(|column| Role::of_usual_header(sheet.header(column)).is_some());
    if choices.is_none()
        && has_usual_headers
        && sheet.above.is_empty()
        && let Ok(problem) = Problem::from_text(text)
    {
        return Ok(whole(problem));
    }
    Ok(Opened::Table(preview(sheet, choices.unwrap_or_default()).into()))
}

fn whole(problem: Problem) -> Opened {
    Opened::Problem { fields: Fields::of(&problem, ", ").into(), title: problem.title.0, note: problem.note.0 }
}

fn preview(mut sheet: Sheet, mut choices: Choices) -> Preview {
    choices.has_header = Some(sheet.header.is_some());
    let mut notes = Vec::new();
    if !sheet.above.is_empty() {
        notes.push(format!("Above the table, and left out: {}.", some_rows(&sheet.above.iter().collect::<Vec<_>>())));
    }
    let parts = keep_part(&mut sheet, choices.part);
    let overlong = sheet.overlong_rows();
    if !overlong.is_empty() && overlong.len() < sheet.rows.len() {
        notes.push(format!("With more cells than the header, and left out: {}.", rows_at(&sheet, &overlong)));
        sheet.remove(&overlong);
    }
    let total_rows = totals(&sheet);
    let totals = (!total_rows.is_empty()).then(|| rows_at(&sheet, &total_rows));
    if !choices.keeps_totals {
        sheet.remove(&total_rows);
    }

    let columns = columns(&sheet);
    let numeric: Vec<usize> = columns.iter().filter(|column| column.is_numeric).map(|column| column.index).collect();
    choices.rank_by = choices.rank_by.or_else(|| guess::rank_by(&sheet, &numeric));
    let are_names_guessed = choices.names.is_none();
    let names = choices.names.get_or_insert_with(|| guess::names(&sheet, &numeric));
    let candidates = guess::costs(&sheet, &numeric, names);
    let of_matrix = guess::matrix(&sheet, &candidates);
    // The rows of a matrix may be labelled with numbers.
    if are_names_guessed && of_matrix.is_some() && names.is_empty() && numeric.contains(&0) && !candidates.contains(&0)
    {
        names.push(0);
    }
    let costs = choices.costs.get_or_insert_with(|| guess::without_totals(&sheet, candidates));
    costs.retain(|column| !names.contains(column));
    let (task, sense) = guess::aim(&sheet, choices.rank_by, names);
    let is_matrix = *choices.task.get_or_insert(if of_matrix.is_some() { Task::Assign } else { task }) == Task::Assign;
    let sense = if is_matrix { of_matrix.unwrap_or_default() } else { sense };
    choices.is_highest.get_or_insert(sense == Sense::Max);

    let mut capacities = choices.capacities.clone();
    let gaps = if is_matrix {
        notes.extend(matrix::describe_left_out(&sheet, &numeric, names, costs));
        if let Some(row) = matrix::take_capacities(&mut sheet, names).filter(|_| capacities.trim().is_empty()) {
            capacities = costs.iter().map(|&column| row.cell(column)).collect::<Vec<_>>().join(", ");
            notes.push(format!("Line {} gives the capacities: {capacities}.", row.line));
        }
        matrix::settle_cells(&mut sheet, costs, choices.counts_gaps_as_zero)
    } else {
        choices.rank_by.and_then(|column| describe_gaps(&sheet, column))
    };
    let elements = guess::elements(&sheet);
    let (outcome, doubt) = read(&mut sheet, &columns, &Choices { capacities, ..choices.clone() }, gaps.is_some());
    let outcome =
        outcome.map_err(|error| error.line().map(|line| format!("Line {line}: ")).unwrap_or_default() + error.cause());
    Preview { choices, columns, elements, rows: sheet.rows.len(), parts, notes, totals, gaps, doubt, outcome }
}

/// Narrows a sheet that holds several tables to the one that is `wanted`, and describes them all.
///
/// Tables whose headers agree, as sections of one table do, can also be opened together. That then comes first.
fn keep_part(sheet: &mut Sheet, wanted: usize) -> Vec<String> {
    let later = sheet.later_headers();
    let Some(first_header) = sheet.header.clone().filter(|_| !later.is_empty()) else { return Vec::new() };
    let headers: Vec<&Record> = [&first_header].into_iter().chain(later.iter().map(|&row| &sheet.rows[row])).collect();
    let can_join = headers.iter().all(|header| header.cells.get(1..) == first_header.cells.get(1..));
    let mut parts: Vec<String> =
        headers.iter().map(|header| format!("From line {}: {}", header.line, header.quoted())).collect();
    if can_join {
        parts.insert(0, format!("All {} together", headers.len()));
    }
    match wanted.min(parts.len() - 1).checked_sub(usize::from(can_join)) {
        None => sheet.remove(&later),
        Some(table) => {
            sheet.rows.truncate(later.get(table).copied().unwrap_or(usize::MAX));
            if table > 0 {
                sheet.header = sheet.rows.drain(..=later[table - 1]).next_back();
            }
        }
    }
    parts
}

fn rows_at(sheet: &Sheet, indices: &[usize]) -> String {
    some_rows(&indices.iter().map(|&index| &sheet.rows[index]).collect::<Vec<_>>())
}

/// The first of one or more rows, and how many others there are.
fn some_rows(rows: &[&Record]) -> String {
    match rows.len() {
        1 => rows[0].quoted(),
        count => format!("{} and {}", rows[0].quoted(), counted(count - 1, "more row")),
    }
}

fn columns(sheet: &Sheet) -> Vec<PreviewColumn> {
    let has_numbers = |column: usize| sheet.rows.iter().any(|row| is_number(row.cell(column)));
    // Without a header, the columns are numbered from the first that has numbers, so that a matrix starts at Column 1.
    let labels = (0..sheet.width()).find(|&column| sheet.header.is_some() || has_numbers(column)).unwrap_or(0);
    let header = |column: usize| match sheet.header(column) {
        "" if column < labels => "Label".to_owned(),
        // The corner of a table is often left blank, above the labels of its rows.
        "" if column == 0 && sheet.header.is_some() => "Row".to_owned(),
        "" => format!("Column {}", column + 1 - labels),
        header => header.to_owned(),
    };
    let headers: Vec<String> = (0..sheet.width()).map(header).collect();
    let headers = distinct(&headers.iter().map(String::as_str).collect::<Vec<_>>());
    let column = |(index, header): (usize, String)| PreviewColumn {
        index,
        header,
        first_cells: sheet.rows.iter().take(SHOWN_ROWS).map(|row| shortened(row.cell(index), SHOWN_LETTERS)).collect(),
        is_numeric: sheet.is_mostly_numeric(index),
        has_numbers: has_numbers(index),
    };
    headers.into_iter().enumerate().filter(|(index, _)| sheet.is_filled(*index)).map(column).collect()
}

fn describe_gaps(sheet: &Sheet, column: usize) -> Option<String> {
    let gaps = Numerals::new(&sheet.column(column)).gaps();
    let first = &sheet.rows[*gaps.first()?];
    let cell = if first.cell(column).is_empty() { "an empty cell".into() } else { quote(first.cell(column)) };
    Some(match gaps.len() {
        1 => format!("1 row has no number to rank by: line {} has {cell}.", first.line),
        count => format!(
            "{} have no number to rank by. The first, on line {}, has {cell}.",
            counted(count, "row"),
            first.line
        ),
    })
}

/// The problem that the choices give, and the cell that has two readings if there is one.
fn read(
    sheet: &mut Sheet,
    columns: &[PreviewColumn],
    choices: &Choices,
    has_gaps: bool,
) -> (Result<Fields>, Option<Box<Doubt>>) {
    let assignment = match assign(columns, choices) {
        Ok(assignment) => assignment,
        Err(error) => return (Err(error), None),
    };
    let has_gaps = has_gaps && assignment.coefficients.is_some();
    let missing = has_gaps.then_some(if choices.counts_gaps_as_zero { Missing::Zero } else { Missing::Exclude });
    let settings = Settings { decimal: None, missing, is_lenient: false };
    let (problem, doubt) = match table::problem(sheet, &assignment, settings) {
        Ok(problem) => (Ok(problem), None),
        Err(table::Fault { error, doubt: None }) => (Err(error), None),
        Err(table::Fault { doubt, .. }) if choices.decimal.is_none() => {
            (Err(Error::input("Say what that number means.")), doubt)
        }
        Err(table::Fault { doubt, .. }) => {
            let settings = Settings { decimal: choices.decimal, ..settings };
            (table::problem(sheet, &assignment, settings).map_err(|fault| fault.error), doubt)
        }
    };
    (problem.and_then(|problem| fields(&problem, &assignment, choices)), doubt)
}

/// Which column holds what. The costs of a matrix are read as ordinary columns, so that they keep their text.
fn assign(columns: &[PreviewColumn], choices: &Choices) -> Result<Assignment> {
    let Some(ranked) = columns.iter().find(|column| Some(column.index) == choices.rank_by) else {
        let cause = "No column holds numbers, so there is nothing to rank by. Add one, and open the table again.";
        return Err(Error::input(cause));
    };
    let names = choices.names.clone().unwrap_or_default();
    let coefficients = (choices.task != Some(Task::Assign)).then_some(ranked.index);
    let elements = if let Some(Task::Arrange(column)) = choices.task { Some(column) } else { None };
    // Beside names or other columns the coefficients stay in the table, where they can be edited row by row.
    let is_tabular = columns.iter().any(|column| ![coefficients, elements].contains(&Some(column.index)));
    let is_kept = |column: &&PreviewColumn| {
        is_tabular
            && (Some(column.index) == coefficients || (Some(column.index) != elements && names != [column.index]))
    };
    let kept = columns.iter().filter(is_kept).map(|column| (column.index, column.header.clone())).collect();
    Ok(Assignment { coefficients, matrix: Vec::new(), elements, names, kept })
}

/// The fields of a `problem` that was read from the table, with what the person wants to find.
fn fields(problem: &Problem, assignment: &Assignment, choices: &Choices) -> Result<Fields> {
    let header = |wanted: usize| Some(assignment.kept.iter().find(|(column, _)| *column == wanted)?.1.clone());
    let mut fields = Fields::of(problem, ", ");
    if let Some(header) = assignment.coefficients.and_then(header) {
        fields.coefficients = format!("sum({})", written(&header));
    }
    if choices.is_highest == Some(true) {
        fields.sense = Sense::Max.to_string();
    }
    // The rows without a number are gone by now. What a rule does about other gaps is a question of its own.
    if problem.missing() == Some(Missing::Exclude) {
        fields.missing.clear();
    }
    match choices.task {
        Some(Task::Choose(count)) if count > problem.positions() => {
            let rows = counted(problem.positions(), "row");
            return Err(Error::input(format!("The table has only {rows}. Pick fewer.")));
        }
        Some(Task::Choose(count)) => fields.elements = format!("choose {count}"),
        Some(Task::ChooseAny) => fields.elements = "choose any".into(),
        Some(Task::Assign) => {
            let headers: Vec<String> = choices.costs.iter().flatten().copied().filter_map(header).collect();
            if headers.is_empty() {
                return Err(Error::input("No column is ticked. Tick those that the rows are to be assigned to."));
            }
            fields.coefficients.clear();
            fields.matrix = write_names(&headers);
            fields.capacities.clone_from(&choices.capacities);
            // Whatever is wrong with the matrix or its capacities is best said while the dialog is still open.
            fields.problem(None)?;
        }
        _ => {}
    }
    Ok(fields)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn preview(text: &str, choices: Choices) -> Preview {
        let Ok(Opened::Table(preview)) = open(text, Some(choices)) else { panic!("{text}") };
        *preview
    }

    /// The answers here are model-labelled.
    #[test]
    fn the_questions_are_answered_as_a_person_would() {
        let tables: [(&str, usize, &[usize], Task, bool); 8] = [
            (
                "Id,Role,Robot,AvgPointsPerGame,Salary\n7-1,GK,Atlas,17.7,54\n7-2,GK,Bolt,9.4,46",
                3,
                &[2],
                Task::Choose(1),
                true,
            ),
            ("Plan for May,,\n#\tJob\tWeight\n1\tdig\t9\n2\tpour\t4", 2, &[1], Task::Order, false),
            ("tent,9,40\nstove,7,25", 1, &[0], Task::Choose(1), true),
            ("9;1\n8,4;5", 0, &[], Task::Arrange(1), false),
            (",Stadt,Nutzen,\n0,Ulm,3,\n1,Kiel,5,", 2, &[1], Task::Choose(1), true),
            (
                "Drink,Size,Sugar,Item ID\nTea,S,3,81\nTea,L,5,17\nMilk,S,9,40\nMilk,L,14,52",
                2,
                &[0, 1],
                Task::Choose(2),
                true,
            ),
            ("Swimmer,Lap\nAsh,1:05.3\nBay,0:59.1", 1, &[0], Task::Choose(1), false),
            (
                "C,W,,Notes\n,,,Pick four\n\n,,,Name,Points\n,,,A,16\n,,,B,22\n,,,C,23\n,,,D,12",
                4,
                &[3],
                Task::Choose(2),
                true,
            ),
        ];
        for (text, rank_by, names, task, is_highest) in tables {
            let choices = preview(text, Choices::default()).choices;
            assert_eq!(
                (choices.rank_by, choices.names.as_deref(), choices.task, choices.is_highest),
                (Some(rank_by), Some(names), Some(task), Some(is_highest)),
                "{text}"
            );
        }
    }

    /// So are these.
    #[test]
    fn a_table_that_looks_like_a_matrix_is_taken_for_one() {
        let tables = [
            ("\tMon\tTue\nAsh\t27\t\nBay\t33\t5", Some("Mon, Tue")),
            ("Worker,Task 1,Task 2,Task 3\nAsh,9,2,7\nBay,6,x,3", Some("Task 1, Task 2, Task 3")),
            (",1,2,3\nAsh,9,2,7\nBay,6,4,3", Some("1, 2, 3")),
            ("9,2,7\n6,4,3\n5,8,1", Some("Column 1, Column 2, Column 3")),
            ("cost = np.array([[9, 2], [6, inf]])", Some("Column 1, Column 2")),
            ("Name,Club,Fly,Back,Free\nAsh,A,0:31.2,,0:28.0\nBay,B,1:35.0,0:33.1,0:29.9", Some("Fly, Back, Free")),
            ("Worker,1,2,3\nAsh,9,26,13\nBay,13,27,6", Some("1, 2, 3")),
            (",0,1,2\n0,90,76,75\n1,35,85,55", Some("0, 1, 2")),
            ("Ash,1,2,3\nBay,1,3,2\nElm,2,1,3", Some("Column 1, Column 2, Column 3")),
            ("Who,Mon,Tue,Wed\nAsh,5,9,x\nBay,10,x,2\nElm,8,x,4", Some("Mon, Tue, Wed")),
            ("Name,Age,Height,Points\nAsh,29,30,31\nBay,24,25,26", None),
            ("Food,Fat,Sugar,Kcal\nRye,1.5,2,330\nOat,7,1,380", None),
        ];
        for (text, matrix) in tables {
            let fields = preview(text, Choices::default()).outcome.unwrap();
            assert_eq!(fields.matrix, matrix.unwrap_or_default(), "{text}");
        }
    }

    #[test]
    fn the_margins_of_a_matrix_are_not_costs() {
        let table = "Who,Mon,Tue,Wed,Thu,Total\nAsh,1,2,3,,6\nBay,1,3,3,,7\nCapacity,2,1,0,,";
        let preview = preview(table, Choices { task: Some(Task::Assign), ..Choices::default() });
        assert_eq!(preview.notes, ["Left out, as they hold no costs: “Thu”.", "Line 4 gives the capacities: 2, 1, 0."]);
        let fields = preview.outcome.unwrap();
        assert_eq!([fields.matrix, fields.names, fields.capacities], ["Mon, Tue, Wed", "Ash, Bay", "2, 1, 0"]);
    }

    #[test]
    fn what_is_left_out_or_in_doubt_is_said() {
        let preview = preview("Prices\nname;coefficient\na;950\nb;1.250\nc;NA\nTotal;2.200", Choices::default());
        assert_eq!(preview.notes, ["Above the table, and left out: “Prices”."]);
        assert_eq!(preview.totals.as_deref(), Some("“Total, 2.200”"));
        assert_eq!(preview.gaps.as_deref(), Some("1 row has no number to rank by: line 5 has “NA”."));
        assert!(preview.outcome.is_err() && preview.doubt.is_some_and(|doubt| doubt.comma == "1250"));
    }

    #[test]
    fn each_of_several_tables_can_be_opened() {
        let names =
            |text: &str, part: usize| preview(text, Choices { part, ..Choices::default() }).outcome.unwrap().names;
        let sections = "Keeper,Points\nA,16\nB,22\nDefender,Points\nC,23\nD,12";
        assert_eq!([0, 1, 2].map(|part| names(sections, part)), ["A, B, C, D", "A, B", "C, D"]);
        let stacked = "Name,Points,Saves\nA,16,3\nB,22,4\n\nName,Points,Goals\nC,23,1\nD,12,2";
        assert_eq!([0, 1].map(|part| names(stacked, part)), ["A, B", "C, D"]);
    }
}
