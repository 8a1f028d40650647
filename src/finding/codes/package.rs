//! The codes of the package layer: files that are referred to, and the archives that hold them.

codes! {
    FILE_MISSING "file-missing" Package Error [BySeverity]
        "A referenced file is not in the delivery. It is a warning if every reference to it is 'informative'."
    FILE_DAMAGED "file-damaged" Package Error [BySeverity]
        "A file arrived but cannot be used: it is empty, all zeros, a Git LFS pointer, a web page, cut off or corrupt. It is as severe as if the file were missing. If nothing refers to the file, it is a warning for a corrupt one, and otherwise a note."
    FILE_AMBIGUOUS "file-ambiguous" Package Warning [Review]
        "Several files in the delivery match a reference equally well."
    FILE_ELSEWHERE "file-elsewhere" Package Warning [Review]
        "A file with a relative address was found only by its name, in another folder. It may be another version."
    FILE_LETTER_CASE "file-letter-case" Package Warning [Review]
        "A referenced file was found only by ignoring letter case, which fails on Linux."
    FILE_WRONG_PART "file-wrong-part" Package Warning [Review Harmless]
        "A child file holds another part than its parent asks for. It is a note when several children share one id that no parent asks for, since that is an exporter's placeholder."
    FILE_WRONG_VERSION "file-wrong-version" Package Warning [Review]
        "A parent and its child file both state a version of the part, and the two differ."
    FILE_CYCLE "file-cycle" Package Warning [Review]
        "Files refer to one another in a circle."
    FILE_UNREFERENCED "file-unreferenced" Package Note [Harmless]
        "No STEP file refers to this file."
    FILES_NOT_CHECKED "files-not-checked" Package Note [Review]
        "A file was given alone, and it refers to other files that would have to be delivered with it."
    FILE_OUTSIDE "file-outside" Package Note [Review]
        "A mandatory file is not in the delivery, but at a web address or on paper. steplens cannot check that it is there."
    REQUIREMENT "requirement" Package Note [Blocks]
        "A requirement of the receiver's [profile](profiles.md) is not met. The subject is the requirement's key."
    ANCHOR_MISSING "anchor-missing" Package Warning [Review]
        "A REFERENCE section names an anchor that the target file does not have."
    DUPLICATE_PATH "duplicate-path" Package Warning [Harmless Blocks]
        "Two files of the delivery have the same path. The first is used. It is an error if their contents differ."
    NO_PART21_FILE "no-part21-file" Package Error [Blocks]
        "The folder or archive holds no STEP file."
    ARCHIVE_ENCRYPTED "archive-encrypted" Package Error [Blocks]
        "An archive or one of its members is encrypted."
    ARCHIVE_DAMAGED "archive-damaged" Package Error [BySeverity]
        "An archive, or a STEP file in it, is cut off or corrupt. The files that can still be read are checked."
    ARCHIVE_UNSUPPORTED "archive-unsupported" Package Error [Blocks Review]
        "A member of an archive is packed with a method that steplens cannot unpack. It is a note for a whole archive in another format, such as RAR or xz."
}
