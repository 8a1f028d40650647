use steplens::Schema;

use crate::support::*;

#[test]
fn a_faulty_schema_is_refused_with_its_line() {
    let deep = format!("ENTITY a; WHERE {}1{} = 1; END_ENTITY;", "(".repeat(500), ")".repeat(500));
    for (declarations, words) in [
        ("ENTITY a; b : INTEGER END_ENTITY;", "expected ';', found END_ENTITY"),
        ("ENTITY a; b : colour; END_ENTITY;", "colour is used here and never declared"),
        ("ENTITY a SUBTYPE OF (b); END_ENTITY; ENTITY b SUBTYPE OF (a); END_ENTITY;", "derives from itself"),
        ("TYPE a = a; END_TYPE;", "derives from itself"),
        ("TYPE a = SELECT BASED_ON a; END_TYPE;", "based on itself"),
        ("ENTITY a; END_ENTITY; TYPE a = REAL; END_TYPE;", "declared twice"),
        ("ENTITY a; END_ENTITY; ENTITY b SUBTYPE OF (a); SELF\\a.c : REAL; END_ENTITY;", "no attribute c"),
        ("USE FROM other (a AS b);", "long form"),
        ("(* open (* nested *)", "never closed"),
        (&deep, "limit"),
    ] {
        let message = Schema::parse("mine.exp", format!("SCHEMA s;\r\n\r\n{declarations}\nEND_SCHEMA;").as_bytes())
            .err()
            .unwrap()
            .to_string();
        assert!(message.starts_with("mine.exp:3:") && message.contains(words), "{message}");
    }
}

#[test]
fn edition_2_declarations_shape_the_check() {
    let express = "SCHEMA s 'version 2';
        TYPE colour = EXTENSIBLE ENUMERATION OF (red); END_TYPE;
        TYPE paint = ENUMERATION BASED_ON colour WITH (teal); END_TYPE;
        TYPE target = EXTENSIBLE GENERIC_ENTITY SELECT; END_TYPE;
        TYPE indoors = SELECT BASED_ON target WITH (wall); END_TYPE;
        ENTITY face; END_ENTITY;
        ENTITY wall SUBTYPE OF (face); END_ENTITY;
        ENTITY roof SUBTYPE OF (face); END_ENTITY;
        ENTITY coat; hue : colour; onto : target; END_ENTITY;
        ENTITY top_coat SUBTYPE OF (coat); SELF\\coat.hue RENAMED shade : colour; WHERE shade <> red; END_ENTITY;
        SUBTYPE_CONSTRAINT faces FOR face; ABSTRACT SUPERTYPE; TOTAL_OVER (wall, roof); ONEOF (wall, roof); END_SUBTYPE_CONSTRAINT;
        END_SCHEMA;";
    for (data, expected) in [
        ("#2=TOP_COAT(.TEAL.,#1);", &[][..]),
        ("#2=TOP_COAT(.RED.,#1);", &["where-rule"]),
        ("#2=COAT(.RED.,#3);#3=ROOF();", &["reference-type"]),
        ("#2=FACE();", &["abstract-entity"]),
        ("#2=(FACE()ROOF()WALL());", &["complex-combination"]),
    ] {
        assert_eq!(codes(&check_against(express, &format!("#1=WALL();{data}"))), expected, "{data}");
    }
}

#[test]
fn a_schema_is_read_as_people_save_it() {
    let utf16: Vec<u8> = format!("\u{feff}{WORKSHOP}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let latin = [b"-- Gr\xf6\xdfe\r", WORKSHOP.to_uppercase().as_bytes()].concat();
    for bytes in [utf16, latin, format!("\u{feff}{WORKSHOP}").into_bytes()] {
        let options = steplens::Options::default().schema(Schema::parse("a.exp", &bytes).unwrap());
        assert_eq!(codes(&check_named("a.stp", file_in("WORKSHOP", "#1=DRILL($,$);"), &options)), ["missing-value"]);
    }
}
