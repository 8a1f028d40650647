use std::io::{Cursor, Write};
use std::process::{Command, Stdio};

use steplens::{FileReport, Finding, Input, Options, Report, Schema, Severity, Verdict};
use zip::write::SimpleFileOptions;

pub const VALVE: &str = include_str!("../../samples/valve.stp");
pub const FAULTY: &str = include_str!("../../samples/bracket-faulty.stp");
/// A schema of our own, with one of everything that the schema layer checks.
pub const WORKSHOP: &str = include_str!("../fixtures/workshop.exp");

/// A whole file. Its data starts on line 8.
pub fn file_in(schema: &str, data: &str) -> String {
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','2026-03-02T10:15:00',(''),(''),'','','');\n\
         FILE_SCHEMA(('{schema}'));\nENDSEC;\nDATA;\n{data}\nENDSEC;\nEND-ISO-10303-21;\n"
    )
}

pub fn file(data: &str) -> String {
    file_in("AUTOMOTIVE_DESIGN", data)
}

/// A part that refers to each file, by its path, its name and the role.
pub fn referring(files: &[(&str, &str, &str)]) -> String {
    let mut data = String::from(
        "#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'');\n\
         #4=PRODUCT('axle','',$,(#2));#5=PRODUCT_DEFINITION_FORMATION('A',$,#4);#6=PRODUCT_DEFINITION('',$,#5,#3);\n\
         #7=DOCUMENT_TYPE('');#8=IDENTIFICATION_ROLE('Technical Data Package','access context');",
    );
    for (number, (path, name, role)) in files.iter().enumerate() {
        let (n, path) = (number + 1, path.replace('\\', "\\\\"));
        data += &format!(
            "\n#{n}0=DOCUMENT_FILE('F{n}','',$,#7,'',$);#{n}1=DOCUMENT_REPRESENTATION_TYPE('digital',#{n}0);\
             #{n}2=EXTERNAL_SOURCE(IDENTIFIER('{path}'));#{n}3=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{name}',#8,#{n}2,(#{n}0));\
             #{n}4=APPLIED_DOCUMENT_REFERENCE(#{n}0,'',(#6));#{n}5=OBJECT_ROLE('{role}',$);#{n}6=ROLE_ASSOCIATION(#{n}5,#{n}4);"
        );
    }
    file(&data).replace("'2;1'", "'4;2'")
}

/// The text with one change, which must apply.
#[track_caller]
pub fn changed(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from} is not in the text");
    text.replacen(from, to, 1)
}

pub fn with_more(text: &str, data: &str) -> String {
    changed(text, "ENDSEC;\nEND-", &format!("{data}\nENDSEC;\nEND-"))
}

/// Most tests need only a few records, which make no usable part. This takes out the warning that says so.
pub fn as_fragments(mut report: Report) -> Report {
    let is_warning = |finding: &Finding| finding.severity == Severity::Warning;
    for file in &mut report.files {
        file.findings.retain(|finding| finding.code != "nothing-usable");
        if file.verdict == Verdict::Warnings && !file.findings.iter().any(is_warning) {
            file.verdict = Verdict::Valid;
        }
    }
    if report.verdict == Verdict::Warnings && !findings(&report).into_iter().any(is_warning) {
        report.verdict = Verdict::Valid;
    }
    report
}

/// The report as a user gets it, for a file that is more than a fragment.
pub fn check_whole(bytes: impl AsRef<[u8]>) -> Report {
    steplens::check(&[Input::new("test.stp", bytes.as_ref().to_vec())], &Options::default())
}

pub fn check_named(path: &str, bytes: impl AsRef<[u8]>, options: &Options) -> Report {
    as_fragments(steplens::check(&[Input::new(path, bytes.as_ref().to_vec())], options))
}

pub fn check_one(bytes: impl AsRef<[u8]>) -> Report {
    check_named("test.stp", bytes, &Options::default())
}

pub fn read(bytes: impl AsRef<[u8]>) -> FileReport {
    check_one(bytes).files.remove(0)
}

pub fn supplying(express: &str) -> Options<'static> {
    Options::default().schema(Schema::parse("test.exp", express.as_bytes()).unwrap())
}

/// Checks data against a schema, which is named after its first line.
pub fn check_against(express: &str, data: &str) -> Report {
    let name = express.split([' ', ';']).nth(1).unwrap();
    check_named("test.stp", file_in(name, data), &supplying(express))
}

pub fn check_folder(files: &[(&str, &[u8])]) -> Report {
    let inputs: Vec<_> = files.iter().map(|(path, bytes)| Input::new(path, bytes.to_vec()).in_folder()).collect();
    as_fragments(steplens::check(&inputs, &Options::default()))
}

pub fn findings(report: &Report) -> Vec<&Finding> {
    let of_package = report.package.iter().flat_map(|package| &package.findings).map(|found| &found.finding);
    report.files.iter().flat_map(|file| &file.findings).chain(of_package).collect()
}

pub fn codes(report: &Report) -> Vec<&'static str> {
    findings(report).iter().map(|finding| finding.code).collect()
}

/// The codes of errors and warnings.
pub fn faults(report: &Report) -> Vec<&'static str> {
    findings(report).iter().filter(|finding| finding.severity != Severity::Note).map(|finding| finding.code).collect()
}

pub fn zip_with(options: SimpleFileOptions, members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, bytes) in members {
        writer.start_file(*name, options).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

pub fn stored() -> SimpleFileOptions {
    SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored)
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    zip_with(SimpleFileOptions::default(), members)
}

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// Replaces every occurrence, as in both headers of a ZIP member.
pub fn patched(mut bytes: Vec<u8>, from: &[u8], to: &[u8]) -> Vec<u8> {
    let places: Vec<usize> = memchr::memmem::find_iter(&bytes, from).collect();
    assert!(!places.is_empty() && from.len() == to.len());
    places.into_iter().for_each(|at| bytes[at..at + to.len()].copy_from_slice(to));
    bytes
}

/// Sets a field of a ZIP's last member, by its offset in the local header. In the directory it lies 2 further.
pub fn with_field(mut zip: Vec<u8>, offset: usize, value: &[u8]) -> Vec<u8> {
    for (signature, shift) in [(b"PK\x03\x04", 0), (b"PK\x01\x02", 2)] {
        let at = memchr::memmem::rfind(&zip, signature).unwrap() + offset + shift;
        zip[at..at + value.len()].copy_from_slice(value);
    }
    zip
}

/// What a run of the command line gave.
pub struct Run {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Run {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.output).unwrap()
    }
}

/// Runs the command line in the project's folder, with `input` on its standard input.
pub fn run_steplens(arguments: &[&str], input: &str) -> Run {
    let mut command = Command::new(env!("CARGO_BIN_EXE_steplens"));
    command.args(arguments).current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("CLICOLOR_FORCE");
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let finished = child.wait_with_output().unwrap();
    Run {
        status: finished.status.code().unwrap(),
        output: String::from_utf8(finished.stdout).unwrap(),
        errors: String::from_utf8(finished.stderr).unwrap(),
    }
}

pub fn run_check(arguments: &[&str], input: &str) -> Run {
    run_steplens(&[&["check"], arguments].concat(), input)
}
