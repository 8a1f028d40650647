use steplens::{Arrival, Layer, Report, Severity};

use crate::models::*;
use crate::support::*;

fn uses(report: &Report) -> Vec<String> {
    let parts = &report.structure.parts;
    let line = |used: &steplens::PartUse| format!("{} {}×{}", parts[used.parent].id, used.count, parts[used.child].id);
    let mut lines: Vec<String> = report.structure.uses.iter().map(line).collect();
    lines.sort();
    lines
}

fn part<'r>(report: &'r Report, id: &str) -> &'r steplens::Part {
    let mut parts = report.structure.parts.iter().filter(|part| part.id == id);
    let part = parts.next().unwrap();
    assert!(parts.next().is_none(), "{id} is listed twice");
    part
}

fn ids(report: &Report, parts: &[usize]) -> Vec<String> {
    parts.iter().map(|&part| report.structure.parts[part].id.clone()).collect()
}

fn cart() -> [(&'static str, String); 4] {
    [
        ("cart.stp", assembly("CART", &[("AXLE", "A", "axle.stp", 2), ("NUT", "B", "nut.stp", 1)])),
        ("axle.stp", assembly("AXLE", &[("WHEEL", "C", "wheel.stp", 2), ("NUT", "B", "nut.stp", 4)])),
        ("wheel.stp", leaf("WHEEL", "C")),
        ("nut.stp", leaf("NUT", "B")),
    ]
}

fn cart_without(absent: &str) -> Report {
    let files = cart();
    check_files(
        &files
            .iter()
            .filter(|(path, _)| *path != absent)
            .map(|(path, text)| (*path, text.as_str()))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn stubs_are_joined_with_their_files() {
    let report = cart_without("");
    assert_eq!(uses(&report), ["AXLE 2×WHEEL", "AXLE 4×NUT", "CART 1×NUT", "CART 2×AXLE"]);
    assert_eq!(["CART", "AXLE", "WHEEL", "NUT"].map(|id| part(&report, id).quantity), [1.0, 2.0, 4.0, 9.0]);
    let nut = part(&report, "NUT");
    assert_eq!((nut.version.as_str(), nut.file.as_str(), nut.documents.len()), ("B", "nut.stp", 0));
    assert_eq!((ids(&report, &report.structure.roots), faults(&report)), (vec!["CART".to_owned()], vec![]));
}

#[test]
fn two_stubs_of_a_missing_file_are_one_part() {
    let report = cart_without("nut.stp");
    let nut = part(&report, "NUT");
    assert_eq!((nut.quantity, nut.model.as_ref().unwrap().arrival), (9.0, Arrival::Missing));
}

#[test]
fn the_parts_of_a_missing_assembly_are_orphans_after_the_largest_tree() {
    let report = cart_without("axle.stp");
    assert_eq!(ids(&report, &report.structure.roots), ["CART", "WHEEL"]);
    assert_eq!(ids(&report, &report.structure.orphans), ["WHEEL"]);
}

#[test]
fn a_quantity_counts_and_a_pointer_to_a_deeper_occurrence_does_not() {
    let mut model = Model::new();
    let [PartAt(top), PartAt(middle), PartAt(oil)] =
        ["TOP", "MIDDLE", "OIL"].map(|id| model.solid(id, "A", MILLIMETRE));
    model.add(&format!(
        "#n0=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','',$,#{top}2,#{middle}2,$);#n1=MEASURE_WITH_UNIT(COUNT_MEASURE(2.5),#4);
        #n2=(ASSEMBLY_COMPONENT_USAGE($)NEXT_ASSEMBLY_USAGE_OCCURRENCE()PRODUCT_DEFINITION_RELATIONSHIP('2','',$,#{middle}2,#{oil}2)
        PRODUCT_DEFINITION_USAGE()QUANTIFIED_ASSEMBLY_COMPONENT_USAGE(#n1));
        #n3=SPECIFIED_HIGHER_USAGE_OCCURRENCE('3','',$,#{top}2,#{oil}2,$,#n0,#n2);"
    ));
    assert_eq!(uses(&check_whole(model.text())), ["MIDDLE 2.5×OIL", "TOP 1×MIDDLE"]);
}

#[test]
fn forty_levels_that_each_double_are_not_unfolded() {
    let mut model = Model::new();
    let mut parent = model.empty("0", "A");
    for level in 1..=40 {
        let child = model.empty(&level.to_string(), "A");
        model.uses(parent, child, 2);
        parent = child;
    }
    let report = check_whole(model.text());
    assert_eq!(part(&report, "40").quantity, 2f64.powi(40));
    assert!(serde_json::to_string(&report.structure).unwrap().contains("\"quantity\":1099511627776,"));
    assert_eq!(run_steplens(&["list", "-"], &model.text()).output.lines().count(), 42);
}

#[test]
fn a_chain_of_100_000_parts_is_ordinary() {
    let mut model = Model::new();
    let level =
        "#n0=PRODUCT('#n0','',$,(#2));#n1=PRODUCT_DEFINITION_FORMATION('A',$,#n0);#n2=PRODUCT_DEFINITION('',$,#n1,#3);";
    let mut parent = model.add(level);
    for _ in 1..100_000 {
        parent = model.add(&format!("{level}#n3=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','',$,#{parent}2,#n2,$);"));
    }
    let listed = run_steplens(&["list", "-"], &model.text()).output;
    assert!(listed.contains("[level 99999] 1 × ") && listed.ends_with("100,000 parts\n") && listed.len() < 20_000_000);
}

#[test]
fn a_cycle_is_reported_once_in_its_own_layer_and_adds_to_no_total() {
    let mut model = Model::new();
    let [inner, outer, top] = ["INNER", "OUTER", "TOP"].map(|id| model.empty(id, "A"));
    for (parent, child) in [(inner, outer), (outer, inner), (top, outer)] {
        model.uses(parent, child, 1);
    }
    let within = check_files(&[("top.stp", &model.text())]);
    let across = check_files(&[
        ("inner.stp", &assembly("INNER", &[("OUTER", "A", "outer.stp", 1)])),
        ("outer.stp", &assembly("OUTER", &[("INNER", "A", "inner.stp", 1)])),
        ("top.stp", &assembly("TOP", &[("OUTER", "A", "outer.stp", 1)])),
    ]);
    for (report, layer) in [(within, Layer::Guide), (across, Layer::Package)] {
        let cycles: Vec<_> = findings(&report).into_iter().filter(|finding| finding.code == "assembly-cycle").collect();
        assert_eq!((cycles.len(), cycles[0].layer), (1, layer));
        assert_eq!(cycles[0].message, "The assembly 'OUTER' contains itself: 'OUTER' → 'INNER' → 'OUTER'.");
        assert_eq!(
            (ids(&report, &report.structure.roots), part(&report, "OUTER").quantity),
            (vec!["TOP".to_owned()], 1.0)
        );
    }
}

#[test]
fn a_child_is_compared_only_where_a_difference_means_something() {
    let faults_with = |stub_version: &str, child: &str| {
        faults(&check_files(&[
            ("top.stp", &assembly("TOP", &[("NUT", stub_version, "nut.stp", 1)])),
            ("nut.stp", child),
        ]))
    };
    assert_eq!(faults_with("b", &leaf("nut ", "B")), [""; 0]);
    assert_eq!([faults_with(" ", &leaf("NUT", "B")), faults_with("B", &leaf("NUT", "ANY"))], [[""; 0]; 2]);
    assert_eq!(faults_with("B", &leaf("BOLT", "C")), ["file-wrong-part"]);
    assert_eq!(faults_with("B", &changed(&leaf("NUT", "B"), "'NUT',", "'NUT' ")), ["unexpected-token"]);
    let with_lost_colour = with_more(&leaf("BOLT", "B"), "#900=COLOUR_RGB('',0.5,?,0.5);");
    assert_eq!(faults_with("B", &with_lost_colour), ["unexpected-token", "file-wrong-part"]);

    // A part with its own shape, or an informative reference, may well point at another part.
    for has_shape in [true, false] {
        let mut model = Model::new();
        let nut = if has_shape { model.solid("NUT", "A", MILLIMETRE) } else { model.empty("NUT", "A") };
        model.refer(nut, "spanner.stp", if has_shape { "mandatory" } else { "informative" });
        let report = check_files(&[("nut.stp", &model.text()), ("spanner.stp", &leaf("SPANNER", "A"))]);
        assert_eq!(
            (faults(&report), report.structure.parts.len(), part(&report, "NUT").documents.len()),
            (vec![], 2, 1)
        );
    }
}

#[test]
fn one_id_in_all_children_is_a_placeholder_unless_a_stub_has_it() {
    let top = assembly("TOP", &[("NUT", "A", "a.stp", 1), ("BOLT", "A", "b.stp", 1), ("PIN", "A", "c.stp", 1)]);
    let severities = |id: &str| {
        let child = leaf(id, "A");
        let report = check_files(&[("top.stp", &top), ("a.stp", &child), ("b.stp", &child), ("c.stp", &child)]);
        assert_eq!(uses(&report), ["TOP 1×BOLT", "TOP 1×NUT", "TOP 1×PIN"]);
        findings(&report).iter().filter(|it| it.code == "file-wrong-part").map(|it| it.severity).collect::<Vec<_>>()
    };
    assert_eq!([severities("Part1"), severities("NUT")], [vec![Severity::Note], vec![Severity::Warning; 2]]);
}

#[test]
fn nothing_usable_says_what_is_missing() {
    let solid = leaf("NUT", "A");
    let unlinked = changed(&solid, "#117=SHAPE_DEFINITION_REPRESENTATION(#113,#116);", "");
    let start = unlinked.find("#110=").unwrap();
    let without_part = changed(&unlinked, &unlinked[start..unlinked.find("#114=").unwrap()], "");
    let without_geometry = changed(&changed(&solid, ",#10)", ")"), "#10=POLYLINE('',(#8,#9));", "");
    for (text, subject) in [
        (file(""), "no instances"),
        (file("#1=APPLICATION_CONTEXT('');"), "no content"),
        (without_geometry, "no geometry"),
        (without_part, "no part"),
        (unlinked, "no link"),
    ] {
        let found: Vec<_> = check_whole(text)
            .files
            .remove(0)
            .findings
            .into_iter()
            .map(|finding| (finding.code, finding.subject))
            .collect();
        assert_eq!(found, [("nothing-usable", subject.to_owned())]);
    }
    assert_eq!(faults(&check_whole(changed(&solid, "(#113,#116)", "(#113,#999)"))), ["undefined-name"]);
    assert_eq!(faults(&check_whole(file_in("PDM_SCHEMA", ""))), [""; 0]);
}

#[test]
fn a_solid_that_no_part_leads_to_needs_a_look() {
    // A second body, and the ways in which the part may lead to it.
    let codes_with = |link: &str| {
        let mut model = Model::new();
        let nut = model.solid("NUT", "A", MILLIMETRE);
        model.refer(nut, "https://example.com/nut.pdf", "informative");
        let body = "#900=SHAPE_REPRESENTATION('',(#902),#115);#901=SPHERE('',2.,#8);#902=CSG_SOLID('',#901);";
        codes(&check_whole(with_more(&model.text(), &format!("{body}{link}"))))
    };
    let aspect = "#910=SHAPE_ASPECT('','',#113,.F.);#911=PROPERTY_DEFINITION('','',#910);\
        #912=SHAPE_REPRESENTATION('',(#902),#115);#913=SHAPE_DEFINITION_REPRESENTATION(#911,#912);";
    let own_copy = "#912=SHAPE_REPRESENTATION('',(#902),#115);#913=SHAPE_REPRESENTATION_RELATIONSHIP('','',#116,#912);";
    let usual = codes_with("#903=SHAPE_REPRESENTATION_RELATIONSHIP('','',#116,#900);");
    assert!(!usual.contains(&"link-missing"));
    assert_eq!(codes_with(own_copy), usual);
    assert!(codes_with("").contains(&"link-missing") && codes_with(aspect).contains(&"link-missing"));
}

#[test]
fn geometry_is_found_through_a_relationship_in_either_direction() {
    for ends in ["#116,#n0", "#n0,#116"] {
        let mut model = Model::new();
        model.empty("NUT", "A");
        model.add(&format!(
            "#n0=SHAPE_REPRESENTATION('',(#10),#115);#n1=SHAPE_REPRESENTATION_RELATIONSHIP('',$,{ends});"
        ));
        assert_eq!(codes(&check_whole(model.text())), [""; 0]);
    }
}

#[test]
fn length_units_are_those_that_shapes_use() {
    let mut model = Model::new();
    model.solid("NUT", "A", MILLIMETRE);
    assert_eq!(read(model.text()).length_units, ["mm"]);
    model.solid("BOLT", "A", INCH);
    assert_eq!(read(model.text()).length_units, ["inch", "mm"]);
    assert_eq!(read(changed(&model.text(), "'INCH'", "'Zoll'")).length_units, ["inch", "mm"]);
    assert_eq!(read(changed(&leaf("NUT", "A"), ".MILLI.", "$")).length_units, ["m"]);
}

#[test]
fn the_centroid_follows_rotations_and_units() {
    let severities = |text: String| read(text).findings.iter().map(|it| (it.code, it.severity)).collect::<Vec<_>>();
    let in_inches = |centroid: &str| {
        let mut model = Model::new();
        let rack = model.empty("RACK", "A");
        let pin = model.solid("PIN", "A", INCH);
        model.places(rack, pin, "40.,0.,0.", "1.,0.,0.");
        model.states(rack, 1, centroid);
        // The pin is held one inch from its origin.
        changed(
            &model.text(),
            "#124=AXIS2_PLACEMENT_3D('',#8",
            "#20=CARTESIAN_POINT('',(1.,0.,0.));#124=AXIS2_PLACEMENT_3D('',#20",
        )
    };
    let warning = [("validation-property", Severity::Warning)];
    let note = [("validation-property", Severity::Note)];
    assert_eq!(severities(two_pins(2, "20.,10.,10.")), []);
    assert_eq!(severities(two_pins(2, "30.,10.,10.")), warning, "that is the centroid without the rotation");
    assert_eq!(severities(in_inches("268.6,254.,254.")), []);
    assert_eq!(severities(in_inches("278.6,254.,254.")), warning);

    let moved = two_pins(2, "25.,10.,10.");
    assert_eq!(severities(changed(&moved, "$,#126,#116", "$,#116,#126")), note);
    assert_eq!(severities(changed(&moved, "#137=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#135,#136);", ""))[1..], note);
}

#[test]
fn a_wrong_number_of_children_is_one_finding_and_a_stub_has_none() {
    let report = read(two_pins(3, "0.,0.,0."));
    assert_eq!(report.findings.iter().map(|it| it.subject.as_str()).collect::<Vec<_>>(), ["number of children"]);

    let mut model = Model::new();
    let stub = model.stub("RACK", "A", "rack.stp");
    model.states(stub, 2, "20.,10.,10.");
    assert_eq!(faults(&check_whole(model.text())), [""; 0]);
}

#[test]
fn list_prints_the_tree_the_bill_of_materials_and_the_structure() {
    insta::assert_snapshot!("list_as_text", run_steplens(&["list", "samples/gearbox"], "").output);
    insta::assert_snapshot!("list_as_csv", run_steplens(&["list", "--format", "csv", "samples/gearbox"], "").output);
    let report = run_check(&["--format", "json", "samples/gearbox"], "").json();
    assert_eq!(run_steplens(&["list", "--format", "json", "samples/gearbox"], "").json(), report["structure"]);

    let cut_off = run_steplens(&["list", "-"], &VALVE[..2000]);
    assert!(cut_off.status == 1 && cut_off.errors.contains("the list may be short"), "{}", cut_off.errors);
}

#[test]
fn an_ap203_part_s_own_documents_are_counted_and_listed_under_their_names() {
    let data = "#1=APPLICATION_CONTEXT('');#2=MECHANICAL_CONTEXT('',#1,'mechanical');#3=DESIGN_CONTEXT('',#1,'design');
        #4=PRODUCT('RIVET','','',(#2));#5=PRODUCT_DEFINITION_FORMATION('A','',#4);#7=DOCUMENT_TYPE('drawing');
        #6=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('','',#5,#3,(#8));#8=DOCUMENT('d0','rivet drawing','',#7);";
    let text = file_in("CONFIG_CONTROL_DESIGN", data);
    assert!(run_check(&["-"], &text).output.contains("1 document reference"));
    assert!(run_steplens(&["list", "-"], &text).output.contains("document: d0 rivet drawing"));
}
