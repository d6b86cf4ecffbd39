// One record in full: its findings, its fix, and its frame taken apart.

type GoTo = (n: number) => void;

function mendBox(record: TraceRecord): Child {
    const title = record.fix !== undefined ? 'Write this instead' :
        record.direction === 'reply'       ? 'Corrected frame' :
                                             'Send this instead';
    return record.mend !== undefined && copyBox(title, record.mend, record.fix);
}

/** Fields that share a byte have the same offset. */
function isOwnBytes(part: Part, index: number, parts: Part[]): boolean {
    return part.offset !== parts[index - 1]?.offset || !parts[index - 1]?.hex;
}

function partsHex(record: TraceRecord): string {
    return (record.parts ?? []).filter(isOwnBytes).map(part => part.hex ?? '').join('');
}

/** The bytes as they came, with the wrong ones marked. */
function markedBytes(record: TraceRecord): HTMLElement {
    if (record.parts === undefined || partsHex(record) !== record.hex) {
        return make('code', 'bytes', spacedHex(record.hex));
    }
    const own = record.parts.filter(isOwnBytes).filter(part => part.hex);
    const isWrong = ({offset}: Part) =>
        record.parts?.some(part => part.wrong && part.hex && part.offset === offset);
    return make(
        'code', 'bytes',
        ...own.flatMap(
            part => [make(isWrong(part) ? 'mark' : 'span', '', spacedHex(part.hex)), ' ']));
}

function partsTable(record: TraceRecord): Child {
    const rows = record.parts?.map(
        (part, index, parts) => make(
            'tr', part.wrong ? 'wrong' : '',
            make('td', '', make('code', '', isOwnBytes(part, index, parts) && spacedHex(part.hex))),
            make('th', '', part.label), make('td', '', part.text)));
    const caption = partsHex(record) !== record.hex && make('caption', '', 'What was meant');
    return rows && make('table', 'parts', caption, make('tbody', '', ...rows));
}

function readingsList(record: TraceRecord): Child {
    const items = record.readings?.map(
        ({dialects, summary}) =>
            make('li', '', make('b', '', `In ${dialects.join(', ')}: `), summary));
    return items && make('ul', 'readings', ...items);
}

function frameDetail(record: TraceRecord, goTo: GoTo): Child[] {
    const facts = [
        record.file === undefined && record.time !== undefined && dateAndTime(record.time)[0],
        record.link !== record.address && record.link,
        record.dialect !== undefined && `dialect ${record.dialect}`,
        record.latency_ms !== undefined && `reply time ${record.latency_ms.toFixed(1)} ms`,
    ];
    const related = record.reply_to ?? record.refers_to;
    const findings =
        (record.findings ?? [])
            .map(
                ({id, severity, text}) => make(
                    'p', `finding ${severity}`, make('span', 'badge', `${severity}: ${id}`), ' ',
                    ...withBytes(text)));
    return [
        make('h3', '', record.summary),
        make(
            'p', 'faint', [placeOf(record), ...facts].filter(Boolean).join(' · '), ' ',
            related !== undefined &&
                button(`Go to its command, #${related}`, 'link', () => goTo(related))),
        record.hex !== undefined && markedBytes(record),
        readingsList(record),
        partsTable(record),
        ...findings,
        mendBox(record),
    ];
}
