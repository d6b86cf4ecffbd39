// The verdict: what is wrong, why, and what to send. The worst comes first.

const SEVERITIES: Severity[] = ['error', 'warning', 'note'];

/** Of two that are as bad, one with a fix is the more useful, and then the more frequent. */
function ranked(groups: FindingGroup[]): FindingGroup[] {
    const hasFix = (group: FindingGroup) => Number(group.examples.some(({record}) => record.mend));
    return [...groups].sort(
        (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity) ||
            hasFix(b) - hasFix(a) || b.count - a.count);
}

function exampleView(group: FindingGroup, record: TraceRecord, goTo: GoTo): HTMLElement {
    const text = record.findings?.find(({id}) => id === group.id)?.text;
    // A record has one fix, which is shown with its worst finding.
    const isWorst = record.findings?.[0]?.id === group.id;
    return make(
        'div', 'example', make('p', 'why', ...withBytes(text)), isWorst && mendBox(record),
        make(
            'p', 'seen', button(placeOf(record), 'link', () => goTo(record.n)),
            record.hex !== undefined && markedBytes(record)));
}

function verdictCard(group: FindingGroup, isOpen: boolean, goTo: GoTo): HTMLDetailsElement {
    const views = (from: number, to?: number) =>
        group.examples.slice(from, to).map(({record}) => exampleView(group, record, goTo));
    const others = group.examples[0]?.record.file !== undefined ? 0 : group.examples.length - 1;
    const more = make('details', 'more', make('summary', '', counted(others, 'other case')));
    more.addEventListener('toggle', () => more.append(...views(1)), {once: true});
    const unlisted = group.count - group.examples.reduce((sum, {count}) => sum + count, 0);
    const card = make(
        'details', `card verdict ${group.severity}`,
        make(
            'summary', '', make('h2', '', group.title),
            make('span', 'badge', `${group.severity}: ${group.id}`), make('span', 'times')),
        ...others > 0 ? [...views(0, 1), more] : views(0),
        unlisted > 0 && others === 0 &&
            make('p', 'faint', `The table below has ${grouped(unlisted)} more.`));
    card.open = isOpen;
    return card;
}

/** It keeps the cards that have not changed, so that one can be used while a line is live. */
class VerdictView {
    private cards = new Map<string, {card: HTMLDetailsElement, examples: number}>();

    constructor(private readonly box: HTMLElement, private readonly goTo: GoTo) {}

    clear(): void {
        this.cards.clear();
        fill(this.box);
    }

    showPlain(mood: 'good'|'info'|'warning', title: string, text: string): void {
        this.cards.clear();
        fill(
            this.box,
            make('div', `card verdict ${mood}`, make('h2', '', title), make('p', 'why', text)));
    }

    /** `openCount` of the cards start open. */
    show(groups: FindingGroup[], openCount: number): void {
        const before = this.cards;
        this.cards = new Map();
        const cards = ranked(groups).map((group, index) => {
            const key = `${group.severity} ${group.id}`;
            const old = before.get(key);
            const card = old?.examples === group.examples.length ?
                old.card :
                verdictCard(group, old?.card.open ?? index < openCount, this.goTo);
            find(card, 'span', 'times').textContent =
                group.count > 1 ? counted(group.count, 'time') : '';
            this.cards.set(key, {card, examples: group.examples.length});
            return card;
        });
        if (cards.some((card, index) => card !== this.box.children[index])) {
            fill(this.box, ...cards);
        }
    }
}
