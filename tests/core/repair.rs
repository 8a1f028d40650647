//! What a repair changes in one file, and what it leaves.

use steplens::{FileRepair, Input, LeftReason, Options, Repair};

use crate::support::*;

pub fn fix_with(bytes: impl AsRef<[u8]>, options: &Options) -> (Vec<u8>, Repair) {
    let mut output = Vec::new();
    let repair = steplens::fix(&[Input::new("test.stp", bytes.as_ref().to_vec())], options, &mut output).unwrap();
    (output, repair)
}

pub fn fix(bytes: impl AsRef<[u8]>) -> (Vec<u8>, FileRepair) {
    let (output, mut repair) = fix_with(bytes, &Options::default());
    (output, repair.files.remove(0))
}

fn fixable(bytes: impl AsRef<[u8]>) -> usize {
    read(bytes).findings.iter().map(|finding| finding.fixable).sum()
}

#[track_caller]
fn assert_fixed(before: impl AsRef<[u8]>, after: &str) {
    let (output, repair) = fix(&before);
    assert_eq!(String::from_utf8(output).unwrap(), after, "{:?}", repair.left);
    assert_eq!(repair.fixed.iter().map(|fixed| fixed.count).sum::<usize>(), fixable(before));
    assert_eq!(fixable(after), 0, "{after}");
}

#[track_caller]
fn assert_left(bytes: impl AsRef<[u8]>, reason: Option<LeftReason>) {
    let (output, repair) = fix(&bytes);
    assert_eq!(String::from_utf8_lossy(&output), String::from_utf8_lossy(bytes.as_ref()));
    assert_eq!(output, bytes.as_ref());
    assert_eq!((repair.left.map(|left| left.reason), repair.fixed, fixable(bytes)), (reason, vec![], 0));
}

fn encoded(text: &str, encoding: &'static encoding_rs::Encoding) -> Vec<u8> {
    encoding.encode(text).0.into_owned()
}

fn utf16(text: &str) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn each_fault_with_one_reading_is_fixed_and_nothing_else_changes() {
    for (before, after) in [
        ("#1=DIRECTION('',(1E5,-.5,1.0d3));", "#1=DIRECTION('',(1.E5,-0.5,1.0E3));"),
        ("#1=DIRECTION('',(1\r\n,-2 ,3\ne\n1));", "#1=DIRECTION('',(1.\r\n,-2. ,3\n.E\n1));"),
        (
            "#1=direction($,(1.,0.)) /* x */\n#2=APPLICATION_CONTEXT( );",
            "#1=DIRECTION('',(1.,0.)); /* x */\n#2=APPLICATION_CONTEXT( );",
        ),
        ("#1=ORGANIZATION(,,*);", "#1=ORGANIZATION($,'',$);"),
        ("#1=(NAMED_UNIT()SI_UNIT($,.metre.));", "#1=(NAMED_UNIT()SI_UNIT($,.metre.));"),
        (
            "#1=( si_unit(,.metre.) /* a */ NAMED_UNIT($)\nLENGTH_UNIT() );",
            "#1=( LENGTH_UNIT() /* a */ NAMED_UNIT(*)\nSI_UNIT($,.METRE.) );",
        ),
        ("#1\u{a0}=APPLICATION_CONTEXT(‘it's a\\b’);", r"#1 =APPLICATION_CONTEXT('it''s a\\b');"),
        (
            r"#1=APPLICATION_CONTEXT('\\host\a\N\ä\X2\00fc\X0\');",
            r"#1=APPLICATION_CONTEXT('\\\\host\\a\\N\\\X2\00E4\X0\\X2\00FC\X0\');",
        ),
        (
            r"#1=APPLICATION_CONTEXT('\X2\00e4d83dde00\X0\');",
            r"#1=APPLICATION_CONTEXT('\X2\00E4\X0\\X4\0001F600\X0\');",
        ),
        (
            "/* ä */#1=APPLICATION_CONTEXT('öß😀');",
            r"/* ä */#1=APPLICATION_CONTEXT('\X2\00F600DF\X0\\X4\0001F600\X0\');",
        ),
    ] {
        assert_fixed(file(before), &file(after));
    }
    assert_fixed(format!("\u{feff}{VALVE}"), VALVE);
    assert_fixed(VALVE.replace("ENDSEC;", "endsec").replace("END-ISO-10303-21;", "END-ISO-10303-21"), VALVE);
}

#[test]
fn header_fields_with_one_obvious_value_are_fixed() {
    let sound = file("");
    for (from, to) in [
        ("((''),'2;1')", "($,$)"),
        ("((''),'2;1')", "('','1')"),
        ("(''),(''),'','',''", "(),($),$,,*"),
        ("2026-03-02T10:15:00", "2026-3-2 T10:15:0"),
        ("2026-03-02T10:15:00", "2026-03-02 10:15:00"),
        ("(('AUTOMOTIVE_DESIGN'))", "('AUTOMOTIVE_DESIGN')"),
    ] {
        assert_fixed(changed(&sound, from, to), &sound);
    }
    assert_fixed(changed(&sound, ":00'", ":00-5:00'"), &changed(&sound, ":00'", ":00-05:00'"));
    for (from, to) in [("'2026-03-02T10:15:00'", "$"), ("2026-03-02T", "02-03-26 "), ("'2;1'", "'4'")] {
        assert_left(changed(&sound, from, to), None);
    }
    // The usual level would not allow a named section.
    assert_left(changed(&sound, "'2;1'", "''").replace("DATA;", "DATA('a',('AUTOMOTIVE_DESIGN'));"), None);
}

#[test]
fn a_record_with_a_fault_that_cannot_be_fixed_is_left_whole() {
    for record in [
        "#1=CARTESIAN_POINT($,(1,250.5,0.,0.));",
        "#1=CARTESIAN_POINT($,(1.,,0.));",
        "#1=CARTESIAN_POINT($,(1E5,NaN));",
        "#1=CARTESIAN_POINT('',(1E5),);",
        "#1=line($,#7,#8)",
        "#1=NO_SUCH_ENTITY(1E5);",
        "#1=APPLICATION_CONTEXT(\u{a0}'a\\b' 'c');",
        r"#1=APPLICATION_CONTEXT('a\b\X2\00');",
        r"#1=APPLICATION_CONTEXT('C:\a\S\'b');",
        r"#1=APPLICATION_CONTEXT('K\x2\00e4\x0\fig');",
        "#1=OBJECT_ROLE($,$);",
        "#1=APPLICATION_CONTEXT('');#1=\u{a0}APPLICATION_CONTEXT($);",
        &format!("#1=APPLICATION_CONTEXT('{}');", "äa".repeat(5000)),
    ] {
        assert_left(file(record), None);
        let with_neighbours =
            |name: &str| file(&format!("#20=APPLICATION_CONTEXT({name});{record}\n#21=APPLICATION_CONTEXT({name});"));
        assert_fixed(with_neighbours("$"), &with_neighbours("''"));
    }
}

#[test]
fn a_finding_counts_only_the_places_that_are_fixed() {
    let report = read(file("#1=DIRECTION('',(1E0,0.));#2=DIRECTION('',(1E0,0.,0.,0.));"));
    let number = report.findings.iter().find(|finding| finding.code == "malformed-number").unwrap();
    assert_eq!((number.count, number.fixable), (2, 1));
}

#[test]
fn some_files_are_left_whole_and_say_why() {
    let faulty = file("#1=APPLICATION_CONTEXT($);");
    assert_left(&faulty[..faulty.len() - 10], Some(LeftReason::CutOff));
    assert_left(format!("\u{feff}{faulty}SIGNATURE;\nAAAA\nENDSEC;\n"), Some(LeftReason::Signed));
    assert_left(with_more(&faulty, "<<<<<<< a\n=======\n>>>>>>> b"), Some(LeftReason::MergeConflict));
    assert_left(changed(include_str!("../fixtures/winch.stpx"), "</", "</x"), Some(LeftReason::Xml));
    assert_left("<!DOCTYPE html>", Some(LeftReason::Unreadable));
    assert_left(utf16(&file("#1=NO_SUCH_ENTITY('ä');")), Some(LeftReason::Encoding));
}

#[test]
fn a_sure_encoding_becomes_ascii() {
    let text = file("#1=APPLICATION_CONTEXT('Größe');\u{a0}#2=APPLICATION_CONTEXT($);");
    let ascii = file(r"#1=APPLICATION_CONTEXT('Gr\X2\00F600DF\X0\e'); #2=APPLICATION_CONTEXT('');");
    assert_fixed(utf16(&text), &ascii);
    assert_eq!(fix(utf16(VALVE)).1.lines, []);
    let options = Options::default().encoding("windows-1252").unwrap();
    assert_eq!(fix_with(encoded(&text, encoding_rs::WINDOWS_1252), &options).0, ascii.as_bytes());
}

#[test]
fn under_a_guessed_encoding_only_records_in_ascii_change() {
    for (name, encoding) in [("Größe", encoding_rs::WINDOWS_1252), ("表示する図面の名前", encoding_rs::SHIFT_JIS)]
    {
        let with = |other: &str| {
            encoded(&file(&format!("#1=application_context('{name}');\n#2=APPLICATION_CONTEXT({other});")), encoding)
        };
        assert_eq!(fix(with("$")).0, with("''"));
        assert_left(with("''"), Some(LeftReason::Encoding));
    }
}

#[test]
fn a_repair_that_would_add_a_finding_is_refused() {
    let options = supplying("SCHEMA s; ENTITY tag; name : STRING; WHERE wr1 : name <> ''; END_ENTITY; END_SCHEMA;");
    let text = file_in("S", "#1=TAG($);");
    let (output, repair) = fix_with(&text, &options);
    let left = repair.files[0].left.as_ref().unwrap();
    assert_eq!((output, left.reason), (text.into_bytes(), LeftReason::Refused));
    assert!(left.message.contains("a new finding, where-rule"), "{}", left.message);
    assert!(findings(&repair.report).iter().all(|finding| finding.fixable == 0));
}

#[test]
fn every_place_is_fixed_and_the_first_lines_are_listed() {
    let points = |name: &str, point: &str, line_end: &str| {
        file(&(1..=300).map(|n| format!("#{n}=CARTESIAN_POINT({name},({n}{point},0.));{line_end}")).collect::<String>())
    };
    let (output, repair) = fix(points("$", "", "\r\n"));
    assert_eq!(output, points("''", ".", "\r\n").as_bytes());
    assert_eq!((repair.lines.len(), repair.has_more_lines), (100, true));
    let line = &repair.lines[1];
    assert_eq!((line.line, &line.codes[..]), (9, &["missing-value", "wrong-type"][..]));
    assert_eq!([&line.before, &line.after], ["#2=CARTESIAN_POINT($,(2,0.));", "#2=CARTESIAN_POINT('',(2.,0.));"]);

    let (_, in_one_line) = fix(points("$", "", ""));
    assert!(in_one_line.lines.iter().all(|line| line.line == 8 && line.after.len() < 500));
    assert!(in_one_line.lines[1].before.starts_with('…') && in_one_line.lines[1].after.ends_with('…'));
}

#[test]
fn no_missing_text_in_a_sample_leads_to_a_refusal() {
    let data = VALVE.find("DATA;").unwrap();
    let quotes: Vec<usize> = VALVE.match_indices('\'').map(|(at, _)| at).filter(|&at| at > data).collect();
    for pair in quotes.chunks(2) {
        for absent in ["$", "", "*"] {
            let text = format!("{}{absent}{}", &VALVE[..pair[0]], &VALVE[pair[1] + 1..]);
            assert_eq!(fix(&text).1.left, None, "{absent} for {}", &VALVE[pair[0] - 40..pair[1] + 1]);
        }
    }
}
