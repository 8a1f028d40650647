//! Where a file lives. Exporters disagree on what is the name and what is the path, so the two are not
//! simply joined.

use crate::text::path::{extension, file_name};

pub fn is_physical_mechanism(mechanism: Option<&str>) -> bool {
    mechanism.is_some_and(|mechanism| {
        ["ISBN", "tracking"].iter().any(|physical| mechanism.trim().eq_ignore_ascii_case(physical))
    })
}

/// What follows `scheme://`, if the address is a URL.
pub fn url_after_scheme(address: &str) -> Option<&str> {
    let (scheme, rest) = address.trim_start().split_once("://")?;
    let is_scheme =
        scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte));
    is_scheme.then_some(rest)
}

pub fn joined(path: &str, name: &str) -> String {
    let separator = match path {
        _ if path.ends_with(['/', '\\']) => "",
        _ if path.contains('\\') && !path.contains('/') || path.len() == 2 && path.ends_with(':') => "\\",
        _ => "/",
    };
    format!("{path}{separator}{name}")
}

pub fn address(name: &str, path: &str, mechanism: Option<&str>) -> String {
    let is_instance_name =
        name.trim().strip_prefix('#').is_some_and(|digits| digits.bytes().all(|byte| byte.is_ascii_digit()));
    let ends_in_name = path.strip_suffix(name).is_some_and(|start| start.is_empty() || start.ends_with(['/', '\\']));
    let url_path = url_after_scheme(path).and_then(|rest| rest.split(['?', '#']).next()?.split_once('/'));
    let is_url_of_file = url_path.is_some_and(|(_, url_path)| !extension(file_name(url_path)).is_empty());
    if is_physical_mechanism(mechanism)
        || path.trim().is_empty() && !is_instance_name
        || url_after_scheme(name).is_some()
    {
        name.to_owned()
    } else if name.trim().is_empty() || is_instance_name || ends_in_name || is_url_of_file && extension(name).is_empty()
    {
        path.to_owned()
    } else {
        joined(path, name)
    }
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
            ("S-12", "shelf 4", "tracking", "S-12"),
        ] {
            assert_eq!(super::address(name, path, Some(mechanism)), address);
        }
    }
}
