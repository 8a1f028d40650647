//! Builds small AP214 files with parts, shapes, usages and references to other files.

use steplens::{Input, Options, Report};

use crate::support::file;

pub const MILLIMETRE: &str = "#4";
pub const INCH: &str = "#6";

/// A part whose instances are `#n0` to `#n9`.
#[derive(Clone, Copy)]
pub struct PartAt(pub usize);

pub struct Model {
    data: String,
    next: usize,
}

impl Model {
    pub fn new() -> Self {
        let data = "#1=APPLICATION_CONTEXT('');#2=PRODUCT_CONTEXT('',#1,'');#3=PRODUCT_DEFINITION_CONTEXT('part definition',#1,'design');
#4=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.));#5=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#4);
#6=(CONVERSION_BASED_UNIT('INCH',#5)LENGTH_UNIT()NAMED_UNIT(*));#7=DOCUMENT_TYPE('');
#8=CARTESIAN_POINT('',(0.,0.,0.));#9=CARTESIAN_POINT('',(5.,0.,0.));#10=POLYLINE('',(#8,#9));\n";
        Self { data: data.into(), next: 10 }
    }

    /// Adds records in which `#n0` to `#n9` become new names, and gives `n`.
    pub fn add(&mut self, records: &str) -> usize {
        self.next += 1;
        self.data += &records.replace("#n", &format!("#{}", self.next));
        self.data.push('\n');
        self.next
    }

    fn part_with(&mut self, id: &str, version: &str, unit: &str, items: &str) -> PartAt {
        PartAt(self.add(&format!(
            "#n0=PRODUCT('{id}','',$,(#2));#n1=PRODUCT_DEFINITION_FORMATION('{version}',$,#n0);#n2=PRODUCT_DEFINITION('',$,#n1,#3);
#n3=PRODUCT_DEFINITION_SHAPE('',$,#n2);#n4=AXIS2_PLACEMENT_3D('',#8,$,$);
#n5=(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit}))REPRESENTATION_CONTEXT('',''));
#n6=SHAPE_REPRESENTATION('',(#n4{items}),#n5);#n7=SHAPE_DEFINITION_REPRESENTATION(#n3,#n6);"
        )))
    }

    /// A part whose shape is only a placement, as that of an assembly or a stub is.
    pub fn empty(&mut self, id: &str, version: &str) -> PartAt {
        self.part_with(id, version, MILLIMETRE, "")
    }

    pub fn solid(&mut self, id: &str, version: &str, unit: &str) -> PartAt {
        self.part_with(id, version, unit, ",#10")
    }

    pub fn stub(&mut self, id: &str, version: &str, path: &str) -> PartAt {
        let part = self.empty(id, version);
        self.refer(part, path, "mandatory");
        part
    }

    pub fn refer(&mut self, PartAt(part): PartAt, path: &str, role: &str) {
        self.add(&format!(
            "#n0=DOCUMENT_FILE('{path}','',$,#7,'',$);#n1=DOCUMENT_REPRESENTATION_TYPE('digital',#n0);\
             #n2=APPLIED_DOCUMENT_REFERENCE(#n0,'',(#{part}2));#n3=OBJECT_ROLE('{role}',$);#n4=ROLE_ASSOCIATION(#n3,#n2);"
        ));
    }

    pub fn uses(&mut self, PartAt(parent): PartAt, PartAt(child): PartAt, count: usize) {
        for _ in 0..count {
            self.add(&format!("#n0=NEXT_ASSEMBLY_USAGE_OCCURRENCE('#n0','',$,#{parent}2,#{child}2,$);"));
        }
    }

    /// `origin` and `x_axis` are three coordinates each.
    pub fn places(&mut self, PartAt(parent): PartAt, PartAt(child): PartAt, origin: &str, x_axis: &str) {
        self.add(&format!(
            "#n0=NEXT_ASSEMBLY_USAGE_OCCURRENCE('#n0','',$,#{parent}2,#{child}2,$);
#n1=CARTESIAN_POINT('',({origin}));#n2=DIRECTION('',({x_axis}));#n3=AXIS2_PLACEMENT_3D('',#n1,$,#n2);
#n4=ITEM_DEFINED_TRANSFORMATION('',$,#{child}4,#n3);
#n5=(REPRESENTATION_RELATIONSHIP('',$,#{child}6,#{parent}6)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#n4)SHAPE_REPRESENTATION_RELATIONSHIP());
#n6=PRODUCT_DEFINITION_SHAPE('',$,#n0);#n7=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#n5,#n6);"
        ));
    }

    /// The assembly validation properties.
    pub fn states(&mut self, PartAt(part): PartAt, children: usize, centroid: &str) {
        self.add(&format!(
            "#n0=VALUE_REPRESENTATION_ITEM('number of children',COUNT_MEASURE({children}.));#n1=REPRESENTATION('number of children',(#n0),#{part}5);
#n2=PROPERTY_DEFINITION('assembly validation property','',#{part}2);#n3=PROPERTY_DEFINITION_REPRESENTATION(#n2,#n1);
#n4=CARTESIAN_POINT('centre point',({centroid}));#n5=REPRESENTATION('notional solids centroid',(#n4),#{part}5);
#n6=PROPERTY_DEFINITION('assembly validation property','',#{part}3);#n7=PROPERTY_DEFINITION_REPRESENTATION(#n6,#n5);"
        ));
    }

    pub fn text(&self) -> String {
        file(&self.data)
    }
}

/// A file with one part that has a shape.
pub fn leaf(id: &str, version: &str) -> String {
    let mut model = Model::new();
    model.solid(id, version, MILLIMETRE);
    model.text()
}

/// A file with an assembly of stubs. Each child is an id, a version, its file and a count.
pub fn assembly(id: &str, children: &[(&str, &str, &str, usize)]) -> String {
    let mut model = Model::new();
    let parent = model.empty(id, "A");
    for &(id, version, path, count) in children {
        let child = model.stub(id, version, path);
        model.uses(parent, child, count);
    }
    model.text()
}

/// An assembly of two pins, one of them turned by a right angle. Their notional centroid is (20, 10, 10).
pub fn two_pins(stated_children: usize, stated_centroid: &str) -> String {
    let mut model = Model::new();
    let rack = model.empty("RACK", "A");
    let pin = model.solid("PIN", "A", MILLIMETRE);
    model.places(rack, pin, "0.,0.,0.", "1.,0.,0.");
    model.places(rack, pin, "40.,0.,0.", "0.,1.,0.");
    model.states(rack, stated_children, stated_centroid);
    model.text()
}

pub fn check_files(files: &[(&str, &str)]) -> Report {
    check_files_with(files, &Options::default())
}

pub fn check_files_with(files: &[(&str, &str)], options: &Options) -> Report {
    let inputs: Vec<_> =
        files.iter().map(|(path, text)| Input::new(path, text.as_bytes().to_vec()).in_folder()).collect();
    steplens::check(&inputs, options)
}
