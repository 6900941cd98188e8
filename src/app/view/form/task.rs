//! The menus "Rank by" and "Pick", which the form shows for a problem from a table.
//!
//! They are a simpler way to fill in the text fields. Ranking by the column Points sets the coefficients to
//! `sum(Points)`, and picking 5 rows sets the elements to `choose 5`. For an assignment, check boxes select the columns
//! that make up the matrix of costs.

use crate::{
    app::{
        dom::el,
        state::{Results, Store, link::State},
        text::{format::counted, statement::is_sum_of, templates::chosen},
        view::{
            events::{Local, on},
            ticks::{self, Tick},
        },
    },
    text::{formulas::words::written, labels::write_names},
};

/// The value of the option that shows the text field in place of the menu's own choices.
const TYPED: &str = "";
const USUAL_SIZE: usize = 5;

/// Whether the reader has asked to type the coefficients or the elements, even though a menu could show them.
#[derive(Default)]
pub(super) struct Task {
    types_coefficients: bool,
    types_elements: bool,
}

pub(super) fn wire() -> Local<Task> {
    on("best-is", "input", |store, _| store.state.edit().sense = el("best-is").value());
    on("size", "input", |store, _| {
        if let Ok(size) = el("size").value().parse::<usize>() {
            store.state.edit().elements = format!("choose {size}");
        }
    });
    on("costs", "input", |store, _| {
        // A very wide table has more columns than boxes.
        let outline = &store.results.outline;
        let has_box = |header: &&String| outline.columns.iter().any(|column| column.header == **header);
        let mut headers = ticks::ticked(&el("costs"));
        headers.extend(outline.matrix.iter().filter(|header| !has_box(header)).cloned());
        if !headers.is_empty() {
            store.state.edit().matrix = write_names(&headers);
        }
    });
    Local::new(|_| Task::default())
        .on("rank-by", "input", |task, store, _| {
            let header = el("rank-by").value();
            task.types_coefficients = header == TYPED;
            if !task.types_coefficients {
                store.state.edit().coefficients = format!("sum({})", written(&header));
            }
        })
        .on("pick", "input", |task, store, _| {
            if el("pick").value() == "assign" {
                *task = Task::default();
                return start_matrix(store);
            }
            end_matrix(store);
            let size = el("size").value().parse().unwrap_or(USUAL_SIZE.min(store.results.outline.rows));
            let elements = match el("pick").value().as_str() {
                "size" => Some(format!("choose {size}")),
                "any" => Some("choose any".into()),
                "order" => Some(String::new()),
                _ => None,
            };
            task.types_elements = elements.is_none();
            if let Some(elements) = elements {
                let fields = store.state.edit();
                fields.elements = elements;
                fields.partial = false;
            }
        })
}

/// Makes all the columns of numbers the costs of a matrix.
fn start_matrix(store: &mut Store) {
    let numeric = store.results.outline.columns.iter().filter(|column| column.mean.is_some());
    let headers: Vec<String> = numeric.map(|column| column.header.clone()).collect();
    let fields = store.state.edit();
    fields.matrix = write_names(&headers);
    fields.coefficients.clear();
    fields.elements.clear();
    fields.partial = false;
}

/// If there is a matrix, ranks by its first column instead.
fn end_matrix(store: &mut Store) {
    if let Some(header) = store.results.outline.matrix.first().filter(|_| store.state.fields.has_matrix()) {
        let fields = store.state.edit();
        fields.coefficients = format!("sum({})", written(header));
        fields.matrix.clear();
        fields.capacities.clear();
    }
}

fn draw_matrix(results: &Results) {
    let outline = &results.outline;
    el("rank-by").offer(&[(TYPED.into(), "the assigned cells".into())], TYPED);
    el("pick").set("value", "assign");
    for id in ["coefficients-field", "elements-field", "size"] {
        el(id).show(false);
    }
    let tick = |header| Tick { value: String::clone(header), label: header, is_on: outline.matrix.contains(header) };
    let offered =
        outline.columns.iter().filter(|column| column.mean.is_some() || outline.matrix.contains(&column.header));
    // Until the worker has read a change, the boxes stay as the reader has left them.
    if results.is_outlined {
        ticks::show(&el("costs"), &offered.map(|column| tick(&column.header)).collect::<Vec<_>>());
    }
}

impl Task {
    pub fn draw(&mut self, state: &State, results: &Results, is_new_problem: bool) {
        if is_new_problem {
            *self = Self::default();
        }
        let has_table = !state.fields.columns.is_empty();
        el("form").class("tabular", has_table).class("matrix", state.fields.has_matrix());
        el("constraints-label").text(if has_table { "Rules" } else { "Constraints" });
        el("constraints").set("placeholder", if has_table { "none yet" } else { "one per line, such as x1 + x2 >= 6" });
        if !has_table {
            el("coefficients-field").show(true);
            el("elements-field").show(true);
            return;
        }
        let name = if state.table.is_empty() { "Table" } else { &state.table };
        el("table-name").text(name);
        el("grid-title").text(name);
        el("table-size").text(&counted(results.outline.rows, "row"));
        let numeric = results.outline.columns.iter().filter(|column| column.mean.is_some()).count();
        el("pick-assign").show(numeric > 1 || state.fields.has_matrix());
        el("rank-by").set("disabled", state.fields.has_matrix());
        if state.fields.has_matrix() {
            return draw_matrix(results);
        }
        self.draw_rank_by(state, results);
        self.draw_pick(state, results);
    }

    fn draw_rank_by(&mut self, state: &State, results: &Results) {
        // A field that is being typed in must not vanish the moment that its text is one of the menu's.
        self.types_coefficients |= el("coefficients").has_focus();
        let numeric =
            results.outline.columns.iter().filter(|column| column.mean.is_some()).map(|column| &column.header);
        let ranked = numeric
            .clone()
            .find(|header| is_sum_of(&state.fields.coefficients, header))
            .filter(|_| !self.types_coefficients);
        let mut options: Vec<_> = numeric.map(|header| (header.clone(), header.clone())).collect();
        options.push((TYPED.into(), "a formula…".into()));
        el("rank-by").offer(&options, ranked.map_or(TYPED, String::as_str));
        el("coefficients-field").show(ranked.is_none() && results.is_outlined);
    }

    fn draw_pick(&mut self, state: &State, results: &Results) {
        self.types_elements |= el("elements").has_focus();
        let size = chosen(&state.fields.elements);
        let pick = match state.fields.elements.trim() {
            _ if self.types_elements || state.fields.partial => TYPED,
            _ if size.is_some() => "size",
            "choose any" => "any",
            "" => "order",
            _ => TYPED,
        };
        el("pick").set("value", pick);
        el("size").show(pick == "size").set("max", results.outline.rows as u32);
        if let Some(size) = size.filter(|_| !el("size").has_focus()) {
            el("size").set("value", size.to_string());
        }
        el("elements-field").show(pick == TYPED);
    }
}
