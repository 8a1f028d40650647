//! The views of parts in all files, with their usages and the documents that they refer to.

use std::ops::Range;

use foldhash::HashMap;

use super::StepFile;
use super::types::{Arrival, DeliveredFile, Document};
use crate::graph::{ByNode, Edge, Graph, Node, NodeKind, NodeNumber};
use crate::limits;
use crate::package::{Link, LinkStatus};
use crate::text::has_only_spaces;
use crate::text::path::written_extension;

/// The extensions of files that hold a model, not a drawing or a text.
const MODEL_EXTENSIONS: &[&str] = &[
    "stp",
    "step",
    "stpz",
    "p21",
    "stpx",
    "stpxz",
    "jt",
    "igs",
    "iges",
    "x_t",
    "x_b",
    "sat",
    "stl",
    "3dxml",
    "cgr",
    "catpart",
    "catproduct",
    "model",
    "prt",
    "asm",
    "par",
    "psm",
    "sldprt",
    "sldasm",
    "ipt",
    "iam",
];
/// How many of a document's files are tried as the model of a part that refers to it.
const MODELS_PER_DOCUMENT: usize = 16;

pub struct View<'r> {
    /// An index into [`Views::files`].
    pub file: usize,
    pub node: &'r Node,
    pub product: &'r Node,
    pub version: &'r str,
    pub has_components: bool,
    pub is_component: bool,
    pub references: Vec<Reference<'r>>,
}

#[derive(Clone, Copy)]
pub struct Reference<'r> {
    /// An index into [`Views::documents`].
    pub document: usize,
    pub edge: &'r Edge,
}

pub struct Usage {
    pub parent: usize,
    pub child: usize,
    pub count: f64,
}

pub struct DocumentEntry<'r> {
    pub document: Document,
    pub models: Vec<ModelFile<'r>>,
}

/// A file of a document that may hold a part's shape or components.
pub struct ModelFile<'r> {
    /// An index into the document's files.
    pub position: usize,
    pub link: Option<&'r Link>,
    /// An index into [`Views::files`], if it was found and is a STEP file.
    pub step_file: Option<usize>,
}

pub struct Views<'r> {
    /// Sorted by path.
    pub files: &'r [StepFile<'r>],
    pub all: Vec<View<'r>>,
    /// For each file, its views.
    pub by_file: Vec<Range<usize>>,
    pub usages: Vec<Usage>,
    pub documents: Vec<DocumentEntry<'r>>,
    /// By file and node. `None` for a file that was given alone.
    links: Option<HashMap<(&'r str, &'r str), &'r Link>>,
}

impl<'r> Views<'r> {
    pub fn collect(files: &'r [StepFile<'r>], links: Option<&'r [Link]>) -> Self {
        let links =
            links.map(|links| links.iter().map(|link| ((link.file.as_str(), link.node.as_str()), link)).collect());
        let mut views =
            Self { files, all: Vec::new(), by_file: Vec::new(), usages: Vec::new(), documents: Vec::new(), links };
        for file in 0..files.len() {
            let start = views.all.len();
            views.add_file(file);
            views.by_file.push(start..views.all.len());
        }
        views
    }

    fn add_file(&mut self, file: usize) {
        let graph = self.files[file].graph;
        let mut owners = Vec::new();
        for node in graph.nodes_of([NodeKind::PartView]) {
            owners.extend(graph.lineage(node.number).map(|owner| (owner.number, self.all.len())));
            self.all.push(View {
                file,
                node,
                product: graph.top(node.number),
                version: graph.version_id(node.number, NodeKind::PartVersion).unwrap_or_default(),
                has_components: false,
                is_component: false,
                references: Vec::new(),
            });
        }
        // For a view, a version or a product: the views that a reference from it applies to.
        let views_under = ByNode::new(graph.nodes.len(), &owners);
        for edge in graph.direct_usage_edges() {
            if let ([parent, ..], [child, ..]) = (views_under.of(edge.from), views_under.of(edge.to)) {
                self.all[*parent].has_components = true;
                self.all[*child].is_component = true;
                self.usages.push(Usage { parent: *parent, child: *child, count: edge.quantity().unwrap_or(1.0) });
            }
        }
        let mut documents: HashMap<NodeNumber, usize> = HashMap::default();
        for edge in graph.document_assignments() {
            for &view in views_under.of(edge.from).iter().take(limits::VIEWS_SHARING_DOCUMENTS) {
                let document = *documents.entry(edge.to).or_insert_with(|| self.add_document(file, edge.to));
                self.all[view].references.push(Reference { document, edge });
            }
        }
    }

    fn add_document(&mut self, file: usize, number: NodeNumber) -> usize {
        let StepFile { path, graph, .. } = self.files[file];
        let node = graph.node(number);
        let mut files = Vec::new();
        let mut models = Vec::new();
        for held in graph.files_of(number) {
            let link =
                self.links.as_ref().and_then(|links| links.get(&(path, held.file.id.to_string().as_str())).copied());
            let target = link.and_then(|link| link.target.as_ref());
            let step_file =
                target.and_then(|target| self.files.binary_search_by(|file| file.path.cmp(target.as_str())).ok());
            let delivered = self.delivered(graph, held.file, link, step_file);
            if models.len() < MODELS_PER_DOCUMENT && (step_file.is_some() || is_model(held.file, &delivered.path)) {
                models.push(ModelFile { position: files.len(), link, step_file });
            }
            files.push(delivered);
        }
        let top = graph.top(number);
        let document = Document {
            id: top.label.as_str().into(),
            version: graph.version_id(number, NodeKind::DocumentVersion).unwrap_or_default().to_owned(),
            name: top.name.as_deref().unwrap_or_default().to_owned(),
            file: path.to_owned(),
            node: node.id,
            is_file: matches!(node.kind, NodeKind::File | NodeKind::PlainDocument) && !files.is_empty(),
            arrival: files.iter().map(|file| file.arrival).max(),
            files,
        };
        self.documents.push(DocumentEntry { document, models });
        self.documents.len() - 1
    }

    fn delivered(&self, graph: &Graph, node: &Node, link: Option<&Link>, step_file: Option<usize>) -> DeliveredFile {
        let Some(link) = link else {
            let given = graph
                .locations_of(node.number)
                .map(|location| location.address.as_str())
                .find(|address| !has_only_spaces(address));
            let path = given.or(node.inferred_address()).unwrap_or(&node.label).to_string();
            return DeliveredFile { path, arrival: Arrival::NotChecked };
        };
        let arrival = match link.status {
            LinkStatus::Found
                if link.damage.is_some() || step_file.is_some_and(|file| self.files[file].is_cut_off_or_unreadable) =>
            {
                Arrival::Damaged
            }
            LinkStatus::Found => Arrival::Arrived,
            LinkStatus::Ambiguous => Arrival::Ambiguous,
            LinkStatus::Outside => Arrival::Outside,
            LinkStatus::Missing => Arrival::Missing,
        };
        DeliveredFile { path: link.target.as_ref().unwrap_or(&link.wanted).clone(), arrival }
    }

    /// The files that a view itself refers to and that may hold its model, each with its reference.
    pub fn models_of(&self, view: usize) -> impl Iterator<Item = (Reference<'r>, &ModelFile<'r>)> {
        let view = &self.all[view];
        let own = view.references.iter().filter(|reference| reference.edge.from == view.node.number);
        own.flat_map(|&reference| self.documents[reference.document].models.iter().map(move |model| (reference, model)))
    }

    /// The file that holds the model of a stub: a view that has neither a shape nor components in its own file.
    pub fn stub_model(&self, view: usize) -> Option<(Reference<'r>, &ModelFile<'r>)> {
        if self.all[view].node.has_shape || self.all[view].has_components {
            return None;
        }
        let required = self.models_of(view).filter(|(reference, _)| !reference.edge.is_informative());
        // A STEP file that arrived says more than a native model beside it.
        required.min_by_key(|(_, model)| model.step_file.is_none())
    }

    pub fn file_of(&self, reference: Reference<'_>, model: &ModelFile<'_>) -> &DeliveredFile {
        &self.documents[reference.document].document.files[model.position]
    }
}

fn is_model(file: &Node, path: &str) -> bool {
    let extension = written_extension(path);
    matches!(file.document_type(), Some("geometry" | "cad_filename"))
        || MODEL_EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}
