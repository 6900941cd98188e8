//! Turns mouse, wheel and touch events on the curve into clicks and changes of zoom.
//!
//! A drag either *brushes*, which marks a range to zoom in on, or pans a curve that is already zoomed. Two fingers
//! pinch. [`Gesture`] tracks the pointers, and [`Lens`] applies the change to the range of ranks in view.

use super::{
    plot::Plot,
    zoom::{Pin, least_width, within},
};
use crate::app::dom::{el, pointer};
use std::ops::Range;
use wasm_bindgen::JsCast;
use web_sys::{Event, PointerEvent, WheelEvent};

/// A pointer that moves fewer pixels than this while it is down has clicked.
const CLICK: f64 = 6.0;
/// The pixels of a wheel's turn that zoom by a factor of e.
const WHEEL: f64 = 400.0;
/// The same for a pinch on a touchpad.
const TOUCHPAD: f64 = 100.0;
/// The pixels of one line, for a wheel that counts in lines.
const LINE: f64 = 32.0;

/// A pointer that is down: where it went down and where it is, in CSS pixels across, and the place that it holds.
struct Grip {
    id: i32,
    from: f64,
    to: f64,
    holds: f64,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Drag {
    #[default]
    None,
    Brush,
    Pan,
}

#[derive(Default)]
pub(super) struct Gesture {
    /// How far across the pointer is.
    pub hover: Option<f64>,
    grips: Vec<Grip>,
    drag: Drag,
}

/// The zoom, and what it is of.
pub(super) struct Lens<'a> {
    pub zoom: &'a mut Option<Range<f64>>,
    pub plot: &'a Plot,
    pub log: bool,
}

impl Lens<'_> {
    fn zoomed(&self) -> Option<Range<f64>> {
        within(self.zoom.as_ref()?, &self.plot.extent, self.log)
    }

    /// The range now, which may be ahead of the one that is drawn.
    fn range(&self) -> Range<f64> {
        self.zoomed().unwrap_or(self.plot.extent.clone())
    }

    fn width(&self) -> f64 {
        self.range().end - self.range().start
    }

    fn pin(&self, share: f64) -> Pin {
        Pin { at: self.range().start + share * self.width(), share }
    }

    fn under(&self, pixels: f64) -> Pin {
        self.pin(self.plot.fraction_across(pixels, el("curve").size().0))
    }

    fn show(&mut self, pin: Pin, width: f64) {
        *self.zoom = within(&pin.range(width.max(least_width(pin.at, self.log))), &self.plot.extent, self.log);
    }

    /// Widens the view by a `factor`, around a place if that is in view.
    pub fn scale(&mut self, factor: f64, around: Option<f64>) {
        let share =
            around.map(|at| (at - self.range().start) / self.width()).filter(|share| (0.0..=1.0).contains(share));
        self.show(self.pin(share.unwrap_or(0.5)), factor * self.width());
    }

    /// Moves the view along by the fraction `share` of its width.
    pub fn pan(&mut self, share: f64) {
        self.show(Pin { share: 0.0, ..self.pin(share) }, self.width());
    }

    /// Takes a turn of the wheel, unless that would change nothing. The page then scrolls.
    pub fn turn(&mut self, event: &Event) {
        let wheel: &WheelEvent = event.unchecked_ref();
        let unit = if wheel.delta_mode() == 0 { 1.0 } else { LINE };
        let across = unit * wheel.delta_x();
        let down = unit * wheel.delta_y();
        let zoomed = self.zoomed().is_some();
        let sideways = across.abs() > down.abs();
        if zoomed || wheel.ctrl_key() || (!sideways && down < 0.0) {
            event.prevent_default();
            let factor = (down / if wheel.ctrl_key() { TOUCHPAD } else { WHEEL }).clamp(-1.0, 1.0).exp();
            if sideways {
                self.pan(across / el("curve").size().0.max(1.0));
            } else {
                self.show(self.under(pointer(event).0), factor * self.width());
            }
        }
    }
}

fn id(event: &Event) -> i32 {
    event.unchecked_ref::<PointerEvent>().pointer_id()
}

impl Gesture {
    pub fn press(&mut self, lens: &Lens, event: &Event) {
        let id = id(event);
        let at = pointer(event).0;
        self.grips.retain(|grip| grip.id != id);
        self.grips.push(Grip { id, from: at, to: at, holds: 0.0 });
        self.regrip(lens);
        self.hover = Some(at);
        self.drag = if self.grips.len() > 1 { Drag::Pan } else { Drag::None };
    }

    /// One pointer brushes the whole curve, and pans a zoomed one unless Shift is down. Two pinch.
    pub fn follow(&mut self, lens: &mut Lens, event: &Event) {
        let at = pointer(event).0;
        self.hover = Some(at);
        let Some(grip) = self.grips.iter_mut().find(|grip| grip.id == id(event)) else { return };
        grip.to = at;
        if self.drag == Drag::None && (at - grip.from).abs() > CLICK {
            let brushes = lens.zoomed().is_none() || event.unchecked_ref::<PointerEvent>().shift_key();
            self.drag = if brushes { Drag::Brush } else { Drag::Pan };
        }
        let pins: Vec<_> = self.grips.iter().map(|grip| Pin { at: grip.holds, ..lens.under(grip.to) }).collect();
        match pins[..] {
            [only] if self.drag == Drag::Pan => lens.show(only, lens.width()),
            [one, other, ..] => lens.show(one, one.width(other)),
            _ => {}
        }
    }

    /// Returns the place that was clicked, if this ends a click.
    pub fn release(&mut self, lens: &mut Lens, event: &Event) -> Option<f64> {
        let grip = self.grips.remove(self.grips.iter().position(|grip| grip.id == id(event))?);
        self.regrip(lens);
        let end = lens.under(pointer(event).0).at;
        match self.drag {
            Drag::None => return Some(end),
            Drag::Brush => lens.show(Pin { at: end.midpoint(grip.holds), share: 0.5 }, (end - grip.holds).abs()),
            Drag::Pan => {}
        }
        self.hover = None;
        None
    }

    /// Makes each pointer that is down hold the place that is now under it.
    fn regrip(&mut self, lens: &Lens) {
        for grip in &mut self.grips {
            grip.holds = lens.under(grip.to).at;
        }
    }

    /// Where a read-out is wanted.
    pub fn pointed(&self) -> Option<f64> {
        self.hover.filter(|_| self.grips.is_empty() || self.drag == Drag::None)
    }

    /// The two edges of the brush.
    pub fn brush(&self) -> Option<(f64, f64)> {
        let grip = self.grips.first().filter(|_| self.drag == Drag::Brush)?;
        Some((grip.from.min(grip.to), grip.from.max(grip.to)))
    }
}
