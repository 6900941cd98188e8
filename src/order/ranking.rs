//! The engine's front door: it takes a problem and picks the method for each question.

use super::{
    batch::{Detail, Source},
    constrained::{Counting, Start, System, deepening, filtered},
    count::{
        census::{census, shallow_index, shallow_rows},
        total::{patient_total, total},
        unrank,
    },
    cutoff::Cutoff,
    list::banded,
    matrix,
    model::{Model, Row, space::Arrangement},
    neighbours::window,
    resumption::resumption,
    rounds::Rounds,
    rows::{Batches, Passage, Rows},
    scheduler::{Method, race},
};
use crate::{Code, Error, Number, Problem, Result, Sense, error::quote};
use num_bigint::{BigInt, BigUint};
use num_traits::{Signed, ToPrimitive, Zero};
use std::{fmt, sync::Arc, time::Duration};

/// How a call of [`Ranking::solve`] ended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Solution {
    /// This is row 1, with proof. With [`Ties::Any`], it is a row with the value of row 1.
    Optimal(Row),
    /// No arrangement satisfies the constraints, with proof.
    Infeasible,
    /// The time ran out.
    Stopped {
        /// The best feasible row that was met.
        best: Option<Row>,
        /// No feasible row has a better value than this.
        bound: Number,
    },
}

/// The order among solutions that have the same value. See [`Ranking::ties`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ties {
    /// They come in the one order, which ranks refer to.
    #[default]
    Ordered,
    /// They come in whatever order is quickest. The same call still gives the same result every time.
    Any,
}

/// The feasible permutations of a [`Problem`], in the one order.
///
/// Each call gives an exact answer, or an error once it is out of time or memory.
#[derive(Clone)]
pub struct Ranking {
    problem: Arc<Problem>,
    pub(crate) model: Arc<Model>,
    /// Absent where the costs are products and no constraint can bind. Only then do the closed forms apply.
    pub(crate) system: Option<Arc<System<BigInt>>>,
    time_limit: Duration,
    ties: Ties,
}

impl Ranking {
    /// The time that a call, or a step of a listing, may take unless [`time_limit`](Self::time_limit) says otherwise.
    pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

    /// Prepares a problem. This fails only if its fractions are too long to work with, or its constraints too large.
    pub fn new(problem: Problem) -> Result<Self> {
        Self::set_up(problem, &mut Cutoff::new(Duration::MAX))
    }

    /// Prepares a problem, unless that takes longer than the `cutoff` allows.
    pub(crate) fn set_up(problem: Problem, cutoff: &mut Cutoff) -> Result<Self> {
        let model = Model::new(&problem, cutoff)?;
        let is_free = problem.constraints().is_empty() && problem.costs().is_none();
        let system = if is_free { None } else { Some(System::new(&problem, &model, cutoff)?) };
        let system = system.filter(|system| !system.is_empty() || problem.costs().is_some()).map(Arc::new);
        Ok(Self {
            problem: Arc::new(problem),
            model: Arc::new(model),
            system,
            time_limit: Self::DEFAULT_TIME_LIMIT,
            ties: Ties::Ordered,
        })
    }

    /// Sets the time that a call, or a step of a listing, may take.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Sets the order of equal values in [`solve`](Self::solve), [`rows`](Self::rows) and [`batches`](Self::batches).
    ///
    /// Under constraints, finding the first of a million tied solutions can take far longer than proving their value.
    /// [`Ties::Any`] skips that. Ranks and neighbours always keep the one order, and a listing after a given permutation is
    /// then refused.
    ///
    /// ```
    /// # use permrank::{Problem, Ranking, Solution, Ties};
    /// let problem = Problem::parse("1, 1, 1, 1", "choose 2")?.subject_to("x1 + x2 = 1")?;
    /// let Solution::Optimal(best) = Ranking::new(problem)?.ties(Ties::Any).solve()? else { unreachable!() };
    /// assert_eq!(best.value.to_string(), "2");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    #[must_use]
    pub fn ties(self, ties: Ties) -> Self {
        Self { ties, ..self }
    }

    /// The problem.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The distinct elements, which a [`Batch`](crate::Batch) refers to by index.
    pub fn elements(&self) -> &[Number] {
        &self.model.elements
    }

    /// The number of distinct arrangements, feasible or not.
    pub fn arrangements(&self) -> BigUint {
        patient_total(&self.model.space).into_parts().1
    }

    /// The same problem in the opposite sense, whose listing is the exact reverse.
    pub fn reversed(&self) -> Result<Self> {
        let sense = if self.problem.sense() == Sense::Min { Sense::Max } else { Sense::Min };
        Ok(Self::new(self.problem().clone().with_sense(sense))?.time_limit(self.time_limit).ties(self.ties))
    }

    /// The listing that the constraints remove rows from. The problem has no matrix, as that would hold some of them.
    #[cfg(feature = "app")]
    pub(crate) fn unconstrained(&self) -> Self {
        debug_assert!(self.problem.costs().is_none());
        Self { problem: Arc::new(self.problem.keeping(|_| false)), system: None, ..self.clone() }
    }

    /// The listing from row 1.
    ///
    /// ```
    /// # use permrank::{Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// assert_eq!(ranking.rows().nth(3).unwrap()?.value.to_string(), "72");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn rows(&self) -> Rows {
        Rows::new(self.batches(Detail::Exact))
    }

    /// The listing from the row after `x`.
    pub fn rows_after(&self, x: &[Number]) -> Result<Rows> {
        Ok(Rows::new(self.batches_after(x, Detail::Exact)?))
    }

    /// The listing from row 1, in bulk.
    pub fn batches(&self, detail: Detail) -> Batches {
        self.batches_with(detail, self.ties)
    }

    /// The listing from row 1 in the one order, whatever [`ties`](Self::ties) says.
    pub(crate) fn ordered_batches(&self, detail: Detail) -> Batches {
        self.batches_with(detail, Ties::Ordered)
    }

    fn batches_with(&self, detail: Detail, ties: Ties) -> Batches {
        let mut listing = self.listing(self.source(detail, ties), detail);
        listing.at_first = true;
        listing
    }

    /// The source of the listing from row 1.
    pub(super) fn source(&self, detail: Detail, ties: Ties) -> Box<dyn Source> {
        match &self.system {
            Some(system) if !system.is_within_matrix() => filtered(&self.model, system, ties),
            _ => banded(&self.model.space, 0, detail),
        }
    }

    /// The listing from the row after `x`, in bulk.
    pub fn batches_after(&self, x: &[Number], detail: Detail) -> Result<Batches> {
        if self.ties == Ties::Any {
            let cause = "What comes after a permutation depends on the order of ties. Keep them ordered, or start from the best.";
            return Err(Error::input(cause).in_field("ties"));
        }
        self.resume(self.read(x)?, detail, &mut self.cutoff())
    }

    /// Row 1 with proof, or proof that there is none, or what is known when the time runs out.
    ///
    /// ```
    /// # use permrank::{Problem, Ranking, Solution};
    /// let problem = Problem::parse("9, 8.4, 7, 5.95", "")?.subject_to("x1 + x2 >= 6")?;
    /// let Solution::Optimal(best) = Ranking::new(problem)?.solve()? else { unreachable!() };
    /// assert_eq!(best.value.to_string(), "76.45");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn solve(&self) -> Result<Solution> {
        let mut cutoff = self.cutoff();
        match self.first_of(self.batches(Detail::Exact), &mut cutoff) {
            Ok(found) => Ok(found.map_or(Solution::Infeasible, |found| Solution::Optimal(self.model.row(&found)))),
            Err(error) if error.code() == Code::Time => Ok(Solution::Stopped {
                best: cutoff.progress.incumbent.map(|found| self.model.row(&found)),
                bound: self.model.scale.value(&cutoff.progress.bound),
            }),
            Err(error) => Err(error),
        }
    }

    /// The row after `x`.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// let next = ranking.next(&[1, 3, 2, 4].map(Number::from))?.unwrap();
    /// assert_eq!(next.x, [2, 1, 4, 3].map(Number::from));
    /// assert_eq!(ranking.previous(&next.x)?.unwrap().value.to_string(), "72");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn next(&self, x: &[Number]) -> Result<Option<Row>> {
        let mut cutoff = self.cutoff();
        let listing = self.resume(self.read(x)?, Detail::Exact, &mut cutoff).map_err(too_deep)?;
        Ok(self.first_of(listing, &mut cutoff).map_err(too_deep)?.map(|found| self.model.row(&found)))
    }

    /// The row before `x`.
    pub fn previous(&self, x: &[Number]) -> Result<Option<Row>> {
        self.reversed()?.next(x)
    }

    /// The rank of `x`, counted from 1.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("9, 8.4, 7, 5.95", "")?)?;
    /// let rank = ranking.rank_of(&[4, 1, 2, 3].map(Number::from))?;
    /// assert_eq!(rank, 13u32.into());
    /// assert_eq!(ranking.at(&rank)?.unwrap().value.to_string(), "76.25");
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn rank_of(&self, x: &[Number]) -> Result<BigUint> {
        Ok(self.index_of(&self.read(x)?, &mut self.cutoff()).map_err(too_deep)?.into_parts().1 + 1u32)
    }

    /// The row at `rank`, counted from 1, unless the listing is shorter.
    pub fn at(&self, rank: &BigUint) -> Result<Option<Row>> {
        if rank.is_zero() {
            return Err(Error::input("Ranks count from 1. Give a rank of 1 or more.").in_field("rank"));
        }
        let found = self.unrank(&(rank - 1u32).into(), &mut self.cutoff()).map_err(too_deep)?;
        Ok(found.map(|found| self.model.row(&found)))
    }

    /// The number of rows whose value lies in the closed range.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("1..7", "")?)?;
    /// let middle = Number::from(112);
    /// assert_eq!(ranking.count(Some(&middle), Some(&middle))?, 184u32.into());
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn count(&self, at_least: Option<&Number>, at_most: Option<&Number>) -> Result<BigUint> {
        let (low, high) = self.gaps_between(at_least, at_most);
        let count = self.count_gaps(low, high, &mut self.cutoff());
        Ok(if at_least.or(at_most).is_some() { count.map_err(too_deep) } else { count }?.into_parts().1)
    }

    /// The least and the largest gap in a closed range of values.
    pub(crate) fn gaps_between(&self, at_least: Option<&Number>, at_most: Option<&Number>) -> (BigInt, BigInt) {
        let (space, scale) = (&self.model.space, &self.model.scale);
        let (near, far) = if self.problem.sense() == Sense::Min { (at_least, at_most) } else { (at_most, at_least) };
        let low = near.map_or(BigInt::ZERO, |value| scale.gap(value).ceil().max(BigInt::ZERO));
        (low, far.map_or(space.span.clone(), |value| scale.gap(value).floor().min(space.span.clone())))
    }

    pub(crate) fn count_gaps(&self, low: BigInt, high: BigInt, cutoff: &mut Cutoff) -> Result<BigInt> {
        let space = &self.model.space;
        Ok(if low > high {
            BigInt::ZERO
        } else if let Some(system) = &self.system {
            let mut listed = Passage::new(self.resume(Arrangement::before(low.clone()), Detail::Exact, cutoff)?);
            let mut counting = Counting::new(system);
            race(
                cutoff,
                &mut [&mut |cutoff| counting.count(low.clone()..=high.clone(), cutoff), &mut |cutoff| {
                    Ok(listed.pass(cutoff, &|_, row| row.gap > high)?.0.into())
                }],
            )?
        } else if low == high {
            census(space, &low, cutoff)?.equal
        } else {
            census(space, &(high + 1), cutoff)?.below - census(space, &(low - 1), cutoff)?.through()
        })
    }

    pub(crate) fn cutoff(&self) -> Cutoff<'static> {
        self.model.cutoff(self.time_limit)
    }

    /// Reads `x`, which must be a feasible arrangement of the elements.
    pub(crate) fn read(&self, x: &[Number]) -> Result<Arrangement> {
        self.problem.check_length(x.len(), "x")?;
        let found = self.model.read(x)?;
        let Some(broken) = self.problem.broken_by(x) else { return self.check_cells(x).map(|()| found) };
        let label = broken.label().map(|label| format!(" ({label})")).unwrap_or_default();
        let cause = format!(
            "This permutation is infeasible: it breaks constraint {}{label}, {}. Give one that satisfies every constraint.",
            broken.line(),
            quote(&broken.text())
        );
        Err(Error::input(cause).in_field("x"))
    }

    /// Fails if `x` has a pairing that the costs forbid.
    fn check_cells(&self, x: &[Number]) -> Result<()> {
        let Some(costs) = self.problem.costs() else { return Ok(()) };
        for (row, element) in x.iter().enumerate() {
            if let Some(column) = costs.column_of(element).filter(|&column| costs.get(row, column).is_none()) {
                let (row, column) = (quote(&self.problem.name(row)), quote(&costs.name(column)));
                let cause = format!(
                    "This assignment is infeasible: {row} may not have {column}. Give one that the costs allow."
                );
                return Err(Error::input(cause).in_field("x"));
            }
        }
        Ok(())
    }

    /// The listing of the rows that come after `last`.
    pub(crate) fn resume(&self, last: Arrangement, detail: Detail, cutoff: &mut Cutoff) -> Result<Batches> {
        if last == Arrangement::before(BigInt::ZERO) {
            return Ok(self.ordered_batches(detail));
        }
        let source: Box<dyn Source> = match (&self.system, &self.model.space.matrix) {
            (Some(system), Some(costs)) => resumption(self, matrix::window::window(&self.model, costs, system), last),
            (Some(system), None) => Box::new(Rounds::new(deepening(system, Start::Anywhere), last, Ties::Ordered)),
            (None, _) => match shallow_index(&self.model.space, &last, cutoff)? {
                Some(index) => banded(&self.model.space, index + u64::from(!last.reading.is_empty()), detail),
                None => Box::new(Rounds::new(window(&self.model.space), last, Ties::Ordered)),
            },
        };
        Ok(self.listing(source, detail))
    }

    pub(crate) fn first_of(&self, listing: Batches, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let mut listing = listing.limit(1);
        let batch = listing.next_with(1, cutoff)?;
        Ok((batch.len() == 1).then(|| batch.arrangement(0)))
    }

    pub(crate) fn index_of(&self, row: &Arrangement, cutoff: &mut Cutoff) -> Result<BigInt> {
        let Some(system) = &self.system else { return unrank::index_of(&self.model.space, row, cutoff) };
        let (mut listed, mut counting) =
            (Passage::from_start(self.ordered_batches(Detail::Exact)), Counting::new(system));
        let usable = 1 + usize::from(counting.can_rank());
        let methods: &mut [Method<_>] =
            &mut [&mut |cutoff| Ok(listed.pass(cutoff, &|_, other| other >= row)?.0.into()), &mut |cutoff| {
                counting.index_of(row, cutoff)
            }];
        race(cutoff, &mut methods[..usable])
    }

    pub(crate) fn unrank(&self, index: &BigInt, cutoff: &mut Cutoff) -> Result<Option<Arrangement>> {
        let space = &self.model.space;
        let shallow = index.to_u64().filter(|&index| index < shallow_rows(space));
        if let Some(index) = shallow.filter(|_| self.system.is_none()) {
            return self.first_of(self.listing(banded(space, index, Detail::Exact), Detail::Exact), cutoff);
        }
        let from_end: BigInt = total(space, cutoff)? - 1 - index;
        if from_end.is_negative() {
            return Ok(None);
        }
        if let Some(system) = &self.system {
            let short = index.to_u64().unwrap_or(u64::MAX);
            let mut listed = Passage::from_start(self.ordered_batches(Detail::Exact).limit(short.saturating_add(1)));
            let mut counting = Counting::new(system);
            let usable = 1 + usize::from(counting.can_rank());
            let methods: &mut [Method<_>] =
                &mut [&mut |cutoff| Ok(listed.pass(cutoff, &|passed, _| passed >= short)?.1), &mut |cutoff| {
                    counting.row_at(index, cutoff)
                }];
            return race(cutoff, &mut methods[..usable]);
        }
        if from_end < *index {
            let mirrored = self.reversed()?.unrank(&from_end, cutoff)?;
            return Ok(mirrored.map(|found| space.opposite(&found)));
        }
        unrank::row_at(space, index, cutoff).map(Some)
    }

    fn listing(&self, source: Box<dyn Source>, detail: Detail) -> Batches {
        Batches::new(source, (self.model.clone(), self.system.clone()), detail, self.time_limit)
    }
}

/// Adds the mend that applies where the caller has asked for a place in the order.
fn too_deep(error: Error) -> Error {
    error.advising("Or ask nearer to an end of the order.")
}

impl fmt::Debug for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranking")
            .field("problem", &self.problem)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
