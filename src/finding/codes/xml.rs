//! The codes that only AP242 XML files have, in the syntax and schema layers.

codes! {
    XML_MALFORMED "xml-malformed" Syntax Error [Blocks]
        "An AP242 XML file is not well-formed, so XML readers refuse it. If the fault is in the markup, only what comes before it is read."
    XML_ENTITY "xml-entity" Syntax Error [Blocks]
        "An AP242 XML file uses an entity other than XML's own five. It is never expanded, so its text is missing."
    XML_DOCTYPE "xml-doctype" Syntax Warning [Review Harmless]
        "An AP242 XML file has a DOCTYPE. It is not applied, and nothing that it names is opened."
    XML_ENCODING "xml-encoding" Syntax Warning [Review Harmless]
        "The encoding that an AP242 XML file declares is unknown, or does not fit its bytes."
    UID_DUPLICATE "uid-duplicate" Syntax Error [Blocks Review Harmless]
        "Two elements of an AP242 XML file have the same uid. References are taken to mean the first."
    UID_UNDEFINED "uid-undefined" Syntax Error [Blocks Review]
        "A reference in an AP242 XML file names a uid that no element has."
    UID_WRONG_KIND "uid-wrong-kind" Schema Error [Blocks Review]
        "A reference in an AP242 XML file leads to the wrong kind of element."
    XML_REQUIRED "xml-required" Schema Error [Blocks Review Harmless]
        "An AP242 XML file lacks a required element or attribute that parts, usages or documents are read from."
    XML_VALUE "xml-value" Schema Error [Review]
        "A placement or a quantity in an AP242 XML file cannot be read as numbers."
    XSD_NOT_APPLIED "xsd-not-applied" Schema Note [Harmless]
        "An AP242 XML file is not validated against its XML schema, so its schema layer is checked in part."
}
