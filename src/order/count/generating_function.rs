//! Counts the sequences of length r that can be drawn from a stock of more than r elements, some of which are equal.
//!
//! Equal elements are *copies* of one *level*. A level with c copies has the exponential generating function
//! 1 + x + x²/2! + … + xᶜ/c!. The answer is r! times the coefficient of xʳ in the product of those functions.
//!
//! For the stock a, a, b, c the product is (1 + x + x²/2)(1 + x)(1 + x), in which x² has the coefficient 7/2. So there
//! are 7 sequences of length 2. They are aa, ab, ac, ba, bc, ca and cb.
//!
//! To stay with integers, the code stores s! times the coefficient of xˢ, which is the number of sequences of length s.
//! Multiplying by a factor then means interleaving its sequences with those so far. For n elements this adds up
//! O(n × r) terms, but only O(r) if the levels can be grouped into at most two [`Factor`]s.
//!
//! See Flajolet and Sedgewick, "Analytic Combinatorics" (2009), chapter II.

use crate::{
    Result,
    number::Int,
    order::{cutoff::Cutoff, sorting::sorted_by_key},
};
use num_bigint::BigInt;
use num_traits::One;
use std::ops::RangeInclusive;

/// The number of sequences of this `length`, where `stock` has the number of copies of each level.
pub(super) fn count_sequences(stock: &[usize], length: usize, cutoff: &mut Cutoff) -> Result<BigInt> {
    let factors = factors(stock, length);
    // The most elements that the factors still to come can add.
    let mut still_to_come: usize = factors.iter().map(|factor| factor.most_elements(length)).sum();
    // At first there is only the empty sequence.
    let mut product = Product { shortest: 0, counts: vec![BigInt::one()] };
    for factor in factors {
        let most_added = factor.most_elements(length);
        still_to_come -= most_added;
        // A sequence that is any shorter could not reach the full length.
        let shortest = length.saturating_sub(still_to_come);
        let longest = length.min(product.longest() + most_added);
        product = product.times(factor, most_added, shortest..=longest, cutoff)?;
    }
    // After the last factor, only the full length is left.
    Ok(product.counts.swap_remove(0))
}

/// Groups the levels into factors, and returns those in the order in which they are to be multiplied.
fn factors(stock: &[usize], length: usize) -> Vec<Factor> {
    let mut factors = Vec::new();
    let mut single_levels = 0;
    let mut unlimited_levels = 0;
    for &copies in stock {
        if copies >= length {
            unlimited_levels += 1;
        } else if copies > 1 {
            factors.push(Factor::Repeated { copies });
        } else {
            single_levels += 1;
        }
    }
    if single_levels > 0 {
        factors.push(Factor::Singles { levels: single_levels });
    }
    if unlimited_levels > 0 {
        factors.push(Factor::Unlimited { levels: unlimited_levels });
    }

    // The first multiplication starts from a single term, and the last one has to produce only a single term. Both add
    // up only O(r) terms, so the longest factor goes first and the second longest goes last.
    let mut factors = sorted_by_key(factors, |factor| factor.most_elements(length));
    factors.rotate_right(1);
    factors
}

/// A group of levels whose own sequences are easy to count.
#[derive(Clone, Copy)]
enum Factor {
    /// One level that has several copies, but too few to fill a whole sequence.
    Repeated { copies: usize },
    /// All the levels that have one copy.
    Singles { levels: usize },
    /// All the levels that have enough copies to fill a whole sequence, and so cannot run out.
    Unlimited { levels: usize },
}

impl Factor {
    /// The most elements that these levels can contribute to a sequence of this `length`.
    fn most_elements(self, length: usize) -> usize {
        match self {
            Self::Repeated { copies } => copies.min(length),
            Self::Singles { levels } => levels.min(length),
            Self::Unlimited { .. } => length,
        }
    }

    /// The number of ways to choose one more element, after `taken` elements have been chosen.
    fn next_choices(self, taken: usize) -> usize {
        match self {
            Self::Repeated { .. } => 1,
            Self::Singles { levels } => levels - taken,
            Self::Unlimited { levels } => levels,
        }
    }

    /// The number of sequences of this `length` that use only these levels, which must have enough elements.
    fn sequences(self, length: usize) -> BigInt {
        match self {
            Self::Repeated { .. } => BigInt::one(),
            Self::Singles { levels } => (0..length).fold(BigInt::one(), |product, taken| product * (levels - taken)),
            Self::Unlimited { levels } => BigInt::from(levels).pow(length as u32),
        }
    }
}

/// The product of some factors, as the number of sequences of each length that their levels can form.
struct Product {
    /// The first length that is stored.
    shortest: usize,
    /// `counts[i]` is the number of sequences of length `shortest + i`.
    counts: Vec<BigInt>,
}

impl Product {
    /// The last length that is stored.
    fn longest(&self) -> usize {
        self.shortest + self.counts.len() - 1
    }

    /// Multiplies by a factor that adds at most `most_added` elements, and keeps only the given `lengths`.
    fn times(
        &self,
        factor: Factor,
        most_added: usize,
        lengths: RangeInclusive<usize>,
        cutoff: &mut Cutoff,
    ) -> Result<Self> {
        let (shortest, longest) = lengths.into_inner();
        let mut counts = vec![BigInt::ZERO; longest + 1 - shortest];
        let mut binomial = Binomial::new();
        for (index, old_count) in self.counts.iter().enumerate() {
            let old_length = self.shortest + index;
            let least_added = shortest.saturating_sub(old_length);
            if least_added > most_added {
                continue;
            }
            // A sequence of length s and one of length t can be interleaved in C(s + t, s) ways.
            let interleavings = binomial.of(old_length + least_added, old_length);
            let mut term = old_count * interleavings * factor.sequences(least_added);
            for added in least_added..=most_added.min(longest - old_length) {
                cutoff.spend(term.footprint())?;
                let new_length = old_length + added;
                counts[new_length - shortest] += &term;
                // Adding one more element multiplies the interleavings by (s + t + 1) / (t + 1).
                let numerator = (new_length + 1) as u64 * factor.next_choices(added) as u64;
                term = term * numerator / (added as u32 + 1);
            }
        }
        Ok(Self { shortest, counts })
    }
}

/// Computes binomial coefficients C(n, k). It remembers the last one, which makes the next in the same row of Pascal's
/// triangle quick.
struct Binomial {
    n: usize,
    k: usize,
    /// C(n, k).
    value: BigInt,
}

impl Binomial {
    fn new() -> Self {
        Self { n: 0, k: 0, value: BigInt::one() }
    }

    /// Returns C(n, k).
    fn of(&mut self, n: usize, k: usize) -> &BigInt {
        debug_assert!(k <= n);
        if self.n != n || self.k > k {
            // Start again at one end of the row, where the coefficient is 1.
            let end = if k == n { n } else { 0 };
            *self = Self { n, k: end, value: BigInt::one() };
        }
        while self.k < k {
            self.value *= n - self.k;
            self.k += 1;
            self.value /= self.k;
        }
        &self.value
    }
}
