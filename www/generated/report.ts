// Generated from the Rust types by src/generated.rs.

export type Report = { format: 1,
/**
 * The worst of the files and the package findings.
 */
verdict: Verdict,
/**
 * Whether the receiver can use the delivery. It follows from the worst impact.
 */
decision: Decision,
/**
 * The main reason for the decision, such as '1 file is missing'.
 */
headline: string,
/**
 * All reasons for the decision, worst first.
 */
reasons: Array<Reason>,
/**
 * Null if no profile was used.
 */
profile: ProfileUse | null,
/**
 * The findings of all files, grouped by cause. The worst impact is first.
 */
causes: Array<Cause>,
/**
 * Each STEP file (Part 21 or AP242 XML), and each input that should have been one, sorted by path.
 */
files: Array<FileReport>,
/**
 * Null when a single file was given.
 */
package: PackageReport | null, structure: Structure, };

/**
 * Ordered best first. Notes do not count.
 */
export type Verdict = "valid" | "warnings" | "invalid" | "unreadable";

/**
 * How a STEP file is written.
 */
export type FileFormat = "part21" | "xml";

export type FileReport = {
/**
 * Relative to the dropped folder or archive, with '/'.
 */
path: string,
/**
 * Null if the file could not be read.
 */
format: FileFormat | null, verdict: Verdict,
/**
 * From its own findings. Those of the package count only for the whole report.
 */
decision: Decision,
/**
 * Entity instances kept. In XML, the elements that were read.
 */
instances: number,
/**
 * Records that could not be kept.
 */
lost: number,
/**
 * The WHATWG label of the encoding used.
 */
encoding: string, header: Header | null, schema: SchemaUse, checks: Checks, findings: Array<Finding>, graph: Graph,
/**
 * How many other files it refers to.
 */
externalFiles: number,
/**
 * The units that its shapes use, sorted: 'mm', 'cm', 'm', 'inch' and so on.
 */
lengthUnits: Array<string>, };

/**
 * A field is null where the file gives no string for it.
 */
export type Header = { description: Array<string>, implementationLevel: string | null, name: string | null, timeStamp: string | null, author: Array<string>, organization: Array<string>, preprocessorVersion: string | null, originatingSystem: string | null, authorization: string | null, schemas: Array<string>, };

export type SchemaUse = {
/**
 * As FILE_SCHEMA gives them. In XML, the namespace of the root element.
 */
declared: Array<string>,
/**
 * The title of the built-in dictionary, or the name of the supplied schema.
 */
checkedAs: string | null, };

export type Checks = { syntax: Coverage, schema: Coverage, rules: Coverage, guide: Coverage, package: Coverage, };

/**
 * How much of a layer ran.
 */
export type Coverage = "done" | "partial" | "skipped";

/**
 * One cause, however often it occurs.
 */
export type Finding = { code: string,
/**
 * With the code, a key for the cause that is the same in every file, such as 'styled_item.item' or
 * 'product_requires_id_owner.wr1'. It is in lower case, and empty where the code alone names the cause.
 */
subject: string, layer: Layer, severity: Severity,
/**
 * What it means for the receiver: the worst at any of its places.
 */
impact: Impact,
/**
 * Present if a profile has an entry for this finding.
 */
regraded?: Regraded,
/**
 * What is wrong.
 */
message: string,
/**
 * What to write instead, and who requires it. Any lines after the first are the EXPRESS text of a rule.
 */
help: string, count: number,
/**
 * How many of the `count` occurrences a repair fixes. It is 0 if the finding cannot be fixed.
 */
fixable: number,
/**
 * The first 100, in file order.
 */
places: Array<Place>, };

export type Layer = "syntax" | "schema" | "rules" | "guide" | "package";

/**
 * Ordered worst first.
 */
export type Severity = "error" | "warning" | "note";

export type Place = {
/**
 * From 1.
 */
line: number,
/**
 * From 1, in characters.
 */
column: number, endLine: number,
/**
 * The column just after the faulty text.
 */
endColumn: number, instance: Id | null,
/**
 * The source line, for the first three places.
 */
excerpt?: Excerpt, };

/**
 * A source line around a spot. A side that was cut ends in '…'.
 */
export type Excerpt = { before: string, spot: string, after: string, };

/**
 * An instance name, written `#70`.
 */
export type Id = string;

export type Graph = {
/**
 * In file order.
 */
nodes: Array<Node>,
/**
 * Every edge ends at nodes that exist.
 */
edges: Array<Edge>, };

export type Node = { id: Id,
/**
 * In an AP242 XML file, the uid of its element.
 */
uid?: string, kind: NodeKind,
/**
 * In lower case. For a complex instance, its most specific entities joined by '+'. In XML, the type as written.
 */
entity: string,
/**
 * The id, else the name, else the description, else the instance name.
 */
label: string, line: number, locations: Array<Location>,
/**
 * The name, where it says more than the label.
 */
name?: string,
/**
 * The life cycle stage of a part's view.
 */
stage?: string,
/**
 * 'digital' or 'physical', where a file or representation is marked as just one.
 */
medium?: string,
/**
 * The type of a file or plain document, such as 'drawing'.
 */
documentType?: string,
/**
 * Where a file with no location of its own is looked for.
 */
inferredAddress?: string,
/**
 * Of documents, their versions and representations, and files.
 */
properties: Array<Property>, };

export type NodeKind = "part" | "part-version" | "part-view" | "document" | "document-version" | "representation" | "file" | "plain-document" | "item";

/**
 * One applied_external_identification_assignment on a node. In XML, an ExternalItem or FileLocationIdentification.
 */
export type Location = { instance: Id, name: string,
/**
 * Null if it cannot be reached.
 */
path: string | null, mechanism: string | null, context: string | null,
/**
 * Where a person would look.
 */
address: string, };

export type Property = { kind: PropertyKind,
/**
 * Such as 'data format', 'alias' or 'creator'.
 */
name: string, value: string,
/**
 * The instance that states it.
 */
instance: Id, };

export type PropertyKind = "property" | "identifier" | "category" | "approval" | "person" | "organization" | "date" | "security";

export type Edge = { kind: EdgeKind, from: Id, to: Id,
/**
 * The instance that states it.
 */
instance: Id,
/**
 * Present on a reference: 'mandatory', 'informative', any other as written, or null.
 */
role?: string | null,
/**
 * On a constrained reference.
 */
portion?: Portion,
/**
 * On a relationship.
 */
name?: string,
/**
 * On a usage that states one. Any other usage is one occurrence.
 */
quantity?: number, };

export type EdgeKind = "version" | "definition" | "constituent" | "reference" | "relationship" | "usage";

export type Portion = { element: string, value: string, };

export type PackageReport = { links: Array<Link>,
/**
 * STEP files that no other file refers to.
 */
roots: Array<string>,
/**
 * Other files that nothing refers to.
 */
unreferenced: Array<string>, findings: Array<PackageFinding>,
/**
 * Every file in the delivery, sorted by path.
 */
contents: Array<PackageFile>, };

export type Link = {
/**
 * The STEP file that refers to another.
 */
file: string,
/**
 * Its file node, or its name in the REFERENCE section.
 */
node: string, wanted: string, status: LinkStatus, target: string | null,
/**
 * Null if no reference to the file says 'mandatory', and not all say 'informative'.
 */
role: LinkRole | null,
/**
 * Why the target cannot be used. Null if it can, or if there is none.
 */
damage: Damage | null,
/**
 * That of the worst package finding about this link. Null if there is none.
 */
severity: Severity | null, };

/**
 * Ordered best first.
 */
export type LinkStatus = "found" | "ambiguous" | "outside" | "missing";

export type PackageFinding = {
/**
 * The file that its places are in, or that it is about.
 */
file: string, code: string,
/**
 * With the code, a key for the cause that is the same in every file, such as 'styled_item.item' or
 * 'product_requires_id_owner.wr1'. It is in lower case, and empty where the code alone names the cause.
 */
subject: string, layer: Layer, severity: Severity,
/**
 * What it means for the receiver: the worst at any of its places.
 */
impact: Impact,
/**
 * Present if a profile has an entry for this finding.
 */
regraded?: Regraded,
/**
 * What is wrong.
 */
message: string,
/**
 * What to write instead, and who requires it. Any lines after the first are the EXPRESS text of a rule.
 */
help: string, count: number,
/**
 * How many of the `count` occurrences a repair fixes. It is 0 if the finding cannot be fixed.
 */
fixable: number,
/**
 * The first 100, in file order.
 */
places: Array<Place>, };

export type PackageFile = { path: string, size: number,
/**
 * Why it cannot be used. Null if no damage was seen.
 */
damage: Damage | null, };

export type LinkRole = "mandatory" | "informative";

/**
 * Why a file that arrived cannot be used.
 */
export type Damage = "empty" | "zeros" | "lfs-pointer" | "web-page" | "cut-off" | "corrupt" | "broken-link" | "unreadable";

/**
 * Ordered best first. It follows from the worst impact.
 */
export type Decision = "accept" | "review" | "reject";

/**
 * Ordered worst first.
 */
export type Impact = "blocks" | "review" | "harmless";

/**
 * How a profile changed a finding's impact.
 */
export type Regraded = {
/**
 * The impact without the profile.
 */
from: Impact, reason: string, };

export type Reason = {
/**
 * Never 'harmless'.
 */
impact: Impact,
/**
 * A clause such as '2 files are missing'.
 */
text: string, };

export type ProfileUse = { name: string, };

/**
 * The findings with one code, subject and impact, in all files.
 */
export type Cause = { code: string, subject: string, impact: Impact,
/**
 * The worst of its findings.
 */
severity: Severity,
/**
 * How often it occurs in all files together.
 */
count: number,
/**
 * In how many files it occurs.
 */
files: number, findings: Array<FindingIndex>, };

/**
 * Where in the report a finding is.
 */
export type FindingIndex = {
/**
 * An index into `files`, or null for a finding of the package.
 */
file: number | null,
/**
 * An index into that file's or the package's `findings`.
 */
finding: number, };

/**
 * The whole delivery as one product. It is a graph, and is never unfolded into a tree.
 */
export type Structure = {
/**
 * Each view of a part once. A parent's stub and the part in the file that it refers to are one entry.
 */
parts: Array<Part>,
/**
 * Sorted by parent.
 */
uses: Array<PartUse>,
/**
 * The parts that no other part uses. The one with the most parts under it is first.
 */
roots: Array<number>,
/**
 * The roots that may belong under an assembly whose file did not arrive.
 */
orphans: Array<number>,
/**
 * The documents and files that parts refer to.
 */
documents: Array<Document>, };

export type Part = {
/**
 * The product's label. For a part in a file of its own, it is the one that the parent gives.
 */
id: string,
/**
 * Empty where none is stated.
 */
version: string,
/**
 * Empty where it says no more than the id.
 */
name: string,
/**
 * The STEP file that defines the part. If that did not arrive, the one that names it.
 */
file: string,
/**
 * The part's view in that file.
 */
node: Id,
/**
 * The total under all roots.
 */
quantity: number,
/**
 * The file with its shape or its components, where it has one.
 */
model?: DeliveredFile,
/**
 * The id in the model file, where it differs from the one that the parent asks for.
 */
foundId?: string,
/**
 * The version in the model file, where it differs from the one that the parent asks for.
 */
foundVersion?: string,
/**
 * All but the model file.
 */
documents: Array<PartDocument>, };

export type PartUse = {
/**
 * An index into `parts`.
 */
parent: number,
/**
 * An index into `parts`.
 */
child: number,
/**
 * The occurrences directly under the parent. A usage with a quantity counts that quantity.
 */
count: number,
/**
 * The child contains the parent. Such a use adds to no total, and without these the graph has no cycle.
 */
closesCycle?: boolean, };

export type PartDocument = {
/**
 * An index into the structure's `documents`.
 */
document: number, role: string | null, portion: Portion | null, };

/**
 * What a reference points at: a document, a version or representation of one, or a file.
 */
export type Document = {
/**
 * The label of the document or file.
 */
id: string,
/**
 * Empty where the reference names no version.
 */
version: string,
/**
 * Empty where it says no more than the id.
 */
name: string,
/**
 * The STEP file that states it.
 */
file: string, node: Id,
/**
 * The reference is to a file itself, not to a document that has files.
 */
isFile: boolean, files: Array<DeliveredFile>,
/**
 * The worst of its files, or null if it lists none.
 */
arrival: Arrival | null, };

export type DeliveredFile = {
/**
 * Its path in the delivery if it was found, and otherwise the address that was asked for.
 */
path: string, arrival: Arrival, };

/**
 * Ordered best first.
 */
export type Arrival = "arrived" | "outside" | "not-checked" | "ambiguous" | "damaged" | "missing";

/**
 * What [`fix`](crate::fix) changed, and what is left.
 */
export type Repair = { form: RepairForm,
/**
 * One for each of `report.files`, in the same order.
 */
files: Array<FileRepair>,
/**
 * The paths of the links in archives. They are not written, because a link could lead out of the output.
 */
omitted: Array<string>,
/**
 * What is left: the report on the delivery after the repair, under the paths that it had before.
 */
report: Report, };

/**
 * What the output is.
 */
export type RepairForm = "file" | "zip";

export type FileRepair = { path: string,
/**
 * Empty if the file is unchanged.
 */
fixed: Array<Fixed>,
/**
 * The first 100 changed lines of a file, and at most 10,000 for a delivery.
 */
lines: Array<ChangedLine>,
/**
 * Whether more lines changed than are listed.
 */
hasMoreLines: boolean,
/**
 * Why the whole file is unchanged. Null if it was repaired, or if it just has nothing that can be fixed.
 */
left: Left | null, };

/**
 * A finding that was fixed, at some or all of its places.
 */
export type Fixed = { code: string, subject: string, message: string,
/**
 * How many occurrences were fixed.
 */
count: number, };

/**
 * A line before and after. Of a long line, only the piece around the change is given, and a cut side ends in '…'.
 * The text is the file's own, so it may hold control characters, and line ends if a change spans lines.
 */
export type ChangedLine = {
/**
 * From 1, in the file before the repair.
 */
line: number,
/**
 * Of the findings that were fixed here.
 */
codes: Array<string>, before: string, after: string, };

export type Left = { reason: LeftReason,
/**
 * The reason and what to do, in whole sentences.
 */
message: string, };

export type LeftReason = "unreadable" | "xml" | "cut-off" | "signed" | "merge-conflict" | "encoding" | "archive" | "refused";

export type Progress = {
/**
 * The file at hand.
 */
path: string, filesDone: number,
/**
 * It grows as archives are opened.
 */
filesTotal: number, phase: Phase, done: number, total: number, };

export type Phase = "reading" | "checking" | "rules";
