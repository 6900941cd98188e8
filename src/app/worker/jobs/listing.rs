//! The [`List`] job: sends the page the solutions that the form asks for, best first, as soon as they are found.
//!
//! The field "How many" says where the listing ends, and "Go to" says where it starts. The page receives, in this
//! order:
//!
//! 1. a description of how the problem was read;
//! 2. the first solution, and then the place that "Go to" has led to, if that field is filled in;
//! 3. the solutions, in chunks that grow as the listing goes on;
//! 4. the best feasible solution, if infeasible permutations were listed too;
//! 5. the rules that conflict, if there is no feasible solution;
//! 6. the time that the job took.
//!
//! A long search also reports its progress in between. Values are sent as *gaps*: a solution's gap is the distance of
//! its value from the best value without constraints, scaled to an integer.

use super::{
    description::describe,
    destination,
    outbox::Outbox,
    tie_preview::{PREVIEWED_SOLUTIONS, TiePreview},
};
use crate::{
    Batch, Batches, Detail, End, Error, Ranking, Result,
    app::{
        text::{
            format::grouped,
            how_many::{HowMany, how_many},
        },
        worker::protocol::{Chunk, Destination, Entry, Finding, List, Listed},
    },
    limits,
    order::{Arrangement, Cutoff, Progress},
    survey::conflict::conflict,
    text::draft::within,
};
use js_sys::{Array, Date};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::{cell::RefCell, time::Duration};

/// The number of solutions that are listed if "How many" is empty.
const USUAL_SOLUTIONS: u32 = 1000;
/// The most solutions that the page holds.
const MOST_SOLUTIONS: usize = 10_000_000;
/// The most elements that the page holds, over all its solutions.
const MOST_ELEMENTS: usize = 250_000_000;
/// The least time between two reports of a search's progress, in milliseconds.
const REPORT_EVERY: f64 = 100.0;
/// The most elements in one chunk.
const CHUNK_ELEMENTS: usize = 1 << 20;
/// Beside its own elements, a solution counts as this many more in a chunk, which allows for its gap.
const OVERHEAD_ELEMENTS: usize = 8;
/// A chunk waits for one more solution for every `SENT_PER_AWAITED` that have been sent. The first solutions therefore
/// reach the page at once, and a long listing still needs few messages.
const SENT_PER_AWAITED: usize = 64;

/// Runs the job, which began at the time `started`.
///
/// `ranking` is that of the whole problem, and `listed` is the one whose solutions are sent. They are the same, except
/// that `listed` has no constraints if the page shows infeasible permutations too.
pub(super) fn list(job: &List, ranking: &Ranking, listed: &Ranking, started: f64) -> Result<()> {
    let wanted = within("count", || Wanted::read(&job.count, ranking))?;
    let outlet = Outlet::new(job, ranking, &wanted);
    let description = describe(ranking, &job.subject.fields, wanted.count, wanted.end.is_some());
    outlet.outbox.send(&Listed::Read(description.into()));

    let mut last_report = Date::now();
    let mut report = |progress: &Progress| {
        if Date::now() - last_report > REPORT_EVERY {
            outlet.send_progress(progress);
            last_report = Date::now();
        }
    };
    // There is no time limit, because the page can stop the worker.
    let cutoff = &mut ranking.cutoff_after(Duration::MAX).reporting_to(&mut report);

    let mut has_solution = send_listing(listed, &job.goto, &wanted, &outlet, cutoff)?;
    if outlet.with_infeasible {
        // That listing ignored the constraints, so the best feasible solution needs a search of its own.
        has_solution = send_optimum(&outlet, cutoff)?;
    }
    if !has_solution {
        // Finding the rules that conflict takes a while, so the verdict goes ahead without them.
        outlet.tell(Finding::Infeasible { lines: Vec::new() });
        outlet.tell(Finding::Infeasible { lines: conflict(ranking) });
    }
    outlet.tell(Finding::Finished { milliseconds: Date::now() - started });
    Ok(())
}

/// Sends the wanted solutions of `listed`, from the place that `goto` names. Returns whether `listed` has any solution.
fn send_listing(listed: &Ranking, goto: &str, wanted: &Wanted, outlet: &Outlet, cutoff: &mut Cutoff) -> Result<bool> {
    let ranking = outlet.ranking;
    let mut listing = listed.batches(Detail::Exact).limit(wanted.count as u64);
    let first_batch = listing.next_with(1, cutoff)?;
    if first_batch.len() == 0 {
        return Ok(false);
    }
    let first = first_batch.arrangement(0);
    outlet.tell(Finding::First(outlet.entry(&first)));
    if !outlet.with_infeasible && ranking.problem().is_restricted() {
        outlet.tell(Finding::Optimum(outlet.entry(&first)));
    }

    // The largest gap that is listed.
    let ceiling = match &wanted.end {
        Some(end) => ranking.scale().ceiling(end, &first.gap),
        None => ranking.span().clone(),
    };
    // If the destination cannot be found, the page shows the error and the listing starts from the best solution.
    let arrival = find_destination(listed, goto, wanted.count, &ceiling).unwrap_or_else(|error| {
        outlet.outbox.warn(error.blaming("goto"));
        None
    });
    if let Some((destination, lead_up)) = arrival {
        outlet.tell(Finding::Arrived(destination));
        outlet.send(&lead_up);
        let at_destination = lead_up.arrangement(lead_up.len() - 1);
        listing = listed.resume(at_destination, Detail::Exact, cutoff)?.limit(wanted.count as u64 - 1);
    } else if first.gap > ceiling {
        outlet.tell(Finding::NoneWithin);
    } else {
        outlet.send(first_batch);
        outlet.send_preview(&cutoff.progress);
    }
    listing.cap(&ceiling);
    outlet.stream(listing, cutoff)?;
    Ok(true)
}

/// Returns the place that `goto` names, with a batch of solutions that ends there, or `None` if `goto` is blank.
///
/// It is an error if the gap at that place is above `ceiling`.
fn find_destination(
    listed: &Ranking,
    goto: &str,
    wanted: usize,
    ceiling: &BigInt,
) -> Result<Option<(Destination, Batch)>> {
    if goto.trim().is_empty() {
        return Ok(None);
    }
    let (destination, lead_up) = destination::find(listed, goto, wanted)?;
    if lead_up.gap(lead_up.len() - 1) > *ceiling {
        return Err(Error::input("That place lies past the value in “How many”. Change one of the two."));
    }
    Ok(Some((destination, lead_up)))
}

/// Searches for the best feasible solution and sends it. Returns whether there is one.
fn send_optimum(outlet: &Outlet, cutoff: &mut Cutoff) -> Result<bool> {
    let ranking = outlet.ranking;
    cutoff.progress = Progress::default();
    let Some(best) = ranking.first_of(ranking.batches(Detail::Exact), cutoff)? else { return Ok(false) };
    outlet.tell(Finding::Optimum(outlet.entry(&best)));
    Ok(true)
}

/// What the field "How many" asks for.
struct Wanted {
    /// The most solutions to list.
    count: usize,
    /// The value at which the listing ends, if the field names one. `count` is then as large as the page allows.
    end: Option<End>,
}

impl Wanted {
    /// Reads the field's `text`. It fails if that asks for more solutions than the page can hold.
    fn read(text: &str, ranking: &Ranking) -> Result<Self> {
        let capacity = page_capacity(ranking);
        let request = if text.trim().is_empty() {
            HowMany::Solutions(USUAL_SOLUTIONS.into())
        } else {
            how_many(text, ranking.problem().sense())?
        };
        let (mut asked, end) = match request {
            HowMany::Solutions(count) => (count, None),
            HowMany::Ending(end) => (capacity.into(), Some(end)),
        };
        if let Some(total) = ranking.arrangements_if_few() {
            asked = asked.min(total.into());
        }
        match asked.to_usize() {
            Some(count) if count <= capacity => Ok(Self { count, end }),
            _ => Err(Error::limit(format!(
                "The page holds at most {} solutions of this problem. Ask for fewer.",
                grouped(capacity)
            ))),
        }
    }
}

/// The most solutions of this problem that the page can hold.
fn page_capacity(ranking: &Ranking) -> usize {
    let positions = ranking.problem().positions();
    // A solution is stored as its gap, and a 16-bit index for the element at each position.
    let solution_bytes = size_of::<u16>() * positions + ranking.batch_of(&[]).gap_bytes;
    MOST_SOLUTIONS.min(MOST_ELEMENTS / positions).min(limits::MEMORY_BYTES / solution_bytes)
}

/// Turns solutions and progress into the messages of one job.
struct Outlet<'a> {
    outbox: Outbox<List>,
    /// The ranking of the whole problem, with its constraints.
    ranking: &'a Ranking,
    /// Whether infeasible permutations are listed too.
    with_infeasible: bool,
    /// Both the listing and the reports of progress, which come from within its search, change this.
    preview: RefCell<TiePreview>,
}

impl<'a> Outlet<'a> {
    fn new(job: &List, ranking: &'a Ranking, wanted: &Wanted) -> Self {
        // Only a listing that starts from the best solution has previews.
        let previewed = if job.goto.trim().is_empty() { wanted.count } else { 0 };
        Self {
            outbox: Outbox::of(job),
            ranking,
            with_infeasible: job.subject.with_infeasible,
            preview: RefCell::new(TiePreview::new(previewed, wanted.end.clone())),
        }
    }

    fn tell(&self, finding: Finding) {
        self.outbox.send(&Listed::Found(finding));
    }

    /// A solution in the form that the page takes.
    fn entry(&self, solution: &Arrangement) -> Entry {
        Entry { gap: solution.gap.clone(), levels: self.ranking.levels_of(solution) }
    }

    /// Sends the rest of `listing`, a chunk at a time.
    fn stream(&self, mut listing: Batches, cutoff: &mut Cutoff) -> Result<()> {
        let most = 1 + CHUNK_ELEMENTS / (OVERHEAD_ELEMENTS + self.ranking.problem().positions());
        let mut sent = 0;
        loop {
            // A preview is shown right after the last solution that was sent. While there may be previews, holding a
            // solution back would leave a hole in the page's table.
            let is_previewing = self.ranking.may_exclude() && sent < PREVIEWED_SOLUTIONS;
            let least = if is_previewing { 1 } else { most.min(1 + sent / SENT_PER_AWAITED) };
            let batch = listing.next_at_least(least, most, cutoff)?;
            if batch.len() == 0 {
                return Ok(());
            }
            sent += batch.len();
            self.send(batch);
            self.send_preview(&cutoff.progress);
        }
    }

    /// Sends the next solutions of the listing.
    fn send(&self, batch: &Batch) {
        self.preview.borrow_mut().note_sent(batch);
        self.send_chunk(batch, Finding::Rows);
    }

    /// Sends the bound that the search has proven, the best solution that it has found, and any new preview.
    fn send_progress(&self, progress: &Progress) {
        let incumbent = progress.incumbent.as_ref().map(|incumbent| self.entry(incumbent));
        self.tell(Finding::Progress { bound: progress.bound.clone(), incumbent });
        self.send_preview(progress);
    }

    /// Sends some solutions of the tie that the search is putting in order, unless the page has them already.
    fn send_preview(&self, progress: &Progress) {
        let mut preview = self.preview.borrow_mut();
        let Some(batch) = preview.next_preview(&progress.unordered, self.ranking) else { return };
        if self.with_infeasible {
            // The tie belongs to the search for the best feasible solution, and not to the listing on the page.
            return;
        }
        if preview.is_at_start() {
            self.tell(Finding::First(self.entry(&batch.arrangement(0))));
        }
        self.send_chunk(&batch, Finding::Unordered);
    }

    /// Copies `batch` into typed arrays, and hands those to the page within the kind of finding that `finding` makes.
    fn send_chunk(&self, batch: &Batch, finding: fn(Chunk) -> Finding) {
        let broken_line = |index: usize| self.ranking.broken_line(batch, index).unwrap_or(0) as u32;
        let breaks: Vec<u32> =
            if self.with_infeasible { (0..batch.len()).map(broken_line).collect() } else { Vec::new() };
        let chunk = Chunk {
            rows: batch.len(),
            levels: batch.levels[..].into(),
            gaps: batch.gaps[..].into(),
            breaks: breaks[..].into(),
        };
        let buffers = Array::of2(&chunk.levels.buffer(), &chunk.gaps.buffer());
        self.outbox.transfer(&Listed::Found(finding(chunk)), &buffers);
    }
}
