//! One drawing backend for the plotters crate that forwards to either a canvas or an SVG text.
//!
//! The drawing code of plotters is generic over its backend. With a single backend it is compiled once and not twice,
//! which keeps the download small.

use plotters::{
    coord::Shift,
    prelude::{DrawingArea, IntoDrawingArea, SVGBackend},
};
use plotters_backend::{BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind};
use plotters_canvas::CanvasBackend;
use std::fmt;
use web_sys::HtmlCanvasElement;

pub(super) enum Surface<'a> {
    Canvas(CanvasBackend),
    Svg(SVGBackend<'a>),
}

pub(super) type Area<'a> = DrawingArea<Surface<'a>, Shift>;

pub(super) fn on_canvas(canvas: HtmlCanvasElement) -> Option<Area<'static>> {
    Some(Surface::Canvas(CanvasBackend::with_canvas_object(canvas)?).into_drawing_area())
}

pub(super) fn in_svg(text: &mut String, size: (u32, u32)) -> Area<'_> {
    Surface::Svg(SVGBackend::with_string(text, size)).into_drawing_area()
}

/// Nobody asks why a drawing has failed, so the error has no details.
type Drawn = Result<(), DrawingErrorKind<fmt::Error>>;

/// Calls a method of whichever backend a surface has.
macro_rules! forward {
    ($surface:ident.$method:ident($($argument:expr),*)) => {
        match $surface {
            Surface::Canvas(canvas) => canvas.$method($($argument),*).ok(),
            Surface::Svg(svg) => svg.$method($($argument),*).ok(),
        }
        .ok_or(DrawingErrorKind::DrawingError(fmt::Error))
    };
}

impl DrawingBackend for Surface<'_> {
    type ErrorType = fmt::Error;

    fn get_size(&self) -> (u32, u32) {
        match self {
            Self::Canvas(canvas) => canvas.get_size(),
            Self::Svg(svg) => svg.get_size(),
        }
    }

    fn ensure_prepared(&mut self) -> Drawn {
        forward!(self.ensure_prepared())
    }

    fn present(&mut self) -> Drawn {
        forward!(self.present())
    }

    fn draw_pixel(&mut self, point: BackendCoord, colour: BackendColor) -> Drawn {
        forward!(self.draw_pixel(point, colour))
    }

    fn draw_line<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S) -> Drawn {
        forward!(self.draw_line(from, to, style))
    }

    fn draw_rect<S: BackendStyle>(&mut self, from: BackendCoord, to: BackendCoord, style: &S, fill: bool) -> Drawn {
        forward!(self.draw_rect(from, to, style, fill))
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, path: I, style: &S) -> Drawn {
        let path: Vec<BackendCoord> = path.into_iter().collect();
        forward!(self.draw_path(path, style))
    }

    fn draw_circle<S: BackendStyle>(&mut self, centre: BackendCoord, radius: u32, style: &S, fill: bool) -> Drawn {
        forward!(self.draw_circle(centre, radius, style, fill))
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(&mut self, corners: I, style: &S) -> Drawn {
        let corners: Vec<BackendCoord> = corners.into_iter().collect();
        forward!(self.fill_polygon(corners, style))
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        forward!(self.draw_text(text, style, at))
    }
}
