//! The codes of every layer but the guide's, whose rules carry their own.

use super::{Code, Layer, Severity};

macro_rules! codes {
    ($($constant:ident $name:literal $layer:ident $severity:ident $explanation:literal)*) => {
        $(pub const $constant: Code = Code {
            name: $name,
            layer: Layer::$layer,
            severity: Severity::$severity,
            explanation: $explanation,
        };)*
        #[cfg(test)]
        pub const ALL: &[Code] = &[$($constant),*];
    };
}

codes! {
    NOT_PART21 "not-part21" Syntax Error
        "The input is no Part 21 file. The message says what it seems to be."
    READ_FAILED "read-failed" Syntax Error
        "The system could not deliver the file's bytes, or had no memory for them."
    LIMIT_EXCEEDED "limit-exceeded" Syntax Error
        "The input is past one of the [limits](limits.md). The message names it. Under the package layer for archives."
    BYTE_ORDER_MARK "byte-order-mark" Syntax Warning
        "The file starts with a UTF-8 byte order mark, for which the grammar has no place."
    NOT_UTF8 "not-utf8" Syntax Warning
        "The file is in UTF-16 or a legacy code page. The message names the encoding that was used to read it."
    UNDECODABLE_BYTES "undecodable-bytes" Syntax Error
        "Some bytes are no characters in the encoding used, and were read as U+FFFD."
    RAW_NON_ASCII "raw-non-ascii" Syntax Warning
        "A string holds characters beyond ASCII as they are, which only implementation level 4 allows."
    CONTROL_CHARACTER "control-character" Syntax Warning
        "The file holds control characters other than line ends and tabs. Readers drop them."
    FILE_STRUCTURE "file-structure" Syntax Error
        "A keyword that opens or closes the file or a section is missing or out of place, or text stands outside them."
    CUT_OFF "cut-off" Syntax Error
        "The file ends before `END-ISO-10303-21;`. References into the missing part are not reported."
    MERGE_CONFLICT "merge-conflict" Syntax Error
        "The file holds the markers of an unresolved merge in version control."
    UNEXPECTED_TOKEN "unexpected-token" Syntax Error
        "A record does not follow the grammar, and is lost."
    LONE_APOSTROPHE "lone-apostrophe" Syntax Error
        "An apostrophe inside a string is not doubled, so the string ends early. The record is lost."
    UNCLOSED_STRING "unclosed-string" Syntax Error
        "A string lacks its closing apostrophe. The record is lost."
    UNCLOSED_COMMENT "unclosed-comment" Syntax Error
        "A comment lacks its closing `*/`."
    TYPOGRAPHIC_QUOTES "typographic-quotes" Syntax Error
        "Curly quotes stand where apostrophes should delimit a string."
    EMPTY_PARAMETER "empty-parameter" Syntax Error
        "Nothing stands between two commas or a comma and a bracket. It is read as `$`."
    MISSING_SEMICOLON "missing-semicolon" Syntax Error
        "A record or keyword lacks its `;`. It is supplied."
    MALFORMED_NUMBER "malformed-number" Syntax Error
        "A real is written like `1E5`, `.5`, `1.e5` or `1.0D3`, and is read as meant; or like `NaN`, and has no value."
    LOWER_CASE "lower-case" Syntax Error
        "A keyword, enumeration item or hexadecimal digit is in lower case. It is read as upper case."
    LONE_BACKSLASH "lone-backslash" Syntax Error
        "A backslash in a string starts no escape, as in a Windows path. It is kept as written."
    MALFORMED_ESCAPE "malformed-escape" Syntax Error
        "A string escape is incomplete or names no character."
    SURROGATE_PAIR "surrogate-pair" Syntax Warning
        "`\\X2\\` holds a UTF-16 surrogate pair. It is joined, but some readers reject it."
    STRING_TOO_LONG "string-too-long" Syntax Warning
        "A string takes more than 32,769 bytes as written."
    INSTANCE_NAME "instance-name" Syntax Error
        "An instance is named `#0`."
    DUPLICATE_NAME "duplicate-name" Syntax Error
        "Two records or two anchors have one name. The first is kept."
    UNDEFINED_NAME "undefined-name" Syntax Error
        "An instance name or a local anchor is used and never defined."
    COMPLEX_ORDER "complex-order" Syntax Warning
        "The entities of a complex instance are not in ascending order. They are matched by name."
    HEADER_ENTITY "header-entity" Syntax Error
        "A header entity is missing, repeated or unknown. A warning when only the order is wrong."
    HEADER_ATTRIBUTE "header-attribute" Syntax Warning
        "An attribute of a header entity or a DATA section has the wrong count, type, size or form."
    IMPLEMENTATION_LEVEL "implementation-level" Syntax Warning
        "The file uses a feature that its implementation level does not have. An error for a constant, which may be a mistyped name."
    SIGNATURE_FORM "signature-form" Syntax Warning
        "A SIGNATURE section holds more than Base64."
    SIGNATURE_UNVERIFIED "signature-unverified" Syntax Note
        "The file is signed. Signatures are not verified."

    SCHEMA_NOT_CHECKED "schema-not-checked" Schema Note
        "There is no dictionary for the schema of the file or of one of its sections, or an entity is user-defined."
    SCHEMA_SUBSTITUTED "schema-substituted" Schema Note
        "The file was checked against a schema other than the one it names. For a draft, every schema error becomes a warning."
    UNKNOWN_ENTITY "unknown-entity" Schema Error
        "The schema has no such entity. A warning when FILE_SCHEMA names a second schema, which may have it."
    ABSTRACT_ENTITY "abstract-entity" Schema Error
        "An abstract entity is instantiated without a subtype."
    ATTRIBUTE_COUNT "attribute-count" Schema Error
        "A record has more or fewer values than its entity has attributes. Its values are not checked further."
    MISSING_VALUE "missing-value" Schema Error
        "`$` stands for an attribute that is not optional, or in an aggregate."
    NOT_DERIVED "not-derived" Schema Error
        "`*` stands for an attribute that is not derived."
    DERIVED_UNSET "derived-unset" Schema Error
        "`$` stands for a derived attribute, where `*` is due."
    DERIVED_VALUE "derived-value" Schema Note
        "A value stands for a derived attribute. Earlier editions of some schemas wanted one there."
    WRONG_TYPE "wrong-type" Schema Error
        "A value is not of its attribute's type. A warning for an integer where NUMBER is due."
    VALUE_WIDTH "value-width" Schema Error
        "A string or binary is longer than its type allows, or not of its fixed width."
    ENUMERATION_ITEM "enumeration-item" Schema Error
        "The enumeration has no such item."
    SELECT_VALUE "select-value" Schema Error
        "A value of a select lacks the name of its type, or names a type that the select does not have."
    REFERENCE_TYPE "reference-type" Schema Error
        "A reference points at an instance that the attribute does not admit."
    AGGREGATE_SIZE "aggregate-size" Schema Error
        "A list, set, bag or array has too few or too many elements."
    AGGREGATE_REPEAT "aggregate-repeat" Schema Error
        "A set, or a list or array of unique elements, holds one twice."
    COMPLEX_INCOMPLETE "complex-incomplete" Schema Error
        "A complex instance lacks a supertype of one of its entities."
    COMPLEX_COMBINATION "complex-combination" Schema Error
        "A complex instance repeats an entity, joins unrelated ones, or breaks a supertype's ONEOF, AND or TOTAL_OVER."

    WHERE_RULE "where-rule" Rules Error
        "A WHERE rule of an entity or a defined type is FALSE, or a bound or width given by an expression is broken."
    UNIQUE_RULE "unique-rule" Rules Error
        "Instances share values that a UNIQUE rule wants to differ."
    INVERSE_CARDINALITY "inverse-cardinality" Rules Error
        "Too few or too many instances refer to one that has an INVERSE attribute."
    GLOBAL_RULE "global-rule" Rules Error
        "A global RULE is FALSE."
    RULE_NOT_EVALUATED "rule-not-evaluated" Rules Note
        "A rule ran out of its budget or could not be evaluated. It neither passed nor failed, and the layer is partial."

    FILE_MISSING "file-missing" Package Error
        "A referenced file is not in the package. A warning when every reference to it is 'informative'."
    FILE_AMBIGUOUS "file-ambiguous" Package Warning
        "Several files in the package match a reference equally well."
    FILE_LETTER_CASE "file-letter-case" Package Warning
        "A referenced file was found only by ignoring letter case, which fails on Linux."
    FILE_CYCLE "file-cycle" Package Warning
        "Files refer to one another in a circle."
    FILE_UNREFERENCED "file-unreferenced" Package Note
        "No Part 21 file refers to this file."
    ANCHOR_MISSING "anchor-missing" Package Warning
        "A REFERENCE section names an anchor that the target file does not have."
    DUPLICATE_PATH "duplicate-path" Package Warning
        "Two files of the package have one path. The first is used."
    NO_PART21_FILE "no-part21-file" Package Error
        "The folder or archive holds no Part 21 file."
    ARCHIVE_ENCRYPTED "archive-encrypted" Package Error
        "A member of an archive is encrypted."
    ARCHIVE_DAMAGED "archive-damaged" Package Error
        "An archive or one of its members is cut off or corrupt. What can be reached is still checked."
    ARCHIVE_UNSUPPORTED "archive-unsupported" Package Error
        "A member is packed with a method other than Deflate or Deflate64. A note for a 7z, RAR or TAR archive in a package."
}
