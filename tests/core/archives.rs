use std::io::Write;

use steplens::{Coverage, Options, Report, Verdict};
use zip::write::SimpleFileOptions;

use crate::support::*;

fn check_zip(bytes: &[u8]) -> Report {
    check_named("delivery.zip", bytes, &Options::default())
}

fn paths(report: &Report) -> Vec<&str> {
    report.package.as_ref().unwrap().contents.iter().map(|file| file.path.as_str()).collect()
}

fn verdicts(report: &Report) -> Vec<(&str, Verdict)> {
    report.files.iter().map(|file| (file.path.as_str(), file.verdict)).collect()
}

/// As macOS writes it: sizes follow the data.
fn streamed(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new_stream(Vec::new());
    for (name, bytes) in members {
        writer.start_file(*name, SimpleFileOptions::default()).unwrap();
        writer.write_all(bytes).unwrap();
    }
    writer.finish().unwrap().into_inner()
}

#[test]
fn names_are_read_as_each_system_writes_them() {
    let top = referring(&[("docs", "Käfig.pdf", "mandatory")]);
    let archive = |name| zip_with(stored(), &[("top.stp", top.as_bytes()), (name, b"%PDF")]);
    for bytes in [
        archive("docs/Käfig.pdf"),
        archive(r"docs\Käfig.pdf"),
        patched(archive("docs/K_fig.pdf"), b"K_fig", b"K\x84fig"),
        patched(archive("docs/K__fig.pdf"), b"K__fig", "Käfig".as_bytes()),
        archive("/../docs/Käfig.pdf"),
        zip_with(stored().large_file(true), &[("top.stp", top.as_bytes()), ("docs/Käfig.pdf", b"%PDF")]),
        streamed(&[
            ("top.stp", top.as_bytes()),
            ("docs/Käfig.pdf", b"%PDF"),
            ("__MACOSX/._top.stp", b"x"),
            ("docs/.DS_Store", b"x"),
        ]),
    ] {
        let report = check_zip(&bytes);
        assert_eq!((paths(&report), codes(&report)), (vec!["docs/Käfig.pdf", "top.stp"], vec![]));
    }
}

#[test]
fn archives_inside_archives_are_opened_and_documents_are_not() {
    let top = referring(&[
        ("parts.stpA", "hub.stp", "mandatory"),
        ("parts.stpA", "rim.stp", "mandatory"),
        ("", "tyre.stp", "mandatory"),
        ("", "list.xlsx", "mandatory"),
        ("", "art.zip", "mandatory"),
    ]);
    let (leaf, pictures) = (referring(&[]), zip(&[("a.png", b"x"), ("b.png", b"x")]));
    let inner = zip(&[("hub.stpZ", &zip(&[("x.stp", leaf.as_bytes())])), ("rim.stp.gz", &gzip(leaf.as_bytes()))]);
    let tyre = zip(&[("tyre.stp", leaf.as_bytes())]);
    let report = check_zip(&zip(&[
        ("top.stp", top.as_bytes()),
        ("parts.stpA", &inner),
        ("one.zip", &tyre),
        ("list.xlsx", &pictures),
        ("art.zip", &pictures),
    ]));
    assert_eq!(codes(&report), [""; 0]);
    assert_eq!(
        report.files.iter().map(|file| file.path.as_str()).collect::<Vec<_>>(),
        ["one.zip", "parts.stpA/hub.stpZ", "parts.stpA/rim.stp.gz", "top.stp"]
    );
    assert!(!paths(&report).contains(&"list.xlsx/a.png"));
}

#[test]
fn a_damaged_member_is_reported_and_the_rest_is_checked() {
    let sound = referring(&[]);
    let archive = || zip_with(stored(), &[("a.stp", sound.as_bytes()), ("b.stp", VALVE.as_bytes())]);
    for (bytes, words) in [
        (with_field(archive(), 6, &[1]), "encrypted"),
        (patched(archive(), b"service manual'", b"service manuel'"), "corrupt"),
        (with_field(archive(), 8, &[8]), "corrupt"),
        (with_field(archive(), 8, &[12]), "BZIP2"),
    ] {
        let report = check_zip(&bytes);
        assert_eq!(verdicts(&report), [("a.stp", Verdict::Valid), ("b.stp", Verdict::Unreadable)]);
        assert!(
            report.package.as_ref().unwrap().findings[0].finding.message.contains(words),
            "{:?}",
            findings(&report)
        );
        assert_eq!(report.files[0].checks.package, Coverage::Partial);
    }
}

#[test]
fn a_cut_off_archive_gives_what_can_be_reached() {
    let sound = referring(&[]);
    let members: [(&str, &[u8]); 2] = [("a.stp", sound.as_bytes()), ("b.stp", VALVE.as_bytes())];
    for whole in [zip(&members), streamed(&members), zip_with(stored().large_file(true), &members)] {
        let report = check_zip(&whole[..whole.len() - 600]);
        assert_eq!(verdicts(&report), [("a.stp", Verdict::Valid), ("b.stp", Verdict::Unreadable)]);
        for length in (4..whole.len()).step_by(37) {
            assert!(check_zip(&whole[..length]).verdict >= Verdict::Invalid, "cut at {length}");
        }
    }
    assert_eq!(codes(&check_one(&gzip(VALVE.as_bytes())[..900])), ["archive-damaged"]);
}

#[test]
fn a_false_size_in_a_header_is_not_believed() {
    for claimed in [1u32, 0x7fff_ffff] {
        let report = check_zip(&with_field(zip(&[("a.stp", VALVE.as_bytes())]), 22, &claimed.to_le_bytes()));
        assert_eq!(report.files[0].graph, read(VALVE).graph);
    }
}

#[test]
fn an_archive_with_no_part21_file_is_unreadable() {
    let report = check_zip(&zip(&[("a.pdf", b"%PDF")]));
    assert_eq!(verdicts(&report), [("delivery.zip", Verdict::Unreadable)]);
}
