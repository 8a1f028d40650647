//! References between files: whether everything that a delivery names is in it.

mod findings;
mod needs;
mod resolve;

use foldhash::HashSet;
use serde::Serialize;

use crate::finding::Finding;
use findings::PackageFindings;
pub use needs::{Need, Needs, is_need};
use resolve::Catalogue;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PackageReport {
    pub links: Vec<Link>,
    /// Part 21 files that no other file refers to.
    pub roots: Vec<String>,
    /// Other files that nothing refers to.
    pub unreferenced: Vec<String>,
    pub findings: Vec<PackageFinding>,
    /// Every file in the package, sorted by path.
    pub contents: Vec<PackageFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Link {
    /// The Part 21 file that refers to another.
    pub file: String,
    /// Its file node, or its name in the REFERENCE section.
    pub node: String,
    pub wanted: String,
    pub status: LinkStatus,
    pub target: Option<String>,
}

/// Ordered best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
pub enum LinkStatus {
    Found,
    Ambiguous,
    /// A URL, an ISBN or a physical document.
    Outside,
    Missing,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PackageFinding {
    #[serde(flatten)]
    pub finding: Finding,
    /// The file that its places are in, or that it is about.
    pub file: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[non_exhaustive]
pub struct PackageFile {
    pub path: String,
    #[cfg_attr(test, ts(type = "number"))]
    pub size: u64,
}

pub enum Role {
    /// It is, or should be, a Part 21 file. One that could not be read has no needs.
    Part21(Option<Needs>),
    Archive,
    Other,
}

/// What is kept of each file once it has been visited.
pub struct Member {
    pub path: String,
    pub unpacked_path: Option<String>,
    pub size: u64,
    pub role: Role,
}

impl Member {
    fn needs(&self) -> Option<&Needs> {
        if let Role::Part21(needs) = &self.role { needs.as_ref() } else { None }
    }
}

/// `problems` are the findings about archives.
pub fn check(mut members: Vec<Member>, problems: Vec<PackageFinding>) -> PackageReport {
    members.sort_by(|one, other| one.path.cmp(&other.path));
    let catalogue = Catalogue::new(&members);
    let (mut links, mut outcomes, mut joins) = (Vec::new(), Vec::new(), Vec::new());
    let mut referenced: HashSet<usize> = HashSet::default();
    let mut tied = HashSet::default();
    for (number, member) in members.iter().enumerate() {
        for need in member.needs().into_iter().flat_map(|needs| &needs.wanted) {
            let outcome = catalogue.resolve(&member.path, number, need);
            let target = outcome.matches.first().copied().filter(|_| outcome.status == LinkStatus::Found);
            // Many links may tie on one long list of namesakes. It is gone through once.
            if target.is_some() || tied.insert(outcome.matches.as_ptr()) {
                referenced.extend(outcome.matches.iter().filter(|&&target| target != number));
            }
            joins.extend(
                target.filter(|&target| target != number || !need.may_be_itself).map(|target| (number, target, need)),
            );
            links.push(Link {
                file: member.path.clone(),
                node: need.node.clone(),
                wanted: outcome.address.to_owned(),
                status: outcome.status,
                target: target.map(|target| members[target].path.clone()),
            });
            outcomes.push((member, need, outcome));
        }
    }

    let unused = || (0..members.len()).filter(|number| !referenced.contains(number)).map(|number| &members[number]);
    let paths = |fits: fn(&Role) -> bool| {
        unused().filter(|member| fits(&member.role)).map(|member| member.path.clone()).collect::<Vec<_>>()
    };
    let roots = paths(|role| matches!(role, Role::Part21(_)));
    let mut unreferenced = paths(|role| matches!(role, Role::Other));
    // What an archive holds arrived as that archive, if the archive is what was asked for.
    let asked_for: HashSet<&str> = referenced
        .iter()
        .filter(|&&n| matches!(members[n].role, Role::Archive))
        .map(|&n| members[n].path.as_str())
        .collect();
    unreferenced.retain(|path| !path.match_indices('/').any(|(end, _)| asked_for.contains(&path[..end])));

    let mut findings = PackageFindings::new(&members, unused().map(|member| member.path.as_str()).collect(), problems);
    outcomes.iter().for_each(|(member, need, outcome)| findings.link(member, need, outcome));
    findings.cycles(&joins);
    findings.contents(&unreferenced);
    let contents = members.iter().map(|member| PackageFile { path: member.path.clone(), size: member.size }).collect();
    PackageReport { links, roots, unreferenced, findings: findings.finish(), contents }
}
