//! [`Ranking`], the public interface of the engine.
//!
//! Its methods check their arguments and convert between exact numbers and the engine's integers. The module `dispatch`
//! then picks the method that does the work.

use super::{
    batch::Detail,
    batches::Batches,
    constrained::System,
    count::total::{patient_total, short_total},
    cutoff::Cutoff,
    model::{Model, Row, space::Arrangement},
    rows::Rows,
};
use crate::{Code, Error, Number, Problem, Result, Sense, error::quote};
use num_bigint::{BigInt, BigUint};
use num_traits::Zero;
use std::{fmt, ops::RangeInclusive, sync::Arc, time::Duration};

/// How a call of [`Ranking::solve`] ended.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Solution {
    /// This is proven to be the solution of rank 1. With [`Ties::Any`], it is any solution with the best value.
    Optimal(Row),
    /// It is proven that no arrangement satisfies the constraints.
    Infeasible,
    /// The time ran out.
    Stopped {
        /// The best feasible solution that was found.
        best: Option<Row>,
        /// No feasible solution has a better value than this.
        bound: Number,
    },
}

/// The order among solutions that have the same value. See [`Ranking::ties`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Ties {
    /// They come in the fixed order that ranks refer to.
    #[default]
    Ordered,
    /// They come in whatever order is quickest. The same call still gives the same result every time.
    Any,
}

/// The feasible permutations of a [`Problem`], from the best to the worst.
///
/// Each call gives an exact answer, or an error once it is out of time or memory. Cloning a ranking is cheap.
#[derive(Clone)]
pub struct Ranking {
    problem: Arc<Problem>,
    /// The problem in integers.
    pub(crate) model: Arc<Model>,
    /// The constraints in integers. It is `None` if there is no matrix of costs and no constraint rules anything out,
    /// which is the case that the paper's method and the closed forms need.
    pub(crate) system: Option<Arc<System<BigInt>>>,
    pub(super) time_limit: Duration,
    ties: Ties,
    /// Every search calls this when it checks the clock.
    on_check: fn(),
}

impl Ranking {
    /// The time that a call, or a step of a listing, may take unless [`time_limit`](Self::time_limit) says otherwise.
    pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);

    /// Prepares a problem. This fails only if its fractions are too long to work with, or its constraints too large.
    pub fn new(problem: Problem) -> Result<Self> {
        Self::calling(problem, || ())
    }

    /// Like [`new`](Self::new), but the set-up and every later search call `on_check` many times a second.
    pub(crate) fn calling(problem: Problem, on_check: fn()) -> Result<Self> {
        Self::set_up(problem, &mut Cutoff::new(Duration::MAX).calling(on_check))
    }

    /// Prepares a problem, unless that takes longer than the `cutoff` allows.
    pub(crate) fn set_up(problem: Problem, cutoff: &mut Cutoff) -> Result<Self> {
        let model = Model::new(&problem, cutoff)?;
        let has_matrix = problem.costs().is_some();
        let mut system = None;
        if has_matrix || !problem.constraints().is_empty() {
            let presolved = System::new(&problem, &model, cutoff)?;
            if has_matrix || !presolved.is_empty() {
                system = Some(Arc::new(presolved));
            }
        }
        Ok(Self {
            problem: Arc::new(problem),
            model: Arc::new(model),
            system,
            time_limit: Self::DEFAULT_TIME_LIMIT,
            ties: Ties::Ordered,
            on_check: cutoff.on_check(),
        })
    }

    /// The ranking of another problem, with the settings of this one.
    pub(crate) fn for_problem(&self, problem: Problem) -> Result<Self> {
        let ranking = Self::calling(problem, self.on_check)?;
        Ok(ranking.time_limit(self.time_limit).ties(self.ties))
    }

    /// Sets the time that a call, or a step of a listing, may take.
    #[must_use]
    pub fn time_limit(self, time_limit: Duration) -> Self {
        Self { time_limit, ..self }
    }

    /// Sets the order of equal values in [`solve`](Self::solve), [`rows`](Self::rows) and [`batches`](Self::batches).
    ///
    /// Under constraints, finding the first of a million tied solutions can take far longer than proving their value.
    /// [`Ties::Any`] skips that work. Ranks and neighbours always use the fixed order. A listing that starts after a
    /// given permutation depends on that order, so it is refused with [`Ties::Any`].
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
        unsigned(patient_total(&self.model.space))
    }

    /// The number of arrangements, if it fits a `usize`. This is quick even where that number is huge.
    pub(crate) fn arrangements_if_few(&self) -> Option<usize> {
        short_total(&self.model.space)
    }

    /// The same problem in the opposite sense, whose listing is the exact reverse.
    pub fn reversed(&self) -> Result<Self> {
        let sense = if self.problem.sense() == Sense::Min { Sense::Max } else { Sense::Min };
        self.for_problem(self.problem().clone().with_sense(sense))
    }

    /// The same ranking without its constraints. The problem must have no matrix, since a matrix absorbs some
    /// constraints.
    #[cfg(feature = "app")]
    pub(crate) fn unconstrained(&self) -> Self {
        debug_assert!(self.problem.costs().is_none());
        Self { problem: Arc::new(self.problem.keeping(|_| false)), system: None, ..self.clone() }
    }

    /// The listing from the best solution.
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

    /// The listing from the solution after `x`.
    pub fn rows_after(&self, x: &[Number]) -> Result<Rows> {
        Ok(Rows::new(self.batches_after(x, Detail::Exact)?))
    }

    /// The listing from the best solution, in batches.
    pub fn batches(&self, detail: Detail) -> Batches {
        Batches::from_start(self, detail, self.ties)
    }

    /// The listing from the solution after `x`, in batches.
    pub fn batches_after(&self, x: &[Number], detail: Detail) -> Result<Batches> {
        if self.ties == Ties::Any {
            let message = "What comes after a permutation depends on the order of ties. \
                Keep them ordered, or start from the best.";
            return Err(Error::input(message).in_field("ties"));
        }
        self.resume(self.read(x)?, detail, &mut self.cutoff())
    }

    /// The best solution, or a proof that there is none, or what is known when the time runs out.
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
            Ok(Some(best)) => Ok(Solution::Optimal(self.model.row(&best))),
            Ok(None) => Ok(Solution::Infeasible),
            Err(error) if error.code() == Code::Time => Ok(Solution::Stopped {
                best: cutoff.progress.incumbent.map(|found| self.model.row(&found)),
                bound: self.model.scale.value(&cutoff.progress.bound),
            }),
            Err(error) => Err(error),
        }
    }

    /// The solution after `x`, unless `x` is the last.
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
        let listing = self.resume(self.read(x)?, Detail::Exact, &mut cutoff).map_err(advise_nearer_end)?;
        let next = self.first_of(listing, &mut cutoff).map_err(advise_nearer_end)?;
        Ok(next.map(|found| self.model.row(&found)))
    }

    /// The solution before `x`, unless `x` is the first.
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
        let index = self.index_of(&self.read(x)?, &mut self.cutoff()).map_err(advise_nearer_end)?;
        Ok(unsigned(index) + 1u32)
    }

    /// The solution at `rank`, counted from 1, unless the listing is shorter.
    pub fn at(&self, rank: &BigUint) -> Result<Option<Row>> {
        if rank.is_zero() {
            return Err(Error::input("Ranks count from 1. Give a rank of 1 or more.").in_field("rank"));
        }
        let found = self.unrank(&(rank - 1u32).into(), &mut self.cutoff()).map_err(advise_nearer_end)?;
        Ok(found.map(|found| self.model.row(&found)))
    }

    /// The number of solutions whose value lies in the closed range.
    ///
    /// ```
    /// # use permrank::{Number, Problem, Ranking};
    /// let ranking = Ranking::new(Problem::parse("1..7", "")?)?;
    /// let middle = Number::from(112);
    /// assert_eq!(ranking.count(Some(&middle), Some(&middle))?, 184u32.into());
    /// # Ok::<(), permrank::Error>(())
    /// ```
    pub fn count(&self, at_least: Option<&Number>, at_most: Option<&Number>) -> Result<BigUint> {
        let (low, high) = self.gaps_between(at_least, at_most).into_inner();
        match self.count_gaps(low, high, &mut self.cutoff()) {
            Ok(count) => Ok(unsigned(count)),
            Err(error) if at_least.is_some() || at_most.is_some() => Err(advise_nearer_end(error)),
            Err(error) => Err(error),
        }
    }

    /// The gaps of the values in a closed range. The result is empty if no solution can have such a value.
    pub(crate) fn gaps_between(&self, at_least: Option<&Number>, at_most: Option<&Number>) -> RangeInclusive<BigInt> {
        let (better, worse) = match self.problem.sense() {
            Sense::Min => (at_least, at_most),
            Sense::Max => (at_most, at_least),
        };
        let mut low = BigInt::ZERO;
        if let Some(value) = better {
            low = low.max(self.model.scale.gap(value).ceil());
        }
        let mut high = self.model.space.span.clone();
        if let Some(value) = worse {
            high = high.min(self.model.scale.gap(value).floor());
        }
        low..=high
    }

    /// A cutoff for one call, with this ranking's time limit.
    pub(crate) fn cutoff(&self) -> Cutoff<'static> {
        self.cutoff_after(self.time_limit)
    }

    /// A cutoff for one call, with a time limit of its own.
    pub(crate) fn cutoff_after<'a>(&self, time_limit: Duration) -> Cutoff<'a> {
        Cutoff::new(time_limit).slowed(self.model.space.slowdown()).calling(self.on_check)
    }

    /// Converts `x` to the engine's terms. Fails unless it is a feasible arrangement of the elements.
    pub(crate) fn read(&self, x: &[Number]) -> Result<Arrangement> {
        self.problem.check_length(x.len(), "x")?;
        let arrangement = self.model.read(x)?;
        self.check_constraints(x)?;
        self.check_cells(x)?;
        Ok(arrangement)
    }

    fn check_constraints(&self, x: &[Number]) -> Result<()> {
        let Some(broken) = self.problem.broken_by(x) else { return Ok(()) };
        let line = broken.line();
        let label = broken.label().map(|label| format!(" ({label})")).unwrap_or_default();
        let text = quote(&broken.text());
        let message = format!(
            "This permutation is infeasible: it breaks constraint {line}{label}, {text}. \
             Give one that satisfies every constraint."
        );
        Err(Error::input(message).in_field("x"))
    }

    /// Fails if `x` gives some row of a matrix a column that the costs forbid.
    fn check_cells(&self, x: &[Number]) -> Result<()> {
        let Some(costs) = self.problem.costs() else { return Ok(()) };
        for (row, element) in x.iter().enumerate() {
            if let Some(column) = costs.column_of(element)
                && costs.get(row, column).is_none()
            {
                let row = quote(&self.problem.name(row));
                let column = quote(&costs.name(column));
                let message = format!(
                    "This assignment is infeasible: {row} may not have {column}. Give one that the costs allow."
                );
                return Err(Error::input(message).in_field("x"));
            }
        }
        Ok(())
    }
}

/// Adds advice to an error of time or memory. Any question about a place in the order is cheaper near an end.
fn advise_nearer_end(error: Error) -> Error {
    error.advising("Or ask nearer to an end of the order.")
}

/// Converts a count, which is never negative.
fn unsigned(count: BigInt) -> BigUint {
    count.into_parts().1
}

impl fmt::Debug for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ranking")
            .field("problem", &self.problem)
            .field("time_limit", &self.time_limit)
            .finish_non_exhaustive()
    }
}
