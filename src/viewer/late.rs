//! Where in a delivery a file belongs that arrived later, with no folder.

use crate::package::{Link, LinkStatus};
use crate::report::Report;
use crate::text::path::{comparable, file_name, folder, relative};

/// It goes where a missing file of its name is wanted, or else takes the place of its namesake, a damaged one first.
/// If several places fit equally well, it goes to the top folder, and the check says whether it is found there.
pub fn path_for(report: &Report, name: &str) -> String {
    let Some(package) = &report.package else { return name.to_owned() };
    let comparable_name = comparable(name);
    let is_namesake = |path: &str| comparable(file_name(path)) == comparable_name;
    let missing = package.links.iter().filter(|link| link.status == LinkStatus::Missing && is_namesake(&link.wanted));
    let namesakes = package.contents.iter().filter(|file| is_namesake(&file.path));
    let candidates: [Vec<String>; 3] = [
        missing.map(|link| format!("{}{name}", wanted_folder(link))).collect(),
        namesakes.clone().filter(|file| file.damage.is_some()).map(|file| file.path.clone()).collect(),
        namesakes.map(|file| file.path.clone()).collect(),
    ];
    match candidates.iter().find(|paths| !paths.is_empty()) {
        Some(paths) if paths.iter().all(|path| *path == paths[0]) => paths[0].clone(),
        _ => name.to_owned(),
    }
}

/// For an address on the sender's disk or on the web, the folder of the referring file.
fn wanted_folder(link: &Link) -> String {
    let own_folder = folder(&link.file);
    let path = relative(own_folder, &link.wanted.replace('\\', "/")).filter(|_| !link.wanted.contains(':'));
    path.as_deref().map_or(own_folder, folder).to_owned()
}
