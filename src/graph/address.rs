//! Where a file lives. Exporters disagree on what is the name and what is the path, so the two are not
//! simply joined.

use crate::text::path::written_extension;
use crate::text::{Text, has_only_spaces, is_word};

pub fn is_physical_mechanism(mechanism: Option<&str>) -> bool {
    mechanism.is_some_and(|it| is_word(it, "ISBN") || is_word(it, "tracking"))
}

/// What follows the prefix, which may be in any letter case.
pub fn after_prefix<'t>(text: &'t str, prefix: &str) -> Option<&'t str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// What follows `scheme://`, if the address is a URL.
pub fn url_after_scheme(address: &str) -> Option<&str> {
    let address = address.trim_start();
    let is_in_scheme = |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'+' | b'-' | b'.');
    let scheme_length = address.bytes().take_while(is_in_scheme).count();
    address[scheme_length..].strip_prefix("://").filter(|_| scheme_length > 1)
}

pub fn joined(path: &str, name: &str) -> String {
    let separator = match path {
        _ if path.ends_with(['/', '\\']) || is_open_query(path) => "",
        _ if path.contains('\\') && !path.contains('/') || path.len() == 2 && path.ends_with(':') => "\\",
        _ => "/",
    };
    [path, separator, name].concat()
}

pub fn address(name: &str, path: &str, mechanism: Option<&str>) -> Text {
    let digits = name.trim_start().strip_prefix('#').map(str::trim_end);
    let is_instance_name = digits.is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let has_no_path = has_only_spaces(path) && !is_instance_name;
    if is_physical_mechanism(mechanism) || has_no_path || url_after_scheme(name).is_some() {
        return name.into();
    }
    let has_no_name = has_only_spaces(name) || is_instance_name;
    let is_name_a_title = written_extension(name).is_empty() && is_url_of_file(path);
    if has_no_name || is_name_a_title || ends_in_name(path, name) { path.into() } else { joined(path, name).into() }
}

/// A URL such as `https://host/get?file=`, which waits for a name.
fn is_open_query(path: &str) -> bool {
    path.ends_with('=') && url_after_scheme(path).is_some()
}

fn ends_in_name(path: &str, name: &str) -> bool {
    path.strip_suffix(name)
        .is_some_and(|start| start.is_empty() || start.ends_with(['/', '\\']) || is_open_query(start))
}

/// An extension must have a letter in it, since `v1.2` is more likely a folder.
fn is_url_of_file(path: &str) -> bool {
    let url_path = url_after_scheme(path).and_then(|rest| rest.split(['?', '#']).next()?.split_once('/'));
    let has_extension =
        |path: &str| written_extension(path).contains(|character: char| character.is_ascii_alphabetic());
    !is_open_query(path) && url_path.is_some_and(|(_, url_path)| has_extension(url_path))
}

#[cfg(test)]
mod tests {
    #[test]
    fn name_and_path_make_an_address() {
        for (name, path, mechanism, address) in [
            ("v.dxf", "https://plm.example/cad", "URL", "https://plm.example/cad/v.dxf"),
            ("v.dxf", "https://plm.example/cad/", "URL", "https://plm.example/cad/v.dxf"),
            ("v.dxf", r"E:\cad", "", r"E:\cad\v.dxf"),
            ("v.dxf", " ", "", "v.dxf"),
            ("v.dxf", "v.dxf", "", "v.dxf"),
            ("v.dxf", "cad/v.dxf", "", "cad/v.dxf"),
            ("v.dxf", "oldv.dxf", "", "oldv.dxf/v.dxf"),
            ("#8", "v.dxf", "", "v.dxf"),
            ("", "v.dxf", "", "v.dxf"),
            ("valve", "https://plm.example/v.dxf", "URL", "https://plm.example/v.dxf"),
            ("valve", "https://plm.example", "URL", "https://plm.example/valve"),
            ("NOTES", "https://plm.example/cad/v2.1", "URL", "https://plm.example/cad/v2.1/NOTES"),
            ("v.dxf", "https://plm.example/get?id=", "URL", "https://plm.example/get?id=v.dxf"),
            ("4711", "https://plm.example/get.php?id=", "URL", "https://plm.example/get.php?id=4711"),
            ("v.dxf", "https://plm.example/get?id=v.dxf", "URL", "https://plm.example/get?id=v.dxf"),
            ("S-12", "shelf 4", "tracking", "S-12"),
        ] {
            assert_eq!(super::address(name, path, Some(mechanism)), address);
        }
    }
}
