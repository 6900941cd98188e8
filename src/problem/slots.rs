//! The slots of a `fill` rule, and the rows that fit each.
//!
//! `fill PG, SG, PG/SG from Position` asks that the chosen rows can be matched one to one with three slots. By Hall's
//! marriage theorem (1935) they can if and only if there are three of them, and for every set T of slots, at most |T| of
//! the chosen rows fit only slots in T. Here at most 2 may fit only `PG` and `PG/SG`, and at most 2 only `SG` and `PG/SG`.
//!
//! Few of those sets need checking. Shrinking T to the union of the rows' own sets within it only makes its condition
//! stronger. If that union falls into parts that no row links, the conditions of the parts add up to that of the whole. So
//! it is enough to check the unions of sets that overlap. There may still be exponentially many, hence the limit.

use crate::{Result, limits};
use rustc_hash::FxHashSet;

/// A set of slots, with one bit for each.
pub(crate) type SlotSet = u128;

#[derive(Debug)]
pub(crate) struct Slots {
    /// The slots as they were written.
    pub names: Vec<String>,
    /// For each row, the slots that it fits.
    pub fits: Vec<SlotSet>,
}

/// At most `most` of these `rows` can be chosen, since they fit only the slots in `set`.
pub(crate) struct Condition {
    pub set: SlotSet,
    pub rows: Vec<usize>,
    pub most: usize,
}

impl Slots {
    pub const MOST: usize = SlotSet::BITS as usize;

    /// Hall's conditions, without those that always hold once as many rows are chosen as there are slots.
    pub fn conditions(&self) -> Result<Vec<Condition>> {
        let rows_where = |keep: &dyn Fn(SlotSet) -> bool| -> Vec<usize> {
            (0..self.fits.len()).filter(|&row| keep(self.fits[row])).collect()
        };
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
        let own_sets: Vec<SlotSet> = self.fits.iter().copied().filter(|&set| set != 0 && seen.insert(set)).collect();
        let mut unions = own_sets.clone();
        let mut extended = 0;
        while let Some(&union) = unions.get(extended) {
            let overlapping = own_sets.iter().filter(|&own| own & union != 0);
            unions.extend(overlapping.map(|own| union | own).filter(|&larger| seen.insert(larger)));
            limits::check_expansion(unions.len(), 0)?;
            extended += 1;
        }
        Ok(unions)
    }

    /// The row in each slot, if the `chosen` rows can fill them one to one. This is Kuhn's method of augmenting paths.
    pub fn fill_with(&self, chosen: &[usize]) -> Option<Vec<usize>> {
        let mut occupants = vec![None; self.names.len()];
        for &row in chosen {
            if !self.seat(row, &mut occupants, &mut 0) {
                return None;
            }
        }
        occupants.into_iter().collect()
    }

    /// Gives `row` a free slot, or else one whose occupant can move on. No slot is `tried` twice.
    fn seat(&self, row: usize, occupants: &mut [Option<usize>], tried: &mut SlotSet) -> bool {
        let fits = self.fits.get(row).copied().unwrap_or_default();
        let candidates = (0..occupants.len()).filter(|slot| fits >> slot & 1 == 1);
        let (free, taken): (Vec<usize>, Vec<usize>) = candidates.partition(|&slot| occupants[slot].is_none());
        for slot in [free, taken].concat() {
            if *tried >> slot & 1 == 1 {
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
