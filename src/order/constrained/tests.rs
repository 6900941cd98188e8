//! Each mechanism by itself against the brute force. Through the front door, another might have answered first.

use super::{Counting, System, domains::search::DomainSearch, incumbents::Incumbents};
use crate::{
    Number, Ranking,
    brute::numbers,
    draw::{self, seeded},
    order::{cutoff::Cutoff, model::space::Arrangement, pool::Pool},
};
use fastrand::Rng;
use num_bigint::BigInt;
use std::{cell::Cell, time::Duration};

/// Runs `test` on random systems, each with its feasible rows in order.
pub(super) fn on_systems(test: impl Fn(&System<BigInt>, &[Arrangement], &mut Rng, &mut Cutoff)) {
    let feasible = Cell::new(0);
    seeded(250, |rng| {
        let n = rng.usize(2..7);
        let case = if rng.u8(..4) == 0 { draw::constrained(rng, n) } else { draw::posed(rng, n) };
        let ranking = Ranking::new(case.problem()).unwrap();
        let rows: Vec<_> = case.listing().iter().map(|(_, x)| ranking.read(&numbers(x)).unwrap()).collect();
        if let Some(system) = &ranking.system {
            test(system, &rows, rng, &mut Cutoff::new(Duration::MAX));
            feasible.set(feasible.get() + usize::from(rows.len() > 1));
        }
    });
    assert!(feasible.get() > 50);
}

/// The `wanted` best rows, with their ties, by the domains alone. It is stopped and resumed at every node.
fn by_domains(system: &System<BigInt>, wanted: usize, diving: bool, cutoff: &mut Cutoff) -> Vec<Arrangement> {
    let (mut search, mut pool) = (DomainSearch::new(system, false, diving), Pool::new(wanted));
    let after = Arrangement::before(BigInt::ZERO);
    let mut incumbents = Incumbents::new(&after, &[], system.space.span.clone(), &mut pool, usize::MAX);
    search.root_bound(system, cutoff).unwrap();
    while !search.run(system, cutoff.spent() + 1, &mut incumbents, cutoff).unwrap() {}
    pool.into_rows().collect()
}

#[test]
fn the_search_by_domains_finds_the_best_rows() {
    on_systems(|system, rows, rng, cutoff| {
        for wanted in [1, rng.usize(1..rows.len() + 2)] {
            let within = |row: &&Arrangement| rows.get(wanted - 1).is_none_or(|last| row.gap <= last.gap);
            assert!(by_domains(system, wanted, rng.bool(), cutoff).iter().eq(rows.iter().take_while(within)));
        }
    });
}

#[test]
fn the_assignment_bound_is_never_above_the_optimum() {
    on_systems(|system, rows, _, cutoff| {
        let bound = DomainSearch::new(system, false, false).root_bound(system, cutoff).unwrap();
        assert!(rows.first().is_none_or(|best| system.in_units(bound) <= best.gap));
    });
}

#[test]
fn a_floating_point_gap_is_rounded_up_exactly() {
    on_systems(|system, _, rng, _| {
        let (weights, heights) = system.shifts();
        let unit = Number::from(BigInt::from(1) << (weights + heights));
        let any = (rng.f64() - 0.5) * 2f64.powi(rng.i32(-90..90));
        for gap in [any, rng.f64(), 0.0, -0.5, 0.75, 5e-324, -5e-324, f64::MAX, f64::MIN] {
            assert_eq!(system.in_units(gap), (Number::from_bits(gap) * &unit).ceil(), "{gap}");
        }
    });
}

#[test]
fn implied_equalities_hold_at_every_feasible_row() {
    let implied = Cell::new(0);
    on_systems(|system, rows, _, _| {
        let alone = System { constraints: system.implied.clone(), ..system.clone() };
        assert!(rows.iter().all(|row| alone.broken(|slot| row.reading[slot]).is_none()));
        implied.set(implied.get() + system.implied.len());
    });
    assert!(implied.get() > 20);
}

#[test]
fn counting_ranks_and_unranks() {
    on_systems(|system, rows, rng, cutoff| {
        let mut counting = Counting::new(system);
        if counting.can_rank() {
            assert_eq!(counting.row_at(&rows.len().into(), cutoff), Ok(None));
            for (index, row) in (0..3).filter_map(|_| rng.choice(rows.iter().enumerate())) {
                assert_eq!(counting.index_of(row, cutoff), Ok(index.into()));
                assert_eq!(counting.row_at(&index.into(), cutoff), Ok(Some(row.clone())));
            }
        }
    });
}
