//! Builds a problem from a table with one row per position. The page and the library's `parse` both read their tables
//! here.
//!
//! Given the role of each column, it reads the cells as numbers, and keeps the other columns for rules to use. All the
//! columns together are evidence of whether the file writes decimal points or decimal commas.

use super::{assignment::Assignment, options::ParseOptions, sheet::Sheet, totals::totals};
use crate::{
    Code, Column, Decimal, Error, Missing, Number, Problem, Result,
    error::quote,
    problem::column::Cells,
    text::{
        draft::within,
        matrix,
        numbers::{
            cells::{BadCell, Numerals, describe_gaps, mark_for_text_columns},
            marks::{Decision, Place, Shown, Unread},
            style::Style,
        },
        roles::Role,
    },
};

/// What stands between the cells of a name that comes from several columns.
pub(crate) const NAME_JOINT: &str = " · ";

const DECIMAL_ADVICE: &str = "Say which with the option decimal, as \".\" or \",\".";

pub(super) fn read(text: &str, options: &ParseOptions) -> Result<Problem> {
    let mut sheet = Sheet::find(text, options, None)?;
    if sheet.rows.is_empty() && sheet.header.is_none() {
        return Err(Error::input("There are no numbers in the file. Give a column headed “coefficient”."));
    }
    sheet.check()?;
    let assignment = Assignment::of(&sheet, options)?;
    let totals = if options.totals == Some(false) { Vec::new() } else { totals(&sheet) };
    if let Some(row) = totals.first().map(|&row| &sheet.rows[row]).filter(|_| options.totals.is_none()) {
        let cause = "seems to hold totals, and to be no position. Remove it, or say which with the option totals.";
        return Err(Error::input(format!("{} {cause}", row.quoted())).in_field("totals").on_line(row.line));
    }
    sheet.remove(&totals);
    let settings = Settings {
        decimal: options.decimal,
        missing: options.missing,
        is_lenient: *options == ParseOptions::default() && assignment.elements.is_some(),
    };
    problem(&mut sheet, &assignment, settings).map_err(|fault| fault.error)
}

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub decimal: Option<Decimal>,
    pub missing: Option<Missing>,
    /// A file with the headers “coefficient” and “element” opens whatever its other columns hold. A number there that
    /// has two readings becomes a label that gives both.
    pub is_lenient: bool,
}

/// Why a table gives no problem.
pub(crate) struct Fault {
    pub error: Error,
    /// The cell that has two readings, if that is why. The page then asks which is meant.
    #[cfg_attr(not(feature = "app"), expect(dead_code))]
    pub doubt: Option<Box<Doubt>>,
}

/// A cell, and its value under each decimal mark.
#[cfg_attr(feature = "app", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(not(feature = "app"), expect(dead_code))]
pub(crate) struct Doubt {
    pub cell: String,
    pub point: String,
    pub comma: String,
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        Self { error, doubt: None }
    }
}

/// The problem of a sheet. With [`Missing::Exclude`], the rows that have no coefficient are first removed from it.
pub(crate) fn problem(sheet: &mut Sheet, assignment: &Assignment, settings: Settings) -> Result<Problem, Fault> {
    if let Some(column) = assignment.coefficients.filter(|_| settings.missing == Some(Missing::Exclude)) {
        let gaps = Numerals::new(&sheet.column(column)).gaps();
        // If no row has one, the error for that says more than one about an empty list.
        if gaps.len() < sheet.rows.len() {
            sheet.remove(&gaps);
        }
    }
    let numerals = |column: usize| Numerals::new(&sheet.column(column));
    let coefficients = assignment.coefficients.map(numerals);
    let elements = assignment.elements.map(numerals);
    let kept: Vec<_> =
        assignment.kept.iter().map(|(column, _)| Numerals::if_stored_as_numbers(&sheet.column(*column))).collect();

    let mut shown = Shown::default();
    let witnesses = kept.iter().flatten().filter(|_| !settings.is_lenient);
    for column in coefficients.iter().chain(&elements).chain(witnesses) {
        column.evidence.add_to(&mut shown);
    }
    let delimiter = if sheet.width() > 1 { sheet.delimiter } else { b',' };
    let reader = Reader { sheet, settings, place: Place::Table { delimiter, shown } };

    let role_numbers = |role: Role, column: Option<usize>, numerals: &Option<Numerals>| {
        column.zip(numerals.as_ref()).map(|(column, numerals)| reader.role_numbers(role, column, numerals)).transpose()
    };
    let coefficients = role_numbers(Role::Coefficients, assignment.coefficients, &coefficients)?;
    let elements = role_numbers(Role::Elements, assignment.elements, &elements)?;
    let mut columns = Vec::new();
    for ((column, header), numerals) in assignment.kept.iter().zip(&kept) {
        columns.push(Column { header: header.clone(), cells: reader.kept_cells(*column, numerals.as_ref())? });
    }
    let cell_decimal = mark_for_text_columns(&columns, settings.decimal, reader.place);

    let mut problem = match coefficients {
        Some(coefficients) => Problem::new(coefficients)?,
        None if assignment.matrix.is_empty() => Problem::new(vec![Number::default(); sheet.rows.len()])?,
        None => within("matrix", || {
            matrix::problem(matrix::take_columns(&mut columns, &assignment.matrix)?, settings.missing, cell_decimal)
        })?,
    };
    if let Some(elements) = elements {
        problem = problem.with_elements(elements)?;
    }
    if !assignment.names.is_empty() {
        problem = problem.with_names(names(sheet, &assignment.names))?;
    }
    problem.cell_decimal.0 = cell_decimal;
    problem = problem.with_missing(settings.missing).with_columns(columns)?;

    if let Some(column) = assignment.coefficients {
        Role::Coefficients.give_header(&mut problem, sheet.header(column));
    }
    if let Some(column) = assignment.elements {
        Role::Elements.give_header(&mut problem, sheet.header(column));
    }
    if let [column] = assignment.names[..] {
        Role::Names.give_header(&mut problem, sheet.header(column));
    }
    Ok(problem)
}

fn names(sheet: &Sheet, columns: &[usize]) -> Vec<String> {
    let name = |row: &super::records::Record| {
        let parts: Vec<&str> = columns.iter().map(|&column| row.cell(column)).filter(|part| !part.is_empty()).collect();
        parts.join(NAME_JOINT)
    };
    sheet.rows.iter().map(name).collect()
}

/// Reads the numbers in the columns of one sheet.
struct Reader<'a> {
    sheet: &'a Sheet,
    settings: Settings,
    place: Place,
}

impl Reader<'_> {
    fn decision(&self, numerals: &Numerals) -> Decision {
        numerals.evidence.decide(self.settings.decimal, self.place)
    }

    fn role_numbers(&self, role: Role, column: usize, numerals: &Numerals) -> Result<Vec<Number>, Fault> {
        let gaps = numerals.gaps();
        let has_numbers = gaps.len() < self.sheet.rows.len();
        let may_have_gaps = role == Role::Coefficients && has_numbers;
        if let Some(&first) = gaps.first().filter(|_| !may_have_gaps || self.settings.missing.is_none()) {
            let row = &self.sheet.rows[first];
            let name = match self.sheet.header(column) {
                "" => format!("Column {}", column + 1),
                header => format!("The column {}", quote(header)),
            };
            let gaps = describe_gaps(&name, gaps.len(), row.cell(column), &format!("on line {}", row.line));
            let advice = if may_have_gaps { Missing::ADVICE } else { "Fill in the numbers, or use another column." };
            return Err(Error::input(gaps).advising(advice).in_field(role.key()).on_line(row.line).into());
        }
        numerals.read(self.decision(numerals)).map_err(|bad| self.fault(bad, column, role.key()))
    }

    /// A column is kept as numbers if every cell is one, and else as text.
    fn kept_cells(&self, column: usize, numerals: Option<&Numerals>) -> Result<Cells, Fault> {
        let as_text = || Cells::Labels(self.sheet.column(column).into_iter().map(Into::into).collect());
        let Some(numerals) = numerals else { return Ok(as_text()) };
        let decision = self.decision(numerals);
        match (numerals.read(decision), decision) {
            (Ok(numbers), _) => Ok(Cells::Numbers(numbers)),
            (Err(BadCell { why: Unread::NoNumber(_), .. }), _) => Ok(as_text()),
            (Err(_), Decision::Open { with_point }) if self.settings.is_lenient => {
                Ok(both_readings(numerals, with_point).map_or_else(as_text, Cells::Labels))
            }
            (Err(bad), _) => Err(self.fault(bad, column, "columns")),
        }
    }

    fn fault(&self, bad: BadCell, column: usize, field: &str) -> Fault {
        let row = &self.sheet.rows[bad.row];
        let cell = row.cell(column);
        let doubt = match &bad.why {
            Unread::TwoReadings { point, comma } => {
                Some(Doubt { cell: cell.into(), point: point.to_string(), comma: comma.to_string() })
            }
            Unread::NoNumber(_) => None,
        };
        let error = bad.error(cell, DECIMAL_ADVICE).on_line(row.line);
        let is_of_mark = doubt.is_some() && error.code() == Code::Input;
        Fault { error: error.in_field(if is_of_mark { "decimal" } else { field }), doubt: doubt.map(Box::new) }
    }
}

/// Each cell as a label such as `1.25 or 1250`.
fn both_readings(numerals: &Numerals, with_point: Style) -> Option<Vec<String>> {
    let by_point = numerals.read(Decision::Sure(with_point)).ok()?;
    let by_comma = numerals.read(Decision::Sure(Style::Comma)).ok()?;
    let label = |(point, comma): (&Number, &Number)| {
        if point == comma { point.spelling() } else { format!("{point} or {comma}") }
    };
    Some(by_point.iter().zip(&by_comma).map(label).collect())
}
