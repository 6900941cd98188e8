//! Finds a place in a listing by reading through it, and counts the solutions on the way.
//!
//! This is the simplest way to count or to rank under constraints, and the quickest one where the place is near the
//! start.

use super::{batch::solutions_at_a_time, batches::Batches, cutoff::Cutoff, model::space::Arrangement};
use crate::Result;

/// A listing that is being read in search of one place. After an error, the search continues from where it was.
pub(super) struct Passage {
    listing: Batches,
    /// How many solutions have been passed.
    passed: u64,
    /// Whether a step of the listing loses its work when it is interrupted. Only the clock may stop such a step.
    has_atomic_steps: bool,
}

/// Where a [`Passage`] stopped.
pub(super) struct Place {
    /// How many solutions of the listing come before it.
    pub index: u64,
    /// The solution there, or `None` if the listing ended first.
    pub solution: Option<Arrangement>,
}

impl Passage {
    /// A passage whose steps end when the caller's turn does.
    pub fn new(listing: Batches) -> Self {
        Self { listing, passed: 0, has_atomic_steps: false }
    }

    /// A passage from the best solution. A listing that needs no filter comes in bands, and an interrupted band starts
    /// again. So a step may then run past the end of the caller's turn.
    pub fn from_start(listing: Batches) -> Self {
        Self { has_atomic_steps: !listing.ranking.needs_filter(), ..Self::new(listing) }
    }

    /// Reads up to the first solution for which `is_reached(index, solution)` holds. It must hold for all later ones
    /// too.
    pub fn find(&mut self, cutoff: &mut Cutoff, is_reached: &dyn Fn(u64, &Arrangement) -> bool) -> Result<Place> {
        loop {
            self.read_batch(cutoff)?;
            let batch = self.listing.current();
            let Some(last) = batch.len().checked_sub(1) else {
                return Ok(Place { index: self.passed, solution: None });
            };
            let stops_at = |&offset: &usize| is_reached(self.passed + offset as u64, &batch.arrangement(offset));
            if stops_at(&last) {
                let offset = (0..last).find(stops_at).unwrap_or(last);
                return Ok(Place { index: self.passed + offset as u64, solution: Some(batch.arrangement(offset)) });
            }
            self.passed += batch.len() as u64;
            cutoff.spend(batch.levels.len())?;
        }
    }

    fn read_batch(&mut self, cutoff: &mut Cutoff) -> Result<()> {
        let size = solutions_at_a_time(self.listing.current().width);
        if self.has_atomic_steps {
            cutoff.unmetered(|cutoff| self.listing.next_with(size, cutoff))?;
        } else {
            self.listing.next_with(size, cutoff)?;
        }
        Ok(())
    }
}
