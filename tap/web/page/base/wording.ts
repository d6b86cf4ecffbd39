// Numbers, times and names as people read them.

/** 12,345 */
function grouped(count: number): string {
    return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

function counted(count: number, one: string, many = `${one}s`): string {
    return `${grouped(count)} ${count === 1 ? one : many}`;
}

function spacedHex(hex = ''): string {
    return hex.toUpperCase().replace(/..(?!$)/g, '$& ');
}

function hexOf(value: number): string {
    return value.toString(16).toUpperCase().padStart(2, '0');
}

function bytesOfHex(hex: string): Uint8Array {
    return Uint8Array.from(hex.match(/../g) ?? [], pair => parseInt(pair, 16));
}

function capitalised(text: string): string {
    return text.charAt(0).toUpperCase() + text.slice(1);
}

function commandTitle(command: Command): string {
    return `${capitalised(command.op)} ${command.name.replace(/-/g, ' ')}`;
}

/** Local time, as the program prints it: the date, and the time of day to the millisecond. */
function dateAndTime(seconds: number): [string, string] {
    const moment = new Date(Math.floor(Math.round(seconds * 1e6) / 1000));
    const text = new Date(moment.getTime() - 60000 * moment.getTimezoneOffset()).toJSON() ?? '';
    return [text.slice(0, 10), text.slice(11, 23)];
}

function duration(seconds: number): string {
    const units: [number, string][] = [[86400, 'days'], [3600, 'hours'], [60, 'minutes']];
    const [size, unit] = units.find(([each]) => seconds >= 2 * each) ?? [1, 's'];
    return `${(seconds / size).toFixed(1)} ${unit}`;
}

function periodOf({start, end, ongoing}: Incident): string {
    const [from, to] =
        [start, end].map(time => time === null ? '' : dateAndTime(time).join(' ').slice(0, 19));
    return from && to ? `${from} to ${ongoing ? 'the end' : to.replace(from.slice(0, 11), '')}` :
                        '';
}

/** A run of hex bytes stays on one line if it can. */
function withBytes(text = ''): Child[] {
    return text.split(/((?:\b[0-9A-F]{2} ){3,}[0-9A-F]{2}\b)/)
        .map((piece, index) => index % 2 ? make('code', 'run', piece) : piece);
}

function displayName(of: {address: string, monitor?: number|null}): string {
    return typeof of.monitor === 'number' ? `${of.address}, monitor ${of.monitor}` : of.address;
}

function placeOf(record: TraceRecord): string {
    if (record.file !== undefined) {
        return `${record.file}, line ${record.packet}`;
    }
    const time = record.time === undefined ? [] : [dateAndTime(record.time)[1]];
    return [`#${record.n}`, ...time, displayName(record)].join(' · ');
}
