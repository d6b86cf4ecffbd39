// The JSON that the module prints, as far as the page shows it. docs/output.md has the keys.

type Severity = 'error'|'warning'|'note';

interface Finding {
    id: string;
    severity: Severity;
    text: string;
}

interface Part {
    offset: number;
    hex?: string;
    label: string;
    text: string;
    wrong?: boolean;
}

interface TraceRecord {
    n: number;
    summary: string;
    time?: number;
    packet?: number;
    file?: string;
    link: string;
    address: string;
    monitor?: number;
    direction?: 'command'|'reply';
    hex?: string;
    dialect?: string;
    readings?: {dialects: string[], summary: string}[];
    reply_to?: number;
    refers_to?: number;
    latency_ms?: number;
    findings?: Finding[];
    mend?: string;
    fix?: string;
    parts?: Part[];
}

interface FindingGroup {
    id: string;
    title: string;
    severity: Severity;
    count: number;
    examples: {count: number, record: TraceRecord}[];
}

interface Verdict {
    rows: number;
    left_out: number;
    problems_left_out: number;
    last?: TraceRecord;
    groups: FindingGroup[];
}

interface Display {
    address: string;
    monitor: number;
    model?: string;
    verdict?: string;
    state: Record<string, string>;
    commands: number;
    exchanges: number;
    findings: Record<string, number>;
    latency_ms?: {median: number, worst: number};
}

interface Incident {
    address: string;
    monitor: number|null;
    kind: string;
    start: number|null;
    end: number|null;
    ongoing: boolean;
    n: number;
    text: string;
}

interface Summary {
    frames: number;
    commands: number;
    replies: number;
    first_time?: number;
    last_time?: number;
    attention: Incident[];
    attention_left_out?: number;
    displays: Display[];
    notes: string[];
}

interface Step {
    records: number;
    percent: number;
    more: boolean;
}

interface About {
    version: string;
    rows_max: number;
    baud: number;
    timeout: number;
    input: string[];
    base: string[];
}

interface Dialect {
    dialect: string;
    displays: string;
    file?: string;
    codes: number;
    used: string;
    draft: boolean;
    source?: string;
    confirmed?: string;
}

interface Field {
    kind: string;
    key: string;
    label: string;
    /** Absent where the user has no say. */
    usage?: string;
    usual?: number;
    min?: number;
    shown_min?: number;
    scale?: number;
    bias?: number;
    radix?: number;
    if_omitted?: string;
    choices?: {value: number, label: string, typed: string, role?: string}[];
}

interface Command {
    dialect: string;
    code: number;
    item?: number;
    op: string;
    name: string;
    doubtful?: boolean;
    request: {size: number, fields: Field[]};
    report?: {size: number, fields: Field[]};
}
