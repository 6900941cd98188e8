//! "Go to": from a rank, a permutation or a value of L to a row, and the rows just before it.

use crate::{
    Batch, Code, Detail, Error, Number, Ranking, Result, Sense,
    app::{
        text::{
            format::count,
            goto::{self, Goto},
        },
        worker::protocol::Destination,
    },
    number::ln,
    order::{count::total::total, cutoff::Cutoff, model::space::Arrangement},
    shares::ladder::{Point, ladder},
};
use num_bigint::BigInt;
use std::time::Duration;

/// The most rows that are listed before the place.
const EARLIER: usize = 500;

/// A row, its rank if that is known exactly, and how the request was understood.
type Target = (Arrangement, Option<BigInt>, String);

/// The place, and the rows up to and including it.
pub(crate) fn find(ranking: &Ranking, text: &str, wanted: usize) -> Result<(Destination, Batch)> {
    let (row, rank, note) = target(ranking, text.trim())?;
    let (reversed, space) = (ranking.reversed()?, &ranking.model.space);
    let mut earlier = Vec::new();
    let mut cutoff = Cutoff::new(Duration::from_secs(2));
    // If these take too long, the table only starts later.
    if let Ok(listing) = reversed.resume(space.opposite(&row), Detail::Exact, &mut cutoff) {
        let mut listing = listing.limit(wanted.min(EARLIER) as u64);
        while let Some(batch) = listing.next_with(EARLIER, &mut cutoff).ok().filter(|batch| batch.len() > 0) {
            earlier.extend((0..batch.len()).map(|index| space.opposite(&batch.arrangement(index))));
        }
    }
    let mut rows = Batch::new(&ranking.model, Detail::Exact);
    earlier.iter().rev().chain([&row]).for_each(|found| rows.push(found));
    Ok((Destination { index: earlier.len(), rank, note }, rows))
}

fn target(ranking: &Ranking, text: &str) -> Result<Target> {
    let (model, total) = (&ranking.model, total(&ranking.model.space, &mut ranking.cutoff())?);
    Ok(match goto::read(text, ranking.problem())? {
        Goto::Permutation(x) => (ranking.read(&x)?, None, "At your permutation.".into()),
        Goto::Value(value) => at_value(ranking, &value)?,
        Goto::Last => (last(ranking)?, ranking.system.is_none().then_some(total), "At the last solution.".into()),
        Goto::Share(share) => {
            let rows = ranking.count(None, None).map_err(|_| {
                Error::new(
                    Code::Time,
                    "There are too many solutions to count, so a percentage of them cannot be found. Try a value of L.",
                )
            })?;
            at_rank(ranking, (share * Number::from(BigInt::from(rows))).ceil().max(1.into()))?
        }
        Goto::Number { number, digits } => {
            let is_value = (Number::default()..=model.space.span.clone().into()).contains(&model.scale.gap(&number));
            match (number.to_rank().map(BigInt::from), digits.filter(|x| model.read(x).is_ok())) {
                (Ok(rank), _) if rank <= total && !text.starts_with('0') => at_rank(ranking, rank)?,
                (_, Some(x)) => (ranking.read(&x)?, None, "At your permutation.".into()),
                _ if is_value || number.to_integer().is_none() => at_value(ranking, &number)?,
                (Ok(_), _) => {
                    return Err(Error::input(format!("The last rank is {}. Give one up to that.", count(&total))));
                }
                (Err(error), _) => return Err(error),
            }
        }
    })
}

fn last(ranking: &Ranking) -> Result<Arrangement> {
    let reversed = ranking.reversed()?;
    let slow = |_| Error::new(Code::Time, "The last solution is out of reach. Try a value of L.");
    let last = reversed.first_of(reversed.batches(Detail::Exact), &mut ranking.cutoff()).map_err(slow)?;
    Ok(ranking
        .model
        .space
        .opposite(&last.ok_or_else(|| Error::input("There is no solution. Change the constraints."))?))
}

fn at_rank(ranking: &Ranking, rank: BigInt) -> Result<Target> {
    let shown = count(&rank);
    // Near an end of the order a longer count may well succeed.
    let total = total(&ranking.model.space, &mut ranking.cutoff())?;
    let in_the_bulk = (&total - &rank).min(rank.clone()) * 10_000 > total;
    let mut cutoff = Cutoff::new(if in_the_bulk { Duration::from_secs(4) } else { Ranking::DEFAULT_TIME_LIMIT });
    match ranking.unrank(&(&rank - 1), &mut cutoff) {
        Ok(Some(row)) => Ok((row, Some(rank), format!("At rank {shown}."))),
        Ok(None) => Err(Error::input(format!("There are fewer than {shown} solutions. Give a lower rank."))),
        Err(_) => match drawn_near(ranking, ln(&rank)) {
            Some(row) => {
                Ok((row, None, format!("Rank {shown} is out of exact reach; this place is an estimate of it.")))
            }
            None => Err(Error::new(
                Code::Time,
                "That rank is too deep to find exactly, and too rare among random draws to estimate. Try a value of L instead.",
            )),
        },
    }
}

/// A row whose estimated rank is close to the one with this logarithm.
fn drawn_near(ranking: &Ranking, ln_rank: f64) -> Option<Arrangement> {
    /// The points of each rung, and how far off the logarithm of the nearest may be.
    const POINTS: usize = 500;
    const CLOSE: f64 = 0.2;
    let points =
        ladder(ranking, &(BigInt::ZERO..=ranking.model.space.span.clone()), POINTS, &mut ranking.cutoff()).ok()?;
    let off = |point: &Point| (point.rank.ln - ln_rank).abs();
    points
        .into_iter()
        .filter(|point| off(point) < CLOSE)
        .min_by(|a, b| off(a).total_cmp(&off(b)))
        .map(|point| point.row)
}

fn at_value(ranking: &Ranking, value: &Number) -> Result<Target> {
    let (space, cutoff) = (&ranking.model.space, &mut ranking.cutoff());
    let gap = ranking.model.scale.gap(value).ceil().max(BigInt::ZERO);
    let side = if ranking.problem().sense() == Sense::Min { "≥" } else { "≤" };
    let slow = |_| Error::new(Code::Time, "The solutions near that value are out of reach. Try one nearer to an end.");
    if gap <= space.span
        && let Some(row) = ranking
            .resume(Arrangement::before(gap), Detail::Exact, cutoff)
            .and_then(|rows| ranking.first_of(rows, cutoff))
            .map_err(slow)?
    {
        return Ok((row, None, format!("At the first solution with L {side} {value}.")));
    }
    Ok((last(ranking)?, None, format!("No solution has L {side} {value}, so this is the last.")))
}
