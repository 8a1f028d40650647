//! Each limit that a small input can reach, from both sides. scripts/limits.mjs tries the large ones.

use std::io;

use steplens::{Input, Options, Source};

use crate::support::*;

fn is_refused(bytes: impl AsRef<[u8]>) -> bool {
    codes(&check_one(bytes)).contains(&"limit-exceeded")
}

#[test]
fn depth_of_lists() {
    for opening in ["(", "LABEL("] {
        let nested = |depth| file(&format!("#1=!A({}1{});", opening.repeat(depth), ")".repeat(depth)));
        assert_eq!([64, 65, 100_000].map(|depth| is_refused(nested(depth))), [false, true, true]);
    }
}

#[test]
fn entities_in_a_complex_instance() {
    assert_eq!([256, 257].map(|count| is_refused(file(&format!("#1=({});", "!A()".repeat(count))))), [false, true]);
}

#[test]
fn kinds_of_entity() {
    let kinds = |count| file_in("OTHER", &(1..=count).map(|n| format!("#{n}=E{n}();")).collect::<String>());
    assert_eq!([20_000, 20_001].map(|count| is_refused(kinds(count))), [false, true]);
}

#[test]
fn depth_of_archives() {
    let nested = |depth| {
        (0..depth).fold(
            VALVE.as_bytes().to_vec(),
            |inner, n| if n % 2 == 0 { gzip(&inner) } else { zip(&[("a.stp", &inner)]) },
        )
    };
    assert_eq!([8, 9].map(|depth| is_refused(nested(depth))), [false, true]);
}

#[test]
fn recovery_does_not_read_the_file_again_and_again() {
    assert!(is_refused(file(&"#1=A(/*);\n".repeat(20_000))));
}

#[test]
fn causes_of_one_code() {
    let report = read(file(&(1..=2000).map(|n| format!("#{n}=SI_UNIT(*,$,.U{n}.);")).collect::<String>()));
    assert_eq!(
        (report.findings.len(), report.findings.iter().map(|finding| finding.count).sum::<usize>()),
        (501, 2000)
    );
}

struct TooLong;

impl Source for TooLong {
    fn size(&self) -> u64 {
        1_500_000_001
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        assert!(offset < 10_000, "it is refused before it is read");
        VALVE.as_bytes().to_vec().read_at(offset, buffer)
    }
}

#[test]
fn size_of_a_file() {
    let report = steplens::check(&[Input::new("a.stp", TooLong)], &Options::default());
    assert!(findings(&report)[0].message.contains("1,500,000,000 bytes"));
}

#[test]
fn locations_that_a_file_takes_from_its_representation() {
    let is_cut_short = |count: u32| {
        let mut data = "#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT('manual','',$,(#2));\
            #4=PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,(#3));#5=PRODUCT_DEFINITION_FORMATION('A',$,#3);\
            #6=PRODUCT_DEFINITION_CONTEXT('digital document definition',#1,'');#7=DOCUMENT_TYPE('');\
            #8=DOCUMENT_FILE('a.pdf','',$,#7,'',$);#9=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('',$,#5,#6,(#8));\
            #10=IDENTIFICATION_ROLE('URL',$);#11=EXTERNAL_SOURCE(IDENTIFIER('https://plm.example'));"
            .to_owned();
        data.extend(
            (100..100 + count).map(|n| format!("#{n}=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{n}',#10,#11,(#9));")),
        );
        codes(&check_folder(&[("a.stp", file(&data).as_bytes())])).contains(&"limit-exceeded")
    };
    assert_eq!([16, 17].map(is_cut_short), [false, true]);
}
