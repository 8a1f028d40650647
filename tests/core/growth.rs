//! Small files in which one count could be multiplied by another. The size of the result shows that it is not.

use steplens::{Coverage, EdgeKind};

use crate::support::*;

/// The records once for each of `count` groups of instance names: `#n0` to `#n9` become new names each time.
fn repeated(count: usize, records: &str) -> String {
    (100..100 + count).map(|group| records.replace("#n", &format!("#{group}"))).collect()
}

fn list(count: usize) -> String {
    repeated(count, "#n0,").trim_end_matches(',').to_owned()
}

fn representation_with_files(count: usize) -> String {
    repeated(count, "#n0=DOCUMENT_FILE('#n0','',$,#40,'',$);#n1=DOCUMENT_REPRESENTATION_TYPE('physical',#n0);\n")
        + &format!("#200=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('all',$,#22,#6,({}));", list(count))
}

#[test]
fn a_shared_stand_in_is_shown_with_16_targets() {
    let data = repeated(
        500,
        "#n0=PRODUCT_DEFINITION_FORMATION('#n0',$,#20);#n1=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#61,#n0);\
         #n2=APPLIED_DOCUMENT_REFERENCE(#61,'',(#12));#n3=ROLE_ASSOCIATION(#7,#n2);\n",
    );
    let report = read(with_more(VALVE, &data));
    let references = report.graph.edges.iter().filter(|edge| edge.kind == EdgeKind::Reference).count();
    assert_eq!((report.findings[0].code, references), ("stand-in-shared", 502 * 16 + 1));
}

#[test]
fn many_equivalences_to_one_long_representation_are_read_whole() {
    let equivalences = repeated(
        5000,
        "#n2=DOCUMENT('','',$,#201);#n3=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#n2,#200);\
         #n4=APPLIED_DOCUMENT_REFERENCE(#n2,'',(#12));#n5=ROLE_ASSOCIATION(#7,#n4);\n",
    );
    let document_type = "#201=DOCUMENT_TYPE('configuration controlled document definition');";
    let report = check_one(with_more(VALVE, &(representation_with_files(5000) + document_type + &equivalences)));
    assert_eq!((faults(&report), report.files[0].checks.guide), (vec![], Coverage::Done));
}

#[test]
fn a_graph_that_is_the_product_of_two_counts_is_refused() {
    let long_text = "x".repeat(30_000);
    let one_text_for_many = |count| {
        let assignment = format!("#201=APPLIED_IDENTIFICATION_ASSIGNMENT('{long_text}',#113,({}));", list(count));
        representation_with_files(count) + &assignment
    };
    let many_links_to_many = |count| {
        let records = "#n0=DESCRIPTIVE_REPRESENTATION_ITEM('a','b');#n1=PROPERTY_DEFINITION_REPRESENTATION(#101,#200);";
        repeated(count, records) + &format!("#200=REPRESENTATION('',({}),#100);", list(count))
    };
    for (below, above) in
        [(one_text_for_many(500), one_text_for_many(5000)), (many_links_to_many(100), many_links_to_many(2000))]
    {
        assert_eq!(faults(&check_one(with_more(VALVE, &below))), [""; 0]);
        let report = check_one(with_more(VALVE, &above));
        assert_eq!((faults(&report), report.files[0].checks.guide), (vec!["limit-exceeded"], Coverage::Partial));
    }
}

#[test]
fn a_csv_table_of_references_times_files_says_where_it_stops() {
    let references = repeated(600, "#n2=APPLIED_DOCUMENT_REFERENCE(#61,'',(#12));#n3=ROLE_ASSOCIATION(#7,#n2);");
    let report = check_one(with_more(VALVE, &(representation_with_files(600) + &references)));
    let mut table = Vec::new();
    report.write_csv(&mut table).unwrap();
    let table = String::from_utf8(table).unwrap();
    assert!(table.lines().last().unwrap().contains("steplens's limit") && table.lines().count() < 260_000);
}
