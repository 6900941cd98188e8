//! The exact mean of L over all arrangements, from which the two-sided p-value is measured.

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

/// Every position has the same mean height, and the leftovers have the rest.
pub(super) fn mean_gap(space: &Space<BigInt>, cutoff: &mut Cutoff) -> Result<Number> {
    let (stock, mut known): (Vec<_>, _) = (copies(space).collect(), FxHashMap::default());
    let (mut heights, mut rows) = (BigInt::ZERO, BigInt::ZERO);
    for (level, height) in space.heights.iter().enumerate() {
        // In proportion to the rows that have this level at one position, which depends only on its copies.
        let having = match known.get(&stock[level]) {
            Some(having) => having,
            None if space.leftovers.is_empty() => &stock[level].into(),
            None => {
                let mut rest = stock.clone();
                rest[level] -= 1;
                rest.retain(|&copies| copies > 0);
                known.entry(stock[level]).or_insert(sequences(&rest, space.positions() - 1, cutoff)?)
            }
        };
        (heights, rows) = (heights + height * having, rows + having);
    }
    let block = space.leftovers.slots().next().map(|slot| space.weights[slot].clone()).unwrap_or_default();
    let weights: BigInt = space.weights.iter().map(|weight| weight - &block).sum();
    let fixed = block * space.first.iter().map(|&level| space.height(level)).sum::<BigInt>() - space.least_value();
    Ok(Number::ratio(weights * heights + fixed * &rows, rows))
}
