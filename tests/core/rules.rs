use steplens::{Coverage, Id, Report, Severity, Verdict};

use crate::support::*;

const DATA: &str = "#1=SPOT('a',(1.,2.));#2=SPOT('b',(3.,4.,5.));#3=SPOT('a',(1.,2.));#4=LINK(#1,#2);#5=LOOP(#1,*);#6=RING(#7);#7=RING(#6);
    #9=PROBE('inner','outer',$,0.5,(SPAN(0.),ANGLE(0.),#2),.MEDIUM.,#1,#2,#3,(7,$,9),\"15\",#6,#7);";

/// Each expression is two rules, itself and its negation. Which of them fails shows its value.
#[track_caller]
fn assert_all(expected: &str, expressions: &[&str]) {
    let rules: String =
        expressions.iter().enumerate().map(|(n, it)| format!("is{n} : {it};\nnot{n} : NOT ({it});\n")).collect();
    let report = check_against(&include_str!("../fixtures/evaluation.exp").replace("(* rules *)", &rules), DATA);
    assert!(
        codes(&report).iter().all(|&code| code == "where-rule"),
        "{:#?}",
        findings(&report).iter().find(|it| it.code != "where-rule")
    );
    let fails = |label: String| findings(&report).iter().any(|finding| finding.subject == format!("probe.{label}"));
    let value = |n| {
        if fails(format!("is{n}")) {
            "FALSE"
        } else if fails(format!("not{n}")) {
            "TRUE"
        } else {
            "UNKNOWN"
        }
    };
    let wrong: Vec<_> =
        expressions.iter().enumerate().filter(|&(n, _)| value(n) != expected).map(|(n, it)| (it, value(n))).collect();
    assert!(wrong.is_empty(), "not {expected}: {wrong:#?}");
}

#[track_caller]
fn assert_no_finding(express: &str, data: &str) {
    assert_eq!(findings(&check_against(express, data)).first(), None);
}

#[test]
fn logic_has_three_values() {
    assert_all(
        "TRUE",
        &[
            "UNKNOWN OR TRUE",
            "TRUE XOR FALSE",
            "FALSE < UNKNOWN",
            "NVL(nothing, 3) = 3",
            "SIZEOF(TYPEOF(nothing)) = 0",
            "TRUE OR FALSE AND FALSE",
        ],
    );
    assert_all(
        "FALSE",
        &[
            "UNKNOWN AND FALSE",
            "EXISTS(nothing)",
            "EXISTS(nothing + 1)",
            "EXISTS(a.at[9])",
            "EXISTS(1 / 0)",
            "EXISTS(a\\link)",
        ],
    );
    assert_all(
        "UNKNOWN",
        &[
            "nothing > 0",
            "nothing = nothing",
            "UNKNOWN XOR TRUE",
            "TRUE AND UNKNOWN",
            "{1 < nothing < 0}",
            "nothing IN [1]",
            "8 IN cells",
            "ODD(?)",
            "1 = 'a'",
        ],
    );
}

#[test]
fn numbers_and_strings() {
    assert_all(
        "TRUE",
        &[
            "1 + 2 * 3 ** 2 = 19",
            "7 / 2 = 3.5",
            "7 DIV 2 = 3",
            "-7 MOD 3 = 2",
            "2 - 3 - 4 = -5",
            "dozen = 12",
            "{0 < clearance <= 0.5}",
            "ABS(-2) + SQRT(16) = 6",
            "ABS(SIN(PI / 2) + COS(0) + TAN(0) + ASIN(0) + ACOS(1) - 2) < 1.E-9",
            "ATAN(-1, 0) = -PI / 2",
            "ABS(LOG(CONST_E) + LOG2(8) + LOG10(100) + EXP(0) - 7) < 1.E-9",
            "ODD(3)",
            "VALUE('1.5E1') = 15",
            "NOT EXISTS(VALUE('x'))",
            "'it''s' + \"00000021\" = 'it''s!'",
            "a.name < b.name",
            "LENGTH(SELF\\badge.name[2:4]) = 3",
            "bits = %101",
            "BLENGTH(bits + %1) = 4",
            "bits[2] = %0",
            "FORMAT(10, '+7I') = '    +10'",
            "FORMAT(10, '+07I') = '+000010'",
            "FORMAT(123.456, '8.2F') = '  123.46'",
            "FORMAT(10, '10.3E') = ' 1.000E+01'",
            "FORMAT(7123.456, '###,###.##') = '  7,123.46'",
            "fit > small",
            "fit < size.large",
        ],
    );
    assert_all("FALSE", &["{0.5 < clearance <= 1}", "fit = large", "'a' = 'A'"]);
}

#[test]
fn like_knows_every_pattern_character() {
    assert_all(
        "TRUE",
        &[
            "'Ab3?' LIKE '^@#\\?'",
            "'bolt M8' LIKE '$ M#'",
            "'abc' LIKE 'a&'",
            "'abcbd' LIKE 'a*b?'",
            "'ax' LIKE 'a!#'",
            "'' LIKE '*'",
        ],
    );
    assert_all("FALSE", &["'ab' LIKE '^b'", "'a1' LIKE 'a!#'", "'abc' LIKE 'a?'", "'a b c' LIKE '$ c'"]);
}

#[test]
fn aggregates() {
    assert_all(
        "TRUE",
        &[
            "[1, 2] + 3 = [1, 2, 3]",
            "0 + walk(1, 1, 1) = [0, 1]",
            "[7 : 3] = [7, 7, 7]",
            "SIZEOF(as_set([1, 1, 2]) + 2 + [2, 3]) = 3",
            "as_bag([1, 1, 2]) - 1 = [2, 1]",
            "as_bag([1, 1, 2]) * as_bag([1, 1, 1]) = [1, 1]",
            "as_set([2, 1]) <= as_set([1, 2, 3])",
            "as_bag([1, 1]) >= [1]",
            "QUERY(n <* [1, 2, 3] | ODD(n)) = [1, 3]",
            "SIZEOF(QUERY(n <* [1, 2] | n > nothing)) = 0",
            "cells[-1] + cells[1] = 16",
            "[LOINDEX(cells), HIINDEX(cells), SIZEOF(cells)] = [-1, 1, 3]",
            "[LOBOUND(a.at), HIBOUND(a.at), HIINDEX(a.at)] = [1, 3, 2]",
            "VALUE_IN([a, b], twin)",
            "VALUE_UNIQUE([a, b])",
            "SIZEOF(readings - readings[1]) = 2",
            "SIZEOF(QUERY(r <* readings - readings[2] | 'E.SPAN' IN TYPEOF(r))) = 1",
        ],
    );
    assert_all(
        "FALSE",
        &["twin IN [a, b]", "VALUE_UNIQUE([a, twin])", "walk(1, 3, 2) = [3, 1]", "as_bag([1, 1]) <= as_bag([1, 2])"],
    );
}

#[test]
fn div_and_mod_with_negative_operands() {
    assert_all(
        "TRUE",
        &[
            "[9 DIV 4, -9 DIV 4, 9 DIV -4, -9 DIV -4] = [2, -3, -2, 3]",
            "[9 MOD 4, -9 MOD 4, 9 MOD -4, -9 MOD -4] = [1, 3, -1, -3]",
            "[8 DIV -4, 8 MOD -4] = [-2, 0]",
            "[9.9 DIV 4.9, 9.9 MOD -4.9] = [2, -1]",
            "NOT EXISTS(9 DIV 0) AND NOT EXISTS(9 MOD 0.5)",
        ],
    );
}

#[test]
fn an_aggregate_can_be_one_element_of_another() {
    assert_all(
        "TRUE",
        &[
            "as_table([]) + as_row([4, 5]) = [[4, 5]]",
            "as_table([]) + [4, 5] + [6] = [[4, 5], [6]]",
            "as_table([[4]]) + as_table([[5], [6]]) = [[4], [5], [6]]",
            "as_row([4, 5]) + as_table([[6]]) = [[4, 5], [6]]",
            "SIZEOF(as_table([[4]]) + as_row([])) = 2",
            "SIZEOF(as_table([[4]]) + []) = 1",
            "SIZEOF(as_groups([[4]]) + as_set([])) = 1",
            "SIZEOF(QUERY(row <* as_table([[4]]) | FALSE) + [5, 6]) = 1",
            "SIZEOF([[[4]]] + [[5], [6]]) = 2",
            "as_groups([[4, 5], [6]]) - as_set([5, 4]) = [[6]]",
            "as_groups([[4, 5], [6]]) - as_groups([[6]]) = [[4, 5]]",
            "SIZEOF(as_groups([[4]]) - [4] + [5, 6]) = 1",
            "SIZEOF(as_groups([[4]]) * as_groups([[7]]) + [5, 6]) = 1",
            "SIZEOF(as_groups([[4, 5]]) + as_set([5, 4])) = 1",
        ],
    );
}

#[test]
fn an_indeterminate_element_makes_a_comparison_unknown_unless_the_rest_decides() {
    assert_all(
        "UNKNOWN",
        &[
            "[4, nothing] :=: [4, 5]",
            "[4, nothing] :<>: [4, nothing]",
            "[[nothing]] :=: [[4]]",
            "as_bag([nothing, 4]) :=: as_bag([4, 5])",
            "as_bag([[nothing]]) = as_bag([[nothing]])",
            "[4, nothing] IN [[4, 5]]",
            "as_bag([4, 5]) <= as_bag([4, nothing])",
            "as_bag([4, 5]) >= as_bag([nothing])",
        ],
    );
    assert_all(
        "FALSE",
        &[
            "[4, nothing] :=: [5, 5]",
            "[4, nothing] :=: [4]",
            "as_bag([nothing, 4]) :=: as_bag([5, 6])",
            "[4, nothing] IN [[5, 5]]",
            "as_bag([5, 6]) <= as_bag([4, nothing])",
        ],
    );
    assert_all("TRUE", &["as_bag([4]) <= as_bag([nothing, 4])", "[4] IN [[nothing], [4]]"]);
}

#[test]
fn bounds_are_those_of_the_declaration() {
    assert_all(
        "TRUE",
        &[
            "[LOBOUND(one.before), HIBOUND(one.before)] = [1, 4]",
            "HIBOUND(b.ends) = 5",
            "(LOBOUND(a.starts) = 0) AND NOT EXISTS(HIBOUND(a.starts))",
            "most_of(a.at) = 2",
        ],
    );
}

#[test]
fn entities() {
    assert_all(
        "TRUE",
        &[
            "a = twin",
            "a :<>: twin",
            "one = other",
            "b.dim = 3",
            "SIZEOF(a.starts) = 2",
            "SELF\\thing.name + badge_name(SELF) = 'innerouter'",
            "origin.dim = 2",
            "thing('a') || spot([1., 2.]) = a",
            "(b\\thing || spot([0.])).name = 'b'",
            "moved(a).at[1] - a.at[1] = 98",
            "TYPEOF(a) = ['E.SPOT', 'E.THING', 'E.READING']",
            "TYPEOF(clearance) = ['E.GAP', 'E.SPAN', 'E.READING', 'REAL', 'NUMBER']",
            "'INTEGER' IN TYPEOF(1)",
            "'LIST' IN TYPEOF(a.at)",
            "SIZEOF(['E.LINK', 'E.THING', 'E.GONE'] * TYPEOF(b)) = 1",
            "SIZEOF(USEDIN(b, '')) = 3",
            "SIZEOF(USEDIN(a, 'E.LOOP.' + 'TAIL')) = 1",
            "USEDIN(a, 'E.LINK.HEAD')[1].head :=: a",
            "SIZEOF(USEDIN(a, 'E.LINK.GONE')) = 0",
            "ROLESOF(b) = ['E.LINK.HEAD', 'E.PROBE.B', 'E.PROBE.READINGS']",
        ],
    );
    assert_all("FALSE", &["a = b", "a :=: twin", "'E.LINK' IN TYPEOF(a)", "'E.ANGLE' IN TYPEOF(clearance)"]);
}

#[test]
fn statements() {
    assert_all(
        "TRUE",
        &[
            "fibonacci(15) = 610",
            "walk(1, 99, 1) = [1, 3, 4, 5, 6]",
            "walk(3, 1, -1) = [3, 1]",
            "walk(19, 99, 1) = [19, 20]",
            "walk(39, 99, 1) = [39]",
            "SIZEOF(walk(1, ?, 1)) = 0",
            "word(fit) + word(large) + word(?) = 'modestbignone'",
            "shuffled([1, 2, 3]) = [9, 2, 10]",
            "scaled(2, 3) + scaled(5, 3) = 21",
            "squares(-2, 1)[-2] = 4",
        ],
    );
}

fn offenders(report: &Report) -> Vec<(&str, Vec<u64>)> {
    let instances = |finding: &steplens::Finding| {
        finding.places.iter().filter_map(|place| place.instance).map(|Id(name)| name).collect()
    };
    findings(report).into_iter().map(|finding| (finding.code, instances(finding))).collect()
}

#[test]
fn a_type_s_rule_holds_wherever_its_value_stands() {
    let express = "SCHEMA s; TYPE width = REAL; WHERE wr1 : SELF > 0; END_TYPE; TYPE kerf = width; END_TYPE; TYPE shift = REAL; END_TYPE;
        TYPE either = SELECT (width, shift); END_TYPE;
        ENTITY cut; plain : kerf; rows : LIST OF LIST OF width; chosen : either; END_ENTITY; END_SCHEMA;";
    let data = "#1=CUT(1.,((1.)),SHIFT(-1.));#2=CUT(-1.,(),WIDTH(1.));#3=CUT(1.,((1.),(1.,0.)),WIDTH(1.));#4=CUT(1.,(),KERF(-1.));";
    assert_eq!(offenders(&check_against(express, data)), [("where-rule", vec![2, 3, 4])]);
}

#[test]
fn bounds_and_widths_may_be_expressions() {
    let express = "SCHEMA s; ENTITY row; n : INTEGER; cells : ARRAY [n:2 * n] OF INTEGER; tag : STRING(n);
        WHERE wr1 : cells[n] = 1; END_ENTITY; END_SCHEMA;";
    let report = check_against(express, "#1=ROW(2,(1,0,0),'ab');#2=ROW(2,(1,0),'ab');#3=ROW(1,(1,0),'ab');");
    assert_eq!(offenders(&report), [("where-rule", vec![2]), ("where-rule", vec![3])]);
}

#[test]
fn a_global_rule_names_its_offenders_and_shows_its_text() {
    let express = "SCHEMA s; ENTITY nut; pitch : OPTIONAL REAL; END_ENTITY; RULE fine FOR (nut); LOCAL most : REAL := 1.; END_LOCAL;
        WHERE wr1 : SIZEOF(QUERY(n <* nut | n.pitch > most)) = 0; END_RULE; END_SCHEMA;";
    let report = check_against(express, "#1=NUT(2.);#2=NUT(1.);#3=NUT($);#4=NUT(3.);");
    assert_eq!(offenders(&report), [("global-rule", vec![1, 4])]);
    assert!(findings(&report)[0].message.contains("fine.wr1"));
    assert!(findings(&report)[0].help.ends_with("\nwr1 : SIZEOF(QUERY(n <* nut | n.pitch > most)) = 0;"));
}

#[test]
fn a_broken_instance_is_evaluated_and_causes_no_follow_on_finding() {
    let express = "SCHEMA s; ENTITY pin; name : STRING; length : REAL; INVERSE holder : box FOR held;
        WHERE named : EXISTS(name); long : length > 0; END_ENTITY; ENTITY box; held : pin; END_ENTITY; END_SCHEMA;";
    let report = check_against(express, "#1=PIN(5,-1.);#2=BOX(#1);#3=PIN('',1.);#4=BOKS(#3);");
    assert_eq!(offenders(&report), [("wrong-type", vec![1]), ("unknown-entity", vec![4]), ("where-rule", vec![1])]);
    assert!(findings(&report)[2].message.contains("pin.long"));
}

#[test]
fn a_fault_that_the_guide_reports_is_not_reported_twice() {
    let express = "SCHEMA s; ENTITY document; id : STRING; END_ENTITY;
        ENTITY document_file SUBTYPE OF (document); WHERE wr3 : FALSE; wr4 : FALSE; END_ENTITY; END_SCHEMA;";
    let report = check_against(express, "#1=DOCUMENT_FILE('a');");
    assert_eq!(codes(&report), ["where-rule", "file-without-medium", "files-not-checked"]);
    assert!(findings(&report)[0].message.contains("wr4"));
}

#[test]
fn a_rule_that_cannot_finish_is_listed_and_is_neither_pass_nor_fault() {
    for (body, reason) in [
        ("REPEAT WHILE TRUE; n := n + SIZEOF([0 : 1000]); END_REPEAT;", "steps"),
        ("RETURN (f(n + 1));", "depth"),
        ("REPEAT WHILE TRUE; s := s + s; END_REPEAT;", "size"),
        ("REPEAT WHILE TRUE; n := [n]; END_REPEAT;", "size"),
        ("n := []; REPEAT i := 1 TO 4000; n[i] := i; END_REPEAT; n := [n : 4000];", "size"),
        ("RETURN (undeclared(n));", "undeclared is not declared"),
    ] {
        let express = format!(
            "SCHEMA s; ENTITY a; WHERE stuck : f(0); sound : TRUE; END_ENTITY;
            FUNCTION f(n : GENERIC) : BOOLEAN; LOCAL s : STRING := 'x'; END_LOCAL; {body} RETURN (FALSE); END_FUNCTION; END_SCHEMA;"
        );
        let report = check_against(&express, "#1=A();");
        assert_eq!(
            (report.verdict, report.files[0].checks.rules, codes(&report)),
            (Verdict::Valid, Coverage::Partial, vec!["rule-not-evaluated"])
        );
        let message = &findings(&report)[0].message;
        assert!(message.contains("a.stuck") && message.contains(reason), "{message}");
        assert_eq!(findings(&report)[0].subject, "a.stuck");
    }
}

#[test]
fn a_rule_with_a_known_mistake_is_a_note() {
    let check = |schema: &str, name: &str| {
        let express = format!(
            "SCHEMA {schema}; ENTITY a; name : STRING; END_ENTITY; RULE application_protocol_definition_required FOR (a);
            WHERE wr1 : a[1].name = '{name}'; END_RULE; END_SCHEMA;"
        );
        check_against(&express, "#1=A('');")
    };
    let report = check("automotive_design", "AUTOMOTIVE_DESIGN_LF");
    let finding = findings(&report).into_iter().find(|finding| finding.code == "global-rule").unwrap();
    assert_eq!((report.verdict, finding.severity), (Verdict::Valid, Severity::Note));
    assert!(finding.help.contains("known mistake"));
    assert_eq!(check("automotive_design", "automotive_design").verdict, Verdict::Invalid);
    assert_eq!(check("another", "AUTOMOTIVE_DESIGN_LF").verdict, Verdict::Invalid);
}

#[test]
fn a_rule_that_often_fails_is_explained_above_its_text() {
    let help = |condition: &str| {
        let express = format!(
            "SCHEMA s; ENTITY founded_item; users, n : INTEGER; WHERE wr1 : {condition}; END_ENTITY; END_SCHEMA;"
        );
        let report = check_against(&express, "#1=FOUNDED_ITEM(0,0);");
        assert_eq!(report.verdict, Verdict::Invalid);
        findings(&report)[0].help.clone()
    };
    let explained = help("users > 0");
    let (words, text) = explained.split_once('\n').unwrap();
    assert!(words.contains("must be used by another item"), "{words}");
    assert_eq!(text, "wr1 : users > 0;");
    // A rule of the same name that asks for something else gets no explanation.
    assert!(help("n > 0").starts_with("Change the data"));
}

#[test]
fn a_query_through_a_function_that_loops_finds_every_element() {
    let express = "SCHEMA s; ENTITY a; END_ENTITY; ENTITY b; all : LIST OF a; WHERE wr1 : count(all) = 18; END_ENTITY;
        FUNCTION has(x : a; l : LIST OF a) : BOOLEAN;
          REPEAT i := 1 TO SIZEOF(l); IF l[i] :=: x THEN RETURN (TRUE); END_IF; END_REPEAT; RETURN (FALSE);
        END_FUNCTION;
        FUNCTION count(l : LIST OF a) : INTEGER; LOCAL n : INTEGER := 0; m : LIST OF a; END_LOCAL;
          REPEAT j := 1 TO 2; m := l; n := n + SIZEOF(QUERY(e <* l | has(e, m))); END_REPEAT; RETURN (n);
        END_FUNCTION; END_SCHEMA;";
    let data: String = (1..=9).map(|number| format!("#{number}=A();")).collect();
    assert_no_finding(express, &(data + "#10=B((#1,#2,#3,#4,#5,#6,#7,#8,#9));"));
}

#[test]
fn a_name_means_what_it_means_where_it_is_written() {
    for body in [
        "PROCEDURE fill; v := [1, 2]; END_PROCEDURE;
         LOCAL p, q, r : INTEGER := 3; v : ARRAY [r : r + 1] OF INTEGER; END_LOCAL; fill; RETURN (LOINDEX(v));",
        "LOCAL v : triple; END_LOCAL; RETURN (SIZEOF(v));",
        "ALIAS other FOR k; k := 3; RETURN (other); END_ALIAS;",
    ] {
        let express = format!(
            "SCHEMA s; CONSTANT k : INTEGER := 3; END_CONSTANT; TYPE triple = ARRAY [1 : k] OF INTEGER; END_TYPE;
            ENTITY a; WHERE wr1 : NVL(f(7), 0) = 3; END_ENTITY;
            FUNCTION f(k : INTEGER) : INTEGER; {body} END_FUNCTION; END_SCHEMA;"
        );
        assert_no_finding(&express, "#1=A();");
    }
}

#[test]
fn a_search_whose_inner_function_reads_its_parameter_runs_as_written() {
    let express =
        "SCHEMA s; ENTITY a; next : SET OF a; below : INTEGER; WHERE wr1 : SIZEOF(f(SELF, [])) = below; END_ENTITY;
        FUNCTION f(x : a; seen : SET OF a) : SET OF a;
          FUNCTION around(y : a) : SET OF a; RETURN (x.next); END_FUNCTION;
          LOCAL found : SET OF a := []; passed : SET OF a := seen + x; near : SET OF a := around(x); END_LOCAL;
          REPEAT i := 1 TO HIINDEX(near);
            IF NOT (near[i] IN passed) THEN found := found + near[i] + f(near[i], passed); END_IF;
          END_REPEAT; RETURN (found);
        END_FUNCTION; END_SCHEMA;";
    assert_no_finding(express, "#1=A((#2),2);#2=A((#3),1);#3=A((),0);");
}

#[test]
fn a_bad_value_behind_a_local_variable_or_a_derived_use_causes_no_follow_on_finding() {
    let express = "SCHEMA s; ENTITY a; END_ENTITY; ENTITY b; own : a; END_ENTITY;
        RULE all_used FOR (a, b); LOCAL used : SET OF a := QUERY(x <* a | SIZEOF(QUERY(y <* b | y.own :=: x)) > 0); END_LOCAL;
        WHERE wr1 : SIZEOF(QUERY(x <* a | NOT (x IN used))) = 0; END_RULE; END_SCHEMA;";
    assert_eq!(codes(&check_against(express, "#1=A();")), ["global-rule"]);
    assert_eq!(codes(&check_against(express, "#1=A();#2=B('x');")).len(), 1);

    let express = "SCHEMA s; ENTITY a; WHERE wr1 : SIZEOF(USEDIN(SELF, 'S.B.OWN')) = 1; END_ENTITY; ENTITY b; own : a; END_ENTITY;
        ENTITY c SUBTYPE OF (b); pair : LIST [2:2] OF a; DERIVE SELF\\b.own : a := pair[1]; END_ENTITY; END_SCHEMA;";
    assert_eq!(codes(&check_against(express, "#1=A();")), ["where-rule"]);
    assert_eq!(codes(&check_against(express, "#1=A();#2=C(*,(#1));")).len(), 1);
}

#[test]
fn a_built_set_has_no_repeats_and_value_unique_compares_as_equals_does() {
    let express = "SCHEMA s; TYPE span = REAL; END_TYPE; TYPE angle = REAL; END_TYPE; TYPE reading = SELECT (span, angle); END_TYPE;
        ENTITY b; own : SET OF INTEGER; END_ENTITY; ENTITY a; readings : LIST OF reading;
        WHERE wr1 : SIZEOF(b([1, 1]).own) = 1; wr2 : VALUE_UNIQUE(readings) = (readings[1] <> readings[2]); END_ENTITY; END_SCHEMA;";
    assert_no_finding(express, "#1=A((SPAN(1.),ANGLE(1.)));");
}
