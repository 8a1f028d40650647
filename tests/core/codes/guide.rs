use super::Case;
use crate::models::*;
use crate::support::*;

pub fn cases() -> Vec<Case> {
    let case = |code, from: &str, bad: &str, good: &str| {
        (code, check_one(changed(VALVE, from, bad)), check_one(changed(VALVE, from, good)))
    };
    let more =
        |code, bad: &str, good: &str| (code, check_one(with_more(VALVE, bad)), check_one(with_more(VALVE, good)));
    let version = "'configuration controlled document version'";
    let file_200 = |id, medium| {
        format!("#200=DOCUMENT_FILE('{id}','',$,#40,'',$);#201=DOCUMENT_REPRESENTATION_TYPE('{medium}',#200);")
    };
    let two_files = |id| file_200("a", "digital") + &file_200(id, "digital").replace("#20", "#21");
    let located = |mechanism, name, item| {
        format!(
            "#200=IDENTIFICATION_ROLE('{mechanism}','source system');#201=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('{name}',#200,#54,({item}));"
        )
    };
    let related = |name, ends| format!("#200=PRODUCT_DEFINITION_RELATIONSHIP('','{name}',$,{ends});");
    let fourth = |id, name, ends| {
        format!(
            "#200=PRODUCT_DEFINITION_FORMATION('4',$,#20);#201=PRODUCT_DEFINITION_FORMATION_RELATIONSHIP('{id}','{name}',$,{ends});"
        )
    };
    let (sound_fourth, equivalence) = (
        fourth("x", "sequence", "#22,#200"),
        "#200=DOCUMENT('','',$,#60);#201=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#200,#91);",
    );
    let used = |items| {
        format!("{equivalence}#202=APPLIED_DOCUMENT_REFERENCE(#200,'',({items}));#203=ROLE_ASSOCIATION(#8,#202);")
    };
    let shared = |target| format!("#200=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#61,{target});");
    let external_id = |item| {
        format!(
            "#200=IDENTIFICATION_ROLE('ERP number',$);#201=APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT('7',#200,#54,({item}));"
        )
    };
    let constraint = "#200=DOCUMENT_USAGE_CONSTRAINT(#71,'sheet','2');";
    let document = "#200=PRODUCT('N','',$,(#3));#201=PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,(#200));";
    let nut = leaf("NUT", "A");
    let of_nut = |code, from: &str, bad: &str, good: &str| {
        (code, check_whole(changed(&nut, from, bad)), check_whole(changed(&nut, from, good)))
    };
    let usage = |ends| format!("#200=NEXT_ASSEMBLY_USAGE_OCCURRENCE('8','',$,{ends},$);");
    let degree = |factor| {
        format!(
            "#20=(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.));#21=PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE({factor}),#20);\
             #22=(CONVERSION_BASED_UNIT('DEGREES',#21)NAMED_UNIT(*)PLANE_ANGLE_UNIT());#7="
        )
    };
    let pins = |children, centroid| check_one(two_pins(children, centroid));
    vec![
        more("assembly-cycle", &usage("#15,#12"), &usage("#12,#15")),
        ("validation-property", pins(3, "20.,10.,10."), pins(2, "20.,10.,10.")),
        ("validation-property", pins(2, "20.,10.5,10."), pins(2, "20.,10.001,10.")),
        (
            "link-missing",
            check_one(changed(
                &two_pins(2, "20.,10.,10."),
                "#137=CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#135,#136);",
                "",
            )),
            pins(2, "20.,10.,10."),
        ),
        of_nut("nothing-usable", "(#114,#10)", "(#114)", "(#10)"),
        of_nut("unit-missing", "GLOBAL_UNIT_ASSIGNED_CONTEXT((#4))", "", "GLOBAL_UNIT_ASSIGNED_CONTEXT((#6))"),
        of_nut("unit-factor", "(25.4)", "(25.)", "(25.40001)"),
        of_nut("unit-factor", "#7=", &degree("1."), &degree("0.0175")),
        case("equivalence-name", "'equivalence',$", "'alike',$", "'equivalence','alike'"),
        case("equivalence-type", version, "'configuration controlled document'", &version.replace(' ', "_")),
        case("equivalence-type-spelling", version, &version.replace(' ', "_"), version),
        more(
            "equivalence-category",
            "#200=PRODUCT_RELATED_PRODUCT_CATEGORY('document',$,(#20));",
            "#200=PRODUCT_RELATED_PRODUCT_CATEGORY('manual',$,(#20));",
        ),
        more("equivalence-unused", equivalence, &used("#15")),
        case("reference-level", "#61,#22)", "#61,#20)", "#61,#24)"),
        case("stand-in-carries-data", "DOCUMENT('',", "DOCUMENT('SM',", "DOCUMENT('/NULL',"),
        more("stand-in-shared", &shared("#91"), &shared("#22")),
        case("stand-in-is-file", "$,#61,#22)", "$,#45,#22)", "'one',#61,#22)"),
        case("document-category", "(#20,#90)", "(#20)", "(#90,#20)"),
        more("location-context", &external_id("#45"), &external_id("#12")),
        more("document-without-equivalence", "#200=DOCUMENT('n','',$,#40);", &file_200("n", "physical")),
        case("reference-without-role", "#76=ROLE_ASSOCIATION(#8,#75);", "", "#76=ROLE_ASSOCIATION(#7,#75);"),
        more("reference-with-several-roles", "#200=ROLE_ASSOCIATION(#8,#63);", "#200=ROLE_ASSOCIATION(#8,#135);"),
        case("role-unusual", "USAGE_ROLE('informative'", "USAGE_ROLE('advice'", "USAGE_ROLE('mandatory'"),
        more("reference-target", &used("#14"), &used("#16")),
        more("reference-superseded", &sound_fourth, &fourth("x", "derivation", "#22,#200")),
        case("constraint-blank", "'chapter','6'", "' ','6'", "'foreword',''"),
        more(
            "constraint-unused",
            constraint,
            &format!("{constraint}#201=APPLIED_DOCUMENT_USAGE_CONSTRAINT_ASSIGNMENT(#200,#81,(#15));"),
        ),
        more("file-without-medium", &file_200("a", "paper"), &file_200("a", "physical")),
        case("file-extra-attributes", "#40,'',$);", "#40,'x',$);", "#40,'',$) ;"),
        more("file-without-location", &file_200("a", "digital"), &file_200("a", "physical")),
        more("file-id-ambiguous", &two_files("a"), &two_files("b")),
        case("location-context", "'URL','source system'", "'URL',$", "'external document id and location',$"),
        case("location-mechanism", "'tracking'", "'courier'", "'external document id and location'"),
        case("location-without-name", "'seat-ring.dxf'", "' '", "'x'"),
        more("location-target", &located("tracking", "a", "#12"), &located("tracking", "a", "#30")),
        more("location-malformed", &located("ISBN", "0-306-40615-3", "#94"), &located("ISBN", "0-306-40615-2", "#94")),
        case("location-malformed", "https://plm.example", "plm example", "http://plm"),
        case("representation-context", "'physical document definition'", "'paper'", "'digital document definition'"),
        more("relationship-name", &related("twin", "#30,#92"), &related("twin", "#12,#15")),
        more("relationship-mixed", &related("copy", "#30,#12"), &related("copy", "#30,#92")),
        more("relationship-cycle", &related("translation", "#31,#30"), &related("peer", "#31,#30")),
        more(
            "document-without-version",
            document,
            &format!("{document}#202=PRODUCT_DEFINITION_FORMATION('1',$,#200);"),
        ),
        more(
            "version-duplicate",
            "#200=PRODUCT_DEFINITION_FORMATION('2',$,#20);",
            "#200=PRODUCT_DEFINITION_FORMATION('2',$,#90);",
        ),
        more("version-relationship-name", &fourth("x", "after", "#22,#200"), &fourth("x", "hierarchy", "#22,#200")),
        more("sequence-id-duplicate", &fourth("1 to 2", "sequence", "#22,#200"), &sound_fourth),
        more("sequence-across-documents", &fourth("x", "sequence", "#200,#91"), &fourth("x", "derivation", "#200,#91")),
        more("sequence-branch", &fourth("x", "sequence", "#24,#200"), &sound_fourth),
        more("sequence-cycle", &fourth("x", "sequence", "#22,#23"), &fourth("x", "sequence", "#200,#23")),
    ]
}
