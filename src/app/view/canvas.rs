//! Helpers for the page's two canvases, the curve and the polytope. They match a canvas to the pixel density of the
//! screen, and read the colours of the current theme from the style sheet.

use crate::app::dom::{El, window};
use plotters::style::RGBColor;
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

pub(super) const FONT: &str = "Inter, system-ui, sans-serif";

/// Gives a canvas one pixel for each of the screen's. Returns it with the ratio to CSS pixels.
pub(super) fn sharp(element: &El) -> (HtmlCanvasElement, f64) {
    let (width, height) = element.size();
    let ratio = window().device_pixel_ratio();
    element.set("width", (width * ratio).round()).set("height", (height * ratio).round());
    (element.0.clone().unchecked_into(), ratio)
}

/// One of a palette's colours, for plotters.
pub(super) fn colour(hex: &str) -> RGBColor {
    let [_, red, green, blue] = u32::from_str_radix(hex.trim_start_matches('#'), 16).unwrap_or(0).to_be_bytes();
    RGBColor(red, green, blue)
}

/// How many of a backend's units make a CSS pixel: in shapes, and in the size of type.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub ratio: f64,
    pub type_ratio: f64,
}

impl Units {
    /// plotters divides the size of type in an SVG by this.
    pub const SVG: Self = Self { ratio: 1.0, type_ratio: 1.24 };

    pub const fn canvas(ratio: f64) -> Self {
        Self { ratio, type_ratio: ratio }
    }

    pub fn size(self, pixels: f64) -> u32 {
        (pixels * self.ratio).round().max(1.0) as u32
    }
}

/// Colours as `#rrggbb`.
pub(super) struct Palette {
    pub paper: String,
    pub ink: String,
    pub muted: String,
    pub line: String,
    pub edge: String,
    pub accent: String,
    pub warn: String,
}

impl Palette {
    pub fn of(element: &El) -> Self {
        let style = window().get_computed_style(&element.0).ok().flatten();
        let colour = |name| style.as_ref().and_then(|style| style.get_property_value(name).ok()).unwrap_or_default();
        let [paper, ink, muted, line, edge, accent, warn] =
            ["--paper", "--ink", "--muted", "--line", "--edge", "--accent", "--warn"]
                .map(|name| colour(name).trim().into());
        Self { paper, ink, muted, line, edge, accent, warn }
    }
}
