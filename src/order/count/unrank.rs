//! Counting, ranking and unranking, without constraints. Each works from the nearer end of the order: by walking if the
//! answer is shallow, and from a [`Counter`] if it is not.

use super::meet_in_the_middle::{Census, Counter};
use crate::{
    Result,
    number::{Int, ln, with_int},
    order::{
        cutoff::Cutoff,
        growth::Growth,
        list::walk::Walk,
        model::space::{Arrangement, Level, Space},
    },
};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, One, Signed, Zero};

/// A counter has at least n × levels states, and each costs as much as walking this many rows.
const ROWS_PER_STATE: u64 = 10;
/// The most rows that are walked, in machine words. That takes a fraction of a second.
const MOST_WALKED: u64 = 20_000_000;
/// Swapping back any set of descents that do not touch gives an earlier row. So with more descents than this, over 2²⁵
/// rows come earlier, which is too many to walk.
const MOST_DESCENTS: usize = 50;
/// A budget aims this far past the rank, as a logarithm, since falling short costs another counter.
const LN_OVERSHOOT: f64 = 0.2;
/// After so many secant steps every other step bisects, which bounds their number.
const SECANT_STEPS: u32 = 12;

type Wide = Space<BigInt>;

/// How many rows it pays to walk through before turning to tables, whose states grow with n.
pub(crate) fn shallow_rows(space: &Wide) -> u64 {
    let states = space.len() as u64 * space.heights.len() as u64;
    (ROWS_PER_STATE * states).min(MOST_WALKED / (1 + space.bits() / 64))
}

/// The number of rows before `row`, if it is shallow.
pub(crate) fn shallow_index(space: &Wide, row: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<u64>> {
    Ok(walk_to(space, row, cutoff)?.map(|[below, _, earlier]| below + earlier))
}

/// Walks up to the gap of `row`. Gives the rows below that gap, those at it, and those of the latter before `row`.
fn walk_to(space: &Wide, row: &Arrangement, cutoff: &mut Cutoff) -> Result<Option<[u64; 3]>> {
    if row.reading.windows(2).filter(|pair| pair[0] > pair[1]).count() > MOST_DESCENTS {
        return Ok(None);
    }
    with_int!(space.width(), T => {
        let gap = T::from_big(&row.gap);
        let mut walk = Walk::new(space.narrowed::<T>(), T::from_big(&row.gap));
        let (mut below, mut equal, mut earlier) = (0, 0, 0);
        for _ in 0..shallow_rows(space) {
            if *walk.gap() < gap {
                below += 1;
            } else {
                earlier += u64::from(earlier == equal && walk.reading() < &row.reading[..]);
                equal += 1;
            }
            if !walk.advance() {
                return Ok(Some([below, equal, earlier]));
            }
            cutoff.spend(gap.footprint())?;
        }
        Ok(None)
    })
}

/// The rows below and at any `gap`.
pub(crate) fn census(space: &Wide, gap: &BigInt, cutoff: &mut Cutoff) -> Result<Census> {
    if gap.is_negative() {
        return Ok(Census::default());
    }
    if gap * 2 > space.span {
        let far = census(&space.mirrored(), &(&space.span - gap), cutoff)?;
        return Ok(Census { below: space.total() - far.through(), equal: far.equal });
    }
    if space.span.is_zero() {
        return Ok(Census { below: BigInt::ZERO, equal: space.total() });
    }
    if let Some([below, equal, _]) = walk_to(space, &Arrangement::before(gap.clone()), cutoff)? {
        return Ok(Census { below: below.into(), equal: equal.into() });
    }
    Ok(Counter::new(space, gap, cutoff)?.probe(gap, cutoff)?.census)
}

/// The number of rows before `row`.
pub(crate) fn index_of(space: &Wide, row: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
    if &row.gap * 2 > space.span {
        return Ok(space.total() - 1 - index_of(&space.mirrored(), &space.opposite(row), cutoff)?);
    }
    if let Some(index) = shallow_index(space, row, cutoff)? {
        return Ok(index.into());
    }
    let Census { below, equal } = census(space, &row.gap, cutoff)?;
    let mut descent = Descent::new(space, row.gap.clone(), equal);
    for &level in &row.reading {
        if descent.rows.is_one() {
            break;
        }
        descent.choose(Goal::Level(level), cutoff)?;
    }
    Ok(below + descent.passed)
}

/// The row with `index` rows before it, which must exist.
pub(crate) fn row_at(space: &Wide, index: &BigInt, cutoff: &mut Cutoff) -> Result<Arrangement> {
    let (gap, Census { below, equal }) = match space.span.is_zero() {
        true => (BigInt::ZERO, census(space, &BigInt::ZERO, cutoff)?),
        false => quantile(space, index, cutoff)?,
    };
    let among_ties = index - below;
    let mut descent = Descent::new(space, gap.clone(), equal);
    let reading: Result<_> = (0..space.len()).map(|_| descent.choose(Goal::Index(&among_ties), cutoff)).collect();
    Ok(Arrangement { gap, reading: reading? })
}

/// The gap of the row at `index`, with its census.
fn quantile(space: &Wide, index: &BigInt, cutoff: &mut Cutoff) -> Result<(BigInt, Census)> {
    let target = ln(&(index + 1));
    let (mut low, mut high) = (BigInt::ZERO, BigInt::ZERO);
    let mut growth = Growth::default();
    let mut before = (BigInt::ZERO, 0.0);
    let (counter, mut probe) = loop {
        let counter = Counter::new(space, &high, cutoff)?;
        let probe = counter.probe(&high, cutoff)?;
        let through = probe.census.through();
        if through > *index {
            break (counter, probe);
        }
        before = (high.clone(), ln(&through));
        low = &high + 1;
        high = growth.raise(&high, before.1, target + LN_OVERSHOOT).min(space.span.clone());
    };
    // The secant method on the logarithm of the count, kept inside `low..=high`.
    let mut gap = high.clone();
    for round in 0.. {
        let through = probe.census.through();
        if through <= *index {
            low = probe.ceiling;
        } else if probe.census.below <= *index {
            break;
        } else {
            high = probe.floor.min(&gap - 1);
        }
        let size = ln(&through);
        let secant = BigInt::from_f64((&gap - &before.0).scaled(0) * (target - size) / (size - before.1));
        before = (gap.clone(), size);
        gap = match secant.filter(|_| round < SECANT_STEPS || round % 2 == 0) {
            Some(step) => (gap + step).clamp(low.clone(), high.clone()),
            None => (&low + &high) / 2,
        };
        probe = counter.probe(&gap, cutoff)?;
    }
    Ok((gap, probe.census))
}

/// Which level a [`Descent`] takes.
#[derive(Clone, Copy)]
enum Goal<'a> {
    /// This one.
    Level(Level),
    /// The one that leads to the row with this many of the tie before it.
    Index(&'a BigInt),
}

/// Goes through one tie a slot at a time, counting the rows under each choice that it passes over.
struct Descent<'a> {
    space: &'a Wide,
    /// The levels left, ascending.
    rest: Vec<Level>,
    /// The gap that the remaining slots must make.
    gap: BigInt,
    /// The rows of the tie that start with the choices made, and those before them.
    rows: BigInt,
    passed: BigInt,
}

impl<'a> Descent<'a> {
    fn new(space: &'a Wide, gap: BigInt, rows: BigInt) -> Self {
        Self { space, rest: space.first.clone(), gap, rows, passed: BigInt::ZERO }
    }

    fn choose(&mut self, goal: Goal, cutoff: &mut Cutoff) -> Result<Level> {
        let (space, left) = (self.space, self.rest.len());
        let slot = space.len() - left;
        cutoff.spend(left + self.rows.footprint())?;
        if space.weights[slot] == space.weights[space.len() - 1] {
            return Ok(self.choose_freely(goal));
        }
        loop {
            let level = self.rest[0];
            let larger = self.rest.iter().position(|&other| other > level);
            let step = larger.map(|k| (k, space.swap_cost(slot, slot + k, level, self.rest[k])));
            let Some((partner, cost)) = step.filter(|(_, cost)| *cost <= self.gap) else { break };
            let tail = Space::new(space.weights[slot + 1..].to_vec(), space.heights.clone(), self.rest[1..].to_vec());
            let rows = census(&tail, &self.gap, cutoff)?.equal;
            if match goal {
                Goal::Level(wanted) => level == wanted,
                Goal::Index(index) => &self.passed + &rows > *index,
            } {
                self.rows = rows;
                break;
            }
            self.rows -= &rows;
            self.passed += rows;
            self.gap -= cost;
            self.rest.swap(0, partner);
        }
        Ok(self.rest.remove(0))
    }

    /// Where the remaining weights are equal, every arrangement ties, so each element leads an equal share of the rows.
    fn choose_freely(&mut self, goal: Goal) -> Level {
        let left = self.rest.len();
        let level = match goal {
            Goal::Level(level) => level,
            Goal::Index(index) => self.rest[i64::from_big(&((index - &self.passed) * left / &self.rows)) as usize],
        };
        let start = self.rest.partition_point(|&other| other < level);
        let copies = self.rest.partition_point(|&other| other <= level) - start;
        self.passed += &self.rows * start / left;
        self.rows = &self.rows * copies / left;
        self.rest.remove(start)
    }
}
