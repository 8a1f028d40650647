//! One product over all files. It sees only the graphs of the files and the links between them.

mod documents;
mod findings;
mod join;
mod totals;
mod types;
mod views;

use foldhash::{HashMap, HashSet};

use crate::graph::Graph;
use crate::graph::cycles::{self, Cycle};
use crate::package::{Link, PackageFinding};
use crate::sorting::Order;
pub use join::states_version;
use join::{Joins, Match};
pub use types::{Arrival, DeliveredFile, Document, Part, PartDocument, PartUse, Structure};
use views::{View, Views};

/// What the structure needs to know of one STEP file.
pub struct StepFile<'r> {
    pub path: &'r str,
    pub graph: &'r Graph,
    pub is_cut_off_or_unreadable: bool,
    /// Every record of it was read, or those that were lost do no harm.
    pub is_whole: bool,
}

/// `files` are sorted by path. `links` is `None` for a file that was given alone. The findings are those between files.
pub fn build(files: &[StepFile<'_>], links: Option<&[Link]>) -> (Structure, Vec<PackageFinding>) {
    let views = Views::collect(files, links);
    let joins = Joins::find(&views);
    let members = members_of_parts(&views, &joins);
    let mut part_of_view = vec![0; views.all.len()];
    for (part, members) in members.iter().enumerate() {
        for &view in members {
            part_of_view[view] = part;
        }
    }
    let mut uses = uses(&views, &part_of_view);
    let cycles = close_cycles_across_files(&mut uses);
    let findings = findings::between_files(&views, &joins, &members, &cycles);

    let totals = totals::Totals::of(members.len(), &uses);
    let parts: Vec<Part> = members
        .iter()
        .zip(&totals.quantities)
        .map(|(members, &quantity)| part(members, quantity, &views, &joins))
        .collect();
    let lacks_a_model = parts.iter().flat_map(|part| &part.model).any(|model| model.arrival >= Arrival::Ambiguous);
    let orphans = match totals.roots.split_first() {
        Some((&main, others)) if lacks_a_model => {
            others.iter().copied().filter(|&root| parts[root].file != parts[main].file).collect()
        }
        _ => Vec::new(),
    };
    let documents = views.documents.into_iter().map(|entry| entry.document).collect();
    (Structure { parts, uses, roots: totals.roots, orphans, documents }, findings)
}

/// The views that are one part. The first of each gives the part its id and version.
fn members_of_parts(views: &Views<'_>, joins: &Joins<'_>) -> Vec<Vec<usize>> {
    let mut part_of_definition: HashMap<usize, usize> = HashMap::default();
    let mut members: Vec<Vec<usize>> = Vec::new();
    for view in 0..views.all.len() {
        let part = *part_of_definition.entry(joins.definition[view]).or_insert(members.len());
        if part == members.len() {
            members.push(Vec::new());
        }
        members[part].push(view);
    }
    let joined_to: HashSet<usize> = joins.all.iter().flatten().filter_map(|join| join.child).collect();
    for members in members.iter_mut().filter(|members| members.len() > 1) {
        // The outermost stub names the part. Of several, one that agrees with the file is better.
        let disagrees = |view: usize| joins.all[view].as_ref().is_some_and(|join| join.outcome != Match::Same);
        members.order_by_key(|&view| (joined_to.contains(&view), disagrees(view)));
    }
    members
}

/// One for each pair of parent and child. Those that close a cycle within one file are marked.
fn uses(views: &Views<'_>, part_of_view: &[usize]) -> Vec<PartUse> {
    let ends: Vec<(usize, usize)> = views.usages.iter().map(|usage| (usage.parent, usage.child)).collect();
    let closing: HashSet<usize> = cycles::find_from_roots(&ends).into_iter().map(|cycle| cycle.edge).collect();
    let mut uses: Vec<PartUse> = Vec::new();
    let mut positions: HashMap<(usize, usize), usize> = HashMap::default();
    for (number, usage) in views.usages.iter().enumerate() {
        let parent = part_of_view[usage.parent];
        let child = part_of_view[usage.child];
        let position = *positions.entry((parent, child)).or_insert(uses.len());
        if position == uses.len() {
            uses.push(PartUse { parent, child, count: 0.0, closes_cycle: false });
        }
        uses[position].count = (uses[position].count + usage.count).min(f64::MAX);
        uses[position].closes_cycle |= closing.contains(&number);
    }
    uses.order_by_key(|part_use| part_use.parent);
    uses
}

fn close_cycles_across_files(uses: &mut [PartUse]) -> Vec<Cycle<usize>> {
    let mut open: Vec<&mut PartUse> = uses.iter_mut().filter(|part_use| !part_use.closes_cycle).collect();
    let ends: Vec<(usize, usize)> = open.iter().map(|part_use| (part_use.parent, part_use.child)).collect();
    let cycles = cycles::find_from_roots(&ends);
    for cycle in &cycles {
        open[cycle.edge].closes_cycle = true;
    }
    cycles
}

fn part(members: &[usize], quantity: f64, views: &Views<'_>, joins: &Joins<'_>) -> Part {
    let naming: &View<'_> = &views.all[members[0]];
    let definition = joins.definition[members[0]];
    let defining = &views.all[definition];
    let has_outcome = |outcome| members.iter().flat_map(|&view| &joins.all[view]).find(|join| join.outcome == outcome);
    let name = naming.product.name.as_ref().or(defining
        .product
        .name
        .as_ref()
        .filter(|_| has_outcome(Match::OtherPart).is_none()));
    Part {
        id: naming.product.label.as_str().into(),
        version: if states_version(naming.version) { naming.version } else { defining.version }.to_owned(),
        name: name.map(String::from).unwrap_or_default(),
        file: views.files[defining.file].path.to_owned(),
        node: defining.node.id,
        quantity,
        model: documents::model_file(definition, members.len() > 1, views),
        found_id: has_outcome(Match::OtherPart).map(|join| views.all[join.found].product.label.to_string()),
        found_version: has_outcome(Match::OtherVersion).map(|join| views.all[join.found].version.to_owned()),
        documents: documents::of_part(members, views, joins),
    }
}
