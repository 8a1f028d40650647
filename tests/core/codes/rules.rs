use super::Case;
use crate::support::*;

pub fn cases() -> Vec<Case> {
    let express = "SCHEMA s;
        ENTITY key; cut : INTEGER; INVERSE locks : SET [1:?] OF lock FOR opener; UNIQUE ur1 : cut; WHERE wr1 : cut > 0; wr2 : ends(cut); END_ENTITY;
        ENTITY lock; opener : key; END_ENTITY;
        FUNCTION ends(n : INTEGER) : BOOLEAN; RETURN ((n <> 13) OR ends(n)); END_FUNCTION;
        RULE few FOR (lock); WHERE wr1 : SIZEOF(lock) < 3; END_RULE;
        END_SCHEMA;";
    let case = |code, bad: &str, good: &str| {
        let check = |data| check_against(express, &format!("#1=KEY(1);#2=LOCK(#1);{data}"));
        assert_eq!((codes(&check(bad)), codes(&check(good))), (vec![code], vec![]));
        (code, check(bad), check(good))
    };
    let sound = "#3=KEY(2);#4=LOCK(#3);";
    vec![
        case("where-rule", "#3=KEY(0);#4=LOCK(#3);", sound),
        case("unique-rule", "#3=KEY(1);#4=LOCK(#3);", sound),
        case("inverse-cardinality", "#3=KEY(2);", sound),
        case("global-rule", "#3=LOCK(#1);#4=LOCK(#1);", "#3=LOCK(#1);"),
        case("rule-not-evaluated", "#3=KEY(13);#4=LOCK(#3);", sound),
    ]
}
