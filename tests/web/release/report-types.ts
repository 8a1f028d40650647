// The report's types in version 0.1.0. This file compiles only while today's types keep them.
// A field whose union may gain members is written as `string` here.

import type * as Today from 'steplens';

type Report = { format: 1; verdict: Verdict; files: FileReport[]; package: PackageReport | null };

type Verdict = 'valid' | 'warnings' | 'invalid' | 'unreadable';

type FileReport = {
  path: string;
  verdict: Verdict;
  instances: number;
  lost: number;
  encoding: string;
  header: Header | null;
  schema: SchemaUse;
  checks: Checks;
  findings: Finding[];
  graph: Graph;
  externalFiles: number;
};

type Header = {
  description: string[];
  implementationLevel: string | null;
  name: string | null;
  timeStamp: string | null;
  author: string[];
  organization: string[];
  preprocessorVersion: string | null;
  originatingSystem: string | null;
  authorization: string | null;
  schemas: string[];
};

type SchemaUse = {
  declared: string[];
  checkedAs: string | null;
};

type Checks = { syntax: Coverage; schema: Coverage; rules: Coverage; guide: Coverage; package: Coverage };

type Coverage = 'done' | 'partial' | 'skipped';

type Finding = {
  code: string;
  layer: Layer;
  severity: Severity;
  message: string;
  help: string;
  count: number;
  places: Place[];
};

type Layer = 'syntax' | 'schema' | 'rules' | 'guide' | 'package';

type Severity = 'error' | 'warning' | 'note';

type Place = {
  line: number;
  column: number;
  instance: Id | null;
  excerpt?: Excerpt;
};

type Excerpt = { before: string; spot: string; after: string };

type Id = string;

type Graph = {
  nodes: Node[];
  edges: Edge[];
};

type Node = {
  id: Id;
  kind: string;
  entity: string;
  label: string;
  line: number;
  locations: Location[];
  name?: string;
  stage?: string;
  medium?: string;
  documentType?: string;
  inferredAddress?: string;
  properties: Property[];
};

type NodeKind =
  | 'part'
  | 'part-version'
  | 'part-view'
  | 'document'
  | 'document-version'
  | 'representation'
  | 'file'
  | 'plain-document'
  | 'item';

type Location = {
  instance: Id;
  name: string;
  path: string | null;
  mechanism: string | null;
  context: string | null;
  address: string;
};

type Property = { kind: string; name: string; value: string; instance: Id };

type PropertyKind =
  'property' | 'identifier' | 'category' | 'approval' | 'person' | 'organization' | 'date' | 'security';

type Edge = { kind: string; from: Id; to: Id; instance: Id; role?: string | null; portion?: Portion; name?: string };

type EdgeKind = 'version' | 'definition' | 'constituent' | 'reference' | 'relationship' | 'usage';

type Portion = { element: string; value: string };

type PackageReport = {
  links: Link[];
  roots: string[];
  unreferenced: string[];
  findings: PackageFinding[];
  contents: PackageFile[];
};

type Link = {
  file: string;
  node: string;
  wanted: string;
  status: LinkStatus;
  target: string | null;
};

type LinkStatus = 'found' | 'ambiguous' | 'outside' | 'missing';

type PackageFinding = {
  file: string;
  code: string;
  layer: Layer;
  severity: Severity;
  message: string;
  help: string;
  count: number;
  places: Place[];
};

type PackageFile = { path: string; size: number };

type Progress = {
  path: string;
  filesDone: number;
  filesTotal: number;
  phase: string;
  done: number;
  total: number;
};

type Phase = 'reading' | 'checking' | 'rules';

type Holds<Condition extends true> = Condition;
type KeepsMembers<Now, Released> = [Released] extends [Now] ? true : false;
type IsSame<Now, Released> = [Now, Released] extends [Released, Now] ? true : false;
/** The keys are compared too, because an optional field could be removed without any other sign. */
type KeepsFields<Now, Released> = [Now, keyof Released] extends [Released, keyof Now] ? true : false;

export type Promises = [
  Holds<KeepsFields<Today.Report, Report>>,
  Holds<IsSame<Today.Verdict, Verdict>>,
  Holds<KeepsFields<Today.FileReport, FileReport>>,
  Holds<KeepsFields<Today.Header, Header>>,
  Holds<KeepsFields<Today.SchemaUse, SchemaUse>>,
  Holds<KeepsFields<Today.Checks, Checks>>,
  Holds<IsSame<Today.Coverage, Coverage>>,
  Holds<KeepsFields<Today.Finding, Finding>>,
  Holds<IsSame<Today.Layer, Layer>>,
  Holds<IsSame<Today.Severity, Severity>>,
  Holds<KeepsFields<Today.Place, Place>>,
  Holds<KeepsFields<Today.Excerpt, Excerpt>>,
  Holds<IsSame<Today.Id, Id>>,
  Holds<KeepsFields<Today.Graph, Graph>>,
  Holds<KeepsFields<Today.Node, Node>>,
  Holds<KeepsMembers<Today.NodeKind, NodeKind>>,
  Holds<KeepsFields<Today.Location, Location>>,
  Holds<KeepsFields<Today.Property, Property>>,
  Holds<KeepsMembers<Today.PropertyKind, PropertyKind>>,
  Holds<KeepsFields<Today.Edge, Edge>>,
  Holds<KeepsMembers<Today.EdgeKind, EdgeKind>>,
  Holds<KeepsFields<Today.Portion, Portion>>,
  Holds<KeepsFields<Today.PackageReport, PackageReport>>,
  Holds<KeepsFields<Today.Link, Link>>,
  Holds<IsSame<Today.LinkStatus, LinkStatus>>,
  Holds<KeepsFields<Today.PackageFinding, PackageFinding>>,
  Holds<KeepsFields<Today.PackageFile, PackageFile>>,
  Holds<KeepsFields<Today.Progress, Progress>>,
  Holds<KeepsMembers<Today.Phase, Phase>>,
];
