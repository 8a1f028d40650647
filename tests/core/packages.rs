use std::cell::Cell;
use std::io;
use std::rc::Rc;

use steplens::{Coverage, Input, LinkStatus, Options, Report, Severity, Source, Verdict};

use crate::support::*;

fn targets(report: &Report) -> Vec<(LinkStatus, Option<&str>)> {
    report.package.as_ref().unwrap().links.iter().map(|link| (link.status, link.target.as_deref())).collect()
}

#[test]
fn a_file_is_found_by_the_first_step_that_finds_anything() {
    use LinkStatus::*;
    for (path, name, present, expected) in [
        ("../pdf", "a.pdf", &["pdf/a.pdf", "cad/a.pdf"][..], (Found, Some("pdf/a.pdf"))),
        (r".\new\b", "a.pdf", &["cad/new/b/a.pdf", "cad/a.pdf"], (Found, Some("cad/new/b/a.pdf"))),
        (r"E:\sent", "a.pdf", &["cad/a.pdf", "x/a.pdf"], (Found, Some("cad/a.pdf"))),
        ("/home/sent", "a.pdf", &["x/a.pdf", "cad/A.pdf"], (Found, Some("x/a.pdf"))),
        ("../../..", "a.pdf", &["x/a.pdf", "y/a.pdf"], (Ambiguous, None)),
        ("https://plm.example", "a%20b.pdf?v=2", &["a b.pdf"], (Found, Some("a b.pdf"))),
        ("https://plm.example", "a #2%20.pdf", &["a #2%20.pdf"], (Found, Some("a #2%20.pdf"))),
        ("https://plm.example", "a.pdf", &[], (Outside, None)),
        ("parts", "top.stp", &[], (Missing, None)),
        ("parts", "top.stp", &["x/top.stp"], (Found, Some("x/top.stp"))),
        ("", "K\u{e4}fig.pdf", &["cad/Ka\u{308}fig.pdf"], (Found, Some("cad/Ka\u{308}fig.pdf"))),
        ("", "a.stp", &["cad/a.stpZ"], (Found, Some("cad/a.stpZ"))),
        ("", "a.pdf", &["cad/b.pdf"], (Missing, None)),
    ] {
        let top = referring(&[(path, name, "mandatory")]);
        let files: Vec<(&str, &[u8])> =
            present.iter().map(|&path| (path, &b"x"[..])).chain([("cad/top.stp", top.as_bytes())]).collect();
        assert_eq!(targets(&check_folder(&files)), [expected], "{path} {name}");
    }
}

#[test]
fn a_missing_file_names_who_needs_it_and_a_near_match() {
    let top = referring(&[("", "axle-drawing.pdf", "mandatory"), ("", "notes.txt", "informative")]);
    let report = check_folder(&[("top.stp", top.as_bytes()), ("axle_drawing.pdf", b"")]);
    let [needed, wished, _] = findings(&report)[..] else { panic!("{:?}", codes(&report)) };
    assert_eq!(needed.message, "The file 'axle-drawing.pdf' is missing. It is needed by part 'axle' (mandatory).");
    assert!(needed.help.contains("'axle_drawing.pdf'") && !wished.help.contains("The package has"));
    assert_eq!(
        (needed.severity, wished.severity, report.verdict),
        (Severity::Error, Severity::Warning, Verdict::Invalid)
    );
}

#[test]
fn a_file_is_needed_through_the_version_that_holds_it() {
    let report = check_folder(&[("valve.stp", VALVE.as_bytes())]);
    let manual = findings(&report).into_iter().find(|finding| finding.message.contains("manual.odt")).unwrap();
    assert!(manual.message.contains("part 'BV-40' (mandatory)") && manual.severity == Severity::Error);
    use LinkStatus::{Missing, Outside};
    assert_eq!(
        targets(&report).iter().map(|(status, _)| *status).collect::<Vec<_>>(),
        [Missing, Missing, Outside, Missing, Outside]
    );
}

#[test]
fn shared_children_have_one_root() {
    let needs = |names: &[&str]| referring(&names.iter().map(|&name| ("", name, "mandatory")).collect::<Vec<_>>());
    let (top, middle, leaf) = (needs(&["a.stp", "b.dat"]), needs(&["b.dat"]), needs(&[]));
    let report = check_folder(&[("top.stp", top.as_bytes()), ("a.stp", middle.as_bytes()), ("b.dat", leaf.as_bytes())]);
    assert_eq!((report.verdict, report.files.len()), (Verdict::Valid, 3));
    assert!(report.files.iter().all(|file| file.checks.package == Coverage::Done));
    assert_eq!(report.package.unwrap().roots, ["top.stp"]);
}

#[test]
fn a_stp_that_is_something_else_is_unreadable_and_other_text_is_left_alone() {
    let report = check_folder(&[
        ("a.STP", b"<html>"),
        ("b.stp", VALVE.as_bytes()),
        ("readme.txt", b"It starts:\nISO-10303-21;"),
    ]);
    assert_eq!(report.files.iter().map(|file| file.verdict).collect::<Vec<_>>(), [Verdict::Unreadable, Verdict::Valid]);
    assert_eq!(report.verdict, Verdict::Unreadable);
}

#[test]
fn ap203_s_cad_filename_is_a_link() {
    let data = "#1=DOCUMENT_TYPE('cad_filename');#2=DOCUMENT('7','hub.stp','',#1);#3=DOCUMENT('rim.dwg','the rim','',#1);#4=DOCUMENT('8','top.stp','',#1);";
    let report = check_folder(&[
        ("top.stp", file_in("CONFIG_CONTROL_DESIGN", data).as_bytes()),
        ("hub.stp", file("").as_bytes()),
    ]);
    assert_eq!(
        targets(&report),
        [(LinkStatus::Found, Some("hub.stp")), (LinkStatus::Missing, None), (LinkStatus::Found, Some("top.stp"))]
    );
    assert_eq!(codes(&report), ["file-missing"]);
}

#[test]
fn a_lone_file_is_no_package() {
    let report = check_one(VALVE);
    assert_eq!(
        (report.package, report.files[0].checks.package, report.files[0].external_files),
        (None, Coverage::Skipped, 5)
    );
}

struct HugePdf(Rc<Cell<usize>>);

impl Source for HugePdf {
    fn size(&self) -> u64 {
        50_000_000_000
    }

    fn read_at(&self, _: u64, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.set(self.0.get() + buffer.len());
        buffer.iter_mut().zip(b"%PDF".iter().cycle()).for_each(|(byte, &text)| *byte = text);
        Ok(buffer.len())
    }
}

#[test]
fn other_files_are_never_read_whole() {
    let read = Rc::new(Cell::new(0));
    let top = Input::new("top.stp", referring(&[("", "a.pdf", "mandatory")]).into_bytes());
    let report = steplens::check(&[top, Input::new("a.pdf", HugePdf(Rc::clone(&read)))], &Options::default());
    assert_eq!((report.verdict, report.package.unwrap().contents[0].size), (Verdict::Valid, 50_000_000_000));
    assert!(read.get() <= 8192);
}

#[test]
fn letter_case_counts_for_a_packed_file_too() {
    let (top, child) = (referring(&[("", "B.stp", "mandatory")]), gzip(file("").as_bytes()));
    assert_eq!(faults(&check_folder(&[("top.stp", top.as_bytes()), ("b.stpZ", &child)])), ["file-letter-case"]);
    assert_eq!(faults(&check_folder(&[("top.stp", top.as_bytes()), ("B.stpZ", &child)])), [""; 0]);
}

#[test]
fn a_file_whose_location_was_lost_is_not_called_missing() {
    let top = changed(&referring(&[("", "a.pdf", "mandatory")]), "'a.pdf'", "'a's.pdf'");
    let report = check_folder(&[("top.stp", top.as_bytes()), ("a's.pdf", b"")]);
    let finding = &report.package.unwrap().findings[0].finding;
    assert_eq!((finding.code, finding.severity), ("file-missing", Severity::Warning));
    assert!(finding.message.contains("a faulty record may say where it is"));
}
