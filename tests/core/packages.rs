use std::cell::{Cell, RefCell};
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
    let report = check_folder(&[("top.stp", top.as_bytes()), ("axle_drawing.pdf", b"x")]);
    let [needed, wished, _] = findings(&report)[..] else { panic!("{:?}", codes(&report)) };
    assert_eq!(needed.message, "The file 'axle-drawing.pdf' is missing. It is needed by part 'axle' (mandatory).");
    assert!(needed.help.contains("'axle_drawing.pdf'") && !wished.help.contains("The delivery has"));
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

fn beside(references: &[(&str, &str, &str)], present: &[&str]) -> Report {
    let top = referring(references);
    check_folder(
        &present.iter().map(|&path| (path, &b"x"[..])).chain([("top.stp", top.as_bytes())]).collect::<Vec<_>>(),
    )
}

#[test]
fn the_whole_path_is_tried_in_every_spelling_before_the_name() {
    for (path, name, present, target, expected) in [
        ("new", "a.pdf", &["NEW/A.pdf", "a.pdf"][..], "NEW/A.pdf", &["file-letter-case"][..]),
        ("new", "a.dxf", &["new/a.dxf.gz", "a.dxf"], "new/a.dxf.gz", &[]),
        ("new", "a.prt", &["new/a.prt.9", "new/a.prt.10", "a.prt"], "new/a.prt.10", &[]),
        ("new", "a%20b.pdf", &["new/a b.pdf"], "new/a b.pdf", &[]),
        ("file:new", "a%20b.pdf", &["new/a b.pdf", "a b.pdf"], "new/a b.pdf", &[]),
        ("new", "a.pdf", &["old/a.pdf"], "old/a.pdf", &["file-elsewhere"]),
        (r"E:\OUT\BACK", "a.pdf", &["a.pdf", "x/back/a.pdf"], "x/back/a.pdf", &[]),
        ("file:///E:/out", "a.pdf", &["x/a.pdf"], "x/a.pdf", &[]),
    ] {
        let report = beside(&[(path, name, "mandatory")], present);
        assert_eq!((targets(&report)[0].1, faults(&report).as_slice()), (Some(target), expected), "{path} {name}");
    }
}

#[test]
fn a_namesake_does_not_stand_in_for_a_missing_file() {
    for (back, front) in [("back", "front"), (r"E:\out\back", r"E:\out\front")] {
        let report = beside(&[(back, "a.pdf", "mandatory"), (front, "a.pdf", "mandatory")], &["front/a.pdf"]);
        assert_eq!(targets(&report), [(LinkStatus::Missing, None), (LinkStatus::Found, Some("front/a.pdf"))]);
        assert!(findings(&report)[0].help.contains("'front/a.pdf'"));
    }
}

#[test]
fn only_a_web_address_is_outside() {
    use LinkStatus::{Missing, Outside};
    for (path, status) in
        [("file:///C:/out", Missing), ("rev.b", Missing), ("v1.2/cad", Missing), ("plm.example.com/cad", Outside)]
    {
        let top = changed(&referring(&[(path, "a.pdf", "mandatory")]), "Technical Data Package", "URL");
        assert_eq!(targets(&check_folder(&[("top.stp", top.as_bytes())])), [(status, None)], "{path}");
    }
}

#[test]
fn a_renamed_file_is_named_as_a_near_match() {
    for near in ["hub (2).dxf", "Copy of hub.dxf", "hub.dxf.part", "hub.dwg"] {
        let report = beside(&[("", "hub.dxf", "mandatory")], &["chubby.dxf", near]);
        assert!(findings(&report)[0].help.contains(near), "{near}");
    }
}

#[test]
fn a_part_that_is_all_here_does_not_need_its_native_model() {
    let part = "#1=APPLICATION_CONTEXT('');#2=MECHANICAL_CONTEXT('',#1,'');#3=DESIGN_CONTEXT('',#1,'design');\
        #4=PRODUCT('key','',' ',(#2));#5=PRODUCT_DEFINITION_FORMATION('A','',#4);#6=DOCUMENT_TYPE('cad_filename');\
        #7=DOCUMENT('key.model','','',#6);#8=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('','',#5,#3,(#7));";
    let component = "#10=PRODUCT('pin','','',(#2));#11=PRODUCT_DEFINITION_FORMATION('A','',#10);\
        #12=PRODUCT_DEFINITION('','',#11,#3);#13=NEXT_ASSEMBLY_USAGE_OCCURRENCE('1','','',#8,#12,$);";
    let shape = "#10=PRODUCT_DEFINITION_SHAPE('','',#8);#11=CARTESIAN_POINT('',(0.,0.,0.));#12=CARTESIAN_POINT('',(9.,0.,0.));\
        #13=POLYLINE('',(#11,#12));#14=GEOMETRIC_CURVE_SET('',(#13));#15=GEOMETRIC_REPRESENTATION_CONTEXT('','',3);\
        #16=SHAPE_REPRESENTATION('',(#14),#15);#17=SHAPE_DEFINITION_REPRESENTATION(#10,#16);";
    for (more, status) in [("", LinkStatus::Missing), (component, LinkStatus::Outside), (shape, LinkStatus::Outside)] {
        let text = file_in("CONFIG_CONTROL_DESIGN", &format!("{part}{more}"));
        assert_eq!(targets(&check_folder(&[("key.stp", text.as_bytes())])), [(status, None)]);
        assert_eq!(codes(&check_one(text)).contains(&"files-not-checked"), status == LinkStatus::Missing);
    }
}

#[test]
fn a_schema_is_chosen_without_checking_the_delivery_twice() {
    let long_header = file_in("WORKSHOP", "").replace("HEADER;", &format!("HEADER;/*{}*/", " ".repeat(20_000)));
    for (second, is_substituted) in [(long_header, false), (file(""), true)] {
        let started = RefCell::new(Vec::new());
        let options = supplying(WORKSHOP).on_progress(|progress| started.borrow_mut().push(progress.files_done));
        let inputs = [Input::new("a.stp", file("").into_bytes()), Input::new("b.stp", second.into_bytes())];
        let report = steplens::check(&inputs, &options);
        assert_eq!(report.files[0].schema.checked_as.as_deref() == Some("WORKSHOP"), is_substituted);
        assert!(started.borrow().is_sorted() && started.borrow().contains(&1));
    }
}
