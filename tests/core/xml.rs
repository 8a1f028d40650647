//! AP242 XML: how it is recognized, the graph that it gives, and its own checks.

use steplens::{
    Coverage, Decision, EdgeKind, FileFormat, FileReport, Finding, Impact, Input, LinkStatus, Node, NodeKind, Options,
    Profile, Report, Verdict,
};

use crate::support::*;

pub const WINCH: &str = include_str!("../fixtures/winch.stpx");
pub const CRANE: &str = include_str!("../fixtures/crane.stpx");

pub fn check_xml(bytes: impl AsRef<[u8]>) -> Report {
    steplens::check(&[Input::new("test.xml", bytes.as_ref().to_vec())], &Options::default())
}

fn read_xml(bytes: impl AsRef<[u8]>) -> FileReport {
    check_xml(bytes).files.remove(0)
}

#[track_caller]
fn finding(text: &str, code: &str) -> Finding {
    let report = check_xml(text);
    let found = findings(&report).into_iter().find(|finding| finding.code == code);
    found.unwrap_or_else(|| panic!("{code} is not among {:?}", codes(&report))).clone()
}

fn node<'f>(file: &'f FileReport, uid: &str) -> &'f Node {
    file.graph.nodes.iter().find(|node| node.uid.as_deref() == Some(uid)).unwrap()
}

/// Each as the uids of its ends.
fn edges(file: &FileReport, kind: EdgeKind) -> Vec<String> {
    let uid = |id| file.graph.nodes.iter().find(|node| node.id == id).unwrap().uid.clone().unwrap();
    let of_kind = file.graph.edges.iter().filter(|edge| edge.kind == kind);
    of_kind.map(|edge| format!("{} > {}", uid(edge.from), uid(edge.to))).collect()
}

fn delivery(crane: &str, winch: (&str, &[u8])) -> Report {
    let drum = referring(&[("papers", "guide.txt", "mandatory")]);
    check_folder(&[("crane.xml", crane.as_bytes()), winch, ("drum.stp", drum.as_bytes()), ("papers/guide.txt", b"x")])
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[test]
fn parts_documents_and_files_make_the_graph() {
    let file = read_xml(WINCH);
    assert_eq!((file.verdict, file.format), (Verdict::Valid, Some(FileFormat::Xml)));
    let checks = file.checks;
    assert_eq!((checks.syntax, checks.schema, checks.guide), (Coverage::Done, Coverage::Partial, Coverage::Done));
    assert_eq!(
        edges(&file, EdgeKind::Version),
        ["winch > winch-b", "drum > drum-a", "guide > guide-a", "guide > guide-b"]
    );
    assert_eq!(
        edges(&file, EdgeKind::Definition),
        ["winch-b > winch-view", "drum-a > drum-view", "guide-b > guide-digital"]
    );
    assert_eq!(edges(&file, EdgeKind::Constituent), ["guide-digital > sheets"]);
    assert_eq!(edges(&file, EdgeKind::Reference), ["winch-view > guide-b", "drum-view > model"]);
    assert_eq!(edges(&file, EdgeKind::Relationship), ["guide-a > guide-b"]);
    assert_eq!(edges(&file, EdgeKind::Usage), ["winch-view > drum-view"; 2]);

    let reference = file.graph.edges.iter().find(|edge| edge.kind == EdgeKind::Reference).unwrap();
    assert_eq!(reference.role, Some(Some("mandatory".into())));
    assert_eq!(reference.portion.as_ref().unwrap().element, "sheet 2");
    let winch = node(&file, "winch");
    assert_eq!((winch.label.as_str(), winch.name.as_deref(), winch.line), ("W-100", Some("Winde & Zubehör"), 26));
    assert_eq!(node(&file, "guide").name.as_deref(), Some("Fitting <guide>"));
    assert_eq!(node(&file, "winch-view").stage.as_deref(), Some("design"));
    assert_eq!(node(&file, "model").locations[0].address, "drum.stp");
    let sheets = node(&file, "sheets");
    assert_eq!((sheets.locations[0].address.as_str(), sheets.medium), ("papers/guide.txt", Some("digital")));
    let properties: Vec<_> = sheets.properties.iter().map(|it| (it.name.as_str(), it.value.as_str())).collect();
    assert_eq!(properties, [("data format", "PDF"), ("version", "3")]);
    assert_eq!(file.length_units, ["mm"]);
    let header = file.header.unwrap();
    assert_eq!((header.name.as_deref(), header.author), (Some("winch.stpx"), vec!["Design office".to_owned()]));
}

#[test]
fn a_view_reaches_its_file_through_its_geometry_and_both_ways_count_once() {
    let file = read_xml(CRANE);
    assert_eq!(edges(&file, EdgeKind::Reference), ["winch-view > child"]);
    assert_eq!((node(&file, "child").label.as_str(), file.verdict), ("winch.stpx", Verdict::Valid));

    let assignment = r#"<DocumentAssignment uid="both"><AssignedDocument uidRef="child"/><Role><ClassString>mandatory</ClassString></Role></DocumentAssignment>"#;
    let both = read_xml(changed(CRANE, "</Occurrence>", &format!("</Occurrence>{assignment}")));
    assert_eq!(edges(&both, EdgeKind::Reference), ["winch-view > child"]);

    let with_folder = changed(CRANE, "<SourceId>winch.stpx", "<ExternalId>winch.stpx</ExternalId><SourceId>parts");
    assert_eq!(node(&read_xml(with_folder), "child").locations[0].address, "parts/winch.stpx");
}

#[test]
fn every_edition_prefix_encoding_and_packing_gives_the_same_graph() {
    let namespace = "http://standards.iso.org/iso/ts/10303/-3001/-ed-2/tech/xml-schema/bo_model";
    let in_utf16 = changed(WINCH, "UTF-8", "UTF-16");
    let variants = [
        changed(WINCH, "-ed-2", "-ed-1").into_bytes(),
        changed(WINCH, namespace, "http://standards.iso.org/iso/ts/10303/-4442/-ed-3/tech/xml-schema/domain_model")
            .into(),
        WINCH.replace("n0", "bom").replace("xsi", "i").into_bytes(),
        WINCH.replace("n0:", "").replace(":n0", "").into_bytes(),
        WINCH.replace('"', "'").replace('\n', "\r\n").into_bytes(),
        changed(WINCH, "<!--", &format!("<!-- {}", "long ".repeat(5000))).into_bytes(),
        format!("\u{feff}{WINCH}").into_bytes(),
        utf16(&format!("\u{feff}{in_utf16}"), u16::to_le_bytes),
        utf16(&in_utf16, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(&changed(WINCH, "UTF-8", "ISO-8859-1")).0.into_owned(),
        encoding_rs::GB18030.encode(&changed(WINCH, "UTF-8", "GB18030")).0.into_owned(),
        gzip(WINCH.as_bytes()),
        zip(&[("winch.xml", WINCH.as_bytes())]),
    ];
    let expected = read_xml(WINCH).graph;
    for (number, bytes) in variants.iter().enumerate() {
        let file = read_xml(bytes);
        assert_eq!((file.verdict, &file.graph), (Verdict::Valid, &expected), "variant {number}");
    }
}

#[test]
fn a_wrong_encoding_is_named_and_can_be_corrected() {
    let latin = encoding_rs::WINDOWS_1252.encode(WINCH).0;
    assert_eq!(faults(&check_xml(&latin)), ["undecodable-bytes"]);
    let options = Options::default().encoding("latin1").unwrap();
    for bytes in [&latin[..], WINCH.as_bytes()] {
        assert_eq!(check_named("a.stpx", bytes, &options).files[0].graph, read_xml(WINCH).graph);
    }
    assert_eq!(finding(&changed(WINCH, "UTF-8", "UTF-16"), "xml-encoding").impact, Impact::Harmless);
}

#[test]
fn other_xml_is_not_read() {
    let other = changed(WINCH, "standards.iso.org", "example.org");
    assert!(finding(&other, "not-part21").message.contains("example.org"));
    assert!(finding("<iso_10303_28/>", "not-part21").message.contains("ISO 10303-28"));
    let report = check_folder(&[("a.stp", referring(&[]).as_bytes()), ("b.xml", other.as_bytes())]);
    assert_eq!(report.package.unwrap().unreferenced, ["b.xml"]);
}

#[test]
fn xml_and_part21_files_refer_to_one_another() {
    for winch in [("winch.stpx", WINCH.as_bytes()), ("winch.stpxZ", &gzip(WINCH.as_bytes()))] {
        let report = delivery(CRANE, winch);
        assert_eq!(report.decision, Decision::Accept, "{:?}", codes(&report));
        let totals: Vec<_> = report.structure.parts.iter().map(|part| (part.id.as_str(), part.quantity)).collect();
        assert_eq!(totals, [("C-1", 1.0), ("W-100", 3.0), ("axle", 6.0)]);
        assert_eq!(report.package.unwrap().roots, ["crane.xml"]);
    }
    let other_version = changed(CRANE, r#"<Id id="B"/>"#, r#"<Id id="C"/>"#);
    assert_eq!(faults(&delivery(&other_version, ("winch.stpx", WINCH.as_bytes()))), ["file-wrong-version"]);
    assert_eq!(delivery(CRANE, ("winch.stpx", b"")).decision, Decision::Reject);

    let top = referring(&[("", "crane.stpx", "mandatory")]);
    let report = check_folder(&[("top.stp", top.as_bytes()), ("crane.stpx", CRANE.as_bytes())]);
    let statuses: Vec<_> = report.package.unwrap().links.iter().map(|link| link.status).collect();
    assert_eq!((statuses, report.decision), (vec![LinkStatus::Missing, LinkStatus::Found], Decision::Reject));
}

#[test]
fn a_file_that_is_cut_off_anywhere_keeps_its_start_and_has_one_fault() {
    let root_end = WINCH.find("<Header>").unwrap();
    let mut nodes_before = 0;
    for length in (root_end..WINCH.trim_end().len()).step_by(7) {
        let report = check_xml(&WINCH.as_bytes()[..length]);
        assert_eq!((faults(&report), report.decision), (vec!["cut-off"], Decision::Reject), "{length}");
        let nodes = &report.files[0].graph.nodes;
        let count = nodes.iter().filter(|node| node.kind != NodeKind::File).count();
        assert!(count >= nodes_before);
        nodes_before = count;
    }
    assert_eq!(nodes_before, 10);
}

#[test]
fn every_kind_of_malformed_xml_is_found_on_its_line() {
    let name = "<Name>winch.stpx</Name>";
    for faulty in [
        "<Name>a</name>",
        "<Name>a < b</Name>",
        "<Name>a & b</Name>",
        "<Name>a &b c; d</Name>",
        "<Name>&#0;</Name>",
        "<Name>&#x1b;</Name>",
        "<Name>\u{1b}</Name>",
        "<Name>]]></Name>",
        "<1Name/>",
        "<p:Name/>",
        "<Name p:a='1'/>",
        "<A xmlns:p='x'/><p:Name/>",
        "<Name a=1/>",
        "<Name a/>",
        "<Name a='1' a='2'/>",
        "<Name a='1'b='2'/>",
        "<Name a='<'/>",
        "<Name a='&'/>",
        "<Name a=\"1/>",
        "<!-- a -- b -->",
        "<!-- open",
        "<![CDATA[ open ]]> <![CDATA[ <!x>]]><!x>",
        "<!DOCTYPE Uos>",
        "<?xml version='1.0'?>",
    ] {
        let report = check_xml(changed(WINCH, name, faulty));
        assert_eq!((faults(&report), report.decision), (vec!["xml-malformed"], Decision::Reject), "{faulty}");
        assert_eq!(report.files[0].findings[0].places[0].line, 5, "{faulty}");
    }
    for text in [format!("{WINCH}more"), format!("{WINCH}<Uos/>"), format!("{WINCH}</Uos>"), format!(" {WINCH}")] {
        let file = read_xml(&text);
        assert_eq!((file.findings[0].code, file.graph), ("xml-malformed", read_xml(WINCH).graph));
    }
}

#[test]
fn no_entity_is_expanded() {
    let declarations = r#"<!DOCTYPE Uos [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "crane.stpx">]><!--"#;
    let text = changed(&changed(WINCH, "<!--", declarations), r#"id="W-100""#, r#"id="&b;""#);
    let report = check_xml(changed(&text, "Drum<", "&c;<"));
    assert_eq!(faults(&report), ["xml-entity", "xml-doctype"]);
    let file = &report.files[0];
    assert_eq!((node(file, "winch").label.as_str(), node(file, "drum").name.as_deref()), ("&b;", Some("&c;")));
}

#[test]
fn a_faulty_reference_blocks_only_if_a_usage_or_a_document_needs_it() {
    for (from, to, code, impact) in [
        (r#"uidRef="drum-left""#, r#"uidRef="x""#, "uid-undefined", Impact::Blocks),
        (r#"uidRef="sheets""#, r#"uidRef="x""#, "uid-undefined", Impact::Blocks),
        (r#"uidRef="context""#, r#"uidRef="x""#, "uid-undefined", Impact::Review),
        (r#"uidRef="required""#, r#"uidRef="x""#, "uid-undefined", Impact::Review),
        (r#"idRoleRef="required""#, r#"idRoleRef="x""#, "uid-undefined", Impact::Review),
        (r#"uidRef="drum-left""#, r#"uidRef="drum-view""#, "uid-wrong-kind", Impact::Blocks),
        (
            r#""sheets" xsi:type="n0:DigitalFile""#,
            r#""sheets" xsi:type="n0:Hardcopy""#,
            "uid-wrong-kind",
            Impact::Blocks,
        ),
        (r#"uidRef="pdf-format""#, r#"uidRef="mm""#, "uid-wrong-kind", Impact::Review),
        (r#"uid="exchange""#, r#"uid="model""#, "uid-duplicate", Impact::Blocks),
        (r#"uid="then""#, r#"uid="context""#, "uid-duplicate", Impact::Review),
        (r#"uid="then""#, r#"uid="left""#, "uid-duplicate", Impact::Harmless),
        (r#"<Related uidRef="drum-left"/>"#, "", "xml-required", Impact::Blocks),
    ] {
        let text = changed(WINCH, from, to);
        assert_eq!((faults(&check_xml(&text)), finding(&text, code).impact), (vec![code], impact), "{from} {to}");
    }
    let place = &finding(&changed(WINCH, r#"uidRef="drum-left""#, r#"uidRef="x-1""#), "uid-undefined").places[0];
    assert_eq!((place.line, place.column, place.end_column), (53, 30, 33));
}

#[test]
fn validation_properties_are_recomputed() {
    let miscounted = finding(&changed(WINCH, "<ValueComponent>2", "<ValueComponent>3"), "validation-property");
    assert_eq!((miscounted.subject.as_str(), miscounted.impact), ("number of children", Impact::Blocks));
    let transposed = finding(&changed(WINCH, "0 1 0 -1 0 0", "0 -1 0 1 0 0"), "validation-property");
    assert!(transposed.help.contains("give (60, 0, 10)"), "{}", transposed.help);

    let start = WINCH.find(r#"<CartesianTransformation uid="right-at">"#).unwrap();
    let end = WINCH.rfind("</Placement>").unwrap();
    let by_reference = changed(WINCH, &WINCH[start..end], r#"<GeometricRepresentationRelationship uidRef="move"/>"#);
    let relationship = r#"<RepresentationRelationship uid="move"><Origin uidRef="o"/><Target uidRef="t"/></RepresentationRelationship>
        <RepresentationItem uid="o"><Position>0 0 0</Position></RepresentationItem>
        <RepresentationItem uid="t"><Position>100 0 0</Position><RefDirection>0 1 0</RefDirection></RepresentationItem></Items>"#;
    assert_eq!(codes(&check_xml(changed(&by_reference, "</Items>", relationship))), codes(&check_xml(WINCH)));
}

#[test]
fn the_guide_applies_and_its_help_speaks_xml() {
    let role = r#"<Role><Class uidRef="required"/></Role>"#;
    let assignment =
        format!(r#"<DocumentAssignment uid="z"><AssignedDocument uidRef="model"/>{role}</DocumentAssignment></Part>"#);
    for (from, to, code, help) in [
        (role, "", "reference-without-role", "<Role>"),
        (r#"id="mandatory""#, r#"id="description""#, "role-unusual", "allowed"),
        (r#" xsi:type="n0:DigitalFile""#, "", "file-without-medium", "xsi:type"),
        ("</Part>", &assignment, "reference-target", "PartView"),
        (r#"<Id id="guide.txt"/>"#, r#"<Id id="/NULL"/>"#, "location-without-name", "ExternalItem"),
        (
            "</Document>",
            r#"</Document><File uid="z" xsi:type="n0:DigitalFile"><Id id="z"/></File>"#,
            "file-without-location",
            "Locations",
        ),
        (
            "</Document>",
            r#"</Document><Document uid="z"><Id id="z"/></Document>"#,
            "document-without-version",
            "<DocumentVersion",
        ),
        (r#"<Id id="b"/>"#, r#"<Id id="a"/>"#, "version-duplicate", "own id"),
        (r#"<Related uidRef="guide-b"/>"#, r#"<Related uidRef="guide-a"/>"#, "sequence-cycle", "reverse"),
        ("metre", "gram", "unit-missing", "DefaultUnit"),
    ] {
        let found = finding(&changed(WINCH, from, to), code);
        assert!(found.help.contains(help), "{}", found.help);
    }
    let own = changed(CRANE, r#"<InitialContext uidRef="context"/>"#, r#"<Occurrence uid="itself"/>"#);
    assert_eq!(faults(&check_xml(changed(&own, r#"uidRef="winches""#, r#"uidRef="itself""#))), ["assembly-cycle"]);
    let empty = format!("{}</DataContainer></dm:Uos>", &CRANE[..CRANE.find("<Unit").unwrap()]);
    assert_eq!(finding(&empty, "nothing-usable").impact, Impact::Blocks);
}

#[test]
fn a_profile_sees_the_schema_and_the_unit() {
    let unmet = |requirements: &str, text: &str| {
        let profile = Profile::parse("p.toml", format!("format = 1\nname = 'p'\n[require]\n{requirements}").as_bytes());
        let report = check_named("a.stpx", text, &Options::default().profile(profile.unwrap()));
        codes(&report).contains(&"requirement")
    };
    assert!(!unmet("schemas = ['AP242']\nlength-unit = 'mm'", WINCH));
    assert!(!unmet("schemas = ['AP242 XML']", CRANE));
    assert!(unmet("schemas = ['AP214']", WINCH));
    assert!(unmet("length-unit = 'mm'", CRANE));
    assert!(unmet("length-unit = 'mm'", &changed(WINCH, "metre", "gram")));
}

#[test]
fn past_a_limit_the_rest_is_not_read() {
    let with = |inner: String| changed(WINCH, "</DataContainer>", &format!("{inner}</DataContainer>"));
    let nested = |depth| with("<A>".repeat(depth) + &"</A>".repeat(depth));
    let attributes = |count| with(format!("<A{}/>", (0..count).map(|n| format!(" a{n}=''")).collect::<String>()));
    assert_eq!(faults(&check_xml(nested(254))), [""; 0]);
    assert_eq!(faults(&check_xml(attributes(1000))), [""; 0]);
    for (text, subject) in [
        (nested(255), "xml-depth"),
        (attributes(1001), "xml-attributes"),
        (with((0..20_000).map(|n| format!("<A{n}/>")).collect()), "entity-kinds"),
    ] {
        assert_eq!(finding(&text, "limit-exceeded").subject, subject);
        assert_eq!(read_xml(&text).graph, read_xml(WINCH).graph);
    }

    let assignment = r#"<DocumentAssignment><AssignedDocument uidRef="model"/><Role><Class uidRef="long"/></Role></DocumentAssignment>"#;
    let multiplied =
        format!(r#"<Class uid="long"><Id id="{}"/></Class><A>{}</A>"#, "x".repeat(200_000), assignment.repeat(1000));
    assert_eq!(finding(&with(multiplied), "limit-exceeded").subject, "graph");
}

#[test]
fn a_root_element_past_the_limit_is_refused_with_the_limit() {
    let after_comment = |length| changed(WINCH, "?>", &format!("?><!--{}-->", " ".repeat(length)));
    assert_eq!(faults(&check_xml(after_comment(990_000))), [""; 0]);
    assert!(finding(&after_comment(1_000_000), "not-part21").message.contains("1,000,000 bytes"));
}

#[test]
fn a_file_that_is_cut_off_in_its_first_tag_blocks_under_any_name() {
    let first_tag = WINCH.find(":Uos").unwrap();
    let report = check_folder(&[("winch.xml", &WINCH.as_bytes()[..first_tag + 20]), ("valve.stp", VALVE.as_bytes())]);
    assert_eq!((report.files[1].verdict, report.files[1].findings[0].code), (Verdict::Unreadable, "xml-malformed"));

    let broken_and_long = changed(WINCH, "?>", ">") + &" ".repeat(1_000_000);
    assert!(finding(&broken_and_long, "xml-malformed").message.contains("broken"));
}
