//! Seeded, so that a failure can be run again.

use std::collections::HashMap;

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use steplens::{FileReport, Id, Verdict};

use crate::support::*;

fn records() -> Vec<&'static str> {
    VALVE.lines().filter(|line| line.starts_with('#')).collect()
}

/// The graph with no line numbers and no order, under the names that `original` gives back.
fn documents(report: &FileReport, original: impl Fn(Id) -> u64) -> Vec<String> {
    let nodes = report.graph.nodes.iter().map(|node| {
        let places = node
            .locations
            .iter()
            .map(|at| format!("{:?}", (&at.name, &at.path, &at.mechanism, &at.context, &at.address)));
        let mut details: Vec<String> =
            places.chain(node.properties.iter().map(|it| format!("{} {}", it.name, it.value))).collect();
        details.sort();
        format!("{:?}", (original(node.id), node.kind, &node.label, &node.name, node.medium, details))
    });
    let edges = report.graph.edges.iter().map(|it| {
        format!("{:?}", (it.kind, [it.from, it.to, it.instance].map(&original), &it.role, &it.portion, &it.name))
    });
    let mut rows: Vec<String> = nodes.chain(edges).collect();
    rows.sort();
    rows
}

#[track_caller]
fn assert_same_documents(text: &str, original: impl Fn(Id) -> u64) {
    let report = read(text);
    assert_eq!(report.findings.iter().map(|finding| finding.code).collect::<Vec<_>>(), ["files-not-checked"]);
    assert_eq!(documents(&report, original), documents(&read(VALVE), |id| id.0));
}

fn inserted(text: &str, mut insertions: Vec<(usize, String)>) -> String {
    insertions.sort();
    let mut text = text.to_owned();
    insertions.iter().rev().for_each(|(at, piece)| text.insert_str(*at, piece));
    text
}

/// One of the ways that Part 21 has to write a character.
fn encoded(character: char, way: u8) -> String {
    match (character as u32, way % 5) {
        (0x27, 0) => "''".into(),
        (0x5c, 0) => r"\\".into(),
        (0x20..0x7f | 0xa0.., 0) if character != '\u{fffd}' => character.to_string(),
        (code @ 0xa0..0xff, 1) => format!(r"\S\{}", char::from(code as u8 - 0x80)),
        (code @ ..0x100, 2) => format!(r"\X\{code:02X}"),
        (code @ ..0x1_0000, 3) => format!(r"\X2\{code:04X}\X0\"),
        (code, _) => format!(r"\X4\{code:08X}\X0\"),
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_string_survives_encoding_and_decoding(characters in prop::collection::vec((prop_oneof![any::<char>(), prop::sample::select(&['\'', '\\', '§', 'Ü', 'S', 'X'][..])], any::<u8>()), 0..15)) {
        let written: String = characters.iter().map(|&(character, way)| encoded(character, way)).collect();
        let report = read(changed(&file(""), "FILE_NAME(''", &format!("FILE_NAME('{written}'")).replace("'2;1'", "'4;1'"));
        prop_assert_eq!(report.findings, []);
        prop_assert_eq!(report.header.unwrap().name, Some(characters.iter().map(|(character, _)| character).collect()));
    }

    #[test]
    fn line_ends_anywhere_change_no_document(ends in prop::collection::vec((any::<Index>(), "\n|\r\n|\r"), 1..1500)) {
        assert_same_documents(&inserted(VALVE, ends.into_iter().map(|(at, end)| (at.index(VALVE.len()), end)).collect()), |id| id.0);
    }

    #[test]
    fn comments_between_tokens_change_no_document(comments in prop::collection::vec((any::<Index>(), "[a-z'#=;(), 0-9]{0,12}"), 1..300)) {
        let text = file(&records().join("\n"));
        let is_between = |&(at, byte): &(usize, u8)| b"(),=".contains(&byte) && text[..at].matches('\'').count().is_multiple_of(2);
        static GAPS: std::sync::OnceLock<Vec<usize>> = std::sync::OnceLock::new();
        let gaps = GAPS.get_or_init(|| text.bytes().enumerate().filter(is_between).flat_map(|(at, _)| [at, at + 1]).collect());
        assert_same_documents(&inserted(&text, comments.into_iter().map(|(at, words)| (*at.get(gaps), format!(" /*{words}*/"))).collect()), |id| id.0);
    }

    #[test]
    fn renumbering_and_reordering_change_no_document(order in Just(records()).prop_shuffle(), lows in Just((1..=150u64).collect::<Vec<_>>()).prop_shuffle(), highs in prop::collection::vec(prop_oneof![0..3u64, any::<u64>()], 150)) {
        let names: Vec<u64> = lows.into_iter().zip(highs).map(|(low, high)| high << 8 | low).collect();
        let renamed = |piece: &str| {
            let digits = piece.bytes().take_while(u8::is_ascii_digit).count();
            format!("#{}{}", names[piece[..digits].parse::<usize>().unwrap()], &piece[digits..])
        };
        let data: String = order.join("\n").split('#').skip(1).map(renamed).collect();
        let original: HashMap<u64, u64> = names.iter().copied().zip(0..).collect();
        assert_same_documents(&file(&data), |id| original[&id.0]);
    }

    #[test]
    fn damaging_one_record_loses_at_most_it_and_its_neighbour(record: Index, at: Index, length in 0..12usize, junk in "[ -~]{0,4}|['(),;#=\\\\]{1,3}|/\\*", is_one_line: bool) {
        let mut records: Vec<String> = records().into_iter().map(String::from).collect();
        let (count, damaged) = (records.len(), record.get_mut(&mut records));
        let start = at.index(damaged.len());
        damaged.replace_range(start..damaged.len().min(start + length), &junk);
        let report = read(file(&records.join(if is_one_line { "" } else { "\n" })));
        prop_assert!(report.instances >= count - 2, "{} of {count} are left", report.instances);
        prop_assert!(report.instances >= count || report.verdict == Verdict::Invalid);
    }
}

#[test]
fn a_file_cut_at_any_byte_is_reported() {
    let whole = FAULTY.replace("'WB-9'", "'Größe' /* a note */");
    for whole in [VALVE.trim_end().as_bytes(), whole.trim_end().as_bytes()] {
        for length in 0..whole.len() {
            let report = check_one(&whole[..length]);
            let is_named = ["cut-off", "not-part21"].iter().any(|code| codes(&report).contains(code));
            assert!(
                report.verdict >= Verdict::Invalid && (is_named || length == whole.len() - 1),
                "cut at {length}: {:?}",
                codes(&report)
            );
        }
    }
}
