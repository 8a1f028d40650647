use steplens::{Coverage, Id, Input, Layer, Options, Severity, Verdict};

use crate::part21::causes;
use crate::support::*;

#[test]
fn one_cause_is_one_finding_however_often_it_occurs() {
    let data: String = (1..=5000).map(|n| format!("#{n}=DIRECTION($,(1.,0.));\n")).collect();
    let report = read(file(&data));
    let [finding] = report.findings.as_slice() else { panic!("{:?}", report.findings) };
    assert_eq!(
        (finding.count, finding.places.len(), finding.message.as_str()),
        (5000, 100, "DIRECTION.name is $, but it is mandatory.")
    );
    assert_eq!(
        (finding.places[99].line, finding.places[99].column, finding.places[99].instance),
        (107, 16, Some(Id(100)))
    );
}

#[test]
fn references_are_checked_in_any_order_and_over_any_distance() {
    let filler: String = (10..20_000).map(|n| format!("#{n}=VECTOR('',#99999,1.);\n")).collect();
    let report = read(file(&format!(
        "#1=VECTOR('',#88888888888,1.);\n{filler}#99999=DIRECTION('',(1.,0.));#88888888888=APPLICATION_CONTEXT('');"
    )));
    assert_eq!((report.findings.len(), report.findings[0].count), (1, 1));
    assert_eq!(
        report.findings[0].message,
        "VECTOR.orientation: expected DIRECTION, found APPLICATION_CONTEXT (#88888888888)."
    );
}

#[test]
fn a_misspelt_entity_is_one_finding_with_the_nearest_name() {
    let report = check_one(changed(VALVE, "#42=DOCUMENT_REPRESENTATION_TYPE", "#42=DOCUMENT_REPRESENTATON_TYPE"));
    assert_eq!(faults(&report), ["unknown-entity"]);
    assert_eq!(report.files[0].findings[0].help, "Did you mean DOCUMENT_REPRESENTATION_TYPE?");
    assert_eq!(report.files[0].checks.guide, Coverage::Partial, "the file's medium could not be judged");
}

#[test]
fn an_entity_of_a_neighbouring_schema_is_named_as_such() {
    let schema = "AP203_CONFIGURATION_CONTROLLED_3D_DESIGN_OF_MECHANICAL_PARTS_AND_ASSEMBLIES_MIM_LF";
    let data = "#1=PRODUCT_CATEGORY('a',$);#2=PRODUCT_CATEGORY_RELATIONSHIP('',$,#1,#1);";
    let finding = read(file_in(schema, data)).findings.remove(0);
    assert!(
        finding.message.starts_with("AP203 edition 2 has no entity PRODUCT_CATEGORY_RELATIONSHIP, but"),
        "{}",
        finding.message
    );
    assert!(finding.message.contains("AP214"));
}

#[test]
fn a_second_schema_or_a_draft_turns_errors_into_warnings() {
    let severity = |schema, data| read(file_in(schema, data)).findings.iter().map(|finding| finding.severity).min();
    let second = "CONFIG_CONTROL_DESIGN','SHAPE_APPEARANCE_LAYER_MIM";
    assert_eq!(severity(second, "#1=COLOUR_RGB('',0.,0.,0.);"), Some(Severity::Warning));
    assert_eq!(severity(second, "#1=DIRECTION($,(1.,0.));"), Some(Severity::Error));
    assert_eq!(severity("AUTOMOTIVE_DESIGN_CC2", "#1=DIRECTION($,(1.,0.));"), Some(Severity::Warning));
}

#[test]
fn short_names_stand_for_their_entities() {
    let report = read(file("#1=APPCNT('a');#2=PRDCNT('',#1,'');#3=PRDCT('hub','',$,(#2));"));
    assert_eq!((report.findings.len(), &*report.graph.nodes[0].entity), (0, "product"));
}

#[test]
fn with_no_dictionary_the_layer_is_skipped_and_the_graph_is_read() {
    let report = read(changed(VALVE, "AUTOMOTIVE_DESIGN { 1 0 10303 214 3 1 1 }", "IN_HOUSE"));
    assert_eq!(
        (report.checks.schema, report.schema.checked_as, report.verdict),
        (Coverage::Skipped, None, Verdict::Valid)
    );
    assert!(report.findings[0].help.contains("--schema"));
    assert_eq!(report.graph, read(VALVE).graph);
}

#[test]
fn a_single_schema_is_used_for_every_file_unless_a_file_names_it() {
    let checked_as = |schemas: &[&str]| {
        let input = |(number, schema)| Input::new(&format!("{number}.stp"), file_in(schema, "").into_bytes());
        let inputs: Vec<_> = schemas.iter().copied().enumerate().map(input).collect();
        steplens::check(&inputs, &supplying(WORKSHOP))
            .files
            .into_iter()
            .map(|file| file.schema.checked_as.unwrap())
            .collect::<Vec<_>>()
    };
    assert_eq!(checked_as(&["PDM_SCHEMA", "OTHER"]), ["WORKSHOP", "WORKSHOP"]);
    assert_eq!(checked_as(&["PDM_SCHEMA", "workshop {1}"]), ["PDM Schema 1.2", "WORKSHOP"]);
    assert_eq!(codes(&check_named("a.stp", file(""), &supplying(WORKSHOP))), ["schema-substituted"]);
    assert_eq!(check_named("a.stp", file(""), &Options::default()).files[0].checks.rules, Coverage::Skipped);
}

#[test]
fn a_value_in_a_derived_slot_must_still_be_of_its_type() {
    let unit = |value: &str| {
        let data = format!(
            "#1=DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.);#2=(LENGTH_UNIT()NAMED_UNIT({value})SI_UNIT($,.METRE.));"
        );
        faults(&check_one(file(&data)))
    };
    assert_eq!([unit("#1"), unit("'x'"), unit("#2")], [vec![], vec!["wrong-type"], vec!["reference-type"]]);
}

#[test]
fn a_subject_names_the_cause_in_the_same_way_in_every_file() {
    for (data, subject) in [
        ("#1=DIRECTION($,(1.,0.));", "direction.name"),
        ("#7=DRCTN($,(1.,0.));", "direction.name"),
        ("#1=VECTOR('',#1,1.);", "vector.orientation"),
        ("#1=DIRECTION('');", "direction"),
        ("#1=Widget();", "widget"),
        ("#1=(LENGTH_UNIT()SI_UNIT($,.METRE.));", "length_unit+si_unit"),
        ("#1=(SI_UNIT($,.METRE.)LENGTH_UNIT());", "length_unit+si_unit"),
        ("#1=TESSELLATED_ITEM('');", "tessellated_item"),
        ("#1=TESSELLATED_ITEM('');#2=COORDINATES_LIST();", "coordinates_list+tessellated_item"),
    ] {
        let report = read(file(data));
        let finding = report.findings.iter().find(|finding| finding.layer == Layer::Schema).unwrap();
        assert_eq!(finding.subject, subject, "{data}");
    }
}

#[test]
fn a_typed_value_names_a_member_of_its_select() {
    let express = "SCHEMA s;
        TYPE size = REAL; END_TYPE; TYPE word = STRING; END_TYPE; TYPE mass = REAL; END_TYPE;
        TYPE inner = SELECT (size, word); END_TYPE; TYPE renamed = inner; END_TYPE;
        TYPE outer = SELECT (inner, renamed); END_TYPE;
        ENTITY wide; v : outer; END_ENTITY;
        ENTITY narrow SUBTYPE OF (wide); SELF\\wide.v : REAL; END_ENTITY;
        ENTITY other; v : renamed; END_ENTITY;
        END_SCHEMA;";
    let check = |record| codes(&check_against(express, &format!("#1={record};")));
    for good in ["WIDE(SIZE(1.))", "WIDE(RENAMED(SIZE(1.)))", "NARROW(SIZE(1.))", "OTHER(WORD(''))"] {
        assert_eq!(check(good), [""; 0], "{good}");
    }
    for bad in [
        "WIDE(OUTER(SIZE(1.)))",
        "WIDE(INNER(SIZE(1.)))",
        "OTHER(RENAMED(WORD('')))",
        "NARROW(UNHEARD_OF(1.))",
        "NARROW(MASS(1.))",
        "NARROW(WORD(1.))",
        "NARROW(WORD(''))",
        "NARROW(INNER(SIZE(1.)))",
    ] {
        assert_eq!(check(bad), ["select-value"], "{bad}");
    }
}

#[test]
fn the_constraint_of_a_supertype_holds_for_simple_instances() {
    assert_eq!(causes(&check_against(WORKSHOP, "#1=CORDED('',$);")), ["complex-combination corded"]);
    let express = "SCHEMA s; ENTITY top; END_ENTITY;
        ENTITY left SUBTYPE OF (top); END_ENTITY; ENTITY right SUBTYPE OF (top); END_ENTITY;
        ENTITY other SUBTYPE OF (top); END_ENTITY; ENTITY both SUBTYPE OF (left, right); END_ENTITY;
        SUBTYPE_CONSTRAINT c FOR top; TOTAL_OVER (left, right); ONEOF (left, right); END_SUBTYPE_CONSTRAINT;
        END_SCHEMA;";
    assert_eq!(codes(&check_against(express, "#1=LEFT();")), [""; 0]);
    for entity in ["TOP", "OTHER", "BOTH"] {
        assert_eq!(codes(&check_against(express, &format!("#1={entity}();"))), ["complex-combination"], "{entity}");
    }
    assert_eq!(check_against(express, "#1=OTHER();").verdict, Verdict::Invalid);
    assert_eq!(check_against(express, "#1=BOTH();").verdict, Verdict::Warnings, "the schema contradicts itself");
}

#[test]
fn a_constant_must_be_declared_in_the_supplied_schema() {
    let express = "SCHEMA s; CONSTANT half : REAL := 0.5; END_CONSTANT; ENTITY a; v : REAL; END_ENTITY; END_SCHEMA;";
    let check = |data| causes(&check_named("a.stp", file_in("S", data).replace("2;1", "4;3"), &supplying(express)));
    assert_eq!(check("#1=A(@HALF);"), [""; 0]);
    assert_eq!(check("#1=A(@THIRD);"), ["undefined-name constant"]);
}

#[test]
fn an_empty_parameter_names_its_attribute_if_that_can_be_known() {
    let check = |text: String| causes(&check_one(text));
    assert_eq!(
        check(file("#1=DIRECTION(,(1.,0.));#2=DIRECTION('',(1.,,0.));#3=DIRECTION('',(1.,0.),);")),
        ["empty-parameter direction.name", "empty-parameter direction.direction_ratios", "empty-parameter direction"]
    );
    assert_eq!(check(changed(&file(""), "FILE_NAME(''", "FILE_NAME(")), ["empty-parameter file_name.name"]);
    assert_eq!(check(changed(&file(""), "ENDSEC;", "!MINE(1,);ENDSEC;")), ["empty-parameter !mine"]);
}

#[test]
fn a_constant_that_was_not_checked_makes_the_schema_layer_partial() {
    let coverage =
        |value: &str| read(file(&format!("#1=DOCUMENT_TYPE({value});")).replace("'2;1'", "'4;3'")).checks.schema;
    assert_eq!([coverage("'a'"), coverage("@NAME")], [steplens::Coverage::Done, steplens::Coverage::Partial]);
}
