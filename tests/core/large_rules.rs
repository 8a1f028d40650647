//! Rules that are quadratic or worse as written. Each would run out of steps if it were evaluated that way.

use std::fmt::Write;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use steplens::{Coverage, Id, Report};

use crate::support::*;

/// Each rule that failed, with the instances that break it. The layer must have run to its end.
#[track_caller]
fn failures(report: &Report) -> Vec<(&str, Vec<u64>)> {
    assert_eq!(report.files[0].checks.rules, Coverage::Done, "{:#?}", findings(report));
    let mut failures: Vec<_> = findings(report)
        .into_iter()
        .map(|finding| {
            let instances = finding.places.iter().filter_map(|place| place.instance).map(|Id(name)| name);
            (finding.subject.as_str(), instances.collect())
        })
        .collect();
    failures.sort();
    failures
}

fn records(numbers: std::ops::RangeInclusive<u64>, record: impl Fn(u64) -> String) -> String {
    numbers.map(record).collect()
}

/// `upstream` is written in the way that is recognized as a search. `by_paths` has one more statement, and is not.
fn pipes(rules: &str) -> String {
    let search = |name: &str, extra: &str| {
        format!(
            "FUNCTION {name}(p : pipe; route : SET OF pipe) : SET OF pipe;
            LOCAL feeders, longer, all : SET OF pipe; END_LOCAL;
              feeders := USEDIN(p, 'S.PIPE.FEEDS'); longer := route + p; all := []; {extra}
              REPEAT n := 1 TO SIZEOF(feeders);
                IF NOT (feeders[n] IN longer) THEN all := all + feeders[n] + {name}(feeders[n], longer); END_IF;
              END_REPEAT;
              RETURN (all);
            END_FUNCTION;"
        )
    };
    format!(
        "SCHEMA s; ENTITY pipe; feeds : SET OF pipe; WHERE {rules} END_ENTITY; {} {}
        FUNCTION in_order(pipes : SET OF pipe) : LIST OF pipe; RETURN (pipes); END_FUNCTION; END_SCHEMA;",
        search("upstream", ""),
        search("by_paths", "all := [];")
    )
}

#[test]
fn a_search_does_not_follow_every_path() {
    // Each pair of pipes feeds both of the pair before it, so 2^200 paths lead to the first pair.
    let ladder = records(3..=402, |n| format!("#{n}=PIPE((#{},#{}));", (n - 1) / 2 * 2 - 1, (n - 1) / 2 * 2));
    let express = pipes("wr1 : SIZEOF(upstream(SELF, [])) < 400;");
    let report = check_against(&express, &format!("#1=PIPE(());#2=PIPE(());{ladder}"));
    assert_eq!(failures(&report), [("pipe.wr1", vec![1, 2])]);
}

const CRATES: &str = "SCHEMA s;
    ENTITY bolt; code : STRING; END_ENTITY;
    ENTITY tag; bolt_ : OPTIONAL bolt; code : STRING; END_ENTITY;
    ENTITY crate; bolts : SET OF bolt; END_ENTITY;";

#[test]
fn a_query_inside_a_query_is_a_look_up() {
    let rule = |label: &str, inner: &str| format!("{label} : SIZEOF(QUERY(b <* bolt | SIZEOF({inner}) <> 1)) = 0;");
    let rules = [
        rule("same", "QUERY(t <* tag | (t.code <> '') AND (b :=: t.bolt_))"),
        rule("equal", "QUERY(t <* tag | t.bolt_ = b)"),
        rule("text", "QUERY(t <* QUERY(any <* tag | EXISTS(any.bolt_)) | t.code = b.code)"),
        rule("among", "QUERY(c <* crate | b IN c.bolts)"),
        rule("role", "USEDIN(USEDIN(b, 'S.CRATE.BOLTS')[1].bolts[1], 'S.CRATE.BOLTS')"),
    ];
    let express = format!("{CRATES} RULE r FOR (bolt, tag, crate); WHERE {} END_RULE; END_SCHEMA;", rules.concat());
    let bolts = records(1..=20_000, |n| format!("#{n}=BOLT('{n}');"));
    let tags = records(2..=20_000, |n| format!("#{}=TAG(#{n},'{n}');", 100_000 + n));
    let names = records(3..=20_000, |n| format!(",#{n}"));
    let crates = records(200_001..=220_000, |n| format!("#{n}=CRATE(());"));
    let data = format!("{bolts}{tags}{crates}#100000=TAG($,'1');#200000=CRATE((#1{names}));");
    assert_eq!(
        failures(&check_against(&express, &data)),
        [("r.among", vec![2]), ("r.equal", vec![1]), ("r.same", vec![1]), ("r.text", vec![1])]
    );
}

#[test]
fn a_loop_that_tests_each_element_is_a_look_up() {
    let express = format!(
        "{CRATES} RULE r FOR (bolt, tag);
        LOCAL tags : LIST OF tag := tag; pair : SET OF bolt; last : bolt; hits : INTEGER := 0; END_LOCAL;
          REPEAT b := 1 TO SIZEOF(bolt);
            pair := [bolt[1], bolt[b]];
            REPEAT t := 1 TO SIZEOF(tags); IF tags[t].bolt_ IN pair THEN hits := hits + 1; END_IF; END_REPEAT;
          END_REPEAT;
          (* This loop changes what it looks for, so it must see every element. *)
          REPEAT round := 1 TO 3;
            last := bolt[1];
            REPEAT t := 1 TO SIZEOF(tags); IF tags[t].bolt_ :=: last THEN last := bolt[t + 1]; END_IF; END_REPEAT;
          END_REPEAT;
        WHERE wr1 : hits <> 2 * 20000 - 1; wr2 : EXISTS(last);
        END_RULE; END_SCHEMA;"
    );
    let data = records(1..=20_000, |n| format!("#{n}=BOLT('');#{}=TAG(#{n},'');", 100_000 + n));
    assert_eq!(failures(&check_against(&express, &data)), [("r.wr1", vec![]), ("r.wr2", vec![])]);
}

#[test]
fn a_look_up_draws_no_conclusion_from_a_bad_value() {
    let express = format!(
        "{CRATES} RULE r FOR (bolt, tag); WHERE wr1 : SIZEOF(QUERY(b <* bolt | SIZEOF(QUERY(t <* tag | b :=: t.bolt_)) = 0)) = 0;
        END_RULE; END_SCHEMA;"
    );
    let sound = records(1..=50, |n| format!("#{n}=BOLT('');#{}=TAG(#{n},'');", 100 + n)) + "#51=BOLT('');";
    assert_eq!(codes(&check_against(&express, &sound)), ["global-rule"]);
    assert_eq!(codes(&check_against(&express, &format!("{sound}#151=TAG(51,'');"))), ["wrong-type"]);
}

/// A box is in a depot if it stands on one of the depot's shelves, or is inside a box that is in the depot.
fn depots(rules: &[(&str, &str)]) -> String {
    let mut text = String::new();
    for (label, condition) in rules {
        let depots = format!("QUERY(d <* depot | {condition} AND (d.cold <> b.cold))");
        write!(text, "{label} : SIZEOF(QUERY(b <* box | SIZEOF({depots}) > 0)) = 0;").unwrap();
    }
    format!(
        "SCHEMA s;
        ENTITY depot; cold : BOOLEAN; INVERSE shelves : SET OF shelf FOR site; END_ENTITY;
        ENTITY shelf; site : depot; load : SET OF box; END_ENTITY;
        ENTITY box; cold : BOOLEAN; inner : SET OF box; END_ENTITY;
        FUNCTION keeps(d : depot; b : box) : BOOLEAN;
        LOCAL outer : BAG OF box := USEDIN(b, 'S.BOX.INNER'); END_LOCAL;
          REPEAT n := 1 TO SIZEOF(outer); IF keeps(d, outer[n]) THEN RETURN (TRUE); END_IF; END_REPEAT;
          IF SIZEOF(d.shelves * USEDIN(b, 'S.SHELF.LOAD')) >= 1 THEN RETURN (TRUE); END_IF;
          RETURN (FALSE);
        END_FUNCTION;
        RULE r FOR (box, depot); WHERE {text} END_RULE; END_SCHEMA;"
    )
}

#[test]
fn a_look_up_sees_through_a_function() {
    let data = records(1..=12_000, |n| {
        let [depot, shelf, outer, inner] = [0, 1, 2, 3].map(|offset| 4 * n + offset);
        let cold = if n % 2 == 0 { ".T." } else { ".F." };
        let content = if n == 9_000 { ".F." } else { cold };
        format!(
            "#{depot}=DEPOT({cold});#{shelf}=SHELF(#{depot},(#{outer}));#{outer}=BOX({cold},(#{inner}));#{inner}=BOX({content},());"
        )
    });
    assert_eq!(failures(&check_against(&depots(&[("wr1", "keeps(d, b)")]), &data)), [("r.wr1", vec![36_003])]);
}

#[test]
fn a_set_grows_in_linear_time() {
    let express = format!(
        "{CRATES} RULE r FOR (bolt);
        LOCAL all : LIST OF bolt := bolt; at_once, by_one : SET OF bolt := []; END_LOCAL;
          REPEAT n := 1 TO HIINDEX(all); at_once := at_once + all[n]; END_REPEAT;
          REPEAT n := HIINDEX(all) TO 1 BY -1; by_one := by_one + all[n] + all[1]; END_REPEAT;
        WHERE wr1 : [SIZEOF(at_once), SIZEOF(by_one)] <> [120000, 120000];
        END_RULE; END_SCHEMA;"
    );
    let report = check_against(&express, &records(1..=120_000, |n| format!("#{n}=BOLT('');")));
    assert_eq!(failures(&report), [("r.wr1", vec![])]);
}

#[test]
fn a_large_record_is_not_decoded_again_for_each_user() {
    let express = "SCHEMA s; ENTITY table; cells : LIST OF INTEGER; END_ENTITY;
        ENTITY cursor; in_table : table; at : INTEGER; WHERE wr1 : in_table.cells[at] = 0; END_ENTITY; END_SCHEMA;";
    let cursors = records(2..=2_000, |n| format!("#{n}=CURSOR(#1,{});", n - 1));
    let report = check_against(express, &format!("#1=TABLE((1{}));{cursors}", ",0".repeat(200_000)));
    assert_eq!(failures(&report), [("cursor.wr1", vec![2])]);
}

#[test]
fn a_value_that_is_kept_in_a_loop_follows_its_inputs() {
    let express = "SCHEMA s; ENTITY a; WHERE wr1 : sums([1, 2, 3]) <> [2, 2, 1, 1, 0, 0]; wr2 : made <> 3; END_ENTITY;
        ENTITY b; v : LIST OF INTEGER; END_ENTITY;
        FUNCTION sums(numbers : LIST OF INTEGER) : LIST OF INTEGER;
        LOCAL all : LIST OF INTEGER := []; END_LOCAL;
          REPEAT i := 1 TO 3; REPEAT j := 1 TO 2; all := all + SIZEOF(QUERY(n <* numbers | n > i)); END_REPEAT; END_REPEAT;
          RETURN (all);
        END_FUNCTION;
        FUNCTION made : INTEGER;
        LOCAL all : SET OF b := []; END_LOCAL;
          REPEAT i := 1 TO 3; all := all + b([1]); END_REPEAT;
          RETURN (SIZEOF(all));
        END_FUNCTION; END_SCHEMA;";
    assert_eq!(failures(&check_against(express, "#1=A();")), [("a.wr1", vec![1]), ("a.wr2", vec![1])]);
}

fn names(numbers: impl IntoIterator<Item = usize>) -> String {
    numbers.into_iter().map(|number| format!("#{number}")).collect::<Vec<_>>().join(",")
}

proptest! {
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn a_search_finds_what_following_every_path_finds(
        feeds in prop::collection::vec(prop::collection::btree_set(1..=7usize, 0..4), 7)
    ) {
        let data: String = (1..).zip(feeds).map(|(n, fed)| format!("#{n}=PIPE(({}));", names(fed))).collect();
        let express = pipes("wr1 : in_order(upstream(SELF, [])) :<>: in_order(by_paths(SELF, []));");
        let report = check_against(&express, &data);
        prop_assert_eq!(failures(&report), [("pipe.wr1", (1..=7).collect())]);
    }

    #[test]
    fn a_look_up_finds_what_testing_every_element_finds(
        boxes in prop::collection::vec((any::<bool>(), prop::collection::btree_set(1..20usize, 0..3)), 20),
        shelves in prop::collection::vec((100..112usize, prop::collection::btree_set(1..=20usize, 0..3)), 8),
    ) {
        let mut data = records(100..=111, |n| format!("#{n}=DEPOT(.{}.);", if n % 3 == 0 { 'T' } else { 'F' }));
        for (n, (is_cold, inner)) in (1..).zip(boxes) {
            let inner = names(inner.into_iter().filter(|&inner| inner < n));
            write!(data, "#{n}=BOX(.{}.,({inner}));", if is_cold { 'T' } else { 'F' }).unwrap();
        }
        for (n, (depot, load)) in (200..).zip(shelves) {
            write!(data, "#{n}=SHELF(#{depot},({}));", names(load)).unwrap();
        }
        let report = check_against(&depots(&[("fast", "keeps(d, b)"), ("slow", "NOT (NOT keeps(d, b))")]), &data);
        let failures = failures(&report);
        let of = |rule: &str| failures.iter().find(|(subject, _)| *subject == rule).map(|(_, instances)| instances);
        prop_assert_eq!(of("r.fast"), of("r.slow"));
    }
}
