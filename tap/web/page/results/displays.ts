// The displays of a conversation, and what needs attention among them.

const INCIDENTS_AT_FIRST = 8;
const DISPLAYS_AT_A_TIME = 50;

type ShowDisplay = (display: {address: string, monitor: number|null}, n?: number) => void;

function attentionList(summary: Summary, show: ShowDisplay): Child[] {
    const items = summary.attention.map(
        incident => make(
            'li', '', make('span', 'badge', incident.kind),
            button(displayName(incident), 'link', () => show(incident, incident.n)),
            make('span', '', incident.text, make('small', '', periodOf(incident)))));
    const rest = items.slice(INCIDENTS_AT_FIRST);
    return [
        make('h2', '', 'Needs attention'),
        make(
            'div', 'card warning', make('ul', 'incidents', ...items.slice(0, INCIDENTS_AT_FIRST)),
            rest.length > 0 &&
                make(
                    'details', 'more', make('summary', '', `${rest.length} more`),
                    make('ul', 'incidents', ...rest)),
            summary.attention_left_out !== undefined &&
                make('p', 'faint', `${summary.attention_left_out} lesser ones are left out.`)),
    ];
}

function displayRow(
    display: Display, severities: Map<string, Severity>, show: ShowDisplay): HTMLElement {
    const state = Object.entries(display.state).filter(([, value]) => value !== display.model);
    const findings =
        Object.entries(display.findings)
            .map(
                ([id, count]) =>
                    make('span', `badge ${severities.get(id)}`, `${id} × ${grouped(count)}`));
    const waits = display.latency_ms;
    const cells: [string, ...Child[]][] = [
        [
            'Display', button(displayName(display), 'link', () => show(display)),
            display.model && make('div', '', display.model)
        ],
        ['Dialect', display.verdict],
        ['State', state.map(([topic, value]) => `${topic} ${value}`).join(', ')],
        ['Answered', `${grouped(display.exchanges)} of ${grouped(display.commands)}`],
        [
            'Reply time', waits && `${waits.median.toFixed(1)} ms`,
            waits && make('div', 'faint', `worst ${waits.worst.toFixed(1)} ms`)
        ],
        ['Findings', ...findings],
    ];
    return make('tr', '', ...cells.map(([title, ...content]) => {
        const cell = make('td', '', ...content);
        cell.dataset.title = title;
        return cell;
    }));
}

/** Those that need attention come first, and then those with findings. */
function byNeed(summary: Summary): Display[] {
    const troubled = new Set(summary.attention.map(displayName));
    const need = (display: Display) => 2 * Number(troubled.has(displayName(display))) +
        Math.sign(Object.keys(display.findings).length);
    const order = new Intl.Collator('en', {numeric: true});
    return [...summary.displays].sort(
        (a, b) => need(b) - need(a) || order.compare(displayName(a), displayName(b)));
}

function displaysTable(summary: Summary, groups: FindingGroup[], show: ShowDisplay): Child[] {
    const severities = new Map(groups.map(({id, severity}) => [id, severity]));
    const left = byNeed(summary);
    const body = make('tbody');
    const more = button('Show more displays', '', addRows);
    function addRows(): void {
        body.append(
            ...left.splice(0, DISPLAYS_AT_A_TIME).map(each => displayRow(each, severities, show)));
        more.hidden = left.length === 0;
    }
    addRows();
    const titles = [...body.rows[0]?.cells ?? []].map(cell => make('th', '', cell.dataset.title));
    return [
        make('h2', '', counted(summary.displays.length, 'display')),
        make(
            'div', 'card scroll',
            make('table', 'displays', make('thead', '', make('tr', '', ...titles)), body), more),
    ];
}
