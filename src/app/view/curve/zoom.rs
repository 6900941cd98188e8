//! The arithmetic of zooming the curve. A zoom is the range of the rank axis that is in view. These functions keep a
//! point under the pointer while that range changes, and keep the range within the curve and wide enough to draw.

use std::ops::Range;

/// A place on the axis, and how far across the plot it should lie, from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Pin {
    pub at: f64,
    pub share: f64,
}

impl Pin {
    /// The range of this width that keeps the pin in place.
    pub fn range(self, width: f64) -> Range<f64> {
        self.at - self.share * width..self.at + (1.0 - self.share) * width
    }

    /// The width that keeps both pins in place.
    pub fn width(self, other: Self) -> f64 {
        (self.at - other.at).abs() / (self.share - other.share).abs().max(0.01)
    }
}

/// The narrowest view around `middle`: two ranks, or what doubles and the ticks can tell apart.
pub(super) fn least_width(middle: f64, log: bool) -> f64 {
    if !log {
        (middle.abs() * 1e-8).max(2.0)
    } else if middle > 290.0 {
        // Ranks this large are near the end of the range of doubles.
        2.0
    } else {
        (1.0 + 2.0 / 10f64.powf(middle.max(0.0))).log10().max(1e-4)
    }
}

/// `wanted`, moved to lie within `extent`. It is absent where it takes in all of that.
pub(super) fn within(wanted: &Range<f64>, extent: &Range<f64>, log: bool) -> Option<Range<f64>> {
    let middle = wanted.start.midpoint(wanted.end).max(extent.start).min(extent.end);
    let width = (wanted.end - wanted.start).max(least_width(middle, log));
    let start = (middle - width / 2.0).min(extent.end - width).max(extent.start);
    (width < 0.999 * (extent.end - extent.start)).then_some(start..start + width)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_zoom_lands_within_the_curve() {
        let zoomed = |wanted| within(&wanted, &(0.0..100.0), false);
        assert_eq!(zoomed(10.0..30.0), Some(10.0..30.0));
        assert_eq!(zoomed(-15.0..5.0), Some(0.0..20.0));
        assert_eq!(zoomed(500.0..510.0), Some(90.0..100.0));
        assert_eq!(zoomed(50.0..50.0), Some(49.0..51.0));
        assert_eq!(zoomed(-5.0..200.0), None);
    }
}
