#![no_main]

use steplens::{Input, Options, Profile};

const FAULTY: &[u8] = include_bytes!("../../samples/bracket-faulty.stp");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(profile) = Profile::parse("fuzz.toml", bytes) {
        steplens::check(&[Input::new("faulty.stp", FAULTY.to_vec())], &Options::default().profile(profile));
    }
});
