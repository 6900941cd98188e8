//! Tests each search and count by itself against the brute force. Through the public interface, another one might
//! answer first.

use super::{
    Counting, Start, System,
    incumbents::Incumbents,
    iterative_deepening::IterativeDeepening,
    kinds::{Kind, builder},
    portfolio::Portfolio,
    precedences::precedences,
};
use crate::{
    Number, Ranking, Ties,
    brute::{Case, numbers},
    draw::{self, seeded},
    order::{cutoff::Cutoff, model::space::Arrangement, rounds::Search},
};
use fastrand::Rng;
use num_bigint::BigInt;
use std::{cell::Cell, sync::Arc, time::Duration};

/// A test is given a system, its solutions in order, a generator and a cutoff.
type Test<'a> = &'a dyn Fn(&System<BigInt>, &[Arrangement], &mut Rng, &mut Cutoff);

fn on_drawn(seeds: u64, draw: fn(&mut Rng) -> Case, test: Test) {
    let with_solutions = Cell::new(0);
    seeded(seeds, |rng| {
        let case = draw(rng);
        let ranking = Ranking::new(case.problem()).unwrap();
        let solutions: Vec<_> = case.listing().iter().map(|(_, x)| ranking.read(&numbers(x)).unwrap()).collect();
        if let Some(system) = &ranking.system {
            test(system, &solutions, rng, &mut Cutoff::new(Duration::MAX));
            with_solutions.set(with_solutions.get() + u64::from(solutions.len() > 1));
        }
    });
    assert!(with_solutions.get() > seeds / 5);
}

fn any_kind(rng: &mut Rng) -> Case {
    let n = rng.usize(2..7);
    if rng.u8(..4) == 0 { draw::constrained(rng, n) } else { draw::posed(rng, n) }
}

pub(super) fn on_systems(test: impl Fn(&System<BigInt>, &[Arrangement], &mut Rng, &mut Cutoff)) {
    on_drawn(250, any_kind, &test);
}

/// Asks one search for its bound, for the solutions within a budget, and for those with a prefix.
fn check_questions(kind: Kind, system: &System<BigInt>, solutions: &[Arrangement], rng: &mut Rng, cutoff: &mut Cutoff) {
    let mut search = builder(system, false)(kind);
    let Some(bound) = search.solve_root(cutoff).unwrap() else { return assert_eq!(solutions, []) };
    assert!(solutions.iter().all(|solution| bound <= solution.gap));

    let start = Arrangement::before(BigInt::ZERO);
    for _ in 0..4 {
        // Early solutions make tight budgets, which prune the most.
        let early = solutions.len().min(rng.choice([1, 8, usize::MAX]).unwrap());
        let sample = rng.choice(&solutions[..early]);
        let budget = sample.map_or(system.space.span.clone(), |sample| sample.gap.clone());
        let prefix = sample
            .filter(|_| rng.bool())
            .map_or(&[][..], |sample| &sample.sequence[..rng.usize(..=sample.sequence.len())]);
        let mut incumbents = Incumbents::in_tie(&start, prefix, usize::MAX);
        incumbents.budget = budget.clone();
        search.start(&mut incumbents);
        while search.step(&mut incumbents, cutoff).unwrap() {}

        let with_prefix = solutions.iter().filter(|solution| solution.sequence.starts_with(prefix));
        let (within, beyond): (Vec<_>, Vec<_>) = with_prefix.cloned().partition(|solution| solution.gap <= budget);
        assert!(beyond.is_empty() || incumbents.overshoot.is_finite());
        assert_eq!(incumbents.pool.into_solutions().collect::<Vec<_>>(), within);

        let slot = rng.usize(..system.space.len());
        let mut is_possible = vec![true; system.space.heights.len()];
        search.rule_out_levels(slot, &budget, &mut is_possible);
        assert!(within.iter().all(|solution| is_possible[usize::from(solution.sequence[slot])]));
    }
}

/// Lists by one search alone, from the start and from a solution further on.
fn check_listing(kind: Kind, system: &System<BigInt>, solutions: &[Arrangement], rng: &mut Rng, cutoff: &mut Cutoff) {
    let passed = rng.usize(..=solutions.len());
    for (start, passed) in [(Start::NearBest, 0), (Start::Anywhere, passed)] {
        let portfolio = Portfolio::of(Arc::new(system.clone()), &[(kind, 0)], start == Start::Anywhere);
        let mut deepening = IterativeDeepening::new(portfolio, start);
        let mut last = solutions[..passed].last().cloned().unwrap_or(Arrangement::before(BigInt::ZERO));
        let mut expected = &solutions[passed..];
        for _ in 0..3 {
            let found = deepening.following(&last, rng.usize(1..20), Ties::Ordered, cutoff).unwrap().ordered;
            assert!(expected.starts_with(&found) && found.is_empty() == expected.is_empty());
            expected = &expected[found.len()..];
            last = found.last().cloned().unwrap_or(last);
        }
    }
}

fn check_search(kind: Kind, system: &System<BigInt>, solutions: &[Arrangement], rng: &mut Rng, cutoff: &mut Cutoff) {
    check_questions(kind, system, solutions, rng, cutoff);
    check_listing(kind, system, solutions, rng, cutoff);
}

#[test]
fn the_relaxation_alone_finds_every_solution() {
    on_systems(|system, solutions, rng, cutoff| check_search(Kind::Relaxation, system, solutions, rng, cutoff));
}

#[test]
fn the_search_by_domains_alone_finds_every_solution() {
    on_systems(|system, solutions, rng, cutoff| {
        let kind = if rng.bool() { Kind::Domains } else { Kind::DivingDomains };
        check_search(kind, system, solutions, rng, cutoff);
    });
}

#[test]
fn the_search_for_choices_alone_finds_every_solution() {
    on_drawn(400, draw::choice, &|system, solutions, rng, cutoff| {
        if system.space.heights.len() == 2 {
            check_search(Kind::Choices, system, solutions, rng, cutoff);
        }
    });
}

#[test]
fn the_search_under_precedences_alone_finds_every_solution() {
    let checked = Cell::new(0);
    on_drawn(250, draw::schedule, &|system, solutions, rng, cutoff| {
        if !precedences(system).is_empty() {
            check_search(Kind::Precedences, system, solutions, rng, cutoff);
            checked.set(checked.get() + 1);
        }
    });
    assert!(checked.get() > 100);
}

#[test]
fn a_floating_point_gap_is_rounded_up_exactly() {
    on_systems(|system, _, rng, _| {
        let unit = Number::from(BigInt::from(1) << system.floats().gap_bits());
        let any = (rng.f64() - 0.5) * 2f64.powi(rng.i32(-90..90));
        for gap in [any, rng.f64(), 0.0, -0.5, 0.75, 5e-324, -5e-324, f64::MAX, f64::MIN] {
            assert_eq!(system.floats().integer_gap(gap), (Number::exact_double(gap) * &unit).ceil(), "{gap}");
        }
    });
}

#[test]
fn implied_equalities_hold_at_every_solution() {
    let implied = Cell::new(0);
    on_systems(|system, solutions, _, _| {
        let alone = System { constraints: system.implied.clone(), ..system.clone() };
        assert!(solutions.iter().all(|solution| alone.broken(|slot| solution.sequence[slot]).is_none()));
        implied.set(implied.get() + system.implied.len());
    });
    assert!(implied.get() > 20);
}

#[test]
fn counting_ranks_and_unranks() {
    on_systems(|system, solutions, rng, cutoff| {
        let mut counting = Counting::new(system);
        if counting.can_rank() {
            assert_eq!(counting.solution_at(&solutions.len().into(), cutoff), Ok(None));
            for (index, solution) in (0..3).filter_map(|_| rng.choice(solutions.iter().enumerate())) {
                assert_eq!(counting.index_of(solution, cutoff), Ok(index.into()));
                assert_eq!(counting.solution_at(&index.into(), cutoff), Ok(Some(solution.clone())));
            }
        }
    });
}
