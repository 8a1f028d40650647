//! The codes of the package layer: files that are referred to, and the archives that hold them.

codes! {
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
