//! Every code has an input that raises it, and a near one that does not.

use std::collections::BTreeSet;
use std::io;

use steplens::{Input, Options, Report, Source};

use crate::support::*;

type Case = (&'static str, Report, Report);

struct Unplugged;

impl Source for Unplugged {
    fn size(&self) -> u64 {
        100
    }

    fn read_at(&self, _: u64, _: &mut [u8]) -> io::Result<usize> {
        Err(io::Error::other("the drive is gone"))
    }
}

fn syntax() -> Vec<Case> {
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

fn schema() -> Vec<Case> {
    let case = |code, bad: &str, good: &str| {
        let check = |data| check_against(WORKSHOP, &format!("#8=DRILL('',$);#9=SAW('',$,.WOOD.);#1={data};"));
        assert_eq!(codes(&check(bad)), [code], "{bad}");
        assert_eq!(codes(&check(good)), [""; 0], "{good}");
        (code, check(bad), check(good))
    };
    vec![
        ("schema-not-checked", check_one(file_in("WORKSHOP", "")), check_against(WORKSHOP, "")),
        ("schema-substituted", check_one(file_in("AUTOMOTIVE_DESIGN_CC2", "")), check_one(file(""))),
        case("unknown-entity", "DRIL('',$)", "DRILL('',$)"),
        case("abstract-entity", "TOOL('',$)", "(DRILL()TOOL('',$))"),
        case("attribute-count", "DRILL('')", "DRILL('',2.)"),
        case("missing-value", "DRILL($,$)", "GRID(($,$))"),
        case("missing-value", "STEP_DRILL('',$)", "STEP_DRILL('',3.)"),
        case("not-derived", "DRILL('',*)", "PIN_DRILL('',*)"),
        case("derived-unset", "PIN_DRILL('',$)", "(DRILL()PIN_DRILL()TOOL('',*))"),
        case("derived-value", "PIN_DRILL('',1.)", "PIN_DRILL('',*)"),
        case("wrong-type", "DRILL(5,$)", "DRILL('5',$)"),
        case("wrong-type", "STEP_DRILL('',3.5)", "STEP_DRILL('',3)"),
        case("wrong-type", "DIAL(TURNS(1.))", "DIAL(TURNS(1))"),
        case("value-width", "TAG('abc',\"0F\",.T.,.U.)", r#"TAG('ab''\X\E4',"0F",.T.,.U.)"#),
        case("value-width", "TAG('abcd',\"31F\",.T.,.U.)", "TAG('abcd',\"31\",.T.,.U.)"),
        case("enumeration-item", "SAW('',$,.WOD.)", "SAW('',$,.STEEL.)"),
        case("enumeration-item", "TAG('abcd',\"0\",.U.,.U.)", "TAG('abcd',\"0\",.F.,.U.)"),
        case("select-value", "DIAL(2.)", "DIAL(MILLIMETRES(2.))"),
        case("select-value", "DIAL(WEIGHT(2.))", "DIAL(BORE(2.))"),
        case("reference-type", "SAW_SHELF((#8))", "SAW_SHELF((#9))"),
        case("reference-type", "DIAL(#8)", "DIAL(#2);#2=SAW_SHELF((#9))"),
        case("aggregate-size", "SHELF(())", "SHELF((#8,#9))"),
        case("aggregate-size", "GRID(((1.)))", "GRID(((1.),$))"),
        case("aggregate-repeat", "SHELF((#8,#8))", "SHELF((#9,#8))"),
        case("aggregate-repeat", "GRID(((1.),(1.0)))", "GRID(((1.,1.),(1.)))"),
        case("complex-incomplete", "(CORDED()EARTHED())", "(CORDED()EARTHED()TOOL('',$))"),
        case("complex-combination", "(DRILL()SAW(.WOOD.)TOOL('',$))", "(CORDED()DRILL()EARTHED()TOOL('',$))"),
        case("complex-combination", "(CORDED()DRILL()TOOL('',$))", "(DRILL()TOOL('',$))"),
        case("complex-combination", "(DRILL()SHELF((#8))TOOL('',$))", "(SAW_SHELF()SHELF((#9)))"),
    ]
}

fn rules() -> Vec<Case> {
    let express = "SCHEMA s;
        ENTITY key; cut : INTEGER; INVERSE locks : SET [1:?] OF lock FOR opener; UNIQUE ur1 : cut; WHERE wr1 : cut > 0; wr2 : ends(cut); END_ENTITY;
        ENTITY lock; opener : key; END_ENTITY;
        FUNCTION ends(n : INTEGER) : BOOLEAN; RETURN ((n <> 13) OR ends(n)); END_FUNCTION;
        RULE few FOR (lock); WHERE wr1 : SIZEOF(lock) < 3; END_RULE;
        END_SCHEMA;";
    let case = |code, bad: &str, good: &str| {
        let check = |data| check_against(express, &format!("#1=KEY(1);#2=LOCK(#1);{data}"));
        assert_eq!((codes(&check(bad)), codes(&check(good))), (vec![code], vec![]));
        (code, check(bad), check(good))
    };
    let sound = "#3=KEY(2);#4=LOCK(#3);";
    vec![
        case("where-rule", "#3=KEY(0);#4=LOCK(#3);", sound),
        case("unique-rule", "#3=KEY(1);#4=LOCK(#3);", sound),
        case("inverse-cardinality", "#3=KEY(2);", sound),
        case("global-rule", "#3=LOCK(#1);#4=LOCK(#1);", "#3=LOCK(#1);"),
        case("rule-not-evaluated", "#3=KEY(13);#4=LOCK(#3);", sound),
    ]
}

fn guide() -> Vec<Case> {
    let case = |code, from: &str, bad: &str, good: &str| {
        (code, check_one(changed(VALVE, from, bad)), check_one(changed(VALVE, from, good)))
    };
    let more =
        |code, bad: &str, good: &str| (code, check_one(with_more(VALVE, bad)), check_one(with_more(VALVE, good)));
    let version = "'configuration controlled document version'";
    let file_200 = |id, medium| {
        format!("#200=DOCUMENT_FILE('{id}','',$,#40,'',$);#201=DOCUMENT_REPRESENTATION_TYPE('{medium}',#200);")
    };
    let two_files = |id| file_200("a", "digital") + &file_200(id, "digital").replace("#20", "#21");
    let located = |mechanism, name, item| {
        format!(
            "#200=IDENTIFICATION_ROLE('{mechanism}','source system');#201=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{name}',#200,#54,({item}));"
        )
    };
    let related = |name, ends| format!("#200=PRODUCT_DEFINITION_RELATIONSHIP('','{name}',$,{ends});");
    let fourth = |id, name, ends| {
        format!(
            "#200=PRODUCT_DEFINITION_FORMATION('4',$,#20);#201=PRODUCT_DEFINITION_FORMATION_RELATIONSHIP('{id}','{name}',$,{ends});"
        )
    };
    let (sound_fourth, equivalence) = (
        fourth("x", "sequence", "#22,#200"),
        "#200=DOCUMENT('','',$,#60);#201=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#200,#91);",
    );
    let used = |items| {
        format!("{equivalence}#202=APPLIED_DOCUMENT_REFERENCE(#200,'',({items}));#203=ROLE_ASSOCIATION(#8,#202);")
    };
    let constraint = "#200=DOCUMENT_USAGE_CONSTRAINT(#71,'sheet','2');";
    let document = "#200=PRODUCT('N','',$,(#3));#201=PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,(#200));";
    vec![
        case("equivalence-name", "'equivalence',$", "'alike',$", "'equivalence','alike'"),
        case("equivalence-type", version, "'configuration controlled document'", &version.replace(' ', "_")),
        case("equivalence-type-spelling", version, &version.replace(' ', "_"), version),
        more(
            "equivalence-category",
            "#200=PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,(#20));",
            "#200=PRODUCT_RELATED_PRODUCT_CATEGORY('manual',$,(#20));",
        ),
        more("equivalence-unused", equivalence, &used("#15")),
        case("reference-level", "#61,#22)", "#61,#20)", "#61,#24)"),
        case("stand-in-carries-data", "DOCUMENT('',", "DOCUMENT('SM',", "DOCUMENT('/NULL',"),
        more("document-without-equivalence", "#200=DOCUMENT('n','',$,#40);", &file_200("n", "physical")),
        case("reference-without-role", "#76=ROLE_ASSOCIATION(#8,#75);", "", "#76=ROLE_ASSOCIATION(#7,#75);"),
        more("reference-with-several-roles", "#200=ROLE_ASSOCIATION(#8,#63);", "#200=ROLE_ASSOCIATION(#8,#135);"),
        case("role-unusual", "USAGE_ROLE('informative'", "USAGE_ROLE('advice'", "USAGE_ROLE('mandatory'"),
        more("reference-target", &used("#14"), &used("#16")),
        more("reference-superseded", &sound_fourth, &fourth("x", "derivation", "#22,#200")),
        case("constraint-blank", "'chapter','6'", "' ','6'", "'foreword',''"),
        more(
            "constraint-unused",
            constraint,
            &format!("{constraint}#201=APPLIED_DOCUMENT_USAGE_CONSTRAINT_ASSIGNMENT(#200,#81,(#15));"),
        ),
        more("file-without-medium", &file_200("a", "paper"), &file_200("a", "physical")),
        case("file-extra-attributes", "#40,'',$);", "#40,'x',$);", "#40,'',$) ;"),
        more("file-without-location", &file_200("a", "digital"), &file_200("a", "physical")),
        more("file-id-ambiguous", &two_files("a"), &two_files("b")),
        case("location-context", "'URL','source system'", "'URL',$", "'external document id and location',$"),
        case("location-mechanism", "'tracking'", "'courier'", "'external document id and location'"),
        case("location-without-name", "'seat-ring.dxf'", "' '", "'x'"),
        more("location-target", &located("tracking", "a", "#12"), &located("tracking", "a", "#30")),
        more("location-malformed", &located("ISBN", "0-306-40615-3", "#94"), &located("ISBN", "0-306-40615-2", "#94")),
        case("location-malformed", "https://plm.example", "plm example", "http://plm"),
        case("representation-context", "'physical document definition'", "'paper'", "'digital document definition'"),
        more("relationship-name", &related("twin", "#30,#92"), &related("twin", "#12,#15")),
        more("relationship-mixed", &related("copy", "#30,#12"), &related("copy", "#30,#92")),
        more("relationship-cycle", &related("translation", "#31,#30"), &related("peer", "#31,#30")),
        more(
            "document-without-version",
            document,
            &format!("{document}#202=PRODUCT_DEFINITION_FORMATION('1',$,#200);"),
        ),
        more(
            "version-duplicate",
            "#200=PRODUCT_DEFINITION_FORMATION('2',$,#20);",
            "#200=PRODUCT_DEFINITION_FORMATION('2',$,#90);",
        ),
        more("version-relationship-name", &fourth("x", "after", "#22,#200"), &fourth("x", "hierarchy", "#22,#200")),
        more("sequence-id-duplicate", &fourth("1 to 2", "sequence", "#22,#200"), &sound_fourth),
        more("sequence-across-documents", &fourth("x", "sequence", "#200,#91"), &fourth("x", "derivation", "#200,#91")),
        more("sequence-branch", &fourth("x", "sequence", "#24,#200"), &sound_fourth),
        more("sequence-cycle", &fourth("x", "sequence", "#22,#23"), &fourth("x", "sequence", "#200,#23")),
    ]
}

fn package() -> Vec<Case> {
    let (top, leaf) = (referring(&[("", "a.pdf", "mandatory")]), referring(&[]));
    let top = ("top.stp", top.as_bytes());
    let beside =
        |paths: &[&str]| check_folder(&paths.iter().map(|&path| (path, &b"%PDF"[..])).chain([top]).collect::<Vec<_>>());
    let needs = |name| referring(&[("", name, "mandatory")]);
    let pair = |one: &str, other: &str| check_folder(&[("one.stp", one.as_bytes()), ("other.stp", other.as_bytes())]);
    let pointing = changed(&leaf, "DATA;", "REFERENCE;#99=<other.stp#hub>;ENDSEC;DATA;");
    let archive = || zip_with(stored(), &[top, ("a.pdf", b"%PDF")]);
    let zipped = |bytes: Vec<u8>| check_named("a.zip", bytes, &Options::default());
    vec![
        ("file-missing", beside(&[]), beside(&["a.pdf"])),
        ("file-ambiguous", beside(&["x/a.pdf", "y/a.pdf"]), beside(&["a.pdf", "y/a.pdf"])),
        ("file-letter-case", beside(&["A.PDF"]), beside(&["A.PDF", "x/a.pdf"])),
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

#[test]
fn every_documented_code_is_raised_by_one_input_and_not_by_its_neighbour() {
    let mut tested = BTreeSet::new();
    for (code, failing, passing) in [syntax(), schema(), rules(), guide(), package()].into_iter().flatten() {
        let finding = findings(&failing).into_iter().find(|finding| finding.code == code);
        let finding = finding.unwrap_or_else(|| panic!("{code} is not among {:?}", codes(&failing)));
        assert!(!finding.message.is_empty() && !finding.help.is_empty(), "{code}");
        assert!(!codes(&passing).contains(&code), "{code} is raised by the passing input");
        tested.insert(code);
    }
    let documented =
        include_str!("../../docs/codes.md").lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next());
    assert_eq!(tested, documented.collect());
}

#[test]
fn a_syntax_fault_raises_no_other() {
    for (code, failing, _) in syntax() {
        assert!(faults(&failing).iter().all(|&other| other == code), "{code}: {:?}", faults(&failing));
    }
}

#[test]
fn the_clean_sample_raises_nothing() {
    assert_eq!(codes(&check_one(VALVE)), [""; 0]);
}
