//! Streams the rows that the form asks for.

use super::{description::describe, destination, reply};
use crate::{
    Batch, Batches, Detail, Error, Ranking, Result,
    app::worker::protocol::{Chunk, Reply},
    error::quote,
    limits,
    order::{
        cutoff::{Cutoff, Progress},
        model::space::Arrangement,
    },
    survey::conflict::conflict,
    text::{document::within, format::grouped, numbers::marks},
};
use js_sys::Date;
use num_traits::ToPrimitive;
use std::time::Duration;

const MOST_ROWS: usize = 10_000_000;
const MOST_ELEMENTS: usize = 250_000_000;

/// Lists the rows of `listed`, which is `ranking` without its constraints if it is `free`.
pub(crate) fn list(ranking: &Ranking, listed: &Ranking, free: bool, count: &str, goto: &str) -> Result<()> {
    let wanted = within("count", || rows_wanted(ranking, count))?;
    reply(Reply::Read(describe(ranking, wanted)));
    let mut told = Date::now();
    let mut tell = |progress: &Progress| {
        if Date::now() - told > 100.0 {
            let row = |best: &Arrangement| (best.gap.to_string(), ranking.model.by_position(&best.reading));
            reply(Reply::Searching(progress.bound.to_string(), progress.incumbent.as_ref().map(row)));
            told = Date::now();
        }
    };
    let cutoff = &mut Cutoff::reporting(Duration::MAX, &mut tell);
    let out = Outlet { ranking, free };

    let mut listing = listed.batches(Detail::Exact).limit(wanted as u64);
    let batch = listing.next_with(1, cutoff)?;
    let mut best = (batch.len() > 0).then(|| batch.arrangement(0));
    if let Some(first) = &best {
        reply(Reply::First(first.gap.to_string(), batch.levels.clone()));
        if !free && !ranking.problem().constraints().is_empty() {
            reply(Reply::Optimum(first.gap.to_string()));
        }
        // A place that cannot be found gets its error, and the rows from the start all the same.
        let destination = (!goto.trim().is_empty()).then(|| destination::find(listed, goto, wanted));
        match destination.and_then(|destination| {
            destination.map_err(|error| reply(Reply::Failed(error.blaming("goto").into()))).ok()
        }) {
            None => out.send(batch),
            Some((destination, rows)) => {
                reply(Reply::Arrived(destination));
                out.send(&rows);
                listing =
                    listed.resume(rows.arrangement(rows.len() - 1), Detail::Exact, cutoff)?.limit(wanted as u64 - 1);
            }
        }
        out.stream(listing, cutoff)?;
    }
    if free {
        cutoff.progress = Progress::default();
        best = ranking.first_of(ranking.batches(Detail::Exact), cutoff)?;
        best.iter().for_each(|best| reply(Reply::Optimum(best.gap.to_string())));
    }
    if best.is_none() {
        reply(Reply::Infeasible(Vec::new()));
        reply(Reply::Infeasible(conflict(ranking)));
    }
    Ok(())
}

fn rows_wanted(ranking: &Ranking, count: &str) -> Result<usize> {
    let asked = if count.trim().is_empty() { Some(1000u32.into()) } else { marks::whole(count) };
    let asked = asked.ok_or_else(|| {
        Error::input(format!("{} is not a number of rows. Give a whole one from 1 up.", quote(count)))
    })?;
    let n = ranking.problem().positions();
    let row_bytes = 2 * n + Batch::new(&ranking.model, Detail::Exact).gap_bytes;
    let most = MOST_ROWS.min(MOST_ELEMENTS / n).min(limits::MEMORY_BYTES / row_bytes);
    let wanted = asked.min(ranking.arrangements()).to_usize().filter(|&wanted| wanted <= most);
    wanted.ok_or_else(|| {
        Error::limit(format!("The page holds at most {} rows of this problem. Ask for fewer.", grouped(most)))
    })
}

struct Outlet<'a> {
    ranking: &'a Ranking,
    free: bool,
}

impl Outlet<'_> {
    fn stream(&self, mut listing: Batches, cutoff: &mut Cutoff) -> Result<()> {
        let most = 1 + (1 << 20) / (8 + self.ranking.problem().positions());
        let mut sent = 0;
        loop {
            // Rows that come slowly go at once. Later ones wait for a few more, so that messages stay few.
            let batch = listing.next_at_least(most.min(1 + sent / 64), most, cutoff)?;
            if batch.len() == 0 {
                return Ok(());
            }
            sent += batch.len();
            self.send(batch);
        }
    }

    fn send(&self, batch: &Batch) {
        let broken = |row: usize| self.ranking.system.as_ref()?.broken_in(batch, row);
        let breaks: Vec<u32> =
            (0..batch.len()).filter(|_| self.free).map(|row| broken(row).unwrap_or(0) as u32).collect();
        let (levels, gaps, breaks) = (batch.levels[..].into(), batch.gaps[..].into(), breaks[..].into());
        reply(Reply::Rows(Chunk { rows: batch.len(), levels, gaps, breaks }));
    }
}
