//! The kinds of branch-and-bound search under constraints, and which of them suit a problem.
//!
//! The suitable searches take turns. Each starts with a *handicap*: the higher that is, the less work its turns get. A
//! *floor* is a limit below which no solution is wanted, as when a listing starts deep in the order.

use super::{
    choices::ChoiceSearch,
    domains::search::DomainSearch,
    precedences::{PrecedenceSearch, precedences},
    relaxation::branch_and_bound::BranchAndBound,
    search::TreeSearch,
    system::System,
};
use crate::number::{Int, with_int};
use num_bigint::BigInt;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// For problems with two distinct elements, such as knapsacks.
    Choices,
    /// For constraints such as x₁ < x₅.
    Precedences,
    /// For constraints on many positions, by Lagrangian relaxation.
    Relaxation,
    /// For deadlines, windows and equalities, by narrowing the range of each position.
    Domains,
    /// The search by domains, set to reach any one solution soon.
    DivingDomains,
}

impl Kind {
    /// About the work of building the search and taking its first step.
    pub fn set_up(self, system: &System<BigInt>) -> usize {
        let slots = system.space.len();
        slots * if self == Self::Relaxation { system.constraints.len() } else { slots }
    }
}

/// The searches for a system, each with its first handicap in the scheduler.
pub(super) fn suitable(system: &System<BigInt>, has_floor: bool) -> Vec<(Kind, i32)> {
    /// With more terms than this, the search for choices would not fit in memory.
    const MOST_CHOICE_TERMS: usize = 2_500_000;
    /// A bound on one slot narrows the domains about as much as this many constraints on two slots.
    const BOUND_NARROWING: usize = 4;
    // The other searches need costs that are products.
    if system.space.matrix.is_some() {
        return vec![(Kind::Domains, 0)];
    }
    if system.space.heights.len() == 2 && system.terms() <= MOST_CHOICE_TERMS {
        return vec![(Kind::Choices, 0)];
    }
    // Start with propagation when most positions have a bound or a precedence, when equalities imply further ones, or
    // when there are holes, which only it can see. Of the searches below,
    // only the relaxation can use a floor.
    let narrowing = |terms: usize| match terms {
        1 => BOUND_NARROWING,
        2 => 1,
        _ => 0,
    };
    let narrowing: usize = system.constraints.iter().map(|constraint| narrowing(constraint.terms.len())).sum();
    let is_narrow = narrowing >= system.space.positions() || !system.implied.is_empty() || !system.holes.is_empty();
    let propagates = is_narrow && !has_floor;
    let mut kinds = if propagates {
        vec![(Kind::Domains, 0), (Kind::Relaxation, 2)]
    } else {
        vec![(Kind::Relaxation, 0), (Kind::Domains, 4)]
    };

    let precedences = precedences(system).len();
    if precedences > 0 && 2 * precedences >= system.constraints.len() && !has_floor {
        // Its lead is small, since a large block or very long weights can leave it far behind the others.
        for (_, handicap) in &mut kinds {
            *handicap += 1;
        }
        kinds.push((Kind::Precedences, 0));
    } else if precedences > 0 {
        kinds.push((Kind::Precedences, 3));
    }
    kinds
}

/// Builds the searches for one system, on the narrowest integers that hold its numbers.
pub(super) type Builder = Box<dyn Fn(Kind) -> Box<dyn TreeSearch> + Send>;

/// `has_floor` says that [`TreeSearch::set_floor`] will be called.
pub(super) fn builder(system: &System<BigInt>, has_floor: bool) -> Builder {
    with_int!(system.width(), T => {
        let system = Arc::new(system.narrowed::<T>());
        Box::new(move |kind| build(kind, system.clone(), has_floor))
    })
}

fn build<T: Int>(kind: Kind, system: Arc<System<T>>, has_floor: bool) -> Box<dyn TreeSearch> {
    match kind {
        Kind::Choices => Box::new(ChoiceSearch::new(system)),
        Kind::Precedences => Box::new(PrecedenceSearch::new(system)),
        Kind::Relaxation => Box::new(BranchAndBound::new(system, has_floor)),
        Kind::Domains | Kind::DivingDomains => Box::new(DomainSearch::new(system, kind == Kind::DivingDomains)),
    }
}
