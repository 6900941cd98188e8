//! Turns a `fill` rule into linear conditions, and finds which chosen row of a table fills which of its slots.
//!
//! A *slot* here is a place in a line-up, and has nothing to do with the engine's slots. The rule
//! `fill PG, SG, PG/SG from Position` asks that the chosen rows can be matched one to one with three slots, where the
//! column `Position` says which slots each row *fits*.
//!
//! By Hall's marriage theorem (1935), they can be matched if and only if there are three of them and, for every set T
//! of slots, at most |T| of them fit only slots in T. Here at most 2 may fit only `PG` and `PG/SG`, and at most 2 only
//! `SG` and `PG/SG`.
//!
//! Few of those sets need checking. Shrinking T to the union of the rows' own sets within it only makes its condition
//! stronger. If that union falls into parts that no row links, the conditions of the parts add up to that of the whole.
//! So it is enough to check the unions of sets that overlap. There may still be exponentially many, which is an error
//! once they pass the limit on constraints.

use crate::{Result, limits};
use rustc_hash::FxHashSet;

/// A set of slots, with one bit for each.
pub(crate) type SlotSet = u128;

#[inline(always)]
fn contains(set: SlotSet, slot: usize) -> bool {
    (set >> slot) & 1 == 1
}

#[derive(Debug)]
pub(crate) struct Slots {
    /// The slots as they were written.
    pub names: Vec<String>,
    /// For each row, the slots that it fits.
    pub fits: Vec<SlotSet>,
}

/// One of Hall's conditions.
pub(crate) struct Condition {
    pub set: SlotSet,
    /// The rows that fit only slots in the set.
    pub rows: Vec<usize>,
    /// How many of those rows may be chosen, which is the size of the set.
    pub most: usize,
}

impl Slots {
    /// The most slots in one rule.
    pub const MOST: usize = SlotSet::BITS as usize;

    /// Hall's conditions, without those that always hold once as many rows are chosen as there are slots.
    pub fn conditions(&self) -> Result<Vec<Condition>> {
        let rows_where = |keep: &dyn Fn(SlotSet) -> bool| -> Vec<usize> {
            (0..self.fits.len()).filter(|&row| keep(self.fits[row])).collect()
        };
        // A row that fits no slot can never be chosen.
        let mut conditions = vec![Condition { set: 0, rows: rows_where(&|fits| fits == 0), most: 0 }];
        let mut terms = 0;
        for set in self.connected_unions()? {
            let rows = rows_where(&|fits| fits != 0 && fits & !set == 0);
            terms += rows.len();
            limits::check_expansion(conditions.len(), terms)?;
            conditions.push(Condition { set, rows, most: set.count_ones() as usize });
        }
        conditions.retain(|condition| condition.rows.len() > condition.most && condition.most < self.names.len());
        Ok(conditions)
    }

    /// Every set that can be made from one row's set, by adding sets of rows that overlap what it has so far.
    fn connected_unions(&self) -> Result<Vec<SlotSet>> {
        let mut seen = FxHashSet::default();
        let mut own_sets = Vec::new();
        for &set in &self.fits {
            if set != 0 && seen.insert(set) {
                own_sets.push(set);
            }
        }

        // This is a breadth-first search, with the unions from `extended` on as its queue.
        let mut unions = own_sets.clone();
        let mut extended = 0;
        while let Some(&union) = unions.get(extended) {
            for &own_set in &own_sets {
                let overlaps = own_set & union != 0;
                if overlaps && seen.insert(union | own_set) {
                    unions.push(union | own_set);
                }
            }
            limits::check_expansion(unions.len(), 0)?;
            extended += 1;
        }
        Ok(unions)
    }

    /// The row in each slot, if the `chosen` rows can fill them one to one. This is Kuhn's method of augmenting paths.
    pub fn fill_with(&self, chosen: &[usize]) -> Option<Vec<usize>> {
        let mut occupants = vec![None; self.names.len()];
        for &row in chosen {
            let mut tried: SlotSet = 0;
            if !self.seat(row, &mut occupants, &mut tried) {
                return None;
            }
        }
        occupants.into_iter().collect()
    }

    /// Puts `row` into a free slot, or else into one whose occupant can move to another. Returns whether that worked.
    /// Slots in the set `tried` are skipped, so that the search visits each slot at most once.
    fn seat(&self, row: usize, occupants: &mut [Option<usize>], tried: &mut SlotSet) -> bool {
        let fits = self.fits.get(row).copied().unwrap_or_default();
        let candidates = (0..occupants.len()).filter(|&slot| contains(fits, slot));
        let (free, taken): (Vec<usize>, Vec<usize>) = candidates.partition(|&slot| occupants[slot].is_none());
        for slot in [free, taken].concat() {
            if contains(*tried, slot) {
                continue;
            }
            *tried |= 1 << slot;
            if occupants[slot].is_none_or(|occupant| self.seat(occupant, occupants, tried)) {
                occupants[slot] = Some(row);
                return true;
            }
        }
        false
    }
}
