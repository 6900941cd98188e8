//! The chart of each solution's value L against its rank. This file handles its events, draws it, and saves it as a
//! picture.
//!
//! The curve shows either the listed solutions (`series`) or an overview of all ranks (`whole`). Both produce a
//! [`Plot`], which `plot` draws. `gesture` and `zoom` change the range in view, and `readout` describes the point under
//! the pointer.

mod axis;
mod gesture;
mod plot;
mod readout;
mod series;
mod whole;
mod zoom;

use super::{
    canvas::{Palette, Units, sharp},
    events::{Local, on},
    slide::{self, Slide},
    surface::{self, Area},
};
use crate::{
    app::{
        dom::{capture, el, is_main_button, key},
        state::{Store, link::State, run::Run},
    },
    survey::overview::{Overview, Stretch},
};
use gesture::{Gesture, Lens};
use plot::{Plot, Point};
use readout::Readout;
use series::{Ranks, View};
use std::ops::Range;
use wasm_bindgen::JsCast;
use web_sys::{Event, HtmlCanvasElement, KeyboardEvent, PointerEvent};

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
    zoom: Option<Range<f64>>,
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
            zoom: store.state.zoom.clone(),
        }
    }

    fn current_run(&self) -> Option<&'a Run> {
        self.run.filter(|_| self.current)
    }

    fn plot(&self, size: Point) -> Option<Plot> {
        let view = View { log: self.log, zoom: self.zoom.clone(), size };
        let run = self.run?;
        match self.overview {
            Some(overview) if overview.marks.is_empty() => None,
            Some(overview) => Some(whole::all(run, overview, &view)),
            None => (run.len > 0 && !self.all).then(|| series::rows(run, &view, self.selected)),
        }
    }
}

#[derive(Default)]
pub(super) struct Curve {
    /// What is on the canvas.
    plot: Option<Plot>,
    gesture: Gesture,
}

pub(super) fn wire() -> Local<Curve> {
    on("log", "input", |store, _| store.state.log = el("log").checked());
    on("all", "input", |store, _| store.state.all = el("all").checked());
    on("curve", "dblclick", |store, _| store.state.zoom = None);
    on("unzoom", "click", |store, _| {
        store.state.zoom = None;
        el("curve").focus();
    });
    Local::new(|_| Curve::default())
        .on("curve", "wheel", |curve, store, event| {
            if let Some(mut lens) = lens(&curve.plot, &mut store.state) {
                lens.turn(event);
            }
        })
        .on("curve", "pointerdown", |curve, store, event| {
            if let Some(lens) = lens(&curve.plot, &mut store.state).filter(|_| is_main_button(event)) {
                capture(&el("curve"), event);
                curve.gesture.press(&lens, event);
            }
        })
        .on("curve", "pointermove", |curve, store, event| {
            if let Some(mut lens) = lens(&curve.plot, &mut store.state) {
                curve.gesture.follow(&mut lens, event);
            }
        })
        .on("curve", "pointerup", |curve, store, event| _ = curve.release(store, event))
        .on("curve", "pointercancel", |curve, _, _| curve.gesture = Gesture::default())
        .on("curve", "pointerleave", |curve, _, event| {
            // A finger's read-out stays after it is lifted.
            if event.unchecked_ref::<PointerEvent>().pointer_type() != "touch" {
                curve.gesture.hover = None;
            }
        })
        .on("curve", "keydown", |curve, store, event| _ = curve.press(store, event))
}

fn lens<'a>(plot: &'a Option<Plot>, state: &'a mut State) -> Option<Lens<'a>> {
    Some(Lens { plot: plot.as_ref()?, log: state.log, zoom: &mut state.zoom })
}

impl Curve {
    /// Ends a drag, or a click, which selects.
    fn release(&mut self, store: &mut Store, event: &Event) -> Option<()> {
        let Some(mut lens) = lens(&self.plot, &mut store.state) else {
            self.gesture = Gesture::default();
            return None;
        };
        let across = self.gesture.release(&mut lens, event)?;
        let plot = self.plot.as_ref()?;
        let scene = Scene::of(store);
        let run = scene.current_run()?;
        if scene.all {
            let destination = readout::of_overview(run, scene.overview?, plot, scene.log, across)?.1;
            store.go_to(destination, None);
        } else if run.len > 0 {
            store.select(Ranks::new(run, scene.log).row(across, run.len));
        }
        Some(())
    }

    fn press(&mut self, store: &mut Store, event: &Event) -> Option<()> {
        let selected = store.selected();
        let last = store.results.run()?.len.checked_sub(1)?;
        let mut lens = lens(&self.plot, &mut store.state)?;
        let marked = lens.plot.marks.last().map(|(at, _)| at.0);
        match (key(event).as_str(), event.unchecked_ref::<KeyboardEvent>().shift_key()) {
            ("ArrowRight", true) => lens.pan(0.25),
            ("ArrowLeft", true) => lens.pan(-0.25),
            ("ArrowRight", _) => store.select(selected.map_or(0, |row| row + 1).min(last)),
            ("ArrowLeft", _) => store.select(selected.unwrap_or(0).saturating_sub(1)),
            ("+" | "=", _) => lens.scale(0.5, marked),
            ("-", _) => lens.scale(2.0, marked),
            ("0" | "Escape", _) => store.state.zoom = None,
            _ => {}
        }
        Some(())
    }

    fn pointed(&self, scene: &Scene, width: f64) -> Option<Readout> {
        let plot = self.plot.as_ref()?;
        let run = scene.current_run()?;
        let across = plot.x_at(self.gesture.pointed()?, width);
        match scene.overview {
            Some(overview) => Some(readout::of_overview(run, overview, plot, scene.log, across)?.0),
            None => Some(readout::of_rows(run, plot, scene.log, across)),
        }
    }

    pub fn draw(&mut self, scene: &Scene) {
        let element = el("curve");
        let size = el("curve").size();
        self.plot = scene.plot(size);
        let (canvas, ratio) = sharp(&element);
        let hover = self.pointed(scene, size.0);
        el("readout").show(false);
        match &mut self.plot {
            Some(plot) => {
                plot.marks.extend(hover.as_ref().map(|hover| (hover.at, String::new())));
                if let Some(area) = surface::on_canvas(canvas) {
                    plot.draw(area, Units::canvas(ratio), &Palette::of(&element));
                }
                if let Some(Readout { at, text }) = hover {
                    el("readout").point_out(plot.pixel(at, size), size, &text);
                    plot.marks.pop();
                }
            }
            None => canvas.set_width(canvas.width()),
        }
        let (left, right) = self.gesture.brush().unwrap_or_default();
        el("brush").show(left < right).pixels("left", left).pixels("width", right - left);
        let zoomed = self.plot.as_ref().is_some_and(|plot| plot.x.range != plot.extent);
        el("unzoom").show(zoomed);
        element.class("zoomed", zoomed);
        el("gestures").text(if zoomed { "Drag to pan" } else { "Scroll or drag to zoom" });
        el("curve-tools").show(self.plot.is_some() || scene.all);
        el("caption").text(&caption(scene));

        let ends = scene.run.filter(|run| run.len > 0).map(|run| {
            format!("In the table L runs from {} to {}.", run.value(&run.gap(0)), run.value(&run.gap(run.len - 1)))
        });
        let what = if scene.all { "The curve of L over all ranks." } else { "The curve of L against rank." };
        let keys = "Arrow keys select a solution; plus and minus zoom; Shift with an arrow pans.";
        element.attribute("aria-label", &format!("{what} {} {keys}", ends.unwrap_or_default()));
    }
}

pub(super) fn png(scene: &Scene, slide: &Slide) -> Option<HtmlCanvasElement> {
    let canvas = slide::blank();
    let root = surface::on_canvas(canvas.clone())?;
    save(scene, slide, root, Units::canvas(slide::SHARPNESS)).map(|()| canvas)
}

pub(super) fn svg(scene: &Scene, slide: &Slide) -> Option<String> {
    let mut svg = String::new();
    let root = surface::in_svg(&mut svg, (slide::SIZE.0 as u32, slide::SIZE.1 as u32));
    save(scene, slide, root, Units::SVG).map(|()| svg)
}

fn save(scene: &Scene, slide: &Slide, root: Area, units: Units) -> Option<()> {
    let plot = scene.current_run().and(scene.plot(slide::INNER))?;
    plot.draw(slide.draw(&root, units, &plot.legend())?, units, &slide.palette)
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
                    "Solid: exact. Dashed: an estimate from seeded random draws, with a shaded 95% margin of \
                     at most ±{}% of the rank.",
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
