//! What a file's name says about it. The bytes decide what a file is; the name says what was expected.

use crate::text::path::{extension, file_name};

const PART21: &[&str] = &["stp", "step", "p21", "stpz", "stpx", "stpxz", "stpnc", "ifc", "ifczip", "210"];
const COMPRESSED: &[&str] = &["gz", "z", "zst"];
const ARCHIVES: &[&str] = &["zip", "stpa", "zipx", "7z", "tar", "tgz", "tzst", "taz"];
const CLOSED_ARCHIVES: &[&str] = &[
    "rar", "xz", "txz", "bz2", "tbz", "tbz2", "lz", "lz4", "lzma", "lzh", "lha", "cab", "arj", "ace", "sit", "sitx",
    "alz", "egg", "zpaq", "iso", "dmg", "wim",
];
/// Documents that are ZIP archives inside. They are one file to their reader, and may be large.
const ZIP_DOCUMENTS: &[&str] = &[
    "docx", "docm", "dotx", "xlsx", "xlsm", "xlsb", "pptx", "pptm", "vsdx", "odt", "ods", "odp", "odg", "xps", "epub",
    "3mf", "3dxml", "dwfx", "fcstd", "f3d", "kmz", "usdz", "jar",
];
/// Formats that are never plain text, apart from those ZIP documents.
const BINARY_FORMATS: &[&str] = &["pdf", "png", "jpg", "jpeg", "tif", "tiff", "dwg"];

fn has_extension(path: &str, extensions: &[&str]) -> bool {
    extensions.contains(&extension(path).as_str())
}

/// `a.stp` for `a.stpZ`, `a.stp.Z`, `a.stp.gz` and `a.stp.zst`, and `a.stpx` for `a.stpxZ`.
pub fn without_compression(path: &str) -> Option<&str> {
    if has_extension(path, &["stpz", "stpxz"]) {
        return Some(&path[..path.len() - 1]);
    }
    path.rsplit_once('.').filter(|_| has_extension(path, COMPRESSED)).map(|(start, _)| start)
}

pub fn is_part21(path: &str) -> bool {
    has_extension(without_compression(path).unwrap_or(path), PART21)
}

/// Of a format that steplens opens.
pub fn is_archive(path: &str) -> bool {
    has_extension(without_compression(path).unwrap_or(path), ARCHIVES)
}

/// Of a format that steplens does not open.
pub fn is_closed_archive(path: &str) -> bool {
    has_extension(path, CLOSED_ARCHIVES)
}

pub fn is_zip_document(path: &str) -> bool {
    has_extension(path, ZIP_DOCUMENTS)
}

pub fn is_binary_format(path: &str) -> bool {
    // An early kind of 3D XML is plain XML.
    has_extension(path, BINARY_FORMATS) || is_zip_document(path) && extension(path) != "3dxml"
}

/// `a.z01`, `a.z02` and so on. The last part is `a.zip`.
pub fn is_zip_part(path: &str) -> bool {
    extension(path).strip_prefix('z').is_some_and(|digits| digits.len() >= 2 && digits.parse::<u16>().is_ok())
}

/// `a.zip` and 2 for `a.zip.002`.
pub fn numbered_part(path: &str) -> Option<(&str, usize)> {
    let (whole, digits) = path.rsplit_once('.')?;
    let is_splittable = is_archive(whole) || is_closed_archive(whole) || is_part21(whole);
    // Creo numbers its saves without leading zeros, so `a.stp.100` is a whole file.
    let is_number = digits.len() == 3 && (digits.starts_with('0') || !is_part21(whole));
    Some((whole, digits.parse().ok().filter(|_| is_splittable && is_number)?))
}

/// Files that macOS and Windows add by themselves.
pub fn is_ignored(path: &str) -> bool {
    let name = file_name(path);
    path.split('/').any(|segment| segment == "__MACOSX")
        || [".DS_Store", "Thumbs.db"].iter().any(|ignored| name.eq_ignore_ascii_case(ignored))
        || name.starts_with("._")
}
