//! A repair of damaged samples. Seeded, so that a failure can be run again.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use steplens::FileReport;

use crate::repair::fix;
use crate::support::*;

/// Each pair is a right text, and a faulty way to write the same.
const SLIPS: &[(&str, &str)] = &[
    (";\n#", "\n#"),
    ("= ", "=\u{a0}"),
    ("PRODUCT_DEFINITION(", "product_Definition("),
    ("APPLICATION_CONTEXT('')", "APPLICATION_CONTEXT($)"),
    ("POINT('',", "POINT(,"),
    ("POINT('',", "POINT(‘’,"),
    (",$,", ",,"),
    ("(250.,", "(250,"),
    (",1.E-3", ",1e-3"),
    (",0.5)", ",.5)"),
    (r"D:\\vault", r"D:\vault"),
    (r"\X2\00E4\X0\", "ä"),
    (r"\X2\00FC\X0\", r"\X2\00fc\X0\"),
    (r"\X4\0001F600\X0\", r"\X2\D83DDE00\X0\"),
    ("NAMED_UNIT(*)", "NAMED_UNIT($)"),
    (".MILLI.", ".milli."),
    ("LENGTH_UNIT()NAMED_UNIT(*)", "NAMED_UNIT(*)LENGTH_UNIT()"),
];

/// The clean sample, with something for each slip to work on.
fn sample() -> String {
    let more = |n: usize| {
        format!(
            "#{n}01=CARTESIAN_POINT('',(250.,1.E-3,0.5));\n#{n}02= APPLICATION_CONTEXT('');\n\
             #{n}03=APPLICATION_CONTEXT('D:\\\\vault \\X2\\00E4\\X0\\ \\X2\\00FC\\X0\\ \\X4\\0001F600\\X0\\');\n\
             #{n}04=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));\n"
        )
    };
    with_more(VALVE, &(90..93).map(more).collect::<String>())
}

fn with_slips(mut text: String, slips: &[(Index, Index)]) -> String {
    for (kind, place) in slips {
        let (from, to) = kind.get(SLIPS);
        let is_outside_strings = |&at: &usize| {
            from.contains('\\') || text[..at].rsplit("\n#").next().unwrap().matches('\'').count().is_multiple_of(2)
        };
        let data = text.find("\nDATA").unwrap();
        let places: Vec<usize> =
            text.match_indices(from).map(|(at, _)| at).filter(|&at| at > data).filter(is_outside_strings).collect();
        if !places.is_empty() {
            let at = *place.get(&places);
            text.replace_range(at..at + from.len(), to);
        }
    }
    text
}

fn count(report: &FileReport, code: &str) -> usize {
    report.findings.iter().filter(|finding| finding.code == code).map(|finding| finding.count).sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: RngSeed::Fixed(10303), failure_persistence: None, ..ProptestConfig::default() })]

    /// The sample comes back byte for byte, so every value is kept.
    #[test]
    fn a_repair_undoes_every_slip(slips in prop::collection::vec(any::<(Index, Index)>(), 1..60)) {
        let (output, _) = fix(with_slips(sample(), &slips));
        prop_assert_eq!(String::from_utf8(output).unwrap(), sample());
    }

    #[test]
    fn among_any_damage_a_repair_keeps_the_values_adds_no_finding_and_is_final(
        slips in prop::collection::vec(any::<(Index, Index)>(), 1..40),
        damage in prop::collection::vec((any::<Index>(), 0..4usize, "[ -~]{0,2}|['(),;$*.\\\\ä’\n]{1,2}"), 1..6),
    ) {
        let mut characters: Vec<char> = with_slips(sample(), &slips).chars().collect();
        for (at, length, junk) in damage {
            let start = at.index(characters.len());
            characters.splice(start..characters.len().min(start + length), junk.chars());
        }
        let damaged: String = characters.into_iter().collect();
        let (output, repair) = fix(&damaged);
        let (before, after) = (read(&damaged), read(&output));

        prop_assert_ne!(repair.left.as_ref().map(|left| left.reason), Some(steplens::LeftReason::Refused), "{:?}", repair.left);
        prop_assert_eq!((&before.graph, before.instances, before.lost), (&after.graph, after.instances, after.lost));
        for finding in &after.findings {
            let fixed: usize = repair.fixed.iter().filter(|fixed| fixed.code == finding.code).map(|fixed| fixed.count).sum();
            prop_assert!(count(&after, finding.code) + fixed <= count(&before, finding.code), "{finding:?}");
        }
        // A line that only slips have touched is either the sample's again, or is left as it was. Some slips show
        // only against the schema, whose name may be damaged.
        let has_schema = before.schema.checked_as.as_deref() == Some("AP214");
        let (sample, slipped) = (sample(), with_slips(sample(), &slips));
        for (old, new) in damaged.lines().zip(String::from_utf8_lossy(&output).lines()) {
            let is_only_slipped = has_schema && slipped.lines().any(|line| line == old);
            prop_assert!(!is_only_slipped || new == old || sample.lines().any(|line| line == new), "{old} became {new}");
        }
        prop_assert_eq!(fix(&output).0, output);
    }
}
