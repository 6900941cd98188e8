//! Solves the root of the search by domains, in stages that can be interrupted.
//!
//! Propagation first narrows the *domains*, the ranges of elements that the positions may take. The cheapest matching
//! of positions to elements within them is then a lower bound. Other constraints enter its costs through Lagrange
//! multipliers, which subgradient ascent improves. Each step of the ascent has an *aim*, the amount by which it tries
//! to raise the bound. The aim grows after a good step and shrinks after a bad one.

use super::{
    assignment::{Assignment, Dual},
    propagation::{Domains, Propagator},
};
use crate::{
    Result,
    number::Int,
    order::{cutoff::Cutoff, model::space::Space},
};

/// The most steps of the ascent.
const MOST_STEPS: u32 = 60;
/// The first step aims at a bound that is higher by this fraction of the span, the distance from the best value to the
/// worst.
const FIRST_AIM: f64 = 0.01;
/// The ascent ends once its aim has shrunk by this factor.
const LAST_AIM: f64 = 1e-3;
/// What the aim is multiplied by after a step that gains over half of it.
const AIM_GROWTH: f64 = 1.5;
/// What it is multiplied by after a step that gains nothing.
const AIM_DECAY: f64 = 0.6;

/// How far the root has been solved, so that an interruption loses little.
#[derive(Clone, Copy)]
enum Stage {
    Unpropagated,
    Unmatched,
    Ascending { steps: u32, aim: f64 },
    Solved,
}

pub(super) struct Root {
    pub domains: Domains,
    /// The prices, multipliers and matching with the best bound so far. That bound is infinite if there is no solution.
    pub dual: Dual,
    /// The dual of the latest step.
    trial: Dual,
    stage: Stage,
}

impl Root {
    pub fn new(dual: Dual) -> Self {
        Self { domains: Domains::default(), dual, trial: Dual::default(), stage: Stage::Unpropagated }
    }

    /// Raises the bound until it is solved, or is past the `span`.
    pub fn solve<T: Int>(
        &mut self,
        space: &Space<T>,
        span: f64,
        propagator: &mut Propagator<T>,
        assignment: &mut Assignment,
        cutoff: &mut Cutoff,
    ) -> Result<()> {
        while self.dual.bound <= span {
            self.stage = match self.stage {
                Stage::Unpropagated => {
                    match propagator.root(space, cutoff)? {
                        Some(domains) => self.domains = domains,
                        None => self.dual.bound = f64::INFINITY,
                    }
                    Stage::Unmatched
                }
                Stage::Unmatched => {
                    assignment.solve(&mut self.dual, &self.domains, f64::INFINITY, cutoff)?;
                    Stage::Ascending { steps: 0, aim: FIRST_AIM * span }
                }
                Stage::Ascending { steps, aim } if steps < MOST_STEPS && aim > LAST_AIM * FIRST_AIM * span => {
                    self.ascend(steps, aim, assignment, cutoff)?
                }
                Stage::Ascending { .. } => Stage::Solved,
                Stage::Solved => break,
            };
        }
        Ok(())
    }

    /// Takes one step, and returns the stage after it.
    fn ascend(&mut self, steps: u32, aim: f64, assignment: &mut Assignment, cutoff: &mut Cutoff) -> Result<Stage> {
        // A step goes on from the last even if that was worse, which gets it past the creases of the bound.
        if steps == 0 || !assignment.fits(&self.trial, &self.domains) {
            self.trial.copy(&self.dual);
        }
        if !assignment.step(&mut self.trial, &self.domains, self.dual.bound + aim, cutoff)? {
            return Ok(Stage::Solved);
        }
        assignment.solve(&mut self.trial, &self.domains, f64::INFINITY, cutoff)?;
        let gain = self.trial.bound - self.dual.bound;
        if gain > 0.0 {
            self.dual.copy(&self.trial);
        }
        let factor = if gain > aim / 2.0 {
            AIM_GROWTH
        } else if gain > 0.0 {
            1.0
        } else {
            AIM_DECAY
        };
        Ok(Stage::Ascending { steps: steps + 1, aim: aim * factor })
    }
}
