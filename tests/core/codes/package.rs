use steplens::Options;

use super::Case;
use crate::models::{self, assembly, check_files};
use crate::support::*;

pub fn cases() -> Vec<Case> {
    let (top, leaf) = (referring(&[("", "a.pdf", "mandatory")]), referring(&[]));
    let top = ("top.stp", top.as_bytes());
    let beside =
        |paths: &[&str]| check_folder(&paths.iter().map(|&path| (path, &b"%PDF"[..])).chain([top]).collect::<Vec<_>>());
    let needs = |name| referring(&[("", name, "mandatory")]);
    let pair = |one: &str, other: &str| check_folder(&[("one.stp", one.as_bytes()), ("other.stp", other.as_bytes())]);
    let pointing = changed(&leaf, "DATA;", "REFERENCE;#99=<other.stp#hub>;ENDSEC;DATA;");
    let archive = || zip_with(stored(), &[top, ("a.pdf", b"%PDF")]);
    let zipped = |bytes: Vec<u8>| check_named("a.zip", bytes, &Options::default());
    let with_nut = |id, version| {
        check_files(&[
            ("top.stp", &assembly("TOP", &[("NUT", "B", "nut.stp", 1)])),
            ("nut.stp", &models::leaf(id, version)),
        ])
    };
    let requiring_a_version = |version| {
        let profile = steplens::Profile::parse("terms.toml", b"format = 1\n[require]\nversion = true").unwrap();
        models::check_files_with(&[("nut.stp", &models::leaf("NUT", version))], &Options::default().profile(profile))
    };
    let on_the_web =
        |role| check_folder(&[("top.stp", referring(&[("https://plm.example", "a.pdf", role)]).as_bytes())]);
    vec![
        ("requirement", requiring_a_version(""), requiring_a_version("A")),
        ("file-outside", on_the_web("mandatory"), on_the_web("informative")),
        ("file-wrong-part", with_nut("BOLT", "B"), with_nut("NUT", "A")),
        ("file-wrong-version", with_nut("NUT", "A"), with_nut("NUT", "B")),
        ("file-missing", beside(&[]), beside(&["a.pdf"])),
        ("file-damaged", check_folder(&[top, ("a.pdf", b"")]), beside(&["a.pdf"])),
        ("file-elsewhere", beside(&["x/a.pdf"]), beside(&["a.pdf"])),
        ("files-not-checked", check_one(top.1), check_one(referring(&[("https://plm.example", "a.pdf", "mandatory")]))),
        ("file-ambiguous", beside(&["x/a.pdf", "y/a.pdf"]), beside(&["a.pdf", "y/a.pdf"])),
        ("file-letter-case", beside(&["A.PDF"]), beside(&["A.PDF", "a.pdf"])),
        ("file-cycle", pair(&needs("other.stp"), &needs("one.stp")), pair(&needs("other.stp"), &leaf)),
        ("file-unreferenced", beside(&["a.pdf", "b.pdf"]), beside(&["a.pdf", "Thumbs.db", "__MACOSX/b.pdf"])),
        (
            "anchor-missing",
            pair(&pointing, &leaf),
            pair(&pointing, &changed(&leaf, "DATA;", "ANCHOR;<hub>=#4;ENDSEC;DATA;")),
        ),
        ("duplicate-path", beside(&["a.pdf", "./a.pdf"]), beside(&["a.pdf", "x/a.pdf"])),
        ("no-part21-file", check_folder(&[("a.pdf", b"%PDF")]), check_folder(&[("a.pdf", leaf.as_bytes())])),
        ("archive-encrypted", zipped(with_field(archive(), 6, &[1])), zipped(archive())),
        ("archive-damaged", zipped(archive()[..archive().len() - 10].to_vec()), zipped(archive())),
        ("archive-unsupported", zipped(with_field(archive(), 8, &[14])), zipped(archive())),
    ]
}
