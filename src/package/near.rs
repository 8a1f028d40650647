//! Finds a file of the delivery that a missing one may have been meant to be.

use foldhash::HashMap;

use super::Member;
use crate::text::path::{comparable, extension, file_name};
use crate::text::wording::nearest;

/// Comparisons of names, in all. Past it, only equal names and stems are found.
const COMPARISONS: usize = 200_000;
/// File systems allow no longer name.
const LONGEST_NAME: usize = 1024;

pub struct NearMatches<'p> {
    /// Every file, by its name in lower case. A namesake may be there and not be the file.
    by_name: HashMap<String, Vec<&'p Member>>,
    /// The files that nothing refers to. A missing file may be one of them under another name.
    unused: Vec<Unused<'p>>,
    unused_by_stem: HashMap<String, Vec<&'p Member>>,
    comparisons_left: usize,
}

struct Unused<'p> {
    /// In lower case.
    name: String,
    member: &'p Member,
}

fn stem(name: &str) -> &str {
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Whether `part` is in `text`, and not as a piece of a longer word or number.
fn has_word(text: &str, part: &str) -> bool {
    !part.is_empty()
        && text.match_indices(part).any(|(at, _)| {
            !text[..at].ends_with(char::is_alphanumeric) && !text[at + part.len()..].starts_with(char::is_alphanumeric)
        })
}

impl<'p> NearMatches<'p> {
    pub fn new(members: &'p [Member], unused: &[&'p Member]) -> Self {
        let name = |member: &Member| comparable(file_name(&member.path));
        let mut by_name: HashMap<String, Vec<&Member>> = HashMap::default();
        for member in members {
            by_name.entry(name(member)).or_default().push(member);
        }
        let mut unused: Vec<Unused<'_>> = unused.iter().map(|&member| Unused { name: name(member), member }).collect();
        unused.retain(|file| file.name.len() <= LONGEST_NAME);
        let mut unused_by_stem: HashMap<String, Vec<&Member>> = HashMap::default();
        for file in &unused {
            unused_by_stem.entry(stem(&file.name).to_owned()).or_default().push(file.member);
        }
        Self { by_name, unused, unused_by_stem, comparisons_left: COMPARISONS }
    }

    /// `path` is the missing file's. The `referrer` itself is never the answer.
    pub fn find(&mut self, path: &str, referrer: &Member) -> Option<&'p Member> {
        let name = comparable(file_name(path));
        let first_other =
            |members: Option<&Vec<&'p Member>>| members?.iter().copied().find(|it| it.path != referrer.path);
        if let Some(namesake) = first_other(self.by_name.get(&name)) {
            return Some(namesake);
        }
        let same_stem = first_other(self.unused_by_stem.get(stem(&name)));
        let Some(left) = self.comparisons_left.checked_sub(self.unused.len()) else { return same_stem };
        self.comparisons_left = left;

        let others = || self.unused.iter().filter(|file| file.member.path != referrer.path);
        // Such as `a (2).pdf`, `Copy of a.pdf` and `a.pdf.part`.
        let is_renamed = |file: &&Unused<'_>| {
            has_word(&file.name, &name)
                || has_word(stem(&file.name), stem(&name)) && extension(&file.name) == extension(&name)
        };
        let misspelt = || {
            // A shared extension makes short names look closer than they are.
            let is_close = |near: &&str| 2 * strsim::osa_distance(stem(near), stem(&name)) < stem(&name).len();
            let near = nearest(&name, others().map(|file| file.name.as_str())).filter(is_close)?;
            others().find(|file| file.name == near)
        };
        others().find(is_renamed).map(|file| file.member).or(same_stem).or_else(|| Some(misspelt()?.member))
    }
}
