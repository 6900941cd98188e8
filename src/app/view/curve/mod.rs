//! The curve of L against rank: pointing, zooming, and saving it.

mod axis;
mod plot;
mod readout;
mod series;
mod whole;

use super::{
    canvas::{Palette, sharp},
    events::Local,
};
use crate::{
    app::{
        dom::{capture, el, key, make, pointer},
        state::{Store, run::Run},
    },
    survey::overview::{Overview, Stretch},
};
use plot::{Plot, Point};
use plotters::prelude::{IntoDrawingArea, SVGBackend};
use plotters_canvas::CanvasBackend;
use readout::Readout;
use series::{Ranks, View};
use std::ops::Range;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

/// The size of a saved curve, in CSS pixels.
const SAVED: Point = (960.0, 540.0);
/// A pointer that moves fewer pixels than this while it is down has clicked.
const CLICK: f64 = 6.0;

/// The part of the store that the curve shows.
pub(super) struct Scene<'a> {
    run: Option<&'a Run>,
    /// Whether the run is of the problem in the form.
    current: bool,
    overview: Option<&'a Overview>,
    surveying: bool,
    selected: Option<usize>,
    log: bool,
    all: bool,
}

impl<'a> Scene<'a> {
    pub fn of(store: &'a Store) -> Self {
        Self {
            run: store.results.shown.as_ref(),
            current: !store.results.outdated,
            overview: store.results.overview.as_ref(),
            surveying: store.workers.overview.is_busy(),
            selected: store.selected(),
            log: store.state.log,
            all: store.state.all,
        }
    }

    fn current_run(&self) -> Option<&'a Run> {
        self.run.filter(|_| self.current)
    }
}

#[derive(Default)]
pub(super) struct Curve {
    zoom: Option<Range<f64>>,
    /// The id of the run that was drawn last, and what is on the canvas.
    run: u32,
    plot: Option<Plot>,
    /// How far across the pointer is, and where it went down, in CSS pixels.
    pointer: Option<f64>,
    pressed: Option<f64>,
}

pub(super) fn wire() -> Local<Curve> {
    Local::new(|_| Curve::default())
        .on("log", "input", |curve, store, _| (store.state.log, curve.zoom) = (el("log").checked(), None))
        .on("all", "input", |curve, store, _| (store.state.all, curve.zoom) = (el("all").checked(), None))
        .on("unzoom", "click", |curve, _, _| {
            curve.zoom = None;
            el("curve").focus();
        })
        .on("curve", "dblclick", |curve, _, _| curve.zoom = None)
        .on("curve", "pointermove", |curve, _, event| curve.pointer = Some(pointer(event).0))
        .on("curve", "pointercancel", |curve, _, _| (curve.pointer, curve.pressed) = (None, None))
        .on("curve", "pointerleave", |curve, _, event| {
            // A finger's read-out stays after it is lifted.
            curve.pointer.take_if(|_| event.unchecked_ref::<web_sys::PointerEvent>().pointer_type() != "touch");
        })
        .on("curve", "pointerdown", |curve, _, event| {
            capture(&el("curve"), event);
            (curve.pointer, curve.pressed) = (Some(pointer(event).0), Some(pointer(event).0));
        })
        .on("curve", "pointerup", |curve, store, event| _ = curve.release(store, pointer(event).0))
        .on("curve", "keydown", |curve, store, event| _ = curve.press(store, event))
}

impl Curve {
    /// Ends a drag, which zooms, or a click, which selects.
    fn release(&mut self, store: &mut Store, to: f64) -> Option<()> {
        let (from, plot, width) = (self.pressed.take()?, self.plot.as_ref()?, el("curve").size().0);
        let (low, high) = (plot.across(from.min(to), width), plot.across(from.max(to), width));
        let scene = Scene::of(store);
        if (to - from).abs() > CLICK {
            self.zoom(&scene, low..high);
        } else if scene.all {
            let destination = readout::of_overview(scene.current_run()?, scene.overview?, plot, scene.log, low)?.1;
            store.go_to(destination, None);
        } else {
            let run = scene.current_run()?;
            store.select(Ranks::new(run, scene.log).row(low, run.len));
        }
        Some(())
    }

    /// Zooms, unless that would leave fewer than two points.
    fn zoom(&mut self, scene: &Scene, range: Range<f64>) {
        let before = self.zoom.replace(range.clone());
        let points = |plot: Plot| [plot.lines, plot.margins].iter().flatten().flatten().count();
        if range.is_empty() || self.plot(scene, el("curve").size()).map_or(0, points) < 2 {
            self.zoom = before;
        }
    }

    fn press(&mut self, store: &mut Store, event: &web_sys::Event) -> Option<()> {
        let (plot, last) = (self.plot.as_ref()?, store.results.run()?.len.checked_sub(1)?);
        match key(event).as_str() {
            "ArrowRight" => store.select(store.selected().map_or(0, |row| row + 1).min(last)),
            "ArrowLeft" => store.select(store.selected().unwrap_or(0).saturating_sub(1)),
            "+" | "=" => {
                let range = plot.x.range.clone();
                let middle = plot.marks.last().map(|(at, _)| at.0).filter(|at| range.contains(at));
                let middle = middle.unwrap_or(range.start.midpoint(range.end));
                self.zoom(&Scene::of(store), range.start.midpoint(middle)..range.end.midpoint(middle));
            }
            "-" | "Escape" => self.zoom = None,
            _ => {}
        }
        Some(())
    }

    fn plot(&self, scene: &Scene, size: Point) -> Option<Plot> {
        let (view, run) = (View { log: scene.log, zoom: self.zoom.clone(), size }, scene.run?);
        match scene.overview {
            Some(overview) if overview.marks.is_empty() => None,
            Some(overview) => Some(whole::all(run, overview, &view)),
            None => (run.len > 0 && !scene.all).then(|| series::rows(run, &view, scene.selected)),
        }
    }

    fn pointed(&self, scene: &Scene, width: f64) -> Option<Readout> {
        let (plot, run) = (self.plot.as_ref()?, scene.current_run()?);
        let across = plot.across(self.pointer.filter(|&at| self.pressed.is_none_or(|from| from == at))?, width);
        match scene.overview {
            Some(overview) => Some(readout::of_overview(run, overview, plot, scene.log, across)?.0),
            None => Some(readout::of_rows(run, plot, scene.log, across)),
        }
    }

    pub fn draw(&mut self, scene: &Scene) {
        if let Some(run) = scene.run.filter(|run| run.id != self.run) {
            (self.run, self.zoom) = (run.id, None);
        }
        let (element, size) = (el("curve"), el("curve").size());
        self.plot = self.plot(scene, size);
        let ((canvas, ratio), hover) = (sharp(&element), self.pointed(scene, size.0));
        el("readout").show(false);
        match &mut self.plot {
            Some(plot) => {
                plot.marks.extend(hover.as_ref().map(|hover| (hover.at, String::new())));
                paint(plot, canvas, ratio);
                if let Some(Readout { at, text }) = hover {
                    el("readout").point_out(plot.pixel(at, size), size, &text);
                    plot.marks.pop();
                }
            }
            None => canvas.set_width(canvas.width()),
        }
        let drag = self.pressed.zip(self.pointer).unwrap_or_default();
        el("brush").show(drag.0 != drag.1).pixels("left", drag.0.min(drag.1)).pixels("width", (drag.0 - drag.1).abs());
        el("unzoom").show(self.zoom.is_some());
        el("gestures")
            .show(self.plot.is_some() && !scene.all && scene.run.is_some_and(|run| run.destination.is_none()));
        el("caption").text(&caption(scene));

        let ends = scene.run.filter(|run| run.len > 0).map(|run| {
            format!("In the table L runs from {} to {}.", run.value(&run.gap(0)), run.value(&run.gap(run.len - 1)))
        });
        let what = if scene.all { "The curve of L over all ranks." } else { "The curve of L against rank." };
        let keys = "Arrow keys select a row; plus and minus zoom.";
        element.attribute("aria-label", &format!("{what} {} {keys}", ends.unwrap_or_default()));
    }

    pub fn png(&self, scene: &Scene) -> Option<HtmlCanvasElement> {
        let canvas: HtmlCanvasElement =
            make("canvas", "", "").set("width", 2.0 * SAVED.0).set("height", 2.0 * SAVED.1).0.clone().unchecked_into();
        scene.current_run()?;
        paint(&self.plot(scene, SAVED)?, canvas.clone(), 2.0).map(|()| canvas)
    }

    pub fn svg(&self, scene: &Scene) -> Option<String> {
        let mut svg = String::new();
        scene.current_run()?;
        let backend = SVGBackend::with_string(&mut svg, (SAVED.0 as u32, SAVED.1 as u32));
        self.plot(scene, SAVED)?.draw(backend.into_drawing_area(), 1.0, &Palette::now())?;
        Some(svg)
    }
}

fn caption(scene: &Scene) -> String {
    match scene.overview {
        None if scene.all && scene.surveying => "Working out the whole curve…".into(),
        None if scene.all => "The whole curve was not worked out.".into(),
        None => String::new(),
        Some(overview) => {
            let has = |stretch| overview.marks.iter().any(|mark| mark.stretch == stretch);
            let margin = overview.marks.iter().map(|mark| mark.margin).fold(0.0, f64::max);
            let mut caption = match (margin > 0.0, overview.whole) {
                (true, _) => format!(
                    "Solid: exact. Dashed: an estimate from seeded random draws, with a shaded 95% margin of at most ±{}% of the rank.",
                    (100.0 * (10f64.powf(margin) - 1.0)).ceil()
                ),
                (false, false) => "Only the solid part is known, and it is counted exactly.".into(),
                (false, true) => "The whole order, through points that are counted exactly.".into(),
            };
            caption.extend(has(Stretch::Unknown).then_some(" In a shaded box the curve is not known."));
            caption
        }
    }
}

fn paint(plot: &Plot, canvas: HtmlCanvasElement, ratio: f64) -> Option<()> {
    plot.draw(CanvasBackend::with_canvas_object(canvas)?.into_drawing_area(), ratio, &Palette::now())
}
