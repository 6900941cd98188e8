//! Streams the rows that the form asks for.

use super::{
    description::describe,
    destination,
    outbox::Outbox,
    tie_preview::{PREVIEWED_ROWS, TiePreview},
};
use crate::{
    Batch, Batches, Detail, End, Error, Ranking, Result,
    app::{
        text::{
            format::grouped,
            how_many::{HowMany, how_many},
        },
        worker::protocol::{Chunk, Entry, Finding, List, Listed},
    },
    limits,
    order::{Arrangement, Cutoff, Progress},
    survey::conflict::conflict,
    text::draft::within,
};
use js_sys::{Array, Date};
use num_traits::ToPrimitive;
use std::{cell::RefCell, time::Duration};

/// The rows that are listed where "How many" is empty.
const USUAL_ROWS: u32 = 1000;
const MOST_ROWS: usize = 10_000_000;
const MOST_ELEMENTS: usize = 250_000_000;
/// The least time between two reports of a search's progress, in milliseconds.
const REPORT_EVERY: f64 = 100.0;
/// The most elements in one message.
const CHUNK_ELEMENTS: usize = 1 << 20;
/// A message waits for one row for every so many that have been sent. So slow rows go at once, and messages stay few.
const SENT_PER_AWAITED: usize = 64;

/// Lists the rows of `listed`, which is `ranking` with or without its constraints. The job began at `started`.
pub(super) fn list(job: &List, ranking: &Ranking, listed: &Ranking, started: f64) -> Result<()> {
    let (wanted, end) = within("count", || rows_wanted(ranking, &job.count))?;
    let with_infeasible = job.subject.with_infeasible;
    let preview = RefCell::new(TiePreview::new(if job.goto.trim().is_empty() { wanted } else { 0 }, end.clone()));
    let out = Outlet { outbox: Outbox::of(job), ranking, with_infeasible, preview };
    out.outbox.send(&Listed::Read(describe(ranking, &job.subject.fields, wanted, end.is_some()).into()));
    let mut reported = Date::now();
    let mut report = |progress: &Progress| {
        if Date::now() - reported > REPORT_EVERY {
            let incumbent = progress.incumbent.as_ref().map(|incumbent| out.entry(incumbent));
            out.tell(Finding::Progress { bound: progress.bound.clone(), incumbent });
            out.send_unordered(progress);
            reported = Date::now();
        }
    };
    let cutoff = &mut ranking.cutoff_after(Duration::MAX).reporting_to(&mut report);

    let mut listing = listed.batches(Detail::Exact).limit(wanted as u64);
    let batch = listing.next_with(1, cutoff)?;
    let mut best = (batch.len() > 0).then(|| batch.arrangement(0));
    if let Some(first) = &best {
        out.tell(Finding::First(out.entry(first)));
        if !out.with_infeasible && ranking.problem().is_restricted() {
            out.tell(Finding::Optimum(out.entry(first)));
        }
        let ceiling = end.map_or(ranking.span().clone(), |end| ranking.scale().ceiling(&end, &first.gap));
        let find = || match destination::find(listed, &job.goto, wanted)? {
            (_, rows) if rows.gap(rows.len() - 1) > ceiling => {
                Err(Error::input("That place lies past the value in “How many”. Change one of the two."))
            }
            found => Ok(found),
        };
        // A destination that cannot be found gets its error, and the rows from the start all the same.
        let found = (!job.goto.trim().is_empty()).then(find);
        match found.and_then(|found| found.map_err(|error| out.outbox.warn(error.blaming("goto"))).ok()) {
            None if first.gap > ceiling => out.tell(Finding::NoneWithin),
            None => {
                out.send(batch);
                out.send_unordered(&cutoff.progress);
            }
            Some((destination, rows)) => {
                out.tell(Finding::Arrived(destination));
                out.send(&rows);
                listing =
                    listed.resume(rows.arrangement(rows.len() - 1), Detail::Exact, cutoff)?.limit(wanted as u64 - 1);
            }
        }
        listing.cap(&ceiling);
        out.stream(listing, cutoff)?;
    }
    if out.with_infeasible {
        cutoff.progress = Progress::default();
        best = ranking.first_of(ranking.batches(Detail::Exact), cutoff)?;
        best.iter().for_each(|best| out.tell(Finding::Optimum(out.entry(best))));
    }
    if best.is_none() {
        out.tell(Finding::Infeasible { lines: Vec::new() });
        out.tell(Finding::Infeasible { lines: conflict(ranking) });
    }
    out.tell(Finding::Finished { milliseconds: Date::now() - started });
    Ok(())
}

/// The most rows, and the value that they end at.
fn rows_wanted(ranking: &Ranking, count: &str) -> Result<(usize, Option<End>)> {
    let n = ranking.problem().positions();
    let row_bytes = 2 * n + ranking.batch_of(&[]).gap_bytes;
    let most = MOST_ROWS.min(MOST_ELEMENTS / n).min(limits::MEMORY_BYTES / row_bytes);
    let (asked, end) =
        match (!count.trim().is_empty()).then(|| how_many(count, ranking.problem().sense())).transpose()? {
            None => (USUAL_ROWS.into(), None),
            Some(HowMany::Rows(rows)) => (rows, None),
            Some(HowMany::Ending(end)) => (most.into(), Some(end)),
        };
    let wanted = ranking
        .arrangements_if_few()
        .map_or(asked.clone(), |total| asked.min(total.into()))
        .to_usize()
        .filter(|&wanted| wanted <= most);
    wanted.map(|wanted| (wanted, end)).ok_or_else(|| {
        Error::limit(format!("The page holds at most {} solutions of this problem. Ask for fewer.", grouped(most)))
    })
}

struct Outlet<'a> {
    outbox: Outbox<List>,
    ranking: &'a Ranking,
    with_infeasible: bool,
    preview: RefCell<TiePreview>,
}

impl Outlet<'_> {
    fn tell(&self, finding: Finding) {
        self.outbox.send(&Listed::Found(finding));
    }

    fn entry(&self, row: &Arrangement) -> Entry {
        Entry { gap: row.gap.clone(), levels: self.ranking.levels_of(row) }
    }

    fn stream(&self, mut listing: Batches, cutoff: &mut Cutoff) -> Result<()> {
        let most = 1 + CHUNK_ELEMENTS / (8 + self.ranking.problem().positions());
        let mut sent = 0;
        loop {
            // No row may be held back while a preview could be shown after it.
            let is_previewing = self.ranking.may_exclude() && sent < PREVIEWED_ROWS;
            let least = if is_previewing { 1 } else { most.min(1 + sent / SENT_PER_AWAITED) };
            let batch = listing.next_at_least(least, most, cutoff)?;
            if batch.len() == 0 {
                return Ok(());
            }
            sent += batch.len();
            self.send(batch);
            self.send_unordered(&cutoff.progress);
        }
    }

    fn send(&self, batch: &Batch) {
        self.preview.borrow_mut().note_sent(batch);
        self.transfer(batch, Finding::Rows);
    }

    /// Sends what the search knows of the tie that it is putting in order, unless the page has that already.
    fn send_unordered(&self, progress: &Progress) {
        let mut preview = self.preview.borrow_mut();
        let Some(batch) = preview.take(&progress.unordered, self.ranking).filter(|_| !self.with_infeasible) else {
            return;
        };
        if preview.is_at_start() {
            self.tell(Finding::First(self.entry(&batch.arrangement(0))));
        }
        self.transfer(&batch, Finding::Unordered);
    }

    fn transfer(&self, batch: &Batch, finding: fn(Chunk) -> Finding) {
        let broken = |row: usize| self.ranking.broken_line(batch, row);
        let breaks: Vec<u32> =
            (0..batch.len()).filter(|_| self.with_infeasible).map(|row| broken(row).unwrap_or(0) as u32).collect();
        let (levels, gaps, breaks) = (batch.levels[..].into(), batch.gaps[..].into(), breaks[..].into());
        let chunk = Chunk { rows: batch.len(), levels, gaps, breaks };
        let buffers = Array::of2(&chunk.levels.buffer(), &chunk.gaps.buffer());
        self.outbox.transfer(&Listed::Found(finding(chunk)), &buffers);
    }
}
