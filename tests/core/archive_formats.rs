//! Archives as people send them. Other libraries and programs write the archives here.

use std::cell::Cell;
use std::io::{self, Cursor};
use std::rc::Rc;

use encoding_rs::{GBK, IBM866, SHIFT_JIS};
use sevenz_rust2::{ArchiveEntry, ArchiveWriter, EncoderMethod, SourceReader};
use steplens::{Input, LinkStatus, Options, Report, Source, Verdict};

use crate::support::*;

type Members<'m> = &'m [(&'m str, &'m [u8])];

/// 1000 instances, packed with `compress -b 11`.
const COMPRESSED: &[u8] = include_bytes!("../fixtures/contexts.stp.Z");

fn tar_with_links(members: Members, links: &[(tar::EntryType, &str, &str)]) -> Vec<u8> {
    let mut builder = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        builder.append_data(&mut header, name, *bytes).unwrap();
    }
    for (kind, name, target) in links {
        let mut header = tar::Header::new_gnu();
        header.set_entry_type(*kind);
        header.set_size(0);
        builder.append_link(&mut header, name, target).unwrap();
    }
    builder.into_inner().unwrap()
}

/// With the ZIP64 end records, which some programs always write.
fn zip64(members: Members) -> Vec<u8> {
    let plain = zip(members);
    let (body, end) = plain.split_at(plain.len() - 22);
    let count = (members.len() as u64).to_le_bytes();
    let record = [&b"PK\x06\x06"[..], &44u64.to_le_bytes(), &[45, 0, 45, 0], &[0; 8], &count, &count].concat();
    let directory = [&end[12..16], &[0; 4], &end[16..20], &[0; 4]].concat();
    let locator = [&b"PK\x06\x07\0\0\0\0"[..], &(body.len() as u64).to_le_bytes(), &[1, 0, 0, 0]].concat();
    [body, &record, &directory, &locator, &end[..16], &[0xff; 4], &[0; 2]].concat()
}

fn tar(members: Members) -> Vec<u8> {
    tar_with_links(members, &[])
}

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

/// In one solid block.
fn seven_zip(method: EncoderMethod, members: Members) -> Vec<u8> {
    let mut writer = ArchiveWriter::new(Cursor::new(Vec::new())).unwrap();
    writer.set_content_methods(vec![method.into()]);
    let entries = members.iter().map(|(name, _)| ArchiveEntry::new_file(name)).collect();
    writer.push_archive_entries(entries, members.iter().map(|(_, bytes)| SourceReader::new(*bytes)).collect()).unwrap();
    writer.finish().unwrap().into_inner()
}

/// A 7z archive with this header and no data.
fn seven_zip_header(header: &[u8]) -> Vec<u8> {
    let start = [&[0; 8][..], &(header.len() as u64).to_le_bytes(), &crc32fast::hash(header).to_le_bytes()].concat();
    [b"7z\xbc\xaf\x27\x1c\0\x04", &crc32fast::hash(&start).to_le_bytes()[..], &start, header].concat()
}

fn check(name: &str, bytes: &[u8]) -> Report {
    check_named(name, bytes, &Options::default())
}

fn target(report: &Report) -> Option<&str> {
    report.package.as_ref().unwrap().links[0].target.as_deref()
}

fn assembly(child: &str) -> String {
    referring(&[("", child, "mandatory")])
}

#[test]
fn each_format_gives_the_same_report() {
    let child = format!("{}/hub.stp", "long folder ".repeat(12).trim());
    let (top, hub) = (assembly(&child), referring(&[]));
    let members: Members = &[("top.stp", top.as_bytes()), (&child, hub.as_bytes()), ("notes.txt", b"notes")];
    let expected = check_folder(members);
    assert_eq!((expected.verdict, target(&expected)), (Verdict::Valid, Some(child.as_str())));
    for (name, bytes) in [
        ("a.zip", zip64(members)),
        ("a.exe", [b"MZ\x90\0".to_vec(), vec![7; 5000], zip64(members)].concat()),
        ("a.tar", tar(members)),
        ("a.tgz", gzip(&tar(members))),
        ("a.tar.zst", zstd(&tar(members))),
        ("a.7z", seven_zip(EncoderMethod::LZMA2, members)),
        ("a.7z", seven_zip(EncoderMethod::LZMA, members)),
        ("a.7z", seven_zip(EncoderMethod::COPY, members)),
        ("a.exe", [b"MZ\x90\0".to_vec(), vec![7; 5000], zip(members), b"a signature".to_vec()].concat()),
        ("a.zip", [b"Content-Type: application/zip\r\n\r\n".to_vec(), zip(members)].concat()),
    ] {
        assert_eq!(check(name, &bytes), expected, "{name}");
    }
}

#[test]
fn a_damaged_archive_is_never_valid() {
    let (top, hub) = (referring(&[]), referring(&[]));
    let members: Members = &[("top.stp", top.as_bytes()), ("hub.stp", hub.as_bytes())];
    let plain = tar(members);
    for whole in
        [gzip(&plain), zstd(&plain), seven_zip(EncoderMethod::LZMA2, members), plain[..plain.len() - 512].into()]
    {
        for length in (0..whole.len()).step_by(32).chain([whole.len() - 1]) {
            assert!(check("a.tar", &whole[..length]).verdict >= Verdict::Invalid, "cut at {length}");
        }
    }
    let altered = patched(seven_zip(EncoderMethod::COPY, members), b"axle", b"axel");
    assert!(findings(&check("a.7z", &altered))[0].message.contains("checksum"));
    let mut altered = zstd(top.as_bytes());
    *altered.last_mut().unwrap() ^= 1;
    assert!(findings(&check("a.stpZ", &altered))[0].message.contains("checksum"));
}

#[test]
fn a_packed_file_is_the_file_in_it() {
    let text = VALVE.as_bytes();
    let skipped_frame = b"\x50\x2a\x4d\x18\x02\0\0\0ab".to_vec();
    for bytes in
        [zstd(text), [skipped_frame, zstd(&text[..99]), zstd(&text[99..])].concat(), gzip(text), zip(&[("a", text)])]
    {
        let report = check("a.stp.Z", &bytes);
        assert_eq!((&report.package, &report.files[0].graph), (&None, &read(VALVE).graph));
    }
    let report = check("a.stp.Z", COMPRESSED);
    assert_eq!((report.files[0].instances, faults(&report)), (1000, vec![]));
}

#[test]
fn an_archive_with_an_assembly_alone_is_an_incomplete_delivery() {
    let (top, hub) = (assembly("hub.stp"), referring(&[]));
    for pack in [zip, tar] {
        let report = check("a.zip", &pack(&[("cad/top.stp", top.as_bytes())]));
        assert_eq!((report.files[0].path.as_str(), codes(&report)), ("cad/top.stp", vec!["file-missing"]));
        assert_eq!(check("a.zip", &pack(&[("hub.stp", hub.as_bytes())])).package, None);
    }
    assert_eq!(codes(&check("top.stpZ", &zip(&[("top.stp", top.as_bytes())]))), ["files-not-checked"]);
}

#[test]
fn numbered_parts_are_joined() {
    let whole = zip(&[("top.stp", assembly("hub.stp").as_bytes()), ("hub.stp", referring(&[]).as_bytes())]);
    let parts = whole.chunks(whole.len() / 3 + 1).zip(1..);
    let parts: Vec<Input> =
        parts.map(|(bytes, number)| Input::new(&format!("a.zip.00{number}"), bytes.to_vec())).collect();
    assert_eq!(as_fragments(steplens::check(&parts, &Options::default())), check("a.zip", &whole));
    let report = steplens::check(&parts[..2], &Options::default());
    assert!(findings(&report).iter().any(|finding| finding.help.contains("'a.zip.003' may be missing")));

    let order = Input::new("order.stp", assembly("a.zip.002").into_bytes());
    let report = steplens::check(&[parts, vec![order]].concat(), &Options::default());
    assert_eq!(faults(&as_fragments(report)), [""; 0], "a reference may name one part");
}

#[test]
fn a_file_that_may_be_in_a_closed_archive_is_not_asked_for_again() {
    let top = assembly("hub.stp");
    for (name, bytes, what) in [
        ("parts.rar", &b"Rar!\x1a\x07\x01\0"[..], "a RAR archive"),
        ("parts.tar.xz", b"\xfd7zXZ\0", "an XZ archive"),
        ("parts.z01", b"PK\x07\x08PK\x03\x04", "a split ZIP archive"),
        ("parts.zip.002", b"any bytes", "a split archive"),
        ("parts.arj", b"\x60\xea\x2b\0", "an unknown format"),
    ] {
        let report = check_folder(&[("top.stp", top.as_bytes()), (name, bytes)]);
        let [missing, closed, ..] = findings(&report)[..] else { panic!("{:?}", codes(&report)) };
        assert!(missing.message.contains(&format!("may be in '{name}'")) && missing.help.starts_with("Unpack"));
        assert!(closed.message.contains(what), "{}", closed.message);
        assert!(findings(&check(name, bytes))[0].help.contains("Unpack"));
    }
}

#[test]
fn names_are_decoded_in_the_code_page_that_the_references_need() {
    // In Shift_JIS, the second byte of 表 is a backslash. In CP850, 0x9d is Ø, and in CP852, 0x88 is ł.
    for (name, bytes) in [
        ("表板.stp", SHIFT_JIS.encode("表板.stp").0),
        ("盖.stp", GBK.encode("盖.stp").0),
        ("ось.stp", IBM866.encode("ось.stp").0),
        ("Ø20.stp", b"\x9d20.stp".into()),
        ("wał.stp", b"wa\x88.stp".into()),
    ] {
        let stand_in = "_".repeat(bytes.len());
        let archive =
            zip_with(stored(), &[(&stand_in, referring(&[]).as_bytes()), ("top.stp", assembly(name).as_bytes())]);
        let report = check("a.zip", &patched(archive, stand_in.as_bytes(), &bytes));
        assert_eq!(target(&report), Some(name));
        assert!(report.files.iter().any(|file| file.path == name));
    }
}

#[test]
fn a_link_stands_for_the_member_that_it_points_to() {
    use tar::EntryType::{Link, Symlink};
    let top = assembly("docs/a.txt");
    let members: Members = &[("top.stp", top.as_bytes()), ("vault/a.txt", b"a"), ("vault/b.txt", b"b")];
    for (links, expected) in [
        (&[(Symlink, "docs/a.txt", "../vault/b.txt")][..], "vault/b.txt"),
        (&[(Link, "docs/a.txt", "vault/b.txt")], "vault/b.txt"),
        (&[(Symlink, "docs", "latest"), (Symlink, "latest", "vault")], "vault/a.txt"),
    ] {
        let report = check("a.tar", &tar_with_links(members, links));
        assert_eq!((target(&report), faults(&report)), (Some(expected), vec![]));
    }
    for (points_to, status) in [
        ("../b.txt", LinkStatus::Found),
        ("/b.txt", LinkStatus::Missing),
        ("../../b.txt", LinkStatus::Missing),
        ("a.txt", LinkStatus::Missing),
    ] {
        let archive = zip(&[("top.stp", top.as_bytes()), ("b.txt", b"b")]);
        let mut writer = zip::ZipWriter::new_append(Cursor::new(archive)).unwrap();
        writer.add_symlink("docs/a.txt", points_to, stored()).unwrap();
        let report = check("a.zip", &writer.finish().unwrap().into_inner());
        assert_eq!(report.package.as_ref().unwrap().links[0].status, status, "{points_to}");
        assert_eq!(findings(&report).iter().any(|it| it.help.contains("symbolic link")), status == LinkStatus::Missing);
    }
}

#[test]
fn what_a_header_claims_is_held_to_the_limits() {
    let huge = b"\xff\0\0\0\0\x01\0\0\0";
    // One file named 'a' in one LZMA2 block, with a dictionary of 4 GiB.
    let dictionary = [
        b"\x01\x04\x06\0\x01\x09\0\0\x07\x0b\x01\0\x01\x21\x21\x01\x28\x0c",
        &huge[..],
        b"\0\0\x05\x01\x11\x05\0a\0\0\0\0\0",
    ]
    .concat();
    let mut long_name = tar::Header::new_gnu();
    long_name.set_entry_type(tar::EntryType::GNULongName);
    long_name.set_size(1 << 32);
    long_name.set_cksum();
    let endless_name = [gzip(long_name.as_bytes()), gzip(&[b'a'; 1 << 20]).repeat(100)].concat();
    for (bytes, limit) in [
        (seven_zip_header(&[b"\x01\x05", &huge[..]].concat()), "archive-entries"),
        (seven_zip_header(&[b"\x01\x04\x07\x0b", &huge[..]].concat()), "archive-entries"),
        (seven_zip_header(&dictionary), "dictionary-bytes"),
        (b"\x28\xb5\x2f\xfd\0\xa8\x01\0\0".to_vec(), "dictionary-bytes"),
        (endless_name, "archive-list-bytes"),
    ] {
        let report = check("a.bin", &bytes);
        assert!(findings(&report).iter().any(|finding| finding.subject == limit), "{limit}: {:?}", findings(&report));
    }
}

struct Counted(Vec<u8>, Rc<Cell<usize>>);

impl Source for Counted {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read_at(offset, buffer)?;
        self.1.set(self.1.get() + count);
        Ok(count)
    }
}

#[test]
fn nested_and_solid_archives_are_not_unpacked_for_each_member() {
    let part =
        |number: u64| file(&format!("/*{:>65000}*/", (0..300).map(|n| (n * number).to_string()).collect::<String>()));
    let parts: Vec<_> = (1..=80).map(|number| (format!("{number}.stp"), part(number))).collect();
    let members: Vec<_> = parts.iter().map(|(name, text)| (name.as_str(), text.as_bytes())).collect();
    for archive in [gzip(&tar(&members)), zip(&[("inner.zip", &zip_with(stored(), &members))])] {
        let (size, read) = (archive.len(), Rc::new(Cell::new(0)));
        let report = steplens::check(&[Input::new("a.zip", Counted(archive, read.clone()))], &Options::default());
        assert_eq!(report.files.len(), 80);
        assert!(read.get() < 12 * size, "{} bytes were read of {size}", read.get());
    }
}

#[test]
fn a_streamed_zip64_member_is_recovered_with_its_size() {
    let text = VALVE.as_bytes();
    let size = (text.len() as u64).to_le_bytes();
    let member = |name: &[u8; 5]| {
        let header =
            [&b"PK\x03\x04\x2d\0\x08\0"[..], &[0; 10], &[0xff; 8], &[5, 0, 20, 0], name, &[1, 0, 16, 0], &[0; 16]];
        [&header.concat(), text, b"PK\x07\x08", &crc32fast::hash(text).to_le_bytes(), &size, &size].concat()
    };
    let report = check("a.zip", &[member(b"a.stp"), member(b"b.stp")].concat());
    assert_eq!(report.files.iter().map(|file| file.instances).collect::<Vec<_>>(), [read(VALVE).instances; 2]);
    assert!(report.package.unwrap().contents.iter().all(|file| file.size == text.len() as u64));
}

/// It fails for the bytes from an offset on.
struct Failing(Vec<u8>, u64);

impl Source for Failing {
    fn size(&self) -> u64 {
        self.0.size()
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.1.saturating_sub(offset).min(buffer.len() as u64) as usize;
        if length == 0 {
            Err(io::Error::other("the disk is gone"))
        } else {
            self.0.read_at(offset, &mut buffer[..length])
        }
    }
}

#[test]
fn a_failed_read_is_not_called_damage() {
    let noise: String = (0..40_000u64).map(|number| (number * number % 99_991).to_string()).collect();
    let text = file(&format!("/*{noise}*/"));
    let members: Members = &[("a.stp", text.as_bytes()), ("b.stp", text.as_bytes())];
    for archive in
        [zip(members), zstd(&tar(members)), gzip(&tar(members)), tar(members), seven_zip(EncoderMethod::LZMA2, members)]
    {
        let readable = archive.len() as u64 * 3 / 4;
        let report = steplens::check(&[Input::new("a.zip", Failing(archive, readable))], &Options::default());
        let codes = codes(&report);
        assert!(codes.contains(&"read-failed") && !codes.contains(&"archive-damaged"), "{codes:?}");
    }
}
