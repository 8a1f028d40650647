//! Files that arrived and cannot be used.

use std::cell::Cell;

use steplens::{Damage, LinkRole, LinkStatus, Options, Report, Severity, Verdict};

use crate::support::*;

const PDF: &[u8] = b"%PDF-1.7\n1 0 obj\n<<>>\nendobj\ntrailer\n<<>>\n%%EOF\n";
const PNG: &[u8] = b"\x89PNG\r\n\x1a\n\0\0\0\x01IDATx1234\0\0\0\0IEND\xae\x42\x60\x82";
/// A thumbnail with its own end mark, and then the picture.
const JPEG: &[u8] = b"\xff\xd8\xff\xe1\0\x06\xff\xd8\xff\xd9\xff\xda\0\x0c picture data\xff\xd9";
const PAGE: &[u8] = b"\xef\xbb\xbf\n<!-- portal -->\n<!DOCTYPE html><html><form>Sign in</form></html>";

fn cut(bytes: &[u8]) -> Vec<u8> {
    bytes[..bytes.len() - 8].to_vec()
}

fn in_zip(members: &[(&str, &[u8])]) -> Report {
    check_named("a.zip", zip(members), &Options::default())
}

/// The same in a folder and in an archive.
fn damage_of(name: &str, bytes: &[u8]) -> Option<Damage> {
    let top = referring(&[("", name, "mandatory")]);
    let files = [("top.stp", top.as_bytes()), (name, bytes)];
    let [loose, packed] = [check_folder(&files), in_zip(&files)].map(|report| {
        let package = report.package.as_ref().unwrap();
        let link = &package.links[0];
        assert_eq!((link.status, link.role), (LinkStatus::Found, Some(LinkRole::Mandatory)));
        assert_eq!(package.contents.iter().find(|file| file.path == name).unwrap().damage, link.damage);
        assert_eq!(codes(&report), Vec::from_iter(link.damage.map(|_| "file-damaged")), "{name}");
        assert_eq!(link.severity, link.damage.map(|_| Severity::Error));
        link.damage
    });
    assert_eq!(loose, packed, "{name}");
    loose
}

#[test]
fn each_kind_of_damage_is_named() {
    let sheet = zip(&[("xl/workbook.xml", b"<workbook/>")]);
    for (name, bytes, damage) in [
        ("a.CATPart", Vec::new(), Damage::Empty),
        ("a.dwg", vec![0; 300_000], Damage::Zeros),
        ("a.pdf", b"version https://git-lfs.github.com/spec/v1\nsize 12\n".to_vec(), Damage::LfsPointer),
        ("a.pdf", PAGE.to_vec(), Damage::WebPage),
        ("a.pdf", b"<script>location = '/login'</script>".to_vec(), Damage::WebPage),
        ("a.dxf", b"<script type='module'>login()</script>".to_vec(), Damage::WebPage),
        ("a.pdf", b"<title>Sign in</title>".to_vec(), Damage::WebPage),
        ("a.pdf", [b"<!--", &[b' '; 12_000][..], b"--><html>"].concat(), Damage::WebPage),
        ("a.png", b"<?xml version='1.0'?><Error><Code>AccessDenied</Code></Error>".to_vec(), Damage::WebPage),
        ("a.docx", br#"{ "error": "The link has expired." }"#.to_vec(), Damage::WebPage),
        ("a.tif", b"404: Not Found".to_vec(), Damage::WebPage),
        ("a.pdf", b"\r\n".to_vec(), Damage::Empty),
        ("a.pdf", [b"\xef\xbb\xbf", &cut(PDF)[..]].concat(), Damage::CutOff),
        ("a.xml", b"<?xml version='1.0' enco".to_vec(), Damage::CutOff),
        ("a.xls", PAGE.to_vec(), Damage::WebPage),
        ("a.zip", PAGE.to_vec(), Damage::WebPage),
        ("a.pdf", cut(PDF), Damage::CutOff),
        ("a.pdf", [PDF, b"2 0 obj\n<<"].concat(), Damage::CutOff),
        ("a.pdf", [cut(PDF), vec![0; 300_000]].concat(), Damage::CutOff),
        ("a.png", cut(PNG), Damage::CutOff),
        ("a.jpg", cut(JPEG), Damage::CutOff),
        ("a.xlsx", cut(&sheet), Damage::CutOff),
        ("a.unknown", cut(&sheet), Damage::CutOff),
    ] {
        assert_eq!(damage_of(name, &bytes), Some(damage), "{name}");
    }
}

#[test]
fn whole_files_and_unknown_formats_are_not_called_damaged() {
    for (name, bytes) in [
        ("a.pdf", PDF.to_vec()),
        ("a.pdf", [PDF, &[0; 5000]].concat()),
        ("a.pdf", [b"\r\n", PDF].concat()),
        ("a.pdf", [b"<br>A server's warning<br>", PDF].concat()),
        ("a.3dxml", b"<?xml version='1.0'?><Model_3dxml/>".to_vec()),
        ("a.json", br#"{ "error": 0.1 }"#.to_vec()),
        ("a.txt", b"\r\n".to_vec()),
        ("a.png", PNG.to_vec()),
        ("a.jpg", [JPEG, b"a camera's own data"].concat()),
        ("a.xlsx", zip(&[("xl/workbook.xml", b"<workbook/>")])),
        ("a.html", PAGE.to_vec()),
        ("a.xls", b"<html><table><tr><td>bolt</td></tr></table></html>".to_vec()),
        ("a.svg", b"<svg><foreignObject><html/></foreignObject></svg>".to_vec()),
        ("a.img", [vec![0; 300_000], b"data".to_vec(), vec![0; 300_000]].concat()),
    ] {
        assert_eq!(damage_of(name, &bytes), None, "{name}");
    }
}

#[test]
fn a_wrong_checksum_is_as_severe_as_the_file_is_needed() {
    let long = [PDF, &[b' '; 900_000], b"original\n%%EOF"].concat();
    for (references, verdict) in [
        (&[("", "a.pdf", "mandatory")][..], Verdict::Invalid),
        (&[("", "a.pdf", "informative")], Verdict::Warnings),
        (&[], Verdict::Warnings),
    ] {
        let archive = zip_with(stored(), &[("top.stp", referring(references).as_bytes()), ("a.pdf", &long)]);
        let most_read = Cell::new(0);
        let options = Options::default().on_progress(|progress| most_read.set(most_read.get().max(progress.done)));
        let report = check_named("a.zip", patched(archive, b"original", b"0riginal"), &options);
        assert_eq!((faults(&report), report.verdict), (vec!["file-damaged"], verdict));
        assert_eq!(findings(&report)[0].subject, "corrupt");
        assert_eq!(report.package.unwrap().contents[0].damage, Some(Damage::Corrupt));
        assert!(most_read.get() > 500_000, "progress is told while the checksum is computed");
    }
}

#[test]
fn an_unreadable_step_file_gives_one_finding() {
    let report = check_folder(&[("top.stp", referring(&[("", "a.stp", "mandatory")]).as_bytes()), ("a.stp", b"")]);
    assert_eq!(codes(&report), ["not-part21"]);
    assert_eq!(report.package.unwrap().links[0].damage, Some(Damage::Unreadable));
}

#[test]
fn two_different_members_under_one_name_are_an_error() {
    let top = referring(&[("", "a.txt", "mandatory")]);
    for (second, verdict) in [(b"rev A", Verdict::Warnings), (b"rev B", Verdict::Invalid)] {
        let report = in_zip(&[("top.stp", top.as_bytes()), ("a.txt", b"rev A"), ("./a.txt", second)]);
        assert_eq!((codes(&report), report.verdict), (vec!["duplicate-path"], verdict));
    }
}
