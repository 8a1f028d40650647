//! Finds, for a parent's stub, the part in the file that it refers to.

use foldhash::HashMap;

use super::views::{View, Views};
use crate::graph::NodeKind;
use crate::package::Link;
use crate::sorting::Order;
use crate::text::path::file_name;
use crate::text::{is_blank, is_word};

#[derive(Clone, Copy, PartialEq)]
pub enum Match {
    Same,
    OtherVersion,
    OtherPart,
    /// The child has an id that an exporter gives to all its files.
    PlaceholderId,
}

pub struct Join<'r> {
    /// The view in the child file that the stub was compared with.
    pub found: usize,
    /// The same view, unless the file has several parts and it is not clear which is meant.
    pub child: Option<usize>,
    pub outcome: Match,
    /// An index into [`Views::documents`].
    pub document: usize,
    pub link: &'r Link,
}

pub struct Joins<'r> {
    /// For each view.
    pub all: Vec<Option<Join<'r>>>,
    /// For each view, the one at the end of its joins. Views with the same definition are one part.
    pub definition: Vec<usize>,
}

/// The views of a file that nothing in it uses.
#[derive(Default)]
struct Roots {
    by_id: HashMap<String, usize>,
    by_id_and_version: HashMap<(String, String), usize>,
    best: Option<usize>,
    /// The best root is of the only product that the file can be meant to hold.
    is_best_sure: bool,
}

/// Exporters differ in letter case and in spaces at the ends.
fn comparable(text: &str) -> String {
    text.trim().to_lowercase()
}

/// Some exporters write a word where they have no version.
pub fn states_version(version: &str) -> bool {
    // The last one is 'any' in Chinese, which SolidWorks writes.
    !is_blank(version) && !["any", "none", "unknown", "n/a", "任何"].iter().any(|word| is_word(version, word))
}

fn has_content(view: &View<'_>) -> bool {
    view.node.has_shape || view.has_components || !view.references.is_empty()
}

impl Roots {
    fn of(file: usize, views: &Views<'_>) -> Self {
        let mut candidates: Vec<usize> =
            views.by_file[file].clone().filter(|&view| !views.all[view].is_component).collect();
        candidates.order_by_key(|&view| {
            let view = &views.all[view];
            (!view.has_components, !view.node.has_shape, !has_content(view))
        });
        let mut roots = Self { best: candidates.first().copied(), ..Self::default() };
        for &number in &candidates {
            let view = &views.all[number];
            let id = comparable(&view.product.label);
            roots.by_id.entry(id.clone()).or_insert(number);
            roots.by_id_and_version.entry((id, comparable(view.version))).or_insert(number);
        }
        if let Some(best) = roots.best.map(|best| &views.all[best]) {
            let is_rival =
                |view: &View<'_>| view.product.id != best.product.id && (has_content(view) || !has_content(best));
            roots.is_best_sure = !candidates.iter().any(|&view| is_rival(&views.all[view]));
        }
        roots
    }

    fn with_id_of(&self, stub: &View<'_>) -> Option<usize> {
        let key = (comparable(&stub.product.label), comparable(stub.version));
        self.by_id_and_version.get(&key).or_else(|| self.by_id.get(&key.0)).copied()
    }
}

impl<'r> Joins<'r> {
    pub fn find(views: &Views<'r>) -> Self {
        let mut roots: HashMap<usize, Roots> = HashMap::default();
        for file in views.documents.iter().flat_map(|entry| &entry.models).filter_map(|model| model.step_file) {
            roots.entry(file).or_insert_with(|| Roots::of(file, views));
        }
        let join = |view| join_by_id(view, views, &roots).or_else(|| join_only_root(view, views, &roots));
        let mut all: Vec<Option<Join<'r>>> = (0..views.all.len()).map(join).collect();
        mark_placeholders(&mut all, views);
        let mut definition = definitions(&all);
        merge_stubs_of_one_file(&mut definition, views);
        Self { all, definition }
    }
}

fn compare_versions(stub: &View<'_>, child: &View<'_>) -> Match {
    let are_stated = states_version(stub.version) && states_version(child.version);
    if are_stated && comparable(stub.version) != comparable(child.version) { Match::OtherVersion } else { Match::Same }
}

/// A view with components is defined where it stands, whatever files it refers to.
fn join_by_id<'r>(number: usize, views: &Views<'r>, roots: &HashMap<usize, Roots>) -> Option<Join<'r>> {
    let stub = &views.all[number];
    if stub.has_components {
        return None;
    }
    let joins = views.models_of(number).filter_map(|(reference, model)| {
        // AP203 exporters name the very file that a part stands in.
        let file = model.step_file.filter(|&file| file != stub.file || stub.is_component && !stub.node.has_shape)?;
        let found = roots[&file].with_id_of(stub)?;
        let outcome = compare_versions(stub, &views.all[found]);
        // An earlier version may well be attached for information.
        if outcome != Match::Same && reference.edge.is_informative() {
            return None;
        }
        Some(Join { found, child: Some(found), outcome, document: reference.document, link: model.link? })
    });
    joins.min_by_key(|join| join.outcome != Match::Same)
}

fn join_only_root<'r>(number: usize, views: &Views<'r>, roots: &HashMap<usize, Roots>) -> Option<Join<'r>> {
    let stub = &views.all[number];
    let (reference, model) = views.stub_model(number)?;
    let file = model.step_file.filter(|&file| file != stub.file)?;
    let found = roots[&file].best?;
    let child = &views.all[found];
    let has_id = |view: &View<'_>| view.product.kind == NodeKind::Part && view.product.stated_id().is_some();
    // In a file with lost records, the part that is meant may be one of them, or its components may look like roots.
    let is_damaged = !views.files[file].is_whole;
    if is_damaged {
        return None;
    }
    let outcome = if has_id(stub) && has_id(child) { Match::OtherPart } else { compare_versions(stub, child) };
    let child = roots[&file].is_best_sure.then_some(found);
    Some(Join { found, child, outcome, document: reference.document, link: model.link? })
}

/// An id that several child files share, and that no stub has, is an exporter's placeholder.
fn mark_placeholders(joins: &mut [Option<Join<'_>>], views: &Views<'_>) {
    let id_of = |view: usize| comparable(&views.all[view].product.label);
    let mut files_with_id: HashMap<String, Vec<usize>> = HashMap::default();
    for join in joins.iter().flatten().filter(|join| join.outcome == Match::OtherPart) {
        files_with_id.entry(id_of(join.found)).or_default().push(views.all[join.found].file);
    }
    files_with_id.retain(|_, files| files.iter().any(|&file| file != files[0]));
    if files_with_id.is_empty() {
        return;
    }
    for stub in (0..views.all.len()).filter(|&view| views.stub_model(view).is_some()) {
        files_with_id.remove(&id_of(stub));
    }
    for join in joins.iter_mut().flatten().filter(|join| join.outcome == Match::OtherPart) {
        if files_with_id.contains_key(&id_of(join.found)) {
            join.outcome = Match::PlaceholderId;
        }
    }
}

/// Follows each chain of stubs to its end. Stubs that only point at one another end where the circle is first met.
fn definitions(joins: &[Option<Join<'_>>]) -> Vec<usize> {
    let mut definitions: Vec<Option<usize>> = vec![None; joins.len()];
    let mut chain = Vec::new();
    for start in 0..joins.len() {
        let mut view = start;
        let end = loop {
            if let Some(known) = definitions[view] {
                break known;
            }
            definitions[view] = Some(view);
            chain.push(view);
            match joins[view].as_ref().and_then(|join| join.child) {
                Some(child) => view = child,
                None => break view,
            }
        };
        for view in chain.drain(..) {
            definitions[view] = Some(end);
        }
    }
    definitions.into_iter().flatten().collect()
}

/// Where a model is missing or is not STEP, stubs are one part if they agree on id, version and the file's name.
fn merge_stubs_of_one_file(definitions: &mut [usize], views: &Views<'_>) {
    let mut first_stubs: HashMap<[String; 3], usize> = HashMap::default();
    let mut merged: HashMap<usize, usize> = HashMap::default();
    for (number, view) in views.all.iter().enumerate().filter(|&(number, _)| definitions[number] == number) {
        let Some((reference, model)) = views.stub_model(number) else { continue };
        let name = file_name(&views.file_of(reference, model).path);
        let key = [view.product.label.as_str(), view.version, name].map(comparable);
        merged.insert(number, *first_stubs.entry(key).or_insert(number));
    }
    for definition in definitions {
        *definition = merged.get(definition).copied().unwrap_or(*definition);
    }
}
