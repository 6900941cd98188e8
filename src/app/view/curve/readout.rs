//! Finds the point of the curve that is nearest to the pointer, and writes the small label with its rank and its value.

use super::{
    plot::{Plot, Point},
    series::Ranks,
    whole::Spread,
};
use crate::{
    app::{
        state::run::Run,
        text::format::{grouped, rough, rounded},
    },
    survey::overview::{Mark, Overview},
};

pub(super) struct Readout {
    pub at: Point,
    pub text: String,
}

/// The listed solution that is nearest to `across`.
pub(super) fn of_rows(run: &Run, plot: &Plot, log: bool, across: f64) -> Readout {
    let ranks = Ranks::new(run, log);
    let row = ranks.row(across, run.len);
    let at = (ranks.x_at(row), run.rise(&(run.gap(row) - run.gap(0))) + plot.offset);
    let rank = format!("{}{}", if run.first_rank.is_some() { "Rank " } else { "" }, run.label(row));
    let value = run.readable_at(row).0;
    let mut text =
        format!("{rank}\n{} {}{value}", run.description.measure, if value.starts_with('≈') { "" } else { "= " });
    // The curve of a table is small, and a click shows the solution's chosen rows in the card.
    if !run.description.is_from_table {
        text += &format!("\n{}", run.wording().say(&run.levels(row), 12));
    }
    Readout { at, text }
}

/// The point of the overview that is nearest to `across`, and what "Go to" takes for it.
pub(super) fn of_overview(
    run: &Run,
    overview: &Overview,
    plot: &Plot,
    log: bool,
    across: f64,
) -> Option<(Readout, String)> {
    let spread = Spread::new(overview, log);
    let distance = |mark: &&Mark| (spread.x_at(mark.rank) - across).abs();
    let in_view = overview.marks.iter().filter(|mark| plot.x.range.contains(&spread.x_at(mark.rank)));
    let &Mark { rank, margin, rise, .. } = in_view.min_by(|a, b| distance(a).total_cmp(&distance(b)))?;
    let value = rounded(run.description.scale.value(&0.into()).to_f64() + rise, 8);
    let (text, destination) = if margin > 0.0 {
        (format!("Estimated rank {} to {}", rough(rank - margin), rough(rank + margin)), format!("L = {value}"))
    } else if rank < 9.0 {
        // `rank` is a logarithm. Below a billion it is precise enough to recover the rank itself.
        let exact = 10f64.powf(rank).round();
        (format!("Rank {}", grouped(exact)), exact.to_string())
    } else {
        (format!("Rank about {}", rough(rank)), format!("L = {value}"))
    };
    Some((Readout { at: (spread.x_at(rank), rise + plot.offset), text: format!("{text}\nL ≈ {value}") }, destination))
}
