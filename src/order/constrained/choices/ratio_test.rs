//! The long-step ratio test of the dual simplex method: how far the *prices* (the dual values) may move while the bound
//! still rises.
//!
//! As they move, the reduced cost of one variable after another passes zero. Each such variable flips to its other end,
//! which lowers the slope of the bound. The one that would make the slope negative enters the basis. For a knapsack
//! that is the item at which the greedy filling stops, found in one step. See Fourer, "Notes on the dual simplex
//! method" (1994).
//!
//! Say the slope is 5, and the *breakpoints* at the steps 1, 2 and 4 take 2, 2 and 3 from it. The first two are passed,
//! and the third stops the step. It is found in linear time on average, without sorting.

/// A variable, or the sum of a tight constraint.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantity {
    Variable(u32),
    /// This holds the constraint's index in the basis.
    Sum(u32),
}

#[derive(Clone, Copy)]
pub(super) struct Breakpoint {
    pub quantity: Quantity,
    /// The step at which its reduced cost is zero.
    pub step: f64,
    /// What passing it takes from the slope.
    pub loss: f64,
}

/// This many breakpoints are found by looking for the least. Most steps pass no more.
const SINGLE_PASSES: usize = 3;

/// Moves the breakpoints that can be passed with this `slope` to the front, followed by the one that stops the step.
/// Returns its index, or `None` if the bound rises without end.
pub(super) fn blocking(points: &mut [Breakpoint], mut slope: f64) -> Option<usize> {
    let mut start = 0;
    while start < SINGLE_PASSES {
        let mut least = start;
        let mut shortest = points.get(start)?.step;
        for (index, point) in points.iter().enumerate().skip(start) {
            if point.step < shortest {
                least = index;
                shortest = point.step;
            }
        }
        points.swap(start, least);
        slope -= points[start].loss;
        if slope <= 0.0 {
            return Some(start);
        }
        start += 1;
    }

    // A weighted quickselect. Everything before `start` is passed, and the answer is before `end` if there is one.
    let mut end = points.len();
    while start < end {
        points.swap(start.midpoint(end), end - 1);
        let pivot = points[end - 1];
        let mut shorter = start;
        let mut loss = 0.0;
        for index in start..end - 1 {
            // Equal steps go to each side in turn, which keeps the halves even.
            if points[index].step < pivot.step || (points[index].step == pivot.step && index % 2 == 0) {
                loss += points[index].loss;
                points.swap(index, shorter);
                shorter += 1;
            }
        }
        points.swap(shorter, end - 1);
        if loss >= slope {
            end = shorter;
        } else if loss + pivot.loss >= slope {
            return Some(shorter);
        } else {
            slope -= loss + pivot.loss;
            start = shorter + 1;
        }
    }
    // Rounding can leave a little of the slope, although a longer breakpoint is known to stop the step.
    (start < points.len()).then_some(start)
}
