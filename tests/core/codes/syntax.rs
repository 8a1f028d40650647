use std::io;

use steplens::{Input, Options, Source};

use super::Case;
use crate::support::*;

struct Unplugged;

impl Source for Unplugged {
    fn size(&self) -> u64 {
        100
    }

    fn read_at(&self, _: u64, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the drive is gone"))
    }
}

pub fn cases() -> Vec<Case> {
    let sound = file("#1=APPLICATION_CONTEXT('a');\n#2=PRODUCT_CONTEXT('b',#1,'c');\n#3=DIRECTION('',(1.,0.));");
    let case = |code, from: &str, bad: &str, good: &str| {
        (code, check_one(changed(&sound, from, bad)), check_one(changed(&sound, from, good)))
    };
    let end = "END-ISO-10303-21;";
    let signed = |body: &str| check_one(format!("{}SIGNATURE;\n{body}\nENDSEC;", sound.replace("2;1", "4;1")));
    let latin = patched(sound.clone().into_bytes(), b"'a'", b"'\xe4'");
    let long = |length| format!("'{}'", "x".repeat(length));
    let unit = |parts: &str| format!("#4=({parts});#3=");
    vec![
        ("not-part21", check_one("%PDF-1.7"), check_one(&sound)),
        ("read-failed", steplens::check(&[Input::new("a.stp", Unplugged)], &Options::default()), check_one(&sound)),
        case("limit-exceeded", "#3=", "#18446744073709551616=", "#18446744073709551615="),
        case("byte-order-mark", "ISO", "\u{feff}ISO", "\n ISO"),
        ("not-utf8", check_one(&latin), check_one(changed(&sound, "'a'", r"'\X\E4'"))),
        (
            "undecodable-bytes",
            check_named("a.stp", &latin, &Options::default().encoding("utf-8").unwrap()),
            check_one(&latin),
        ),
        (
            "raw-non-ascii",
            check_one(changed(&sound, "'a'", "'ä'")),
            check_one(changed(&sound, "'a'", "'ä'").replace("2;1", "4;1")),
        ),
        case("control-character", "'a'", "'a\x1b'", "'a\t'"),
        case("non-ascii-space", "#3=", "#3\u{a0}=", "#3/*\u{a0}*/="),
        case("file-structure", "ENDSEC;\nDATA;", "DATA;", "ENDSEC ;\nDATA ;"),
        case("cut-off", end, "", "END-ISO-10303-21;/* signed off */"),
        case("merge-conflict", "#3=", "=======\n#3=", "/*\n=======\n*/#3="),
        case("unexpected-token", "#1,", "# 1,", " #1 ,"),
        case("lone-apostrophe", "'a'", "'o'clock'", "'o''clock'"),
        case("unclosed-string", "'a'", "'a", "'a\n'"),
        case("unclosed-comment", "#3=", "/* note\n#3=", "/* note */#3="),
        case("typographic-quotes", "'a'", "‘a’", r"'\X2\2018\X0\a'"),
        case("empty-parameter", "'c'", "", "''"),
        case("missing-semicolon", "'c');", "'c')", "'c')\n;"),
        case("malformed-number", "1.,", "1E5,", "1.E5,"),
        case("lower-case", "DIRECTION(''", "Direction(''", "DIRECTION('up'"),
        case("lone-backslash", "'a'", r"'C:\data'", r"'C:\\data'"),
        case("malformed-escape", "'a'", r"'\X2\00E4'", r"'\X2\00E4\X0\'"),
        case("surrogate-pair", "'a'", r"'\X2\D83DDE00\X0\'", r"'\X4\0001F600\X0\'"),
        case("string-too-long", "'a'", &long(32_768), &long(32_767)),
        case("instance-name", "#3=", "#0=", "#003="),
        case("duplicate-name", "#3=", "#002=", "#20="),
        case("undefined-name", "#1,", "#9,", "#01,"),
        case(
            "complex-order",
            "#3=",
            &unit("NAMED_UNIT(*)LENGTH_UNIT()SI_UNIT($,.METRE.)"),
            &unit("LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.)"),
        ),
        case("header-entity", "ENDSEC;", "FILE_OWNER('x');ENDSEC;", "!FILE_OWNER('x');ENDSEC;"),
        case("header-attribute", "(''),(''),", "(),(''),", "('a','b'),(''),"),
        (
            "implementation-level",
            check_one(changed(&sound, "DATA;", "ANCHOR;<a>=#1;ENDSEC;DATA;")),
            check_one(changed(&sound, "DATA;", "ANCHOR;<a>=#1;ENDSEC;DATA;").replace("2;1", "4;1")),
        ),
        ("signature-form", signed("-----BEGIN PKCS7-----"), signed("AAENDSECAA==")),
        ("signature-unverified", signed("AAAA"), check_one(&sound)),
    ]
}

#[test]
fn a_syntax_fault_raises_no_other() {
    for (code, failing, _) in cases() {
        assert!(faults(&failing).iter().all(|&other| other == code), "{code}: {:?}", faults(&failing));
    }
}
