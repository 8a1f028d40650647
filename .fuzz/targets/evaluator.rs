//! The input is `data ~ rules ~ declarations`, set into a schema that has a little of everything.
//! Whole random schemas would seldom parse, and the evaluator would seldom run.
#![no_main]

use steplens::{Input, Options, Schema};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let mut parts = text.split('~');
    let [data, rules, declarations] = [(); 3].map(|()| parts.next().unwrap_or(""));
    let express = include_str!("../../tests/fixtures/evaluation.exp")
        .replace("(* rules *)", rules)
        .replace("END_SCHEMA;", &format!("{declarations} END_SCHEMA;"));
    if let Ok(schema) = Schema::parse("fuzz.exp", express.as_bytes()) {
        let file = format!("ISO-10303-21;HEADER;FILE_SCHEMA(('E'));ENDSEC;DATA;{data}ENDSEC;END-ISO-10303-21;");
        steplens::check(&[Input::new("fuzz.stp", file.into_bytes())], &Options::default().schema(schema));
    }
});
