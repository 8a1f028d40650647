//! Impact follows from what is lost, so the same code is harmless in one place and not in another.

use steplens::Decision::{Accept, Reject, Review};
use steplens::{Decision, Input, Options, Verdict};

use crate::models::*;
use crate::support::*;

const STYLES: &str = "#30=COLOUR_RGB('',1.,0.,0.);#31=DRAUGHTING_PRE_DEFINED_CURVE_FONT('continuous');
#32=CURVE_STYLE('',#31,POSITIVE_LENGTH_MEASURE(0.1),#30);#33=PRESENTATION_STYLE_ASSIGNMENT((#32));#34=STYLED_ITEM('',(#33),#10);
#35=PERSON('p','Writer',$,$,$,$);#36=CARTESIAN_POINT('spare',(7.,7.,7.));
#37=SHAPE_ASPECT('face',$,#113,.T.);#38=DIMENSIONAL_SIZE(#37,'diameter');";

#[track_caller]
fn assert_decisions(cases: &[(&str, &str, &str, Decision)]) {
    let sound = with_more(&leaf("NUT", "A"), STYLES);
    assert_eq!(codes(&check_whole(&sound)), [""; 0]);
    for &(from, to, code, decision) in cases {
        let report = check_whole(changed(&sound, from, to));
        assert_eq!((codes(&report), report.decision), (vec![code], decision), "{from} to {to}");
        assert_eq!(report.files[0].decision, decision);
    }
}

#[test]
fn a_value_counts_by_its_attribute_and_by_what_uses_it() {
    assert_decisions(&[
        ("#9=CARTESIAN_POINT(''", "#9=CARTESIAN_POINT($", "missing-value", Accept),
        ("(5.,0.,0.)", "$", "missing-value", Review),
        ("(5.,0.,0.)", "*", "not-derived", Review),
        ("(7.,7.,7.)", "$", "missing-value", Accept),
        ("PRODUCT('NUT',''", "PRODUCT('NUT',$", "missing-value", Accept),
        ("PRODUCT('NUT'", "PRODUCT($", "missing-value", Review),
        ("$,(#2));#111", "$,());#111", "aggregate-size", Accept),
        ("SIZE(#37", "SIZE($", "missing-value", Review),
        ("(5.,0.,0.)", "(5,0.,0.)", "wrong-type", Accept),
        ("(5.,0.,0.)", "('5',0.,0.)", "wrong-type", Review),
        ("(5.,0.,0.)", "(5E0,0.,0.)", "malformed-number", Accept),
        ("(5.,0.,0.)", "(NaN,0.,0.)", "malformed-number", Review),
        ("#9=CARTESIAN_POINT(''", "#9=CARTESIAN_POINT(", "empty-parameter", Accept),
        ("'',#8,$,$)", "'',#8,,$)", "empty-parameter", Accept),
        ("'',#8,$,$)", "'',,$,$)", "empty-parameter", Review),
        ("'',#8,$,$)", "'',#8,#18446744073709551615,$)", "undefined-name", Accept),
        ("LENGTH_MEASURE(25.4)", "25.4", "select-value", Accept),
        ("(#33),#10)", "(#33),#116)", "reference-type", Accept),
        ("(#8,#9)", "(#8,#30)", "reference-type", Review),
        ("'Writer',$,$,$,$", "'Writer',$,$,$", "attribute-count", Accept),
        ("POLYLINE('',", "POLYLINE(", "attribute-count", Review),
    ]);
}

#[test]
fn a_record_counts_by_what_needs_it() {
    assert_decisions(&[
        ("#9=CARTESIAN_POINT('',(5.,0.,0.));", "", "undefined-name", Reject),
        ("#37=SHAPE_ASPECT('face',$,#113,.T.);", "", "undefined-name", Review),
        ("#30=COLOUR_RGB('',1.,0.,0.);", "", "undefined-name", Accept),
        ("(5.,0.,0.)", "(5. 0.,0.)", "unexpected-token", Reject),
        ("(5.,0.,0.));", "(5.,0.,0.)", "unexpected-token", Reject),
        ("(#113,#116)", "(#113 #116)", "unexpected-token", Reject),
        ("'diameter')", "'diameter' x)", "lone-apostrophe", Review),
        ("1.,0.,0.);#31", "1. 0.,0.);#31", "unexpected-token", Accept),
        ("#9=CARTESIAN_POINT", "#9=CARTESIAN_POIMT", "unknown-entity", Reject),
        ("PRODUCT_CONTEXT(", "MECHANICAL_CONTEXT(", "unknown-entity", Accept),
        ("ENDSEC;\nEND-ISO-10303-21;", "", "cut-off", Reject),
        ("END-ISO-10303-21;", "END-ISO-10303-21;\nSent from my desk", "file-structure", Accept),
        ("END-ISO-10303-21;", "END-ISO-10303-21;#99=DIRECTION('',(1.,0.));", "file-structure", Review),
        ("2026-03-02T10:15:00", "yesterday", "header-attribute", Accept),
    ]);
}

#[test]
fn the_worst_place_counts_even_past_the_first_hundred() {
    let styles: String = (1000..1300).map(|n| format!("#{n}=PRESENTATION_STYLE_ASSIGNMENT((#99999));\n")).collect();
    let harmless = with_more(&leaf("NUT", "A"), &styles);
    let worse = with_more(
        &changed(&harmless, "#9=CARTESIAN_POINT('',(5.,0.,0.));#10=POLYLINE('',(#8,#9));", ""),
        "#10=POLYLINE('',(#8,#9));",
    );
    assert_eq!([harmless, worse].map(|text| check_whole(text).decision), [Accept, Reject]);
}

#[test]
fn a_draft_may_have_entities_of_its_own_but_not_misspelt_ones() {
    let draft = leaf("NUT", "A").replace("AUTOMOTIVE_DESIGN", "AUTOMOTIVE_DESIGN_CC2");
    assert_eq!(check_whole(with_more(&draft, "#30=PRODUCT_KIND_OF_DRAFT('part',(#110));")).decision, Accept);
    assert_eq!(check_whole(changed(&draft, "POLYLINE", "POLYLIME")).decision, Reject);
    assert_eq!(check_whole(changed(&draft, "POLYLINE", "QQQQQQQQ")).decision, Review);
}

#[test]
fn a_guessed_code_page_needs_review_only_where_an_id_depends_on_it() {
    let latin =
        |from: &str, to: &str| encoding_rs::WINDOWS_1252.encode(&changed(&leaf("NUT", "A"), from, to)).0.into_owned();
    assert_eq!(check_whole(latin("'NUT',''", "'NUT','Größe 6'")).decision, Accept);
    assert_eq!(check_whole(latin("'NUT'", "'Größe 6'")).decision, Review);
    let given = Options::default().encoding("windows-1252").unwrap();
    assert_eq!(steplens::check(&[Input::new("a.stp", latin("'NUT'", "'Größe 6'"))], &given).decision, Accept);
}

#[test]
fn a_file_counts_by_its_role_and_by_where_it_is() {
    for (path, role, present, decision, headline) in [
        ("", "mandatory", "a.pdf", Accept, "nothing that was checked is missing or lost"),
        ("", "mandatory", "b.pdf", Reject, "1 file is missing"),
        ("", "informative", "b.pdf", Review, "1 file that may not be needed is missing"),
        ("", "mandatory", "A.pdf", Review, "1 file is not exactly where it should be"),
        ("https://plm.example", "mandatory", "b.pdf", Review, "1 mandatory document is kept elsewhere"),
        ("https://plm.example", "informative", "b.pdf", Accept, "nothing that was checked is missing or lost"),
    ] {
        let report = check_files(&[("top.stp", &referring(&[(path, "a.pdf", role)])), (present, "%PDF-1.4\n%%EOF\n")]);
        assert_eq!((report.decision, report.headline.as_str()), (decision, headline), "{path} {role} {present}");
    }
    let alone = |path, role| check_whole(referring(&[(path, "a.pdf", role)])).decision;
    assert_eq!(alone("", "informative"), Review);
    assert_eq!(
        [alone("https://plm.example", "mandatory"), alone("https://plm.example", "informative")],
        [Review, Accept]
    );
}

/// Thirty files with a harmless error each. The last is also cut off.
fn many_files() -> Vec<(String, String)> {
    let file = |number: usize| {
        let text = changed(&leaf(&format!("P{number}"), "A"), "POLYLINE(''", "POLYLINE($");
        (format!("p{number:02}.stp"), if number == 29 { text[..text.len() - 60].to_owned() } else { text })
    };
    (0..30).map(file).collect()
}

#[test]
fn one_cause_in_many_files_is_one_entry() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in many_files() {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let path = folder.path().to_str().unwrap();
    insta::assert_snapshot!("text_for_many_files", run_check(&[path], "").output);
    let verbose = run_check(&["--verbose", path], "").output;
    assert!(
        verbose.contains("the same in 29 other files: p01.stp, p02.stp") && verbose.contains("POLYLINE($"),
        "{verbose}"
    );

    let report = run_check(&["--format", "json", path], "").json();
    let causes: Vec<_> =
        report["causes"].as_array().unwrap().iter().map(|it| (it["code"].as_str().unwrap(), &it["files"])).collect();
    assert_eq!(causes, [("cut-off", &1.into()), ("missing-value", &30.into())]);
}

#[test]
fn the_decision_and_the_verdict_are_independent() {
    let harmless_error = changed(&leaf("NUT", "A"), "POLYLINE(''", "POLYLINE($");
    let doubtful_unit = changed(&leaf("NUT", "A"), "(25.4)", "(2.54)");
    let [first, second] = [&harmless_error, &doubtful_unit].map(check_whole);
    assert_eq!(
        [(first.verdict, first.decision), (second.verdict, second.decision)],
        [(Verdict::Invalid, Accept), (Verdict::Warnings, Review)]
    );

    let statuses = |input: &str| {
        ["error", "warning", "reject", "review"].map(|level| run_check(&["--fail-on", level, "-"], input).status)
    };
    assert_eq!(
        [statuses(&harmless_error), statuses(&doubtful_unit), statuses("")],
        [[1, 1, 0, 0], [0, 1, 0, 1], [1; 4]]
    );
}

#[test]
fn sarif_has_paths_from_the_working_folder_and_keeps_text_as_text() {
    let log = run_check(&["--format", "sarif", "tests/released/delivery"], "").json();
    let run = &log["runs"][0];
    for result in run["results"].as_array().unwrap() {
        assert_eq!(
            run["tool"]["driver"]["rules"][result["ruleIndex"].as_u64().unwrap() as usize]["id"],
            result["ruleId"]
        );
        let uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap();
        assert!(std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join(uri).is_file(), "{uri}");
    }
    let text = changed(&referring(&[("", "a.pdf", "mandatory")]), "'a.pdf'", "'{0}[see](here).pdf'");
    let mut log = run_check(&["--format", "sarif", "-"], &text).json();
    log["runs"][0]["tool"]["driver"]["version"].take();
    insta::assert_snapshot!("sarif", serde_json::to_string_pretty(&log).unwrap());
}
