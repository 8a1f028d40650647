use steplens::{EdgeKind, FileReport, Id, Node, NodeKind};

use crate::support::*;

fn edges(report: &FileReport, kind: EdgeKind) -> Vec<String> {
    let edges = report.graph.edges.iter().filter(|edge| edge.kind == kind);
    let line = |edge: &steplens::Edge| {
        let portion = edge.portion.as_ref().map(|portion| format!("{} {}", portion.element, portion.value));
        let words = [edge.role.clone().flatten(), edge.name.clone(), portion].into_iter().flatten();
        words.fold(format!("{}>{}", edge.from, edge.to), |line, word| format!("{line} {word}"))
    };
    edges.map(line).collect()
}

fn node(report: &FileReport, name: u64) -> &Node {
    report.graph.nodes.iter().find(|node| node.id == Id(name)).unwrap()
}

#[test]
fn the_sample_gives_its_whole_graph() {
    let report = read(VALVE);
    assert_eq!(
        edges(&report, EdgeKind::Reference),
        ["#12>#22 mandatory", "#15>#71 informative", "#16>#22 informative chapter 6"]
    );
    assert_eq!(
        edges(&report, EdgeKind::Relationship),
        ["#23>#24 sequence", "#24>#22 sequence", "#30>#31 translation", "#41>#43 reference"]
    );
    assert_eq!(edges(&report, EdgeKind::Constituent), ["#30>#41", "#30>#43", "#31>#45", "#92>#94"]);
    assert_eq!(edges(&report, EdgeKind::Usage), ["#12>#15"]);
    use NodeKind::*;
    let kinds = [10, 11, 12, 16, 20, 22, 30, 41].map(|name| node(&report, name).kind);
    assert_eq!(kinds, [Part, PartVersion, PartView, Item, Document, DocumentVersion, Representation, File]);
    assert!(report.graph.nodes.iter().all(|node| node.id != Id(61)), "a stand-in is no node");

    let addresses =
        |name| node(&report, name).locations.iter().map(|location| location.address.as_str()).collect::<Vec<_>>();
    assert_eq!(addresses(45), ["https://plm.example/manuals/SM-204-3.pdf", "manual/manual.pdf"]);
    assert_eq!((addresses(71), addresses(94)), (vec![r"E:\drawings\seals\seat-ring.dxf"], vec!["Q-2026-118"]));
    assert_eq!((node(&report, 71).name.as_deref(), node(&report, 71).line), (Some("Dichtfläche"), 69));
}

#[test]
fn properties_people_dates_and_approvals_are_carried() {
    let report = read(VALVE);
    let properties =
        |name| node(&report, name).properties.iter().map(|it| format!("{}: {}", it.name, it.value)).collect::<Vec<_>>();
    assert_eq!(
        properties(45),
        ["data format: PDF/A-2", "page count: 48 pages", "creating system: LibreOffice", "version: 3.0.2"]
    );
    assert_eq!(properties(20), ["alias: K-77310 (customer's number)", "id owner: Example Valves"]);
    assert_eq!(
        properties(22),
        [
            "approval: approved (release); by Example Valves (approver); on 2026-02-27 14:30+01:00",
            "creator: Technical writer, Example Valves",
            "creation: 2026-02-09",
            "security classification: proprietary (for customers only)",
        ]
    );
}

#[test]
fn complex_instances_are_read_by_entity_and_attribute() {
    let complex = "#71=(CHARACTERIZED_OBJECT('',$)DOCUMENT('DRW-881','Dichtfl\\X\\E4che',$,#70)DOCUMENT_FILE());";
    let report = read(changed(VALVE, r"#71=DOCUMENT_FILE('DRW-881','Dichtfl\X\E4che',$,#70,'',$);", complex));
    assert_eq!((&report.graph, report.findings.len()), (&read(VALVE).graph, 1));
}

#[test]
fn an_equivalence_makes_a_document_and_may_point_at_any_level() {
    for target in ["#20", "#22", "#31"] {
        let report = read(changed(&changed(VALVE, "(#20,#90)", "(#90)"), "#61,#22)", &format!("#61,{target})")));
        assert_eq!(edges(&report, EdgeKind::Reference)[0], format!("#12>{target} mandatory"));
        assert_eq!(node(&report, 23).kind, NodeKind::DocumentVersion);
    }
}

#[test]
fn ap203_has_plain_documents_and_no_roles() {
    let data = "#1=APPLICATION_CONTEXT('');#2=MECHANICAL_CONTEXT('',#1,'mechanical');#3=DESIGN_CONTEXT('',#1,'design');
        #4=PRODUCT(' ','','a rivet',(#2));#5=PRODUCT_DEFINITION_FORMATION('','',#4);#6=PRODUCT_DEFINITION('','',#5,#3);
        #7=DOCUMENT_TYPE('material_specification');#8=DOCUMENT('MS-1','','',#7);#9=CC_DESIGN_SPECIFICATION_REFERENCE(#8,'',(#6));";
    let report = read(file_in("CONFIG_CONTROL_DESIGN", data));
    assert_eq!((report.findings.len(), node(&report, 8).kind), (0, NodeKind::PlainDocument));
    assert_eq!(report.graph.edges.last().unwrap().role, Some(None));
    assert_eq!([4, 5].map(|name| node(&report, name).label.as_str()), ["a rivet", "#5"]);
}

#[test]
fn a_broken_instance_costs_only_what_depended_on_it() {
    let report = check_one(changed(VALVE, "IDENTIFIER('E:", "IDENTIFIER(E:"));
    let location = &node(&report.files[0], 71).locations[0];
    assert_eq!(
        (faults(&report).len(), location.path.as_deref(), location.address.as_str()),
        (1, None, "seat-ring.dxf")
    );

    let report = check_one(changed(VALVE, "#76=ROLE_ASSOCIATION(#8,", "#76=ROLE_ASSOCIATION(#8 "));
    assert_eq!((faults(&report), edges(&report.files[0], EdgeKind::Reference).len()), (vec!["unexpected-token"], 3));
}

#[test]
fn a_chain_of_100_000_versions_is_ordinary() {
    let link = |n: usize| {
        let before = if n == 1000 { 22 } else { n - 2 };
        format!(
            "#{n}=PRODUCT_DEFINITION_FORMATION('v{n}',$,#20);#{}=PRODUCT_DEFINITION_FORMATION_RELATIONSHIP('{n}','sequence',$,#{before},#{n});\n",
            n + 1
        )
    };
    let chain: String = (1000..201_000).step_by(2).map(link).collect();
    assert_eq!(faults(&check_one(with_more(VALVE, &chain))), [""; 0]);
    let closing = "#999=PRODUCT_DEFINITION_FORMATION_RELATIONSHIP('back','sequence',$,#200998,#23);";
    assert_eq!(faults(&check_one(with_more(VALVE, &(chain + closing)))), ["sequence-cycle"]);
}

#[test]
fn no_fault_of_the_schema_raises_one_of_the_guide() {
    let guide_codes = |text: &str| {
        let findings = read(text).findings.into_iter().filter(|finding| finding.layer == steplens::Layer::Guide);
        findings.map(|finding| finding.code).collect::<Vec<_>>()
    };
    let (clean, data) = (guide_codes(VALVE), VALVE.find("DATA;").unwrap());
    let links = VALVE.match_indices('#').filter(|&(at, _)| at > data && VALVE[..at].ends_with(['(', ',']));
    let broken = links.flat_map(|(at, _)| {
        let end = at + VALVE[at..].find([',', ')']).unwrap();
        ["#9999", "5", "'x','y'"].map(|bad| (at, format!("{}{bad}{}", &VALVE[..at], &VALVE[end..])))
    });
    for (at, text) in broken {
        let extra: Vec<_> = guide_codes(&text).into_iter().filter(|code| !clean.contains(code)).collect();
        assert!(extra.is_empty(), "{extra:?} for {}", &text[VALVE[..at].rfind('\n').unwrap()..at + 12]);
    }
}

#[test]
fn an_item_or_a_document_in_another_file_is_a_node() {
    let references = "REFERENCE;#900=<seat.stp#view>;#901=<library.stp#norm>;ENDSEC;DATA;";
    let text = changed(&changed(VALVE, "'2;1'", "'4;2'"), "DATA;", references);
    let report = read(changed(&text, "REFERENCE(#71,'',(#15))", "REFERENCE(#901,'',(#15,#900))"));
    assert_eq!(edges(&report, EdgeKind::Reference)[1..3], ["#15>#901 informative", "#900>#901 informative"]);
    assert_eq!((node(&report, 900).kind, node(&report, 900).label.as_str()), (NodeKind::Item, "seat.stp#view"));
    assert_eq!(node(&report, 901).kind, NodeKind::PlainDocument);
}

#[test]
fn a_file_that_is_misused_as_a_stand_in_stays_in_its_representation() {
    let report = read(changed(VALVE, "$,#61,#22)", "$,#45,#22)"));
    assert_eq!(edges(&report, EdgeKind::Constituent), edges(&read(VALVE), EdgeKind::Constituent));
}

#[test]
fn a_missing_part_of_a_complex_instance_is_not_read_from_another_part() {
    let report = check_one(file("#1=(DOCUMENT('a','b',$,$)DOCUMENT_FILE()OBJECT_ROLE('other',$));"));
    assert!(!codes(&report).contains(&"file-extra-attributes"));
}

#[test]
fn a_long_record_that_many_statements_share_is_read_once() {
    let long = "x".repeat(30_000);
    let mut data = format!(
        "#1=OBJECT_ROLE('mandatory','{long}');#2=PRODUCT_DEFINITION_FORMATION('1','{long}',$);#3=DOCUMENT('','',$,$);"
    );
    for number in (10..16_000).step_by(4) {
        data += &format!("#{number}=PRODUCT_DEFINITION('',$,#2,$);#{}=ROLE_ASSOCIATION(#1,#{number});", number + 1);
        data += &format!("#{}=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#3,#{number});", number + 2);
    }
    assert!(!codes(&check_one(file(&data))).contains(&"limit-exceeded"));
}

/// The sample, with its list of records changed.
fn valve_with(change: impl Fn(Vec<&str>) -> Vec<String>) -> String {
    let (_, data) = VALVE.split_once("DATA;").unwrap();
    let records = data.split_inclusive(";\n").filter(|record| record.contains('='));
    file(&change(records.collect()).concat())
}

/// Without what depends on where the records stand.
fn unordered(report: &FileReport) -> Vec<String> {
    let describe = |node: &Node| {
        let mut node = node.clone();
        node.line = 0;
        node.locations.sort_by_key(|location| location.instance);
        node.properties.sort_by_key(|property| (property.instance, property.name.clone()));
        format!("{node:?}")
    };
    let edges = report.graph.edges.iter().map(|edge| format!("{edge:?}"));
    let mut lines: Vec<String> = report.graph.nodes.iter().map(describe).chain(edges).collect();
    lines.sort();
    lines
}

#[test]
fn the_graph_does_not_depend_on_the_order_of_the_records() {
    let reversed = read(valve_with(|records| records.into_iter().rev().map(String::from).collect()));
    assert_eq!(unordered(&reversed), unordered(&read(VALVE)));
    assert!(reversed.graph.nodes.is_sorted_by_key(|node| node.line));
    let locations: Vec<Id> = node(&reversed, 45).locations.iter().map(|location| location.instance).collect();
    assert_eq!(locations, [Id(55), Id(52)]);
}

#[test]
fn a_record_that_is_too_long_to_store_is_read_as_a_short_one_is() {
    let padded = |record: &str| record.replacen('(', &format!("({}", " ".repeat(300)), 1);
    let long = read(valve_with(|records| records.into_iter().map(padded).collect()));
    assert_eq!(unordered(&long), unordered(&read(VALVE)));
}

#[test]
fn a_location_of_what_is_no_node_does_not_count_against_the_limit() {
    let items: Vec<String> = (1000..3000).map(|name| format!("#{name}")).collect();
    let records: String = items.iter().map(|item| format!("{item}=EXTERNAL_SOURCE(IDENTIFIER(''));")).collect();
    let location = format!(
        "#900=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{}',#53,#54,({}));",
        "a".repeat(30_000),
        items.join(",")
    );
    let report = read(with_more(VALVE, &(records + &location)));
    assert!(report.findings.iter().all(|finding| finding.code != "limit-exceeded"));
    assert_eq!(unordered(&report), unordered(&read(VALVE)));
}

#[test]
fn an_unknown_instance_that_is_both_an_item_and_a_document_is_a_document() {
    let as_item = "#901=APPLIED_DOCUMENT_REFERENCE(#71,'',(#900));";
    let as_document = "#902=APPLIED_DOCUMENT_REFERENCE(#900,'',(#12));";
    for references in [[as_item, as_document], [as_document, as_item]] {
        let report = read(with_more(VALVE, &format!("#900=UNHEARD_OF('x');{}", references.concat())));
        assert_eq!(node(&report, 900).kind, NodeKind::PlainDocument);
    }
}
