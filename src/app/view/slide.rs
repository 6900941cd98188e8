//! Draws the frame around a picture that is saved as a file. The result is a 16:9 slide, with a title and the statement
//! of the problem above the picture, and a legend below it.

use super::{
    canvas::{FONT, Palette, Units, colour},
    surface::Area,
};
use crate::app::{dom::make, text::format::shortened};
use plotters::{
    prelude::*,
    style::text_anchor::{HPos, Pos, VPos},
};
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

/// The size of a slide, in CSS pixels.
pub(super) const SIZE: (f64, f64) = (960.0, 540.0);
/// The room for its heading.
pub(super) const HEAD: f64 = 72.0;
/// The room for its legend.
const FOOT: f64 = 38.0;
/// The room at each side.
const SIDE: f64 = 20.0;
/// The room for the picture itself.
pub(super) const INNER: (f64, f64) = (SIZE.0, SIZE.1 - HEAD - FOOT);
/// The pixels of a PNG to a CSS pixel.
pub(super) const SHARPNESS: f64 = 2.0;

pub(super) struct Slide {
    pub title: String,
    pub subtitle: String,
    pub palette: Palette,
}

#[derive(Clone, Copy)]
pub(super) enum Symbol {
    Line,
    Dashes,
    Band,
    Dot,
    InkDot,
    Hollow,
    Ring,
    Diamond,
    Cross,
}

pub(super) fn blank() -> HtmlCanvasElement {
    make("canvas", "", "").set("width", SHARPNESS * SIZE.0).set("height", SHARPNESS * SIZE.1).0.clone().unchecked_into()
}

impl Slide {
    /// Draws the frame, and returns the area within it.
    pub fn draw<'a>(&self, root: &Area<'a>, units: Units, legend: &[(Symbol, &str)]) -> Option<Area<'a>> {
        let Palette { paper, ink, muted, edge, accent, warn, .. } = &self.palette;
        let [paper, ink, muted, edge, accent, warn] = [paper, ink, muted, edge, accent, warn].map(|hex| colour(hex));
        let at = |x: f64, y: f64| ((x * units.ratio) as i32, (y * units.ratio) as i32);
        let write = |text: &str, size: f64, colour: &RGBColor, (x, y): (f64, f64)| {
            let font =
                (FONT, size * units.type_ratio).into_font().color(colour).pos(Pos::new(HPos::Left, VPos::Center));
            // A letter is about half as wide as it is tall. XML has no place for control characters.
            let text = shortened(text, ((SIZE.0 - x - SIDE) / (0.54 * size)) as usize).replace(char::is_control, " ");
            root.draw_text(&text, &font, at(x, y)).ok()
        };
        root.fill(&paper).ok()?;
        write(&self.title, 22.0, &ink, (SIDE, 26.0))?;
        write(&self.subtitle, 15.0, &muted, (SIDE, 54.0))?;

        let mut x = SIDE + 12.0;
        let y = SIZE.1 - FOOT / 2.0;
        for (symbol, label) in legend {
            let stroke = |colour: RGBColor| colour.stroke_width(units.size(2.0));
            let circle = |radius, style| root.draw(&Circle::new(at(x, y), units.size(radius), style)).ok();
            let path = |points: &[(f64, f64)], style| {
                let points: Vec<_> = points.iter().map(|(across, down)| at(x + across, y + down)).collect();
                root.draw(&PathElement::new(points, style)).ok()
            };
            let line = |from: f64, to: f64, style| path(&[(from, 0.0), (to, 0.0)], style);
            match symbol {
                Symbol::Line => line(-11.0, 11.0, stroke(accent)),
                Symbol::Dashes => line(-11.0, -3.0, stroke(accent)).and(line(3.0, 11.0, stroke(accent))),
                Symbol::Band => line(-11.0, 11.0, accent.mix(0.25).stroke_width(units.size(12.0))),
                Symbol::Dot => circle(5.0, accent.filled()),
                Symbol::InkDot => circle(5.0, ink.filled()),
                Symbol::Hollow => circle(4.0, stroke(edge)),
                Symbol::Ring => circle(8.0, stroke(ink)),
                Symbol::Diamond => {
                    path(&[(-7.0, 0.0), (0.0, -7.0), (7.0, 0.0), (0.0, 7.0), (-7.0, 0.0)], stroke(accent))
                }
                Symbol::Cross => {
                    [6.0, -6.0].into_iter().try_for_each(|up| path(&[(-6.0, up), (6.0, -up)], stroke(warn)))
                }
            }?;
            write(label, 14.0, &ink, (x + 16.0, y))?;
            x += 46.0 + 7.0 * label.chars().count() as f64;
        }
        Some(root.margin(units.size(HEAD), units.size(FOOT), units.size(SIDE), 0))
    }
}
