//! The curve of L against rank: pointing, zooming, and saving it.

mod axis;
mod plot;
mod series;

use super::{
    canvas::{Palette, sharp},
    table,
};
use crate::{
    app::{
        App,
        dom::{capture, el, key, make, pointer},
        worker::client::Lane,
    },
    survey::overview::Overview,
    text::format::{grouped, rough},
};
use plot::{Plot, Point};
use plotters::prelude::{IntoDrawingArea, SVGBackend};
use plotters_canvas::CanvasBackend;
use series::{Ranks, Spread, View};
use std::ops::Range;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

#[derive(Default)]
pub(crate) struct Curve {
    pub zoom: Option<Range<f64>>,
    /// Whether it was left out of the last frame.
    pub waiting: bool,
    /// What is on the canvas.
    plot: Option<Plot>,
    /// How far across the pointer is, and where it went down, in CSS pixels.
    pointer: Option<f64>,
    pressed: Option<f64>,
}

/// The size of a saved curve, in CSS pixels.
const SAVED: Point = (960.0, 540.0);

pub(crate) fn wire() {
    el("log").on("input", |app, _| (app.state.log, app.curve.zoom) = (el("log").checked(), None));
    el("all").on("input", |app, _| (app.state.all, app.curve.zoom) = (el("all").checked(), None));
    el("unzoom").on("click", |app, _| {
        app.curve.zoom = None;
        let _ = el("curve").0.focus();
    });
    el("curve")
        .on("dblclick", |app, _| app.curve.zoom = None)
        .on("pointermove", |app, event| app.curve.pointer = Some(pointer(event).0))
        .on("pointercancel", |app, _| (app.curve.pointer, app.curve.pressed) = (None, None))
        .on("pointerleave", |app, event| {
            // A finger's read-out stays after it is lifted.
            app.curve.pointer.take_if(|_| event.unchecked_ref::<web_sys::PointerEvent>().pointer_type() != "touch");
        })
        .on("pointerdown", |app, event| {
            capture(&el("curve"), event);
            (app.curve.pointer, app.curve.pressed) = (Some(pointer(event).0), Some(pointer(event).0));
        })
        .on("pointerup", |app, event| _ = release(app, pointer(event).0))
        .on("keydown", |app, event| _ = press(app, event));
}

/// Ends a drag, which zooms, or a click, which selects.
fn release(app: &mut App, to: f64) -> Option<()> {
    let (from, plot, width) = (app.curve.pressed.take()?, app.curve.plot.as_ref()?, el("curve").size().0);
    let (low, high) = (plot.across(from.min(to), width), plot.across(from.max(to), width));
    if (to - from).abs() > 6.0 {
        zoom(app, low..high);
    } else if app.state.all {
        let destination = pointed_in_overview(app, app.stored.overview.as_ref()?, low)?.2;
        app.go_to(destination);
    } else {
        let run = app.run()?;
        app.select(Ranks::new(run, app.state.log).row(low, run.len));
    }
    Some(())
}

/// Zooms, unless that would leave fewer than two points.
fn zoom(app: &mut App, range: Range<f64>) {
    let before = app.curve.zoom.replace(range.clone());
    let points = |plot: Plot| plot.lines.iter().flatten().chain(&plot.estimate).count();
    if range.is_empty() || plot(app, el("curve").size()).map_or(0, points) < 2 {
        app.curve.zoom = before;
    }
}

fn press(app: &mut App, event: &web_sys::Event) -> Option<()> {
    let (range, run) = (app.curve.plot.as_ref()?.x.range.clone(), app.run()?);
    match key(event).as_str() {
        "ArrowRight" => app.select(app.selected().map_or(0, |row| row + 1).min(run.len.checked_sub(1)?)),
        "ArrowLeft" => app.select(app.selected().unwrap_or(0).saturating_sub(1)),
        "+" | "=" => {
            let middle = app.curve.plot.as_ref()?.marks.last().map(|(at, _)| at.0).filter(|at| range.contains(at));
            let middle = middle.unwrap_or(range.start.midpoint(range.end));
            zoom(app, range.start.midpoint(middle)..range.end.midpoint(middle));
        }
        "-" | "Escape" => app.curve.zoom = None,
        _ => table::step(app, event),
    }
    Some(())
}

fn plot(app: &App, size: Point) -> Option<Plot> {
    let view = View { log: app.state.log, zoom: app.curve.zoom.clone(), size };
    let run = app.stored.run.as_ref()?;
    match app.stored.overview.as_ref() {
        Some(overview) if overview.head.is_empty() && overview.middle.is_empty() => None,
        Some(overview) => Some(series::all(run, overview, &view)),
        None => (run.len > 0 && !app.state.all).then(|| series::rows(run, &view, app.selected())),
    }
}

/// The point of the overview nearest to `across`: where it is, its read-out, and what "Go to" takes for it.
fn pointed_in_overview(app: &App, overview: &Overview, across: f64) -> Option<(Point, String, String)> {
    let (spread, run, plot) = (Spread::new(overview, app.state.log), app.run()?, app.curve.plot.as_ref()?);
    let exact = overview.head.iter().chain(&overview.tail).map(|&(rank, rise)| (rank, rise, None));
    let points = exact.chain(overview.middle.iter().map(|(rank, rise)| (rank.likely, *rise, Some(rank))));
    let distance = |rank: f64| (spread.across(rank) - across).abs();
    let (rank, rise, estimate) = points.min_by(|a, b| distance(a.0).total_cmp(&distance(b.0)))?;
    let value = run.scale.value(&0.into()).to_f64() + rise;
    let value = format!("{value:.8e}").parse::<crate::Number>().map_or(value.to_string(), |value| value.to_string());
    let (text, destination) = match estimate {
        Some(estimate) => {
            (format!("Estimated rank {} to {}", rough(estimate.low), rough(estimate.high)), format!("L = {value}"))
        }
        None if rank < 9.0 => {
            (format!("Rank {}", grouped(10f64.powf(rank).round())), 10f64.powf(rank).round().to_string())
        }
        None => (format!("Rank about {}", rough(rank)), format!("L = {value}")),
    };
    Some(((spread.across(rank), rise + plot.offset), format!("{text}\nL ≈ {value}"), destination))
}

/// The point under the pointer, and its read-out.
fn pointed(app: &App, width: f64) -> Option<(Point, String)> {
    let (plot, run) = (app.curve.plot.as_ref()?, app.run()?);
    let across = plot.across(app.curve.pointer?, width);
    if let Some(overview) = &app.stored.overview {
        return pointed_in_overview(app, overview, across).map(|(at, text, _)| (at, text));
    }
    let ranks = Ranks::new(run, app.state.log);
    let row = ranks.row(across, run.len);
    let at = (ranks.across(row), run.scale.rise(&(run.gap(row) - run.gap(0))) + plot.offset);
    let rank = if run.first_rank.is_some() { "Rank " } else { "" };
    Some((
        at,
        format!("{rank}{}\nL = {}\n{}", run.label(row), run.value(&run.gap(row)), run.spelt(&run.levels(row), 12)),
    ))
}

fn caption(app: &App) -> String {
    match &app.stored.overview {
        None if app.state.all && app.workers.is_busy(Lane::Overview) => "Working out the whole curve…".into(),
        None if app.state.all => "The whole curve was not worked out.".into(),
        None => String::new(),
        Some(overview) if overview.draws == 0 => "The whole order, through points that are counted exactly.".into(),
        Some(overview) if overview.middle.is_empty() => {
            "Only the solid part is exact. A random sample could estimate no more.".into()
        }
        Some(overview) => format!(
            "Solid: exact. Dashed: an estimate from {} seeded random draws, with a shaded 95% margin of at most ±{}% of all permutations.",
            grouped(overview.draws),
            rough((98.0 / (overview.draws as f64).sqrt()).log10()),
        ),
    }
}

pub(crate) fn draw(app: &mut App) {
    let (element, size) = (el("curve"), el("curve").size());
    app.curve.plot = plot(app, size);
    let (canvas, ratio) = sharp(&element);
    let hover = pointed(app, size.0).filter(|_| app.curve.pressed.is_none_or(|from| Some(from) == app.curve.pointer));
    el("readout").show(false);
    match &mut app.curve.plot {
        Some(plot) => {
            plot.marks.extend(hover.as_ref().map(|(at, _)| (*at, String::new())));
            paint(plot, canvas, ratio);
            hover
                .inspect(|(at, text)| el("readout").point_out(plot.pixel(*at, size), size, text))
                .map(|_| plot.marks.pop());
        }
        None => canvas.set_width(canvas.width()),
    }
    let drag = app.curve.pressed.zip(app.curve.pointer).unwrap_or_default();
    el("brush").show(drag.0 != drag.1).pixels("left", drag.0.min(drag.1)).pixels("width", (drag.0 - drag.1).abs());
    el("unzoom").show(app.curve.zoom.is_some());
    el("gestures").show(app.curve.plot.is_some() && !app.state.all && app.state.goto.is_empty());
    el("caption").text(&caption(app));

    let rows = app.stored.run.as_ref().filter(|run| run.len > 0);
    let ends = rows.map(|run| {
        format!("In the table L runs from {} to {}.", run.value(&run.gap(0)), run.value(&run.gap(run.len - 1)))
    });
    let what = if app.state.all { "The curve of L over all ranks." } else { "The curve of L against rank." };
    element.attribute(
        "aria-label",
        &format!("{what} {} Arrow keys select a row; plus and minus zoom.", ends.unwrap_or_default()),
    );
}

fn paint(plot: &Plot, canvas: HtmlCanvasElement, ratio: f64) -> Option<()> {
    plot.draw(CanvasBackend::with_canvas_object(canvas)?.into_drawing_area(), ratio, &Palette::now())
}

pub(crate) fn png(app: &App) -> Option<HtmlCanvasElement> {
    let canvas: HtmlCanvasElement =
        make("canvas", "", "").set("width", 2.0 * SAVED.0).set("height", 2.0 * SAVED.1).0.clone().unchecked_into();
    app.run()?;
    paint(&plot(app, SAVED)?, canvas.clone(), 2.0).map(|()| canvas)
}

pub(crate) fn svg(app: &App) -> Option<String> {
    let mut svg = String::new();
    app.run()?;
    plot(app, SAVED)?.draw(
        SVGBackend::with_string(&mut svg, (SAVED.0 as u32, SAVED.1 as u32)).into_drawing_area(),
        1.0,
        &Palette::now(),
    )?;
    Some(svg)
}
