//! Finds the solution that the field "Go to" names by a rank, a permutation or a value of L, and the solutions just
//! before it. The listing then continues from there.
//!
//! A rank that is too deep to find exactly is estimated from random draws, and the user is told so.

use crate::{
    Batch, Code, Error, Number, Ranking, Result, Sense,
    app::{
        text::{
            format::count,
            goto::{self, Goto},
        },
        worker::protocol::Destination,
    },
    number::ln,
    order::Arrangement,
    survey::places,
};
use num_bigint::BigInt;
use std::time::Duration;

/// The most solutions that are listed before the place.
const MOST_EARLIER: usize = 500;
/// A rank is near an end of the order if at most one in this many arrangements lies beyond it.
const NEAR_AN_END: u32 = 10_000;
/// The time for finding any other rank exactly. A longer search there seldom succeeds, so an estimate takes over.
const TIME_FAR_FROM_ENDS: Duration = Duration::from_secs(4);

/// The solution that was asked for.
struct Target {
    solution: Arrangement,
    /// Its rank, if that is known exactly.
    rank: Option<BigInt>,
    /// Tells the user how the request was understood.
    note: String,
}

/// Returns the place that `text` describes, and a batch of solutions that ends with the one at that place.
pub(crate) fn find(ranking: &Ranking, text: &str, wanted: usize) -> Result<(Destination, Batch)> {
    let Target { solution, rank, note } = target(ranking, text.trim())?;
    let mut solutions = places::just_before(ranking, &solution, wanted.min(MOST_EARLIER))?;
    let destination = Destination { index: solutions.len(), rank, note };
    solutions.push(solution);
    Ok((destination, ranking.batch_of(&solutions)))
}

fn target(ranking: &Ranking, text: &str) -> Result<Target> {
    let total = ranking.arrangements_within(Ranking::DEFAULT_TIME_LIMIT)?;
    match goto::read(text, ranking.problem())? {
        Goto::Permutation(x) => at_permutation(ranking, &x),
        Goto::Value(value) => at_value(ranking, &value),
        Goto::Last => Ok(Target {
            solution: last(ranking)?,
            rank: if ranking.may_exclude() { None } else { Some(total) },
            note: "At the last solution.".into(),
        }),
        Goto::Share(fraction) => {
            let message =
                "There are too many solutions to count, so a percentage of them cannot be found. Try a value of L.";
            let solutions = ranking.count(None, None).map_err(|_| Error::new(Code::Time, message))?;
            let rank = (fraction * Number::from(BigInt::from(solutions))).ceil().max(1.into());
            at_rank(ranking, rank, &total)
        }
        // A bare number is taken as a rank if it can be one, then as the digits of a permutation, and then as a value.
        Goto::Number { number, digits } => {
            let rank = number.to_rank().map(BigInt::from);
            if let Ok(rank) = &rank
                && *rank <= total
                && !text.starts_with('0')
            {
                return at_rank(ranking, rank.clone(), &total);
            }
            if let Some(x) = digits.filter(|x| ranking.is_arrangement(x)) {
                return at_permutation(ranking, &x);
            }
            let all_gaps = Number::default()..=ranking.span().clone().into();
            if all_gaps.contains(&ranking.scale().gap(&number)) || number.to_integer().is_none() {
                return at_value(ranking, &number);
            }
            rank?;
            Err(Error::input(format!("The last rank is {}. Give one up to that.", count(&total))))
        }
    }
}

fn at_permutation(ranking: &Ranking, x: &[Number]) -> Result<Target> {
    Ok(Target { solution: ranking.read(x)?, rank: None, note: "At your permutation.".into() })
}

fn last(ranking: &Ranking) -> Result<Arrangement> {
    match places::last(ranking) {
        Ok(Some(solution)) => Ok(solution),
        Ok(None) => Err(Error::input("There is no solution. Change the constraints.")),
        Err(_) => Err(Error::new(Code::Time, "The last solution is out of reach. Try a value of L.")),
    }
}

/// `total` is the number of arrangements, feasible or not.
fn at_rank(ranking: &Ranking, rank: BigInt, total: &BigInt) -> Result<Target> {
    let shown = count(&rank);
    let is_near_an_end = (total - &rank).min(rank.clone()) * NEAR_AN_END <= *total;
    let time_limit = if is_near_an_end { Ranking::DEFAULT_TIME_LIMIT } else { TIME_FAR_FROM_ENDS };
    match ranking.unrank(&(&rank - 1), &mut ranking.cutoff_after(time_limit)) {
        Ok(Some(solution)) => Ok(Target { solution, rank: Some(rank), note: format!("At rank {shown}.") }),
        Ok(None) => Err(Error::input(format!("There are fewer than {shown} solutions. Give a lower rank."))),
        Err(_) => {
            let message = "That rank is too deep to find exactly, and too rare among random draws to estimate. \
                Try a value of L instead.";
            let solution = places::drawn_near(ranking, ln(&rank)).ok_or_else(|| Error::new(Code::Time, message))?;
            let note = format!("Rank {shown} is out of exact reach; this place is an estimate of it.");
            Ok(Target { solution, rank: None, note })
        }
    }
}

fn at_value(ranking: &Ranking, value: &Number) -> Result<Target> {
    let side = if ranking.problem().sense() == Sense::Min { "≥" } else { "≤" };
    let message = "The solutions near that value are out of reach. Try one nearer to an end.";
    match places::first_reaching(ranking, value).map_err(|_| Error::new(Code::Time, message))? {
        Some(solution) => {
            Ok(Target { solution, rank: None, note: format!("At the first solution with L {side} {value}.") })
        }
        None => {
            let note = format!("No solution has L {side} {value}, so this is the last.");
            Ok(Target { solution: last(ranking)?, rank: None, note })
        }
    }
}
