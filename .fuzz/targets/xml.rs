#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| steplens::internals::parse_xml(bytes));
