//! A repair of archives and folders, and `steplens fix`.

use std::fs;
use std::io::{Cursor, Read};
use std::path::Path;

use steplens::{Input, LeftReason, Options, Repair, RepairForm, Verdict};

use crate::support::*;

fn faulty() -> Vec<u8> {
    file("#1=APPLICATION_CONTEXT($);").into()
}

fn sound() -> Vec<u8> {
    file("#1=APPLICATION_CONTEXT('');").into()
}

fn fix(path: &str, bytes: Vec<u8>) -> std::io::Result<(Vec<u8>, Repair)> {
    let inputs = [Input::new(path, bytes)];
    let mut output = Vec::new();
    let repair = steplens::fix(&inputs, &Options::default(), &mut output)?;
    assert_eq!(steplens::preview_fix(&inputs, &Options::default())?, repair);
    Ok((output, repair))
}

fn members(zip: &[u8]) -> Vec<(String, Vec<u8>)> {
    let mut archive = zip::ZipArchive::new(Cursor::new(zip)).unwrap();
    let member = |number| {
        let mut member = archive.by_index(number).unwrap();
        let mut bytes = Vec::new();
        member.read_to_end(&mut bytes).unwrap();
        (String::from_utf8(member.name_raw().to_vec()).unwrap(), bytes)
    };
    (0..zip::ZipArchive::new(Cursor::new(zip)).unwrap().len()).map(member).collect()
}

fn gunzip(bytes: &[u8]) -> Vec<u8> {
    let mut unpacked = Vec::new();
    flate2::read::GzDecoder::new(bytes).read_to_end(&mut unpacked).unwrap();
    unpacked
}

fn files_under(folder: &Path) -> Vec<String> {
    let files = walkdir::WalkDir::new(folder)
        .sort_by_file_name()
        .into_iter()
        .map(Result::unwrap)
        .filter(|it| !it.file_type().is_dir());
    files.map(|it| it.path().strip_prefix(folder).unwrap().to_string_lossy().replace('\\', "/")).collect()
}

#[test]
fn a_delivery_keeps_its_paths_its_packing_and_its_other_files() {
    let untouched = zip(&[("s.stp", &sound()), ("n.txt", b"note")]);
    let inner = zip(&[("d/f.stp", &faulty()), ("n.txt", b"note")]);
    let given: [(&str, &[u8]); 7] = [
        ("top/Größe.stp", &faulty()),
        ("top/a.txt.gz", &gzip(b"text")),
        ("b.stp.gz", &gzip(&faulty())),
        ("c.stpZ", &zip(&[("c.stp", &faulty())])),
        ("d.stpZ", &zip(&[("d.stp", &sound())])),
        ("untouched.zip", &untouched),
        ("inner.zip", &inner),
    ];
    let (output, repair) = fix("delivery.zip", zip(&given)).unwrap();
    let written = members(&output);
    assert_eq!(written.iter().map(|(path, _)| path.as_str()).collect::<Vec<_>>(), given.map(|(path, _)| path));
    assert_eq!(written[0].1, sound());
    assert_eq!(gunzip(&written[2].1), sound());
    assert_eq!(members(&written[3].1), [("c.stp".into(), sound())]);
    assert_eq!(members(&written[6].1), [("d/f.stp".into(), sound()), ("n.txt".into(), b"note".into())]);
    assert!([1, 4, 5].iter().all(|&number| written[number].1 == given[number].1));

    let checked = check_whole(&output);
    assert_eq!((repair.form, &repair.report.files), (RepairForm::Zip, &checked.files));
    assert!(repair.files.iter().map(|file| &file.path).eq(checked.files.iter().map(|file| &file.path)));
}

#[test]
fn a_packed_file_stays_one_packed_file() {
    let (output, repair) = fix("a.zip", zip(&[("d/a.stp", &faulty())])).unwrap();
    assert_eq!((repair.form, members(&output)), (RepairForm::File, vec![("d/a.stp".into(), sound())]));
    assert_eq!(fix("a.stpZ", gzip(&sound())).unwrap().0, gzip(&sound()));

    let needs_more = format!("\u{feff}{}", referring(&[("", "a.pdf", "mandatory")]));
    let (output, repair) = fix("a.zip", zip(&[("a.stp", needs_more.as_bytes())])).unwrap();
    assert_eq!((repair.form, members(&output)), (RepairForm::Zip, vec![("a.stp".into(), needs_more[3..].into())]));
}

#[test]
fn a_copy_never_hides_the_faults_of_an_archive() {
    let twice = patched(zip(&[("a.stp", &faulty()), ("b.stp", &sound())]), b"b.stp", b"a.stp");
    let corrupt = patched(zip_with(stored(), &[("a.stp", &faulty()), ("n.txt", b"note")]), b"note", b"nope");
    assert!(fix("d.zip", twice.clone()).unwrap_err().to_string().contains("they differ"));
    assert!(fix("d.zip", corrupt).unwrap_err().to_string().contains("'n.txt'"));

    let (output, repair) = fix("d.zip", zip(&[("inner.zip", &twice), ("c.stp", &faulty())])).unwrap();
    assert_eq!(members(&output), [("inner.zip".into(), twice), ("c.stp".into(), sound())]);
    assert_eq!(repair.files[1].left.as_ref().unwrap().reason, LeftReason::Archive);
    assert_eq!(repair.report.verdict, Verdict::Invalid);
}

#[test]
fn no_member_is_written_outside_the_output() {
    let scratch = tempfile::tempdir().unwrap();
    let path = |name: &str| scratch.path().join(name).to_str().unwrap().to_owned();
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    writer.add_symlink("link", "..", stored()).unwrap();
    for name in
        ["../up.stp", &path("absolute.stp"), r"..\back.stp", r"C:\drive.stp", "x/.. /dots.stp", "link/through.stp"]
    {
        writer.start_file(name, stored()).unwrap();
        std::io::Write::write_all(&mut writer, &faulty()).unwrap();
    }
    fs::write(path("in.zip"), writer.finish().unwrap().into_inner()).unwrap();

    let run = run_steplens(&["fix", &path("in.zip"), "--output", &path("out")], "");
    assert!(run.output.contains("Links are not copied"), "{}{}", run.output, run.errors);
    let files = files_under(scratch.path());
    assert_eq!(files.iter().filter(|file| file.starts_with("out/")).count(), 6);
    assert_eq!(files.len(), 7);
    for expected in ["out/up.stp", "out/back.stp", "out/C_/drive.stp", "out/x/_.. /dots.stp", "out/link/through.stp"] {
        assert!(files.iter().any(|file| file == expected), "{expected} is not in {files:?}");
    }
}

#[test]
fn nothing_is_overwritten_or_left_half_written() {
    let scratch = tempfile::tempdir().unwrap();
    let path = |name: &str| scratch.path().join(name).to_str().unwrap().to_owned();
    fs::write(path("a.stp"), faulty()).unwrap();
    fs::write(
        path("bad.zip"),
        patched(zip_with(stored(), &[("a.stp", &faulty()), ("n.txt", b"note")]), b"note", b"nope"),
    )
    .unwrap();
    for (input, output) in [
        ("a.stp", "a.stp"),
        ("a.stp", "bad.zip"),
        ("a.stp", ""),
        ("a.stp", "no/b.stp"),
        ("bad.zip", "out"),
        ("bad.zip", "out.zip"),
    ] {
        let run = run_steplens(&["fix", &path(input), "--output", &path(output)], "");
        assert_eq!(run.status, 2, "{input} to {output}");
        assert!(run.errors.contains("nothing was written"), "{}", run.errors);
        assert_eq!(fs::read_dir(scratch.path()).unwrap().count(), 2);
    }
    assert_eq!(fs::read(path("a.stp")).unwrap(), faulty());
    assert_eq!(run_steplens(&["fix", &path("a.stp"), "--output", &path("b.stp")], "").status, 0);
    assert_eq!(fs::read(path("b.stp")).unwrap(), sound());
}

#[test]
fn a_dry_run_prints_the_lines_and_what_is_left() {
    let text = format!("\u{feff}{}", file("#1=DIRECTION($,(1E0,0)); /* \x1b[2J */\n#2=DIRECTION($,(1,250.5,0.,0.));"));
    let run = run_steplens(&["fix", "-", "--dry-run"], &text);
    assert!(run.status == 1 && !run.output.contains('\x1b'));
    insta::assert_snapshot!(run.output);
    assert!(run_check(&["-"], &text).output.contains("2 findings can be fixed, and 2 more at some places"));
}
