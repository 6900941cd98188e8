//! The crate reads a random rule as meaning exactly what it says, and a stray symbol never changes that meaning.

use super::players::{PLAYERS, Player, Rule, draw_players, problem_of};
use crate::{
    draw::{pick, seeded},
    support::untimed,
};
use permrank::{Missing, Number, Problem};

#[test]
fn each_form_agrees_with_a_brute_force() {
    seeded(600, |rng| {
        let players = draw_players(rng);
        let missing = pick(rng, &[Missing::Zero, Missing::Exclude]);
        let rules: Vec<Rule> = (0..rng.usize(1..3)).map(|_| Rule::draw(rng, missing)).collect();
        let separator = pick(rng, &["\n", " and ", " && ", " & ", "; "]);
        let text = rules.iter().map(Rule::text).collect::<Vec<_>>().join(separator);
        let problem = problem_of(&players, missing).subject_to(&text).unwrap_or_else(|error| panic!("{text}: {error}"));

        // Each bit of `subset` says whether one player is chosen.
        let mut feasible = 0u32;
        for subset in 0..1u32 << PLAYERS {
            let is_chosen = |row: usize| subset & (1 << row) != 0;
            let x: Vec<Number> = (0..PLAYERS).map(|row| Number::from(i64::from(is_chosen(row)))).collect();
            let chosen: Vec<&Player> = (0..PLAYERS).filter(|&row| is_chosen(row)).map(|row| &players[row]).collect();

            let holds = rules.iter().all(|rule| rule.holds(&chosen));
            assert_eq!(problem.broken_by(&x).is_none(), holds, "{text} at {x:?}");
            if holds {
                feasible += 1;
                check_slots(&problem, &x, &players, &chosen);
            }
        }

        assert_eq!(Problem::from_text(&problem.to_link().unwrap()).as_ref(), Ok(&problem), "{text}");
        assert_eq!(Problem::from_text(&problem.to_json()).as_ref(), Ok(&problem), "{text}");
        assert_eq!(untimed(problem).count(None, None), Ok(feasible.into()), "{text}");
    });
}

/// Checks who takes which slot of each `fill` rule, in the solution `x` that picks the `chosen` players.
fn check_slots(problem: &Problem, x: &[Number], players: &[Player], chosen: &[&Player]) {
    for rule in problem.rules() {
        let text = rule.text();
        if !text.starts_with("fill") {
            continue;
        }
        let slots = rule.slots(x).unwrap();
        for &(slot, row) in &slots {
            let can_play_there = slot.split('/').any(|role| players[row].roles.contains(&role));
            assert!(can_play_there, "{text}: {slots:?}");
        }
        for player in chosen {
            let slots_taken = slots.iter().filter(|&&(_, row)| players[row].name == player.name).count();
            assert_eq!(slots_taken, 1, "{text}: {slots:?}");
        }
    }
}

#[test]
fn a_stray_symbol_is_refused_or_changes_nothing() {
    let strays: Vec<char> = "&|~^@?!\\:;\"'`$€§¬°•(){}[]_\t\u{200b}\u{a0}😀".chars().collect();
    let linear_rules =
        ["2x1 + 3 x2 - x3 <= 14", "P1 + P2 <= 1", "x1 < 2x2 < 7", "2(x1 - x2)/5 >= -1.5", "cap: x1 + … + x4 = 2"];
    seeded(1500, |rng| {
        let table = problem_of(&draw_players(rng), Missing::Zero);
        let text = if rng.bool() { Rule::draw(rng, Missing::Zero).text() } else { pick(rng, &linear_rules).into() };
        let meant = table.clone().subject_to(&text).unwrap();
        for _ in 0..20 {
            let stray = pick(rng, &strays);
            let mut characters: Vec<char> = text.chars().collect();
            characters.insert(rng.usize(..=characters.len()), stray);
            let spoilt: String = characters.into_iter().collect();
            if is_another_valid_rule(&spoilt, stray) {
                continue;
            }
            match table.clone().subject_to(&spoilt) {
                Ok(read) => assert!(read == meant, "{spoilt}"),
                Err(error) => {
                    let at_fault = error.span().and_then(|span| spoilt.get(span));
                    assert!(at_fault.is_some_and(|part| !part.is_empty()), "{spoilt}: {error}");
                }
            }
        }
    });
}

/// Whether the `stray` symbol may have a meaning of its own where it landed.
fn is_another_valid_rule(spoilt: &str, stray: char) -> bool {
    // “Team = Red” has become “Team != Red”.
    let is_negated = stray == '!' && spoilt.contains("m !=");
    // “x1 < 2x2 < 7” may have become the two rules “x1 < 2” and “x2 < 7”.
    let is_split = matches!(stray, ';' | '&') && spoilt.matches('<').count() > 1;
    is_negated || is_split
}
