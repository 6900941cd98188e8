//! The problem's own table, of its names and its columns, to be read and edited cell by cell.

use super::{events::Local, window::Window};
use crate::{
    app::{
        dom::{El, el, key, make, target_attribute},
        state::Store,
        text::format::counted,
        worker::protocol::Fault,
    },
    text::{
        fields::Fields,
        labels::{Labelled, read_columns, read_names, write_column, write_names},
    },
};
use std::rc::Rc;
use wasm_bindgen::JsCast;
use web_sys::Event;

/// The height of a row in CSS pixels, as the style sheet has it.
const ROW: f64 = 26.0;
/// The rows beyond the view that exist too, on each side.
const SPARE: usize = 4;
/// The most columns that are shown. Constraints may use the others all the same.
const SHOWN: usize = 50;
/// A column is as wide as its header and its first cells, within these numbers of characters.
const WIDTHS: (usize, usize) = (3, 18);

#[derive(Default)]
pub(super) struct Grid {
    /// The fields that the cells were read from, or last written to.
    fields: Rc<Fields>,
    /// The names, which may be none, and then the columns.
    columns: Vec<Labelled>,
    window: Window,
}

pub(super) fn wire() -> Local<Grid> {
    Local::new(|_| Grid::default())
        .on("grid-box", "scroll", |_, _, _| {})
        .on("grid-box", "input", |grid, store, event| _ = grid.edit(store, event))
        .on("grid-box", "keydown", |grid, _, event| _ = grid.press(event))
        .on("grid-box", "click", |grid, store, event| {
            if let Some(row) = number(event, "data-remove") {
                grid.reshape(store, |cells| _ = (row < cells.len()).then(|| cells.remove(row)));
                el("add-row").focus();
            }
        })
        .on("add-row", "click", |grid, store, _| {
            let row = grid.rows();
            grid.reshape(store, |cells| cells.push(String::new()));
            grid.visit(row, usize::from(grid.columns[0].1.is_empty()));
        })
        .on("widen", "click", |_, _, _| {
            let wide = !el("form").0.class_list().contains("wide");
            el("form").class("wide", wide);
            el("widen").attribute("aria-pressed", &wide.to_string());
        })
        .on("remove-table", "click", |_, store, _| {
            let fields = store.state.edit();
            (fields.names, fields.columns) = Default::default();
            el("coefficients").focus();
        })
}

fn number(event: &Event, attribute: &str) -> Option<usize> {
    target_attribute(event, attribute)?.parse().ok()
}

impl Grid {
    fn rows(&self) -> usize {
        self.columns.iter().map(|(_, cells)| cells.len()).max().unwrap_or(0)
    }

    fn edit(&mut self, store: &mut Store, event: &Event) -> Option<()> {
        let (column, typed) = (number(event, "data-column")?, El(event.target()?.unchecked_into()).value());
        let (rows, (header, cells)) = (self.rows(), self.columns.get_mut(column)?);
        cells.resize(rows, String::new());
        *number(event, "data-line").map_or(Some(header), |row| cells.get_mut(row))? = typed.trim().into();
        self.write(store, |other| other == column);
        Some(())
    }

    /// Changes the rows of every column that has any.
    fn reshape(&mut self, store: &mut Store, change: impl Fn(&mut Vec<String>)) {
        self.columns.iter_mut().map(|(_, cells)| cells).filter(|cells| !cells.is_empty()).for_each(change);
        self.write(store, |_| true);
        self.window.keep(0..0);
    }

    /// Writes the `changed` columns to the fields.
    fn write(&mut self, store: &mut Store, changed: impl Fn(usize) -> bool) {
        let fields = store.state.edit();
        if let Some((_, names)) = self.columns.first().filter(|(_, names)| changed(0) && !names.is_empty()) {
            fields.names = write_names(names);
        }
        let line = |(old, column): (&str, usize)| match self.columns.get(column).filter(|_| changed(column)) {
            Some((header, cells)) => write_column(header, &cells.iter().map(Into::into).collect::<Vec<_>>(), ", "),
            None => old.into(),
        };
        fields.columns = fields
            .columns
            .lines()
            .filter(|line| !line.trim().is_empty())
            .zip(1..)
            .map(line)
            .collect::<Vec<_>>()
            .join("\n");
        (self.fields, store.results.link_fault) = (store.state.fields.clone(), None);
    }

    /// Moves up and down a column by key.
    fn press(&mut self, event: &Event) -> Option<()> {
        let (row, column) = (number(event, "data-line")?, number(event, "data-column")?);
        let page = (el("grid-box").size().1 / ROW) as usize;
        let row = match key(event).as_str() {
            "ArrowDown" | "Enter" => row + 1,
            "ArrowUp" => row.saturating_sub(1),
            "PageDown" => row + page,
            "PageUp" => row.saturating_sub(page),
            _ => return None,
        };
        event.prevent_default();
        self.visit(row.min(self.rows().checked_sub(1)?), column);
        Some(())
    }

    /// Scrolls to a cell, and selects its text.
    fn visit(&mut self, row: usize, column: usize) {
        self.show_rows();
        let (top, height) = (f64::from(el("grid-box").0.scroll_top()), el("grid-box").size().1);
        el("grid-box").set("scrollTop", top.max((row + 2) as f64 * ROW - height).min(row as f64 * ROW));
        self.show_rows();
        for cell in el("grid-lines").all(&format!("[data-line='{row}'] [data-column='{column}']")) {
            cell.focus();
            cell.0.unchecked_ref::<web_sys::HtmlInputElement>().select();
        }
    }

    fn cell(&self, tag: &str, column: usize, text: &str, label: &str) -> El {
        let input = make("input", "", "");
        input.set("value", text).attribute("data-column", &column.to_string()).attribute("aria-label", label);
        make(tag, "", "").add(&input).clone()
    }

    fn shown(&self) -> impl Iterator<Item = (usize, &Labelled)> {
        self.columns.iter().enumerate().filter(|(column, (_, cells))| *column > 0 || !cells.is_empty()).take(SHOWN)
    }

    fn read(&mut self) {
        let names = read_names(&self.fields.names).ok().flatten().unwrap_or_default();
        self.columns = [("Name".into(), names)]
            .into_iter()
            .chain(read_columns(&self.fields.columns).unwrap_or_default())
            .collect();
        let heading = |(column, (header, cells)): (usize, &Labelled)| {
            let width = cells.iter().take(100).chain([header]).map(|cell| cell.chars().count()).max().unwrap_or(0);
            let cell = if column == 0 {
                make("th", "", header)
            } else {
                self.cell("th", column, header, &format!("Header {column}"))
            };
            cell.attribute("style", &format!("width: {}ch", width.clamp(WIDTHS.0, WIDTHS.1) + 2)).clone()
        };
        let ends = [make("th", "index", "#"), make("td", "end", "")];
        el("grid-head").fill(&[&ends[..1], &self.shown().map(heading).collect::<Vec<_>>(), &ends[1..]].concat());
        self.window.keep(0..0);
    }

    fn show_rows(&mut self) {
        let rows = self.rows();
        el("grid-extent").pixels("height", (rows + 1) as f64 * ROW);
        let (first, in_view) =
            ((f64::from(el("grid-box").0.scroll_top()) / ROW) as usize, (el("grid-box").size().1 / ROW) as usize);
        let shown = first.saturating_sub(SPARE).min(rows)..rows.min(first + in_view + SPARE);
        el("grid-table").pixels("top", shown.start as f64 * ROW);
        let mut window = std::mem::take(&mut self.window);
        window.show(&el("grid-lines"), shown, &|row| {
            let (line, number) = (make("tr", "", ""), row + 1);
            line.attribute("data-line", &row.to_string()).add(&make("th", "index", &number.to_string()));
            for (column, (header, cells)) in self.shown() {
                line.add(&self.cell(
                    "td",
                    column,
                    cells.get(row).map_or("", String::as_str),
                    &format!("{header}, row {number}"),
                ));
            }
            let remove = make("button", "", "✕");
            remove
                .attribute("type", "button")
                .attribute("data-remove", &row.to_string())
                .attribute("aria-label", &format!("Remove row {number}"));
            line.add(make("td", "end", "").add(&remove)).clone()
        });
        self.window = window;
    }

    pub fn draw(&mut self, fields: &Rc<Fields>, fault: Option<&Fault>) {
        let (before, present) = (std::mem::replace(&mut self.fields, fields.clone()), !fields.columns.is_empty());
        el("grid").show(present);
        el("invitation").show(!present);
        el("form").class("tabular", present);
        if !present {
            return;
        }
        if !Rc::ptr_eq(&before, fields) && (&before.names, &before.columns) != (&fields.names, &fields.columns) {
            self.read();
        }
        self.show_rows();
        let hidden = if self.columns.len() > SHOWN { format!(", first {SHOWN} columns") } else { String::new() };
        el("grid-title").text(&format!("Table: {}{hidden}", counted(self.rows(), "row")));
        let message = fault.filter(|fault| fault.field == "columns").map(|fault| fault.message.as_str());
        el("columns-error").text(message.unwrap_or_default()).show(message.is_some());
    }
}
