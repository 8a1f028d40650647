//! Comparing two deliveries.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use steplens::{Aspect, Comparison, Input, Options};

use crate::models::*;
use crate::support::*;

type Files<'f> = &'f [(&'f str, &'f str)];

fn inputs(files: Files) -> Vec<Input> {
    files.iter().map(|(path, text)| Input::new(path, text.as_bytes().to_vec()).in_folder()).collect()
}

fn diff_folders(old: Files, new: Files) -> Comparison {
    steplens::diff(&inputs(old), &inputs(new), &Options::default()).unwrap()
}

fn diff(old: &str, new: &str) -> Comparison {
    diff_folders(&[("old.stp", old)], &[("new.stp", new)])
}

/// An unversioned change ends with '!'.
fn changes(comparison: &Comparison) -> Vec<String> {
    let changes = comparison.changes.iter();
    changes.map(|it| format!("{:?} {}{}", it.kind, it.subject, if it.unversioned { "!" } else { "" })).collect()
}

fn not_compared(comparison: &Comparison) -> Vec<(Aspect, &str)> {
    comparison.not_compared.iter().map(|item| (item.aspect, item.subject.as_str())).collect()
}

#[track_caller]
fn assert_same(comparison: &Comparison) {
    assert!(
        comparison.changes.is_empty() && comparison.not_compared.is_empty() && comparison.unsure.is_empty(),
        "{comparison:#?}"
    );
}

fn rack(version: &str, pins: &[(&str, &str)]) -> String {
    let mut model = Model::new();
    let rack = model.empty("RACK", version);
    let pin = model.solid("PIN", "A", MILLIMETRE);
    for (origin, x_axis) in pins {
        model.places(rack, pin, origin, x_axis);
    }
    model.text()
}

const LEFT: (&str, &str) = ("0.,0.,0.", "1.,0.,0.");
const RIGHT: (&str, &str) = ("40.,0.,0.", "0.,1.,0.");

/// A part whose shape has the item `#900`, which the records define.
fn part_with(records: &str) -> String {
    with_more(&changed(&leaf("PIN", "A"), ",#10)", ",#900)"), records)
}

#[test]
fn parts_that_come_and_go_bring_no_further_changes() {
    let (bolt, seal) = (("BOLT", "A", "bolt.stp", 2), ("SEAL", "A", "seal.stp", 1));
    let old: Files = &[("pump.stp", &assembly("PUMP", &[bolt])), ("bolt.stp", &leaf("BOLT", "A"))];
    let new: Files = &[("pump.stp", &assembly("PUMP", &[bolt, seal])), old[1], ("seal.stp", &leaf("SEAL", "A"))];
    let added = diff_folders(old, new);
    assert_eq!(changes(&added), ["PartAdded SEAL!"]);
    assert_eq!(added.changes[0].message, "Part 'SEAL' was added to 'PUMP', but 'PUMP' is still version A.");
    let parts = check_files(new).structure.parts;
    assert_eq!([&parts[added.changes[0].parts[0]].id, &parts[added.changes[0].parents[0]].id], ["SEAL", "PUMP"]);
    assert_eq!(changes(&diff_folders(new, old)), ["PartRemoved SEAL!"]);
}

#[test]
fn quantity_and_placement_depend_on_the_version_of_the_parent() {
    let old = rack("A", &[LEFT, RIGHT]);
    assert_eq!(changes(&diff(&old, &rack("A", &[RIGHT]))), ["Quantity PIN!"]);
    assert_eq!(changes(&diff(&old, &rack("B", &[RIGHT]))), ["PartVersion RACK", "Quantity PIN"]);
    assert_eq!(changes(&diff(&old, &rack("A", &[LEFT, ("40.001,0.,0.", RIGHT.1)]))), ["Placement PIN!"]);
    assert_eq!(changes(&diff(&old, &rack("B", &[LEFT, (RIGHT.0, LEFT.1)]))), ["PartVersion RACK", "Placement PIN"]);
}

#[test]
fn a_placement_is_compared_by_its_result() {
    let old = rack("A", &[LEFT, RIGHT]);
    assert_same(&diff(&old, &rack("A", &[("40.00000001,0.,0.", "0.,7.,0."), LEFT])));
    let in_inches = rack("A", &[("2.,0.,0.", LEFT.1)]).replacen("CONTEXT((#4))", "CONTEXT((#6))", 1);
    assert_same(&diff(&rack("A", &[("50.8,0.,0.", LEFT.1)]), &in_inches));
}

#[test]
fn a_mapped_component_is_a_placement_and_no_geometry_of_its_assembly() {
    let mut model = Model::new();
    let (rack, pin) = (model.empty("RACK", "A"), model.solid("PIN", "A", MILLIMETRE));
    model.uses(rack, pin, 1);
    let records = "#900=MAPPED_ITEM('',#901,#902);#901=REPRESENTATION_MAP(#124,#126);
        #902=AXIS2_PLACEMENT_3D('',#903,$,$);#903=CARTESIAN_POINT('',(7.,0.,0.));";
    let old = with_more(&changed(&model.text(), "(#114)", "(#114,#900)"), records);
    assert_eq!(changes(&diff(&old, &changed(&old, "(7.,", "(8.,"))), ["Placement PIN!"]);
    assert_eq!(changes(&diff(&old, &changed(&old, "(5.,", "(6.,"))), ["Shape PIN!"]);
}

#[test]
fn a_shape_counts_by_value_and_with_its_unit() {
    let old = part_with("#900=GEOMETRIC_CURVE_SET('',(#10,#9));");
    for (from, to) in [("(#10,#9)", "(#9,#10)"), ("(5.,0.,0.)", "(50.E-1,-0.0,0)"), ("POLYLINE(''", "POLYLINE('edge'")]
    {
        assert_same(&diff(&old, &changed(&old, from, to)));
    }
    assert_same(&diff(&old, &changed(&old, "3D('',#8", "3D('',#9")));
    for (from, to) in [("(#8,#9)", "(#9,#8)"), ("CONTEXT((#4))", "CONTEXT((#6))"), ("(#10,#9)", "(#10)")] {
        assert_eq!(changes(&diff(&old, &changed(&old, from, to))), ["Shape PIN!"]);
    }
    assert_eq!(changes(&diff(&old, &leaf("PIN", "B"))), ["PartVersion PIN", "Shape PIN"]);
}

#[test]
fn geometry_of_no_part_is_compared_too() {
    let old = changed(&leaf("PIN", "A"), "#117=SHAPE_DEFINITION_REPRESENTATION(#113,#116);", "");
    assert_eq!(changes(&diff(&old, &changed(&old, "(5.,", "(6.,"))), ["Shape new.stp"]);
}

#[test]
fn a_digest_survives_a_cycle_and_a_deep_chain() {
    for end in [10, 900] {
        let link = |n: usize| {
            let basis = if n < 100_900 { n + 1 } else { end };
            format!("#{n}=OFFSET_CURVE_3D('',#{basis},{n}.,.F.,#899);\n")
        };
        let old =
            part_with(&format!("#899=DIRECTION('',(0.,0.,1.));{}", (900..=100_900).map(link).collect::<String>()));
        assert_eq!(changes(&diff(&old, &changed(&old, ",100900.,", ",1.,"))), ["Shape PIN!"]);
    }
    let old =
        part_with("#900=GEOMETRIC_SET('',(#901,#902));#901=CURVE_REPLICA('',#902,#8);#902=CURVE_REPLICA('',#901,#9);");
    assert_same(&diff(&old, &changed(&old, "(#901,#902)", "(#902,#901)")));
}

#[test]
fn a_deep_assembly_of_namesakes_is_matched() {
    let mut model = Model::new();
    let mut parent = model.empty("LINK", "A");
    for _ in 0..10_000 {
        let child = model.empty("LINK", "A");
        model.uses(parent, child, 1);
        parent = child;
    }
    assert_same(&diff(&model.text(), &model.text()));
}

#[test]
fn namesakes_are_matched_by_their_path_and_a_guess_is_marked() {
    let build = |units: [&str; 3]| {
        let mut model = Model::new();
        let (left, right) = (model.empty("LEFT", "A"), model.empty("RIGHT", "A"));
        for (parent, unit) in [left, right, right].into_iter().zip(units) {
            let solid = model.solid("SOLID", "", unit);
            model.uses(parent, solid, 1);
        }
        model.text()
    };
    let old = build([MILLIMETRE, MILLIMETRE, INCH]);
    assert_same(&diff(&old, &build([MILLIMETRE, INCH, MILLIMETRE])));
    for (units, unsure) in [([INCH, MILLIMETRE, INCH], 0), ([MILLIMETRE, INCH, INCH], 1)] {
        let comparison = diff(&old, &build(units));
        assert_eq!((changes(&comparison), comparison.unsure.len()), (vec!["Shape SOLID!".to_owned()], unsure));
    }
    let placeholder = |version| leaf(&format!("Open CASCADE STEP translator {version} 1"), "");
    assert_same(&diff(&placeholder("7.5"), &placeholder("7.8")));
}

#[test]
fn what_a_missing_file_hides_is_not_compared() {
    let whole: Files =
        &[("pump.stp", &assembly("PUMP", &[("RACK", "A", "rack.stp", 1)])), ("rack.stp", &rack("A", &[LEFT, RIGHT]))];
    for comparison in [diff_folders(whole, &whole[..1]), diff_folders(&whole[..1], whole)] {
        assert!(comparison.changes.is_empty() && !comparison.headline.contains("same"), "{comparison:#?}");
        assert_eq!(not_compared(&comparison), [(Aspect::Part, "PIN"), (Aspect::Shape, "RACK")]);
    }
}

#[test]
fn another_part_in_a_child_file_is_not_the_same() {
    let top = assembly("TOP", &[("BOLT", "A", "bolt.stp", 1)]);
    let old: Files = &[("top.stp", &top), ("bolt.stp", &leaf("BOLT", "A"))];
    let new: Files = &[("top.stp", &top), ("bolt.stp", &leaf("NUT", "A"))];
    let comparison = diff_folders(old, new);
    assert_eq!(not_compared(&comparison), [(Aspect::Part, "BOLT")]);
    assert!(comparison.not_compared[0].message.contains("'NUT'"));
    assert_same(&diff_folders(new, new));
}

#[test]
fn what_a_faulty_record_hides_is_not_compared() {
    let old = rack("A", &[LEFT, RIGHT]);
    for broken in [changed(&old, "(5.,0.,0.)", "(5.,0.?0.)"), changed(&old, "(#8,#9)", "(#8,#99)")] {
        for comparison in [diff(&old, &broken), diff(&broken, &broken)] {
            assert_eq!((comparison.changes.len(), not_compared(&comparison)), (0, vec![(Aspect::Shape, "PIN")]));
        }
    }
    let comparison = diff(&old, &changed(&old, "OCCURRENCE('#130',", "OCCURRENCE(?,"));
    assert!(comparison.changes.is_empty() && not_compared(&comparison).contains(&(Aspect::Quantity, "PIN")));
    assert_eq!(changes(&diff(&old, &old[..old.find("#120=").unwrap()])), [""; 0]);
}

/// A part with a drawing, which belongs to the document D-1 if that is given a version.
fn with_drawing(part_version: &str, document_version: Option<&str>) -> String {
    let target = if document_version.is_some() { "#914" } else { "#900" };
    let document = document_version.map_or(String::new(), |version| {
        format!(
            "#910=PRODUCT('D-1','',$,(#2));#911=PRODUCT_DEFINITION_FORMATION('{version}',$,#910);
            #912=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('',$,#911,#3,(#900));
            #914=DOCUMENT('','',$,#7);#915=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#914,#911);"
        )
    });
    let records = format!(
        "#900=DOCUMENT_FILE('F-1','',$,#7,'',$);#901=IDENTIFICATION_ROLE('',$);#902=EXTERNAL_SOURCE(IDENTIFIER(''));
        #903=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('pin.txt',#901,#902,(#900));
        #904=DOCUMENT_USAGE_CONSTRAINT({target},'sheet','1');#905=DOCUMENT_USAGE_ROLE('mandatory',$);
        #906=APPLIED_DOCUMENT_USAGE_CONSTRAINT_ASSIGNMENT(#904,#905,(#112));{document}"
    );
    with_more(&leaf("PIN", part_version), &records)
}

#[test]
fn references_depend_on_the_version_of_the_part() {
    let old = with_drawing("A", Some("1"));
    assert_eq!(changes(&diff(&leaf("PIN", "A"), &old)), ["ReferenceAdded D-1!"]);
    assert_eq!(changes(&diff(&old, &leaf("PIN", "B"))), ["PartVersion PIN", "ReferenceRemoved D-1"]);
    assert_eq!(changes(&diff(&old, &changed(&old, "'mandatory'", "'informative'"))), ["Role D-1!"]);
    assert_eq!(changes(&diff(&old, &changed(&old, "'sheet','1'", "'sheet','2'"))), ["Portion D-1!"]);
    assert_eq!(changes(&diff(&old, &with_drawing("A", Some("2")))), ["DocumentVersion D-1!"]);
    assert_eq!(changes(&diff(&old, &changed(&old, "pin.txt", "docs/pin.txt"))), ["Location F-1"]);
}

#[test]
fn a_files_content_depends_on_the_version_of_its_document_or_else_of_the_part() {
    let compare = |old: String, new: String| {
        changes(&diff_folders(&[("pin.stp", &old), ("pin.txt", "one")], &[("pin.stp", &new), ("pin.txt", "two")]))
    };
    let (held, direct) = (|part, document| with_drawing(part, Some(document)), |part| with_drawing(part, None));
    assert_eq!(compare(direct("A"), direct("A")), ["FileContent pin.txt!"]);
    assert_eq!(compare(direct("A"), direct("B")), ["PartVersion PIN", "FileContent pin.txt"]);
    assert_eq!(compare(held("A", "1"), held("B", "1")), ["FileContent pin.txt!", "PartVersion PIN"]);
    assert_eq!(compare(held("A", "1"), held("A", "2")), ["DocumentVersion D-1!", "FileContent pin.txt"]);
    assert_eq!(not_compared(&diff(&direct("A"), &direct("A"))), [(Aspect::FileContent, "pin.txt")]);
}

#[test]
fn packing_is_no_change() {
    let (pump, bolt) = (assembly("PUMP", &[("BOLT", "A", "bolt.stp", 2)]), leaf("BOLT", "A"));
    let folder: Files = &[("pump.stp", &pump), ("bolt.stp", &bolt)];
    let archive = zip(&[("second/pump.stp", pump.as_bytes()), ("second/bolt.stp.gz", &gzip(bolt.as_bytes()))]);
    assert_same(&steplens::diff(&inputs(folder), &[Input::new("second.zip", archive)], &Options::default()).unwrap());
    let mut model = Model::new();
    let (parent, child) = (model.empty("PUMP", "A"), model.solid("BOLT", "A", MILLIMETRE));
    model.uses(parent, child, 2);
    assert_same(&diff_folders(folder, &[("all.stp", &model.text())]));
}

#[test]
fn the_command_gives_text_csv_and_json_and_its_exit_status() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.stp");
    std::fs::write(&path, rack("A", &[LEFT, RIGHT])).unwrap();
    let run = |format, new: &str| run_steplens(&["diff", "--format", format, path.to_str().unwrap(), "-"], new);
    let new = rack("A", &[LEFT]);
    let sentence = "The quantity of 'PIN' in 'RACK' changed from 2 to 1, but 'RACK' is still version A.";
    let text = run("text", &new);
    assert_eq!(text.status, 1);
    assert_eq!(
        text.output,
        format!("Changed without a new version\n  {sentence}\n\n1 change, 1 without a new version.\n")
    );
    assert!(run("csv", &new).output.ends_with(&format!("change,quantity,PIN,2,1,yes,\"{sentence}\"\r\n")));
    assert_eq!(run("json", &new).json()["changes"][0]["kind"], "quantity");
    assert_eq!(run("text", &rack("A", &[RIGHT, LEFT])).status, 0);
    let unreadable = run("text", "<!DOCTYPE html>");
    assert!(unreadable.status == 2 && unreadable.errors.contains("The newer delivery cannot be read"));
}

/// A rack of pins whose shape has a polyline for each pair of points.
fn rack_through(points: &[[i32; 3]]) -> String {
    let mut records = String::new();
    for (number, [x, y, z]) in points.iter().enumerate() {
        records += &format!("#{}=CARTESIAN_POINT('',({x}.,{y}.,{z}.));", 1000 + number);
    }
    for number in 1..points.len() {
        records += &format!("#{}=POLYLINE('',(#{},#{}));", 2000 + number, 999 + number, 1000 + number);
    }
    let lines: Vec<String> = (1..points.len()).map(|number| format!("#{}", 2000 + number)).collect();
    records += &format!("#900=GEOMETRIC_CURVE_SET('',({}));", lines.join(","));
    with_more(&changed(&rack("A", &[LEFT, RIGHT]), ",#10)", ",#900)"), &records)
}

/// Other instance names, another order of records, and line ends after every `width` characters.
fn exported_again(text: &str, factor: u64, order: &[Index], width: usize) -> String {
    let (head, rest) = text.split_once("DATA;").unwrap();
    let (data, tail) = rest.rsplit_once("ENDSEC;").unwrap();
    let renamed = data.split('#').skip(1).map(|piece| {
        let (name, rest) = piece.split_at(piece.find(|it: char| !it.is_ascii_digit()).unwrap());
        format!("#{}{rest}", name.parse::<u64>().unwrap() * factor % 10_007)
    });
    let renamed = renamed.collect::<String>().replace('\n', "");
    let mut records: Vec<&str> = renamed.split_inclusive(';').collect();
    for (position, other) in (0..records.len()).zip(order) {
        let other = other.index(records.len());
        records.swap(position, other);
    }
    let wrapped = records.concat().as_bytes().chunks(width).collect::<Vec<_>>().join(&b"\r\n"[..]);
    format!("{head}DATA;\n{}\nENDSEC;{tail}", String::from_utf8(wrapped).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(10303),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn exporting_again_changes_nothing_and_any_one_coordinate_does(
        mut points in prop::collection::vec(any::<[i32; 3]>(), 2..20),
        factor in 1..10_007u64,
        order in prop::collection::vec(any::<Index>(), 100),
        width in 20..200usize,
        coordinate: Index,
    ) {
        let old = rack_through(&points);
        assert_same(&diff(&old, &exported_again(&old, factor, &order, width)));
        let coordinates = points.as_flattened_mut();
        coordinates[coordinate.index(coordinates.len())] ^= 1;
        let new = exported_again(&rack_through(&points), factor, &order, width);
        prop_assert_eq!(changes(&diff(&old, &new)), ["Shape PIN!"]);
    }
}

#[test]
fn xml_is_compared_and_a_broken_reference_is_no_removal() {
    let winch = crate::xml::WINCH;
    let with = |from, to| diff_folders(&[("winch.stpx", winch)], &[("winch.stpx", &changed(winch, from, to))]);
    let kinds = |comparison: Comparison| comparison.changes.iter().map(|change| format!("{:?}", change.kind)).collect();
    let moved: Vec<String> = kinds(with("1e+002 0 0", "101 0 0"));
    assert_eq!(moved, ["Placement"]);
    assert_eq!(changes(&with("1e+002 0 0", "100.0 0 0")), [""; 0]);

    let hidden_anyway = with("1e+002", "100").not_compared.len();
    for (from, to) in [
        (r#"<Related uidRef="drum-right"/>"#, r#"<Related uidRef="gone"/>"#),
        (r#"<AssignedDocument uidRef="guide-b"/>"#, r#"<AssignedDocument uidRef="gone"/>"#),
        (r#"<AssignedDocument uidRef="guide-b"/>"#, r#"<AssignedDocument uidref="guide-b"/>"#),
    ] {
        let comparison = with(from, to);
        assert_eq!(changes(&comparison), [""; 0], "{to}");
        assert!(comparison.not_compared.len() > hidden_anyway, "{to}");
    }
}
