#![no_main]

use steplens::{Input, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let input = Input::new("fuzz.stp", bytes.to_vec());
    let inputs =
        if bytes.len().is_multiple_of(2) { vec![input] } else { vec![input, Input::new("manual.pdf", Vec::new())] };
    let report = steplens::check(&inputs, &Options::default());
    // It looks up both ends of every edge.
    report.write_csv(std::io::sink()).unwrap();
});
