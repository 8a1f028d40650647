//! Holds the Rust interface, the command line and the report to what commit d5e4608 released.
//! A later release may add to them. If one of these tests needs a change, a user's program would too.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashSet};
use std::io;
use std::sync::Arc;

use serde_json::Value;
use steplens::{
    Checks, Coverage, Edge, EdgeKind, Error, Excerpt, FileReport, Finding, Graph, Header, Id, Input, Layer, Link,
    LinkStatus, Location, Node, NodeKind, Options, PackageFile, PackageFinding, PackageReport, Phase, Place, Portion,
    Progress, Property, PropertyKind, Report, Schema, SchemaUse, Severity, Source, Verdict,
};

use crate::support::*;

const DELIVERY: &str = "tests/released/delivery";
const RELEASED_REPORT: &str = include_str!("../released/report-d5e4608.json");
const RELEASED_VALVE: &str = include_str!("../released/delivery/valve.stp");

/// Compiles only while each field has this name and this type.
macro_rules! assert_fields {
    ($($owner:ty { $($field:ident: $field_type:ty),* })*) => {
        $($(let _: fn(&$owner) -> &$field_type = |value| &value.$field;)*)*
    };
}

/// Compiles only while the enum has exactly these variants, since programs match on it with no `_` arm.
macro_rules! assert_variants_are_exactly {
    ($($owner:ident { $($variant:ident),* })*) => {
        $(let _: fn($owner) = |value| match value { $($owner::$variant => {})* };)*
    };
}

fn assert_is_data<T: Clone + std::fmt::Debug + PartialEq + serde::Serialize + Send + Sync>() {}
fn assert_is_key<T: Copy + Eq + std::hash::Hash>() {}
fn assert_is_ordered<T: Copy + Ord>() {}

#[test]
fn the_report_types_keep_their_fields_variants_and_traits() {
    assert_fields! {
        Report { format: u32, verdict: Verdict, files: Vec<FileReport>, package: Option<PackageReport> }
        FileReport {
            path: String, verdict: Verdict, instances: usize, lost: usize, encoding: String, header: Option<Header>,
            schema: SchemaUse, checks: Checks, findings: Vec<Finding>, graph: Graph, external_files: usize
        }
        Header {
            description: Vec<String>, implementation_level: Option<String>, name: Option<String>,
            time_stamp: Option<String>, author: Vec<String>, organization: Vec<String>,
            preprocessor_version: Option<String>, originating_system: Option<String>, authorization: Option<String>,
            schemas: Vec<String>
        }
        SchemaUse { declared: Vec<String>, checked_as: Option<String> }
        Checks { syntax: Coverage, schema: Coverage, rules: Coverage, guide: Coverage, package: Coverage }
        Finding {
            code: &'static str, layer: Layer, severity: Severity, message: String, help: String, count: usize,
            places: Vec<Place>
        }
        Place { line: u32, column: u32, instance: Option<Id>, excerpt: Option<Excerpt> }
        Excerpt { before: String, spot: String, after: String }
        Graph { nodes: Vec<Node>, edges: Vec<Edge> }
        Node {
            id: Id, kind: NodeKind, entity: Arc<str>, label: String, line: u32, locations: Vec<Location>,
            name: Option<String>, stage: Option<String>, medium: Option<&'static str>, document_type: Option<String>,
            inferred_address: Option<String>, properties: Vec<Property>
        }
        Location {
            instance: Id, name: String, path: Option<String>, mechanism: Option<String>, context: Option<String>,
            address: String
        }
        Property { kind: PropertyKind, name: String, value: String, instance: Id }
        Edge {
            kind: EdgeKind, from: Id, to: Id, instance: Id, role: Option<Option<String>>,
            portion: Option<Box<Portion>>, name: Option<String>
        }
        Portion { element: String, value: String }
        PackageReport {
            links: Vec<Link>, roots: Vec<String>, unreferenced: Vec<String>, findings: Vec<PackageFinding>,
            contents: Vec<PackageFile>
        }
        Link { file: String, node: String, wanted: String, status: LinkStatus, target: Option<String> }
        PackageFinding { finding: Finding, file: String }
        PackageFile { path: String, size: u64 }
        Progress { path: String, files_done: usize, files_total: usize, phase: Phase, done: usize, total: usize }
    }
    assert_variants_are_exactly! {
        Verdict { Valid, Warnings, Invalid, Unreadable }
        Severity { Error, Warning, Note }
        Coverage { Done, Partial, Skipped }
        LinkStatus { Found, Ambiguous, Outside, Missing }
    }
    assert_is_data::<Report>();
    assert_is_key::<(Id, NodeKind, EdgeKind, Severity)>();
    assert_is_ordered::<(Id, Verdict, Severity, Layer, LinkStatus, PropertyKind)>();
    assert!(Verdict::Valid < Verdict::Warnings && Verdict::Invalid < Verdict::Unreadable);
    assert!(Severity::Error < Severity::Warning && LinkStatus::Found < LinkStatus::Missing);
    assert_eq!(Id(70).to_string(), "#70");
    assert!(Graph::default().nodes.is_empty() && SchemaUse::default().declared.is_empty());
}

#[test]
fn the_open_enums_keep_their_variants_and_words() {
    use {EdgeKind as E, NodeKind as N, PropertyKind as P};
    let words = serde_json::json!([
        [Layer::Syntax, Layer::Schema, Layer::Rules, Layer::Guide, Layer::Package],
        [Phase::Reading, Phase::Checking, Phase::Rules],
        [N::Part, N::PartVersion, N::PartView, N::Document, N::DocumentVersion, N::Representation],
        [N::File, N::PlainDocument, N::Item],
        [E::Version, E::Definition, E::Constituent, E::Reference, E::Relationship, E::Usage],
        [P::Property, P::Identifier, P::Category, P::Approval, P::Person, P::Organization, P::Date, P::Security],
    ]);
    let released = serde_json::json!([
        ["syntax", "schema", "rules", "guide", "package"],
        ["reading", "checking", "rules"],
        ["part", "part-version", "part-view", "document", "document-version", "representation"],
        ["file", "plain-document", "item"],
        ["version", "definition", "constituent", "reference", "relationship", "usage"],
        ["property", "identifier", "category", "approval", "person", "organization", "date", "security"],
    ]);
    assert_eq!(words, released);
}

/// It is neither `Send` nor `Sync`, which a source need not be.
struct Shared(std::rc::Rc<Vec<u8>>);

impl Source for Shared {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read_at(offset, buffer)
    }
}

#[test]
fn a_released_rust_program_still_runs() -> Result<(), Box<dyn std::error::Error>> {
    // The listener borrows a value that is not `Sync`.
    let paths = RefCell::new(HashSet::new());
    let schema: Schema = Schema::parse("workshop.exp", WORKSHOP.as_bytes())?;
    let options = Options::default()
        .schema(schema.clone())
        .encoding("utf-8")?
        .on_progress(|progress: &Progress| _ = paths.borrow_mut().insert(progress.clone().path));
    let valve = Input::new("valve.stp", Shared(RELEASED_VALVE.as_bytes().to_vec().into())).in_folder();
    let tool = Input::new("tool.stp", file_in("WORKSHOP", "#1=SAW('',$,.WOD.);").into_bytes());

    let report: Report = steplens::check(&[valve.clone(), tool], &options);
    assert_eq!((report.format, report.verdict, report.files.len()), (1, Verdict::Invalid, 2));
    assert_eq!(*paths.borrow(), HashSet::from(["tool.stp".to_owned(), "valve.stp".to_owned()]));

    let mut text = Vec::new();
    report.write_text(&mut text, false)?;
    report.write_csv(&mut text)?;
    assert_eq!(String::from_utf8(text)?.matches("enumeration-item").count(), 2);

    let refused: Error = Schema::parse("empty.exp", b"").err().ok_or("an empty schema file was accepted")?;
    assert!(refused.clone().to_string().contains("empty.exp"), "{refused:?}");
    Ok(())
}

/// Whether `today` has every field of `released` with the same value. Wording may change, and lists may gain entries.
fn still_holds(released: &Value, today: &Value) -> bool {
    match (released, today) {
        (Value::Object(released), Value::Object(today)) => released.iter().all(|(name, value)| match today.get(name) {
            Some(text) if name == "message" || name == "help" => text.is_string(),
            Some(current) => still_holds(value, current),
            None => false,
        }),
        (Value::Array(released), Value::Array(today)) => {
            let mut rest = today.iter();
            released.iter().all(|value| rest.any(|current| still_holds(value, current)))
        }
        _ => released == today,
    }
}

#[test]
fn the_json_report_keeps_every_field_and_value() {
    let released: Value = serde_json::from_str(RELEASED_REPORT).unwrap();
    let today = run_check(&["--format", "json", DELIVERY], "").json();
    for (number, file) in released["files"].as_array().unwrap().iter().enumerate() {
        for (name, value) in file.as_object().unwrap() {
            assert!(still_holds(value, &today["files"][number][name]), "{name} of {} has changed", file["path"]);
        }
    }
    assert!(still_holds(&released, &today), "the report has changed outside its files");

    let mut without_a_field = today;
    without_a_field["package"]["links"][0].as_object_mut().unwrap().remove("wanted");
    assert!(!still_holds(&released, &without_a_field));
}

#[test]
fn every_released_code_keeps_its_name_and_layer() {
    let mut layer = String::new();
    let mut today = BTreeSet::new();
    for line in include_str!("../../docs/codes.md").lines() {
        if let Some(heading) = line.strip_prefix("## ") {
            layer = heading.split(':').next().unwrap().to_lowercase();
        } else if let Some(row) = line.strip_prefix("| `") {
            today.insert(format!("{layer} {}", row.split('`').next().unwrap()));
        }
    }
    for released in include_str!("../released/codes-d5e4608.txt").lines() {
        assert!(today.contains(released), "{released} is gone");
    }
}

#[test]
fn the_csv_table_starts_with_the_released_columns() {
    let released = "row,step file,severity,layer,code,count,line,column,instance,message,help,item,item version,\
        item kind,role,document,document version,representation,portion,file,medium,address,address inferred,\
        in package,found as,reference";
    let output = run_check(&["--format", "csv", DELIVERY], "").output;
    let rows: Vec<Vec<String>> = csv::ReaderBuilder::new()
        .has_headers(false)
        .from_reader(output.as_bytes())
        .records()
        .map(|row| row.unwrap().iter().take(26).map(String::from).collect())
        .collect();
    assert_eq!(rows[0].join(","), released);
    assert_eq!(rows[1][..9].join(","), "finding,bracket-faulty.stp,error,syntax,lone-backslash,1,27,35,#35");
    let manual = "reference,valve.stp,,,,,,,,,,BV-40,D,part-view,mandatory,SM-204,3,published,,manual.pdf,digital,\
        manual/manual.pdf,,found,manual/manual.pdf,#63";
    assert!(rows.iter().any(|row| row.join(",") == manual), "{output}");
}

#[test]
fn the_command_line_keeps_its_flags_and_exit_statuses() {
    let valve = "tests/released/delivery/valve.stp";
    let with_warning = changed(RELEASED_VALVE, "'2;1'", "'1'");
    // An error that loses nothing still fails by default.
    let with_error = changed(RELEASED_VALVE, "PRODUCT_CONTEXT('',", "PRODUCT_CONTEXT($,");
    let workshop = file_in("WORKSHOP", "#1=SAW('',$,.WOOD.);");
    let schemas = ["--schema", "tests/fixtures/workshop.exp", "--schema", "tests/fixtures/workshop.exp", "-"];
    for (arguments, input, status) in [
        (&[valve][..], "", 0),
        (&["--format", "text", valve], "", 0),
        (&["--format", "json", valve], "", 0),
        (&["--format", "csv", valve], "", 0),
        (&["--encoding", "windows-1252", valve], "", 0),
        (&["--fail-on", "warning", valve], "", 0),
        (&schemas, &workshop, 0),
        (&["-"], &with_warning, 0),
        (&["--fail-on", "error", "-"], &with_warning, 0),
        (&["--fail-on", "warning", "-"], &with_warning, 1),
        (&["-"], &with_error, 1),
        (&[DELIVERY], "", 1),
        (&[valve, "tests/released/delivery/bracket-faulty.stp"], "", 1),
        (&["LICENSE"], "", 1),
        (&["tests/released/absent.stp"], "", 2),
        (&["--encoding", "morse", valve], "", 2),
        (&["--schema", "LICENSE", valve], "", 2),
        (&["--format", "xml", valve], "", 2),
        (&[], "", 2),
    ] {
        let run = run_check(arguments, input);
        assert_eq!((run.status, run.errors.is_empty()), (status, status != 2), "{arguments:?}");
    }
    assert!(run_steplens(&["--version"], "").output.starts_with("steplens 0."));
}
