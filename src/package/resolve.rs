//! Finds the file that each need means. docs/packages.md gives the steps.

use std::cell::OnceCell;
use std::ops::Range;

use foldhash::{HashMap, HashSet};

use super::address::{Address, Kind};
use super::catalogue::{Case, Catalogue, Key, Namesakes, Spelling, members_of};
use super::{LinkStatus, Member, Need};
use crate::text::path::{composed, file_name, folder, relative};

/// What became of one need.
pub struct Resolution<'r> {
    /// The number of the referring member.
    pub referrer: usize,
    pub need: &'r Need,
    /// The one of its addresses that gave the best result.
    pub address: &'r Address,
    pub found: Option<Match<'r>>,
}

#[derive(Clone, Copy)]
pub struct Match<'r> {
    keys: &'r [Key],
    /// The referring file, where it cannot be what is meant.
    excluded: Option<usize>,
    pub case: Case,
    step: Step,
}

#[derive(Clone, Copy, PartialEq)]
enum Step {
    WholePath,
    /// By its name, and this many segments in all.
    EndOfPath(usize),
}

impl<'r> Match<'r> {
    /// The numbers of the members that fit equally well. Many needs may share one long list, so this is not copied.
    pub fn members(self) -> impl Iterator<Item = usize> + 'r {
        members_of(self.keys).filter(move |&member| Some(member) != self.excluded)
    }

    /// Equal for matches that share their list of files.
    pub fn identity(self) -> Range<*const Key> {
        self.keys.as_ptr_range()
    }

    /// How many files fit. A long list is not gone through, so there the referring file may be counted too.
    pub fn count(self) -> usize {
        const SHORT_LIST: usize = 100;
        if self.keys.len() <= SHORT_LIST { self.members().collect::<HashSet<_>>().len() } else { self.keys.len() }
    }

    fn only_member(self) -> Option<usize> {
        let first = self.members().next()?;
        self.members().all(|member| member == first).then_some(first)
    }
}

impl Resolution<'_> {
    pub fn target(&self) -> Option<usize> {
        self.found?.only_member()
    }

    pub fn status(&self) -> LinkStatus {
        match self.found {
            Some(_) if self.target().is_some() => LinkStatus::Found,
            Some(_) => LinkStatus::Ambiguous,
            None if self.address.is_outside => LinkStatus::Outside,
            None => LinkStatus::Missing,
        }
    }

    /// The address says where in the delivery the file is, and it is somewhere else.
    pub fn is_elsewhere(&self) -> bool {
        self.address.kind == Kind::Relative && self.found.is_some_and(|found| found.step != Step::WholePath)
    }

    fn segments_shared_with_absolute_path(&self) -> Option<usize> {
        match self.found?.step {
            Step::EndOfPath(shared) if self.address.kind == Kind::Absolute && self.target().is_some() => Some(shared),
            _ => None,
        }
    }

    /// Lower is better.
    fn rank(&self, members: &[Member]) -> impl Ord + use<> {
        let is_damaged = self.target().is_some_and(|target| members[target].damage.is_some());
        (self.status(), is_damaged, self.is_elsewhere(), self.found.map(|found| found.case))
    }
}

pub struct Resolver<'r> {
    members: &'r [Member],
    all: Catalogue,
    /// Without the files that an address names by its whole path.
    unclaimed: OnceCell<Catalogue>,
}

impl<'r> Resolver<'r> {
    pub fn new(members: &'r [Member]) -> Self {
        Self { members, all: Catalogue::new(members, |_| true), unclaimed: OnceCell::new() }
    }

    /// In the order of the members and their needs.
    pub fn resolve_all(&self) -> Vec<Resolution<'_>> {
        let mut resolutions = Vec::new();
        let mut claimed = HashSet::default();
        for (referrer, member) in self.members.iter().enumerate() {
            let home = composed(folder(&member.path));
            for need in member.needs().into_iter().flat_map(|needs| &needs.wanted) {
                resolutions.push(self.best(referrer, need, |address| {
                    let found = self.by_whole_path(&home, address);
                    claimed.extend(found.and_then(Match::only_member));
                    found
                }));
            }
        }
        for resolution in resolutions.iter_mut().filter(|resolution| resolution.found.is_none()) {
            let Resolution { referrer, need, .. } = *resolution;
            let home = composed(folder(&self.members[referrer].path));
            *resolution = self.best(referrer, need, |address| match address.kind {
                // `parts/a.stp` cannot mean the `a.stp` that says it. The sender's absolute path may.
                Kind::Relative => {
                    let unclaimed =
                        self.unclaimed.get_or_init(|| Catalogue::new(self.members, |it| !claimed.contains(&it)));
                    by_end_of_path(unclaimed, &home, address, (!need.may_be_itself).then_some(referrer))
                }
                Kind::Absolute | Kind::Web => by_end_of_path(&self.all, &home, address, None),
            });
        }
        withdraw_namesakes(&mut resolutions);
        resolutions
    }

    fn best<'s>(
        &self,
        referrer: usize,
        need: &'s Need,
        mut find: impl FnMut(&Address) -> Option<Match<'s>>,
    ) -> Resolution<'s> {
        let each =
            need.addresses.all.iter().map(|address| Resolution { referrer, need, address, found: find(address) });
        each.min_by_key(|resolution| resolution.rank(self.members)).expect("every need has an address")
    }

    fn by_whole_path(&self, home: &str, address: &Address) -> Option<Match<'_>> {
        let paths: Vec<String> = address.paths().iter().filter_map(|path| relative(home, path)).collect();
        self.all.spellings.iter().find_map(|spelling| {
            let keys = paths.iter().map(|path| spelling.at(path)).find(|keys| !keys.is_empty())?;
            Some(Match { keys, excluded: None, case: spelling.case, step: Step::WholePath })
        })
    }
}

/// The longest shared end wins, then the best spelling, then the referring file's folder.
fn by_end_of_path<'c>(
    catalogue: &'c Catalogue,
    home: &str,
    address: &Address,
    excluded: Option<usize>,
) -> Option<Match<'c>> {
    address.paths().iter().find_map(|path| {
        let mut best: Option<(&Spelling, Namesakes<'_>)> = None;
        for spelling in &catalogue.spellings {
            if let Some(namesakes) = spelling.namesakes(path, excluded)
                && best.as_ref().is_none_or(|(_, best)| namesakes.shared > best.shared)
            {
                best = Some((spelling, namesakes));
            }
        }
        let (spelling, Namesakes { keys, shared }) = best?;
        let at_home = spelling.among_at(keys, &format!("{home}{}", file_name(path)));
        let keys = if at_home.iter().any(|key| Some(key.member) != excluded) { at_home } else { keys };
        // The sender's folders were only a hint, so their letter case does not matter. That of the name does.
        let is_name_exact = keys.first().is_some_and(|key| key.name == file_name(path));
        let case = if is_name_exact { Case::Exact } else { spelling.case };
        Some(Match { keys, excluded, case, step: Step::EndOfPath(shared) })
    })
}

/// If a file asks for `E:\front\a.pdf` and `E:\back\a.pdf`, then `front/a.pdf` is the first and not also the second.
fn withdraw_namesakes(resolutions: &mut [Resolution<'_>]) {
    let mut most_shared = HashMap::default();
    for resolution in resolutions.iter() {
        if let Some(shared) = resolution.segments_shared_with_absolute_path() {
            let most = most_shared.entry((resolution.referrer, resolution.target())).or_insert(shared);
            *most = shared.max(*most);
        }
    }
    for resolution in resolutions {
        if let Some(shared) = resolution.segments_shared_with_absolute_path()
            && shared < most_shared[&(resolution.referrer, resolution.target())]
        {
            resolution.found = None;
            let outside = resolution.need.addresses.all.iter().find(|address| address.is_outside);
            resolution.address = outside.unwrap_or(resolution.address);
        }
    }
}
