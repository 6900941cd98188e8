//! A set of jobs, as bits. The search under precedences calls each position a *job*, and numbers them from 0.

use std::ops::{BitAnd, BitOr, Sub};

const WORDS: usize = 4;
/// The most jobs that a set can hold.
pub(super) const MOST_JOBS: usize = 64 * WORDS;

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Jobs([u64; WORDS]);

impl Jobs {
    pub fn only(job: usize) -> Self {
        let mut words = [0; WORDS];
        words[job / 64] = 1 << (job % 64);
        Self(words)
    }

    pub fn contains(self, job: usize) -> bool {
        self.0[job / 64] >> (job % 64) & 1 == 1
    }

    pub fn is_empty(self) -> bool {
        self == Self::default()
    }

    pub fn len(self) -> usize {
        self.0.iter().map(|word| word.count_ones() as usize).sum()
    }

    pub fn first(self) -> Option<usize> {
        let index = self.0.iter().position(|&word| word != 0)?;
        Some(64 * index + self.0[index].trailing_zeros() as usize)
    }

    /// The jobs in ascending order.
    pub fn iter(mut self) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let job = self.first()?;
            self.0[job / 64] &= self.0[job / 64] - 1;
            Some(job)
        })
    }

    #[inline(always)]
    fn combine(self, other: Self, operation: fn(u64, u64) -> u64) -> Self {
        let [a, b, c, d] = self.0;
        let [e, f, g, h] = other.0;
        Self([operation(a, e), operation(b, f), operation(c, g), operation(d, h)])
    }
}

impl FromIterator<usize> for Jobs {
    fn from_iter<I: IntoIterator<Item = usize>>(jobs: I) -> Self {
        jobs.into_iter().fold(Self::default(), |set, job| set | Self::only(job))
    }
}

impl BitAnd for Jobs {
    type Output = Self;
    fn bitand(self, other: Self) -> Self {
        self.combine(other, |one, other| one & other)
    }
}

impl BitOr for Jobs {
    type Output = Self;
    fn bitor(self, other: Self) -> Self {
        self.combine(other, |one, other| one | other)
    }
}

impl Sub for Jobs {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.combine(other, |one, other| one & !other)
    }
}
