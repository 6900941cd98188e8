//! Each constraint, worked out at the selected row.

use crate::{
    Constraint, Number, Ranking, Relation,
    app::{text::format::shortened, worker::protocol::Slack},
    order::model::space::Level,
};

/// The most characters of a constraint that are shown.
const SHOWN: usize = 120;

pub(super) fn explain(ranking: &Ranking, levels: &[Level]) -> Vec<Slack> {
    let x = ranking.model.row(&ranking.model.arrangement(levels)).x;
    ranking.problem().constraints().iter().map(|constraint| slack(constraint, &x)).collect()
}

fn slack(constraint: &Constraint, x: &[Number]) -> Slack {
    let ((left, relation, right), slack, holds) = (constraint.sides(x), constraint.slack(x), constraint.holds(x));
    let sign = match relation {
        Relation::AtMost => "≤",
        Relation::AtLeast => "≥",
        other => other.as_str(),
    };
    let verdict = match (holds, slack.is_zero()) {
        (true, true) if relation == Relation::Equal => format!("{left} = {right}"),
        (true, true) => format!("{left} {sign} {right}, on the bound"),
        (true, false) => format!("{left} {sign} {right}, slack {slack}"),
        (false, _) => format!("{left} {sign} {right} is false: line {} is broken", constraint.line()),
    };
    Slack { text: shortened(&constraint.text(), SHOWN), verdict, holds }
}
