//! Finds the file that an address means. docs/packages.md gives the steps.

use foldhash::HashMap;
use unicode_normalization::UnicodeNormalization;

use super::needs::{Address, Need};
use super::{LinkStatus, Member};
use crate::text::path::{extension, file_name, folder};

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

    /// The matches of the first step that finds any, and that step's number. `shunned` is not found by its name alone.
    fn find(&self, home: &str, path: &str, shunned: Option<usize>) -> Option<(usize, &[usize])> {
        let name = file_name(path);
        let found = [
            relative(home, path).and_then(|path| self.by_path.get(&path)),
            self.by_path.get(&format!("{home}{name}")),
            self.by_name.get(name),
        ];
        found.into_iter().enumerate().find_map(|(step, members)| {
            let is_shunned = |member: &usize| step > 0 && Some(*member) == shunned;
            let members = match members?.as_slice() {
                [first, rest @ ..] if is_shunned(first) => rest,
                [rest @ .., last] if is_shunned(last) => rest,
                all => all,
            };
            (!members.is_empty()).then_some((step, members))
        })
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
struct Spellings {
    exact: Spelling,
    lower_case: Spelling,
}

impl Spellings {
    fn add(&mut self, path: String, member: usize) {
        self.lower_case.add(path.to_lowercase(), member);
        self.exact.add(path, member);
    }

    /// Also gives whether the match differs in letter case.
    fn find(&self, home: &str, path: &str, shunned: Option<usize>) -> Option<(bool, (usize, &[usize]))> {
        let in_lower_case = || self.lower_case.find(&home.to_lowercase(), &path.to_lowercase(), shunned);
        self.exact.find(home, path, shunned).map(|found| (false, found)).or_else(|| Some((true, in_lower_case()?)))
    }
}

#[derive(Default)]
pub struct Catalogue {
    delivered: Spellings,
    /// Under the names that files packed on their own have when unpacked.
    unpacked: Spellings,
}

impl Catalogue {
    pub fn new(members: &[Member]) -> Self {
        let mut catalogue = Self::default();
        for (number, member) in members.iter().enumerate() {
            let path = composed(&member.path);
            if extension(&path) == "stpz" {
                catalogue.unpacked.add(path[..path.len() - 1].to_owned(), number);
            }
            if let Some(unpacked) = &member.unpacked_path {
                catalogue.unpacked.add(composed(unpacked), number);
            }
            catalogue.delivered.add(path, number);
        }
        catalogue
    }

    /// `number` is the referring file's.
    pub fn resolve<'c>(&'c self, referrer: &str, number: usize, need: &'c Need) -> Outcome<'c> {
        let home = composed(folder(referrer));
        let referrer = (!need.may_be_itself).then_some(number);
        let outcomes = need.addresses.iter().map(|address| self.look_for(&home, address, referrer));
        let missing =
            Outcome { status: LinkStatus::Missing, address: "", matches: &[], differs_in_case: false, step: 0 };
        outcomes.min_by_key(|outcome| (outcome.status, outcome.differs_in_case, outcome.step)).unwrap_or(missing)
    }

    fn look_for<'c>(&'c self, home: &str, address: &'c Address, referrer: Option<usize>) -> Outcome<'c> {
        let found = address.paths().find_map(|path| {
            let path = composed(&path);
            // `parts/a.stp` cannot mean the `a.stp` that says it. The sender's absolute path may.
            let shunned = referrer.filter(|_| !path.starts_with('/') && !path.contains(':'));
            self.delivered.find(home, &path, shunned).or_else(|| {
                let (differs_in_case, (step, members)) = self.unpacked.find(home, &path, shunned)?;
                Some((differs_in_case, (step + 3, members)))
            })
        });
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
