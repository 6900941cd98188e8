//! Rules about the rows of a table: each form against a brute force, stray symbols, spans and sentences.

use crate::draw::seeded;
use fastrand::Rng;
use permrank::{Code, Column, Missing, Number, Problem, Ranking};

const ROWS: usize = 8;
const TEAMS: [&str; 4] = ["Red", "Sky Blue", "Gold", ""];
const ROLES: [&str; 4] = ["PG", "SG", "SF", "C"];
const SIGNS: [&str; 5] = ["<=", ">=", "=", "<", ">"];

struct Player {
    name: String,
    team: &'static str,
    roles: Vec<&'static str>,
    age: i64,
    /// `None` for a gap.
    sugar: Option<i64>,
}

/// Every team and every role is there, and one player has a gap.
fn players(rng: &mut Rng) -> Vec<Player> {
    let player = |row: usize| Player {
        name: format!("P{row}"),
        team: if row < 4 { TEAMS[row] } else { rng.choice(TEAMS).unwrap() },
        roles: (0..4).filter(|&role| role + 4 == row || rng.u8(..3) == 0).map(|role| ROLES[role]).collect(),
        age: rng.i64(18..24),
        sugar: (row > 0 && (row == 1 || rng.u8(..4) > 0)).then(|| rng.i64(0..9)),
    };
    (0..ROWS).map(player).collect()
}

fn problem(players: &[Player], missing: Missing) -> Problem {
    let column = |header: &str, cell: &dyn Fn(&Player) -> String| Column::from_text(header, players.iter().map(cell));
    let columns = [
        column("Team", &|player| player.team.into()),
        column("Can play", &|player| player.roles.join("/")),
        column("Age", &|player| player.age.to_string()),
        column("Sugar", &|player| player.sugar.map_or("traces".into(), |sugar| sugar.to_string())),
    ];
    let names = players.iter().map(|player| player.name.clone()).collect();
    Problem::parse("1..8", "choose any")
        .unwrap()
        .with_names(names)
        .unwrap()
        .with_columns(columns)
        .unwrap()
        .with_missing(missing)
}

type Holds = Box<dyn Fn(&[&Player]) -> bool>;

type Passes = Box<dyn Fn(&Player) -> bool>;

fn compares(sign: &str, left: i64, right: i64) -> bool {
    match sign {
        "<=" => left <= right,
        ">=" => left >= right,
        "=" => left == right,
        "<" => left < right,
        _ => left > right,
    }
}

fn filter(rng: &mut Rng) -> (String, Passes) {
    let [one, other] = [TEAMS[rng.usize(..3)], TEAMS[rng.usize(..3)]];
    let role = rng.choice(ROLES).unwrap();
    let sign = rng.choice(["<=", ">=", "<", ">"]).unwrap();
    let age = rng.i64(18..24);
    match rng.u8(..7) {
        0 => (format!("Team = {one}"), Box::new(move |player| player.team == one)),
        1 => (format!("team != {one}"), Box::new(move |player| player.team != one)),
        2 => (format!("Team in ({one}, {other})"), Box::new(move |player| [one, other].contains(&player.team))),
        3 => (format!("Team not in ({one}, {other})"), Box::new(move |player| ![one, other].contains(&player.team))),
        4 => (format!("Can play has {role}"), Box::new(move |player| player.roles.contains(&role))),
        5 => (format!("Age {sign} {age}"), Box::new(move |player| compares(sign, player.age, age))),
        _ => ("Age > 0".into(), Box::new(|_| true)),
    }
}

/// Whether the players can take the slots one each, by trying every way.
fn can_fill(chosen: &[&Player], slots: &[Vec<&str>]) -> bool {
    let Some((slot, other_slots)) = slots.split_first() else { return chosen.is_empty() };
    (0..chosen.len()).any(|taker| {
        let others = [&chosen[..taker], &chosen[taker + 1..]].concat();
        slot.iter().any(|role| chosen[taker].roles.contains(role)) && can_fill(&others, other_slots)
    })
}

/// A rule as text, and what it says about a choice.
fn rule(rng: &mut Rng, missing: Missing) -> (String, Holds) {
    let (condition, passes) = filter(rng);
    let sign = rng.choice(SIGNS).unwrap();
    let (small, age) = (rng.i64(0..4), rng.i64(19..23));
    let (text, holds): (String, Holds) = match rng.u8(..6) {
        0 => (
            format!("count({condition}) {sign} {small}"),
            Box::new(move |chosen| compares(sign, chosen.iter().filter(|player| passes(player)).count() as i64, small)),
        ),
        1 => (
            format!("sum(Age, {condition}) - 2count {sign} 0.0{}k", small + 2),
            Box::new(move |chosen| {
                let total: i64 = chosen.iter().filter(|player| passes(player)).map(|player| player.age).sum();
                compares(sign, total - 2 * chosen.len() as i64, 10 * (small + 2))
            }),
        ),
        2 => (
            format!("{age} {sign} avg(Age, {condition})"),
            Box::new(move |chosen| {
                let ages: Vec<i64> = chosen.iter().filter(|player| passes(player)).map(|player| player.age).collect();
                compares(sign, age * ages.len() as i64, ages.iter().sum())
            }),
        ),
        3 => {
            let holds = move |chosen: &[&Player]| {
                let is_allowed = missing == Missing::Zero || chosen.iter().all(|player| player.sugar.is_some());
                is_allowed && compares(sign, chosen.iter().filter_map(|player| player.sugar).sum(), 3 * small)
            };
            return (format!("sum(Sugar) {sign} {}", 3 * small), Box::new(holds));
        }
        4 => {
            let slot = |rng: &mut Rng| (0..rng.usize(1..3)).map(|_| rng.choice(ROLES).unwrap()).collect::<Vec<_>>();
            let slots: Vec<_> = (0..rng.usize(1..6)).map(|_| slot(rng)).collect();
            let list = slots.iter().map(|slot| slot.join("/")).collect::<Vec<_>>().join(", ");
            return (format!("fill {list} from Can play"), Box::new(move |chosen| can_fill(chosen, &slots)));
        }
        _ => {
            let [first, second] = [0; 2].map(|_| (format!("P{}", rng.usize(..ROWS)), rng.bool()));
            let text = |(name, is_in): &(String, bool)| format!("{}{name}", if *is_in { "" } else { "not " });
            let text = format!("if {} then {}", text(&first), text(&second));
            let is_true = |chosen: &[&Player], (name, is_in): &(String, bool)| {
                chosen.iter().any(|player| player.name == *name) == *is_in
            };
            return (text, Box::new(move |chosen| !is_true(chosen, &first) || is_true(chosen, &second)));
        }
    };
    if rng.bool() {
        return (text, holds);
    }
    let in_each_team = move |chosen: &[&Player]| {
        TEAMS[..3]
            .iter()
            .all(|&team| holds(&chosen.iter().copied().filter(|player| player.team == team).collect::<Vec<_>>()))
    };
    (format!("{text} per Team"), Box::new(in_each_team))
}

fn choices() -> impl Iterator<Item = Vec<Number>> {
    (0..1 << ROWS).map(|bits: i64| (0..ROWS).map(|row| Number::from(bits >> row & 1)).collect())
}

#[test]
fn each_form_agrees_with_a_brute_force() {
    seeded(600, |rng| {
        let players = players(rng);
        let missing = rng.choice([Missing::Zero, Missing::Exclude]).unwrap();
        let rules: Vec<_> = (0..rng.usize(1..3)).map(|_| rule(rng, missing)).collect();
        let joint = rng.choice(["\n", " and ", " && ", " & ", "; "]).unwrap();
        let text = rules.iter().map(|(text, _)| text.as_str()).collect::<Vec<_>>().join(joint);
        let problem = problem(&players, missing).subject_to(&text).unwrap_or_else(|error| panic!("{text}: {error}"));

        let mut feasible = 0u32;
        for x in choices() {
            let chosen: Vec<&Player> =
                players.iter().zip(&x).filter(|(_, x)| **x == 1.into()).map(|(player, _)| player).collect();
            let holds = rules.iter().all(|(_, holds)| holds(&chosen));
            assert_eq!(problem.broken_by(&x).is_none(), holds, "{text} at {x:?}");
            feasible += u32::from(holds);
            for rule in problem.rules().filter(|rule| holds && rule.text().starts_with("fill")) {
                let slots = rule.slots(&x).unwrap();
                let fits =
                    |&(slot, row): &(&str, usize)| slot.split('/').any(|role| players[row].roles.contains(&role));
                let takes_one =
                    |player: &&Player| slots.iter().filter(|(_, row)| players[*row].name == player.name).count() == 1;
                assert!(slots.iter().all(fits) && chosen.iter().all(takes_one), "{text}: {slots:?}");
            }
        }
        assert_eq!(Problem::from_text(&problem.to_link().unwrap()).as_ref(), Ok(&problem), "{text}");
        assert_eq!(Problem::from_text(&problem.to_json()).as_ref(), Ok(&problem), "{text}");
        assert_eq!(Ranking::new(problem).unwrap().count(None, None), Ok(feasible.into()), "{text}");
    });
}

#[test]
fn a_stray_symbol_is_refused_or_changes_nothing() {
    let strays: Vec<char> = "&|~^@?!\\:;\"'`$€§¬°•(){}[]_\t\u{200b}\u{a0}😀".chars().collect();
    let others =
        ["2x1 + 3 x2 - x3 <= 14", "P1 + P2 <= 1", "x1 < 2x2 < 7", "2(x1 - x2)/5 >= -1.5", "cap: x1 + … + x4 = 2"];
    seeded(1500, |rng| {
        let base = problem(&players(rng), Missing::Zero);
        let text = if rng.bool() { rule(rng, Missing::Zero).0 } else { rng.choice(others).unwrap().into() };
        let meant = base.clone().subject_to(&text).unwrap();
        for _ in 0..20 {
            let mut spoilt: Vec<char> = text.chars().collect();
            let stray = *rng.choice(&strays).unwrap();
            spoilt.insert(rng.usize(..=spoilt.len()), stray);
            let spoilt: String = spoilt.into_iter().collect();
            // These two have a meaning of their own: “not equal”, and the end of a rule.
            if (stray == '!' && spoilt.contains("m !=")) || (";&".contains(stray) && spoilt.matches('<').count() > 1) {
                continue;
            }
            match base.clone().subject_to(&spoilt) {
                Ok(read) => assert!(read == meant, "{spoilt}"),
                Err(error) => assert!(
                    error.span().is_some_and(|span| spoilt.get(span).is_some_and(|at| !at.is_empty())),
                    "{spoilt}: {error}"
                ),
            }
        }
    });
}

fn squad() -> Problem {
    let file = r#"{
        "coefficients": [5, 4, 3, 2], "elements": "choose 2", "names": ["Ash", "Bay", "Elm Tree", "Fir"],
        "columns": {"Role": ["GK", "DF", "GK/DF", "FW"], "Team": ["Red", "Red", "Blue", "Blue"], "Age": [20, 31, 25, 40],
                    "Salary": [9000, 20000, 30000, 15000], "Lap": ["1:05.32", "0:59", "1:10", "1:01"], "Fat": [1, null, "NA", 2]}
    }"#;
    Problem::from_text(file).unwrap()
}

/// The sentences here are model-labelled.
#[test]
fn the_rules_of_an_order_speak_of_places() {
    let jobs = Problem::from_text("#coefficients=3,2,1&names=dig,pour,paint").unwrap();
    let problem = jobs.subject_to("pour > dig\n2 >= paint\ndig + 1 < paint").unwrap();
    let sentences: Vec<String> = problem.rules().map(|rule| rule.sentence()).collect();
    assert_eq!(sentences, ["pour comes after dig.", "paint is in place 2 or earlier.", "dig + 1 is less than paint."]);
}

/// The sentences here are model-labelled.
#[test]
fn every_rule_is_read_back_as_a_sentence() {
    let pairs = [
        ("budget: sum(salary) <= 50k", "The total Salary is at most 50 000."),
        ("count <= 1 per team", "For each Team, at most 1 row is chosen."),
        ("count(Role has GK) = 1", "Exactly 1 chosen row has GK listed under Role."),
        ("1 <= count(Role in (GK, DF)) <= 2", "From 1 to 2 chosen rows have Role GK or DF."),
        ("count(Age > 30, Team != Red) = 0", "No chosen row has Age above 30 and Team other than Red."),
        ("25 >= avg(Age)", "The average Age is at most 25."),
        ("sum(Lap, Team = Red) < 2:00", "The total Lap of the chosen rows with Team Red is less than 120 seconds."),
        ("fill GK, DF/FW from Role", "The chosen rows fill the slots GK and DF/FW, one each, by their Role."),
        ("if ash then not Elm Tree", "If Ash is chosen, then Elm Tree is not chosen."),
        ("x2 = 0", "Bay is not chosen."),
        ("2 Ash - (Bay + Fir)/2 = x3", "2 × Ash − (Bay + Fir) / 2 equals Elm Tree."),
        ("1 0 -2 0 > 0", "Ash − 2 × Elm Tree is more than 0."),
    ];
    for (text, sentence) in pairs {
        let problem = squad().subject_to(text).unwrap();
        assert_eq!(
            problem.rules().map(|rule| rule.sentence().replace('\u{202f}', " ")).collect::<Vec<_>>(),
            [sentence]
        );
    }
    let problem = squad().with_missing(Missing::Exclude).subject_to("sum(Fat) < 5\ncount(Role = GK) = 1").unwrap();
    let rules: Vec<_> = problem.rules().collect();
    assert_eq!(rules[1].sentence(), "The 2 rows with no number in Fat are left out.");
    assert!(rules[2].hint().is_some_and(|hint| hint.contains("Role has GK")));
    for (text, hint) in [
        ("if Ash then Bay and Fir = 0", "always holds"),
        ("count >= 1 and count <= 2 per Team", "this rule only"),
        ("GK: count = 1", "add the filter Role = GK"),
        ("sum(Fat) < 5", "2 cells that are no numbers count as 0"),
    ] {
        let problem = squad().with_missing(Missing::Zero).subject_to(text).unwrap();
        assert!(
            problem.rules().last().and_then(|rule| rule.hint()).is_some_and(|given| given.contains(hint)),
            "{text}"
        );
    }
}

/// The causes here are model-labelled.
#[test]
fn an_error_has_the_real_cause_and_the_span_at_fault() {
    let faults = [
        ("abs(Ash - Bay) <= 1", "abs", "-3 <= x1 - x2 <= 3"),
        ("count(Role = GK) at most 3", "at", "as <="),
        ("no Ash", "no", "Ash = 0"),
        ("Ash or Bay", "or", "Ash + Bay >= 1"),
        ("Ash * Bay = 0", "Ash * Bay", "multiplies two variables"),
        ("Ash != Bay", "Bay", "use < or > between two positions"),
        ("Elm Tre = 1", "Elm Tre", "The nearest name is \"Elm Tree\""),
        ("Zebra = 1", "Zebra", "Check its spelling"),
        ("sum(Salry) <= 9", "Salry", "The nearest is Salary"),
        ("count(Role in (GK, MF)) = 1", "MF", "No label"),
        ("count <= 1 per Club", "Club", "No column"),
        ("sum(Fat) < 5", "Fat", "“Fat” has 2 cells that are not numbers. The first is empty, in row 2. Set missing"),
        ("sum(Salary) <= 2,500", "2,500", "could mean 2.5, or 2500"),
        ("avg(Age) + 1 <= 25", "avg(Age)", "stands alone"),
        ("x1 <= 1 x2 >= 1", "1 x2", "the two rules “x1 <= 1” and “x2 >= 1”"),
        ("x1<=1,3x2>=1", "1,3x2", "the two rules “x1<=1” and “3x2>=1”"),
        ("x1 + x2 <= 4 (2)", "(2)", "the number of the rule"),
        ("2. x1 + x2 <= 4", "2.", "the number of the rule"),
        ("2) x1 + x2 <= 4", "2)", "the number of the rule"),
        ("Ash => Bay", "=>", "if Ash then Bay"),
        ("x1 = {0,1}", "{0,1}", "A set of values"),
        ("count(Role = GK) = 1–2", "1–2", "could be a range"),
        ("sum(Role = GK, Role = DF) <= 1", "Role = DF", "Role in ("),
        ("if Ash and Bay then Fir", "and", "links one position to another"),
        ("count >= 1, <= 2", ",", "no left side"),
        ("- sum(Salary) <= 9", "- ", "the bullet of a list"),
        ("sum(Salary) <= 3.000", "3.000", "could mean 3, or 3000"),
        ("x1 <= 1.250 €", "1.250", "could mean 1250, or 1.25"),
        ("count(Team = Red) >= 50%", "50%", "not a number of rows"),
        ("sum(Salary) <= 200 + 10%", "200 + 10%", "a percentage of the first"),
        ("sum(Salary) = 150 - 200", "150 - 200", "could be a range"),
        ("count(Age >= 20–25) = 1", "20–25", "could be a range"),
        ("sum(Salary) = 200 +- 5", "200 +- 5", "a tolerance"),
        ("count = 1,2", "1,2", "A set of values"),
        ("x1<=2,3<=x2", "2,3", "two rules"),
        ("count(Role = GK or Role = DF) = 1", "GK or Role = DF", "cannot be joined"),
        ("count(Age > 20 and Age < 30) = 1", "and", "cannot be joined"),
        ("count per Team <= 2", "per", "at the end of a rule"),
        ("sum(Salary) <= 1.5M", "M", "no unit"),
        ("fill GK, DF", "F", "“from”"),
        (&format!("{}x1{} < 1", "(".repeat(5000), ")".repeat(5000)), "(", "more than 16 deep"),
    ];
    for (rule, at_fault, cause) in faults {
        let text = format!("# “first”\r\nкап: {rule}");
        let error = squad().subject_to(&text).unwrap_err();
        assert_eq!((error.code(), error.line(), error.label()), (Code::Input, Some(2), Some("кап")), "{rule}");
        assert!(error.cause().contains(cause) && &text[error.span().unwrap()] == at_fault, "{rule}: {error:?}");
    }
}

#[test]
fn rules_about_chosen_rows_need_the_elements_0_and_1() {
    let order = squad().with_elements((1..=4).map(Number::from)).unwrap();
    for text in ["count <= 2", "avg(Age) < 30", "fill GK from Role", "if Ash then Bay"] {
        assert!(order.clone().subject_to(text).unwrap_err().cause().contains("the elements 0 and 1"), "{text}");
    }
    assert!(order.clone().subject_to("sum(x) <= 7 per Team; Ash => Bay").is_ok());
    assert!(
        order
            .with_missing(Missing::Exclude)
            .subject_to("sum(Fat) < 5")
            .unwrap_err()
            .cause()
            .contains("no element is 0")
    );
}

#[test]
fn a_line_counts_once_and_its_expansion_has_a_limit_of_its_own() {
    let teams = Column::from_text("Team", (0..4000).map(|row| format!("t{}", row / 2)));
    let table = Problem::parse("1..4000", "choose 9").unwrap().with_columns([teams]).unwrap();
    let problem = table.clone().subject_to(&"count <= 1 per Team\n".repeat(10)).unwrap();
    assert_eq!((problem.constraints().len(), problem.rules().count()), (20_000, 10));
    // Without its text, the problem still fits a link.
    let untyped = problem.keeping(|constraint| constraint.line() == 1);
    assert!(Problem::from_text(&untyped.to_link().unwrap()) == Ok(untyped));
    assert_eq!(table.subject_to(&"count <= 1 per Team\n".repeat(11)).unwrap_err().code(), Code::Limit);
}

#[test]
fn the_objective_tells_a_sense_from_a_name() {
    let read = |formula: &str| {
        let link = format!(
            "#names=Max,x,y&columns=Speed:1,2,3%0AMax Speed:4,5,6%0AFat:7,,9&elements=choose 1&missing=exclude&coefficients={formula}"
        );
        Problem::from_text(&link).map(|problem| format!("{} {:?}", problem.sense(), problem.coefficients()))
    };
    assert_eq!(read("Max + 2x").unwrap(), "min [1, 2, 0]");
    assert_eq!(read("max: 3x + 2y;").unwrap(), "max [0, 3, 2]");
    assert_eq!(read("max: Max Speed").unwrap(), "max [4, 5, 6]");
    assert_eq!(read("Fat").unwrap(), "min [7, 0, 9]");
    for label in ["Zmax =", "Z_max =", "Max. Z =", "Maximum Z =", "Profit max:"] {
        assert_eq!(read(&format!("{label} 3x1 + 2x2")).unwrap(), "max [3, 2, 0]", "{label}");
    }
    for doubtful in ["Max Speed", "Max - y"] {
        assert!(read(doubtful).unwrap_err().cause().contains("could be the sense"), "{doubtful}");
    }
    let problem = Problem::from_text("#columns=Fat:7,,9&elements=choose 1&missing=exclude&coefficients=Fat").unwrap();
    assert_eq!(problem.constraints()[0].to_string(), "x2 = 0");
    assert_eq!(Problem::from_text(&problem.to_link().unwrap()), Ok(problem));
}
