//! The dialog in which the problem's table is read and edited cell by cell.
//!
//! A worker holds the job of reading the table. This view sends it the edits and asks for the rows around those in
//! view, one request at a time, so that edits are applied in the order in which they were made.

use super::{
    events::{Local, on},
    window::Window,
};
use crate::{
    app::{
        dom::{El, el, key, make, target_attribute},
        state::Store,
        text::format::counted,
        worker::{
            client::{Client, Outcome},
            protocol::{Browse, Cells, Edit, Heading},
        },
    },
    limits,
    text::fields::Fields,
};
use std::{ops::Range, rc::Rc};
use wasm_bindgen::JsCast;
use web_sys::{ClipboardEvent, Event, HtmlDialogElement, HtmlInputElement};

/// The height of a row in CSS pixels, as the style sheet has it.
const ROW: f64 = 30.0;
/// The rows beyond the view that exist too, on each side.
const SPARE: usize = 4;
/// The rows beyond those that are fetched, on each side.
const FETCHED: usize = 60;
/// A column is as wide as its header and its first cells, within these numbers of characters.
const LEAST_LETTERS: usize = 3;
const MOST_LETTERS: usize = 28;

pub(super) struct Grid {
    client: Client<Browse>,
    /// The fields that `cells` come from, or that have been sent to the worker.
    fields: Rc<Fields>,
    cells: Cells,
    /// Edits that the worker has not been sent yet.
    edits: Vec<Edit>,
    /// Whether the next reply has other rows or headers than those on the screen.
    is_stale: bool,
    /// The row and the column to move to once they exist.
    to_visit: Option<(usize, usize)>,
    window: Window,
}

pub(super) fn wire() -> Local<Grid> {
    on("edit-table", "click", |_, _| _ = dialog().show_modal());
    on("grid-done", "click", |_, _| dialog().close());
    on("remove-table", "click", |store, _| {
        dialog().close();
        // The coefficients outlive the table as a list, so that what is left is still a problem.
        let coefficients = store.results.run().map(|run| run.description.coefficients.join(", "));
        store.state.table.clear();
        let fields = store.state.edit();
        fields.columns.clear();
        fields.missing.clear();
        fields.decimal.clear();
        if let Some(coefficients) = coefficients {
            fields.coefficients = coefficients;
        }
    });
    let grid = Local::new(|this: Local<Grid>| Grid {
        client: Client::new(move |outcome| this.update(|grid, store| grid.receive(store, outcome))),
        fields: Rc::default(),
        cells: Cells::default(),
        edits: Vec::new(),
        is_stale: false,
        to_visit: None,
        window: Window::default(),
    });
    grid.on("grid-box", "scroll", |_, _, _| {})
        .on("grid-box", "input", |grid, _, event| grid.edits.extend(typed(event)))
        .on("grid-box", "paste", |grid, _, event| _ = grid.paste(event))
        .on("grid-box", "keydown", |grid, _, event| _ = grid.press(event))
        .on("grid-box", "click", |grid, _, event| {
            if let Some(row) = number(event, "data-remove") {
                grid.edits.push(Edit::RemoveRow(row));
                el("add-row").focus();
            }
        })
        .on("add-row", "click", |grid, _, _| grid.add_row())
}

fn number(event: &Event, attribute: &str) -> Option<usize> {
    target_attribute(event, attribute)?.parse().ok()
}

/// The edit that an input event stands for.
fn typed(event: &Event) -> Option<Edit> {
    let column = number(event, "data-column")?;
    let text = El(event.target()?.unchecked_into()).value().trim().to_owned();
    Some(match number(event, "data-line") {
        Some(row) => Edit::Cell { column, row, text },
        None => Edit::Header { column, text },
    })
}

fn dialog() -> HtmlDialogElement {
    el("grid").0.unchecked_into()
}

impl Grid {
    fn receive(&mut self, store: &mut Store, outcome: Outcome<Cells>) {
        // If another problem has been loaded meanwhile, the reply is about a table that is gone.
        if !self.fields.has_same_table(&store.state.fields) {
            return;
        }
        match outcome {
            Outcome::Reply(mut cells) => {
                if let Some(Fields { names, columns, matrix, .. }) = cells.edited.take() {
                    let fields = store.state.edit();
                    fields.names = names;
                    fields.columns = columns;
                    fields.matrix = matrix;
                    self.fields = store.state.fields.clone();
                    store.results.link_fault = None;
                }
                self.cells = cells;
            }
            Outcome::Failed(_) => self.cells = Cells::default(),
            Outcome::Done => return,
        }
        if std::mem::take(&mut self.is_stale) {
            self.window.keep(0..0);
            self.show_headings();
        }
    }

    /// Shows the new row without waiting for the worker, so that nothing typed into it is lost.
    fn add_row(&mut self) {
        let row = self.cells.rows;
        if self.fetched_rows().end != row {
            self.cells.first_row = row;
            self.cells.cells.clear();
        }
        self.cells.cells.push(vec![String::new(); self.cells.headings.len()]);
        self.cells.rows += 1;
        self.edits.push(Edit::AddRow);
        self.to_visit = Some((row, 0));
        self.show_rows();
    }

    /// Spreads a block of cells from a spreadsheet down and to the right. A field would join them into one.
    fn paste(&mut self, event: &Event) -> Option<()> {
        let text = event.unchecked_ref::<ClipboardEvent>().clipboard_data()?.get_data("text/plain").ok()?;
        // The page would otherwise offer to open the text as a new table.
        event.stop_propagation();
        let block = text.trim_end_matches(['\r', '\n']);
        let first_row = number(event, "data-line").filter(|_| block.contains(['\n', '\t']))?;
        let first_column = number(event, "data-column")?;
        event.prevent_default();
        for (line, row) in block.lines().zip(first_row..limits::POSITIONS) {
            if row >= self.cells.rows {
                self.edits.push(Edit::AddRow);
            }
            let cells = line.split('\t').zip(first_column..);
            self.edits.extend(cells.map(|(text, column)| Edit::Cell { column, row, text: text.trim().into() }));
        }
        self.to_visit = Some((first_row, first_column));
        self.is_stale = true;
        Some(())
    }

    /// Moves up and down a column by key.
    fn press(&mut self, event: &Event) -> Option<()> {
        let row = number(event, "data-line")?;
        let page = (el("grid-box").size().1 / ROW) as usize;
        let row = match key(event).as_str() {
            "ArrowDown" | "Enter" => row + 1,
            "ArrowUp" => row.saturating_sub(1),
            "PageDown" => row + page,
            "PageUp" => row.saturating_sub(page),
            _ => return None,
        };
        event.prevent_default();
        self.to_visit = Some((row.min(self.cells.rows.checked_sub(1)?), number(event, "data-column")?));
        self.show_rows();
        Some(())
    }

    /// The rows that should exist, given where the table is scrolled to.
    fn rows_in_view(&self) -> Range<usize> {
        let first = (f64::from(el("grid-box").0.scroll_top()) / ROW) as usize;
        let count = (el("grid-box").size().1 / ROW) as usize;
        first.saturating_sub(SPARE).min(self.cells.rows)..self.cells.rows.min(first + count + SPARE)
    }

    fn fetched_rows(&self) -> Range<usize> {
        self.cells.first_row..self.cells.first_row + self.cells.cells.len()
    }

    /// Sends the worker whatever is new, unless it is still busy.
    fn ask(&mut self, fields: &Rc<Fields>) {
        let is_other_table = !self.fields.has_same_table(fields);
        if is_other_table {
            self.edits.clear();
            el("grid-box").0.set_scroll_top(0);
        }
        let wanted = self.rows_in_view();
        let fetched = self.fetched_rows();
        let lacks_rows = wanted.start < fetched.start || wanted.end > fetched.end;
        if is_other_table || (!self.client.is_busy() && (lacks_rows || !self.edits.is_empty())) {
            let edits = std::mem::take(&mut self.edits);
            self.is_stale |= is_other_table || edits.iter().any(|edit| matches!(edit, Edit::RemoveRow(_)));
            self.fields = fields.clone();
            let rows = wanted.start.saturating_sub(FETCHED)..wanted.end + FETCHED;
            self.client.run(Some(Browse { fields: fields.clone(), edits, rows }));
        }
    }

    fn show_headings(&self) {
        let heading = |(column, Heading { text, letters }): (usize, &Heading)| {
            let is_names = column == 0 && self.cells.has_names;
            let cell = if is_names {
                make("th", "", text)
            } else {
                cell("th", column, text, &format!("Header {}", column + 1))
            };
            cell.attribute("style", &format!("width: {}ch", letters.clamp(&LEAST_LETTERS, &MOST_LETTERS) + 3)).clone()
        };
        let mut cells = vec![make("th", "index", "#")];
        cells.extend(self.cells.headings.iter().enumerate().map(heading));
        cells.push(make("td", "end", ""));
        el("grid-head").fill(&cells);
    }

    fn show_rows(&mut self) {
        let scroller = el("grid-box");
        el("grid-extent").pixels("height", (self.cells.rows + 1) as f64 * ROW);
        if let Some((row, _)) = self.to_visit {
            let top = f64::from(scroller.0.scroll_top());
            scroller.set("scrollTop", top.max((row + 2) as f64 * ROW - scroller.size().1).min(row as f64 * ROW));
        }
        let wanted = self.rows_in_view();
        let fetched = self.fetched_rows();
        let start = wanted.start.clamp(fetched.start, fetched.end);
        let shown = start..wanted.end.clamp(start, fetched.end);
        el("grid-table").pixels("top", shown.start as f64 * ROW);
        let cells = &self.cells;
        self.window.show(&el("grid-lines"), shown, &|row| line(cells, row));

        if let Some((row, column)) = self.to_visit.filter(|_| !self.is_stale)
            && let Some(input) = el("grid-lines").all(&format!("[data-line='{row}'] [data-column='{column}']")).pop()
        {
            self.to_visit = None;
            input.focus();
            input.0.unchecked_ref::<HtmlInputElement>().select();
        }
    }

    /// The table is read only while it is on the screen, or has edits to pass on.
    pub fn draw(&mut self, fields: &Rc<Fields>) {
        if !dialog().open() && self.edits.is_empty() {
            return;
        }
        self.show_rows();
        self.ask(fields);
        el("remove-table").show(!fields.has_matrix());
        el("grid-numbering").show(has_numbered_rule(&fields.constraints));
        let Cells { rows, columns, headings, .. } = &self.cells;
        let hidden =
            if *columns > headings.len() { format!(", of which {} are shown", headings.len()) } else { String::new() };
        el("grid-size").text(&format!("{} and {}{hidden}", counted(*rows, "row"), counted(*columns, "column")));
    }
}

/// Whether a rule names a row by its number, as in `x4 = 0`.
fn has_numbered_rule(rules: &str) -> bool {
    let is_variable = |word: &str| word.strip_prefix('x').is_some_and(|index| index.parse::<usize>().is_ok());
    rules.split(|c: char| !c.is_alphanumeric()).any(|word| is_variable(word.trim_start_matches(char::is_numeric)))
}

fn cell(tag: &str, column: usize, text: &str, label: &str) -> El {
    let input = make("input", "", "");
    input.set("value", text).attribute("data-column", &column.to_string()).attribute("aria-label", label);
    make(tag, "", "").add(&input).clone()
}

fn line(cells: &Cells, row: usize) -> El {
    let line = make("tr", "", "");
    let number = row + 1;
    line.attribute("data-line", &row.to_string()).add(&make("th", "index", &number.to_string()));
    for (column, (text, heading)) in cells.cells[row - cells.first_row].iter().zip(&cells.headings).enumerate() {
        line.add(&cell("td", column, text, &format!("{}, row {number}", heading.text)));
    }
    let remove = make("button", "", "✕");
    remove.attribute("type", "button").attribute("data-remove", &row.to_string());
    remove.attribute("aria-label", &format!("Remove row {number}"));
    line.add(make("td", "end", "").add(&remove)).clone()
}
