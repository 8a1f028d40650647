use encoding_rs::{Encoding, GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use steplens::{Options, Verdict};

use crate::support::*;

fn named(name: &str) -> String {
    changed(VALVE, "BV-40", name)
}

#[test]
fn unicode_forms_and_line_ends_give_the_same_graph() {
    let text = named("Größe 弁");
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    for (bytes, encoding) in [
        (format!("\u{feff}{text}").into_bytes(), "utf-8"),
        (text.replace('\n', "\r\n").into_bytes(), "utf-8"),
        (text.replace('\n', "\r").into_bytes(), "utf-8"),
        (utf16("\u{feff}", u16::to_le_bytes), "utf-16le"),
        (utf16("\u{feff}", u16::to_be_bytes), "utf-16be"),
        (utf16("", u16::to_le_bytes), "utf-16le"),
        (gzip(text.as_bytes()), "utf-8"),
        ([gzip(text.as_bytes()), vec![0; 512]].concat(), "utf-8"),
        ([gzip(&text.as_bytes()[..99]), gzip(&text.as_bytes()[99..]), b"\r\n".to_vec()].concat(), "utf-8"),
    ] {
        let report = check_named("any.bin", bytes, &Options::default());
        assert_eq!((&report.package, report.files[0].encoding.as_str()), (&None, encoding));
        assert_eq!(report.files[0].graph, read(&text).graph);
    }
}

#[test]
fn a_legacy_code_page_is_detected_and_named() {
    // In Shift_JIS, the second byte of ソ and 表 is a backslash.
    let cases: [(&'static Encoding, &str); 7] = [
        (WINDOWS_1252, "pièce"),
        (WINDOWS_1252, "Ra 5µm"),
        (WINDOWS_1252, "±0.1mm"),
        (WINDOWS_1252, "Kugelhahn für Öl"),
        (WINDOWS_1251, "Шаровой кран в сборе"),
        (SHIFT_JIS, "ソレノイドバルブの部品表"),
        (GBK, "球阀装配图纸和零件清单"),
    ];
    for (encoding, name) in cases {
        let report = read(encoding.encode(&named(name)).0);
        assert_eq!((report.graph.nodes[0].label.as_str(), report.verdict), (name, Verdict::Warnings));
        assert!(report.findings[0].message.contains(encoding.name()));
    }
}

#[test]
fn a_guess_can_be_overridden() {
    let text = named("я");
    let options = Options::default().encoding("cp1251").unwrap();
    let report = check_named("a.stp", WINDOWS_1251.encode(&text).0, &options);
    assert_eq!(
        (report.files[0].graph.nodes[0].label.as_str(), report.files[0].encoding.as_str()),
        ("я", "windows-1251")
    );
    assert!(Options::default().encoding("klingon").is_err());
}

#[test]
fn a_line_end_inside_a_character_changes_nothing() {
    let report = read(patched(named("ä..").into_bytes(), b"\xc3\xa4..", b"\xc3\r\n\xa4"));
    assert_eq!((report.graph.nodes[0].label.as_str(), report.encoding.as_str()), ("ä", "utf-8"));
}

#[test]
fn text_that_grows_much_is_converted_whole() {
    let data: String = (1000..6000).map(|n| format!("#{n}=PRODUCT('{}','',$,(#3));\n", "€".repeat(40))).collect();
    let text = with_more(VALVE, &data);
    let report = check_named("a.stp", WINDOWS_1252.encode(&text).0, &Options::default().encoding("latin1").unwrap());
    assert_eq!(report.files[0].graph, read(&text).graph);
}

#[test]
fn the_files_of_a_delivery_share_one_guess() {
    let labels = |files: &[(&str, &[u8])]| -> Vec<String> {
        check_folder(files).files.iter().map(|file| file.graph.nodes[0].label.clone()).collect()
    };
    let encoded = |encoding: &'static Encoding, name: &str| encoding.encode(&named(name)).0.into_owned();
    let short = encoded(GBK, "盖");
    let long = "球阀装配图纸和零件清单";
    assert_ne!(read(&short).graph.nodes[0].label, "盖", "alone, it has too little text for a right guess");
    assert_eq!(labels(&[("a.stp", &short), ("b.stp", &encoded(GBK, long))]), ["盖", long]);
    assert_eq!(labels(&[("a.stp", &encoded(GBK, "盖.pdf")), ("盖.pdf", b"x")]), ["盖.pdf"]);

    let russian = "Шаровой кран в сборе";
    let mixed = labels(&[("a.stp", &encoded(WINDOWS_1252, "pièce")), ("b.stp", &encoded(WINDOWS_1251, russian))]);
    assert_eq!(mixed, ["pièce", russian]);
}
