//! What both canvases need: pixels that match the screen's, and the colours of the style sheet.

use crate::app::dom::{El, document, window};
use wasm_bindgen::JsCast;
use web_sys::HtmlCanvasElement;

pub(super) const FONT: &str = "Inter, system-ui, sans-serif";

/// Gives a canvas one pixel for each of the screen's. Returns it with the ratio to CSS pixels.
pub(super) fn sharp(element: &El) -> (HtmlCanvasElement, f64) {
    let ((width, height), ratio) = (element.size(), window().device_pixel_ratio());
    element.set("width", (width * ratio).round()).set("height", (height * ratio).round());
    (element.0.clone().unchecked_into(), ratio)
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
    pub fn now() -> Self {
        let style = document().document_element().and_then(|root| window().get_computed_style(&root).ok()?);
        let colour = |name| style.as_ref().and_then(|style| style.get_property_value(name).ok()).unwrap_or_default();
        let [paper, ink, muted, line, edge, accent, warn] =
            ["--paper", "--ink", "--muted", "--line", "--edge", "--accent", "--warn"]
                .map(|name| colour(name).trim().into());
        Self { paper, ink, muted, line, edge, accent, warn }
    }
}
