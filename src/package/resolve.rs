//! Finds the file that an address means. docs/packages.md gives the steps.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::needs::{Address, Need};
use super::{LinkStatus, Member};
use crate::input::{file_name, folder};

/// The members under one spelling of their paths and names.
#[derive(Default)]
struct Spelling {
    by_path: HashMap<String, Vec<usize>>,
    by_name: HashMap<String, Vec<usize>>,
}

impl Spelling {
    fn add(&mut self, path: String, member: usize) {
        for members in
            [self.by_name.entry(file_name(&path).to_owned()).or_default(), self.by_path.entry(path).or_default()]
        {
            members.extend((members.last() != Some(&member)).then_some(member));
        }
    }

    /// The matches of the first step that finds any, and that step's number.
    fn find(&self, home: &str, path: &str) -> Option<(usize, &[usize])> {
        let name = file_name(path);
        let found = [
            relative(home, path).and_then(|path| self.by_path.get(&path)),
            self.by_path.get(&format!("{home}{name}")),
            self.by_name.get(name),
        ];
        found.into_iter().enumerate().find_map(|(step, members)| Some((step, members?.as_slice())))
    }
}

/// `None` for an absolute path, or one that leaves the package.
fn relative(home: &str, path: &str) -> Option<String> {
    if path.starts_with('/') {
        return None;
    }
    let mut segments = Vec::new();
    for segment in home.split('/').chain(path.split('/')) {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop()?,
            _ => segments.push(segment),
        }
    }
    Some(segments.join("/"))
}

fn composed(text: &str) -> String {
    if text.is_ascii() { text.to_owned() } else { text.nfc().collect() }
}

pub struct Outcome<'c> {
    pub status: LinkStatus,
    pub address: &'c str,
    pub matches: &'c [usize],
    pub differs_in_case: bool,
    step: usize,
}

#[derive(Default)]
pub struct Catalogue {
    exact: Spelling,
    lower_case: Spelling,
    /// In lower case, under the names that files packed on their own have when unpacked.
    unpacked: Spelling,
}

impl Catalogue {
    pub fn new(members: &[Member]) -> Self {
        let mut catalogue = Self::default();
        for (number, member) in members.iter().enumerate() {
            let path = composed(&member.path);
            let lower = path.to_lowercase();
            if let Some(stem) = lower.strip_suffix(".stpz") {
                catalogue.unpacked.add(format!("{stem}.stp"), number);
            }
            if let Some(unpacked) = &member.unpacked_path {
                catalogue.unpacked.add(composed(unpacked).to_lowercase(), number);
            }
            catalogue.lower_case.add(lower, number);
            catalogue.exact.add(path, number);
        }
        catalogue
    }

    pub fn resolve<'c>(&'c self, referrer: &str, need: &'c Need) -> Outcome<'c> {
        let home = composed(folder(referrer));
        let outcomes = need.addresses.iter().map(|address| self.look_for(&home, address));
        let missing =
            Outcome { status: LinkStatus::Missing, address: "", matches: &[], differs_in_case: false, step: 0 };
        outcomes.min_by_key(|outcome| (outcome.status, outcome.differs_in_case, outcome.step)).unwrap_or(missing)
    }

    fn look_for<'c>(&'c self, home: &str, address: &'c Address) -> Outcome<'c> {
        let path = composed(&address.path());
        let lower = |spelling: &'c Spelling| spelling.find(&home.to_lowercase(), &path.to_lowercase());
        let found = (self.exact.find(home, &path).map(|found| (false, found)))
            .or_else(|| lower(&self.lower_case).map(|found| (true, found)))
            .or_else(|| lower(&self.unpacked).map(|(step, members)| (false, (step + 3, members))));
        let (differs_in_case, (step, matches)) = found.unwrap_or((false, (0, &[])));
        let status = match matches {
            [] if address.is_outside => LinkStatus::Outside,
            [] => LinkStatus::Missing,
            [_] => LinkStatus::Found,
            _ => LinkStatus::Ambiguous,
        };
        Outcome { status, address: &address.written, matches, differs_in_case, step }
    }
}
