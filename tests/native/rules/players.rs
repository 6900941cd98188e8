//! A random table of players, and random rules about which of them are chosen.
//!
//! Each rule can be written as text for the crate to read. It can also be checked directly on a list of players, with
//! no linear constraints involved, which is what the crate's reading is compared with.

use crate::{
    brute::compares,
    draw::{one_in, pick},
};
use fastrand::Rng;
use permrank::{Column, Missing, Problem};

/// The number of players in the table.
pub const PLAYERS: usize = 8;
const TEAMS: [&str; 3] = ["Red", "Sky Blue", "Gold"];
/// The cells of the column Team. A player whose cell is empty belongs to no team.
const TEAM_CELLS: [&str; 4] = [TEAMS[0], TEAMS[1], TEAMS[2], ""];
const ROLES: [&str; 4] = ["PG", "SG", "SF", "C"];

/// A row of the table.
pub struct Player {
    pub name: String,
    team: &'static str,
    pub roles: Vec<&'static str>,
    age: i64,
    /// It is `None` where the cell holds no number.
    sugar: Option<i64>,
}

fn name_of(row: usize) -> String {
    format!("P{row}")
}

/// Draws a table that has every team, every role, and both a number and a missing number in the column Sugar.
pub fn draw_players(rng: &mut Rng) -> Vec<Player> {
    (0..PLAYERS).map(|row| draw_player(rng, row)).collect()
}

fn draw_player(rng: &mut Rng, row: usize) -> Player {
    // The first four rows cover the teams, and the last four cover the roles.
    let team = if row < TEAM_CELLS.len() { TEAM_CELLS[row] } else { pick(rng, &TEAM_CELLS) };
    let mut roles = Vec::new();
    for (index, role) in ROLES.into_iter().enumerate() {
        if row == TEAM_CELLS.len() + index || one_in(rng, 3) {
            roles.push(role);
        }
    }
    let age = rng.i64(18..24);
    let has_sugar = match row {
        0 => false,
        1 => true,
        _ => !one_in(rng, 4),
    };
    let sugar = if has_sugar { Some(rng.i64(0..9)) } else { None };
    Player { name: name_of(row), team, roles, age, sugar }
}

/// The problem of choosing any of the players. `missing` says what a cell with no number means.
pub fn problem_of(players: &[Player], missing: Missing) -> Problem {
    let column = |header: &str, cell: fn(&Player) -> String| Column::from_text(header, players.iter().map(cell));
    let columns = [
        column("Team", |player| player.team.into()),
        column("Can play", |player| player.roles.join("/")),
        column("Age", |player| player.age.to_string()),
        column("Sugar", |player| player.sugar.map_or("traces".into(), |sugar| sugar.to_string())),
    ];
    let names = players.iter().map(|player| player.name.clone()).collect();
    Problem::parse(&format!("1..{PLAYERS}"), "choose any")
        .and_then(|problem| problem.with_names(names))
        .and_then(|problem| problem.with_columns(columns))
        .unwrap()
        .with_missing(missing)
}

/// A condition on one player, which narrows a count, a sum or an average.
pub enum Filter {
    TeamIs(&'static str),
    TeamIsNot(&'static str),
    TeamIn([&'static str; 2]),
    TeamNotIn([&'static str; 2]),
    HasRole(&'static str),
    Age { relation: &'static str, age: i64 },
}

impl Filter {
    fn draw(rng: &mut Rng) -> Self {
        let teams = [pick(rng, &TEAMS), pick(rng, &TEAMS)];
        let role = pick(rng, &ROLES);
        let relation = pick(rng, &["<=", ">=", "<", ">"]);
        let age = rng.i64(18..24);
        match rng.u8(..7) {
            0 => Self::TeamIs(teams[0]),
            1 => Self::TeamIsNot(teams[0]),
            2 => Self::TeamIn(teams),
            3 => Self::TeamNotIn(teams),
            4 => Self::HasRole(role),
            5 => Self::Age { relation, age },
            // Every player passes this one.
            _ => Self::Age { relation: ">", age: 0 },
        }
    }

    fn text(&self) -> String {
        match self {
            Self::TeamIs(team) => format!("Team = {team}"),
            // The case of a header does not matter.
            Self::TeamIsNot(team) => format!("team != {team}"),
            Self::TeamIn(teams) => format!("Team in ({})", teams.join(", ")),
            Self::TeamNotIn(teams) => format!("Team not in ({})", teams.join(", ")),
            Self::HasRole(role) => format!("Can play has {role}"),
            Self::Age { relation, age } => format!("Age {relation} {age}"),
        }
    }

    fn passes(&self, player: &Player) -> bool {
        match self {
            Self::TeamIs(team) => player.team == *team,
            Self::TeamIsNot(team) => player.team != *team,
            Self::TeamIn(teams) => teams.contains(&player.team),
            Self::TeamNotIn(teams) => !teams.contains(&player.team),
            Self::HasRole(role) => player.roles.contains(role),
            Self::Age { relation, age } => compares(&player.age, relation, age),
        }
    }

    /// The number of players who pass.
    fn count(&self, players: &[&Player]) -> i64 {
        players.iter().filter(|player| self.passes(player)).count() as i64
    }

    /// The total age of the players who pass.
    fn total_age(&self, players: &[&Player]) -> i64 {
        players.iter().filter(|player| self.passes(player)).map(|player| player.age).sum()
    }
}

/// The statement that one player is chosen, or is not. It is either half of a rule with `if` and `then`.
pub struct Statement {
    name: String,
    is_chosen: bool,
}

impl Statement {
    fn draw(rng: &mut Rng) -> Self {
        let row = rng.usize(..PLAYERS);
        Self { name: name_of(row), is_chosen: rng.bool() }
    }

    fn text(&self) -> String {
        if self.is_chosen { self.name.clone() } else { format!("not {}", self.name) }
    }

    fn holds(&self, chosen: &[&Player]) -> bool {
        chosen.iter().any(|player| player.name == self.name) == self.is_chosen
    }
}

/// A rule about the chosen players. [`Rule::text`] shows what each form looks like.
pub enum Rule {
    Count {
        filter: Filter,
        relation: &'static str,
        bound: i64,
    },
    /// Its bound is `tens` × 10, and is written in thousands: 30 is `0.03k`.
    AgeLessCount {
        filter: Filter,
        relation: &'static str,
        tens: i64,
    },
    AverageAge {
        filter: Filter,
        relation: &'static str,
        bound: i64,
    },
    /// `missing` is the problem's setting for cells with no number.
    TotalSugar {
        relation: &'static str,
        bound: i64,
        missing: Missing,
    },
    /// Each slot lists the roles that can take it.
    Fill {
        slots: Vec<Vec<&'static str>>,
    },
    IfThen {
        condition: Statement,
        consequence: Statement,
    },
    /// The inner rule holds for the chosen players of each team.
    PerTeam(Box<Rule>),
}

impl Rule {
    pub fn draw(rng: &mut Rng, missing: Missing) -> Self {
        let filter = Filter::draw(rng);
        let relation = pick(rng, &["<=", ">=", "=", "<", ">"]);
        let small = rng.i64(0..4);
        let age = rng.i64(19..23);
        match rng.u8(..6) {
            0 => Self::Count { filter, relation, bound: small }.perhaps_per_team(rng),
            1 => Self::AgeLessCount { filter, relation, tens: small + 2 }.perhaps_per_team(rng),
            2 => Self::AverageAge { filter, relation, bound: age }.perhaps_per_team(rng),
            3 => Self::TotalSugar { relation, bound: 3 * small, missing },
            4 => Self::Fill { slots: (0..rng.usize(1..6)).map(|_| draw_slot(rng)).collect() },
            _ => Self::IfThen { condition: Statement::draw(rng), consequence: Statement::draw(rng) },
        }
    }

    fn perhaps_per_team(self, rng: &mut Rng) -> Self {
        if rng.bool() { self } else { Self::PerTeam(Box::new(self)) }
    }

    pub fn text(&self) -> String {
        match self {
            Self::Count { filter, relation, bound } => format!("count({}) {relation} {bound}", filter.text()),
            Self::AgeLessCount { filter, relation, tens } => {
                format!("sum(Age, {}) - 2count {relation} 0.0{tens}k", filter.text())
            }
            Self::AverageAge { filter, relation, bound } => format!("{bound} {relation} avg(Age, {})", filter.text()),
            Self::TotalSugar { relation, bound, .. } => format!("sum(Sugar) {relation} {bound}"),
            Self::Fill { slots } => {
                let slots: Vec<String> = slots.iter().map(|roles| roles.join("/")).collect();
                format!("fill {} from Can play", slots.join(", "))
            }
            Self::IfThen { condition, consequence } => format!("if {} then {}", condition.text(), consequence.text()),
            Self::PerTeam(rule) => format!("{} per Team", rule.text()),
        }
    }

    pub fn holds(&self, chosen: &[&Player]) -> bool {
        match self {
            Self::Count { filter, relation, bound } => compares(&filter.count(chosen), relation, bound),
            Self::AgeLessCount { filter, relation, tens } => {
                let left = filter.total_age(chosen) - 2 * chosen.len() as i64;
                compares(&left, relation, &(10 * tens))
            }
            // Both sides are multiplied by the count, so an average over nobody compares 0 with 0.
            Self::AverageAge { filter, relation, bound } => {
                compares(&(bound * filter.count(chosen)), relation, &filter.total_age(chosen))
            }
            Self::TotalSugar { relation, bound, missing } => {
                let are_allowed = *missing == Missing::Zero || chosen.iter().all(|player| player.sugar.is_some());
                let total: i64 = chosen.iter().filter_map(|player| player.sugar).sum();
                are_allowed && compares(&total, relation, bound)
            }
            Self::Fill { slots } => can_fill(chosen, slots),
            Self::IfThen { condition, consequence } => !condition.holds(chosen) || consequence.holds(chosen),
            Self::PerTeam(rule) => TEAMS.iter().all(|&team| {
                let members: Vec<&Player> = chosen.iter().copied().filter(|player| player.team == team).collect();
                rule.holds(&members)
            }),
        }
    }
}

/// The one or two roles that can take a slot.
fn draw_slot(rng: &mut Rng) -> Vec<&'static str> {
    (0..rng.usize(1..3)).map(|_| pick(rng, &ROLES)).collect()
}

/// Whether the players can take the slots, one each and with none left over. It tries every player in the first slot.
fn can_fill(players: &[&Player], slots: &[Vec<&str>]) -> bool {
    let Some((slot, other_slots)) = slots.split_first() else { return players.is_empty() };
    for (index, player) in players.iter().enumerate() {
        if slot.iter().any(|role| player.roles.contains(role)) {
            let other_players = [&players[..index], &players[index + 1..]].concat();
            if can_fill(&other_players, other_slots) {
                return true;
            }
        }
    }
    false
}
