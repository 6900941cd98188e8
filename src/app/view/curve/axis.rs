//! A linear or logarithmic axis of the curve, with its ticks and their labels.
//!
//! The ticks are chosen here, because the plotters crate can hang on a range that is empty, or tiny compared with the
//! numbers in it.

use crate::app::text::format::{grouped, scientific};
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use std::ops::Range;

#[derive(Clone)]
pub(crate) struct Axis {
    pub title: String,
    /// Finite, and not empty.
    pub range: Range<f64>,
    pub ticks: Vec<(f64, String)>,
}

/// A range around `low..=high` with a margin of this fraction of its width on each side.
pub(crate) fn padded(low: f64, high: f64, margin: f64) -> Range<f64> {
    match high - low {
        width if width.is_normal() && width > 0.0 => low - margin * width..high + margin * width,
        _ if low.is_finite() => low - 1f64.max(low.abs() * 1e-6)..low + 1f64.max(low.abs() * 1e-6),
        _ => -1.0..1.0,
    }
}

/// About `wanted` round numbers in `range`, at least `finest` apart, and the step between them.
fn round_numbers(range: &Range<f64>, wanted: f64, finest: f64) -> (Vec<f64>, f64) {
    let rough = ((range.end - range.start) / wanted.max(2.0)).max(finest);
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().find(|step| step * power >= rough * 0.8).unwrap_or(10.0) * power;
    let first = (range.start / step).ceil();
    ((0..100).map(|index| (first + f64::from(index)) * step).take_while(|tick| *tick <= range.end).collect(), step)
}

/// A tick's label, with as many decimals as its step needs.
fn label(value: f64, step: f64) -> String {
    let sign = if value < -step / 2.0 { "−" } else { "" };
    sign.to_owned()
        + &match value.abs() {
            zero if zero < step / 2.0 => "0".into(),
            size if !(1e-7..1e6).contains(&step) && size < 900.0 * step => scientific(size.log10()),
            size if !(1e-7..1e15).contains(&step) || size >= 1e16 => format!("{size:.7e}"),
            size if step >= 1.0 => grouped(size.round()),
            size => format!("{size:.*}", (-step.log10() - 1e-9).ceil() as usize),
        }
}

impl Axis {
    pub fn linear(title: String, range: Range<f64>, wanted: f64, finest: f64) -> Self {
        let (ticks, step) = round_numbers(&range, wanted, finest);
        Self { title, range, ticks: ticks.into_iter().map(|tick| (tick, label(tick, step))).collect() }
    }

    /// An axis whose coordinate is the logarithm of a whole number from 1 up.
    pub fn logarithmic(title: String, range: Range<f64>, wanted: f64) -> Self {
        let named = |log: f64| {
            (log, if log < 0.5 || range.end < 6.5 { grouped(10f64.powf(log).round()) } else { scientific(log) })
        };
        let ticks = match range.end - range.start {
            3.5.. => round_numbers(&range, wanted, 1.0).0.into_iter().map(named).collect(),
            decades if decades > 1.0 || range.end > 300.0 => {
                let decades = (0..5).map(|decade| range.start.floor() + f64::from(decade));
                let factors = &[1.0f64, 5.0, 2.0][..if wanted > 6.0 { 3 } else { 1 }];
                decades.flat_map(|decade| factors.iter().map(move |factor| named(decade + factor.log10()))).collect()
            }
            _ => {
                let plain =
                    Self::linear(String::new(), 10f64.powf(range.start)..10f64.powf(range.end), wanted / 2.0, 1.0);
                plain.ticks.into_iter().map(|(tick, label)| (tick.log10(), label)).collect::<Vec<_>>()
            }
        };
        let ticks = ticks.into_iter().filter(|(tick, _)| *tick >= 0.0 && range.contains(tick)).collect();
        Self { title, range, ticks }
    }

    /// How far along the axis a value lies, from 0 to 1.
    pub fn fraction(&self, value: f64) -> f64 {
        (value - self.range.start) / (self.range.end - self.range.start)
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    fn map(&self, value: &f64, (start, end): (i32, i32)) -> i32 {
        start + (self.fraction(*value).clamp(0.0, 1.0) * f64::from(end - start)).round() as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        self.ticks.iter().map(|(tick, _)| *tick).take(hint.max_num_points()).collect()
    }

    fn range(&self) -> Range<f64> {
        self.range.clone()
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, value: &f64) -> String {
        self.ticks.iter().find(|(tick, _)| tick == value).map(|(_, label)| label.clone()).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_range_gets_a_few_distinct_labels() {
        for (low, high) in [
            (70.6, 81.15),
            (5.0, 5.0),
            (0.0, 1e-120),
            (-1e124, 1e124),
            (7319.89, 7319.9),
            (1e20, 1.00001e20),
            (f64::NAN, 1.0),
        ] {
            let labels: Vec<_> = Axis::linear(String::new(), padded(low, high, 0.05), 5.0, 0.0)
                .ticks
                .into_iter()
                .map(|tick| tick.1)
                .collect();
            assert!((2..9).contains(&labels.len()) && labels.windows(2).all(|pair| pair[0] != pair[1]), "{labels:?}");
        }
    }
}
