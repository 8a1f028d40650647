//! The parts of a file's path, in a delivery or on the sender's disk.

/// A relative path with '/', and no '.' or '..'.
pub fn normalized(path: &str) -> String {
    let mut segments = Vec::new();
    for segment in path.split(['/', '\\']) {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            _ => segments.push(segment),
        }
    }
    segments.join("/")
}

pub fn file_name(path: &str) -> &str {
    path.rsplit(['/', '\\']).next().unwrap_or(path)
}

/// The folder with its closing '/', or nothing at the root.
pub fn folder(path: &str) -> &str {
    &path[..path.len() - file_name(path).len()]
}

/// In lower case, without the full stop; empty where the name has none.
pub fn extension(path: &str) -> String {
    let is_extension =
        |end: &&str| end.len() <= 12 && end.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    file_name(path).rsplit_once('.').map(|(_, end)| end).filter(is_extension).unwrap_or("").to_ascii_lowercase()
}
