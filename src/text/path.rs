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

/// `path` as seen from `folder`, both with '/'. `None` if it is absolute, or leads out of the delivery.
pub fn relative(folder: &str, path: &str) -> Option<String> {
    if path.starts_with('/') {
        return None;
    }
    let mut segments = Vec::new();
    for segment in folder.split('/').chain(path.split('/')) {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop()?,
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}

/// In Unicode NFC. macOS stores a letter and its accent apart, and other systems store them as one character.
pub fn composed(path: &str) -> String {
    if path.is_ascii() { path.to_owned() } else { nfc(path) }
}

#[cfg(not(all(feature = "wasm", target_arch = "wasm32")))]
fn nfc(text: &str) -> String {
    unicode_normalization::UnicodeNormalization::nfc(text).collect()
}

/// JavaScript has Unicode's tables already. Our own copy would add a twentieth to the size of the site.
#[cfg(all(feature = "wasm", target_arch = "wasm32"))]
fn nfc(text: &str) -> String {
    js_sys::JsString::from(text).normalize("NFC").into()
}

/// The same for all paths that Windows or macOS would take for one.
pub fn comparable(path: &str) -> String {
    composed(path).to_lowercase()
}

pub fn file_name(path: &str) -> &str {
    path.bytes().rposition(|byte| byte == b'/' || byte == b'\\').map_or(path, |separator| &path[separator + 1..])
}

/// The folder with its closing '/', or nothing at the root.
pub fn folder(path: &str) -> &str {
    &path[..path.len() - file_name(path).len()]
}

/// In lower case, without the full stop; empty where the name has none.
pub fn extension(path: &str) -> String {
    written_extension(path).to_ascii_lowercase()
}

/// The same in the letter case that it is written in.
pub fn written_extension(path: &str) -> &str {
    const LONGEST: usize = 12;
    let is_in_extension = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
    let (start, end) = path.split_at(path.len() - path.bytes().rev().take(LONGEST).take_while(is_in_extension).count());
    if start.ends_with('.') { end } else { "" }
}
