//! Paths to inputs. Nothing outside what was given is opened.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use crate::limits::{FILE_BYTES, PROFILE_BYTES, SCHEMA_BYTES};
use crate::text::wording::printable;
use crate::{Input, Profile, Schema, Source};

/// One byte past the core's limits, so that the core reports the limit.
const LONGEST_STREAM: u64 = FILE_BYTES + 1;
const LONGEST_PROFILE: u64 = PROFILE_BYTES as u64 + 1;
const LONGEST_SCHEMA: u64 = SCHEMA_BYTES as u64 + 1;

/// It is opened for each read, so that a folder of any size needs one file handle.
struct OnDisk {
    path: PathBuf,
    size: u64,
}

impl Source for OnDisk {
    fn size(&self) -> u64 {
        self.size
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = File::open(&self.path)?;
        file.seek(SeekFrom::Start(offset))?;
        file.read(buffer)
    }
}

fn cannot_read(path: &Path) -> impl Fn(io::Error) -> String {
    move |error| format!("cannot read {}: {error}", path.display())
}

fn read_stream(stream: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(most).read_to_end(&mut bytes).map(|_| bytes)
}

pub fn schema(path: &Path) -> Result<Schema, String> {
    let bytes = File::open(path).and_then(|file| read_stream(file, LONGEST_SCHEMA)).map_err(cannot_read(path))?;
    Schema::parse(&path.to_string_lossy(), &bytes).map_err(|error| error.to_string())
}

pub fn profile(path: &Path) -> Result<Profile, String> {
    let bytes = File::open(path).and_then(|file| read_stream(file, LONGEST_PROFILE)).map_err(cannot_read(path))?;
    Profile::parse(&path.to_string_lossy(), &bytes).map_err(|error| error.to_string())
}

/// Paths in the report are relative to the deepest folder that holds all that was given.
pub fn gather(paths: &[PathBuf]) -> Result<Vec<Input>, String> {
    if paths.iter().filter(|&path| path == Path::new("-")).count() > 1 {
        return Err("standard input can be read only once, so give - only once".into());
    }
    let mut inputs = Vec::new();
    let mut files = Vec::new();
    let mut folders = Vec::new();
    for path in paths {
        if path == Path::new("-") {
            inputs.push(Input::new("stdin", read_stream(io::stdin(), LONGEST_STREAM).map_err(cannot_read(path))?));
        } else if fs::metadata(path).map_err(cannot_read(path))?.is_dir() {
            folders.push(path.canonicalize().map_err(cannot_read(path))?);
        } else {
            let file = File::open(path).map_err(cannot_read(path))?;
            let name = path.file_name().unwrap_or_default();
            if path.is_file() {
                // The folder is resolved and the name is not: a link keeps the name that it was given by.
                let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
                files.push(folder.unwrap_or(Path::new(".")).canonicalize().map_err(cannot_read(path))?.join(name));
            } else {
                // A pipe or a device can be read only once.
                let bytes = read_stream(file, LONGEST_STREAM).map_err(cannot_read(path))?;
                inputs.push(Input::new(&name.to_string_lossy(), bytes));
            }
        }
    }
    let root = common_folder(folders.iter().map(PathBuf::as_path).chain(files.iter().filter_map(|file| file.parent())));
    for folder in &folders {
        files.extend(files_in(folder, &folders)?);
    }
    files.sort();
    files.dedup();
    for path in files {
        let size = fs::metadata(&path).map_err(cannot_read(&path))?.len();
        let name = path.strip_prefix(&root).unwrap_or(&path).to_string_lossy().into_owned();
        let input = Input::new(&name, OnDisk { path, size });
        inputs.push(if folders.is_empty() { input } else { input.in_folder() });
    }
    Ok(inputs)
}

pub fn common_folder<'p>(folders: impl Iterator<Item = &'p Path>) -> PathBuf {
    let shared = |root: PathBuf, folder: PathBuf| {
        root.components().zip(folder.components()).take_while(|(one, other)| one == other).map(|(one, _)| one).collect()
    };
    folders.map(Path::to_path_buf).reduce(shared).unwrap_or_default()
}

/// A link counts only if it leads to a file inside what was `given`.
fn files_in(folder: &Path, given: &[PathBuf]) -> Result<Vec<PathBuf>, String> {
    let mut files = Vec::new();
    for entry in WalkDir::new(folder) {
        let entry = entry.map_err(|error| format!("cannot read {}: {error}", folder.display()))?;
        let is_inside = |target: PathBuf| target.is_file() && given.iter().any(|folder| target.starts_with(folder));
        if entry.file_type().is_file() || entry.path_is_symlink() && entry.path().canonicalize().is_ok_and(is_inside) {
            files.push(entry.into_path());
        } else if entry.path_is_symlink() {
            eprintln!("steplens: the link {} was not followed", printable(&entry.path().to_string_lossy()));
        }
    }
    Ok(files)
}
