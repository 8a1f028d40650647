use super::Case;
use crate::support::*;

pub fn cases() -> Vec<Case> {
    let case = |code, bad: &str, good: &str| {
        let check = |data| check_against(WORKSHOP, &format!("#8=DRILL('',$);#9=SAW('',$,.WOOD.);#1={data};"));
        assert_eq!(codes(&check(bad)), [code], "{bad}");
        assert_eq!(codes(&check(good)), [""; 0], "{good}");
        (code, check(bad), check(good))
    };
    vec![
        ("schema-not-checked", check_one(file_in("WORKSHOP", "")), check_against(WORKSHOP, "")),
        ("schema-substituted", check_one(file_in("AUTOMOTIVE_DESIGN_CC2", "")), check_one(file(""))),
        case("unknown-entity", "DRIL('',$)", "DRILL('',$)"),
        case("abstract-entity", "TOOL('',$)", "(DRILL()TOOL('',$))"),
        case("attribute-count", "DRILL('')", "DRILL('',2.)"),
        case("missing-value", "DRILL($,$)", "GRID(($,$))"),
        case("missing-value", "STEP_DRILL('',$)", "STEP_DRILL('',3.)"),
        case("not-derived", "DRILL('',*)", "PIN_DRILL('',*)"),
        case("derived-unset", "PIN_DRILL('',$)", "(DRILL()PIN_DRILL()TOOL('',*))"),
        case("derived-value", "PIN_DRILL('',1.)", "PIN_DRILL('',*)"),
        case("wrong-type", "DRILL(5,$)", "DRILL('5',$)"),
        case("wrong-type", "STEP_DRILL('',3.5)", "STEP_DRILL('',3)"),
        case("wrong-type", "DIAL(TURNS(1.))", "DIAL(TURNS(1))"),
        case("value-width", "TAG('abc',\"0F\",.T.,.U.)", r#"TAG('ab''\X\E4',"0F",.T.,.U.)"#),
        case("value-width", "TAG('abcd',\"31F\",.T.,.U.)", "TAG('abcd',\"31\",.T.,.U.)"),
        case("enumeration-item", "SAW('',$,.WOD.)", "SAW('',$,.STEEL.)"),
        case("enumeration-item", "TAG('abcd',\"0\",.U.,.U.)", "TAG('abcd',\"0\",.F.,.U.)"),
        case("select-value", "DIAL(2.)", "DIAL(MILLIMETRES(2.))"),
        case("select-value", "DIAL(WEIGHT(2.))", "DIAL(BORE(2.))"),
        case("reference-type", "SAW_SHELF((#8))", "SAW_SHELF((#9))"),
        case("reference-type", "DIAL(#8)", "DIAL(#2);#2=SAW_SHELF((#9))"),
        case("aggregate-size", "SHELF(())", "SHELF((#8,#9))"),
        case("aggregate-size", "GRID(((1.)))", "GRID(((1.),$))"),
        case("aggregate-repeat", "SHELF((#8,#8))", "SHELF((#9,#8))"),
        case("aggregate-repeat", "GRID(((1.),(1.0)))", "GRID(((1.,1.),(1.)))"),
        case("complex-incomplete", "(CORDED()EARTHED())", "(CORDED()EARTHED()TOOL('',$))"),
        case("complex-combination", "(DRILL()SAW(.WOOD.)TOOL('',$))", "(CORDED()DRILL()EARTHED()TOOL('',$))"),
        case("complex-combination", "(CORDED()DRILL()TOOL('',$))", "(DRILL()TOOL('',$))"),
        case("complex-combination", "(DRILL()SHELF((#8))TOOL('',$))", "(SAW_SHELF()SHELF((#9)))"),
    ]
}
