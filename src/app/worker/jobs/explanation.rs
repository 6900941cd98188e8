//! Each constraint, worked out at the selected row.

use super::description;
use crate::{Constraint, Number, Ranking, Relation, app::worker::protocol::Slack, order::model::space::Level};

pub(super) fn explain(ranking: &Ranking, levels: &[Level]) -> Vec<Slack> {
    let x = ranking.model.row(&ranking.model.arrangement(levels)).x;
    ranking.problem().constraints().iter().map(|constraint| slack(constraint, &x)).collect()
}

fn slack(constraint: &Constraint, x: &[Number]) -> Slack {
    let slack = constraint.slack(x);
    let verdict = match (constraint.holds(x), slack.is_zero()) {
        (true, true) if constraint.relation() == Relation::Equal => "slack 0, met",
        (true, true) => "slack 0, on the bound",
        (true, false) => &format!("slack {slack}"),
        (false, _) => &format!("slack {slack}, broken"),
    };
    Slack { line: constraint.line(), formula: description::constraint(constraint), verdict: verdict.into() }
}
