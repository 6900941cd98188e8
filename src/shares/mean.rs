//! The exact mean of L over all arrangements, from which the two-sided p-value is measured.
//!
//! By symmetry, a level is as likely at one position as at any other. The leftovers have whatever copies remain.

use crate::{
    Number, Result,
    order::{
        count::total::{copies, sequences},
        cutoff::Cutoff,
        model::space::Space,
    },
};
use num_bigint::BigInt;
use rustc_hash::FxHashMap;

pub(super) fn mean_gap(space: &Space<BigInt>, cutoff: &mut Cutoff) -> Result<Number> {
    let stock: Vec<usize> = copies(space).collect();
    let odds = odds(space, &stock, cutoff)?;
    let all_odds: BigInt = odds.iter().sum();
    let positions = space.positions();
    let weights: BigInt = space.weights.iter().sum();
    let leftover_weight = space.leftovers.slots().next().map(|slot| space.weights[slot].clone()).unwrap_or_default();

    // This is the mean value, times `all_odds`.
    let mut sum = BigInt::ZERO;
    for (level, height) in space.heights.iter().enumerate() {
        // What this level costs at all the positions together, and what one copy of it costs if it is left over.
        let (placed, left_over) = match space.table() {
            Some(table) => {
                ((0..positions).map(|slot| &table.row(slot)[level]).sum(), table.row(positions)[level].clone())
            }
            None => ((&weights - &leftover_weight * space.leftovers.len()) * height, &leftover_weight * height),
        };
        sum += placed * &odds[level] + left_over * (stock[level] * &all_odds - positions * &odds[level]);
    }
    Ok(Number::ratio(sum - space.least_value() * &all_odds, all_odds))
}

/// For each level, a number in proportion to the arrangements that have it at one position.
fn odds(space: &Space<BigInt>, stock: &[usize], cutoff: &mut Cutoff) -> Result<Vec<BigInt>> {
    if space.leftovers.is_empty() {
        return Ok(stock.iter().map(|&copies| copies.into()).collect());
    }
    // That depends only on the level's copies.
    let mut known = FxHashMap::<usize, BigInt>::default();
    for (level, &copies) in stock.iter().enumerate() {
        if let std::collections::hash_map::Entry::Vacant(unknown) = known.entry(copies) {
            let mut rest = stock.to_vec();
            rest[level] -= 1;
            rest.retain(|&copies| copies > 0);
            unknown.insert(sequences(&rest, space.positions() - 1, cutoff)?);
        }
    }
    Ok(stock.iter().map(|copies| known[copies].clone()).collect())
}
