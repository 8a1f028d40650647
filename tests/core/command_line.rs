use std::collections::HashSet;
use std::fs;

use crate::support::*;

fn json(arguments: &[&str]) -> serde_json::Value {
    run_check(&[&["--format", "json"], arguments].concat(), "").json()
}

#[test]
fn text_for_a_faulty_file() {
    insta::assert_snapshot!(run_check(&["samples/bracket-faulty.stp"], "").output);
}

#[test]
fn text_for_a_package() {
    insta::assert_snapshot!(run_check(&["samples/gearbox"], "").output);
}

#[test]
fn csv_for_a_package() {
    insta::assert_snapshot!(run_check(&["--format", "csv", "samples/gearbox"], "").output);
}

#[test]
fn the_column_is_that_of_the_file_even_in_a_long_line() {
    let text = FAULTY.replace('\n', "");
    assert!(
        run_check(&["--verbose", "-"], &text)
            .output
            .contains(&format!("--> stdin:1:{}\n", text.find(".BOUGTH.").unwrap() + 1))
    );
}

#[test]
fn a_supplied_schema_is_used() {
    let Run { status, output, .. } =
        run_check(&["--schema", "tests/fixtures/workshop.exp", "-"], &file_in("WORKSHOP", "#1=SAW('',$,.WOD.);"));
    assert!(status == 1 && output.contains("Did you mean .WOOD.?"), "{output}");
}

#[test]
fn paths_are_relative_to_what_was_given() {
    let report = json(&["samples/gearbox/parts/housing.stp", "samples/gearbox/drawings"]);
    assert_eq!(report["package"]["links"][0]["file"], "parts/housing.stp");
    assert_eq!(report["package"]["links"][0]["target"], "drawings/housing.svg");
    assert_eq!(json(&["./samples/../samples/valve.stp"])["files"][0]["path"], "valve.stp");
}

#[cfg(unix)]
#[test]
fn no_link_or_dots_lead_out_of_what_was_given() {
    let root = tempfile::tempdir().unwrap();
    let (given, secret) = (root.path().join("given"), root.path().join("secret.stp"));
    fs::create_dir(&given).unwrap();
    fs::write(&secret, VALVE).unwrap();
    fs::write(
        given.join("top.stp"),
        referring(&[("..", "secret.stp", "mandatory"), ("", "link.stp", "mandatory"), ("", "alias.pdf", "mandatory")]),
    )
    .unwrap();
    fs::write(given.join("real.pdf"), "%PDF").unwrap();
    for (target, link) in [(secret.as_path(), "link.stp"), (root.path(), "up"), (&given.join("real.pdf"), "alias.pdf")]
    {
        std::os::unix::fs::symlink(target, given.join(link)).unwrap();
    }
    let report = json(&[given.to_str().unwrap()]);
    let statuses: Vec<_> =
        report["package"]["links"].as_array().unwrap().iter().map(|link| link["status"].as_str().unwrap()).collect();
    assert_eq!((statuses, report["files"].as_array().unwrap().len()), (vec!["missing", "missing", "found"], 1));
}

#[test]
fn a_file_s_text_cannot_steer_a_terminal_or_a_spreadsheet() {
    let text = changed(
        &changed(VALVE, "'SM-204'", "'=1+1'"),
        "'mandatory'",
        "'@\\X\\1B[2J\\X\\0A\\X\\9B\\X2\\202E\\X0\\' /* \x1b[31m\u{9b} */",
    );
    for format in ["text", "csv"] {
        let output = run_check(&["--format", format, "-"], &text).output;
        assert!(output.contains("[2J") && !output.contains(['\x1b', '\u{9b}', '\u{202e}']), "{output}");
    }
    let output = run_check(&["--format", "csv", "-"], &text).output;
    let cells: Vec<String> = csv::Reader::from_reader(output.as_bytes())
        .records()
        .flat_map(|row| row.unwrap().iter().map(String::from).collect::<Vec<_>>())
        .collect();
    assert!(cells.iter().any(|cell| cell == "'=1+1") && !cells.iter().any(|cell| cell.starts_with(['=', '@'])));
}

#[test]
fn a_file_s_name_cannot_steer_a_terminal() {
    let errors = run_check(&["gone\x1b[2J\u{202e}pts.stp"], "").errors;
    assert!(errors.contains("[2J") && !errors.contains(['\x1b', '\u{202e}']), "{errors}");
}

#[test]
fn no_formula_appears_where_a_spreadsheet_splits_at_semicolons() {
    for name in ["x;=1+1;.pdf", "x; @SUM(1);.pdf", "x;\"=1+1\";.pdf", "x;\\X\\09-1+1"] {
        let output = run_check(&["--format", "csv", "-"], &changed(VALVE, "seat-ring.dxf", name)).output;
        let starts: Vec<&str> = output.split(';').map(|cell| cell.trim_start_matches([' ', '"'])).collect();
        assert!(starts.len() > 1 && !starts.iter().any(|cell| cell.starts_with(['=', '@', '-'])), "{output}");
    }
}

#[test]
fn the_report_is_the_same_for_any_number_of_threads() {
    let folder = tempfile::tempdir().unwrap();
    for number in 0..40 {
        let next = format!("{}.stp", number + 1);
        let bytes = match number % 5 {
            0 => referring(&[("", &next, "mandatory")]).into_bytes(),
            1 => FAULTY.as_bytes().to_vec(),
            2 => VALVE.as_bytes()[..100 * number].to_vec(),
            // Its encoding is guessed together with that of the others.
            3 => encoding_rs::WINDOWS_1252.encode(&referring(&[("", "Gehäuse.pdf", "mandatory")])).0.into_owned(),
            _ => VALVE.as_bytes().to_vec(),
        };
        fs::write(folder.path().join(format!("{number}.stp")), bytes).unwrap();
    }
    let report = |jobs| run_check(&["--format", "json", "--jobs", jobs, folder.path().to_str().unwrap()], "");
    let alone = report("1");
    assert_eq!(alone.json()["files"].as_array().unwrap().len(), 40);
    for jobs in ["2", "3", "64"] {
        assert_eq!(report(jobs).output, alone.output, "{jobs} jobs");
    }
    assert_eq!(report("0").status, 2);
}

#[test]
fn standard_input_is_taken_only_once() {
    let Run { status, errors, .. } = run_check(&["-", "-"], "");
    assert_eq!((status, errors.contains("only once")), (2, true));
}

#[test]
fn list_says_when_names_could_not_be_decoded() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("winch.stpx");
    std::fs::write(&path, encoding_rs::WINDOWS_1252.encode(crate::xml::WINCH).0).unwrap();
    let errors = |options: &[&str]| run_steplens(&[&["list", path.to_str().unwrap()], options].concat(), "").errors;
    assert!(errors(&[]).contains("is not valid utf-8"));
    assert_eq!(errors(&["--encoding", "windows-1252"]), "");
}

#[test]
fn json_is_what_serde_gives_for_the_public_report() {
    let escapes = ["\"", r"\\", r"\X\0A", r"\X\1F", "ä"];
    let products =
        (0..200).map(|n| format!("#{}=PRODUCT('{}{}','',$,());", 1000 + n, "a".repeat(n / 5), escapes[n % 5]));
    let more = "#900=DOCUMENT('d','',$,$);#901=MEASURE_WITH_UNIT(COUNT_MEASURE(2.5),$);\
        #902=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','',$,#12,#15,$,#901);";
    let part21 = with_more(VALVE, &(products.collect::<String>() + more));
    for text in [&part21, FAULTY, include_str!("../fixtures/winch.stpx"), "not STEP"] {
        let report = steplens::check(&[steplens::Input::new("stdin", text.as_bytes().to_vec())], &Default::default());
        assert_eq!(run_check(&["--format", "json", "-"], text).output, serde_json::to_string(&report).unwrap() + "\n");
    }
    let graph = read(&part21).graph;
    assert_eq!(graph.nodes.iter().map(|node| node.kind).collect::<HashSet<_>>().len(), 9, "every kind of node");
    assert_eq!(graph.edges.iter().map(|edge| edge.kind).collect::<HashSet<_>>().len(), 6, "every kind of edge");
    assert!(graph.edges.iter().any(|edge| edge.quantity == Some(2.5)));
}

#[test]
fn json_is_what_serde_gives_for_the_structure_of_a_delivery() {
    use crate::models::{assembly, check_files, leaf};
    let top = assembly("CART", &[("AXLE", "A", "axle.stp", 2), ("NUT", "B", "nut.stp", 1), ("PIN", "A", "pin.stp", 1)]);
    let valve = changed(VALVE, "(#16))", "(#12))");
    let files =
        [("axle.stp", &*leaf("BOLT", "A")), ("cart.stp", &top), ("nut.stp", &leaf("NUT", "C")), ("valve.stp", &valve)];
    let folder = tempfile::tempdir().unwrap();
    for (path, text) in files {
        fs::write(folder.path().join(path), text).unwrap();
    }
    let expected = serde_json::to_string(&check_files(&files).structure).unwrap();
    for field in ["foundId", "foundVersion", "model", "element"] {
        assert!(expected.contains(&format!("\"{field}\":")), "{field}");
    }
    let output = run_check(&["--format", "json", folder.path().to_str().unwrap()], "").output;
    assert_eq!(output.rsplit_once(r#","structure":"#).unwrap().1, expected + "}\n");
}
