//! References between files: whether everything that a delivery names is in it, and is whole.

mod address;
mod catalogue;
mod findings;
mod locations;
mod near;
mod needs;
mod resolve;
mod types;
mod users;

use foldhash::HashSet;

use crate::input::Damage;
use crate::sorting::Order;
use findings::PackageFindings;
pub use needs::{Need, Needs, needed_files, note_files_not_checked};
use resolve::{Resolution, Resolver};
pub use types::{Link, LinkRole, LinkStatus, PackageFile, PackageFinding, PackageReport};

pub enum Role {
    /// It is, or should be, a STEP file. One that could not be read has no needs.
    Step(Option<Needs>),
    /// Its members are members of the delivery too.
    Archive,
    /// An archive whose members could not be listed, or not all of them.
    ClosedArchive,
    Other,
}

/// One file of a delivery.
pub struct Member {
    pub path: String,
    /// The paths that it would have if it were not packed on its own.
    pub unpacked_paths: Vec<String>,
    /// The paths of the symbolic links that lead to it, and of the parts that it was joined from.
    pub other_paths: Vec<String>,
    pub size: u64,
    pub role: Role,
    pub damage: Option<Damage>,
}

impl Member {
    pub fn needs(&self) -> Option<&Needs> {
        if let Role::Step(needs) = &self.role { needs.as_ref() } else { None }
    }
}

/// `problems` are the findings about archives.
pub fn check(mut members: Vec<Member>, problems: Vec<PackageFinding>) -> PackageReport {
    members.order_by(|one, other| one.path.cmp(&other.path));
    let resolver = Resolver::new(&members);
    let resolutions = resolver.resolve_all();
    let is_referenced = referenced(&resolutions, members.len());
    let unused: Vec<&Member> =
        members.iter().zip(&is_referenced).filter(|(_, is)| !**is).map(|(member, _)| member).collect();
    let roots = unused.iter().filter(|member| matches!(member.role, Role::Step(_)));
    let unreferenced = unreferenced(&members, &is_referenced);

    let mut findings = PackageFindings::new(&members, &unused, problems);
    let link = |resolution| {
        let severity = findings.check_link(resolution);
        let Resolution { referrer, need, address, .. } = resolution;
        let target = resolution.target().map(|target| &members[target]);
        Link {
            file: members[*referrer].path.clone(),
            node: need.node.clone(),
            wanted: address.written.clone(),
            status: resolution.status(),
            target: target.map(|target| target.path.clone()),
            role: need.users.role(),
            damage: target.and_then(|target| target.damage),
            severity,
            place: need.place.clone(),
        }
    };
    let links = resolutions.iter().map(link).collect();
    findings.check_cycles(&resolutions);
    findings.check_other_damage(&resolutions);
    findings.check_contents(&unreferenced);
    let listed = |member: &Member| PackageFile { path: member.path.clone(), size: member.size, damage: member.damage };
    PackageReport {
        links,
        roots: roots.map(|member| member.path.clone()).collect(),
        unreferenced,
        findings: findings.finish(),
        contents: members.iter().map(listed).collect(),
    }
}

/// For each member, whether another file refers to it, or may mean it.
fn referenced(resolutions: &[Resolution<'_>], count: usize) -> Vec<bool> {
    let mut is_referenced = vec![false; count];
    // Many links may tie on one long list of namesakes. It is gone through once.
    let mut seen = HashSet::default();
    for resolution in resolutions {
        if let Some(found) = resolution.found
            && (resolution.target().is_some() || seen.insert(found.identity()))
        {
            for member in found.members().filter(|&member| member != resolution.referrer) {
                is_referenced[member] = true;
            }
        }
    }
    is_referenced
}

/// The files other than STEP files that nothing refers to. A reference to an archive covers all that it holds.
fn unreferenced(members: &[Member], is_referenced: &[bool]) -> Vec<String> {
    let mut wanted_archives = HashSet::default();
    let mut paths = Vec::new();
    for (member, &is_referenced) in members.iter().zip(is_referenced) {
        match member.role {
            Role::Archive | Role::ClosedArchive if is_referenced => _ = wanted_archives.insert(member.path.as_str()),
            Role::Other | Role::ClosedArchive if !is_referenced => paths.push(member.path.clone()),
            _ => {}
        }
    }
    paths.retain(|path| !path.match_indices('/').any(|(end, _)| wanted_archives.contains(&path[..end])));
    paths
}
