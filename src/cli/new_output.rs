//! Creates a file or a folder that is either whole or absent, and never replaces anything.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Component, Path, PathBuf};

use tempfile::Builder;

use crate::repair::{Content, Destination, safe_path};

const TEMPORARY_PREFIX: &str = ".steplens-";

/// A link counts as taken, even if it leads nowhere.
pub fn check_is_free(target: &Path) -> io::Result<()> {
    match fs::symlink_metadata(target) {
        Ok(_) => Err(io::Error::other(format!("{} already exists. Choose another name.", target.display()))),
        Err(_) => Ok(()),
    }
}

pub fn file<T>(target: &Path, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    // Unlike the library's own files, this one gets the user's usual permissions.
    let create = |path: &Path| File::create_new(path);
    let temporary =
        Builder::new().prefix(TEMPORARY_PREFIX).make_in(parent(target), create).map_err(cannot_write(target))?;
    let result = write_buffered(temporary.as_file(), write)?;
    temporary.persist_noclobber(target).map_err(|failure| cannot_write(target)(failure.error))?;
    Ok(result)
}

pub fn folder<T>(target: &Path, write: impl FnOnce(&mut dyn Destination) -> io::Result<T>) -> io::Result<T> {
    let temporary = Builder::new().prefix(TEMPORARY_PREFIX).tempdir_in(parent(target)).map_err(cannot_write(target))?;
    let mut folder = Folder(temporary.path().join("new"));
    fs::create_dir(&folder.0).map_err(cannot_write(target))?;
    let result = write(&mut folder)?;
    check_is_free(target)?;
    fs::rename(&folder.0, target).map_err(cannot_write(target))?;
    Ok(result)
}

/// It is new, and only plain files and folders are made in it, so no link can lead out of it.
struct Folder(PathBuf);

impl Destination for Folder {
    fn add(&mut self, path: &str, content: Content<'_>) -> io::Result<()> {
        let relative = PathBuf::from(safe_path(path));
        if !relative.components().all(|component| matches!(component, Component::Normal(_))) {
            return Err(cannot_write(&relative)(io::ErrorKind::InvalidFilename.into()));
        }
        let path = self.0.join(&relative);
        let file = fs::create_dir_all(parent(&path))
            .and_then(|()| File::create_new(&path))
            .map_err(cannot_write(&relative))?;
        write_buffered(&file, content)
    }
}

fn write_buffered<T>(file: &File, write: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
    let mut writer = BufWriter::with_capacity(1 << 16, file);
    let result = write(&mut writer)?;
    writer.flush()?;
    Ok(result)
}

fn parent(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

fn cannot_write(path: &Path) -> impl Fn(io::Error) -> io::Error {
    move |error| io::Error::other(format!("Cannot write {}: {error}.", path.display()))
}
