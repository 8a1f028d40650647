//! A symbolic link in an archive stands for the member that it points to. If there is none, it is not a file.

use std::collections::BTreeMap;

use crate::input::Damage;
use crate::limits;
use crate::package::{Member, Role};

pub struct SymbolicLink {
    pub path: String,
    /// `None` if it points out of the delivery.
    pub target: Option<String>,
}

/// Adds each link's path to the members that it leads to. A link that leads to none becomes a member itself.
pub fn follow(mut links: Vec<SymbolicLink>, members: &mut Vec<Member>) {
    if links.is_empty() {
        return;
    }
    let mut by_path: BTreeMap<String, usize> = members.iter().map(|member| member.path.clone()).zip(0..).collect();
    // A link to a folder gives each file in it one more path, so the paths are limited as an archive's are.
    let mut paths_left = limits::ARCHIVE_ENTRIES;
    let mut bytes_left = limits::ARCHIVE_LIST_BYTES as usize;
    for _ in 0..limits::LINK_STEPS {
        let mut new_paths = Vec::new();
        links.retain(|link| {
            let Some(target) = &link.target else { return true };
            let count_before = new_paths.len();
            for (rest, member) in at_or_under(&by_path, target).take(paths_left) {
                let Some(left) = bytes_left.checked_sub(link.path.len() + rest.len()) else { break };
                bytes_left = left;
                paths_left -= 1;
                new_paths.push((format!("{}{rest}", link.path), member));
            }
            new_paths.len() == count_before
        });
        for (path, member) in new_paths {
            members[member].other_paths.push(path.clone());
            by_path.entry(path).or_insert(member);
        }
    }
    members.extend(links.into_iter().map(|link| Member {
        path: link.path,
        unpacked_paths: Vec::new(),
        other_paths: Vec::new(),
        size: 0,
        role: Role::Other,
        damage: Some(Damage::BrokenLink),
    }));
}

/// The member at `target` and those in the folder `target`, each with what follows `target` in its path.
fn at_or_under<'p>(by_path: &'p BTreeMap<String, usize>, target: &'p str) -> impl Iterator<Item = (&'p str, usize)> {
    // '0' is the character after '/'.
    let inside = by_path.range(format!("{target}/")..format!("{target}0"));
    by_path.get_key_value(target).into_iter().chain(inside).map(|(path, &member)| (&path[target.len()..], member))
}
