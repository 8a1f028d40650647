#![no_main]

use steplens::{Input, Options};

fn fix(bytes: &[u8]) -> Option<(Vec<u8>, steplens::Repair)> {
    let mut output = Vec::new();
    let repair = steplens::fix(&[Input::new("fuzz.stp", bytes.to_vec())], &Options::default(), &mut output).ok()?;
    Some((output, repair))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((once, repair)) = fix(bytes) else { return };
    if repair.form != steplens::RepairForm::File {
        return;
    }
    let is_changed = repair.files.iter().any(|file| !file.fixed.is_empty());
    assert_eq!(once != bytes, is_changed, "the repair does not say what it did");
    if is_changed {
        assert!(fix(&once).is_some_and(|(twice, _)| twice == once), "a second repair changed the file");
    }
});
