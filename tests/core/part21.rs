use steplens::{Coverage, Id, Report, Verdict};

use crate::support::*;

const THREE: &str = "#1=APPLICATION_CONTEXT('a');\n#2=PRODUCT_CONTEXT('b',#1,'c');\n#3=PRODUCT('p','',$,(#2));";

/// The code and subject of each finding.
pub fn causes(report: &Report) -> Vec<String> {
    findings(report)
        .iter()
        .map(|finding| format!("{} {}", finding.code, finding.subject).trim_end().to_owned())
        .collect()
}

#[test]
fn edition_3_sections_are_read() {
    let sections = "ANCHOR;<top>=#3{kind:'part'}{Of:(1,<b.stp>,())};<none>=$;ENDSEC;\n\
        REFERENCE;#2=<b.stp#context>;@7=<b.stp#name>;#8=<#top>;ENDSEC;\nDATA('one',('AUTOMOTIVE_DESIGN'));";
    let text = changed(
        &file("#3=PRODUCT('p',@7,$,(#2,#DEFAULT));\nENDSEC;DATA('two',('AUTOMOTIVE_DESIGN'));"),
        "DATA;",
        sections,
    );
    let report = check_one(text.replace("2;1", "4;3") + "SIGNATURE\nQUJD\nENDSEC;SIGNATURE;REVG ENDSEC;");
    assert_eq!(codes(&report), ["signature-unverified", "schema-not-checked", "files-not-checked"]);
    assert_eq!((report.files[0].instances, report.files[0].external_files), (1, 2));
}

#[test]
fn scopes_nest_and_their_owners_are_kept() {
    let report = read(file(
        "#3=&SCOPE #2=&SCOPE #1=APPLICATION_CONTEXT('a'); ENDSCOPE /#1/ PRODUCT_CONTEXT('',#1,'');\nENDSCOPE PRODUCT('hub','',$,(#2));",
    ));
    assert_eq!((report.instances, report.findings.len(), report.graph.nodes[0].label.as_str()), (3, 0, "hub"));
    assert_eq!(faults(&check_one(file("#3=&SCOPE #1=APPLICATION_CONTEXT('a');"))), ["file-structure"]);
}

#[test]
fn what_is_not_checked_makes_the_schema_layer_partial() {
    let user_defined = read(file("#1=!MINE(!UNIT(2),\"2A\",#1);"));
    assert_eq!((user_defined.verdict, user_defined.checks.schema), (Verdict::Valid, Coverage::Partial));

    let sections =
        changed(&file(THREE), "DATA;", "DATA('a',('OTHER'));#9=WIDGET();ENDSEC;DATA('b',('AUTOMOTIVE_DESIGN'));");
    let foreign = read(changed(&sections, "SCHEMA((", "SCHEMA(('OTHER',").replace("2;1", "3;1"));
    assert_eq!((foreign.verdict, foreign.instances, foreign.checks.schema), (Verdict::Valid, 4, Coverage::Partial));
}

#[test]
fn a_bad_record_is_located_and_the_others_are_still_read() {
    for (bad, code, column) in [
        ("PRODUCT_CONTEXT('it's',#1,'c');", "lone-apostrophe", 23),
        ("PRODUCT_CONTEXT('2' pipe',#1,'c');", "lone-apostrophe", 22),
        ("PRODUCT_CONTEXT('b,#1,'c');", "unclosed-string", 20),
        ("PRODUCT_CONTEXT('b',#1,'c);", "unclosed-string", 27),
        ("PRODUCT_CONTEXT('b',#1,'c’);", "typographic-quotes", 29),
        ("PRODUCT_CONTEXT(\"b\",#1,'c');", "unexpected-token", 20),
        ("PRODUCT_CONTEXT('ü' #1,'c');", "unexpected-token", 24),
        ("PRODUCT_CONTEXT('b',#1,'c';", "unexpected-token", 30),
        ("PRODUCT_CONTEXT('b',#1", "unexpected-token", 0),
        ("PRODUCT_CONTEXT('it's' /* was #3=APPLICATION_CONTEXT('old'); */);", "lone-apostrophe", 23),
        ("PRODUCT_CONTEXT('b',#1 /*\n#3=APPLICATION_CONTEXT('old');\n*/", "unexpected-token", 0),
        ("PRODUCT_CONTEXT('it's /*',#1,'c');", "lone-apostrophe", 23),
    ] {
        for line_end in ["\n", "\r\n", "\r"] {
            let report = read(changed(&file(THREE), "PRODUCT_CONTEXT('b',#1,'c');", bad).replace('\n', line_end));
            let [finding] = report.findings.as_slice() else { panic!("{bad}: {:?}", report.findings) };
            let place = &finding.places[0];
            assert_eq!(
                (finding.code, place.instance, report.instances, report.lost),
                (code, Some(Id(2)), 2, 1),
                "{bad}"
            );
            assert!(column == 0 || (place.line, place.column) == (9, column), "{bad}: {place:?}");
            assert_eq!(report.checks.schema, Coverage::Partial);
        }
    }
}

#[test]
fn recovery_works_in_a_file_of_one_line() {
    let report = read(changed(&file(THREE), "'b'", "'b").replace('\n', ""));
    assert_eq!((report.instances, report.lost, report.findings.len()), (2, 1, 1));
}

#[test]
fn a_record_whose_values_can_be_told_apart_is_kept() {
    for data in [
        "#1=DIRECTION('',(1E5,.5,1.e5,1.0D3));",
        "#1=DIRECTION('',(-nan(ind),1.#INF00));",
        "#1=DIRECTION(,(1.,0.));",
        "#1=DIRECTION(“x”,(1.,0.));",
    ] {
        let report = read(file(&data.replace("1.e5,", "")));
        assert_eq!(
            (report.instances, report.lost, report.findings.len(), report.verdict),
            (1, 0, 1, Verdict::Invalid),
            "{data}"
        );
    }
}

#[test]
fn of_two_records_with_one_name_the_first_is_kept() {
    let report = read(file(&format!("{THREE}\n#3=PRODUCT('q','',$,(#2));")));
    assert_eq!((report.instances, report.lost, report.graph.nodes[0].label.as_str()), (3, 1, "p"));
}

#[test]
fn curly_quotes_that_merge_two_strings_are_named() {
    let report = read(changed(&file(THREE), "'p',''", "'p’, ‘q'"));
    assert_eq!((report.findings.len(), report.findings[0].code, report.instances), (1, "typographic-quotes", 3));
}

#[test]
fn both_sides_of_a_merge_conflict_give_one_finding() {
    let conflict = "<<<<<<< ours\n#4=DIRECTION('',(1.,0.));\n=======\n#4=DIRECTION('',(0.,1.));\n>>>>>>> theirs";
    assert_eq!(codes(&check_one(file(conflict))), ["merge-conflict"]);
    let whole = file(THREE);
    assert_eq!(codes(&check_one(format!("<<<<<<< ours\n{whole}=======\n{whole}>>>>>>> theirs\n"))), ["merge-conflict"]);
}

#[test]
fn a_cut_off_file_is_not_blamed_for_what_it_lacks() {
    let report = check_one(&VALVE[..VALVE.find("#42=").unwrap() + 9]);
    assert_eq!(faults(&report), ["cut-off"]);
    assert_eq!(report.files[0].checks.guide, Coverage::Partial);
}

#[test]
fn pasted_instances_give_their_graph_and_one_finding() {
    let report = check_one(THREE);
    assert_eq!((faults(&report), report.files[0].graph.nodes.len()), (vec!["file-structure"], 1));
}

#[test]
fn a_second_file_after_the_end_is_not_passed_over() {
    let report = read(file(THREE).repeat(2));
    assert_eq!((report.verdict, report.checks.syntax), (Verdict::Invalid, Coverage::Partial));
}

#[test]
fn header_fields_are_carried() {
    let header = read(VALVE).header.unwrap();
    assert_eq!((header.name.as_deref(), header.organization), (Some("valve.stp"), vec!["Example Valves".to_owned()]));
}

#[test]
fn other_files_are_named_for_what_they_seem() {
    for (bytes, what) in [
        (&b""[..], "empty"),
        (b"\n<!DOCTYPE html><pre>\nISO-10303-21;\n</pre>", "HTML"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"<?xml version='1.0'?><iso_10303_28/>", "STEP XML"),
        (b"%PDF-1.4", "PDF"),
        (b"\x01\x02\0\0\0\x07\0", "binary"),
        (b"Rar!\x1a\x07", "RAR"),
        (b"SCHEMA a; END_SCHEMA;", "EXPRESS"),
    ] {
        let report = read(bytes);
        assert_eq!((report.verdict, report.checks.syntax), (Verdict::Unreadable, Coverage::Skipped));
        assert!(report.findings[0].message.contains(what), "{what}: {}", report.findings[0].message);
    }
}

#[test]
fn one_mistake_gives_one_finding() {
    for (from, to, code, lost) in [
        ("#1=", "# 1=", "unexpected-token", 1),
        ("#1=", "1=", "unexpected-token", 1),
        ("#2=", "// a remark (in brackets)\n#2=", "unexpected-token", 0),
        ("#2=", ";#2=", "unexpected-token", 0),
        ("'c')", "'c',)", "empty-parameter", 0),
        ("#2=", "#9=DIRECTION('',(0.,0.,1.,));#2=", "empty-parameter", 0),
        ("FILE_NAME(", "FILE_NAME('extra',", "header-attribute", 0),
    ] {
        let report = check_one(changed(&file(THREE), from, to));
        assert_eq!((codes(&report), report.files[0].lost), (vec![code], lost), "{to}");
    }
}

#[test]
fn a_time_stamp_must_be_a_time_that_exists() {
    let check = |stamp| causes(&check_one(changed(&file(THREE), "2026-03-02T10:15:00", stamp)));
    for stamp in ["2024-02-29T00:00:00", "2000-02-29T24:00:00", "2016-12-31T23:59:60.5Z", "2026-04-30T10:00:00-09:30"] {
        assert_eq!(check(stamp), [""; 0], "{stamp}");
    }
    for stamp in [
        "2026-02-29T10:00:00",
        "1900-02-29T10:00:00",
        "2026-04-31T10:00:00",
        "2026-01-00T10:00:00",
        "2026-01-01T24:30:00",
        "2026-01-01T10:00:00+25:00",
        "2026-01-01T10:00:00+01:60",
    ] {
        assert_eq!(check(stamp), ["header-attribute file_name.time_stamp"], "{stamp}");
    }
}

#[test]
fn a_header_without_its_opening_keywords_is_read() {
    for opening in ["ISO-10303-21;\nHEADER;\n", "ISO-10303-21;\n", "HEADER;\n"] {
        let report = read(changed(&file(THREE), opening, ""));
        let [finding] = report.findings.as_slice() else { panic!("{opening}: {:?}", report.findings) };
        assert_eq!((finding.code, report.checks.schema, report.instances), ("file-structure", Coverage::Done, 3));
        assert!(
            finding.help.contains(opening.lines().next().unwrap()) && !finding.help.contains("Remove"),
            "{}",
            finding.help
        );
    }
}

/// A file at an implementation level, with a REFERENCE section.
fn with_references(level: &str, references: &str, data: &str) -> String {
    changed(&file(data), "DATA;", &format!("REFERENCE;{references}ENDSEC;DATA;")).replace("2;1", level)
}

#[test]
fn a_value_name_is_not_the_instance_with_the_same_number() {
    assert_eq!(causes(&check_one(changed(&file(THREE), ",#1,", ",@1,"))), ["undefined-name value-name"]);
    let references = "@7=<b.stp#x>;#8=<b.stp#y>;";
    let check = |level, data| {
        let mut found = causes(&check_one(with_references(level, references, data)));
        found.retain(|cause| cause != "files-not-checked");
        found
    };
    assert_eq!(check("4;3", "#2=PRODUCT_CONTEXT(@7,#8,'');"), [""; 0]);
    assert_eq!(check("4;2", "#2=PRODUCT_CONTEXT(@7,#8,'');"), ["implementation-level value-name"]);
    assert_eq!(check("4;3", "#2=PRODUCT_CONTEXT(@8,#8,'');"), ["undefined-name value-name"]);
    assert_eq!(check("4;3", "#2=PRODUCT_CONTEXT(@7,#7,'');"), ["undefined-name"]);
}

#[test]
fn a_constant_needs_the_level_that_allows_it() {
    for level in ["2;1", "4;1", "4;2"] {
        let report = check_one(file("#1=APPLICATION_CONTEXT(@NAME);").replace("2;1", level));
        assert_eq!((causes(&report), report.verdict), (vec!["implementation-level constant".into()], Verdict::Invalid));
    }
}

#[test]
fn a_uuid_that_no_anchor_has_is_outside_the_delivery() {
    const UUID: &str = "0f8fad5b-d9cb-469f-a165-70867728950e";
    let referring_to = |name: &str| with_references("4;2", &format!("#1=<#{name}>;"), "#2=PRODUCT_CONTEXT('',#1,'');");
    let report = check_folder(&[("a.stp", referring_to(UUID).as_bytes())]);
    assert_eq!(faults(&report), [""; 0]);
    let links = serde_json::to_value(&report.package.unwrap().links).unwrap();
    assert_eq!(links[0]["status"], "outside");
    assert_eq!(links[0]["wanted"], format!("urn:uuid:{UUID}"));

    let anchored = changed(&referring_to(UUID), "REFERENCE;", &format!("ANCHOR;<{UUID}>=#2;ENDSEC;REFERENCE;"));
    assert_eq!(read(anchored).external_files, 0);
    assert_eq!(causes(&check_one(referring_to(&UUID[1..]))), ["undefined-name anchor"]);
}

#[test]
fn the_none_of_solidworks_is_told_apart_from_other_undefined_names() {
    let report = check_one(file("#1=VECTOR('',#18446744073709551615,1.);#2=VECTOR('',#9,1.);"));
    assert_eq!(causes(&report), ["undefined-name solidworks-none", "undefined-name"]);
    assert!(findings(&report)[0].message.contains("SolidWorks"));
}

#[test]
fn a_no_break_space_between_any_tokens_is_reported_and_the_record_is_kept() {
    let whole = file(THREE).replace("2;1", "4;1");
    let tokens = [
        "HEADER;",
        "FILE_NAME",
        "(''),",
        "DATA",
        "#2=",
        "=PRODUCT(",
        "PRODUCT(",
        "('p'",
        ",#1",
        "#1,",
        "(#2)",
        "));\nENDSEC;\nEND",
        "END-",
    ];
    for space in ['\u{a0}', '\u{202f}', '\u{3000}', '\u{200b}'] {
        for token in tokens {
            let report = check_one(changed(&whole, token, &format!("{space}{token}")));
            assert_eq!(causes(&report), [format!("non-ascii-space u+{:04x}", space as u32)], "{token}");
            assert_eq!((report.files[0].instances, findings(&report)[0].count), (3, 1), "{token}");
        }
    }
    assert_eq!(codes(&check_one(changed(&whole, "'b'", "'it''s\u{a0}'/*'\u{a0}*/"))), [""; 0]);
    assert_eq!(codes(&check_one(changed(&whole, "'b'", "'it's\u{a0}'"))), ["lone-apostrophe"]);
    let far = changed(&whole, "#3=", &format!("{}#3=\u{a0}", "\n".repeat(40_000)));
    assert_eq!(findings(&check_one(far))[0].places[0].instance, Some(Id(3)));
}
