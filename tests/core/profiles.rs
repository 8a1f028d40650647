use steplens::{Decision, Impact, Options, Profile, Report, Severity};

use crate::models::*;
use crate::support::*;

const FORMAT_1: &str = include_str!("../released/profile-format-1.toml");
const PDF: &str = "%PDF-1.4\n%%EOF\n";

fn with_drawing(id: &str, version: &str, unit: &str) -> String {
    let mut model = Model::new();
    let part = model.solid(id, version, unit);
    model.refer(part, "nut.pdf", "mandatory");
    model.text()
}

fn graded(profile: impl AsRef<[u8]>, files: &[(&str, &str)]) -> Report {
    check_files_with(files, &Options::default().profile(Profile::parse("terms.toml", profile.as_ref()).unwrap()))
}

fn refusal(profile: impl AsRef<[u8]>) -> String {
    Profile::parse("terms.toml", profile.as_ref()).err().unwrap().to_string()
}

fn unmet(report: &Report) -> Vec<&str> {
    findings(report).into_iter().filter(|it| it.code == "requirement").map(|it| it.subject.as_str()).collect()
}

#[test]
fn a_profile_of_format_1_changes_impacts_and_never_severities() {
    let nut =
        changed(&changed(&with_drawing("NUT", "A", MILLIMETRE), "POLYLINE(''", "POLYLINE($"), "'NUT',''", "'NUT',$");
    let files = [("nut.stp", nut.as_str())];
    let (plain, report) = (check_files(&files), graded(FORMAT_1, &files));
    let rows: Vec<_> = findings(&report)
        .into_iter()
        .filter_map(|it| {
            Some((
                it.code,
                it.subject.as_str(),
                it.regraded.as_ref()?.from,
                it.impact,
                it.regraded.as_ref()?.reason.as_str(),
            ))
        })
        .collect();
    assert_eq!(
        rows,
        [
            (
                "missing-value",
                "polyline.name",
                Impact::Harmless,
                Impact::Blocks,
                "Our importer stops at a curve with no name."
            ),
            ("missing-value", "product.name", Impact::Harmless, Impact::Review, "We look at every empty value."),
            ("file-missing", "", Impact::Blocks, Impact::Harmless, "The drawings come by post."),
        ]
    );
    assert_eq!(
        (unmet(&report), report.profile.as_ref().unwrap().name.as_str()),
        (vec!["leaf-files"], "Wareneingang, Prüfstelle 2")
    );
    let severities =
        |report| findings(report).iter().map(|it| it.severity).filter(|&it| it != Severity::Note).collect::<Vec<_>>();
    assert_eq!((report.verdict, severities(&report)), (plain.verdict, severities(&plain)));
}

#[test]
fn the_last_entry_that_fits_counts() {
    let entry =
        |subject: &str, impact: &str| format!("[[finding]]\ncode = 'missing-value'\n{subject}\nimpact = '{impact}'\n");
    let (general, specific) = (entry("", "review"), entry("subject = 'POLYLINE.name'", "blocks"));
    let nut = changed(&leaf("NUT", "A"), "POLYLINE(''", "POLYLINE($");
    let decision = |entries: [&String; 2]| {
        graded(format!("format = 1\n{}{}", entries[0], entries[1]), &[("a.stp", &nut)]).decision
    };
    assert_eq!(
        [decision([&general, &specific]), decision([&specific, &general])],
        [Decision::Reject, Decision::Review]
    );
}

#[test]
fn each_requirement_blocks_when_it_is_not_met() {
    let sound = with_drawing("NUT", "A", MILLIMETRE);
    for (nut, drawing, expected) in [
        (sound.clone(), PDF, vec![]),
        (
            sound.replace(
                "AUTOMOTIVE_DESIGN",
                "AP242_MANAGED_MODEL_BASED_3D_ENGINEERING_MIM_LF { 1 0 10303 442 4 1 4 }",
            ),
            PDF,
            vec![],
        ),
        (sound.replace("AUTOMOTIVE_DESIGN", "PDM_SCHEMA"), PDF, vec!["schemas"]),
        (with_drawing("NUT", "A", INCH), PDF, vec!["length-unit"]),
        (changed(&sound, "GLOBAL_UNIT_ASSIGNED_CONTEXT((#4))", ""), PDF, vec!["length-unit"]),
        (with_drawing("NUT", " ", MILLIMETRE), PDF, vec!["version"]),
        (leaf("NUT", "A"), PDF, vec!["leaf-files"]),
        (sound.clone(), "", vec!["leaf-files"]),
    ] {
        let top = assembly("TOP", &[("NUT", "", "nut.stp", 2)]);
        let report = graded(FORMAT_1, &[("top.stp", &top), ("nut.stp", &nut), ("nut.pdf", drawing)]);
        assert_eq!(report.decision, if expected.is_empty() { Decision::Accept } else { Decision::Reject });
        assert_eq!(unmet(&report), expected);
    }
}

#[test]
fn it_is_read_as_people_save_it() {
    let nut = with_drawing("NUT", "", INCH);
    let utf16 = |text: String, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let windows = FORMAT_1.replace('\n', "\r\n");
    for bytes in [
        format!("\u{feff}{FORMAT_1}").into_bytes(),
        windows.clone().into_bytes(),
        FORMAT_1.replace('\n', "\r").into_bytes(),
        utf16(format!("\u{feff}{windows}"), u16::to_le_bytes),
        utf16(format!("\u{feff}{windows}"), u16::to_be_bytes),
        utf16(windows.clone(), u16::to_le_bytes),
    ] {
        assert_eq!(graded(bytes, &[("nut.stp", &nut)]), graded(FORMAT_1, &[("nut.stp", &nut)]));
    }
    let legacy = refusal(encoding_rs::WINDOWS_1252.encode(FORMAT_1).0);
    assert!(legacy.starts_with("terms.toml:3:") && legacy.contains("Save the file as UTF-8"), "{legacy}");
}

#[test]
fn what_is_not_known_is_refused_with_its_line_and_the_nearest_name() {
    let refusals: Vec<String> = [
        ("name =", "nmae ="),
        ("subject =", "subjekt ="),
        ("length-unit", "length_unit"),
        ("\"file-missing\"", "\"missing-file\""),
        ("\"file-missing\"", "\"file-mising\""),
        ("\"blocks\"", "\"block\""),
        ("\"mm\"", "\"inh\""),
        ("impact = \"review\"", ""),
        ("version = true", "version = \"yes\""),
        ("[[finding]]\ncode = \"file", "[[findings]]\ncode = \"file"),
        ("format = 1\n", ""),
        ("format = 1\n", "format = 2\nlater = true\n"),
        ("[\"pdf\"]", "[pdf]"),
    ]
    .map(|(from, to)| refusal(changed(FORMAT_1, from, to)))
    .into();
    insta::assert_snapshot!(refusals.join("\n"));
    for (typed, meant) in [("AP 242", "AP242"), ("AP2014", "AP214"), ("ap-203", "AP203")] {
        assert!(refusal(format!("format = 1\n[require]\nschemas = ['{typed}']")).contains(&format!("mean '{meant}'")));
    }
    assert!(refusal(format!("format = 1\n#{}", "x".repeat(1_000_000))).contains("1,000,000 bytes"));
    assert!(refusal(format!("format = 1\nname = {}", "[".repeat(100_000))).contains("not valid TOML"));
}

#[test]
fn a_profile_inside_a_delivery_is_only_a_file() {
    let waiver = "format = 1\n[[finding]]\ncode = 'file-missing'\nimpact = 'harmless'\n";
    let report = check_files(&[("nut.stp", &with_drawing("NUT", "A", MILLIMETRE)), ("profile.toml", waiver)]);
    assert_eq!((report.decision, report.profile), (Decision::Reject, None));
}

#[test]
fn with_a_profile_the_exit_status_follows_the_decision() {
    let harmless_error = changed(&leaf("NUT", "A"), "POLYLINE(''", "POLYLINE($");
    let status = |arguments: &[&str], input: &str| {
        run_check(&[&["--profile", "examples/goods-inward.toml", "-"], arguments].concat(), input).status
    };
    assert_eq!([status(&[], &harmless_error), status(&["--fail-on", "error"], &harmless_error)], [0, 1]);
    assert_eq!(status(&[], &leaf("NUT", "")), 1);
    let refused = run_check(&["--profile", "LICENSE", "samples/valve.stp"], "");
    assert!(refused.status == 2 && refused.errors.contains("this profile cannot be used"), "{}", refused.errors);
}

#[test]
fn a_required_schema_fits_a_name_that_goes_on_after_an_underscore() {
    for (declared, is_met) in [("IFC4", true), ("IFC4_ADD2", true), ("IFC4X3", false)] {
        let report = graded("format = 1\n[require]\nschemas = ['IFC4']", &[("a.stp", &file_in(declared, "#1=A();"))]);
        assert_eq!(findings(&report).iter().all(|finding| finding.subject != "schemas"), is_met, "{declared}");
    }
}
