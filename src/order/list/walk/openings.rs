//! The move at each slot of the best sequence, worked out once for a whole walk.
//!
//! A solution near the best differs from it in a few slots, and after the last of those it is *clean*: still the same
//! as the best sequence. A move in the clean part therefore always has the same partner and the same cost. With 10 000
//! slots, nearly all of those moves cost more than the budget. This table lets the walk jump over them.
//!
//! Say the costs at slots 0 to 4 are 2, 9, 3, 8, 7, and the walk wants the last one that is at most 2. It looks at slot
//! 4, jumps to the nearest cheaper slot before it, which is slot 2, and jumps again to slot 0.

use crate::{number::Int, order::model::space::Space};

/// The move at one slot of the best sequence: a swap with the first later slot that holds a larger level.
pub(super) struct Opening<T> {
    /// What the move adds to the gap. It is above the span if the slot has no move.
    pub cost: T,
    /// The least cost at this slot or any later one.
    pub cheapest: T,
    pub partner: u16,
    /// One more than the nearest earlier slot that has a lower cost, or 0 if there is none.
    pub after_cheaper: u16,
}

/// The opening of each slot, and then one more that has no move. It takes time linear in the number of slots.
pub(super) fn openings<T: Int>(space: &Space<T>) -> Vec<Opening<T>> {
    let slots = space.len();
    let best = &space.first;
    let unaffordable = space.span.plus(&T::one());
    let mut openings: Vec<Opening<T>> = Vec::with_capacity(slots + 1);
    let mut partner = 0;
    for slot in 0..=slots {
        while partner < slots && (partner <= slot || best[partner] == best[slot]) {
            partner += 1;
        }
        let cost = if partner < slots && !space.leftovers.contains(slot) {
            space.swap_cost(slot, partner, best[slot], best[partner])
        } else {
            unaffordable.clone()
        };
        let mut after_cheaper = slot;
        while after_cheaper > 0 && openings[after_cheaper - 1].cost >= cost {
            after_cheaper = openings[after_cheaper - 1].after_cheaper.into();
        }
        openings.push(Opening {
            cheapest: cost.clone(),
            cost,
            partner: partner as u16,
            after_cheaper: after_cheaper as u16,
        });
    }
    for slot in (0..slots).rev() {
        openings[slot].cheapest = (&openings[slot].cost).min(&openings[slot + 1].cheapest).clone();
    }
    openings
}
