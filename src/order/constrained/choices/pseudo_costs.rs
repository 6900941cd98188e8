//! What branching on each slot has added to the bound so far, for each unit by which it moved the relaxed solution.
//!
//! A *slot* is a position, and is a 0/1 variable here. If moving it from 0.75 to 1 has raised the bound by 2, its
//! *pseudo-cost* upwards is 8. These guide the choice of the next variable to branch on. A slot without a record is
//! tried out first. That is reliability branching: Achterberg, Koch and Martin, "Branching rules revisited" (2005).

/// A slot's record is trusted once it has this many entries in each direction.
const RELIABLE: u32 = 2;
/// A shorter move counts as this long, so that one entry cannot swamp a record.
const LEAST_MOVE: f64 = 1e-3;

#[derive(Clone, Copy, Default)]
struct Record {
    total: f64,
    entries: u32,
}

pub(super) struct PseudoCosts {
    /// For each slot, its record when it is not chosen and when it is.
    records: Vec<[Record; 2]>,
}

impl PseudoCosts {
    pub fn new(slots: usize) -> Self {
        Self { records: vec![Default::default(); slots] }
    }

    /// Notes the `gain` in the bound from giving a slot a `value`, where the relaxed solution had `relaxed`.
    pub fn note(&mut self, slot: u16, value: bool, relaxed: f64, gain: f64) {
        let record = &mut self.records[usize::from(slot)][usize::from(value)];
        record.total += gain.max(0.0) / (f64::from(value) - relaxed).abs().max(LEAST_MOVE);
        record.entries += 1;
    }

    pub fn is_reliable(&self, slot: u16) -> bool {
        self.records[usize::from(slot)].iter().all(|record| record.entries >= RELIABLE)
    }

    /// The gains to expect from not choosing a slot and from choosing it.
    pub fn gains(&self, slot: u16, relaxed: f64) -> [f64; 2] {
        let mean = |record: &Record| record.total / f64::from(record.entries.max(1));
        let [down, up] = &self.records[usize::from(slot)];
        [mean(down) * relaxed, mean(up) * (1.0 - relaxed)]
    }
}

/// How good a branching with these gains is. The product favours one that raises the bound on both sides.
pub(super) fn score([down, up]: [f64; 2]) -> f64 {
    const LEAST_GAIN: f64 = 1e-4;
    down.max(LEAST_GAIN) * up.max(LEAST_GAIN)
}
