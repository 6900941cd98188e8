//! Computes the exact mean gap over all permutations, ignoring constraints. The two-sided p-value is measured from it.
//!
//! A permutation puts a *level* (a distinct element, whose size is its *height*) in each position (whose coefficient is
//! its *weight*). Its *gap* is how far its sum of weight × height lies above the least such sum.
//!
//! By symmetry, a level is as likely at one position as at any other. So the mean follows from one probability for each
//! level, without listing any permutation. With the weights 4, 3, 0 and the heights 0, 1, 3, each position has the mean
//! height 4/3. The mean sum is then 7 × 4/3 = 28/3. The least sum is 3, so the mean gap is 19/3.
//!
//! If there are more elements than positions, the copies that no position holds are *left over*, and have a cost of
//! their own. The probabilities then take one count of permutations for each distinct number of copies.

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
use std::collections::hash_map::Entry;

pub(super) fn mean_gap(space: &Space<BigInt>, cutoff: &mut Cutoff) -> Result<Number> {
    let multiplicities: Vec<usize> = copies(space).collect();
    let odds = odds_at_one_position(space, &multiplicities, cutoff)?;
    let all_odds: BigInt = odds.iter().sum();

    // The sum and the number of leftovers are means multiplied by `all_odds`, which makes them integers.
    let mut sum = BigInt::ZERO;
    for (level, cost) in level_costs(space).into_iter().enumerate() {
        let leftovers = multiplicities[level] * &all_odds - space.positions() * &odds[level];
        sum += cost.at_all_positions * &odds[level] + cost.left_over * leftovers;
    }
    Ok(Number::ratio(sum - space.least_value() * &all_odds, all_odds))
}

/// What one level adds to the sum of a permutation.
struct LevelCost {
    /// The total of its costs at each of the positions.
    at_all_positions: BigInt,
    /// The cost of one copy that is left over.
    left_over: BigInt,
}

fn level_costs(space: &Space<BigInt>) -> Vec<LevelCost> {
    let positions = space.positions();
    let mut costs = Vec::new();
    if let Some(table) = space.table() {
        for level in 0..space.heights.len() {
            costs.push(LevelCost {
                at_all_positions: (0..positions).map(|slot| &table.row(slot)[level]).sum(),
                left_over: table.row(positions)[level].clone(),
            });
        }
        return costs;
    }

    // The leftovers sit in extra slots, which all have the same weight.
    let leftover_weights = &space.weights[space.leftovers.slots()];
    let leftover_weight = leftover_weights.first().cloned().unwrap_or_default();
    let weight_of_positions = space.weights.iter().sum::<BigInt>() - &leftover_weight * leftover_weights.len();
    for height in &space.heights {
        costs.push(LevelCost { at_all_positions: &weight_of_positions * height, left_over: &leftover_weight * height });
    }
    costs
}

/// For each level, a number proportional to the probability that a given position holds it.
fn odds_at_one_position(space: &Space<BigInt>, multiplicities: &[usize], cutoff: &mut Cutoff) -> Result<Vec<BigInt>> {
    if space.leftovers.is_empty() {
        return Ok(multiplicities.iter().map(|&copies| copies.into()).collect());
    }
    // A level's odds are the ways to fill the other positions without one of its copies. Levels that have the same
    // number of copies have the same odds.
    let mut odds_by_copies = FxHashMap::<usize, BigInt>::default();
    for (level, &copies) in multiplicities.iter().enumerate() {
        if let Entry::Vacant(unknown) = odds_by_copies.entry(copies) {
            let mut others = multiplicities.to_vec();
            others[level] -= 1;
            others.retain(|&copies| copies > 0);
            unknown.insert(sequences(&others, space.positions() - 1, cutoff)?);
        }
    }
    Ok(multiplicities.iter().map(|copies| odds_by_copies[copies].clone()).collect())
}
